#include "curves.h"
#include "command.h"
#include "folders.h"
#include "grid.h"
#include "json-writer.h"
#include "options.h"
#include "results.h"

static double
earliest_s(const PcModel *model, const PcEnvelope *envelope)
{
    return pc_envelope_check(envelope, model, NULL) ? pc_envelope_earliest_share(envelope) * model->warmup_s
                                                    : NAN;
}

static void
add_json(GString *out, const PcModel *model, const PcEnvelope *envelope)
{
    g_autoptr(GString) json = g_string_new(NULL);

    pc_json_open(json, NULL, '{');
    pc_json_text(json, "model", model->source.name);
    pc_json_integer(json, "panels", envelope->panels);
    pc_json_integer(json, "needed", PC_ENVELOPE_LEAST_PANELS);
    pc_json_number(json, "earliest_s", earliest_s(model, envelope));
    pc_json_close(json, '}');
    g_string_append_printf(out, "%s\n", json->str);
}

static void
add_row(PcGrid *grid, const PcModel *model, const PcEnvelope *envelope)
{
    const double from_s = earliest_s(model, envelope);
    g_autofree char *from = isnan(from_s) ? NULL : pc_duration_text(from_s);

    pc_grid_add(grid, PC_STYLE_PLAIN, model->source.name);
    pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%u", envelope->panels);
    if (from == NULL)
        pc_grid_add_printf(grid, PC_STYLE_FAINT, "needs %u more",
                           PC_ENVELOPE_LEAST_PANELS - envelope->panels);
    else if (from_s >= model->warmup_s)
        pc_grid_add(grid, PC_STYLE_CAUTION, "takes the full time: the curves do not settle");
    else
        pc_grid_add_printf(grid, PC_STYLE_GOOD, "allowed; ends after %s at the earliest", from);
}

/* A NULL @store holds no curve. */
static gboolean
print_models(const GPtrArray *models, PcStore *store, gboolean as_json, GError **error)
{
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(PcGrid) grid = pc_grid_new("lrl");

    pc_grid_add_row(grid, PC_STYLE_STRONG, (const char *const[]){"Model", "Panels", "Warm-up stable"});
    for (guint i = 0; i < models->len; i++) {
        PcEnvelope envelope = {0};

        if (store != NULL && !pc_curves_learn(store, models->pdata[i], &envelope, error))
            return FALSE;
        if (as_json)
            add_json(out, models->pdata[i], &envelope);
        else
            add_row(grid, models->pdata[i], &envelope);
    }
    if (!as_json)
        pc_grid_write(grid, out);
    pc_print(out->str);
    return TRUE;
}

static PcExit
run(const PcArgs *args, GError **error)
{
    g_autoptr(PcCatalog) catalog = pc_site_catalog_load(pc_args_value(args, "encoding"), error);

    if (catalog == NULL)
        return PC_EXIT_REFUSED;

    g_autoptr(PcStore) store = pc_results_open(pc_args_value(args, "db"), pc_args_has(args, "sim"), error);
    /* A new station has no database yet; one that was named and is missing is a slip. */
    if (store == NULL && (!pc_error_is(*error, PC_ERROR_NOT_FOUND) || pc_args_has(args, "db")))
        return PC_EXIT_REFUSED;
    g_clear_error(error);
    return print_models(pc_catalog_models(catalog), store, pc_args_has(args, "json"), error) ? PC_EXIT_OK
                                                                                             : PC_EXIT_ERROR;
}

const PcCommand pc_command_curves = {
    .name = "curves",
    .summary = "Count the warm-up curves that have been learned of each model",
    .syntax = {.details = "A run with --warmup learn adds a curve; --warmup stable needs those of 5 panels.",
               .groups = {pc_options_results, pc_options_json, pc_options_encoding}},
    .run = run,
};

#include "command.h"
#include "folders.h"
#include "grid.h"
#include "json-writer.h"
#include "number.h"
#include "options.h"
#include "results.h"
#include "store-rack.h"

#include <string.h>

#define LONGEST_SKIP_MIN 1440

typedef struct {
    const PcArgs *args;
    const PcCatalog *catalog;
    const char *operand;
} Request;

static const char *const state_names[] = {[PC_RACK_WARMING] = "warming",
                                          [PC_RACK_READY] = "ready",
                                          [PC_RACK_MOVING] = "moving",
                                          [PC_RACK_COLD] = "cold"};

static char *
time_text(gint64 time_ms, gboolean for_json)
{
    g_autoptr(GDateTime) time = for_json ? g_date_time_new_from_unix_utc(time_ms / 1000)
                                         : g_date_time_new_from_unix_local(time_ms / 1000);

    return time != NULL ? g_date_time_format(time, for_json ? "%Y-%m-%dT%H:%M:%SZ" : "%H:%M:%S") : NULL;
}

static void
add_json(GString *out, const PcRackEntry *entry, PcRackStatus status)
{
    g_autoptr(GString) json = g_string_new(NULL);
    g_autofree char *added = time_text(entry->added.wall_ms, TRUE);

    pc_json_open(json, NULL, '{');
    pc_json_integer(json, "format", 1);
    pc_json_text(json, "serial", entry->serial);
    pc_json_text(json, "model", entry->model);
    pc_json_text(json, "state", state_names[status.state]);
    pc_json_text(json, "added", added);
    pc_json_number(json, "rack_s", floor(status.stay.rack_s));
    pc_json_number(json, "gap_s", entry->has_left ? ceil(status.stay.gap_s) : NAN);
    pc_json_number(json, "ready_in_s", ceil(status.ready_in_s));
    pc_json_close(json, '}');
    g_string_append_printf(out, "%s\n", json->str);
}

static void
add_row(PcGrid *grid, const PcRackEntry *entry, PcRackStatus status, const PcMoment *now)
{
    g_autofree char *stayed = pc_duration_text(status.stay.rack_s);
    g_autofree char *rest = pc_duration_text(status.ready_in_s);
    g_autofree char *when = time_text(now->wall_ms + llround(status.ready_in_s * 1000), FALSE);

    pc_grid_add(grid, PC_STYLE_STRONG, entry->serial);
    pc_grid_add(grid, PC_STYLE_PLAIN, entry->model);
    pc_grid_add(grid, PC_STYLE_PLAIN, stayed);
    if (status.state == PC_RACK_WARMING)
        pc_grid_add_printf(grid, PC_STYLE_PLAIN, "ready at %s, in %s", when, rest);
    else if (status.state == PC_RACK_READY)
        pc_grid_add(grid, PC_STYLE_GOOD, "ready");
    else if (status.state == PC_RACK_MOVING)
        pc_grid_add_printf(grid, PC_STYLE_CAUTION, "off the rack for %.0f s", status.stay.gap_s);
    else
        pc_grid_add(grid, PC_STYLE_FAINT, "off the rack for too long");
}

/* The panel @serial, or with NULL all that are on the rack. */
static PcExit
show(const Request *request, PcStore *store, const char *serial, GError **error)
{
    const gboolean json = pc_args_has(request->args, "json");
    const PcMoment now = pc_moment_now();
    g_autoptr(GPtrArray) entries = store != NULL ? pc_store_rack_list(store, error) : g_ptr_array_new();
    g_autoptr(PcGrid) grid = pc_grid_new("llrl");
    g_autoptr(GString) out = g_string_new(NULL);
    guint shown = 0;

    if (entries == NULL)
        return PC_EXIT_ERROR;
    pc_grid_add_row(grid, PC_STYLE_FAINT, (const char *[]){"Serial", "Model", "On the rack", "State"});
    for (guint i = 0; i < entries->len; i++) {
        const PcRackEntry *entry = entries->pdata[i];
        const PcModel *model = pc_catalog_model(request->catalog, entry->model, NULL);

        if (serial != NULL ? strcmp(serial, entry->serial) != 0 : entry->has_left)
            continue;
        if (model == NULL) {
            pc_say("%s is of model %s, which has no file any more", entry->serial, entry->model);
            continue;
        }
        shown++;
        if (json)
            add_json(out, entry, pc_rack_entry_status(entry, model, &now));
        else
            add_row(grid, entry, pc_rack_entry_status(entry, model, &now), &now);
    }
    if (!json && shown > 0)
        pc_grid_write(grid, out);
    else if (!json && serial == NULL)
        pc_say("the rack is empty");
    pc_print(out->str);
    return PC_EXIT_OK;
}

/* Without @create, a database that does not exist yet sets no @store: its rack is empty. One that was named
 * and is missing is a slip. */
static gboolean
open_store(const Request *request, gboolean create, PcStore **store, GError **error)
{
    const gboolean simulated = pc_args_has(request->args, "sim");
    g_autofree char *path = pc_results_path(pc_args_value(request->args, "db"), simulated, error);

    if (path == NULL)
        return FALSE;
    if (!create && !g_file_test(path, G_FILE_TEST_EXISTS))
        return !pc_args_has(request->args, "db") ||
               pc_fail(error, PC_ERROR_NOT_FOUND, "there is no database %s; check --db", path);
    *store = pc_store_open(path, simulated, error);
    return *store != NULL;
}

static PcExit
add(const Request *request, GError **error)
{
    const char *name = pc_args_require(request->args, "model", "`panelcheck models` lists them", error);
    const PcModel *model = name != NULL ? pc_catalog_model(request->catalog, name, error) : NULL;
    g_autoptr(PcLabel) label =
        model != NULL ? pc_scan_parse(request->operand, strlen(request->operand), &model->serial, error)
                      : NULL;
    g_autoptr(PcStore) store = NULL;
    gboolean again = FALSE;

    if (label == NULL || !open_store(request, TRUE, &store, error))
        return PC_EXIT_REFUSED;

    const PcMoment now = pc_moment_now();
    if (!pc_store_rack_add(store, label->serial, model->source.name, &now, &again, error))
        return PC_EXIT_ERROR;
    if (again)
        pc_say("%s was on the rack before; its time starts again", label->serial);
    return show(request, store, label->serial, error);
}

static PcExit
take_off(const Request *request, GError **error)
{
    const PcMoment now = pc_moment_now();
    g_autoptr(PcLabel) label = pc_scan_parse(request->operand, strlen(request->operand), NULL, error);
    g_autoptr(PcStore) store = NULL;
    gboolean known = FALSE;

    if (label == NULL || !open_store(request, FALSE, &store, error))
        return PC_EXIT_REFUSED;
    if (store != NULL && !pc_store_rack_leave(store, label->serial, &now, &known, error))
        return PC_EXIT_ERROR;
    if (known)
        return show(request, store, label->serial, error);
    pc_say("%s is not on the rack", label->serial);
    return PC_EXIT_FAILED;
}

static PcExit
list(const Request *request, GError **error)
{
    const char *path = pc_args_value(request->args, "db");
    g_autoptr(GError) fault = NULL;
    g_autoptr(PcStore) store = pc_results_open(path, pc_args_has(request->args, "sim"), &fault);

    if (store != NULL || (path == NULL && pc_error_is(fault, PC_ERROR_NOT_FOUND)))
        return show(request, store, NULL, error);
    g_propagate_error(error, g_steal_pointer(&fault));
    return PC_EXIT_REFUSED;
}

static PcExit
skip(const Request *request, GError **error)
{
    g_autoptr(PcStore) store = NULL;
    guint64 minutes = 0;

    if (!pc_args_has(request->args, "sim"))
        pc_fail(error, PC_ERROR_INVALID, "time can be skipped only on the simulated rack; add --sim");
    else if (!g_ascii_string_to_unsigned(request->operand, 10, 1, LONGEST_SKIP_MIN, &minutes, NULL))
        pc_fail(error, PC_ERROR_INVALID, "give whole minutes, from 1 to %d", LONGEST_SKIP_MIN);
    if (*error != NULL || !open_store(request, FALSE, &store, error))
        return PC_EXIT_REFUSED;
    if (store != NULL && !pc_store_rack_skip(store, (double)minutes * 60, error))
        return PC_EXIT_ERROR;
    return show(request, store, NULL, error);
}

static PcExit
run(const PcArgs *args, GError **error)
{
    static const char *const verbs[] = {"add", "remove", "list", "skip", NULL};
    static const struct {
        const char *usage;
        PcExit (*act)(const Request *request, GError **error);
    } actions[] = {{"add SCAN --model MODEL", add},
                   {"remove SCAN", take_off},
                   {"list", list},
                   {"skip MINUTES --sim", skip}};
    const char *verb = pc_args_operand(args, 0) != NULL ? pc_args_operand(args, 0) : "list";
    const char *operand = pc_args_operand(args, 1);

    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++) {
        if (strcmp(verb, verbs[i]) != 0)
            continue;
        if ((operand == NULL) != (actions[i].act == list)) {
            pc_fail(error, PC_ERROR_INVALID, "the usage is: panelcheck rack %s", actions[i].usage);
            return PC_EXIT_REFUSED;
        }

        g_autoptr(PcCatalog) catalog = pc_site_catalog_load(pc_args_value(args, "encoding"), error);
        return catalog != NULL ? actions[i].act(&(Request){args, catalog, operand}, error) : PC_EXIT_REFUSED;
    }
    pc_fail_unknown(error, "action", verb, verbs);
    return PC_EXIT_REFUSED;
}

static const PcOption options[] = {
    {"model", "MODEL", "To add: the panel's model"},
    {"db", "FILE", "The station's database (default: results.db in the data folder)"},
    {"sim", NULL, "Use the simulated rack, in simulated.db"},
    {NULL},
};

const PcCommand pc_command_rack = {
    .name = "rack",
    .summary = "Keep the list of panels on the warm-up rack",
    .syntax =
        {.operands = "add SCAN | remove SCAN | list | skip MINUTES",
         .max_operands = 2,
         .details =
             "Add a panel once it is lit on the rack. A run with --warmup rack credits its time there,\n"
             "if it is lit in the fixture soon after `remove` or the scan that starts the run.\n"
             "`skip` lets time pass on the simulated rack. `remove` exits with 1 for an unknown panel.",
         .groups = {options, pc_options_json, pc_options_encoding}},
    .run = run,
};

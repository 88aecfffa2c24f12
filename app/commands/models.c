#include "command.h"
#include "console.h"
#include "json-writer.h"
#include "model-view.h"
#include "options.h"

/* Returns (transfer full): the plan's name. */
static char *
check_plan(PcIni *ini, GError **error)
{
    g_auto(GStrv) steps = pc_sequencer_step_ids();
    g_autoptr(PcPlan) plan = pc_plan_read(ini, (const char *const *)steps, error);

    return plan != NULL && pc_plan_check(plan, error) ? g_strdup(plan->source.name) : NULL;
}

static char *
check_model(PcIni *ini, GError **error)
{
    g_autoptr(PcModel) model = pc_model_read(ini, error);

    return model != NULL ? g_strdup(model->source.name) : NULL;
}

static gboolean
check_file(const PcArgs *args, const char *path, GError **error)
{
    g_autoptr(PcIni) ini = pc_ini_load(path, pc_args_value(args, "encoding"), error);
    g_autoptr(GString) out = g_string_new(NULL);
    g_autofree char *name = NULL;
    gboolean is_plan;

    if (ini == NULL)
        return FALSE;
    is_plan = pc_ini_has_group(ini, "plan");
    name = is_plan ? check_plan(ini, error) : check_model(ini, error);
    if (name == NULL)
        return FALSE;
    if (pc_args_has(args, "json")) {
        pc_json_open(out, NULL, '{');
        pc_json_text(out, is_plan ? "plan" : "model", name);
        pc_json_boolean(out, "ok", TRUE);
        pc_json_close(out, '}');
    } else {
        pc_append(out, PC_STYLE_PLAIN, "%s: the %s %s is sound", path, is_plan ? "plan" : "model", name);
    }
    g_string_append_c(out, '\n');
    pc_print(out->str);
    return TRUE;
}

/* With no @name, all of them. */
static gboolean
show(const PcArgs *args, const char *name, GError **error)
{
    g_autoptr(PcCatalog) catalog = pc_site_catalog_load(pc_args_value(args, "encoding"), error);
    const PcModel *model = NULL;

    if (catalog == NULL)
        return FALSE;
    if (name == NULL) {
        pc_catalog_view_print(catalog, pc_args_has(args, "json"));
        return TRUE;
    }
    model = pc_catalog_model(catalog, name, error);
    if (model == NULL)
        return FALSE;
    if (pc_args_has(args, "source"))
        pc_print(model->source.text);
    else
        pc_model_view_print(model, pc_args_has(args, "json"));
    return TRUE;
}

static gboolean
act(const PcArgs *args, GError **error)
{
    static const char *const actions[] = {"list", "show", "check", NULL};
    const char *action = pc_args_operand(args, 0) != NULL ? pc_args_operand(args, 0) : "list";
    const char *subject = pc_args_operand(args, 1);

    if (!g_strv_contains(actions, action))
        return pc_fail_unknown(error, "action", action, actions);
    if (g_str_equal(action, "list") != (subject == NULL))
        return pc_fail(error, PC_ERROR_INVALID, "use `models`, `models show MODEL` or `models check FILE`");
    if (pc_args_has(args, "source") && (!g_str_equal(action, "show") || pc_args_has(args, "json")))
        return pc_fail(error, PC_ERROR_INVALID, "--source goes with `models show MODEL`, and without --json");
    return g_str_equal(action, "check") ? check_file(args, subject, error) : show(args, subject, error);
}

static PcExit
run(const PcArgs *args, GError **error)
{
    return act(args, error) ? PC_EXIT_OK : PC_EXIT_REFUSED;
}

static const PcOption options[] = {
    {"source", NULL, "With show: print the model's file, to start a new one from"},
    {NULL},
};

const PcCommand pc_command_models = {
    .name = "models",
    .summary = "List the models and plans, show a model, or check a file",
    .syntax =
        {.operands = "[show MODEL | check FILE]",
         .max_operands = 2,
         .details =
             "A site's own files go in models/ and plans/ under ~/.config/panelcheck or /etc/panelcheck.\n"
             "check takes either kind, and exits with 2 if it is faulty.",
         .groups = {options, pc_options_json, pc_options_encoding}},
    .run = run,
};

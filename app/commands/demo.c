/* The faults are put into the virtual panels; the verdicts are measured like any others. */
#include "export.h"
#include "faulty-panel.h"
#include "options.h"
#include "terminal-run.h"

#include <errno.h>
#include <string.h>

#define LOT "DEMO"

/* The models take turns, so each has a good panel first. */
static const char *const delivery[] = {NULL,         NULL,          NULL,         NULL, NULL,
                                       "dim-corner", "high-inrush", "wrong-edid", NULL, "off-white"};
#define LOOKED_UP 5

static char *
serial_of(guint index)
{
    return g_strdup_printf("DEMO%08u-SIM001", index + 1);
}

static void
print_heading(const PcArgs *args, const char *text)
{
    g_autoptr(GString) out = g_string_new(NULL);

    pc_append(out, PC_STYLE_STRONG, "%s", text);
    g_string_append(out, "\n\n");
    if (!pc_args_has(args, "json"))
        pc_print(out->str);
}

/* FALSE if the demo cannot go on; @error is then set unless the reason has been told. */
static gboolean
test_panel(PcInspection *inspection, PcTerminalRun *terminal, guint index, GError **error)
{
    const GPtrArray *models = pc_catalog_models(pc_inspection_catalog(inspection));
    const PcModel *model = models->pdata[index % models->len];
    g_autofree char *serial = serial_of(index);
    g_autoptr(PcSpecimen) specimen = pc_inspection_admit(model, serial, strlen(serial), LOT, error);
    PcSimPanel panel;

    if (specimen == NULL || !pc_virtual_panel_fill(NULL, model, serial, &panel, error))
        return FALSE;
    if (delivery[index] != NULL &&
        !pc_panel_spoil(&panel, delivery[index], model, pc_inspection_catalog(inspection), error))
        return FALSE;
    specimen->sim_panel = &panel;
    return pc_terminal_run_await_load(terminal, specimen) && pc_terminal_run_test(terminal, specimen);
}

static gboolean
show_run(const PcRecord *record, gpointer data, GError **error)
{
    pc_run_view_print(record, PC_VIEW_FULL);
    return TRUE;
}

static gboolean
look_one_up(const PcArgs *args, PcStore *store, PcFilter filter, GError **error)
{
    g_autofree char *serial = serial_of(LOOKED_UP);
    g_autofree char *heading = g_strdup_printf("Looking up %s, which has a dim corner", serial);

    if (pc_args_has(args, "json"))
        return TRUE;
    filter.serial = serial;
    pc_print("\n");
    print_heading(args, heading);
    return pc_store_foreach(store, &filter, show_run, NULL, error);
}

static void
print_next_steps(const PcArgs *args, const char *db_path, const char *csv_path, const char *sqlite_path)
{
    g_autofree char *serial = serial_of(LOOKED_UP + 1);
    g_autofree char *quoted_db = g_shell_quote(db_path);
    g_autofree char *source =
        pc_args_has(args, "db") ? g_strconcat("--db ", quoted_db, NULL) : g_strdup("--sim");
    const char *program = program_invocation_name;
    g_autofree char *files = g_strdup_printf(
        "  Database       %s\n  CSV report     %s\n  SQLite report  %s\n\n", db_path, csv_path, sqlite_path);
    g_autofree char *commands = g_strdup_printf("  %s lookup %s %s\n"
                                                "  %s export %s --format wide-csv --verdict fail\n"
                                                "  %s models\n"
                                                "  %s run --help\n",
                                                program, source, serial, program, source, program, program);

    if (pc_args_has(args, "json")) {
        pc_say("wrote %s and %s", csv_path, sqlite_path);
        return;
    }
    pc_print("\n");
    print_heading(args, "Files");
    pc_print(files);
    print_heading(args, "Try next");
    pc_print(commands);
}

static gboolean
write_reports(const PcArgs *args, PcStore *store, const PcFilter *filter, GError **error)
{
    g_autofree char *beside = g_path_get_dirname(pc_store_path(store));
    const char *folder = pc_args_has(args, "output") ? pc_args_value(args, "output") : beside;
    g_autofree char *csv_path = g_build_filename(folder, "demo-report.csv", NULL);
    g_autofree char *sqlite_path = g_build_filename(folder, "demo-report.sqlite", NULL);

    if (g_mkdir_with_parents(folder, 0777) != 0)
        return pc_fail_errno(error, errno, "cannot create %s", folder);
    if (!pc_export(store, filter, "csv", csv_path, NULL, error) ||
        !pc_export(store, filter, "sqlite", sqlite_path, NULL, error))
        return FALSE;
    print_next_steps(args, pc_store_path(store), csv_path, sqlite_path);
    return TRUE;
}

static PcExit
run(const PcArgs *args, GError **error)
{
    const PcInspectionOptions options = {
        .simulated = TRUE, .builtin_only = TRUE, .db_path = pc_args_value(args, "db")};
    /* Earlier demos stay in the database, and out of this one's reports. */
    const PcFilter this_demo = {.lot = LOT, .since_ms = g_get_real_time() / 1000};
    const PcView view = pc_args_has(args, "json") ? PC_VIEW_JSON : PC_VIEW_BRIEF;
    g_autoptr(PcInspection) inspection = pc_inspection_new(&options, error);
    g_autoptr(PcTerminalRun) terminal =
        inspection != NULL ? pc_terminal_run_new(inspection, view, error) : NULL;
    PcStore *store;

    if (terminal == NULL)
        return PC_EXIT_REFUSED;
    print_heading(args, "Inspecting a simulated delivery, in which some panels are faulty");
    for (guint i = 0; i < G_N_ELEMENTS(delivery); i++)
        if (!test_panel(inspection, terminal, i, error))
            return PC_EXIT_ERROR;
    pc_terminal_run_print_tally(terminal);
    store = pc_inspection_store(inspection, error);
    if (!look_one_up(args, store, this_demo, error) || !write_reports(args, store, &this_demo, error))
        return PC_EXIT_ERROR;
    /* Failed panels are what the demo is for. */
    return pc_terminal_run_exit_code(terminal) <= PC_EXIT_FAILED ? PC_EXIT_OK : PC_EXIT_ERROR;
}

static const PcOption options[] = {
    {"db", "FILE", "The database (default: simulated.db in the data folder)"},
    {"output", "FOLDER", "Where the reports go (default: beside the database)"},
    {NULL},
};

const PcCommand pc_command_demo = {
    .name = "demo",
    .summary = "Inspect a small simulated delivery, and write its reports",
    .syntax = {.groups = {options, pc_options_json}},
    .run = run,
};

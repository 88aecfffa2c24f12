/* The faults are put into the virtual panels; the verdicts are measured like any others. */
#include "export.h"
#include "faulty-panel.h"
#include "options.h"
#include "report-options.h"
#include "store-lots.h"
#include "terminal-run.h"

#include <errno.h>
#include <string.h>

/* At level II and these AQLs, the sample of this lot is 13 panels. */
#define LOT_SIZE 90
#define AQL_MAJOR_PERCENT 1.0
#define AQL_MINOR_PERCENT 4.0

/* Of the first model. A good panel of each other model follows, in no lot. */
static const char *const sample[] = {NULL,         NULL, NULL,        NULL, NULL, "dim-corner", "high-inrush",
                                     "wrong-edid", NULL, "off-white", NULL, NULL, NULL};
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
test_panel(PcInspection *inspection, PcTerminalRun *terminal, const char *lot, guint index, GError **error)
{
    const GPtrArray *models = pc_catalog_models(pc_inspection_catalog(inspection));
    const gboolean in_lot = index < G_N_ELEMENTS(sample);
    const char *fault = in_lot ? sample[index] : NULL;
    const PcModel *model = models->pdata[in_lot ? 0 : index - G_N_ELEMENTS(sample) + 1];
    g_autofree char *serial = serial_of(index);
    g_autoptr(PcSpecimen) specimen =
        pc_inspection_admit(model, serial, strlen(serial), in_lot ? lot : NULL, error);
    PcSimPanel panel;

    if (specimen == NULL || !pc_virtual_panel_fill(NULL, model, serial, &panel, error))
        return FALSE;
    if (fault != NULL && !pc_panel_spoil(&panel, fault, model, pc_inspection_catalog(inspection), error))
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
print_next_steps(const PcArgs *args, const char *db_path, const char *files)
{
    g_autofree char *serial = serial_of(LOOKED_UP + 1);
    g_autofree char *quoted_db = g_shell_quote(db_path);
    g_autofree char *source =
        pc_args_has(args, "db") ? g_strconcat("--db ", quoted_db, NULL) : g_strdup("--sim");
    const char *program = program_invocation_name;
    g_autofree char *commands = g_strdup_printf("  %s lookup %s %s\n"
                                                "  %s export %s --format wide-csv --verdict fail\n"
                                                "  %s models\n"
                                                "  %s run --help\n",
                                                program, source, serial, program, source, program, program);

    pc_print("\n");
    print_heading(args, "Files");
    pc_print(files);
    pc_print("\n");
    print_heading(args, "Try next");
    pc_print(commands);
}

static void
note_file(const PcArgs *args, GString *files, const char *title, const char *path)
{
    g_string_append_printf(files, "  %-14s %s\n", title, path);
    if (pc_args_has(args, "json"))
        pc_say("wrote %s", path);
}

static gboolean
write_pdf(const char *program, const PcStore *store, const char *option, const char *subject,
          const char *path, GError **error)
{
    g_autofree char *db = g_strconcat("--db=", pc_store_path(store), NULL);
    g_autofree char *output = g_strconcat("--output=", path, NULL);
    g_autoptr(GSubprocess) child = g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE, error, program,
                                                    "--json", db, output, option, subject, NULL);

    if (child != NULL && g_subprocess_wait_check(child, NULL, error))
        return TRUE;
    g_prefix_error(error, "cannot write %s: ", path);
    return FALSE;
}

/* A build without them still has a demo. */
static gboolean
write_pdfs(const PcArgs *args, const PcStore *store, const char *lot, const char *folder, GString *files,
           GError **error)
{
    g_autoptr(GError) missing = NULL;
    g_autofree char *program = pc_report_find_program(&missing);
    g_autofree char *serial = serial_of(LOOKED_UP);
    g_autofree char *panel_path = g_build_filename(folder, "demo-panel.pdf", NULL);
    g_autofree char *lot_path = g_build_filename(folder, "demo-lot.pdf", NULL);

    if (program == NULL) {
        pc_say("%s", missing->message);
        return TRUE;
    }
    if (!write_pdf(program, store, "--serial", serial, panel_path, error) ||
        !write_pdf(program, store, "--lot", lot, lot_path, error))
        return FALSE;
    note_file(args, files, "Panel report", panel_path);
    note_file(args, files, "Lot report", lot_path);
    return TRUE;
}

static gboolean
write_reports(const PcArgs *args, PcStore *store, const PcFilter *filter, const char *lot, GError **error)
{
    g_autofree char *beside = g_path_get_dirname(pc_store_path(store));
    const char *folder = pc_args_has(args, "output") ? pc_args_value(args, "output") : beside;
    g_autofree char *csv_path = g_build_filename(folder, "demo-report.csv", NULL);
    g_autofree char *sqlite_path = g_build_filename(folder, "demo-report.sqlite", NULL);
    g_autoptr(GString) files = g_string_new(NULL);

    if (g_mkdir_with_parents(folder, 0777) != 0)
        return pc_fail_errno(error, errno, "cannot create %s", folder);
    if (!pc_export(store, filter, "csv", csv_path, NULL, error) ||
        !pc_export(store, filter, "sqlite", sqlite_path, NULL, error))
        return FALSE;
    note_file(args, files, "Database", pc_store_path(store));
    note_file(args, files, "CSV report", csv_path);
    note_file(args, files, "SQLite report", sqlite_path);
    if (!write_pdfs(args, store, lot, folder, files, error))
        return FALSE;
    if (!pc_args_has(args, "json"))
        print_next_steps(args, pc_store_path(store), files->str);
    return TRUE;
}

/* Returns (transfer full): DEMO, or DEMO-2 and so on after earlier demos. */
static char *
unused_lot_id(PcStore *store)
{
    for (guint number = 1;; number++) {
        g_autofree char *id = number == 1 ? g_strdup("DEMO") : g_strdup_printf("DEMO-%u", number);
        g_autoptr(PcLotStatus) earlier = pc_store_lot_status(store, id, NULL);

        if (earlier == NULL)
            return g_steal_pointer(&id);
    }
}

static PcLot *
open_lot(PcStore *store, const PcModel *model, GError **error)
{
    g_autoptr(PcLot) lot = pc_lot_new();

    lot->id = unused_lot_id(store);
    lot->model = g_strdup(model->source.name);
    lot->supplier = g_strdup("Simulated supplier");
    lot->size = LOT_SIZE;
    lot->aql_major_percent = AQL_MAJOR_PERCENT;
    lot->aql_minor_percent = AQL_MINOR_PERCENT;
    return pc_store_open_lot(store, lot, error) ? g_steal_pointer(&lot) : NULL;
}

static gboolean
tell_decision(const PcArgs *args, PcStore *store, const char *id, GError **error)
{
    g_autoptr(PcLotStatus) status = pc_store_lot_status(store, id, error);

    if (status == NULL || pc_args_has(args, "json"))
        return status != NULL;

    g_autofree char *heading = g_strdup_printf("Lot %s is %s", id, pc_lot_state_name(status->state));
    g_autofree char *text = g_strdup_printf(
        "  Of its %u panels, %u were inspected and %u had a major defect. The plan rejects at %u.\n",
        status->lot->size, status->inspected, status->major_defectives, status->major.re);
    pc_print("\n");
    print_heading(args, heading);
    pc_print(text);
    return TRUE;
}

static PcExit
run(const PcArgs *args, GError **error)
{
    const PcInspectionOptions options = {
        .simulated = TRUE, .builtin_only = TRUE, .db_path = pc_args_value(args, "db")};
    /* Earlier demos stay in the database, and out of this one's reports. */
    const PcFilter this_demo = {.since_ms = g_get_real_time() / 1000};
    const PcView view = pc_args_has(args, "json") ? PC_VIEW_JSON : PC_VIEW_BRIEF;
    g_autoptr(PcInspection) inspection = pc_inspection_new(&options, error);
    g_autoptr(PcTerminalRun) terminal =
        inspection != NULL ? pc_terminal_run_new(inspection, view, error) : NULL;
    PcStore *store = terminal != NULL ? pc_inspection_store(inspection, error) : NULL;

    if (store == NULL)
        return PC_EXIT_REFUSED;

    const GPtrArray *models = pc_catalog_models(pc_inspection_catalog(inspection));
    g_autoptr(PcLot) lot = open_lot(store, models->pdata[0], error);
    if (lot == NULL)
        return PC_EXIT_REFUSED;
    print_heading(args,
                  "Inspecting a simulated lot with some faulty panels, then a panel of each other model");
    for (guint i = 0; i < G_N_ELEMENTS(sample) + models->len - 1; i++)
        if (!test_panel(inspection, terminal, lot->id, i, error))
            return PC_EXIT_ERROR;
    pc_terminal_run_print_tally(terminal);
    if (!look_one_up(args, store, this_demo, error) || !tell_decision(args, store, lot->id, error) ||
        !write_reports(args, store, &this_demo, lot->id, error))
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
    .summary = "Inspect and decide a small simulated lot, and write its reports",
    .syntax = {.groups = {options, pc_options_json}},
    .run = run,
};

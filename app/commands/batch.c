#include "batch-list.h"
#include "engineer-input.h"
#include "options.h"
#include "panel-list.h"
#include "resume.h"
#include "scan-input.h"
#include "store-lots.h"
#include "terminal-run.h"

#include <unistd.h>

static PcTerminalRun *
start(PcInspection *inspection, const PcArgs *args, GError **error)
{
    const PcView text_view = pc_args_has(args, "details") ? PC_VIEW_FULL : PC_VIEW_BRIEF;

    if (!pc_engineer_ask_to_skip(args, inspection, NULL, error))
        return NULL;
    return pc_terminal_run_new(inspection, pc_args_has(args, "json") ? PC_VIEW_JSON : text_view, error);
}

/* Takes the panels that have their verdict out of @specimens. A failure among them counts in the exit code.
 */
static gboolean
resume(PcInspection *inspection, PcTerminalRun *terminal, const char *path, GPtrArray *specimens,
       GError **error)
{
    g_autofree char *name = NULL;
    g_autoptr(GArray) verdicts = pc_batch_find_progress(inspection, path, specimens, &name, error);
    guint failed = 0;

    if (verdicts == NULL)
        return FALSE;
    if (name == NULL) {
        pc_say("no batch of %s is in %s, so it starts at the top", path, pc_inspection_db_path(inspection));
        return TRUE;
    }
    pc_inspection_set_batch(inspection, name);
    for (guint i = verdicts->len; i-- > 0;) {
        failed += g_array_index(verdicts, PcOutcome, i) == PC_OUTCOME_FAIL;
        if (g_array_index(verdicts, PcOutcome, i) != PC_OUTCOME_NOT_RUN)
            g_ptr_array_remove_index(specimens, i);
    }
    pc_say("resuming the batch %s: %u passed, %u failed, %u left", name,
           verdicts->len - specimens->len - failed, failed, specimens->len);
    if (failed > 0)
        pc_terminal_run_raise(terminal, PC_EXIT_FAILED);
    return TRUE;
}

/* Each run checks this too, but a list is refused before its first panel is powered. */
static gboolean
check_lots(PcInspection *inspection, const GPtrArray *specimens, GError **error)
{
    PcStore *store = pc_inspection_store(inspection, error);

    for (guint i = 0; store != NULL && i < specimens->len; i++) {
        const PcSpecimen *specimen = specimens->pdata[i];

        if (!pc_store_check_lot_model(store, specimen->lot, specimen->model->source.name, error)) {
            g_prefix_error(error, "no panel was tested, because of %s: ", specimen->label->serial);
            return FALSE;
        }
    }
    return store != NULL;
}

static PcExit
test_list(PcInspection *inspection, const PcArgs *args, GError **error)
{
    g_autoptr(GPtrArray) specimens =
        pc_batch_list_load(inspection, pc_args_operand(args, 0), pc_args_value(args, "encoding"),
                           pc_args_value(args, "model"), pc_args_value(args, "lot"), error);
    g_autoptr(PcTerminalRun) terminal = specimens != NULL ? start(inspection, args, error) : NULL;
    g_autofree char *name = pc_batch_name_new(pc_args_operand(args, 0));
    guint done;

    if (terminal == NULL || !check_lots(inspection, specimens, error))
        return PC_EXIT_REFUSED;
    pc_inspection_set_batch(inspection, name);
    if (pc_args_has(args, "resume") &&
        !resume(inspection, terminal, pc_args_operand(args, 0), specimens, error))
        return PC_EXIT_REFUSED;
    for (guint i = 0; i < specimens->len; i++)
        if (!pc_terminal_run_await_load(terminal, specimens->pdata[i]) ||
            !pc_terminal_run_test(terminal, specimens->pdata[i]))
            break;
    pc_terminal_run_print_tally(terminal);
    pc_terminal_run_say_drifts(terminal);
    done = pc_terminal_run_count(terminal);
    /* A batch without a run has left no mark, and --resume would find an older one. */
    if (done < specimens->len)
        pc_say("the batch stopped with %u of %u panels left, from %s on%s", specimens->len - done,
               specimens->len, ((const PcSpecimen *)specimens->pdata[done])->label->serial,
               done > 0 ? "; give the same command with --resume to go on" : "");
    return pc_terminal_run_exit_code(terminal);
}

typedef struct {
    PcTerminalRun *terminal;
    PcScanInput *input;
    const PcModel *model;
    const char *lot;
    guint count;
    guint last_heading; /* its count, or 0 */
} Scans;

/* A list may be piped in, and "Barcode" fits some models' serials. Its tabs would end scans, so that every
 * cell of a wider one counted as a panel. FALSE if no panel may follow. */
static gboolean
skip_heading(Scans *scans)
{
    const gboolean alone = scans->last_heading == 0 || scans->last_heading + 1 < scans->count;

    scans->last_heading = scans->count;
    pc_terminal_run_raise(scans->terminal, PC_EXIT_REFUSED);
    if (alone)
        pc_say("scan %u: this is a column's heading, not a serial; remove it", scans->count);
    else
        pc_say("standard input has several columns; give the list as `panelcheck batch FILE`");
    return alone;
}

/* FALSE if no panel may follow. */
static gboolean
test_scan(Scans *scans, GBytes *scan)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcSpecimen) specimen = pc_inspection_admit(scans->model, g_bytes_get_data(scan, NULL),
                                                         g_bytes_get_size(scan), scans->lot, &error);

    if (specimen == NULL)
        pc_terminal_run_raise(scans->terminal, PC_EXIT_REFUSED);
    if (specimen == NULL || !pc_scan_input_accept(scans->input, specimen->label->serial, &error)) {
        pc_say("scan %u: %s", scans->count, error->message);
        return TRUE;
    }
    if (!pc_terminal_run_await_load(scans->terminal, specimen))
        return FALSE;
    pc_scan_input_catch_up(scans->input);
    return pc_terminal_run_test(scans->terminal, specimen);
}

static void
follow_scans(Scans *scans, GError **error)
{
    GCancellable *cancellable = pc_terminal_run_cancellable(scans->terminal);

    for (;;) {
        g_autoptr(GBytes) scan = NULL;

        if (isatty(STDIN_FILENO) && !g_cancellable_is_cancelled(cancellable))
            fprintf(stderr, "Scan a %s, or end with Ctrl-D.\n", scans->model->source.name);
        scan = pc_scan_input_next(scans->input, cancellable, error);
        if (scan == NULL)
            return;
        scans->count++;
        if (!(pc_panel_list_is_heading(scan) ? skip_heading(scans) : test_scan(scans, scan)))
            return;
    }
}

static PcExit
test_scans(PcInspection *inspection, const PcModel *model, const PcArgs *args, GError **error)
{
    g_autoptr(PcTerminalRun) terminal = start(inspection, args, error);
    g_autoptr(PcScanInput) input = pc_scan_input_new();
    g_autoptr(GError) fault = NULL;
    Scans scans = {.terminal = terminal, .input = input, .model = model, .lot = pc_args_value(args, "lot")};

    if (terminal == NULL)
        return PC_EXIT_REFUSED;
    follow_scans(&scans, &fault);
    pc_terminal_run_print_tally(terminal);
    pc_terminal_run_say_drifts(terminal);
    /* A script whose scanner gave nothing must not read that as "every panel passed". */
    if (fault == NULL && scans.count == 0)
        pc_fail(&fault, PC_ERROR_INVALID, "no scan came on standard input, so no panel was tested");
    if (fault != NULL) {
        pc_terminal_run_raise(terminal, PC_EXIT_REFUSED);
        g_propagate_error(error, g_steal_pointer(&fault));
    }
    return pc_terminal_run_exit_code(terminal);
}

static PcExit
run(const PcArgs *args, GError **error)
{
    const char *source = pc_args_operand(args, 0);
    const char *model_name = pc_args_value(args, "model");
    const gboolean from_input = g_strcmp0(source, "-") == 0;
    g_autoptr(PcInspection) inspection = NULL;
    const PcModel *model = NULL;

    if (source == NULL) {
        pc_fail(error, PC_ERROR_INVALID, "name a CSV list of panels, or - for scans on standard input");
        return PC_EXIT_REFUSED;
    }
    if (from_input && pc_args_has(args, "resume")) {
        pc_fail(error, PC_ERROR_INVALID, "--resume is for a list; with -, just scan the next panel");
        return PC_EXIT_REFUSED;
    }
    if (from_input &&
        pc_args_require(args, "model", "name it, since a scan does not tell the model", error) == NULL)
        return PC_EXIT_REFUSED;
    inspection = pc_options_open_inspection(args, error);
    if (inspection == NULL)
        return PC_EXIT_REFUSED;
    if (model_name != NULL) {
        model = pc_inspection_model(inspection, model_name, error);
        if (model == NULL)
            return PC_EXIT_REFUSED;
    }
    return model != NULL && from_input ? test_scans(inspection, model, args, error)
                                       : test_list(inspection, args, error);
}

static const PcOption options[] = {
    {"details", NULL, "Print every value of each run, not only what went wrong"},
    {"resume", NULL, "Go on with the list's last batch: leave out the panels that passed or failed"},
    {NULL},
};

const PcCommand pc_command_batch = {
    .name = "batch",
    .summary = "Test a list of panels, or each one that is scanned",
    .syntax = {.operands = "LIST.csv | -",
               .max_operands = 1,
               .details =
                   "A list has the columns serial, model and lot; --model and --lot fill its gaps. It is\n"
                   "checked whole before the first panel is powered. With -, scans come one a line on\n"
                   "standard input. A real station waits for Enter or the start button before each panel.",
               .groups = {pc_options_inspection, options, pc_options_engineer, pc_options_json,
                          pc_options_encoding}},
    .run = run,
};

#include "engineer-input.h"
#include "options.h"
#include "terminal-run.h"

#include <string.h>

static PcSpecimen *
admit(PcInspection *inspection, const PcArgs *args, GError **error)
{
    const char *scan = pc_args_value(args, "serial");
    const PcModel *model = pc_inspection_model(inspection, pc_args_value(args, "model"), error);

    return model != NULL ? pc_inspection_admit(model, scan, strlen(scan), pc_args_value(args, "lot"), error)
                         : NULL;
}

static PcExit
run(const PcArgs *args, GError **error)
{
    g_autoptr(PcInspection) inspection = NULL;
    g_autoptr(PcSpecimen) specimen = NULL;
    g_autoptr(PcTerminalRun) terminal = NULL;

    if (pc_args_require(args, "model", "`panelcheck models` lists the models", error) == NULL ||
        pc_args_require(args, "serial", "give the panel's serial, as its label's barcode has it", error) ==
            NULL)
        return PC_EXIT_REFUSED;
    inspection = pc_options_open_inspection(args, error);
    specimen = inspection != NULL ? admit(inspection, args, error) : NULL;
    if (specimen == NULL ||
        !pc_specimen_set_retest_reason(specimen, pc_args_value(args, "retest-reason"), error))
        return PC_EXIT_REFUSED;
    if (!pc_engineer_ask_to_skip(args, inspection, specimen->model, error))
        return PC_EXIT_REFUSED;
    terminal =
        pc_terminal_run_new(inspection, pc_args_has(args, "json") ? PC_VIEW_JSON : PC_VIEW_FULL, error);
    if (terminal == NULL)
        return PC_EXIT_REFUSED;
    pc_terminal_run_test(terminal, specimen);
    return pc_terminal_run_exit_code(terminal);
}

static const PcOption options[] = {
    {"serial", "SCAN", "The panel's serial, typed or scanned"},
    {"retest-reason", "TEXT",
     "Why it is tested again; in its lot, this result then replaces the earlier one"},
    {NULL},
};

const PcCommand pc_command_run = {
    .name = "run",
    .summary = "Test the panel in the fixture, and store the run",
    .syntax = {.details =
                   "--model and --serial are required. Ctrl-C switches the panel off in order, and stores\n"
                   "the run as aborted.",
               .groups = {options, pc_options_inspection, pc_options_engineer, pc_options_json,
                          pc_options_encoding}},
    .run = run,
};

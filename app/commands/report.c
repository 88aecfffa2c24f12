/* Reports are a program of their own, so that every other command starts and runs without Cairo. */
#include "report-options.h"

static PcExit
run(const PcArgs *args, GError **error)
{
    g_autofree char *program = pc_report_find_program(error);

    if (program != NULL)
        pc_args_exec(program, &pc_command_report.syntax, args, NULL, error);
    return PC_EXIT_REFUSED;
}

const PcCommand pc_command_report = {
    .name = "report",
    .summary = PC_REPORT_SUMMARY,
    .syntax = PC_REPORT_SYNTAX,
    .run = run,
};

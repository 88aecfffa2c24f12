/* The options of `panelcheck report`, and of panelcheck-report, which it starts. */
#pragma once

#include "command.h"
#include "options.h"

#define PC_REPORT_SUMMARY "Write the PDF of a panel or of a lot"

extern const PcOption pc_options_report[];

#define PC_REPORT_SYNTAX                                                                                     \
    {                                                                                                        \
        .details = "The report is in the user's language: LANGUAGE=zh_CN or zh_TW asks for Chinese.\n"       \
                   "Exits with 1 if there is no such panel or lot.",                                         \
        .groups = {pc_options_report, pc_options_any_results, pc_options_json},                              \
    }

/* Returns (transfer full): the path of panelcheck-report; NULL with PC_ERROR_NOT_FOUND. */
char *pc_report_find_program(GError **error);

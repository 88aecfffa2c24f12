/* The options of `panelcheck gui`, and of panelcheck-gui, which it starts. */
#pragma once

#include "command.h"
#include "inspection.h"

#define PC_GUI_SUMMARY "Open the operator's window"

extern const PcOption pc_options_gui[];

#define PC_GUI_SYNTAX                                                                                        \
    {                                                                                                        \
        .details =                                                                                           \
            "With no station file, the window opens on the simulated bench. It remembers the operator,\n"    \
            "model, plan and lot; an option replaces what it remembers.",                                    \
        .groups = {pc_options_gui, pc_options_inspection, pc_options_encoding},                              \
    }

/* As pc_options_open_inspection(), but it falls back on the simulated bench, and knows --model. */
PcInspection *pc_gui_open_inspection(const PcArgs *args, GError **error);

/* Replaces this process with @program, given @args but for the NULL-terminated @omitted (nullable). Returns
 * only if that fails. */
void pc_gui_exec(const char *program, const PcArgs *args, const char *const *omitted, GError **error);

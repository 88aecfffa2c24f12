/* The person at the terminal. With no terminal the prompts still go to standard error, for whoever presses
 * the fixture's start button, and the answer is "nobody". */
#pragma once

#include "operator.h"
#include "progress.h"

/* @progress is borrowed, and is cleared before each prompt. */
PcOperator *pc_terminal_operator_new(PcProgress *progress, gboolean has_start_button);
void pc_terminal_operator_free(PcOperator *person);

/* Whether a prompt is on show, which progress must not draw over. */
gboolean pc_terminal_operator_is_asking(const PcOperator *person);

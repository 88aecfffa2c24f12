/* A length or a weight as a person types it: "320.4 mm", "0,27kg", "１２.６ in". */
#pragma once

#include <glib.h>

/* Converts @text into @unit, which is "mm" or "g". Returns NULL, or why not, as PC_PROMPT_ENTER_FIGURE's
 * detail: "no-number", "ambiguous", "no-unit" or "wrong-unit". */
const char *pc_figure_parse(const char *text, const char *unit, double *value);

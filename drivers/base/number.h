/* Numbers as text, the same in every locale. */
#pragma once

#include <glib.h>

/* Returned by value, so that a call can stand in a printf argument: pc_number_text(x).text */
typedef struct {
    char text[G_ASCII_DTOSTR_BUF_SIZE];
} PcNumberText;

/* Decimal or exponent form between optional spaces. Refuses empty, half-parsed and non-finite text. */
gboolean pc_number_parse(const char *text, double *value);

/* As pc_number_parse(), and also takes a decimal comma, for text that a person typed. "1,000" could be
 * one or a thousand, and is refused. */
gboolean pc_number_parse_typed(const char *text, double *value);

/* Up to ten significant digits, with no trailing zeros. */
PcNumberText pc_number_text(double value);

/* Exactly @decimals (0 to 9) digits after the point. */
PcNumberText pc_number_fixed(double value, guint decimals);

double pc_number_round(double value, int significant_digits);

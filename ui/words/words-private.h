#pragma once

#include "words.h"

/* Returns (transfer full): what is wrong when @id lies below its limit, or above it, such as "Too dim". */
char *pc_words_complaint(const char *id, gboolean below);

/* Returns (transfer full): a bound as the model gives it, with no unit. */
char *pc_words_bound(double bound);

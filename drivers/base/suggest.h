/* "Did you mean" for a name that matched nothing. */
#pragma once

#include <glib.h>

/* Returns (transfer full): up to three of the NULL-terminated @known that are nearest to @name, joined by
 * ", "; NULL if none is near. */
char *pc_suggest(const char *name, const char *const *known);

/* The one place where a file that a person saved becomes clean text. */
#pragma once

#include "errors.h"

/* Reads at most @max_bytes; a longer file, a folder or an endless device is refused without reading on.
 * Errors are PC_ERROR_INVALID and name the file. Returns (transfer full). */
GBytes *pc_file_read(const char *path, gsize max_bytes, GError **error);

/* Returns (transfer full): UTF-8 with LF line ends, no byte-order mark and no NUL, with no-break spaces
 * turned into plain ones. A byte-order mark or evident UTF-16 wins over @encoding (nullable, an iconv name).
 * When the text is not UTF-8 and nothing names its encoding, the bytes in doubt become U+FFFD: a reader
 * calls pc_text_is_certain() on each value that it uses, so that a comment in a code page does no harm. */
char *pc_text_decode(GBytes *bytes, const char *name, const char *encoding, GError **error);

gboolean pc_text_is_certain(const char *text);

/* pc_file_read(), then pc_text_decode(). */
char *pc_text_read(const char *path, gsize max_bytes, const char *encoding, GError **error);

/* Returns (transfer full): @data fit to quote in a message: cut short, with control bytes escaped. */
char *pc_text_excerpt(const char *data, gsize length);

/* An EDID as people save or paste it: a binary dump, or the text that some tool printed. */
#pragma once

#include "errors.h"

#define PC_EDID_FILE_MAX_BYTES (4 * 1024 * 1024)

/* Returns (transfer full): the dump in @path. One that is cut off or damaged comes back as it is, for
 * pc_edid_describe_damage(). @encoding is nullable. Errors are PC_ERROR_INVALID and name the file. */
GBytes *pc_edid_file_load(const char *path, const char *encoding, GError **error);

/* Returns (transfer full): the bytes; NULL unless @text is hex pairs between optional spaces. */
GBytes *pc_edid_from_hex(const char *text);

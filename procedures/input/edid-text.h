/* Finds the bytes of an EDID among the lines that some tool printed in hex or octal. */
#pragma once

#include "edid-layout.h"

/* The base block and 255 extensions. */
#define PC_EDID_MAX_BYTES (256 * PC_EDID_BLOCK_BYTES)

/* Cuts up @text. Sets @dump (transfer full), to NULL if there is none. Errors name @path and the line. */
gboolean pc_edid_text_read(char *text, const char *path, GBytes **dump, GError **error);

/* ArgyllCMS's file for a correction matrix: CGATS text with one table. */
#pragma once

#include "correction.h"

#define PC_CCMX_MAX_BYTES ((gsize)64 * 1024)

/* Its titles are not used, so they may be in any code page. @name is what records call the file. Errors are
 * PC_ERROR_INVALID. */
PcCorrection *pc_ccmx_load(const char *path, const char *name, GError **error);

typedef struct {
    const char *display;
    const char *instrument;
    const char *reference;
    const char *description;
} PcCcmxTitles;

/* Returns (transfer full): the file's text. */
char *pc_ccmx_text(const PcMatrix *matrix, const PcCcmxTitles *titles);

/* What every test program needs. */
#pragma once

#include "errors.h"

#include <string.h>

/* g_test_init(), with a private, self-removing home and XDG folders, and a scratch folder for each test. */
void pc_test_init(int *argc, char ***argv);

/* Returns (transfer full): a path in the test's scratch folder, whose parent folders exist. */
char *pc_test_path(const char *name);
/* Writes a scratch file, and returns (transfer full) its path. @length is -1 for text. */
char *pc_test_write(const char *name, const void *data, gssize length);

/* Returns (transfer full): a path under PANELCHECK_REFERENCE_DATA; or NULL, having marked the test skipped.
 */
char *pc_test_reference(const char *name);

#define pc_assert_contains(text, part)                                                                       \
    G_STMT_START                                                                                             \
    {                                                                                                        \
        const char *whole_ = (text);                                                                         \
        if (whole_ == NULL || strstr(whole_, (part)) == NULL)                                                \
            g_error("%s: \"%s\" is not in \"%s\"", G_STRLOC, (part), whole_ != NULL ? whole_ : "(null)");    \
    }                                                                                                        \
    G_STMT_END

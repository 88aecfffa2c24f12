/* Where the running program lies. Its second programs are sought from there, never on the PATH. */
#pragma once

#include <glib.h>

/* Returns (transfer full): the folder, with links resolved. */
char *pc_program_folder(GError **error);

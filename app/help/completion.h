/* What may come next on a command line, from the tables that parse it. */
#pragma once

#include "command.h"

/* @words follow the program's name, as bash splits them, and the last is being typed. Returns (transfer
 * full): a line that says "files" if a file's name may come too, or else "words"; then a line for each
 * candidate. */
char *pc_complete(const PcCommand *const *commands, const char *const *words);

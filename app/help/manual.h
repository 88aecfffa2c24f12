/* The manual page's account of the commands, from the tables that --help prints. */
#pragma once

#include "command.h"

/* Returns (transfer full): roff for the NULL-terminated @commands, a subsection each. */
char *pc_manual_commands(const PcCommand *const *commands);

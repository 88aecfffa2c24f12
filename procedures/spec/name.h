/* Names in model and plan files. */
#pragma once

#include "ini.h"
#include "record.h"

/* A required name that is safe in a file name, a command and a spreadsheet; "" if it is faulty. */
const char *pc_name_read(PcIni *ini, const char *group, const char *key);

/* Fills @source from @group's name and the file's text. */
void pc_name_read_source(PcIni *ini, const char *group, PcSource *source);

/* Returns (transfer full): that @name is no known @what, with the nearest of @known or else all of them. */
char *pc_name_describe_unknown(const char *what, const char *name, const char *const *known);

/* The index of @name in the NULL-terminated @known, in any letter case. Otherwise -1, and @key is refused. */
int pc_name_choose(PcIni *ini, const char *group, const char *key, const char *what, const char *name,
                   const char *const *known);

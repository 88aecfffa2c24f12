/* A command's options and operands. Values are kept as the bytes that were given, whatever the locale. */
#pragma once

#include "errors.h"

#define PC_ARGS_MAX_GROUPS 8

typedef struct {
    const char *name;       /* without the dashes; NULL ends a group */
    const char *value_name; /* NULL for a flag */
    const char *help;
    const char *choices; /* for completion, such as "a|b", where value_name does not list them; nullable */
} PcOption;

typedef struct {
    const char *operands; /* for the usage line; nullable */
    guint max_operands;
    const char *details; /* ends the help */
    const PcOption *groups[PC_ARGS_MAX_GROUPS];
} PcSyntax;

/* Returns (transfer full): the alternatives of the usage line, which " | " parts; at least one, maybe empty.
 */
GStrv pc_syntax_forms(const PcSyntax *syntax);

typedef struct PcArgs PcArgs;

/* @argv begins with the command's name. An option that is unknown, empty or given twice is refused. */
PcArgs *pc_args_parse(const PcSyntax *syntax, const char *summary, char **argv, GError **error);
void pc_args_free(PcArgs *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcArgs, pc_args_free)

/* The help text if --help was given, else NULL. */
const char *pc_args_help(const PcArgs *self);

gboolean pc_args_has(const PcArgs *self, const char *name);
/* Both give NULL if absent. */
const char *pc_args_value(const PcArgs *self, const char *name);
const char *pc_args_operand(const PcArgs *self, guint index);

/* As pc_args_value(), but absence is an error that ends with @cure. */
const char *pc_args_require(const PcArgs *self, const char *name, const char *cure, GError **error);

/* Notes that the command could do only part of what was asked, so that it exits with 3 whatever it returns.
 */
void pc_args_note_trouble(const PcArgs *self);
gboolean pc_args_had_trouble(const PcArgs *self);

/* Replaces this process with @program, given the options of @args but for the NULL-terminated @omitted
 * (nullable). Returns only if that fails. */
void pc_args_exec(const char *program, const PcSyntax *syntax, const PcArgs *args, const char *const *omitted,
                  GError **error);

/* Refuses @word as an unknown @kind, with the nearest of the NULL-terminated @known, or else all of them. */
gboolean pc_fail_unknown(GError **error, const char *kind, const char *word, const char *const *known);

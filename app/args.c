#include "args.h"

#include "suggest.h"
#include "text-file.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

struct PcArgs {
    GHashTable *values; /* by name; "" for a flag */
    GStrv operands;
    char *help;
    gboolean *trouble; /* apart, since commands get their arguments const */
};

GStrv
pc_syntax_forms(const PcSyntax *syntax)
{
    const char *operands = syntax->operands;

    if (operands == NULL)
        return g_strdupv((char *[]){(char[]){""}, NULL});
    if (operands[0] != '[')
        return g_strsplit(operands, " | ", -1);

    /* Brackets around the whole make the empty form one more. */
    g_autofree char *all = g_strdup_printf(" | %.*s", (int)strlen(operands) - 2, operands + 1);

    return g_strsplit(all, " | ", -1);
}

void
pc_args_free(PcArgs *self)
{
    g_free(self->trouble);
    g_hash_table_unref(self->values);
    g_strfreev(self->operands);
    g_free(self->help);
    g_free(self);
}

void
pc_args_note_trouble(const PcArgs *self)
{
    *self->trouble = TRUE;
}

gboolean
pc_args_had_trouble(const PcArgs *self)
{
    return *self->trouble;
}

gboolean
pc_fail_unknown(GError **error, const char *kind, const char *word, const char *const *known)
{
    g_autofree char *quoted = pc_text_excerpt(word, strlen(word));
    g_autofree char *nearest = pc_suggest(quoted, known);
    g_autofree char *all = g_strjoinv(", ", (char **)known);

    if (nearest != NULL)
        return pc_fail(error, PC_ERROR_INVALID, "unknown %s \"%s\"; did you mean %s?", kind, quoted, nearest);
    return pc_fail(error, PC_ERROR_INVALID, "unknown %s \"%s\"; use one of %s", kind, quoted, all);
}

static gboolean
take_option(const char *option, const char *value, gpointer data, GError **error)
{
    PcArgs *self = data;
    const char *name = option + strlen("--");
    const char *earlier = pc_args_value(self, name);

    /* A script whose variable was empty must not have the next option, say --sim, taken as the value. */
    if (value != NULL && (*value == '\0' || g_str_has_prefix(value, "--")))
        return pc_fail(error, PC_ERROR_INVALID, "%s has no value; give one, or leave the option out", option);
    if (value != NULL && earlier != NULL && !g_str_equal(value, earlier))
        return pc_fail(error, PC_ERROR_INVALID, "%s is given twice; keep one", option);
    g_hash_table_insert(self->values, g_strdup(name), g_strdup(value != NULL ? value : ""));
    return TRUE;
}

static void
add_group(GOptionGroup *group, const PcOption *options, GPtrArray *names)
{
    for (const PcOption *option = options; option->name != NULL; option++) {
        const GOptionEntry entries[] = {
            {.long_name = option->name,
             .flags = option->value_name != NULL ? G_OPTION_FLAG_FILENAME : G_OPTION_FLAG_NO_ARG,
             .arg = G_OPTION_ARG_CALLBACK,
             .arg_data = take_option,
             .description = option->help,
             .arg_description = option->value_name},
            G_OPTION_ENTRY_NULL,
        };

        g_option_group_add_entries(group, entries);
        g_ptr_array_add(names, g_strconcat("--", option->name, NULL));
    }
}

/* GOption does not say which option it did not know, other than in translated words. */
static void
name_unknown_option(char **argv, const char *const *known, GError **error)
{
    for (char **word = argv + 1; *word != NULL; word++) {
        g_autofree char *name = g_strndup(*word, strcspn(*word, "="));

        if (name[0] == '-' && name[1] != '\0' && !g_strv_contains(known, name)) {
            g_clear_error(error);
            pc_fail_unknown(error, "option", name, known);
            return;
        }
    }
}

static gboolean
check_operands(const PcArgs *self, const PcSyntax *syntax, const char *command, GError **error)
{
    const char *extra = pc_args_operand(self, syntax->max_operands);
    g_autofree char *quoted = extra != NULL ? pc_text_excerpt(extra, strlen(extra)) : NULL;

    return extra == NULL || pc_fail(error, PC_ERROR_INVALID,
                                    "\"%s\" is one argument too many; quote a value that has spaces, or see "
                                    "`panelcheck %s --help`",
                                    quoted, command);
}

PcArgs *
pc_args_parse(const PcSyntax *syntax, const char *summary, char **argv, GError **error)
{
    g_autoptr(PcArgs) self = g_new0(PcArgs, 1);
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(0, g_free, TRUE);
    g_auto(GStrv) words = g_strdupv(argv);
    GOptionGroup *group = g_option_group_new(NULL, NULL, NULL, self, NULL);
    gboolean wants_help = FALSE;
    const GOptionEntry common[] = {
        {"help", 'h', 0, G_OPTION_ARG_NONE, &wants_help, "Show this help", NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &self->operands, NULL, syntax->operands},
        G_OPTION_ENTRY_NULL,
    };

    self->trouble = g_new0(gboolean, 1);
    self->values = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (guint i = 0; i < PC_ARGS_MAX_GROUPS && syntax->groups[i] != NULL; i++)
        add_group(group, syntax->groups[i], names);
    g_ptr_array_add(names, g_strdup("--help"));
    g_option_group_add_entries(group, common);
    g_option_context_set_main_group(context, group);
    g_option_context_set_help_enabled(context, FALSE);
    g_option_context_set_summary(context, summary);
    g_option_context_set_description(context, syntax->details);

    if (!g_option_context_parse_strv(context, &words, error)) {
        if (error != NULL && g_error_matches(*error, G_OPTION_ERROR, G_OPTION_ERROR_UNKNOWN_OPTION))
            name_unknown_option(argv, (const char *const *)names->pdata, error);
        return NULL;
    }
    if (wants_help)
        self->help = g_option_context_get_help(context, TRUE, NULL);
    else if (!check_operands(self, syntax, argv[0], error))
        return NULL;
    return g_steal_pointer(&self);
}

const char *
pc_args_help(const PcArgs *self)
{
    return self->help;
}

gboolean
pc_args_has(const PcArgs *self, const char *name)
{
    return g_hash_table_contains(self->values, name);
}

const char *
pc_args_value(const PcArgs *self, const char *name)
{
    return g_hash_table_lookup(self->values, name);
}

const char *
pc_args_operand(const PcArgs *self, guint index)
{
    return self->operands != NULL && index < g_strv_length(self->operands) ? self->operands[index] : NULL;
}

const char *
pc_args_require(const PcArgs *self, const char *name, const char *cure, GError **error)
{
    const char *value = pc_args_value(self, name);

    if (value == NULL)
        pc_fail(error, PC_ERROR_INVALID, "--%s is missing; %s", name, cure);
    return value;
}

void
pc_args_exec(const char *program, const PcSyntax *syntax, const PcArgs *args, const char *const *omitted,
             GError **error)
{
    g_autoptr(GPtrArray) argv = g_ptr_array_new_null_terminated(0, g_free, TRUE);

    g_ptr_array_add(argv, g_strdup(program));
    for (const PcOption *const *group = syntax->groups; *group != NULL; group++) {
        for (const PcOption *option = *group; option->name != NULL; option++) {
            const char *value = pc_args_value(args, option->name);

            if (value != NULL && (omitted == NULL || !g_strv_contains(omitted, option->name)))
                g_ptr_array_add(argv,
                                g_strconcat("--", option->name, *value != '\0' ? "=" : "", value, NULL));
        }
    }
    execv(program, (char **)argv->pdata);
    pc_fail_errno(error, errno, "cannot start %s", program);
}

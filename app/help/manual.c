#include "manual.h"

#include <string.h>

/* A back-quoted passage becomes bold. */
static void
append_text(GString *out, const char *text)
{
    static const char *const escapes[] = {
        ['-'] = "\\-", ['\\'] = "\\e", ['~'] = "\\(ti", ['"'] = "\\(dq", ['\''] = "\\(aq",
    };
    gboolean bold = FALSE;

    if (*text == '.' || *text == '\'')
        g_string_append(out, "\\&");
    for (const char *c = text; *c != '\0'; c++) {
        if (*c == '`') {
            bold = !bold;
            g_string_append(out, bold ? "\\fB" : "\\fR");
        } else if ((guchar)*c < G_N_ELEMENTS(escapes) && escapes[(guchar)*c] != NULL) {
            g_string_append(out, escapes[(guchar)*c]);
        } else {
            g_string_append_c(out, *c);
        }
    }
}

static void
append_line(GString *out, const char *before, const char *text, const char *after)
{
    g_string_append(out, before);
    append_text(out, text);
    g_string_append_printf(out, "%s\n", after);
}

static void
append_usage(GString *out, const PcCommand *command)
{
    g_auto(GStrv) forms = pc_syntax_forms(&command->syntax);

    for (char **form = forms; *form != NULL; form++) {
        g_string_append_printf(out, "%s\\fBpanelcheck %s\\fR", form != forms ? ".br\n" : "", command->name);
        append_line(out, **form != '\0' ? " " : "", *form, " [OPTION...]");
    }
}

/* An indented line is a paragraph of its own. */
static void
append_details(GString *out, const char *details)
{
    g_auto(GStrv) lines = g_strsplit(details != NULL ? details : "", "\n", -1);

    for (char **line = lines; *line != NULL; line++) {
        if (**line == ' ')
            append_line(out, ".RS 2\n.PP\n", *line + strspn(*line, " "), "\n.RE");
        else
            append_line(out, line != lines && line[-1][0] == ' ' ? ".PP\n" : "", *line, "");
    }
}

static void
append_options(GString *out, const PcOption *options)
{
    for (const PcOption *option = options; option->name != NULL; option++) {
        g_string_append(out, ".TP\n\\fB\\-\\-");
        append_text(out, option->name);
        append_line(out, option->value_name != NULL ? "\\fR \\fI" : "",
                    option->value_name != NULL ? option->value_name : "", "\\fR");
        append_line(out, "", option->help, ".");
    }
}

static void
append_reminder(GString *out, const PcOption *options, const char *described_under)
{
    for (const PcOption *option = options; option->name != NULL; option++)
        append_line(out, "\\fB\\-\\-", option->name, option[1].name != NULL ? "\\fR," : "\\fR:");
    g_string_append_printf(out, "see \\fB%s\\fR.\n", described_under);
}

/* @described maps each group of options to the first command that has it, so that it is described once. */
static void
append_command(GString *out, const PcCommand *command, GHashTable *described)
{
    g_autoptr(GString) reminders = g_string_new(NULL);

    g_string_append_printf(out, ".SS %s\n", command->name);
    append_usage(out, command);
    append_line(out, ".PP\n", command->summary, ".");
    append_details(out, command->syntax.details);
    for (const PcOption *const *group = command->syntax.groups; *group != NULL; group++) {
        const char *first = g_hash_table_lookup(described, *group);

        if (first != NULL) {
            append_reminder(reminders, *group, first);
        } else {
            append_options(out, *group);
            g_hash_table_insert(described, (gpointer)*group, (gpointer)command->name);
        }
    }
    if (reminders->len > 0)
        g_string_append_printf(out, ".PP\n%s", reminders->str);
}

char *
pc_manual_commands(const PcCommand *const *commands)
{
    g_autoptr(GHashTable) described = g_hash_table_new(NULL, NULL);
    GString *out = g_string_new(NULL);

    for (const PcCommand *const *command = commands; *command != NULL; command++) {
        append_line(out, ".TP 12\n.B ", (*command)->name, "");
        append_line(out, "", (*command)->summary, ".");
    }
    for (const PcCommand *const *command = commands; *command != NULL; command++)
        append_command(out, *command, described);
    return g_string_free(out, FALSE);
}

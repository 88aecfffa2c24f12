#include "command.h"
#include "dates.h"
#include "engineer-input.h"
#include "grid.h"
#include "json-writer.h"
#include "options.h"

static void
write_json(GString *out, const PcEngineer *engineer)
{
    g_autoptr(GString) json = g_string_new(NULL);

    pc_json_open(json, NULL, '{');
    pc_json_text(json, "name", engineer->name);
    pc_json_text(json, "enrolled", pc_timestamp_text(engineer->enrolled_ms).text);
    pc_json_integer(json, "wait_s", engineer->wait_s);
    pc_json_close(json, '}');
    g_string_append_printf(out, "%s\n", json->str);
}

static void
write_text(GString *out, const PcEngineer *engineer)
{
    pc_append(out, PC_STYLE_PLAIN, "%s", engineer->name);
    if (engineer->wait_s > 0)
        pc_append(out, PC_STYLE_CAUTION, "  must wait %d s after wrong PINs", (int)engineer->wait_s);
    g_string_append_c(out, '\n');
}

/* @store is NULL where there is no database. */
static gboolean
print_engineers(const PcArgs *args, PcStore *store, GError **error)
{
    g_autoptr(GPtrArray) engineers = store != NULL ? pc_store_engineers(store, error) : g_ptr_array_new();
    g_autoptr(GString) out = g_string_new(NULL);

    if (engineers == NULL)
        return FALSE;
    for (guint i = 0; i < engineers->len; i++)
        (pc_args_has(args, "json") ? write_json : write_text)(out, engineers->pdata[i]);
    pc_print(out->str);
    if (engineers->len == 0)
        pc_say("no engineer is enrolled, so everybody may do everything");
    return TRUE;
}

static gboolean
list(const PcArgs *args, GError **error)
{
    g_autoptr(GError) fault = NULL;
    g_autoptr(PcStore) store = pc_options_open_results(args, NULL, &fault);

    if (store != NULL || (pc_error_is(fault, PC_ERROR_NOT_FOUND) && !pc_args_has(args, "db")))
        return print_engineers(args, store, error);
    g_propagate_error(error, g_steal_pointer(&fault));
    return FALSE;
}

static gboolean
check_name(const char *name, GError **error)
{
    if (!pc_name_check("engineer's name", name, error))
        return FALSE;
    for (const char *at = name; *at != '\0'; at = g_utf8_next_char(at)) {
        if (g_unichar_iscntrl(g_utf8_get_char(at)))
            return pc_fail(error, PC_ERROR_INVALID,
                           "the engineer's name has a control character; leave it out");
    }
    return TRUE;
}

static gboolean
change(const PcArgs *args, const char *name, gboolean adding, GError **error)
{
    g_autoptr(PcStore) store = pc_engineer_open_store(args, error);
    g_autofree char *by = NULL;
    g_autoptr(PcPin) pin = NULL;

    if (store == NULL || !pc_engineer_ask(args, store, "changing the list of engineers", &by, error))
        return FALSE;
    if (!adding)
        return pc_store_remove_engineer(store, by, name, error) && print_engineers(args, store, error);
    pin = pc_engineer_new_pin(args, name, error);
    return pin != NULL && pc_store_add_engineer(store, by, name, pin, error) &&
           print_engineers(args, store, error);
}

static gboolean
act(const PcArgs *args, GError **error)
{
    static const char *const verbs[] = {"add", "remove", "list", NULL};
    const char *verb = pc_args_operand(args, 0);
    g_autofree char *name = verb != NULL ? pc_name_trim(pc_args_operand(args, 1)) : NULL;
    const gboolean all = pc_args_has(args, "all");

    if (verb == NULL)
        return pc_fail(error, PC_ERROR_INVALID, "say what to do: add, remove or list");
    if (!g_strv_contains(verbs, verb))
        return pc_fail_unknown(error, "action", verb, verbs);
    if (all && (pc_args_operand(args, 1) != NULL || !g_str_equal(verb, "remove")))
        return pc_fail(error, PC_ERROR_INVALID, "--all goes with `engineer remove`, in place of a name");
    if (g_str_equal(verb, "list"))
        return name == NULL ? list(args, error)
                            : pc_fail(error, PC_ERROR_INVALID, "`engineer list` takes no name; leave it out");
    if (name == NULL && !all)
        return pc_fail(error, PC_ERROR_INVALID, "name the engineer: panelcheck engineer %s NAME", verb);
    return (name == NULL || check_name(name, error)) && change(args, name, g_str_equal(verb, "add"), error);
}

static PcExit
run(const PcArgs *args, GError **error)
{
    return act(args, error) ? PC_EXIT_OK : PC_EXIT_REFUSED;
}

static const PcOption options[] = {
    {"new-pin-file", "FILE", "To add: read the new PIN from a file, or from /dev/fd/N (default: ask)"},
    {"all", NULL, "To remove: everybody, so that nothing needs a PIN any more"},
    {NULL},
};

const PcCommand pc_command_engineer = {
    .name = "engineer",
    .summary = "Enrol the engineers whose PIN some acts need",
    .syntax = {.operands = "add NAME | remove NAME | list",
               .max_operands = 2,
               .details =
                   "Once an engineer is enrolled, skipping the warm-up, approving an EDID, dispositions and\n"
                   "changes to this list need one. Adding a name again gives it a new PIN.",
               .groups = {options, pc_options_engineer, pc_options_results, pc_options_json}},
    .run = run,
};

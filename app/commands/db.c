#include "command.h"
#include "console.h"
#include "json-writer.h"
#include "options.h"
#include "signals.h"
#include "store-check.h"

static void
write_json(const PcCheck *check, const char *path, gboolean has_noted_head, GString *json)
{
    pc_json_open(json, NULL, '{');
    pc_json_integer(json, "format", 1);
    pc_json_text(json, "file", path);
    pc_json_boolean(json, "whole", check->flaws->len == 0);
    pc_json_integer(json, "runs", check->n_runs);
    pc_json_text(json, "head", check->head[0] != '\0' ? check->head : NULL);
    if (has_noted_head)
        pc_json_integer(json, "runs_up_to_noted_head", check->noted_runs);
    pc_json_integer(json, "bad_runs", check->n_bad_runs);
    pc_json_text(json, "first_bad_run", check->first_bad_id);
    pc_json_text(json, "first_bad_serial", check->first_bad_serial);
    pc_json_open(json, "flaws", '[');
    for (guint i = 0; i < check->flaws->len; i++) {
        const PcFlaw *flaw = check->flaws->pdata[i];

        pc_json_open(json, NULL, '{');
        pc_json_text(json, "kind", pc_flaw_kind_name(flaw->kind));
        pc_json_text(json, "message", flaw->message);
        pc_json_close(json, '}');
    }
    pc_json_close(json, ']');
    pc_json_close(json, '}');
    g_string_append_c(json, '\n');
}

static void
write_whole(const PcCheck *check, const char *path, gboolean has_noted_head, GString *out)
{
    pc_append(out, PC_STYLE_GOOD, "WHOLE");
    pc_append(out, PC_STYLE_PLAIN, "  %s  %u %s", path, check->n_runs, check->n_runs == 1 ? "run" : "runs");
    if (has_noted_head)
        g_string_append_printf(out, ", %u of them up to the noted head", check->noted_runs);
    g_string_append_printf(out, "\nHead   %s\n", check->head);
}

static void
write_flawed(const PcCheck *check, const char *path, GString *out)
{
    pc_append(out, PC_STYLE_BAD, "FLAWED");
    pc_append(out, PC_STYLE_PLAIN, "  %s", path);
    for (guint i = 0; i < check->flaws->len; i++) {
        g_string_append(out, "\n  ");
        pc_append(out, PC_STYLE_PLAIN, "%s", ((const PcFlaw *)check->flaws->pdata[i])->message);
    }
    if (check->first_bad_id != NULL) {
        g_string_append_printf(out, "\nBad runs: %u of %u. ", check->n_bad_runs, check->n_runs);
        pc_append(out, PC_STYLE_PLAIN, "The first is %s of %s.", check->first_bad_id,
                  check->first_bad_serial);
    }
    g_string_append(out, "\nKeep this file as it is, and compare it with an earlier backup.\n");
}

static PcExit
show(const PcArgs *args, const PcCheck *check, const char *path)
{
    g_autoptr(GString) out = g_string_new(NULL);
    g_autofree char *name = g_filename_display_name(path);

    if (pc_args_has(args, "json"))
        write_json(check, name, pc_args_has(args, "head"), out);
    else if (check->flaws->len == 0)
        write_whole(check, name, pc_args_has(args, "head"), out);
    else
        write_flawed(check, name, out);
    pc_print(out->str);
    return check->flaws->len == 0 ? PC_EXIT_OK : PC_EXIT_FAILED;
}

static PcExit
exit_for(const GError *error)
{
    return pc_error_is(error, PC_ERROR_INVALID) || pc_error_is(error, PC_ERROR_NOT_FOUND) ? PC_EXIT_REFUSED
                                                                                          : PC_EXIT_ERROR;
}

static gboolean
lacks(const PcArgs *args, const char *option, const char *owner, GError **error)
{
    return !pc_args_has(args, option) ||
           pc_fail(error, PC_ERROR_INVALID, "--%s belongs to `panelcheck db %s`; leave it out", option,
                   owner);
}

static PcExit
run_check(const PcArgs *args, GError **error)
{
    g_autoptr(PcStore) store =
        lacks(args, "output", "backup", error) ? pc_options_open_results(args, NULL, error) : NULL;
    g_autoptr(PcCheck) check =
        store != NULL ? pc_store_check(store, pc_args_value(args, "head"), error) : NULL;

    return check != NULL ? show(args, check, pc_store_path(store)) : exit_for(*error);
}

static PcExit
run_backup(const PcArgs *args, GError **error)
{
    const char *path = pc_args_require(args, "output", "name a new file for the backup", error);
    g_autoptr(PcStore) store = path != NULL && lacks(args, "head", "check", error)
                                   ? pc_options_open_results(args, NULL, error)
                                   : NULL;

    if (store == NULL)
        return exit_for(*error);
    /* So that Ctrl-C removes the draft. */
    g_autoptr(PcSignals) signals = pc_signals_new();

    pc_store_set_cancellable(store, pc_signals_cancellable(signals));
    g_autoptr(PcCheck) check = pc_store_backup(store, path, error);

    if (check == NULL)
        return exit_for(*error);
    if (check->flaws->len > 0)
        pc_say("the backup was written, but %s is flawed, and so is its copy", pc_store_path(store));
    return show(args, check, path);
}

static PcExit
run(const PcArgs *args, GError **error)
{
    static const char *const verbs[] = {"check", "backup", NULL};
    const char *verb = pc_args_operand(args, 0);

    if (g_strcmp0(verb, "check") == 0)
        return run_check(args, error);
    if (g_strcmp0(verb, "backup") == 0)
        return run_backup(args, error);
    if (verb != NULL)
        pc_fail_unknown(error, "action", verb, verbs);
    else
        pc_fail(error, PC_ERROR_INVALID, "use `panelcheck db check` or `panelcheck db backup --output FILE`");
    return PC_EXIT_REFUSED;
}

static const PcOption options[] = {
    {"head", "HASH", "To check: a head that was noted earlier, which must still be in the chain"},
    {"output", "FILE", "To back up: a file that does not exist yet"},
    {NULL},
};

const PcCommand pc_command_db = {
    .name = "db",
    .summary = "Check that the stored runs are unchanged, or back them up",
    .syntax = {.operands = "check [--head HASH] | backup --output FILE",
               .max_operands = 1,
               .details = "Both work beside a running inspection, and exit with 1 if they find a flaw.\n"
                          "Note the head that they print somewhere else: only against it can a later check\n"
                          "tell that the newest runs were cut off, or that the chain was rewritten.",
               .groups = {options, pc_options_results, pc_options_json}},
    .run = run,
};

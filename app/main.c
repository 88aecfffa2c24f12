#include "command.h"
#include "console.h"
#include "guard.h"
#include "help/completion.h"
#include "help/manual.h"
#include "options.h"
#include "process.h"

/* clang-format off */
static const PcCommand *const commands[] = {
    &pc_command_demo,
    &pc_command_gui,
    &pc_command_run,
    &pc_command_batch,
    &pc_command_lot,
    &pc_command_rack,
    &pc_command_curves,
    &pc_command_lookup,
    &pc_command_compare,
    &pc_command_trends,
    &pc_command_spc,
    &pc_command_grr,
    &pc_command_export,
    &pc_command_db,
    &pc_command_report,
    &pc_command_sync,
    &pc_command_models,
    &pc_command_edid,
    &pc_command_engineer,
    &pc_command_audit,
    &pc_command_reference,
    &pc_command_correction,
    &pc_command_station,
    &pc_command_doctor,
    &pc_command_safe,
    &pc_command_sim,
    &pc_command_replay,
    NULL,
};
/* clang-format on */

static const char *const exit_meanings[] = {
    [PC_EXIT_OK] = "Done; every panel passed",
    [PC_EXIT_FAILED] = "A panel failed, nothing was found, or a check found a fault",
    [PC_EXIT_REFUSED] = "Refused before anything was powered: usage, or a bad file, scan or setting",
    [PC_EXIT_ERROR] =
        "A run ended in error, was aborted or was not stored; the server is away; or power may be on",
};

static char *
overview(void)
{
    GString *text = g_string_new("Usage:\n  panelcheck COMMAND [OPTION…]\n\n"
                                 "Incoming inspection of LCD panels.\n\nCommands:\n");

    for (gsize i = 0; commands[i] != NULL; i++)
        g_string_append_printf(text, "  %-10s %s\n", commands[i]->name, commands[i]->summary);
    g_string_append(text, "\nExit codes:\n");
    for (gsize i = 0; i < G_N_ELEMENTS(exit_meanings); i++)
        g_string_append_printf(text, "  %zu  %s\n", i, exit_meanings[i]);
    g_string_append(
        text, "\n`panelcheck COMMAND --help` lists a command's options, and `panelcheck --version` gives\n"
              "the version. Start with `panelcheck demo`, which needs no instruments.\n");
    return g_string_free(text, FALSE);
}

/* The build makes panelcheck(1) so, from a page with two gaps. */
static PcExit
print_manual(const char *frame_path, GError **error)
{
    g_autofree char *frame = NULL;

    if (!g_file_get_contents(frame_path, &frame, NULL, error))
        return PC_EXIT_REFUSED;
    g_autoptr(GString) page = g_string_new(frame);
    g_autoptr(GString) exits = g_string_new(NULL);
    g_autofree char *sections = pc_manual_commands(commands);

    for (gsize i = 0; i < G_N_ELEMENTS(exit_meanings); i++)
        g_string_append_printf(exits, ".TP\n.B %zu\n%s.\n", i, exit_meanings[i]);
    g_string_replace(page, "@COMMANDS@\n", sections, 1);
    g_string_replace(page, "@EXITS@\n", exits->str, 1);
    pc_print(page->str);
    return PC_EXIT_OK;
}

static void
print_completions(char **words)
{
    g_autofree char *answer = pc_complete(commands, (const char *const *)words);

    pc_print(answer);
}

static const PcCommand *
find_command(const char *name, GError **error)
{
    const char *names[G_N_ELEMENTS(commands)] = {NULL};

    for (gsize i = 0; commands[i] != NULL; i++) {
        if (g_str_equal(name, commands[i]->name))
            return commands[i];
        names[i] = commands[i]->name;
    }
    if (name[0] == '-')
        pc_fail(error, PC_ERROR_INVALID,
                "the command comes first, then its options; see `panelcheck --help`");
    else
        pc_fail_unknown(error, "command", name, names);
    return NULL;
}

static PcExit
run_command(char **argv, GError **error)
{
    const PcCommand *command = find_command(argv[0], error);
    g_autofree char *title = g_strconcat("panelcheck ", argv[0], NULL);
    g_autoptr(PcArgs) args = NULL;

    if (command == NULL)
        return PC_EXIT_REFUSED;
    g_set_prgname(title);
    args = pc_args_parse(&command->syntax, command->summary, argv, error);
    if (args == NULL || !pc_options_check_encoding(args, error))
        return PC_EXIT_REFUSED;
    if (pc_args_help(args) != NULL) {
        pc_print(pc_args_help(args));
        return PC_EXIT_OK;
    }
    const PcExit code = command->run(args, error);

    return pc_args_had_trouble(args) ? PC_EXIT_ERROR : code;
}

/* @argv follows the program's name. */
static PcExit
dispatch(char **argv, GError **error)
{
    static const char *const help_words[] = {"--help", "-h", "help", NULL};
    g_autofree char *help = overview();
    char help_option[] = "--help";

    if (argv[0] == NULL) {
        fputs(help, stderr);
        return PC_EXIT_REFUSED;
    }
    if (g_str_equal(argv[0], "--manual") && argv[1] != NULL)
        return print_manual(argv[1], error);
    if (g_str_equal(argv[0], "--complete"))
        print_completions(argv + 1);
    else if (g_str_equal(argv[0], "--version"))
        pc_print("panelcheck " PC_VERSION "\n");
    else if (!g_strv_contains(help_words, argv[0]))
        return run_command(argv, error);
    else if (argv[1] != NULL)
        return run_command((char *[]){argv[1], help_option, NULL}, error);
    else
        pc_print(help);
    return PC_EXIT_OK;
}

int
main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    PcExit code;

    pc_process_prepare();
    if (pc_guard_is_called(argc, argv))
        return pc_guard_main();
    code = dispatch(argc > 0 ? argv + 1 : argv, &error);
    if (error != NULL)
        pc_say("%s", error->message);
    return (int)(pc_output_failed() ? PC_EXIT_ERROR : code);
}

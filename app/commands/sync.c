/* The work is done by panelcheck-central, so that every other command starts without libpq. */
#include "program-folder.h"
#include "sync-options.h"

#include <errno.h>
#include <unistd.h>

static GPtrArray *
arguments(const char *program, const PcArgs *args)
{
    GPtrArray *argv = g_ptr_array_new_null_terminated(0, g_free, TRUE);

    g_ptr_array_add(argv, g_strdup(program));
    g_ptr_array_add(argv, g_strdup("sync"));
    for (const PcOption *const *group = pc_command_sync.syntax.groups; *group != NULL; group++) {
        for (const PcOption *option = *group; option->name != NULL; option++) {
            const char *value = pc_args_value(args, option->name);

            if (value != NULL && !g_str_equal(option->name, "to"))
                g_ptr_array_add(argv,
                                g_strconcat("--", option->name, *value != '\0' ? "=" : "", value, NULL));
        }
    }
    return argv;
}

static PcExit
run(const PcArgs *args, GError **error)
{
    if (pc_args_operand(args, 0) != NULL) {
        pc_fail(error, PC_ERROR_INVALID, "give the server after --to, in quotes if it has spaces");
        return PC_EXIT_REFUSED;
    }
    const char *address = pc_args_require(args, "to", "name the central server", error);
    g_autofree char *folder = address != NULL ? pc_program_folder(error) : NULL;

    if (folder == NULL)
        return PC_EXIT_REFUSED;
    g_autofree char *program = g_build_filename(folder, "panelcheck-central", NULL);
    g_autoptr(GPtrArray) argv = arguments(program, args);
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), PC_SYNC_ADDRESS_VARIABLE, address, TRUE);

    execve(program, (char **)argv->pdata, environment);
    pc_fail_errno(error, errno, "cannot start %s", program);
    return PC_EXIT_REFUSED;
}

const PcCommand pc_command_sync = {
    .name = "sync",
    .summary = PC_SYNC_SUMMARY,
    .syntax = PC_SYNC_SYNTAX,
    .run = run,
};

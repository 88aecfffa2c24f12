/* The window is a program of its own, so that every other command starts without GTK, and runs without it. */
#include "gui-options.h"
#include "options.h"
#include "program-folder.h"

#define PROGRAM "panelcheck-gui"

/* Returns (transfer full). Only this program's own build or installation will do, never one on the PATH. */
static char *
find_program(GError **error)
{
    static const char *const places[] = {".", "gui"};
    g_autofree char *folder = pc_program_folder(error);

    if (folder == NULL)
        return NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(places); i++) {
        g_autofree char *path = g_build_filename(folder, places[i], PROGRAM, NULL);

        if (g_file_test(path, G_FILE_TEST_IS_EXECUTABLE))
            return g_canonicalize_filename(path, NULL);
    }
    pc_fail(error, PC_ERROR_NOT_FOUND,
            "the window is not installed: there is no " PROGRAM " in %s; install libadwaita-1-dev and build "
            "again, as `packaging/quickstart gui` does",
            folder);
    return NULL;
}

static gboolean
check_options(const PcArgs *args, GError **error)
{
    g_autoptr(PcInspection) inspection = pc_gui_open_inspection(args, error);

    return inspection != NULL;
}

static PcExit
run(const PcArgs *args, GError **error)
{
    g_autoptr(GError) missing = NULL;
    g_autofree char *program = find_program(&missing);

    /* The window checks the options itself. */
    if (program != NULL)
        pc_gui_exec(program, args, NULL, error);
    else if (check_options(args, error))
        g_propagate_error(error, g_steal_pointer(&missing));
    return PC_EXIT_REFUSED;
}

const PcCommand pc_command_gui = {
    .name = "gui",
    .summary = PC_GUI_SUMMARY,
    .syntax = PC_GUI_SYNTAX,
    .run = run,
};

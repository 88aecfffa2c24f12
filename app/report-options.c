#include "report-options.h"

#include "program-folder.h"

#define PROGRAM "panelcheck-report"

const PcOption pc_options_report[] = {
    {"serial", "SCAN", "The panel, whose newest run is reported"},
    {"lot", "ID", "The lot"},
    {"output", "FILE.pdf", "Where the report goes; - is standard output"},
    {NULL},
};

/* Only this program's own build or installation will do, never one on the PATH. */
char *
pc_report_find_program(GError **error)
{
    g_autofree char *folder = pc_program_folder(error);
    g_autofree char *path = folder != NULL ? g_build_filename(folder, PROGRAM, NULL) : NULL;

    if (path == NULL || g_file_test(path, G_FILE_TEST_IS_EXECUTABLE))
        return g_steal_pointer(&path);
    pc_fail(error, PC_ERROR_NOT_FOUND,
            "PDF reports are not installed: there is no " PROGRAM " in %s; install libpango1.0-dev and "
            "libzint-dev and build again, as `packaging/quickstart build` does",
            folder);
    return NULL;
}

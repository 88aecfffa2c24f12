/* All that talks to the central server is a program of its own, so that the others start without libpq. */
#include "console.h"
#include "jobs.h"
#include "process.h"

static const struct {
    const char *name;
    PcExit (*run)(char **argv, GError **error);
} jobs[] = {
    {"fetch", pc_job_fetch},
    {"sync", pc_job_sync},
};

int
main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;

    pc_process_prepare();
    g_set_prgname("panelcheck");
    for (gsize i = 0; argc > 1 && i < G_N_ELEMENTS(jobs); i++) {
        if (!g_str_equal(argv[1], jobs[i].name))
            continue;
        const PcExit code = jobs[i].run(argv + 1, &error);

        if (error != NULL)
            pc_say("%s", error->message);
        return (int)(pc_output_failed() ? PC_EXIT_ERROR : code);
    }
    pc_say("panelcheck-central is started by panelcheck; see `panelcheck sync --help`");
    return PC_EXIT_REFUSED;
}

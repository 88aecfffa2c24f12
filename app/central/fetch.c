#include "fetch.h"
#include "jobs.h"

PcExit
pc_job_fetch(char **argv, GError **error)
{
    GByteArray *input = g_byte_array_new();
    guint8 block[BUFSIZ];

    for (gsize got; (got = fread(block, 1, sizeof block, stdin)) > 0;)
        g_byte_array_append(input, block, (guint)got);
    g_autoptr(GBytes) request = g_byte_array_free_to_bytes(input);

    return pc_central_fetch(request, stdout) ? PC_EXIT_OK : PC_EXIT_ERROR;
}

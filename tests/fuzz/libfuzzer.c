/* libFuzzer's entry points. FUZZ_TARGET names the target, whose seeds are written to the folder FUZZ_SEEDS.
 */
#include "fuzz.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const guint8 *data, size_t size);

static const FuzzTarget *
chosen_target(void)
{
    for (const FuzzTarget *const *target = fuzz_targets; *target != NULL; target++) {
        if (g_strcmp0((*target)->name, g_getenv("FUZZ_TARGET")) == 0)
            return *target;
    }
    g_error("FUZZ_TARGET names no target");
}

int
LLVMFuzzerInitialize(int *argc, char ***argv)
{
    const char *folder = g_getenv("FUZZ_SEEDS");

    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);

    g_autoptr(GPtrArray) seeds = fuzz_seeds(chosen_target());
    for (guint i = 0; folder != NULL && i < seeds->len; i++) {
        g_autofree char *path = g_strdup_printf("%s/seed-%u", folder, i);
        gsize size = 0;
        const char *data = g_bytes_get_data(seeds->pdata[i], &size);

        g_assert_true(
            g_file_set_contents_full(path, data, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0666, NULL));
    }
    return 0;
}

int
LLVMFuzzerTestOneInput(const guint8 *data, size_t size)
{
    chosen_target()->run((const char *)data, size);
    return 0;
}

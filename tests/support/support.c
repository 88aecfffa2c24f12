#include "support.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char *home;
static pid_t owner;

static int
remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    return remove(path);
}

static void
remove_home(void)
{
    if (getpid() == owner)
        nftw(home, remove_entry, 16, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}

/* Not G_TEST_OPTION_ISOLATE_DIRS: it leaks by design, which would hide our own leaks from LeakSanitizer. */
void
pc_test_init(int *argc, char ***argv)
{
    static const char *const folders[] = {"XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME",
                                          "XDG_STATE_HOME"};

    home = g_dir_make_tmp("panelcheck-test-XXXXXX", NULL);
    g_assert_nonnull(home);
    owner = getpid();
    g_assert_cmpint(atexit(remove_home), ==, 0);
    g_setenv("HOME", home, TRUE);
    for (gsize i = 0; i < G_N_ELEMENTS(folders); i++) {
        g_autofree char *path = g_build_filename(home, folders[i], NULL);
        g_setenv(folders[i], path, TRUE);
    }
    g_test_init(argc, argv, NULL);
}

char *
pc_test_path(const char *name)
{
    char *path = g_build_filename(home, "scratch", g_test_get_path(), name, NULL);
    g_autofree char *folder = g_path_get_dirname(path);

    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    return path;
}

char *
pc_test_write(const char *name, const void *data, gssize length)
{
    g_autoptr(GError) error = NULL;
    char *path = pc_test_path(name);

    g_file_set_contents_full(path, data, length, G_FILE_SET_CONTENTS_CONSISTENT, 0600, &error);
    g_assert_no_error(error);
    return path;
}

char *
pc_test_reference(const char *name)
{
    const char *folder = g_getenv("PANELCHECK_REFERENCE_DATA");

    if (folder == NULL || *folder == '\0') {
        g_test_skip("PANELCHECK_REFERENCE_DATA is not set");
        return NULL;
    }
    return g_build_filename(folder, name, NULL);
}

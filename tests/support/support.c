#include "support.h"

void
pc_test_init(int *argc, char ***argv)
{
    g_test_init(argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
}

char *
pc_test_path(const char *name)
{
    char *path = g_build_filename(g_get_user_cache_dir(), name, NULL);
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

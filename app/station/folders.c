#include "folders.h"

#include "sequencer.h"

GStrv
pc_config_folders(void)
{
    GStrv folders = g_new0(char *, 3);

    folders[0] = g_build_filename(g_get_user_config_dir(), "panelcheck", NULL);
    folders[1] = g_strdup("/etc/panelcheck");
    return folders;
}

char *
pc_default_station_path(void)
{
    g_auto(GStrv) folders = pc_config_folders();

    for (guint i = 0; folders[i] != NULL; i++) {
        g_autofree char *path = g_build_filename(folders[i], "station.ini", NULL);

        /* A broken link counts: falling through to another station's file would hide it. */
        if (g_file_test(path, G_FILE_TEST_EXISTS | G_FILE_TEST_IS_SYMLINK))
            return g_steal_pointer(&path);
    }
    return NULL;
}

char *
pc_default_db_path(gboolean simulated)
{
    return g_build_filename(g_get_user_data_dir(), "panelcheck", simulated ? "simulated.db" : "results.db",
                            NULL);
}

static PcCatalog *
load_catalog(const char *const *folders, const char *encoding, GError **error)
{
    g_auto(GStrv) steps = pc_sequencer_step_ids();
    g_autoptr(PcCatalog) catalog = pc_catalog_load(folders, (const char *const *)steps, encoding, error);

    if (catalog == NULL)
        return NULL;
    const GPtrArray *plans = pc_catalog_plans(catalog);
    for (guint i = 0; i < plans->len; i++) {
        if (!pc_plan_check(plans->pdata[i], error))
            return NULL;
    }
    return g_steal_pointer(&catalog);
}

PcCatalog *
pc_site_catalog_load(const char *encoding, GError **error)
{
    g_auto(GStrv) folders = pc_config_folders();

    return load_catalog((const char *const *)folders, encoding, error);
}

PcCatalog *
pc_builtin_catalog_load(GError **error)
{
    const char *const no_folders[] = {NULL};

    return load_catalog(no_folders, NULL, error);
}

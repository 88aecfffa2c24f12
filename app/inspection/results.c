#include "results.h"

#include "folders.h"
#include "record-json.h"

char *
pc_results_path(const char *given, gboolean simulated, GError **error)
{
    if (given == NULL)
        return pc_default_db_path(simulated);
    /* The URI is not quoted, since it may hold a password. */
    if (g_str_has_prefix(given, "postgresql://") || g_str_has_prefix(given, "postgres://")) {
        pc_fail(error, PC_ERROR_INVALID, "--db names a PostgreSQL server; give the path of an SQLite file");
        return NULL;
    }
    return g_strdup(given);
}

PcStore *
pc_results_open(const char *given, gboolean simulated, GError **error)
{
    g_autofree char *path = pc_results_path(given, simulated, error);

    return path != NULL ? pc_store_open_to_read(path, error) : NULL;
}

/* Returns (transfer full): the file's path, or NULL. */
static char *
write_rescue_copy(const PcRecord *record)
{
    g_autofree char *own_folder = g_build_filename(g_get_user_data_dir(), "panelcheck", NULL);
    /* The second may be on another disk than the one that is full. */
    const char *const folders[] = {own_folder, g_get_tmp_dir()};
    g_autofree char *name = g_strdup_printf("unstored-%s.json", record->id);
    g_autoptr(GString) json = g_string_new(NULL);

    pc_record_write_json(record, json);
    g_string_append_c(json, '\n');
    for (gsize i = 0; i < G_N_ELEMENTS(folders); i++) {
        g_autofree char *path = g_build_filename(folders[i], name, NULL);

        if (g_mkdir_with_parents(folders[i], 0777) == 0 &&
            g_file_set_contents_full(path, json->str, (gssize)json->len,
                                     G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE, 0666,
                                     NULL))
            return g_steal_pointer(&path);
    }
    return NULL;
}

gboolean
pc_results_keep(PcStore *store, const PcRecord *record, GError **error)
{
    g_autoptr(GError) fault = NULL;
    g_autofree char *copy = NULL;

    if (pc_store_add(store, record, &fault))
        return TRUE;
    copy = write_rescue_copy(record);
    return pc_fail(error, PC_ERROR_STORE,
                   "the run of %s could not be stored, so it has no verdict: %s\n%s%s\n"
                   "Mend the database, then test the panel again.",
                   record->serial, fault->message,
                   copy != NULL ? "Its readings are in "
                                : "Its readings could not be saved to a file either.",
                   copy != NULL ? copy : "");
}

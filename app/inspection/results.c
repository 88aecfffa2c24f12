#include "results.h"

#include "folders.h"
#include "store-central.h"

char *
pc_results_path(const char *given, gboolean simulated, GError **error)
{
    if (given == NULL)
        return pc_default_db_path(simulated);
    /* The URI is not quoted, since it may hold a password. */
    if (pc_store_is_central(given)) {
        pc_fail(error, PC_ERROR_INVALID,
                "--db names a PostgreSQL server, and this command needs the station's own file; give the "
                "path of an "
                "SQLite file, and forward it with `panelcheck sync --to`");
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

gboolean
pc_results_keep(PcStore *store, PcJournal *journal, const PcRecord *record, GError **error)
{
    g_autoptr(GError) fault = NULL;

    /* First, since a locked database keeps us waiting. */
    pc_journal_finish(journal, record);
    if (pc_store_add(store, record, &fault)) {
        pc_journal_discard(journal);
        return TRUE;
    }

    const char *path = pc_journal_secure(journal, record);
    if (path == NULL)
        return pc_fail(error, PC_ERROR_STORE,
                       "the run of %s could not be stored, so it has no verdict: %s\n"
                       "It could not be kept in a file either. Mend the database, then test the panel again.",
                       record->serial, fault->message);
    return pc_fail(error, PC_ERROR_STORE,
                   "the run of %s could not be stored, so it has no verdict yet: %s\nIt is kept in %s\n"
                   "Mend the database; the next run or start stores it.",
                   record->serial, fault->message, path);
}

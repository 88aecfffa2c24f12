#include "store-sync.h"

#include "store-private.h"

gboolean
pc_store_unsent(PcStore *self, guint *waiting, gint64 *last_sent_ms, GError **error)
{
    pc_store_begin_snapshot(self);
    const gint64 sent = pc_sql_run(self->sql, "SELECT value FROM property WHERE name = 'sent_run'", NULL);

    *last_sent_ms = pc_sql_run(self->sql, "SELECT value FROM property WHERE name = 'sent_ms'", NULL);
    /* Keys have no gaps, and counting would read the whole table of a file that was never synced. */
    const gint64 last = pc_sql_run(self->sql, "SELECT max(key) FROM run", NULL);

    *waiting = (guint)MAX(last - sent, 0);
    return pc_store_end_snapshot(self, error);
}

gboolean
pc_store_mark_sent(PcStore *self, gint64 last_run, GError **error)
{
    pc_sql_run(self->sql, "INSERT OR REPLACE INTO property VALUES ('sent_run', ?), ('sent_ms', ?)",
               PC_SQL_VALUES(PC_SQL_INTEGER(last_run), PC_SQL_INTEGER(g_get_real_time() / 1000)));
    return pc_sql_finish(self->sql, "write to", error);
}

gboolean
pc_store_is_marked(PcStore *self, gint64 last_run)
{
    return pc_sql_run(self->sql, "SELECT value = ? FROM property WHERE name = 'sent_run'",
                      PC_SQL_VALUES(PC_SQL_INTEGER(last_run))) != 0;
}

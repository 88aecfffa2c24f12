#include "shift.h"

#define PAUSE_MS (4 * G_TIME_SPAN_HOUR / 1000)
#define LONGEST_MS (G_TIME_SPAN_DAY / 1000)
#define LAST_RUNS 12

typedef struct {
    PcShift *shift;
    GHashTable *verdicts; /* by serial */
    gint64 latest_ms;
} Tally;

static void
restart_after_pause(Tally *tally, gint64 now_ms)
{
    if (now_ms - tally->latest_ms < PAUSE_MS)
        return;
    g_hash_table_remove_all(tally->verdicts);
    g_ptr_array_set_size(tally->shift->last_runs, 0);
    tally->shift->first_ms = 0;
}

static gboolean
count_run(const PcRecord *record, gpointer data, GError **error)
{
    Tally *tally = data;
    PcShift *shift = tally->shift;

    restart_after_pause(tally, record->started_ms);
    tally->latest_ms = record->started_ms;
    if (shift->first_ms == 0)
        shift->first_ms = record->started_ms;
    g_hash_table_insert(tally->verdicts, g_strdup(record->serial),
                        g_memdup2(&record->verdict, sizeof record->verdict));
    g_ptr_array_insert(shift->last_runs, 0, pc_record_copy(record));
    if (shift->last_runs->len > LAST_RUNS)
        g_ptr_array_set_size(shift->last_runs, LAST_RUNS);
    return TRUE;
}

static void
count_panel(gpointer serial, gpointer verdict, gpointer data)
{
    PcShift *shift = data;

    shift->panels[*(const PcOutcome *)verdict]++;
}

PcShift *
pc_shift_read(PcStore *store, gint64 begun_ms, gint64 now_ms, GError **error)
{
    const PcFilter filter = {.since_ms = MAX(begun_ms, now_ms - LONGEST_MS)};
    g_autoptr(PcShift) self = g_new0(PcShift, 1);
    g_autoptr(GHashTable) verdicts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    Tally tally = {.shift = self, .verdicts = verdicts};

    self->last_runs = g_ptr_array_new_with_free_func((GDestroyNotify)pc_record_free);
    if (!pc_store_foreach_parts(store, &filter, PC_PARTS_NONE, count_run, &tally, error))
        return NULL;
    restart_after_pause(&tally, now_ms);
    g_hash_table_foreach(verdicts, count_panel, self);
    return g_steal_pointer(&self);
}

void
pc_shift_free(PcShift *self)
{
    g_ptr_array_unref(self->last_runs);
    g_free(self);
}

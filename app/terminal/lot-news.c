#include "lot-news.h"

#include "console.h"
#include "lot-view.h"
#include "store-lots.h"

struct PcLotNews {
    PcStore *store;
    GHashTable *watches; /* by lot */
};

PcLotNews *
pc_lot_news_new(PcStore *store)
{
    const PcLotNews news = {
        store, g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)pc_lot_watch_free)};

    return g_memdup2(&news, sizeof news);
}

void
pc_lot_news_free(PcLotNews *self)
{
    g_hash_table_unref(self->watches);
    g_free(self);
}

static PcLotWatch *
find_watch(PcLotNews *self, const char *id)
{
    PcLotWatch *watch = g_hash_table_lookup(self->watches, id);

    if (watch == NULL) {
        watch = pc_lot_watch_new(self->store, id);
        g_hash_table_insert(self->watches, g_strdup(id), watch);
    }
    return watch;
}

static void
tell_of_panel(const PcLotPanel *panel, const PcRecord *record)
{
    if (panel->left_out != NULL)
        pc_say("lot %s: %s does not count: %s", record->lot, record->serial,
               pc_lot_left_out_text(panel->left_out));
    else if (!g_str_equal(panel->run_id, record->id))
        pc_say("lot %s: the earlier result of %s stands (%s)%s", record->lot, record->serial,
               pc_outcome_name(panel->verdict),
               pc_record_fact(record, "retest_reason") == NULL
                   ? "; to replace it, a retest needs --retest-reason"
                   : "");
}

static gboolean
tell(PcLotNews *self, const PcRecord *record, GError **error)
{
    PcLotWatch *watch = find_watch(self, record->lot);
    const PcLotStatus *status = pc_lot_watch_look(watch, error);
    const PcLotPanel *panel = pc_lot_watch_panel(watch, record->serial);
    g_autofree char *other = NULL;

    if (status == NULL || !pc_store_other_lot(self->store, record->lot, record->serial, &other, error))
        return FALSE;
    if (other != NULL)
        pc_say("warning: %s was seen in lot %s too", record->serial, other);
    if (panel != NULL)
        tell_of_panel(panel, record);

    g_autofree char *progress = pc_lot_progress_text(status);
    g_autofree char *state = g_ascii_strup(pc_lot_state_name(status->state), -1);
    pc_say("lot %s is %s: %s%s", record->lot, status->state == PC_LOT_OPEN ? "open" : state, progress,
           status->in_gap ? "; as it stands, the next lot returns to normal inspection" : "");
    return TRUE;
}

void
pc_lot_news_tell(PcLotNews *self, const PcRecord *record)
{
    g_autoptr(GError) error = NULL;

    /* A lot that nobody opened is a free label. */
    if (record->lot != NULL && !tell(self, record, &error) && !pc_error_is(error, PC_ERROR_NOT_FOUND))
        pc_say("warning: lot %s could not be counted: %s", record->lot, error->message);
}

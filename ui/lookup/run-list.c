#include "run-list.h"

#include <string.h>

struct _PcRunItem {
    GObject parent_instance;
    gint64 key;
    PcRecord *record;
    GHashTable *living; /* the list's, which it leaves when it dies */
};

struct _PcRunList {
    GObject parent_instance;
    PcRunSource *source;
    GArray *keys;
    GHashTable *living;    /* key to PcRunItem, not owned */
    GCancellable *reading; /* of the one read under way */
    guint idle_id;
};

G_DEFINE_FINAL_TYPE(PcRunItem, pc_run_item, G_TYPE_OBJECT)

static void
pc_run_item_finalize(GObject *object)
{
    PcRunItem *self = PC_RUN_ITEM(object);

    g_hash_table_remove(self->living, &self->key);
    g_hash_table_unref(self->living);
    g_clear_pointer(&self->record, pc_record_free);
    G_OBJECT_CLASS(pc_run_item_parent_class)->finalize(object);
}

static void
pc_run_item_class_init(PcRunItemClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = pc_run_item_finalize;
    g_signal_new("loaded", PC_TYPE_RUN_ITEM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
pc_run_item_init(PcRunItem *self)
{
}

gint64
pc_run_item_key(PcRunItem *self)
{
    return self->key;
}

const PcRecord *
pc_run_item_record(PcRunItem *self)
{
    return self->record;
}

static void list_model_init(GListModelInterface *iface);
static void read_soon(PcRunList *self);

G_DEFINE_FINAL_TYPE_WITH_CODE(PcRunList, pc_run_list, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init))

static void
on_read(const GArray *keys, GPtrArray *records, const GError *error, gpointer data)
{
    PcRunList *self = data;

    g_clear_object(&self->reading);
    if (error != NULL) {
        g_signal_emit_by_name(self, "failed", error);
        return;
    }
    for (guint i = 0; i < keys->len; i++) {
        PcRunItem *item = g_hash_table_lookup(self->living, &g_array_index(keys, gint64, i));

        if (item == NULL)
            continue;
        item->record = g_steal_pointer(&records->pdata[i]);
        g_signal_emit_by_name(item, "loaded");
    }
    read_soon(self);
}

/* One read at a time, of the items alive just then: rows that a drag has flown past are never read. */
static void
read_wanted(gpointer data)
{
    PcRunList *self = data;
    g_autoptr(GArray) wanted = g_array_new(FALSE, FALSE, sizeof(gint64));
    GHashTableIter iter;
    gpointer value = NULL;

    self->idle_id = 0;
    g_hash_table_iter_init(&iter, self->living);
    while (g_hash_table_iter_next(&iter, NULL, &value)) {
        const PcRunItem *item = value;

        if (item->record == NULL)
            g_array_append_val(wanted, item->key);
    }
    if (wanted->len > 0)
        pc_query_records(self->source, wanted, PC_PARTS_NONE, pc_query_renew(&self->reading), on_read, self);
}

/* A timeout, since an idle would wait for as long as scrolling keeps the window drawing. */
static void
read_soon(PcRunList *self)
{
    if (self->idle_id == 0 && self->reading == NULL)
        self->idle_id = g_timeout_add_once(0, read_wanted, self);
}

static GType
get_item_type(GListModel *model)
{
    return PC_TYPE_RUN_ITEM;
}

static guint
get_n_items(GListModel *model)
{
    const PcRunList *self = PC_RUN_LIST(model);

    return self->keys != NULL ? self->keys->len : 0;
}

static gpointer
get_item(GListModel *model, guint position)
{
    PcRunList *self = PC_RUN_LIST(model);

    if (position >= get_n_items(model))
        return NULL;
    const gint64 key = g_array_index(self->keys, gint64, position);
    PcRunItem *item = g_hash_table_lookup(self->living, &key);

    if (item != NULL)
        return g_object_ref(item);
    item = g_object_new(PC_TYPE_RUN_ITEM, NULL);
    item->key = key;
    item->living = g_hash_table_ref(self->living);
    g_hash_table_insert(self->living, &item->key, item);
    read_soon(self);
    return item;
}

static void
list_model_init(GListModelInterface *iface)
{
    iface->get_item_type = get_item_type;
    iface->get_n_items = get_n_items;
    iface->get_item = get_item;
}

static gboolean
ends_with(const GArray *keys, const GArray *tail)
{
    return keys != NULL && tail != NULL && tail->len > 0 && keys->len >= tail->len &&
           memcmp(&g_array_index(keys, gint64, keys->len - tail->len), tail->data,
                  tail->len * sizeof(gint64)) == 0;
}

/* Removing and adding are told apart: given both at once, GTK asks for every added item, to see what moved.
 */
void
pc_run_list_set_keys(PcRunList *self, GArray *keys, gboolean only_adds)
{
    GListModel *model = G_LIST_MODEL(self);
    g_autoptr(GArray) before = g_steal_pointer(&self->keys);
    guint n_kept = before != NULL ? before->len : 0;

    if (n_kept > 0 && !(only_adds && ends_with(keys, before))) {
        pc_query_cancel(&self->reading);
        g_list_model_items_changed(model, 0, n_kept, 0);
        n_kept = 0;
    }
    self->keys = keys != NULL ? g_array_ref(keys) : NULL;
    if (get_n_items(model) > n_kept)
        g_list_model_items_changed(model, 0, 0, get_n_items(model) - n_kept);
    read_soon(self);
}

static void
pc_run_list_finalize(GObject *object)
{
    PcRunList *self = PC_RUN_LIST(object);

    pc_query_cancel(&self->reading);
    g_clear_handle_id(&self->idle_id, g_source_remove);
    g_clear_pointer(&self->keys, g_array_unref);
    g_hash_table_unref(self->living);
    pc_run_source_unref(self->source);
    G_OBJECT_CLASS(pc_run_list_parent_class)->finalize(object);
}

static void
pc_run_list_class_init(PcRunListClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = pc_run_list_finalize;
    g_signal_new("failed", PC_TYPE_RUN_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_ERROR);
}

static void
pc_run_list_init(PcRunList *self)
{
    self->living = g_hash_table_new(g_int64_hash, g_int64_equal);
}

PcRunList *
pc_run_list_new(PcRunSource *source)
{
    PcRunList *self = g_object_new(PC_TYPE_RUN_LIST, NULL);

    self->source = pc_run_source_ref(source);
    return self;
}

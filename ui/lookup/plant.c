#include "plant.h"

#include "queries.h"
#include "store-central.h"
#include "store-sync.h"

#define RECOUNT_S 3
#define PROBE_S 30

struct _PcPlant {
    GObject parent;
    char *address;
    char *db_path;
    gboolean simulated;
    PcPlantNews news;
    guint recount_id;
    guint probe_id;
    GCancellable *counting;
    GCancellable *probing;
};

G_DEFINE_FINAL_TYPE(PcPlant, pc_plant, G_TYPE_OBJECT)

typedef struct {
    PcFilter *filter;
    guint newest;
    PcFetchedFunc done;
    gpointer data;
    PcRunSource *copy;
    GError *error;
} Fetch;

static void
free_fetch(gpointer data)
{
    g_autofree Fetch *fetch = data;

    pc_filter_free(fetch->filter);
    pc_run_source_unref(fetch->copy);
    g_clear_error(&fetch->error);
}

static gpointer
run_fetch(gpointer data)
{
    g_autoptr(GTask) task = data;
    const PcPlant *self = g_task_get_source_object(task);
    Fetch *fetch = g_task_get_task_data(task);
    g_autoptr(PcStore) store =
        pc_store_open_central(self->address, self->db_path, fetch->filter, fetch->newest,
                              g_task_get_cancellable(task), &fetch->error);

    if (store != NULL && !pc_store_is_simulated(store) != !self->simulated)
        pc_fail(&fetch->error, PC_ERROR_INVALID, "%s holds %s runs; name another database",
                pc_store_path(store), self->simulated ? "real" : "simulated");
    else if (store != NULL)
        fetch->copy = pc_run_source_new_copy(self->db_path, g_steal_pointer(&store));
    g_task_return_boolean(task, TRUE);
    return NULL;
}

static void
on_fetched(GObject *source, GAsyncResult *result, gpointer data)
{
    PcPlant *self = PC_PLANT(source);
    Fetch *fetch = g_task_get_task_data(G_TASK(result));
    const gboolean is_back = self->news.fault != NULL && fetch->error == NULL;

    /* FALSE once cancelled, even if the work had ended by then. */
    if (!g_task_propagate_boolean(G_TASK(result), NULL))
        return;
    g_clear_error(&self->news.fault);
    self->news.fault = g_steal_pointer(&fetch->error);
    fetch->done(fetch->copy, fetch->data);
    g_signal_emit_by_name(self, "changed");
    if (is_back)
        g_signal_emit_by_name(self, "back");
}

void
pc_plant_fetch(PcPlant *self, const PcFilter *filter, guint newest, GCancellable *cancellable,
               PcFetchedFunc done, gpointer data)
{
    const Fetch fetch = {pc_filter_copy(filter), newest, done, data};
    GTask *task = g_task_new(self, cancellable, on_fetched, NULL);

    g_task_set_task_data(task, g_memdup2(&fetch, sizeof fetch), free_fetch);
    /* Not in GTask's pool, which a silent server would fill, and so hold up the reads of the file. */
    g_thread_unref(g_thread_new("central", run_fetch, task));
}

static void
on_probed(PcRunSource *copy, gpointer data)
{
    g_clear_object(&PC_PLANT(data)->probing);
}

/* No panel has this serial, so the answer is short. */
static gboolean
probe(gpointer data)
{
    PcPlant *self = data;

    if (self->probing == NULL)
        pc_plant_fetch(self, &(PcFilter){.serial = " "}, 1, pc_query_renew(&self->probing), on_probed, self);
    return G_SOURCE_CONTINUE;
}

static void
run_count(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    PcPlantNews *news = data;
    g_autoptr(PcStore) store = pc_store_open_to_read(PC_PLANT(source)->db_path, NULL);

    news->counted = store != NULL && pc_store_unsent(store, &news->waiting, &news->last_sent_ms, NULL);
    g_clear_pointer(&store, pc_store_free);
    g_task_return_boolean(task, TRUE);
}

static void
on_counted(GObject *source, GAsyncResult *result, gpointer data)
{
    PcPlant *self = PC_PLANT(source);
    PcPlantNews *news = g_task_get_task_data(G_TASK(result));

    if (!g_task_propagate_boolean(G_TASK(result), NULL))
        return;
    g_clear_object(&self->counting);
    news->fault = self->news.fault;
    self->news = *news;
    g_signal_emit_by_name(self, "changed");
}

void
pc_plant_recount(PcPlant *self)
{
    g_autoptr(GTask) task = g_task_new(self, pc_query_renew(&self->counting), on_counted, NULL);

    g_task_set_task_data(task, g_new0(PcPlantNews, 1), g_free);
    g_task_run_in_thread(task, run_count);
}

/* Another program does the sending. */
static gboolean
recount_if_idle(gpointer data)
{
    if (PC_PLANT(data)->counting == NULL)
        pc_plant_recount(data);
    return G_SOURCE_CONTINUE;
}

const PcPlantNews *
pc_plant_news(const PcPlant *self)
{
    return &self->news;
}

PcPlant *
pc_plant_new(const char *address, const char *db_path, gboolean simulated)
{
    PcPlant *self = g_object_new(PC_TYPE_PLANT, NULL);

    self->address = g_strdup(address);
    self->db_path = g_strdup(db_path);
    self->simulated = simulated;
    self->recount_id = g_timeout_add_seconds(RECOUNT_S, recount_if_idle, self);
    self->probe_id = g_timeout_add_seconds(PROBE_S, probe, self);
    pc_plant_recount(self);
    probe(self);
    return self;
}

static void
pc_plant_dispose(GObject *object)
{
    PcPlant *self = PC_PLANT(object);

    g_clear_handle_id(&self->recount_id, g_source_remove);
    g_clear_handle_id(&self->probe_id, g_source_remove);
    pc_query_cancel(&self->counting);
    pc_query_cancel(&self->probing);
    G_OBJECT_CLASS(pc_plant_parent_class)->dispose(object);
}

static void
pc_plant_finalize(GObject *object)
{
    PcPlant *self = PC_PLANT(object);

    g_free(self->address);
    g_free(self->db_path);
    g_clear_error(&self->news.fault);
    G_OBJECT_CLASS(pc_plant_parent_class)->finalize(object);
}

static void
pc_plant_class_init(PcPlantClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = pc_plant_dispose;
    G_OBJECT_CLASS(klass)->finalize = pc_plant_finalize;
    g_signal_new("changed", PC_TYPE_PLANT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("back", PC_TYPE_PLANT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
pc_plant_init(PcPlant *self)
{
}

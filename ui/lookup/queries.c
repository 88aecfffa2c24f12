#include "queries.h"

#include "export.h"
#include "report.h"

typedef struct Query Query;
struct Query {
    PcRunSource *source;
    GCancellable *stop;
    void (*run)(Query *self, PcStore *store); /* on the worker */
    void (*answer)(Query *self);
    GCallback done;
    gpointer data;
    GError *error;

    PcFilter *filter;
    char *run_id;
    PcFound found;

    GArray *keys;
    PcParts parts;
    GPtrArray *records;

    char *format;
    char *path;
    guint n_runs;

    const PcQueryKind *kind;
};

PcFilter *
pc_filter_copy(const PcFilter *filter)
{
    PcFilter *copy = g_memdup2(filter, sizeof *filter);

    copy->run_id = g_strdup(filter->run_id);
    copy->serial = g_strdup(filter->serial);
    copy->serial_part = g_strdup(filter->serial_part);
    copy->model = g_strdup(filter->model);
    copy->lot = g_strdup(filter->lot);
    copy->station = g_strdup(filter->station);
    copy->fact = g_strdup(filter->fact);
    return copy;
}

void
pc_filter_free(PcFilter *filter)
{
    if (filter == NULL)
        return;
    g_free((gpointer)filter->run_id);
    g_free((gpointer)filter->serial);
    g_free((gpointer)filter->serial_part);
    g_free((gpointer)filter->model);
    g_free((gpointer)filter->lot);
    g_free((gpointer)filter->station);
    g_free((gpointer)filter->fact);
    g_free(filter);
}

void
pc_query_cancel(GCancellable **slot)
{
    g_cancellable_cancel(*slot);
    g_clear_object(slot);
}

GCancellable *
pc_query_renew(GCancellable **slot)
{
    pc_query_cancel(slot);
    *slot = g_cancellable_new();
    return *slot;
}

static void
query_free(gpointer data)
{
    Query *self = data;

    pc_run_source_unref(self->source);
    g_object_unref(self->stop);
    g_clear_error(&self->error);
    pc_filter_free(self->filter);
    g_free(self->run_id);
    g_clear_pointer(&self->found.keys, g_array_unref);
    g_strfreev(self->found.models);
    g_clear_pointer(&self->keys, g_array_unref);
    g_clear_pointer(&self->records, g_ptr_array_unref);
    g_free(self->format);
    g_free(self->path);
    if (self->kind != NULL)
        self->kind->free(self->data);
    g_free(self);
}

static void
work(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Query *self = data;
    PcStore *store = pc_run_source_open(self->source, self->stop, &self->error);

    if (store != NULL)
        self->run(self, store);
    pc_run_source_close(self->source, store);
    g_task_return_boolean(task, TRUE);
}

static void
on_worked(GObject *source, GAsyncResult *result, gpointer data)
{
    Query *self = g_task_get_task_data(G_TASK(result));

    /* FALSE once cancelled, even if the work had ended by then. */
    if (g_task_propagate_boolean(G_TASK(result), NULL))
        self->answer(self);
}

/* Takes what @query holds. */
static void
start(Query query, const PcRunSource *source, GCancellable *cancellable)
{
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, on_worked, NULL);

    query.source = pc_run_source_freeze(source);
    if (query.stop == NULL)
        query.stop = g_object_ref(cancellable);
    g_task_set_task_data(task, g_memdup2(&query, sizeof query), query_free);
    g_task_run_in_thread(task, work);
}

static void
find_position(Query *self, PcStore *store)
{
    g_autoptr(GArray) wanted = pc_store_keys(store, &(PcFilter){.run_id = self->run_id}, NULL, &self->error);

    for (guint i = 0; wanted != NULL && wanted->len > 0 && i < self->found.keys->len; i++) {
        if (g_array_index(self->found.keys, gint64, i) == g_array_index(wanted, gint64, 0))
            self->found.run_position = i;
    }
}

static void
run_search(Query *self, PcStore *store)
{
    self->found.keys = pc_store_keys(store, self->filter, &self->found.counts, &self->error);
    if (self->error == NULL)
        self->found.models = pc_store_models(store, &self->error);
    if (self->error == NULL && self->run_id != NULL)
        find_position(self, store);
}

static void
answer_search(Query *self)
{
    if (pc_error_is(self->error, PC_ERROR_NOT_FOUND)) {
        g_clear_error(&self->error);
        self->found.keys = g_array_new(FALSE, FALSE, sizeof(gint64));
        self->found.models = g_new0(char *, 1);
    }
    ((PcFoundFunc)self->done)(self->error == NULL ? &self->found : NULL, self->error, self->data);
}

void
pc_query_search(const PcRunSource *source, const PcFilter *filter, const char *run_id,
                GCancellable *cancellable, PcFoundFunc done, gpointer data)
{
    const Query query = {
        .run = run_search,
        .answer = answer_search,
        .done = G_CALLBACK(done),
        .data = data,
        .filter = pc_filter_copy(filter),
        .run_id = g_strdup(run_id),
    };

    start(query, source, cancellable);
}

static void
run_records(Query *self, PcStore *store)
{
    self->records = pc_store_read_keys(store, &g_array_index(self->keys, gint64, 0), self->keys->len,
                                       self->parts, &self->error);
}

static void
answer_records(Query *self)
{
    ((PcRecordsFunc)self->done)(self->keys, self->records, self->error, self->data);
}

void
pc_query_records(const PcRunSource *source, GArray *keys, PcParts parts, GCancellable *cancellable,
                 PcRecordsFunc done, gpointer data)
{
    const Query query = {
        .run = run_records,
        .answer = answer_records,
        .done = G_CALLBACK(done),
        .data = data,
        .keys = g_array_copy(keys),
        .parts = parts,
    };

    start(query, source, cancellable);
}

static gboolean
add_if_missing(const PcRecord *record, gpointer data, GError **error)
{
    GPtrArray *records = data;
    int position = 0;

    for (guint i = 0; i < records->len; i++) {
        const PcRecord *listed = records->pdata[i];

        if (g_str_equal(listed->id, record->id))
            return TRUE;
        position += listed->started_ms > record->started_ms;
    }
    g_ptr_array_insert(records, position, pc_record_copy(record));
    return TRUE;
}

static void
run_panel(Query *self, PcStore *store)
{
    self->records = pc_store_newest(store, self->filter, PC_PARTS_ALL, G_MAXUINT, &self->error);
    if (self->records == NULL || !pc_run_source_is_copy(self->source))
        return;
    /* A copy holds only what its own filter let through. */
    g_autoptr(PcStore) file = pc_store_open_to_read(pc_run_source_db_path(self->source), NULL);

    if (file != NULL && !pc_store_foreach(file, self->filter, add_if_missing, self->records, &self->error))
        g_clear_pointer(&self->records, g_ptr_array_unref);
}

void
pc_query_panel(const PcRunSource *source, const char *serial, GCancellable *cancellable, PcRecordsFunc done,
               gpointer data)
{
    const Query query = {
        .run = run_panel,
        .answer = answer_records,
        .done = G_CALLBACK(done),
        .data = data,
        .filter = pc_filter_copy(&(PcFilter){.serial = serial}),
    };

    start(query, source, cancellable);
}

static void
run_export(Query *self, PcStore *store)
{
    if (g_str_equal(self->format, PC_QUERY_REPORT))
        self->n_runs = pc_report_panel(store, self->filter, self->path, &self->error) ? 1 : 0;
    else
        pc_export(store, self->filter, self->format, self->path, &self->n_runs, &self->error);
}

static void
answer_export(Query *self)
{
    ((PcExportedFunc)self->done)(self->n_runs, self->path, self->error, self->data);
}

void
pc_query_export(const PcRunSource *source, const PcFilter *filter, PcExportOrder order,
                GCancellable *cancellable, PcExportedFunc done, gpointer data)
{
    const Query query = {
        .stop = g_object_ref(order.stop),
        .run = run_export,
        .answer = answer_export,
        .done = G_CALLBACK(done),
        .data = data,
        .filter = pc_filter_copy(filter),
        .format = g_strdup(order.format),
        .path = g_strdup(order.path),
    };

    start(query, source, cancellable);
}

static void
run_other(Query *self, PcStore *store)
{
    self->kind->read(self->data, store, &self->error);
}

static void
answer_other(Query *self)
{
    self->kind->answer(self->data, self->error);
}

void
pc_query_start(const PcRunSource *source, const PcQueryKind *kind, gpointer job, GCancellable *cancellable)
{
    start((Query){.run = run_other, .answer = answer_other, .data = job, .kind = kind}, source, cancellable);
}

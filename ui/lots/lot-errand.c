#include "lot-errand.h"

#include "packing-list.h"
#include "report.h"

typedef struct {
    PcLotErrand errand;
    char *db_path;
    gboolean simulated;
    gpointer owner;
    PcLotErrandDone done;
} Job;

static void
free_job(gpointer data)
{
    g_autofree Job *job = data;
    PcLotErrand *errand = &job->errand;

    g_free(job->db_path);
    g_free(errand->id);
    g_free(errand->serial);
    g_free(errand->path);
    g_clear_pointer(&errand->lot, pc_lot_free);
    g_free(errand->reason);
    g_free(errand->who);
    g_clear_error(&errand->error);
    g_clear_pointer(&errand->lots, g_ptr_array_unref);
    g_clear_pointer(&errand->status, pc_lot_status_free);
    g_free(errand->other_lot);
}

static void
read_status(PcLotErrand *errand, PcStore *store)
{
    errand->status = pc_store_lot_status(store, errand->id, &errand->error);
    if (errand->status != NULL && errand->serial != NULL)
        pc_store_other_lot(store, errand->id, errand->serial, &errand->other_lot, &errand->error);
}

static void
use_store(PcLotErrand *errand, PcStore *store)
{
    GError **error = &errand->error;

    switch (errand->kind) {
    case PC_LOT_ERRAND_LIST:
        errand->lots = pc_store_lots(store, PC_LOTS_LISTED, error);
        break;
    case PC_LOT_ERRAND_STATUS:
        read_status(errand, store);
        break;
    case PC_LOT_ERRAND_SWITCH:
        pc_store_lot_switch(store, errand->lot->supplier, errand->lot->model, &errand->next, error);
        break;
    case PC_LOT_ERRAND_OPEN:
        pc_store_open_lot(store, errand->lot, error);
        break;
    case PC_LOT_ERRAND_DISPOSE:
        pc_store_dispose_lot(store, errand->id, errand->disposition, errand->reason, errand->who, error);
        break;
    case PC_LOT_ERRAND_REPORT:
        pc_report_lot(store, errand->id, errand->path, error);
        break;
    case PC_LOT_ERRAND_READ_PAPERS:
        break;
    }
}

/* A database that does not exist yet has no lots, which is no fault. */
static void
excuse_absence(PcLotErrand *errand)
{
    if (errand->kind == PC_LOT_ERRAND_LIST)
        errand->lots = g_ptr_array_new();
    else if (errand->kind == PC_LOT_ERRAND_SWITCH)
        errand->next = pc_sampling_switch(NULL, 0, errand->lot->aql_major_percent);
    else if (errand->kind != PC_LOT_ERRAND_STATUS)
        return;
    g_clear_error(&errand->error);
}

static void
visit_store(Job *job, GCancellable *cancellable)
{
    PcLotErrand *errand = &job->errand;
    const gboolean writes = errand->kind == PC_LOT_ERRAND_OPEN || errand->kind == PC_LOT_ERRAND_DISPOSE;
    g_autoptr(PcStore) store = writes ? pc_store_open(job->db_path, job->simulated, &errand->error)
                                      : pc_store_open_to_read(job->db_path, &errand->error);

    if (store != NULL && !writes && errand->kind != PC_LOT_ERRAND_REPORT)
        pc_store_set_cancellable(store, cancellable);
    if (store != NULL)
        use_store(errand, store);
    if (pc_error_is(errand->error, PC_ERROR_NOT_FOUND))
        excuse_absence(errand);
}

static void
work(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Job *job = data;

    if (job->errand.kind == PC_LOT_ERRAND_READ_PAPERS)
        pc_packing_list_load(job->errand.lot, job->errand.path, NULL, &job->errand.error);
    else
        visit_store(job, cancellable);
    g_task_return_boolean(task, TRUE);
}

static void
answer(GObject *source, GAsyncResult *result, gpointer data)
{
    Job *job = g_task_get_task_data(G_TASK(result));

    /* FALSE once cancelled, even if the work had ended by then. */
    if (g_task_propagate_boolean(G_TASK(result), NULL))
        job->done(job->owner, &job->errand);
}

static void
cancel(gpointer cancellable)
{
    g_cancellable_cancel(cancellable);
    g_object_unref(cancellable);
}

static GQuark
slot_of(PcLotErrandKind kind)
{
    g_autofree char *name = g_strdup_printf("pc-lot-errand-%d", (int)kind);

    return g_quark_from_string(name);
}

void
pc_lot_errand_forget(gpointer owner, PcLotErrandKind kind)
{
    g_object_set_qdata(owner, slot_of(kind), NULL);
}

void
pc_lot_errand_start(PcLotErrand errand, const PcPort *port, gpointer owner, PcLotErrandDone done)
{
    const Job job = {errand, g_strdup(port->db_path), port->simulated, owner, done};
    GCancellable *cancellable = g_cancellable_new();
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, answer, NULL);

    g_object_set_qdata_full(owner, slot_of(errand.kind), cancellable, cancel);
    g_task_set_task_data(task, g_memdup2(&job, sizeof job), free_job);
    g_task_run_in_thread(task, work);
}

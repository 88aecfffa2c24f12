#include "lot-errand.h"

#include "packing-list.h"
#include "report.h"

/* So many of the newest runs show which lots are in work. The page then fetches each lot whole to count it.
 */
#define RUNS_SURVEYED 200

typedef struct {
    PcLotErrand errand;
    PcRunSource *source;
    gboolean simulated;
    gpointer owner;
    PcLotErrandDone done;
} Job;

static void
free_job(gpointer data)
{
    g_autofree Job *job = data;
    PcLotErrand *errand = &job->errand;

    pc_run_source_unref(job->source);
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
        errand->lots = g_ptr_array_new_with_free_func((GDestroyNotify)pc_lot_status_free);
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
    GCancellable *stop = errand->kind != PC_LOT_ERRAND_REPORT ? cancellable : NULL;
    PcStore *store = writes
                         ? pc_store_open(pc_run_source_db_path(job->source), job->simulated, &errand->error)
                         : pc_run_source_open(job->source, stop, &errand->error);

    if (store != NULL)
        use_store(errand, store);
    pc_run_source_close(job->source, store);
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
slot_of(PcLotErrandKind kind, gboolean central)
{
    g_autofree char *name = g_strdup_printf("pc-lot-errand-%d-%d", (int)kind, central);

    return g_quark_from_string(name);
}

void
pc_lot_errand_forget(gpointer owner, PcLotErrandKind kind)
{
    g_object_set_qdata(owner, slot_of(kind, FALSE), NULL);
    g_object_set_qdata(owner, slot_of(kind, TRUE), NULL);
}

/* Returns (transfer none): the job's cancellable, which holds the job until launch(). */
static GCancellable *
prepare(PcLotErrand errand, gboolean central, const PcPort *port, gpointer owner, PcLotErrandDone done)
{
    const Job job = {errand, pc_run_source_new(port->db_path), port->simulated, owner, done};
    GCancellable *cancellable = g_cancellable_new();

    g_object_set_data_full(G_OBJECT(cancellable), "job", g_memdup2(&job, sizeof job), free_job);
    g_object_set_qdata_full(owner, slot_of(errand.kind, central), cancellable, cancel);
    return cancellable;
}

static void
launch(PcRunSource *copy, gpointer cancellable)
{
    Job *job = g_object_steal_data(cancellable, "job");
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, answer, NULL);

    pc_run_source_follow(job->source, copy);
    job->errand.from_server = copy != NULL;
    g_task_set_task_data(task, job, free_job);
    g_task_run_in_thread(task, work);
}

void
pc_lot_errand_start(PcLotErrand errand, const PcPort *port, gpointer owner, PcLotErrandDone done)
{
    launch(NULL, prepare(errand, FALSE, port, owner, done));
}

void
pc_lot_errand_start_central(PcLotErrand errand, PcPlant *plant, const PcPort *port, gpointer owner,
                            PcLotErrandDone done)
{
    GCancellable *cancellable = prepare(errand, TRUE, port, owner, done);

    pc_plant_fetch(plant, &(PcFilter){.lot = errand.id}, errand.id != NULL ? 0 : RUNS_SURVEYED, cancellable,
                   launch, cancellable);
}

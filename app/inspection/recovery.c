#include "recovery.h"

#include "drift.h"
#include "journal.h"
#include "reference.h"

#include <unistd.h>

static void
endorse(PcRecord *record, const PcRecord *endorsement)
{
    for (guint i = 0; i < endorsement->facts->len; i++) {
        const PcFact *fact = endorsement->facts->pdata[i];

        pc_record_set_fact(record, fact->key, fact->value);
    }
    for (guint i = 0; i < endorsement->deviations->len; i++)
        pc_record_add_deviation(record, endorsement->deviations->pdata[i]);
}

/* The first that has not ended; the last if they all have. */
static PcStepResult *
step_under_way(PcRecord *record)
{
    PcStepResult *step = NULL;

    for (guint i = 0; i < record->steps->len && (step == NULL || step->outcome != PC_OUTCOME_NOT_RUN); i++)
        step = record->steps->pdata[i];
    return step != NULL ? step : pc_record_add_step(record, "setup");
}

/* As the sequencer would have, had the run been stopped at that moment. */
static void
close_cut_off(PcLeftJournal *left)
{
    PcRecord *record = left->record;
    PcStepResult *step = step_under_way(record);

    if (step->cause == NULL) {
        g_free(step->message);
        step->message = g_strdup("the program was killed, crashed or lost power before the run ended");
        step->cause = g_strdup(pc_error_name(PC_ERROR_CANCELLED));
    }
    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *measurement = record->measurements->pdata[i];

        if (g_str_equal(measurement->step, step->id))
            step->outcome = MAX(step->outcome, measurement->outcome);
    }
    pc_drift_withdraw_failures(record);
    if (record->purpose != PC_PURPOSE_PRODUCTION)
        pc_reference_blame_station(record);
    step->outcome = MAX(step->outcome, PC_OUTCOME_ABORTED);
    endorse(record, left->endorsement);
    record->duration_s = left->elapsed_s;
    record->verdict = pc_record_judge(record);
    record->marginal = pc_record_judge_marginal(record);
}

static gboolean
store_run(PcStore *store, PcLeftJournal *left, GPtrArray *notes, GError **error)
{
    const PcRecord *record = left->record;
    PcRunCounts known = {0};

    if (!pc_store_count(store, &(PcFilter){.run_id = record->id}, &known, error))
        return FALSE;
    if (known.total > 0)
        return TRUE;
    if (!left->finished)
        close_cut_off(left);
    if (!pc_store_add(store, record, error))
        return FALSE;
    if (notes != NULL)
        g_ptr_array_add(notes,
                        g_strdup_printf("an earlier run of %s %s; it is now stored as %s", record->serial,
                                        left->finished ? "was waiting for the database" : "was cut off",
                                        pc_outcome_name(record->verdict)));
    return TRUE;
}

/* Oldest first. A run that died while it moved has two journals, and the fuller one must come first. */
static int
compare_left(gconstpointer first, gconstpointer second)
{
    const PcLeftJournal *a = *(PcLeftJournal *const *)first;
    const PcLeftJournal *b = *(PcLeftJournal *const *)second;
    const gint64 a_ms = a->record != NULL ? a->record->started_ms : 0;
    const gint64 b_ms = b->record != NULL ? b->record->started_ms : 0;

    if (a_ms != b_ms)
        return a_ms < b_ms ? -1 : 1;
    if (a->finished != b->finished)
        return a->finished ? -1 : 1;
    return (a->elapsed_s < b->elapsed_s) - (a->elapsed_s > b->elapsed_s);
}

gboolean
pc_recover_runs(PcStore *store, GPtrArray *notes, GError **error)
{
    g_autoptr(GPtrArray) journals = pc_journals_left(pc_store_path(store));
    g_autoptr(GHashTable) waiting = g_hash_table_new(g_str_hash, g_str_equal);
    const GError *first_fault = NULL;

    g_ptr_array_sort(journals, compare_left);
    for (guint i = 0; i < journals->len; i++) {
        PcLeftJournal *left = journals->pdata[i];

        if (left->record != NULL && g_hash_table_contains(waiting, left->record->id))
            continue;
        if (left->record != NULL && !store_run(store, left, notes, &left->fault)) {
            g_prefix_error(&left->fault, "the run of %s still waits in %s: ", left->record->serial,
                           left->path);
            g_hash_table_add(waiting, left->record->id);
        }
        if (left->fault == NULL)
            unlink(left->path);
        else if (first_fault == NULL)
            first_fault = left->fault;
    }
    return first_fault == NULL || pc_fail(error, PC_ERROR_STORE, "%s", first_fault->message);
}

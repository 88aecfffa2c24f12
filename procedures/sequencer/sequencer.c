#include "sequencer.h"

#include "drift.h"
#include "identify.h"
#include "job.h"
#include "mount.h"
#include "power.h"
#include "retry.h"
#include "setup.h"
#include "watch.h"

#include <string.h>

#define SETUP_ESTIMATE_S 3.0
#define POWER_OFF_ESTIMATE_S 0.5

static PcRecord *
start_record(const PcJob *job)
{
    PcRecord *record = pc_record_new();
    const PcLabel *label = job->label;

    record->id = g_uuid_string_random();
    record->purpose = job->purpose;
    record->serial = g_strdup(label->serial);
    record->hw = g_strdup(label->hw);
    record->fw = g_strdup(label->fw);
    record->date_code = g_strdup(label->date_code);
    pc_source_copy(&record->model, &job->model->source);
    pc_source_copy(&record->plan, &job->plan->source);
    record->specification = g_strdup(job->model->specification);
    record->lot = g_strdup(job->lot);
    record->operator_name = g_strdup(job->operator_name);
    record->station = g_strdup(job->station);
    record->software = g_strdup(PC_VERSION);
    record->simulated = job->simulated;
    record->started_ms = g_get_real_time() / 1000;
    if (g_strcmp0(label->raw, label->serial) != 0)
        pc_record_set_fact(record, "scan", label->raw);
    pc_record_set_fact(record, "retest_reason", job->retest_reason);
    pc_mount_note(record, job->mount_tilted);
    if (job->rule != NULL)
        pc_decision_rule_note(job->rule, record);

    pc_record_add_step(record, "setup");
    for (guint i = 0; i < job->plan->steps->len; i++) {
        const PcStep *step = pc_job_step(job, i);

        pc_record_add_step(record, step->id);
        if (step->declare != NULL)
            step->declare(job, record);
    }
    pc_record_add_step(record, "power-off");
    return record;
}

/* From the plan's step @index to the end of the run. */
static double
estimate_from_s(const PcRun *run, guint index)
{
    double total_s = POWER_OFF_ESTIMATE_S;

    for (guint i = index; i < run->job->plan->steps->len; i++)
        total_s += pc_job_step(run->job, i)->estimate_s(run);
    return total_s;
}

/* @index counts the record's steps, which has "setup" before the plan's. */
static void
begin_step(PcRun *run, guint index, double estimate_s, double later_s)
{
    run->step = g_ptr_array_index(run->record->steps, index);
    run->step_started_us = pc_run_now_us(run);
    run->step_estimate_s = estimate_s;
    run->later_estimate_s = later_s;
    pc_run_emit(run, PC_EVENT_STEP_STARTED, NULL);
}

static PcOutcome
outcome_of(const GError *fault)
{
    if (pc_error_is(fault, PC_ERROR_BAD_PANEL))
        return PC_OUTCOME_FAIL;
    if (pc_error_is(fault, PC_ERROR_CANCELLED) || pc_error_is(fault, PC_ERROR_LID_OPEN))
        return PC_OUTCOME_ABORTED;
    return PC_OUTCOME_ERROR;
}

/* Every instrument's fault begins with its role: see pc_instrument_end(). */
static const char *
instrument_named_in(const GError *fault)
{
    for (int role = 0; role < PC_N_ROLES; role++) {
        const char *name = pc_role_name((PcRole)role);

        if (g_str_has_prefix(fault->message, name) && g_str_has_prefix(fault->message + strlen(name), " ("))
            return name;
    }
    return NULL;
}

static void
end_step(PcRun *run, const GError *fault)
{
    PcStepResult *step = run->step;

    step->outcome = PC_OUTCOME_PASS;
    if (fault != NULL) {
        step->outcome = outcome_of(fault);
        g_free(step->message);
        step->message = g_utf8_make_valid(fault->message, -1);
        step->cause = g_strdup(pc_error_name(fault->domain == PC_ERROR ? fault->code : PC_ERROR_INVALID));
        step->instrument = g_strdup(instrument_named_in(fault));
    }
    for (guint i = 0; i < run->record->measurements->len; i++) {
        const PcMeasurement *measurement = g_ptr_array_index(run->record->measurements, i);

        if (strcmp(measurement->step, step->id) == 0)
            step->outcome = MAX(step->outcome, measurement->outcome);
    }
    step->duration_s = (double)(pc_run_now_us(run) - run->step_started_us) / G_USEC_PER_SEC;
    run->step_estimate_s = 0;
    pc_run_emit(run, PC_EVENT_STEP_ENDED, NULL);
}

/* What the watch found stands above what the step made of being stopped, and counts even if the step never
 * noticed. Returns whether the run may go on. */
static gboolean
end_watched_step(PcRun *run, const GError *fault)
{
    const GError *reason = run->interruption != NULL ? run->interruption : fault;

    end_step(run, reason);
    return reason == NULL && run->step->outcome != PC_OUTCOME_ERROR;
}

static gboolean
perform(PcRun *run, const PcStep *step, GError **error)
{
    if (!pc_check_cancelled(run->stop, error) || (step->level >= PC_LEVEL_VIDEO && !pc_identify(run, error)))
        return FALSE;
    return (step->darkens ? pc_power_go : pc_power_raise)(run, step->level, error) && step->run(run, error);
}

/* The step's duration covers all its attempts. Returns whether the run may go on. */
static gboolean
retry_step(PcRun *run, guint index, PcRecord *broken)
{
    const PcStep *step = pc_job_step(run->job, index);
    const gboolean after_error = run->step->cause != NULL;
    const double spent_s = run->step->duration_s;
    g_autoptr(GError) fault = NULL;

    pc_retry_keep_attempt(run, broken);
    begin_step(run, index + 1, pc_retry_estimate_s(run, index) + step->estimate_s(run),
               run->later_estimate_s);
    if (pc_retry_prepare(run, index, after_error, &fault))
        perform(run, step, &fault);

    const gboolean sound = end_watched_step(run, fault);
    run->step->duration_s += spent_s;
    return sound;
}

/* Returns whether the run may go on. */
static gboolean
run_step(PcRun *run, guint index)
{
    const PcPlanStep *planned = g_ptr_array_index(run->job->plan->steps, index);
    const PcStep *step = pc_job_step(run->job, index);
    g_autoptr(GError) fault = NULL;

    begin_step(run, index + 1, step->estimate_s(run), estimate_from_s(run, index + 1));
    perform(run, step, &fault);

    g_autoptr(PcRecord) broken = pc_record_new();
    gboolean sound = end_watched_step(run, fault);
    for (guint retries = 0; pc_retry_is_due(run, planned, retries); retries++)
        sound = retry_step(run, index, broken);
    pc_retry_uphold(run, broken);
    return sound && (run->step->outcome != PC_OUTCOME_FAIL || !planned->stop_on_failure);
}

static void
run_plan(PcRun *run)
{
    for (guint i = 0; i < run->job->plan->steps->len && run_step(run, i); i++)
        continue;
}

/* The rest of the warm-up, which is the plan's step @index. Returns whether the run may go on. */
static gboolean
resume_warmup(PcRun *run, guint index)
{
    const double rest_s = fmax((double)(run->drift.full_us - pc_run_now_us(run)) / G_USEC_PER_SEC, 0);
    PcStepResult *step = g_ptr_array_index(run->record->steps, index + 1);
    const double earlier_s = step->duration_s;
    g_autoptr(GError) fault = NULL;

    step->outcome = PC_OUTCOME_NOT_RUN;
    begin_step(run, index + 1, rest_s, estimate_from_s(run, index + 1));
    pc_drift_wait_out(run, &fault);

    const gboolean go_on = end_watched_step(run, fault);
    step->duration_s += earlier_s;
    return go_on;
}

/* A step that needs no warm panel keeps its result, and its right to stop the run. */
static gboolean
run_step_if_due(PcRun *run, guint index)
{
    const PcPlanStep *planned = g_ptr_array_index(run->job->plan->steps, index);
    const PcStepResult *result = g_ptr_array_index(run->record->steps, index + 1);

    if (result->outcome == PC_OUTCOME_NOT_RUN)
        return run_step(run, index);
    return result->outcome != PC_OUTCOME_FAIL || !planned->stop_on_failure;
}

/* After a warm-up that ended early, only the full time may fail a panel, or pass one near a limit. */
static void
settle_doubt(PcRun *run)
{
    const gboolean broke_off = run->step->cause != NULL || run->step->outcome == PC_OUTCOME_ERROR;
    guint index = 0;

    if (!pc_drift_raises_doubt(run))
        return;
    pc_drift_retract(run, broke_off);
    if (broke_off)
        return;
    while (pc_job_step(run->job, index) != &pc_step_warmup)
        index++;
    if (!resume_warmup(run, index))
        return;
    while (++index < run->job->plan->steps->len && run_step_if_due(run, index))
        continue;
}

/* The watch stops first: an instrument that hangs must not hold up the switching. */
static void
leave_bench(PcRun *run, GError **error)
{
    pc_watch_stop(run);
    if (pc_power_finish(run, error) && run->bench->fixture != NULL)
        pc_fixture_set(run->bench->fixture, PC_LINE_LAMP_BUSY, FALSE, NULL);
}

static void
run_power_off(PcRun *run)
{
    g_autoptr(GError) fault = NULL;

    begin_step(run, run->record->steps->len - 1, POWER_OFF_ESTIMATE_S, 0);
    leave_bench(run, &fault);
    end_step(run, fault);
}

static gboolean
run_all(PcRun *run, GError **error)
{
    g_autoptr(GError) fault = NULL;
    gboolean refused = FALSE;

    run->later_estimate_s = SETUP_ESTIMATE_S + estimate_from_s(run, 0);
    pc_run_emit(run, PC_EVENT_STARTED, NULL);
    begin_step(run, 0, SETUP_ESTIMATE_S, estimate_from_s(run, 0));
    pc_setup(run, &refused, &fault);
    if (refused) {
        leave_bench(run, NULL);
        g_propagate_error(error, g_steal_pointer(&fault));
        return FALSE;
    }
    if (end_watched_step(run, fault))
        run_plan(run);
    settle_doubt(run);
    pc_setup_note_warnings(run);
    run_power_off(run);
    run->record->duration_s = (double)(pc_run_now_us(run) - run->started_us) / G_USEC_PER_SEC;
    run->record->verdict = pc_record_judge(run->record);
    run->record->marginal = pc_record_judge_marginal(run->record);
    return TRUE;
}

static void
forward_cancel(GCancellable *cancellable, gpointer stop)
{
    g_cancellable_cancel(stop);
}

static PcPowerState
power_state_of(const PcBench *bench)
{
    if (bench->fixture == NULL)
        return PC_POWER_EXTERNAL;
    return bench->known_off ? PC_POWER_OFF : PC_POWER_UNKNOWN;
}

PcRecord *
pc_sequencer_run(const PcJob *job, PcBench *bench, const PcFrontEnd *front_end, GCancellable *cancellable,
                 GError **error)
{
    if (!pc_job_check(job, bench, error))
        return NULL;

    g_autoptr(PcRecord) record = start_record(job);
    g_autoptr(GCancellable) stop = g_cancellable_new();
    PcRun run = {
        .job = job,
        .model = job->model,
        .bench = bench,
        .front_end = front_end,
        .roles = pc_job_roles(job, bench),
        .stop = stop,
        .record = record,
        .started_us = pc_clock_now_us(bench->clock),
        .power.state = power_state_of(bench),
    };
    const gulong handler =
        cancellable != NULL ? g_cancellable_connect(cancellable, G_CALLBACK(forward_cancel), stop, NULL) : 0;
    const gboolean ran = run_all(&run, error);

    g_cancellable_disconnect(cancellable, handler);
    g_clear_error(&run.interruption);
    pc_identify_forget_ahead(&run);
    return ran ? g_steal_pointer(&record) : NULL;
}

void
pc_sequencer_show_verdict(PcBench *bench, PcOutcome verdict)
{
    /* Neither lamp for a station's error: the panel is not judged. */
    if (bench->fixture != NULL && bench->known_off &&
        pc_fixture_set(bench->fixture, PC_LINE_LAMP_PASS, verdict == PC_OUTCOME_PASS, NULL))
        pc_fixture_set(bench->fixture, PC_LINE_LAMP_FAIL, verdict == PC_OUTCOME_FAIL, NULL);
}

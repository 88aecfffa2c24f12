#include "retry.h"

#include "identify.h"
#include "job.h"
#include "power.h"
#include "probe.h"
#include "setup.h"
#include "watch.h"

/* Any other fault is a person's will, a bad panel, a doubtful supply or cable, or will not go away. */
static gboolean
may_pass_by(const char *cause)
{
    static const PcError passing[] = {PC_ERROR_TIMEOUT,  PC_ERROR_GARBLED,    PC_ERROR_DISCONNECTED,
                                      PC_ERROR_REFUSED,  PC_ERROR_RANGE,      PC_ERROR_NO_ANSWER,
                                      PC_ERROR_NO_LIGHT, PC_ERROR_STRAY_LIGHT};

    for (gsize i = 0; i < G_N_ELEMENTS(passing); i++) {
        if (g_str_equal(cause, pc_error_name(passing[i])))
            return TRUE;
    }
    return FALSE;
}

/* After a fault in one of these, what the panel is being given is unknown, and it must be switched off. */
static gboolean
feeds_panel(const char *role)
{
    return g_strcmp0(role, pc_role_name(PC_ROLE_FIXTURE)) == 0 ||
           g_strcmp0(role, pc_role_name(PC_ROLE_SUPPLY)) == 0 ||
           g_strcmp0(role, pc_role_name(PC_ROLE_PATTERN)) == 0;
}

gboolean
pc_retry_is_due(const PcRun *run, const PcPlanStep *planned, guint retries)
{
    const PcStepResult *step = run->step;

    if (retries >= run->job->plan->retries || g_cancellable_is_cancelled(run->stop))
        return FALSE;
    if (step->cause != NULL &&
        (!planned->retry_on_error || !may_pass_by(step->cause) || feeds_panel(step->instrument)))
        return FALSE;
    /* A limit that was broken before an error stays broken, unless failures are retried too. */
    if (step->outcome == PC_OUTCOME_FAIL)
        return planned->retry_on_failure;
    return step->outcome == PC_OUTCOME_ERROR && planned->retry_on_error;
}

static void
keep_fact(PcRun *run, guint attempt, const char *suffix, const char *text)
{
    g_autofree char *key = g_strdup_printf(PC_ATTEMPT_PREFIX "%u.%s%s", attempt, run->step->id, suffix);

    pc_record_set_fact(run->record, key, text);
}

/* The EDID is read once a run, so it must be forgotten to be read again. */
static void
retract_edid(PcRun *run, guint attempt)
{
    g_autoptr(GBytes) edid = g_steal_pointer(&run->record->edid);
    g_autoptr(GString) hex = g_string_new(NULL);
    gsize size = 0;
    const guint8 *bytes = g_bytes_get_data(edid, &size);

    for (gsize i = 0; i < size; i++)
        g_string_append_printf(hex, "%02x", bytes[i]);
    keep_fact(run, attempt, ".hex", hex->str);
    run->power.identified = FALSE;
}

static gboolean
is_judged(const PcMeasurement *measurement)
{
    return measurement != NULL &&
           (measurement->outcome == PC_OUTCOME_PASS || measurement->outcome == PC_OUTCOME_FAIL);
}

static void
forget(PcRecord *record, const char *id)
{
    g_ptr_array_remove(record->measurements, (gpointer)pc_record_measurement(record, id));
}

static const PcMeasurement *
copy_into(PcRecord *record, const PcMeasurement *from)
{
    PcMeasurement *copy = pc_record_add_measurement(record, from->id, from->step, from->unit);

    copy->value = from->value;
    copy->text = g_strdup(from->text);
    copy->expected = g_strdup(from->expected);
    copy->limit = from->limit;
    copy->guard_band = from->guard_band;
    copy->outcome = from->outcome;
    return copy;
}

static void
note_broken_limits(const PcRun *run, PcRecord *broken)
{
    for (guint i = 0; i < run->record->measurements->len; i++) {
        const PcMeasurement *measurement = run->record->measurements->pdata[i];

        if (!g_str_equal(measurement->step, run->step->id) || !is_judged(measurement))
            continue;
        forget(broken, measurement->id);
        if (measurement->outcome == PC_OUTCOME_FAIL)
            copy_into(broken, measurement);
    }
}

/* The operator looks afresh. Photos stay, as evidence. */
static void
retract_defects(PcRun *run, guint attempt, PcRecord *broken)
{
    GArray *defects = run->record->defects;
    g_autofree char *text = pc_defects_to_text(defects);

    keep_fact(run, attempt, ".defects", defects->len > 0 ? text : NULL);
    if (run->step->outcome == PC_OUTCOME_FAIL)
        g_array_append_vals(g_array_set_size(broken->defects, 0), defects->data, defects->len);
    g_array_set_size(defects, 0);
}

void
pc_retry_uphold(PcRun *run, const PcRecord *broken)
{
    PcStepResult *step = run->step;
    gboolean upheld = FALSE;

    if (step->cause == NULL && step->outcome != PC_OUTCOME_ERROR)
        return;
    for (guint i = 0; i < broken->measurements->len; i++) {
        const PcMeasurement *earlier = broken->measurements->pdata[i];

        if (is_judged(pc_record_measurement(run->record, earlier->id)))
            continue;
        forget(run->record, earlier->id);
        pc_run_emit(run, PC_EVENT_MEASURED, copy_into(run->record, earlier));
        upheld = TRUE;
    }
    if (!upheld)
        return;
    pc_defects_merge(run->record->defects, broken->defects, run->model->visual.same_within_mm);
    step->outcome = PC_OUTCOME_FAIL;
    pc_run_emit(run, PC_EVENT_STEP_ENDED, NULL);
}

void
pc_retry_keep_attempt(PcRun *run, PcRecord *broken)
{
    PcStepResult *step = run->step;
    g_autofree char *id = g_strconcat(PC_ATTEMPT_OUTCOME_PREFIX, step->id, NULL);

    note_broken_limits(run, broken);
    pc_record_add_measurement(run->record, id, step->id, "")->text = g_strdup(pc_outcome_name(step->outcome));

    const guint attempt = pc_record_retract_step(run->record, step->id);
    keep_fact(run, attempt, "", step->message);
    if (g_str_equal(step->id, pc_step_edid.id) && run->record->edid != NULL)
        retract_edid(run, attempt);
    if (g_str_equal(step->id, pc_step_visual.id))
        retract_defects(run, attempt, broken);
    pc_record_add_deviation(run->record, "retry");
    step->outcome = PC_OUTCOME_NOT_RUN;
    g_clear_pointer(&step->message, g_free);
    g_clear_pointer(&step->cause, g_free);
    g_clear_pointer(&step->instrument, g_free);
}

static gboolean
cycles_power(const PcRun *run, guint index)
{
    return ((const PcPlanStep *)run->job->plan->steps->pdata[index])->retry_power_cycle;
}

/* Whatever shortened the first warm-up says nothing of a panel that has been off since. */
static double
rewarm_s(const PcRun *run, guint index)
{
    for (guint i = 0; i < index && pc_job_warmup(run->job) != PC_WARMUP_NONE; i++) {
        if (pc_job_step(run->job, i) == &pc_step_warmup)
            return run->model->warmup_s;
    }
    return 0;
}

double
pc_retry_estimate_s(const PcRun *run, guint index)
{
    return cycles_power(run, index) ? rewarm_s(run, index) : 0;
}

/* The next switch-on waits out the model's off time by itself. */
static gboolean
cycle_power(PcRun *run, guint index, GError **error)
{
    const double wait_s = rewarm_s(run, index);

    if (!pc_power_go(run, PC_LEVEL_OFF, error))
        return FALSE;
    return wait_s <= 0 || (pc_identify(run, error) && pc_power_go(run, PC_LEVEL_LIT, error) &&
                           pc_probe_show(run, pc_colour_picture(PC_COLOUR_WHITE), error) &&
                           pc_run_wait_until(run, run->power.lit_since_us + PC_MS(wait_s * 1000), error));
}

gboolean
pc_retry_prepare(PcRun *run, guint index, gboolean after_error, GError **error)
{
    run->optics.has_centre = FALSE;
    /* The operator may have opened the lid to answer a question. */
    return pc_watch_shut_lid(run, error) && (!after_error || pc_setup_again(run, error)) &&
           (!cycles_power(run, index) || cycle_power(run, index, error));
}

#include "run.h"

#include "number.h"
#include "waveform.h"

/* Finer than any instrument, and coarse enough that what is printed is exactly what was judged. */
#define SIGNIFICANT_DIGITS 6

gboolean
pc_run_uses(const PcRun *self, PcRole role)
{
    return (self->roles & PC_ROLE_BIT(role)) != 0;
}

gint64
pc_run_now_us(const PcRun *self)
{
    return pc_clock_now_us(self->bench->clock);
}

gboolean
pc_run_wait_until(PcRun *self, gint64 until_us, GError **error)
{
    return pc_clock_sleep_until(self->bench->clock, until_us, self->stop, error);
}

gboolean
pc_run_ask(PcRun *self, const PcPrompt *prompt, gboolean *yes, GError **error)
{
    return pc_bench_ask(self->bench, self->front_end->person, prompt, yes, self->stop, error);
}

char *
pc_run_ask_text(PcRun *self, const PcPrompt *prompt, GError **error)
{
    return pc_bench_ask_text(self->bench, self->front_end->person, prompt, self->stop, error);
}

void
pc_run_interrupt(PcRun *self, GError *reason)
{
    if (self->interruption == NULL)
        self->interruption = reason;
    else
        g_error_free(reason);
    g_cancellable_cancel(self->stop);
}

void
pc_run_emit(PcRun *self, PcEventKind kind, const PcMeasurement *measurement)
{
    if (self->front_end->on_event == NULL)
        return;

    const gint64 now_us = pc_run_now_us(self);
    const double in_step_s = (double)(now_us - self->step_started_us) / G_USEC_PER_SEC;
    const PcEvent event = {
        .kind = kind,
        .record = self->record,
        .step = self->step,
        .measurement = measurement,
        .power = self->power.state,
        .elapsed_s = (double)(now_us - self->started_us) / G_USEC_PER_SEC,
        .remaining_s = fmax(self->step_estimate_s - in_step_s, 0) + self->later_estimate_s,
    };
    self->front_end->on_event(&event, self->front_end->data);
}

void
pc_run_set_power_state(PcRun *self, PcPowerState state)
{
    if (self->power.state == state)
        return;
    self->power.state = state;
    pc_run_emit(self, PC_EVENT_POWER, NULL);
}

static PcMeasurement *
add_number(PcRun *self, const char *id, double value, const char *unit, PcLimit limit)
{
    PcMeasurement *measurement = pc_record_add_measurement(self->record, id, self->step->id, unit);

    measurement->value = isfinite(value) ? pc_number_round(value, SIGNIFICANT_DIGITS) : NAN;
    measurement->limit = limit;
    measurement->outcome = pc_limit_judge(limit, measurement->value);
    if (self->job->rule != NULL)
        pc_decision_rule_guard(self->job->rule, self->record, measurement);
    return measurement;
}

void
pc_run_measure_against(PcRun *self, const char *id, double value, const char *unit, PcLimit limit)
{
    /* A figure that does not exist, such as the temperature of a green white, matters only if judged. */
    if (isfinite(value) || pc_limit_judges(limit))
        pc_run_emit(self, PC_EVENT_MEASURED, add_number(self, id, value, unit, limit));
}

void
pc_run_measure(PcRun *self, const char *id, double value)
{
    pc_run_measure_against(self, id, value, pc_model_unit(self->model, id), pc_model_limit(self->model, id));
}

void
pc_run_measure_text(PcRun *self, const char *id, const char *found, const char *expected, gboolean passed)
{
    PcMeasurement *measurement = pc_record_add_measurement(self->record, id, self->step->id, "");

    measurement->text = g_strdup(found);
    measurement->expected = g_strdup(expected);
    measurement->outcome = passed ? PC_OUTCOME_PASS : PC_OUTCOME_FAIL;
    pc_run_emit(self, PC_EVENT_MEASURED, measurement);
}

gboolean
pc_run_measure_condition(PcRun *self, const char *id, double value, const char *cure, GError **error)
{
    return pc_run_measure_condition_against(self, id, value, pc_model_unit(self->model, id),
                                            pc_model_limit(self->model, id), cure, error);
}

gboolean
pc_run_measure_condition_against(PcRun *self, const char *id, double value, const char *unit, PcLimit limit,
                                 const char *cure, GError **error)
{
    PcMeasurement *measurement = add_number(self, id, value, unit, limit);

    if (measurement->outcome == PC_OUTCOME_FAIL)
        measurement->outcome = PC_OUTCOME_ERROR;
    pc_run_emit(self, PC_EVENT_MEASURED, measurement);
    if (measurement->outcome != PC_OUTCOME_ERROR)
        return TRUE;
    return pc_fail(error, PC_ERROR_CONDITION, "%s is %s %s, outside what the specification allows; %s", id,
                   pc_number_text(measurement->value).text, measurement->unit, cure);
}

void
pc_run_keep_trace(PcRun *self, const char *id, const char *unit, const PcWave *wave, double offset,
                  double scale)
{
    PcTrace *trace = pc_record_add_trace(self->record, id, unit);
    double stride = 1;

    g_array_unref(trace->values);
    trace->values = pc_waveform_thin(wave->values, wave->count, PC_TRACE_MAX_POINTS, &stride);
    for (guint i = 0; i < trace->values->len; i++) {
        float *value = &g_array_index(trace->values, float, i);
        *value = (float)((*value - offset) * scale);
    }
    trace->start_ms = wave->start_s * 1000;
    trace->interval_ms = wave->interval_s * 1000 * stride;
}

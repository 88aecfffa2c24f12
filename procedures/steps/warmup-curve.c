#include "warmup-curve.h"

#include "drift.h"
#include "job.h"
#include "light-check.h"
#include "number.h"

/* After a full warm-up too, the light drifts on while it is measured. */
#define MEASURING_S 120.0

typedef struct {
    PcRun *run;
    PcTrace *traces[PC_N_CHANNELS];
    double slot_s;
    guint first_slot;
} Curve;

gboolean
pc_warmup_follows_curve(const PcJob *job)
{
    return pc_job_warmup(job) == PC_WARMUP_LEARN || pc_job_warmup(job) == PC_WARMUP_STABLE;
}

static gboolean
has_warm_step(const PcJob *job)
{
    for (guint i = 0; i < job->plan->steps->len; i++) {
        if (pc_job_step(job, i)->needs_warm_panel)
            return TRUE;
    }
    return FALSE;
}

gboolean
pc_warmup_check_curve(const PcJob *job, GError **error)
{
    const char *name = pc_warmup_name(pc_job_warmup(job));

    if (!pc_warmup_follows_curve(job))
        return TRUE;
    if (job->purpose != PC_PURPOSE_PRODUCTION)
        return pc_fail(error, PC_ERROR_INVALID,
                       "a reference panel cannot have warm-up %s; use --warmup full or none", name);
    if (!has_warm_step(job))
        return pc_fail(error, PC_ERROR_INVALID,
                       "warm-up %s follows the light, and plan %s measures none; use --warmup full or none",
                       name, job->plan->source.name);
    /* Until there is a panel, nobody has looked for its model's curves. */
    return pc_job_warmup(job) != PC_WARMUP_STABLE || job->label == NULL || job->model->warmup_s <= 0 ||
           pc_envelope_check(job->envelope, job->model, error);
}

static gint64
slot_us(const Curve *curve, guint slot)
{
    return curve->run->power.lit_since_us + PC_MS(slot * curve->slot_s * 1000);
}

/* The last is never missed. */
static guint
next_slot(const Curve *curve)
{
    const double lit_s = (double)(pc_run_now_us(curve->run) - slot_us(curve, 0)) / G_USEC_PER_SEC;

    return (guint)CLAMP(floor(lit_s / curve->slot_s) + 1, 0, PC_CURVE_SLOTS);
}

static Curve
start_curve(PcRun *run)
{
    Curve curve = {.run = run, .slot_s = run->model->warmup_s / PC_CURVE_SLOTS};

    curve.first_slot = next_slot(&curve);
    for (PcChannel channel = 0; channel < PC_N_CHANNELS; channel++) {
        PcTrace *trace = pc_record_add_trace(run->record, pc_curve_trace_id(channel),
                                             channel == PC_CHANNEL_LUMINANCE ? "cd/m2" : "");

        trace->interval_ms = curve.slot_s * 1000;
        trace->start_ms = curve.first_slot * trace->interval_ms;
        curve.traces[channel] = trace;
    }
    return curve;
}

static gboolean
read_slot(Curve *curve, guint slot, GError **error)
{
    PcRun *run = curve->run;
    PcReading white;

    if (!pc_run_wait_until(run, slot_us(curve, slot), error) ||
        !pc_light_read(run, PC_COLOUR_WHITE, pc_probe_centre(run), &white, error))
        return FALSE;

    const float values[PC_N_CHANNELS] = {(float)white.luminance_cd_m2, (float)white.x, (float)white.y};
    const float missed = NAN;
    for (int channel = 0; channel < PC_N_CHANNELS; channel++) {
        GArray *kept = curve->traces[channel]->values;

        while (curve->first_slot + kept->len < slot)
            g_array_append_val(kept, missed);
        g_array_append_val(kept, values[channel]);
    }
    return TRUE;
}

/* The panel's own slope bounds a drift that slows; the model's curves, one that comes late. */
static gboolean
end_if_stable(const Curve *curve, guint slot)
{
    PcRun *run = curve->run;
    const double ahead_s = (PC_CURVE_SLOTS - slot) * curve->slot_s + MEASURING_S;
    double drift[PC_N_CHANNELS];

    for (PcChannel channel = 0; channel < PC_N_CHANNELS; channel++)
        drift[channel] = fmax(pc_curve_drift_ahead(curve->traces[channel], channel, ahead_s),
                              pc_envelope_bound(run->job->envelope, channel, (double)slot / PC_CURVE_SLOTS));
    if (!pc_drift_is_small(drift))
        return FALSE;
    pc_record_set_fact(run->record, "stable_after_s", pc_number_fixed(slot * curve->slot_s, 0).text);
    pc_drift_expect(run, (PcDrift){.luminance_share = drift[PC_CHANNEL_LUMINANCE],
                                   .x = drift[PC_CHANNEL_X],
                                   .y = drift[PC_CHANNEL_Y],
                                   .full_us = slot_us(curve, PC_CURVE_SLOTS),
                                   .deviation = "warmup-stable"});
    return TRUE;
}

gboolean
pc_warmup_follow_curve(PcRun *run, GError **error)
{
    const gboolean learning = pc_job_warmup(run->job) == PC_WARMUP_LEARN;
    Curve curve = start_curve(run);

    if (!pc_probe_show(run, pc_colour_picture(PC_COLOUR_WHITE), error))
        return FALSE;
    for (guint slot = curve.first_slot; slot < PC_CURVE_SLOTS; slot = MAX(next_slot(&curve), slot + 1)) {
        if (!read_slot(&curve, slot, error))
            return FALSE;
        if (!learning && end_if_stable(&curve, slot))
            return TRUE;
    }
    if (!read_slot(&curve, PC_CURVE_SLOTS, error))
        return FALSE;
    if (learning)
        pc_record_set_fact(run->record, PC_CURVE_FACT, pc_number_text(run->model->warmup_s).text);
    return TRUE;
}

/* The peak of the VDD current at switch-on, from one scope capture that also shows the ramp. */
#include "identify.h"
#include "number.h"
#include "power.h"
#include "rails.h"
#include "step.h"
#include "waveform.h"

#define BEFORE_S 0.002
#define INTERVAL_S 10e-6
#define KEPT_BEFORE_S 0.001
#define KEPT_AFTER_PEAK_S 0.004
/* Room above the limit, so that a panel just over it still gets a value at a fine scale. */
#define HEADROOM 1.25
#define RANGE_WITHOUT_LIMIT_A 2.5
#define SECOND_RANGE_FACTOR 4

static PcCaptureSetup
setup_for(const PcModel *model, double range_a)
{
    const PcLimit vdd = pc_model_limit(model, "condition.vdd");

    return (PcCaptureSetup){
        .ranges[PC_SIGNAL_VDD] = {.wanted = TRUE, .low = -0.05 * vdd.max, .high = 1.05 * vdd.max},
        .ranges[PC_SIGNAL_CURRENT] = {.wanted = TRUE, .low = -0.05 * range_a, .high = range_a},
        .trigger = PC_SIGNAL_VDD,
        .level = vdd.typ / 2,
        .before_s = BEFORE_S,
        .after_s = model->inrush_window_ms / 1000,
        .max_interval_s = INTERVAL_S,
    };
}

static double
tail_of(const PcWave *wave)
{
    const gsize count = wave->count / 10;

    return count > 0 ? pc_waveform_mean(wave->values + wave->count - count, count) : NAN;
}

static gboolean
ends_in_order(const PcModel *model, const PcCapture *capture)
{
    return tail_of(&capture->waves[PC_SIGNAL_VDD]) >= pc_model_limit(model, "condition.vdd").min &&
           tail_of(&capture->waves[PC_SIGNAL_CURRENT]) * 1000 <= pc_model_limit(model, "power.idd").max;
}

/* The supply speaks first: a shorted or unplugged panel explains a missing trigger or an empty trace. */
static gboolean
capture_switch_on(PcRun *run, double range_a, PcCapture *capture, GError **error)
{
    const PcCaptureSetup setup = setup_for(run->model, range_a);
    PcScope *scope = run->bench->scope;
    g_autoptr(GError) fault = NULL;

    if (!pc_power_start_getting_ready(run, error) || !pc_scope_arm(scope, &setup, run->stop, error) ||
        !pc_power_go(run, PC_LEVEL_LOGIC, error))
        return FALSE;

    const gboolean fetched = pc_scope_fetch(scope, capture, run->stop, &fault);
    if (fetched && ends_in_order(run->model, capture))
        pc_identify_read_ahead(run);
    if ((fetched || pc_error_is(fault, PC_ERROR_CONDITION)) && !pc_rail_read_logic(run, NULL, error))
        return FALSE;
    if (!fetched)
        g_propagate_error(error, g_steal_pointer(&fault));
    return fetched;
}

static gboolean
capture_unclipped(PcRun *run, PcCapture *capture, GError **error)
{
    const double limit_a = pc_model_limit(run->model, "power.inrush").max / 1000;
    const double range_a = isnan(limit_a) ? RANGE_WITHOUT_LIMIT_A : limit_a * HEADROOM;

    if (!capture_switch_on(run, range_a, capture, error))
        return FALSE;
    if (capture->waves[PC_SIGNAL_CURRENT].clipped) {
        pc_capture_clear(capture);
        if (!capture_switch_on(run, range_a * SECOND_RANGE_FACTOR, capture, error))
            return FALSE;
    }
    if (capture->waves[PC_SIGNAL_CURRENT].clipped || capture->waves[PC_SIGNAL_VDD].clipped)
        return pc_fail(
            error, PC_ERROR_RANGE,
            "the scope's trace of %s is clipped; check the shunt and the probe ratios in the station "
            "file",
            capture->waves[PC_SIGNAL_VDD].clipped ? "VDD" : "the current");
    return TRUE;
}

/* Charging current is C dV/dt, so a slow ramp hides a bad panel and a fast one fails a good one. */
static gboolean
check_ramp(PcRun *run, const PcWave *vdd, GError **error)
{
    const PcLimit wanted_ms = run->model->inrush_rise_ms;
    const char *cure = "trim the load switch's ramp";
    PcEdge edge;

    if (!pc_waveform_find_edge(vdd->values, vdd->count, pc_model_limit(run->model, "condition.vdd").typ / 2,
                               &edge))
        return pc_fail(error, PC_ERROR_CONDITION, "the scope shows no clean rise of VDD; check its probe");

    const double rise_ms = (edge.at_90_percent - edge.at_10_percent) * vdd->interval_s * 1000;
    if (!pc_run_measure_condition(run, "condition.vdd_rise", rise_ms, cure, error))
        return FALSE;
    if (pc_limit_judge(wanted_ms, rise_ms) != PC_OUTCOME_FAIL)
        return TRUE;
    return pc_fail(error, PC_ERROR_CONDITION,
                   "VDD rose in %s ms, and an inrush counts only with %s to %s ms; %s",
                   pc_number_fixed(rise_ms, 3).text, pc_number_text(wanted_ms.min).text,
                   pc_number_text(wanted_ms.max).text, cure);
}

/* No current flows well before the trigger, so what the scope shows there is its own offset. */
static double
offset_of(const PcWave *current)
{
    const double quiet_count = (-current->start_s - BEFORE_S / 2) / current->interval_s;

    return quiet_count >= 1 ? pc_waveform_mean(current->values, MIN((gsize)quiet_count, current->count)) : 0;
}

static void
crop(PcWave *wave, gsize first, gsize end)
{
    wave->values += first;
    wave->start_s += (double)first * wave->interval_s;
    wave->count = end - first;
}

/* The whole window would leave a few points on the pulse, so the evidence ends soon after the peak. */
static void
keep_traces(PcRun *run, const PcCapture *capture, double highest_a, double offset_a)
{
    PcWave current = capture->waves[PC_SIGNAL_CURRENT];
    PcWave vdd = capture->waves[PC_SIGNAL_VDD];
    gsize peak = 0;

    while (peak + 1 < current.count && current.values[peak] < highest_a)
        peak++;

    const gsize first = (gsize)fmax((-current.start_s - KEPT_BEFORE_S) / current.interval_s, 0);
    const gsize end =
        MIN(peak + (gsize)(KEPT_AFTER_PEAK_S / current.interval_s), MIN(current.count, vdd.count));
    crop(&current, MIN(first, peak), end);
    crop(&vdd, MIN(first, peak), end);
    pc_run_keep_trace(run, "inrush.current", "mA", &current, offset_a, 1000);
    pc_run_keep_trace(run, "inrush.vdd", "V", &vdd, 0, 1);
}

static gboolean
run_inrush(PcRun *run, GError **error)
{
    g_auto(PcCapture) capture = {0};

    if (!capture_unclipped(run, &capture, error))
        return FALSE;

    const PcWave *current = &capture.waves[PC_SIGNAL_CURRENT];
    const double offset_a = offset_of(current);
    const double highest_a = pc_waveform_max(current->values, current->count);
    const double peak_a = highest_a - offset_a;
    keep_traces(run, &capture, highest_a, offset_a);
    if (!check_ramp(run, &capture.waves[PC_SIGNAL_VDD], error))
        return FALSE;
    /* Noise alone would pass any maximum. It reaches as far down as up, and an inrush does not. */
    if (peak_a < 2 * (offset_a - pc_waveform_min(current->values, current->count) + current->resolution))
        return pc_fail(
            error, PC_ERROR_NO_CURRENT,
            "the scope shows no current at switch-on; check the shunt's probe and the panel's cable");
    pc_run_measure(run, "power.inrush", peak_a * 1000);
    return TRUE;
}

static gboolean
check(const PcJob *job, const PcBench *bench, GError **error)
{
    if (bench->scope->channel[PC_SIGNAL_VDD] != 0 && bench->scope->channel[PC_SIGNAL_CURRENT] != 0)
        return TRUE;
    return pc_fail(error, PC_ERROR_INVALID,
                   "step inrush needs VDD and the shunt on the scope; give both a channel under [scope]");
}

static double
estimate_s(const PcRun *run)
{
    return 2.5;
}

const PcStep pc_step_inrush = {
    .id = "inrush",
    .roles = PC_ROLE_BIT(PC_ROLE_FIXTURE) | PC_ROLE_BIT(PC_ROLE_SCOPE),
    .level = PC_LEVEL_OFF,
    .darkens = TRUE,
    .judges = (const char *const[]){"power.inrush", NULL},
    .check = check,
    .estimate_s = estimate_s,
    .run = run_inrush,
};

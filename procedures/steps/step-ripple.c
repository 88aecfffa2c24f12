/* The ripple on VDD at the connector, with the lit panel as its load. It binds the station. */
#include "connector.h"
#include "probe.h"
#include "step.h"
#include "waveform.h"

/* Either way from the mean, in peak-to-peak limits: room for a lopsided ripple that is just inside. */
#define REACH 0.8
#define LIMIT_WITHOUT_ONE_MVPP 100
#define SECOND_RANGE_FACTOR 10

static gboolean
capture_within(PcRun *run, double reach_v, PcCapture *capture, GError **error)
{
    const PcSignalRange range = {.wanted = TRUE, .ac_coupled = TRUE, .low = -reach_v, .high = reach_v};

    pc_capture_clear(capture);
    return pc_connector_capture(run, range, capture, error);
}

static gboolean
capture_unclipped(PcRun *run, PcCapture *capture, GError **error)
{
    const double limit_mvpp = pc_model_limit(run->model, "condition.ripple").max;
    const double reach_v = REACH * (limit_mvpp > 0 ? limit_mvpp : LIMIT_WITHOUT_ONE_MVPP) / 1000;
    const PcWave *wave = &capture->waves[PC_SIGNAL_VDD];

    if (!capture_within(run, reach_v, capture, error) ||
        (wave->clipped && !capture_within(run, reach_v * SECOND_RANGE_FACTOR, capture, error)))
        return FALSE;
    return !wave->clipped ||
           pc_fail(error, PC_ERROR_RANGE,
                   "the ripple on VDD is off the scope's screen; check the supply and the probe's ground");
}

/* 0 for no capture. */
static double
swing_v(const PcCapture *capture)
{
    const PcWave *wave = &capture->waves[PC_SIGNAL_VDD];

    return wave->count > 0
               ? pc_waveform_max(wave->values, wave->count) - pc_waveform_min(wave->values, wave->count)
               : 0;
}

/* A probe that has fallen off shows no ripple either, so it must first show VDD. */
static gboolean
try_load(PcRun *run, PcLoad load, PcCapture *worst, GError **error)
{
    g_auto(PcCapture) capture = {0};

    if (!pc_probe_show(run, pc_load_picture(load), error) ||
        !pc_run_wait_until(run, run->optics.picture_settled_us, error) ||
        !pc_connector_check_vdd(run, error) || !capture_unclipped(run, &capture, error))
        return FALSE;
    if (swing_v(&capture) >= swing_v(worst)) {
        const PcCapture lesser = *worst;

        *worst = capture;
        capture = lesser;
    }
    return TRUE;
}

static gboolean
run_ripple(PcRun *run, GError **error)
{
    g_auto(PcCapture) worst = {0};

    for (PcLoad load = 0; load < PC_N_LOADS; load++) {
        if ((run->model->current_loads & (1U << load)) != 0 && !try_load(run, load, &worst, error))
            return FALSE;
    }
    pc_run_keep_trace(run, "ripple.vdd", "mV", &worst.waves[PC_SIGNAL_VDD], 0, 1000);
    return pc_run_measure_condition(run, "condition.ripple", swing_v(&worst) * 1000,
                                    "check the supply, its leads and the probe's ground", error);
}

static gboolean
check(const PcJob *job, const PcBench *bench, GError **error)
{
    return bench->scope->channel[PC_SIGNAL_VDD] != 0 ||
           pc_fail(error, PC_ERROR_INVALID,
                   "step ripple needs VDD on the scope; give it a channel under [scope]");
}

static double
estimate_s(const PcRun *run)
{
    return 4;
}

const PcStep pc_step_ripple = {
    .id = "ripple",
    .roles = PC_ROLE_BIT(PC_ROLE_FIXTURE) | PC_ROLE_BIT(PC_ROLE_SCOPE) | PC_ROLE_BIT(PC_ROLE_PATTERN),
    .level = PC_LEVEL_LIT,
    .check = check,
    .estimate_s = estimate_s,
    .run = run_ripple,
};

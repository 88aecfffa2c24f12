#include "connector.h"

#include "number.h"
#include "rails.h"
#include "waveform.h"

#define HALF_SPAN_S 0.01
/* A faster ripple is undersampled, but so many samples still meet its peaks. */
#define RIPPLE_INTERVAL_S 2e-6
#define LEVEL_INTERVAL_S 20e-6
/* For the coupling capacitor to charge, behind a 10:1 probe. */
#define AC_SETTLE_MS 2000
/* The screen reaches this share beyond each limit. */
#define LEVEL_ROOM 0.1

gboolean
pc_connector_is_probed(const PcRun *run)
{
    return pc_run_uses(run, PC_ROLE_SCOPE) && run->bench->scope->channel[PC_SIGNAL_VDD] != 0;
}

gboolean
pc_connector_capture(PcRun *run, PcSignalRange range, PcCapture *capture, GError **error)
{
    const PcCaptureSetup setup = {
        .ranges[PC_SIGNAL_VDD] = range,
        .trigger = PC_SIGNAL_VDD,
        .untriggered = TRUE,
        .before_s = HALF_SPAN_S,
        .after_s = HALF_SPAN_S,
        .max_interval_s = range.ac_coupled ? RIPPLE_INTERVAL_S : LEVEL_INTERVAL_S,
    };

    return pc_scope_arm(run->bench->scope, &setup, run->stop, error) &&
           pc_run_wait_until(run, pc_run_now_us(run) + PC_MS(range.ac_coupled ? AC_SETTLE_MS : 0), error) &&
           pc_scope_fetch(run->bench->scope, capture, run->stop, error);
}

gboolean
pc_connector_check_vdd(PcRun *run, GError **error)
{
    const PcLimit volts = pc_rail_limit(run->model, PC_RAIL_VDD);
    const PcSignalRange range = {
        .wanted = TRUE, .low = volts.min * (1 - LEVEL_ROOM), .high = volts.max * (1 + LEVEL_ROOM)};
    g_auto(PcCapture) capture = {0};

    if (!pc_connector_capture(run, range, &capture, error))
        return FALSE;

    const PcWave *wave = &capture.waves[PC_SIGNAL_VDD];
    const double mean_v = pc_waveform_mean(wave->values, wave->count);
    if (pc_limit_judge(volts, mean_v) == PC_OUTCOME_PASS)
        return TRUE;
    return pc_fail(
        error, PC_ERROR_CONDITION,
        "the scope shows %s%s V at the connector, and VDD must be %s to %s V; check its probe, the "
        "supply's leads, and vdd_lead_ohm in the station file",
        wave->clipped ? "a trace clipped near " : "", pc_number_fixed(mean_v, 2).text,
        pc_number_text(volts.min).text, pc_number_text(volts.max).text);
}

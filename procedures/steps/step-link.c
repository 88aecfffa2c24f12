/* An eDP panel's side of its link: HPD from one scope capture of the switch-on, then the DPCD under video. */
#include "dpcd.h"
#include "identify.h"
#include "power.h"
#include "rails.h"
#include "step.h"
#include "waveform.h"

#define LEAST_WINDOW_S 0.6
#define WINDOW_PER_LIMIT 3
#define SAMPLES_PER_WINDOW 12000
#define BEFORE_PER_WINDOW 0.05
#define HEADROOM 1.15
/* Of the window if the first capture has no edge, and of the range if it is clipped. */
#define SECOND_TRY_FACTOR 4
/* Less is no edge, and more with VDD off is not a panel's doing. */
#define LEAST_SWING_V 0.5
/* Twice the slowest ramp that a specification allows. */
#define RAMP_REACH_S 0.02
#define LOCK_PATIENCE_US PC_MS(1000)
#define LOCK_RETRY_US PC_MS(100)

static PcCaptureSetup
setup_for(const PcModel *model, double window_s, double range_v)
{
    const PcLimit vdd = pc_model_limit(model, "condition.vdd");

    return (PcCaptureSetup){
        .ranges[PC_SIGNAL_VDD] = {.wanted = TRUE, .low = -0.05 * vdd.max, .high = 1.05 * vdd.max},
        .ranges[PC_SIGNAL_HPD] = {.wanted = TRUE, .low = -0.05 * range_v, .high = range_v},
        .trigger = PC_SIGNAL_VDD,
        .level = vdd.typ / 2,
        .before_s = BEFORE_PER_WINDOW * window_s,
        .after_s = window_s,
        .max_interval_s = window_s / SAMPLES_PER_WINDOW,
    };
}

/* The supply speaks first: a shorted or unplugged panel explains a missing trigger or a flat trace. */
static gboolean
capture_switch_on(PcRun *run, double window_s, double range_v, PcCapture *capture, GError **error)
{
    const PcCaptureSetup setup = setup_for(run->model, window_s, range_v);
    PcScope *scope = run->bench->scope;
    g_autoptr(GError) fault = NULL;

    pc_capture_clear(capture);
    if (!pc_power_get_ready(run, error) || !pc_scope_arm(scope, &setup, run->stop, error) ||
        !pc_power_go(run, PC_LEVEL_LOGIC, error))
        return FALSE;

    const gboolean fetched = pc_scope_fetch(scope, capture, run->stop, &fault);
    if ((fetched || pc_error_is(fault, PC_ERROR_CONDITION)) && !pc_rail_read_logic(run, NULL, error))
        return FALSE;
    if (!fetched)
        g_propagate_error(error, g_steal_pointer(&fault));
    return fetched;
}

static gboolean
find_rise(const PcWave *wave, double least_swing_v, PcEdge *edge)
{
    return pc_waveform_find_edge(wave->values, wave->count, least_swing_v, edge) &&
           edge->final > edge->initial;
}

static gboolean
capture_hpd(PcRun *run, PcCapture *capture, GError **error)
{
    const PcModel *model = run->model;
    const PcWave *hpd = &capture->waves[PC_SIGNAL_HPD];
    double window_s =
        fmax(LEAST_WINDOW_S, WINDOW_PER_LIMIT * pc_model_limit(model, "link.hpd_delay").max / 1000);
    double range_v = HEADROOM * fmax(pc_model_limit(model, "link.hpd_voltage").max,
                                     pc_model_limit(model, "condition.vdd").typ);
    PcEdge edge;

    if (!capture_switch_on(run, window_s, range_v, capture, error))
        return FALSE;
    if (!hpd->clipped && find_rise(hpd, LEAST_SWING_V, &edge))
        return TRUE;
    if (hpd->clipped)
        range_v *= SECOND_TRY_FACTOR;
    else
        window_s *= SECOND_TRY_FACTOR;
    return capture_switch_on(run, window_s, range_v, capture, error);
}

/* The samples from @from_s to @to_s, as far as @wave has them. */
static PcWave
part_of(const PcWave *wave, double from_s, double to_s)
{
    const double count = (double)wave->count;
    const gsize first = (gsize)CLAMP((from_s - wave->start_s) / wave->interval_s, 0, count);
    const gsize end = (gsize)CLAMP((to_s - wave->start_s) / wave->interval_s, 0, count);
    PcWave part = *wave;

    part.values += first;
    part.count = end - first;
    part.start_s += (double)first * wave->interval_s;
    return part;
}

static double
time_at_ms(const PcWave *wave, double position)
{
    return (wave->start_s + position * wave->interval_s) * 1000;
}

/* A dead line is as likely the cable as the panel, so only the operator's word fails it. They will touch the
 * connector, so the power goes off first. Always FALSE. */
static gboolean
blame_on_word(PcRun *run, const char *id, const char *found, const char *expected, const char *symptom,
              GError **error)
{
    gboolean seated = FALSE;

    if (!pc_identify_ask_seated(run, PC_PROMPT_IS_LINK_SEATED, &seated, error))
        return FALSE;
    if (!seated)
        return pc_fail(error, PC_ERROR_CONDITION, "%s; seat the panel's cable and test it again", symptom);
    pc_run_measure_text(run, id, found, expected, FALSE);
    return pc_fail(error, PC_ERROR_BAD_PANEL, "%s, and the operator found the cable seated", symptom);
}

/* A probe that has slipped off shows the same flat trace, so the fixture's input must agree. Always FALSE. */
static gboolean
explain_flat_hpd(PcRun *run, GError **error)
{
    PcFixture *fixture = run->bench->fixture;
    gboolean high = FALSE;

    if (!pc_fixture_has(fixture, PC_LINE_HPD))
        return pc_fail(error, PC_ERROR_CONDITION,
                       "the scope shows no HPD; check its probe, and wire hpd under [fixture] so that the "
                       "station can tell a dead panel from a loose probe");
    if (!pc_fixture_get(fixture, PC_LINE_HPD, &high, error))
        return FALSE;
    if (high)
        return pc_fail(error, PC_ERROR_CONDITION,
                       "the fixture sees HPD and the scope does not; check the probe, and hpd_channel and "
                       "hpd_probe under [scope]");
    return blame_on_word(run, "link.hpd", "absent", "present", "HPD never rises", error);
}

static gboolean
judge_hpd(PcRun *run, const PcCapture *capture, double offset_v, GError **error)
{
    const PcWave *hpd = &capture->waves[PC_SIGNAL_HPD];
    const PcWave ramp = part_of(&capture->waves[PC_SIGNAL_VDD], -RAMP_REACH_S, RAMP_REACH_S);
    PcEdge supply;
    PcEdge edge;

    if (!find_rise(&ramp, pc_model_limit(run->model, "condition.vdd").typ / 2, &supply))
        return pc_fail(error, PC_ERROR_CONDITION, "the scope shows no clean rise of VDD; check its probe");
    if (pc_waveform_max(hpd->values, hpd->count) - offset_v < LEAST_SWING_V)
        return explain_flat_hpd(run, error);
    if (!find_rise(hpd, LEAST_SWING_V, &edge))
        return pc_fail(error, PC_ERROR_CONDITION,
                       "the scope shows no clean rise of HPD; check its probe and the panel's cable");

    const double delay_ms = time_at_ms(hpd, (edge.at_10_percent + edge.at_90_percent) / 2) -
                            time_at_ms(&ramp, supply.at_90_percent);
    if (delay_ms < 0)
        return pc_fail(error, PC_ERROR_CONDITION,
                       "HPD rises together with VDD; see that its probe is not on VDD, and that the adapter "
                       "does not pull it up");
    pc_run_measure(run, "link.hpd_delay", delay_ms);
    pc_run_measure(run, "link.hpd_voltage", edge.final - offset_v);
    return TRUE;
}

static gboolean
measure_hpd(PcRun *run, GError **error)
{
    g_auto(PcCapture) capture = {0};

    if (!capture_hpd(run, &capture, error))
        return FALSE;

    const PcWave *hpd = &capture.waves[PC_SIGNAL_HPD];
    const PcWave *vdd = &capture.waves[PC_SIGNAL_VDD];
    /* An unpowered panel drives nothing, so what the scope shows then is its own offset. */
    const PcWave quiet = part_of(hpd, hpd->start_s, -RAMP_REACH_S / 2);
    const double offset_v = pc_waveform_mean(quiet.values, quiet.count);

    pc_run_keep_trace(run, "link.hpd", "V", hpd, 0, 1);
    pc_run_keep_trace(run, "link.vdd", "V", vdd, 0, 1);
    if (hpd->clipped || vdd->clipped)
        return pc_fail(error, PC_ERROR_RANGE,
                       "the scope's trace of %s is clipped; check the probe ratios in the station file",
                       vdd->clipped ? "VDD" : "HPD");
    if (!(fabs(offset_v) < LEAST_SWING_V))
        return pc_fail(error, PC_ERROR_CONDITION,
                       "HPD is not low while VDD is off; check its probe and its pull-down");
    return judge_hpd(run, &capture, offset_v, error);
}

/* Another display's registers would pass any panel. Only the panel falls silent with its supply. */
static gboolean
check_aux_is_the_panels(PcRun *run, GError **error)
{
    gboolean answers = FALSE;

    if (!pc_power_get_ready(run, error) || !pc_dpcd_probe(run->bench->edid, &answers, run->stop, error))
        return FALSE;
    return !answers || pc_fail(error, PC_ERROR_CONDITION,
                               "a display answers on AUX while the panel is off; set aux under [edid] to the "
                               "panel's own connector");
}

static gboolean
is_locked(const PcDpcdLink *link)
{
    return link->lanes_used > 0 && link->lanes_locked == link->lanes_used && link->aligned;
}

/* The source may still be training the link, or training it again. */
static gboolean
await_lock(PcRun *run, PcDpcdLink *link, GError **error)
{
    const gint64 first_us = run->optics.picture_settled_us;

    for (gint64 next_us = first_us;; next_us = pc_run_now_us(run) + LOCK_RETRY_US) {
        if (!pc_run_wait_until(run, next_us, error) ||
            !pc_dpcd_read_link(run->bench->edid, link, run->stop, error))
            return FALSE;
        if (is_locked(link) || pc_run_now_us(run) > first_us + LOCK_PATIENCE_US)
            return TRUE;
    }
}

static gboolean
measure_lanes(PcRun *run, GError **error)
{
    PcDpcdLink link;

    if (!pc_identify(run, error) || !pc_power_raise(run, PC_LEVEL_VIDEO, error) ||
        !await_lock(run, &link, error))
        return FALSE;
    pc_run_measure(run, "link.lanes", link.lanes);
    pc_run_measure(run, "link.rate", link.rate_gbit_s);
    if (link.lanes_used == 0)
        return pc_fail(
            error, PC_ERROR_CONDITION,
            "the video source has not trained the link; see that [pattern] names the panel's connector");
    /* The source chooses these two, so no limit may fail a panel by them. */
    pc_run_measure_against(run, "link.lanes_used", link.lanes_used, "", PC_LIMIT_NONE);
    pc_run_measure_against(run, "link.rate_used", link.rate_used_gbit_s, "Gbit/s", PC_LIMIT_NONE);
    if (is_locked(&link)) {
        pc_run_measure_text(run, "link.status", "locked", "locked", TRUE);
        return TRUE;
    }

    g_autofree char *symptom = g_strdup_printf("%u of %u lanes lock%s", link.lanes_locked, link.lanes_used,
                                               link.aligned ? "" : ", with no alignment");
    return blame_on_word(run, "link.status", "not locked", "locked", symptom, error);
}

static gboolean
run_link(PcRun *run, GError **error)
{
    return run->model->link != PC_LINK_EDP ||
           (check_aux_is_the_panels(run, error) && measure_hpd(run, error) && measure_lanes(run, error));
}

static gboolean
check(const PcJob *job, const PcBench *bench, GError **error)
{
    if (job->model->link != PC_LINK_EDP)
        return TRUE;
    if (bench->scope->channel[PC_SIGNAL_VDD] == 0 || bench->scope->channel[PC_SIGNAL_HPD] == 0)
        return pc_fail(error, PC_ERROR_INVALID,
                       "step link needs VDD and HPD on the scope; give both a channel under [scope]");
    return bench->edid->has_aux ||
           pc_fail(
               error, PC_ERROR_INVALID,
               "step link needs the panel's AUX channel; add aux under [edid], with the connector's folder "
               "or its /dev/drm_dp_auxN");
}

static double
estimate_s(const PcRun *run)
{
    return run->model->link == PC_LINK_EDP ? 3 : 0;
}

const PcStep pc_step_link = {
    .id = "link",
    .roles = PC_ROLE_BIT(PC_ROLE_FIXTURE) | PC_ROLE_BIT(PC_ROLE_SCOPE) | PC_ROLE_BIT(PC_ROLE_EDID) |
             PC_ROLE_BIT(PC_ROLE_PATTERN),
    .level = PC_LEVEL_OFF,
    .darkens = TRUE,
    .judges = (const char *const[]){"link.", NULL},
    .check = check,
    .estimate_s = estimate_s,
    .run = run_link,
};

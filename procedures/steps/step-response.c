/* The time from black to white and back, each from 10 to 90 %, by the photodiode on the scope. */
#include "photodiode.h"
#include "step.h"
#include "transition.h"

/* Each side of the trigger. Light that has not come to rest gets a second, longer capture. */
#define REACH_S 0.25
#define LONG_REACH_S 1.0
#define SAMPLES_A_REACH 12500
#define HEADROOM 0.06
/* The evidence runs this many times the edge's length past each crossing. */
#define KEPT_EDGES 1.0

typedef struct {
    const char *id;
    const char *raw_id;
    gboolean falling;
} Direction;

static PcCaptureSetup
setup_for(const PcGlow *black, const PcGlow *white, gboolean falling, double reach_s)
{
    const double margin_v = HEADROOM * (white->highest_v - black->lowest_v);

    return (PcCaptureSetup){
        .ranges[PC_SIGNAL_LIGHT] = {.wanted = TRUE,
                                    .low = black->lowest_v - margin_v,
                                    .high = white->highest_v + margin_v},
        .trigger = PC_SIGNAL_LIGHT,
        .falling = falling,
        /* Under the ripple's troughs, which would set the scope off. */
        .level = (black->highest_v + white->lowest_v) / 2,
        .before_s = reach_s,
        .after_s = reach_s,
        .max_interval_s = reach_s / SAMPLES_A_REACH,
    };
}

static gboolean
capture_change(PcRun *run, const PcCaptureSetup *setup, PcCapture *capture, GError **error)
{
    const PcPicture from = pc_picture_solid(setup->falling ? PC_RGB_WHITE : PC_RGB_BLACK);
    const PcPicture to = pc_picture_solid(setup->falling ? PC_RGB_BLACK : PC_RGB_WHITE);

    return pc_photodiode_show(run, from, error) && pc_scope_arm(run->bench->scope, setup, run->stop, error) &&
           pc_probe_show(run, to, error) && pc_photodiode_fetch(run, capture, error);
}

static gboolean
refuse(PcTransitionResult result, GError **error)
{
    switch (result) {
    case PC_TRANSITION_WEAK:
        return pc_photodiode_refuse_weak(error);
    case PC_TRANSITION_CHOPPED:
        return pc_fail(error, PC_ERROR_CONDITION,
                       "the backlight pulses too deeply for the response to be timed; run it at full duty");
    case PC_TRANSITION_ABRUPT:
        return pc_fail(error, PC_ERROR_CONDITION,
                       "the light changed too abruptly to be timed; check that the photodiode sees the "
                       "picture, and check its cable");
    default:
        return pc_fail(error, PC_ERROR_CONDITION,
                       "the photodiode's trace has no plateau on each side of one edge; check that the "
                       "photodiode is held still and that the scope couples it directly");
    }
}

/* The part of @wave around an edge of @edge_s that begins at time 0. */
static PcWave
around_edge(PcWave wave, double edge_s)
{
    const double first = fmax((-KEPT_EDGES * edge_s - wave.start_s) / wave.interval_s, 0);
    const double end = fmin(((1 + KEPT_EDGES) * edge_s - wave.start_s) / wave.interval_s, (double)wave.count);

    wave.values += (gsize)first;
    wave.start_s += floor(first) * wave.interval_s;
    wave.count = (gsize)end - (gsize)first;
    return wave;
}

static void
keep_traces(PcRun *run, const Direction *direction, PcWave raw, const PcTransition *edge)
{
    const double edge_s = edge->at_90_percent_s - edge->at_10_percent_s;
    PcWave light = {edge->shares, edge->count, edge->start_s - edge->at_10_percent_s, edge->interval_s};

    raw.start_s = -edge->at_10_percent_s;
    raw = around_edge(raw, edge_s);
    light = around_edge(light, edge_s);
    pc_run_keep_trace(run, direction->id, "%", &light, 0, 100);
    pc_run_keep_trace(run, direction->raw_id, "V", &raw, 0, 1);
}

static gboolean
time_change(PcRun *run, const PcGlow *black, const PcGlow *white, const Direction *direction, double *time_ms,
            GError **error)
{
    static const double reaches_s[] = {REACH_S, LONG_REACH_S};
    g_auto(PcCapture) capture = {0};
    const PcWave *wave = &capture.waves[PC_SIGNAL_LIGHT];
    PcTransitionResult result = PC_TRANSITION_NO_PLATEAU;

    for (gsize i = 0; i < G_N_ELEMENTS(reaches_s) && result == PC_TRANSITION_NO_PLATEAU && !wave->clipped;
         i++) {
        const PcCaptureSetup setup = setup_for(black, white, direction->falling, reaches_s[i]);
        g_auto(PcTransition) edge = {0};

        if (!capture_change(run, &setup, &capture, error))
            return FALSE;
        result = pc_transition_time(wave->values, wave->count, wave->interval_s, wave->resolution,
                                    direction->falling, &edge);
        if (result == PC_TRANSITION_TIMED && !wave->clipped) {
            keep_traces(run, direction, *wave, &edge);
            *time_ms = (edge.at_90_percent_s - edge.at_10_percent_s) * 1000;
            return TRUE;
        }
    }
    pc_run_keep_trace(run, direction->raw_id, "V", wave, 0, 1);
    return wave->clipped ? pc_photodiode_refuse_clipped(error) : refuse(result, error);
}

static gboolean
run_response(PcRun *run, GError **error)
{
    static const Direction rise = {"response.rise", "response.rise.raw", FALSE};
    static const Direction fall = {"response.fall", "response.fall.raw", TRUE};
    PcGlow black = {0};
    PcGlow white = {0};
    double rise_ms = 0;
    double fall_ms = 0;

    if (!pc_photodiode_find_swing(run, &black, &white, error))
        return FALSE;
    if (white.lowest_v - black.highest_v < (white.mean_v - black.mean_v) / 5)
        return refuse(PC_TRANSITION_CHOPPED, error);
    if (!time_change(run, &black, &white, &rise, &rise_ms, error) ||
        !time_change(run, &black, &white, &fall, &fall_ms, error))
        return FALSE;
    pc_run_measure(run, rise.id, rise_ms);
    pc_run_measure(run, fall.id, fall_ms);
    pc_run_measure(run, "response.total", rise_ms + fall_ms);
    return TRUE;
}

static gboolean
check(const PcJob *job, const PcBench *bench, GError **error)
{
    return pc_photodiode_check(bench, "response", error);
}

static double
estimate_s(const PcRun *run)
{
    return 8;
}

const PcStep pc_step_response = {
    .id = "response",
    .roles = PC_ROLE_BIT(PC_ROLE_PATTERN) | PC_ROLE_BIT(PC_ROLE_SCOPE),
    .level = PC_LEVEL_LIT,
    .needs_warm_panel = TRUE,
    .judges = (const char *const[]){"response.", NULL},
    .check = check,
    .estimate_s = estimate_s,
    .run = run_response,
};

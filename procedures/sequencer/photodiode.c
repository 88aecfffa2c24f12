#include "photodiode.h"

#include "watch.h"
#include "waveform.h"

#define WIDEST_LOW_V (-3.5)
#define WIDEST_HIGH_V 12.5
#define HOLD_MS 500
#define SURVEY_S 0.05
#define SAMPLES_A_CAPTURE 2500
#define COARSEST_INTERVAL_S 50e-6
#define MOST_ZOOMS 4
#define LEAST_SWING_V 0.02
/* About 94 % of white, and two steps below it on a 6-bit panel. */
#define NEAR_WHITE 247
#define LEAST_NEAR_WHITE_DROP 0.01

gboolean
pc_photodiode_check(const PcBench *bench, const char *step, GError **error)
{
    return bench->scope->channel[PC_SIGNAL_LIGHT] != 0 ||
           pc_fail(error, PC_ERROR_INVALID,
                   "step %s needs a photodiode on the scope; set light_channel under [scope], or use a plan "
                   "without that step",
                   step);
}

gboolean
pc_photodiode_refuse_clipped(GError **error)
{
    return pc_fail(error, PC_ERROR_RANGE,
                   "the photodiode's trace is clipped; lower its gain, and check light_probe in the station "
                   "file");
}

gboolean
pc_photodiode_refuse_weak(GError **error)
{
    return pc_fail(
        error, PC_ERROR_RANGE,
        "the photodiode gives too little signal above its noise; check that it faces the panel and "
        "that more light gives more volts, or raise its gain");
}

gboolean
pc_photodiode_show(PcRun *run, PcPicture picture, GError **error)
{
    return pc_probe_show(run, picture, error) &&
           pc_run_wait_until(run, run->optics.picture_settled_us + PC_MS(HOLD_MS), error);
}

gboolean
pc_photodiode_fetch(PcRun *run, PcCapture *capture, GError **error)
{
    pc_capture_clear(capture);
    return pc_scope_fetch(run->bench->scope, capture, run->stop, error) &&
           pc_pattern_source_check(run->bench->pattern, run->stop, error) && pc_watch_check_lid(run, error);
}

gboolean
pc_photodiode_watch(PcRun *run, PcSignalRange range, double span_s, PcCapture *capture, GError **error)
{
    const PcCaptureSetup setup = {
        .ranges[PC_SIGNAL_LIGHT] = {.wanted = TRUE, .low = range.low, .high = range.high},
        .trigger = PC_SIGNAL_LIGHT,
        .untriggered = TRUE,
        .before_s = span_s / 2,
        .after_s = span_s / 2,
        .max_interval_s = fmin(span_s / SAMPLES_A_CAPTURE, COARSEST_INTERVAL_S),
    };

    return pc_scope_arm(run->bench->scope, &setup, run->stop, error) &&
           pc_photodiode_fetch(run, capture, error);
}

gboolean
pc_photodiode_survey(PcRun *run, PcPicture picture, PcGlow *glow, GError **error)
{
    PcSignalRange range = {.low = WIDEST_LOW_V, .high = WIDEST_HIGH_V};
    g_auto(PcCapture) capture = {0};
    const PcWave *wave = &capture.waves[PC_SIGNAL_LIGHT];

    if (!pc_photodiode_show(run, picture, error))
        return FALSE;
    for (int zoom = 0; zoom < MOST_ZOOMS; zoom++) {
        if (!pc_photodiode_watch(run, range, SURVEY_S, &capture, error))
            return FALSE;
        /* A scope's offset differs between ranges, so a zoom can miss. The reading before it stands. */
        if (wave->clipped)
            return zoom > 0 || pc_photodiode_refuse_clipped(error);
        *glow =
            (PcGlow){pc_waveform_mean(wave->values, wave->count), pc_waveform_min(wave->values, wave->count),
                     pc_waveform_max(wave->values, wave->count), wave->resolution};

        const double before_v = range.high - range.low;
        const double margin_v = fmax(before_v / 50, (glow->highest_v - glow->lowest_v) / 4);
        range = (PcSignalRange){.low = glow->lowest_v - margin_v, .high = glow->highest_v + margin_v};
        if (range.high - range.low > before_v / 2)
            break;
    }
    return TRUE;
}

/* An amplifier at its rail gives a clean plateau that the scope cannot tell from white, and edges that are
 * too quick. It also gives the same for a grey just below white. */
gboolean
pc_photodiode_find_swing(PcRun *run, PcGlow *black, PcGlow *white, GError **error)
{
    PcGlow grey = {0};

    if (!pc_photodiode_survey(run, pc_picture_solid(PC_RGB_WHITE), white, error) ||
        !pc_photodiode_survey(run, pc_picture_solid(PC_RGB_GREY(NEAR_WHITE)), &grey, error) ||
        !pc_photodiode_survey(run, pc_picture_solid(PC_RGB_BLACK), black, error))
        return FALSE;

    const double swing_v = white->mean_v - black->mean_v;
    if (swing_v < LEAST_SWING_V)
        return pc_photodiode_refuse_weak(error);
    if (fmin(white->mean_v - grey.mean_v, white->highest_v - grey.highest_v) <
        LEAST_NEAR_WHITE_DROP * swing_v)
        return pc_fail(error, PC_ERROR_RANGE,
                       "the photodiode reads a light grey as high as white, so its amplifier is clipping; "
                       "lower its gain");
    return TRUE;
}

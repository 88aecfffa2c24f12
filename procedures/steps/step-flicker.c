/* How much the light of a still picture wavers, by the photodiode on the scope. */
#include "flicker.h"
#include "photodiode.h"
#include "step.h"

#define SPAN_S 0.98
#define KEPT_S 0.2

static PcPicture
picture_of(const PcModel *model)
{
    const PcFlickerPicture choice = model->flicker_picture;
    const guint32 grey = PC_RGB_GREY(model->flicker_level);

    if (choice == PC_FLICKER_GREY)
        return pc_picture_solid(grey);
    return (PcPicture){
        .kind = PC_PICTURE_CHESSBOARD,
        .background = PC_RGB_BLACK,
        .foreground = grey,
        .width = choice == PC_FLICKER_ROWS ? 1 : model->width_px,
        .height = choice == PC_FLICKER_COLUMNS ? 1 : model->height_px,
    };
}

/* A close range resolves faint flicker. Flicker too slow for the survey to see leaves it, and gets a range
 * from darkness up. */
static gboolean
capture_unclipped(PcRun *run, const PcGlow *black, const PcGlow *glow, PcCapture *capture, GError **error)
{
    const double margin_v = (glow->highest_v - glow->lowest_v) / 4 + 4 * glow->resolution_v;
    const PcSignalRange close = {.low = glow->lowest_v - margin_v, .high = glow->highest_v + margin_v};
    const PcSignalRange wide = {.low = black->lowest_v, .high = 2 * glow->highest_v - black->mean_v};
    const PcWave *wave = &capture->waves[PC_SIGNAL_LIGHT];

    if (!pc_photodiode_watch(run, close, SPAN_S, capture, error) ||
        (wave->clipped && !pc_photodiode_watch(run, wide, SPAN_S, capture, error)))
        return FALSE;
    return !wave->clipped || pc_photodiode_refuse_clipped(error);
}

static gboolean
run_flicker(PcRun *run, GError **error)
{
    g_auto(PcCapture) capture = {0};
    PcGlow black = {0};
    PcGlow white = {0};
    PcGlow glow = {0};
    PcFlicker flicker = {0};

    if (!pc_photodiode_find_swing(run, &black, &white, error) ||
        !pc_photodiode_survey(run, picture_of(run->model), &glow, error) ||
        !capture_unclipped(run, &black, &glow, &capture, error))
        return FALSE;

    /* Black stands for darkness, since the backlight must stay on. That errs towards more flicker. */
    PcWave wave = capture.waves[PC_SIGNAL_LIGHT];
    if (!pc_flicker_measure(wave.values, wave.count, wave.interval_s, black.mean_v, wave.resolution,
                            &flicker))
        return pc_photodiode_refuse_weak(error);
    wave.start_s = 0;
    wave.count = MIN(wave.count, (gsize)(KEPT_S / wave.interval_s));
    pc_run_keep_trace(run, "flicker.light", "V", &wave, black.mean_v, 1);
    pc_run_measure(run, "flicker.contrast", flicker.contrast_percent);
    pc_run_measure(run, "flicker.jeita", flicker.jeita_db);
    return TRUE;
}

static gboolean
check(const PcJob *job, const PcBench *bench, GError **error)
{
    return pc_photodiode_check(bench, "flicker", error);
}

static double
estimate_s(const PcRun *run)
{
    return 8;
}

const PcStep pc_step_flicker = {
    .id = "flicker",
    .roles = PC_ROLE_BIT(PC_ROLE_PATTERN) | PC_ROLE_BIT(PC_ROLE_SCOPE),
    .level = PC_LEVEL_LIT,
    .needs_warm_panel = TRUE,
    .judges = (const char *const[]){"flicker.", NULL},
    .check = check,
    .estimate_s = estimate_s,
    .run = run_flicker,
};

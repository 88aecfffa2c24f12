#include "power.h"

#include "number.h"
#include "rails.h"
#include "switch-off.h"

static gboolean
wait_gap(PcRun *run, gint64 since_us, PcGapId gap, GError **error)
{
    return pc_run_wait_until(run, since_us + pc_gap_us(run->model, gap), error);
}

static gboolean
close_switch(PcRun *run, PcLine line, GError **error)
{
    return pc_check_cancelled(run->stop, error) && pc_fixture_set(run->bench->fixture, line, TRUE, error);
}

static gboolean
go_down(PcRun *run, PcLevel level, GError **error)
{
    if (!pc_switch_down(run->bench, run->model, run->power.level, level, error))
        return FALSE;
    run->power.level = level;
    return TRUE;
}

gboolean
pc_power_get_ready(PcRun *run, GError **error)
{
    return go_down(run, PC_LEVEL_OFF, error) && pc_rail_verify(run, PC_RAIL_VDD, error) &&
           wait_gap(run, run->bench->vdd_off_us, PC_GAP_OFF_TIME, error);
}

/* A VDD that is still falling could trigger the scope, so one that this run switched off gets its time. */
gboolean
pc_power_start_getting_ready(PcRun *run, GError **error)
{
    if (run->power.level > PC_LEVEL_OFF || run->bench->vdd_off_us >= run->started_us)
        return pc_power_get_ready(run, error);
    return pc_rail_start(run, PC_RAIL_VDD, error);
}

static gboolean
switch_logic_on(PcRun *run, GError **error)
{
    if (!pc_power_get_ready(run, error))
        return FALSE;
    run->bench->known_off = FALSE;
    run->power.level = PC_LEVEL_LOGIC;
    pc_run_set_power_state(run, PC_POWER_ON);
    if (!close_switch(run, PC_LINE_VDD, error))
        return FALSE;
    run->power.logic_since_us = pc_run_now_us(run);
    pc_rail_disturb(run, PC_RAIL_VDD);
    return TRUE;
}

/* The specification's own timing, never that of the panel under test. */
static PcVideoMode
mode_of(const PcModel *model)
{
    PcEdid edid;

    if (model->edids->len == 0 || !pc_edid_decode(g_ptr_array_index(model->edids, 0), &edid, NULL))
        return (PcVideoMode){.horizontal.active = model->width_px, .vertical.active = model->height_px};

    const PcEdidTiming *t = &edid.timing;
    return (PcVideoMode){
        t->pixel_clock_khz,
        {t->width_px, t->h_front_porch, t->h_sync_width, t->h_total, t->h_sync_positive},
        {t->height_px, t->v_front_porch, t->v_sync_width, t->v_total, t->v_sync_positive},
    };
}

static gboolean
start_video(PcRun *run, GError **error)
{
    const PcVideoMode mode = mode_of(run->model);
    PcPatternSource *pattern = run->bench->pattern;

    run->power.level = PC_LEVEL_VIDEO;
    run->optics.picture = pc_picture_solid(PC_RGB_BLACK);
    if (!pc_pattern_source_start(pattern, &mode, &run->optics.picture, run->stop, error))
        return FALSE;
    run->power.video_since_us = pc_run_now_us(run);
    run->optics.picture_settled_us = run->power.video_since_us + PC_MS(pattern->settle_ms);
    pc_rail_disturb(run, PC_RAIL_VDD);
    return TRUE;
}

static double
logic_age_ms(const PcRun *run)
{
    return (double)(pc_run_now_us(run) - run->power.logic_since_us) / 1000;
}

/* An LVDS panel wants its video within moments of VDD, so after its EDID it is switched on afresh. How soon
 * a graphics card sets a mode is beyond the station, so a late one is noted and no more. */
static gboolean
switch_video_on(PcRun *run, GError **error)
{
    const PcGap *gap = &run->model->gaps[PC_GAP_VDD_TO_VIDEO];

    if (logic_age_ms(run) > gap->max_ms / 2 && !switch_logic_on(run, error))
        return FALSE;
    if (!wait_gap(run, run->power.logic_since_us, PC_GAP_VDD_TO_VIDEO, error) || !start_video(run, error))
        return FALSE;
    if (logic_age_ms(run) > gap->max_ms)
        pc_record_set_fact(run->record, "late_video_ms", pc_number_fixed(logic_age_ms(run), 0).text);
    /* The supply settles behind the open switch while the dark steps run. */
    return pc_rail_start(run, PC_RAIL_VLED, error);
}

/* PWM to enable may have a longest gap too, so all other waiting comes before it. */
static gboolean
switch_backlight_on(PcRun *run, GError **error)
{
    const double frequency_hz = pc_limit_nominal(run->model->pwm_hz);

    if (!pc_rail_verify(run, PC_RAIL_VLED, error) ||
        !wait_gap(run, run->power.video_since_us, PC_GAP_VIDEO_TO_ENABLE, error))
        return FALSE;
    run->power.level = PC_LEVEL_LIT;
    if (!close_switch(run, PC_LINE_VLED, error) ||
        !wait_gap(run, pc_run_now_us(run), PC_GAP_VLED_TO_PWM, error) ||
        !pc_fixture_set_pwm(run->bench->fixture, frequency_hz, 1, error) ||
        !wait_gap(run, pc_run_now_us(run), PC_GAP_PWM_TO_ENABLE, error) ||
        !close_switch(run, PC_LINE_ENABLE, error))
        return FALSE;
    run->power.lit_since_us = pc_run_now_us(run);
    pc_rail_disturb(run, PC_RAIL_VLED);
    return TRUE;
}

static gboolean
go_by_fixture(PcRun *run, PcLevel level, GError **error)
{
    static gboolean (*const leave[])(PcRun * run, GError * *error) = {
        [PC_LEVEL_OFF] = switch_logic_on,
        [PC_LEVEL_LOGIC] = switch_video_on,
        [PC_LEVEL_VIDEO] = switch_backlight_on,
    };
    gboolean ok = run->power.level <= level || go_down(run, level, error);

    while (ok && run->power.level < level)
        ok = leave[run->power.level](run, error);
    return ok;
}

static gboolean
go_by_hand(PcRun *run, PcLevel level, GError **error)
{
    const gboolean lit = level == PC_LEVEL_LIT;
    const PcPrompt prompt = {.kind = lit ? PC_PROMPT_BACKLIGHT_ON : PC_PROMPT_BACKLIGHT_OFF};

    if (level < PC_LEVEL_VIDEO || level == run->power.level)
        return TRUE;
    if (run->power.level < PC_LEVEL_VIDEO && !start_video(run, error))
        return FALSE;
    if (!pc_run_ask(run, &prompt, NULL, error))
        return FALSE;
    run->power.level = level;
    run->power.lit_since_us = pc_run_now_us(run);
    return TRUE;
}

gboolean
pc_power_go(PcRun *run, PcLevel level, GError **error)
{
    if (run->bench->fixture == NULL)
        return go_by_hand(run, level, error);

    run->power.switching = TRUE;
    const gboolean ok = go_by_fixture(run, level, error);
    run->power.switching = FALSE;
    return ok;
}

gboolean
pc_power_raise(PcRun *run, PcLevel level, GError **error)
{
    return run->power.level >= level || pc_power_go(run, level, error);
}

gboolean
pc_power_finish(PcRun *run, GError **error)
{
    PcBench *bench = run->bench;
    const PcLevel level = run->power.level;

    run->power.level = PC_LEVEL_OFF;
    if (bench->fixture == NULL) {
        if (level >= PC_LEVEL_VIDEO)
            pc_pattern_source_stop(bench->pattern, NULL);
        return TRUE;
    }

    /* With the state unknown, as when the run could not make the bench safe, everything may be on. */
    const gboolean unknown = run->power.state == PC_POWER_UNKNOWN;
    const gboolean ok = bench->known_off || (unknown ? pc_sequencer_make_safe(bench, error)
                                                     : pc_switch_off(bench, run->model, level, error));
    pc_run_set_power_state(run, ok ? PC_POWER_OFF : PC_POWER_UNKNOWN);
    return ok;
}

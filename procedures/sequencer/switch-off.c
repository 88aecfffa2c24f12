#include "switch-off.h"

/* The specifications time some gaps from the end of a rail's edge, which may take this long. */
#define RAIL_EDGE_MS 10
/* For a fixture with no model in it: the frequency is of no account at zero duty. */
#define ANY_PWM_HZ 1000

/* The longest least gaps of the eDP and LVDS sequences, which also lie under their longest gaps. */
static const double any_panel_ms[PC_N_GAPS] = {
    [PC_GAP_DISABLE_TO_PWM_OFF] = 10,
    [PC_GAP_PWM_OFF_TO_VLED_OFF] = 10,
    [PC_GAP_DISABLE_TO_VIDEO_OFF] = 200,
};

gint64
pc_gap_us(const PcModel *model, PcGapId gap)
{
    const double least_ms = model != NULL ? model->gaps[gap].min_ms : any_panel_ms[gap];
    const gboolean follows_edge = gap == PC_GAP_VLED_TO_PWM || gap == PC_GAP_OFF_TIME;

    return PC_MS(least_ms + (follows_edge ? RAIL_EDGE_MS : 0));
}

typedef struct {
    PcBench *bench;
    const PcModel *model;
    gboolean fixture_works;
    GError *fault; /* the first */
    gboolean pwm_failed;
} Descent;

static void
note_fault(Descent *self, GError *fault)
{
    if (self->fault == NULL)
        self->fault = fault;
    else
        g_clear_error(&fault);
}

static void
pause_after(Descent *self, gint64 since_us, PcGapId gap)
{
    pc_clock_sleep_until(self->bench->clock, since_us + pc_gap_us(self->model, gap), NULL, NULL);
}

static gint64
now_us(const Descent *self)
{
    return pc_clock_now_us(self->bench->clock);
}

/* A fixture that has failed once is left alone: each further try would keep the panel on for a time-out. */
static void
open_switch(Descent *self, PcLine line)
{
    GError *fault = NULL;

    self->fixture_works = self->fixture_works && pc_fixture_set(self->bench->fixture, line, FALSE, &fault);
    note_fault(self, fault);
}

/* The PWM channel is a device of its own, so the switches are still tried after its fault. */
static void
stop_pwm(Descent *self)
{
    const double frequency_hz = self->model != NULL ? pc_limit_nominal(self->model->pwm_hz) : ANY_PWM_HZ;
    GError *fault = NULL;

    self->pwm_failed =
        self->fixture_works && !pc_fixture_set_pwm(self->bench->fixture, frequency_hz, 0, &fault);
    note_fault(self, fault);
}

static void
cut_supply(Descent *self, PcRail rail)
{
    GError *fault = NULL;

    if (self->bench->supply != NULL)
        pc_supply_output(self->bench->supply, rail, FALSE, NULL, &fault);
    note_fault(self, fault);
}

/* Returns when the backlight was disabled. */
static gint64
darken(Descent *self)
{
    open_switch(self, PC_LINE_ENABLE);
    const gint64 disabled_us = now_us(self);
    pause_after(self, disabled_us, PC_GAP_DISABLE_TO_PWM_OFF);
    stop_pwm(self);
    pause_after(self, now_us(self), PC_GAP_PWM_OFF_TO_VLED_OFF);
    if (self->pwm_failed)
        cut_supply(self, PC_RAIL_VLED);
    open_switch(self, PC_LINE_VLED);
    if (!self->fixture_works && !self->pwm_failed)
        cut_supply(self, PC_RAIL_VLED);
    return disabled_us;
}

static void
end_video(Descent *self)
{
    GError *fault = NULL;

    if (self->bench->pattern != NULL)
        pc_pattern_source_stop(self->bench->pattern, &fault);
    note_fault(self, fault);
}

static void
descend(Descent *self, PcLevel from, PcLevel to)
{
    if (from >= PC_LEVEL_LIT && to < PC_LEVEL_LIT)
        pause_after(self, darken(self), PC_GAP_DISABLE_TO_VIDEO_OFF);
    if (from >= PC_LEVEL_VIDEO && to < PC_LEVEL_VIDEO) {
        end_video(self);
        pause_after(self, now_us(self), PC_GAP_VIDEO_OFF_TO_VDD_OFF);
    }
    if (from >= PC_LEVEL_LOGIC && to < PC_LEVEL_LOGIC) {
        open_switch(self, PC_LINE_VDD);
        if (!self->fixture_works)
            cut_supply(self, PC_RAIL_VDD);
        self->bench->vdd_off_us = now_us(self);
    }
}

gboolean
pc_switch_down(PcBench *bench, const PcModel *model, PcLevel from, PcLevel to, GError **error)
{
    Descent descent = {bench, model, TRUE};

    descend(&descent, from, to);
    if (descent.fault != NULL)
        g_propagate_error(error, descent.fault);
    return descent.fault == NULL;
}

/* Returns (transfer full): the first fault of a switch or of an output; NULL once all are confirmed off. A
 * video source that does not answer powers nothing. */
static GError *
switch_all_off(PcBench *bench, const PcModel *model, PcLevel from)
{
    Descent descent = {bench, model, TRUE};

    if (bench->fixture != NULL)
        descend(&descent, from, PC_LEVEL_OFF);
    if (descent.fixture_works) {
        if (!descent.pwm_failed)
            g_clear_error(&descent.fault);
        cut_supply(&descent, PC_RAIL_VLED);
        cut_supply(&descent, PC_RAIL_VDD);
    }
    return descent.fault;
}

gboolean
pc_switch_off(PcBench *bench, const PcModel *model, PcLevel from, GError **error)
{
    g_autoptr(GError) first = switch_all_off(bench, model, from);
    /* A fault drops the link, so the second round speaks over a fresh one. */
    g_autoptr(GError) second = first != NULL ? switch_all_off(bench, model, PC_LEVEL_LIT) : NULL;

    bench->known_off = second == NULL;
    if (second == NULL)
        return TRUE;
    return pc_fail(error, PC_ERROR_STILL_POWERED,
                   "power could not be confirmed off, so do not unplug the panel; switch the supply off by "
                   "hand. %s",
                   second->message);
}

gboolean
pc_sequencer_make_safe(PcBench *bench, GError **error)
{
    return pc_switch_off(bench, NULL, PC_LEVEL_LIT, error);
}

/* The world's state: what is set from outside, and what reaches the panel because of it. */
#include "sim-state.h"

#include <string.h>

/* Of the fixture's inputs. */
#define INPUT_THRESHOLD_V 1.4

/* A bench supply's own ramp, well beyond the 10 ms that panels allow. */
#define SUPPLY_RISE_MS 30.0

PcSimWorld *
pc_sim_world_new(PcClock *clock)
{
    PcSimWorld *self = g_new0(PcSimWorld, 1);
    self->clock = clock;
    self->created_us = pc_clock_now_us(clock);
    self->lines[PC_LINE_LID_SHUT] = TRUE;
    pc_sim_panel_init(&self->panel);
    return self;
}

void
pc_sim_world_free(PcSimWorld *self)
{
    if (self == NULL)
        return;
    g_free(self->adapter);
    g_free(self);
}

gboolean
pc_sim_world_is_powered(const PcSimWorld *self)
{
    return self->inputs[PC_SIM_IN_VDD] || self->inputs[PC_SIM_IN_VLED];
}

gint64
pc_sim_world_now_us(const PcSimWorld *self)
{
    return pc_clock_now_us(self->clock);
}

const PcSimPanel *
pc_sim_world_panel(const PcSimWorld *self)
{
    return &self->panel;
}

double
pc_sim_world_noise(PcSimWorld *self)
{
    /* A Weyl sequence through a mixer. Four uniform bytes add up to a mean of 510, with a deviation of 147.8.
     */
    self->dice += 0x9E3779B9U;
    guint32 bits = (self->dice ^ (self->dice >> 16)) * 0x85EBCA6BU;
    bits = (bits ^ (bits >> 13)) * 0xC2B2AE35U;
    bits ^= bits >> 16;
    const guint32 pairs = (bits & 0x00FF00FFU) + ((bits >> 8) & 0x00FF00FFU);
    const int sum = (int)((pairs & 0xFFFFU) + (pairs >> 16));
    return (sum - 510) * (1 / 147.8) * self->panel.noise;
}

static gboolean
is_by_hand(const PcSimWorld *self)
{
    return self->power == PC_SIM_POWER_BY_HAND || self->power == PC_SIM_POWER_BY_HAND_LIT;
}

static gboolean
rail_is_live(const PcSimWorld *self, PcRail rail, PcLine load_switch)
{
    return self->lines[load_switch] && self->outputs[rail].on && self->outputs[rail].voltage_v > 0;
}

static gboolean
input_is_driven(const PcSimWorld *self, PcSimInput input)
{
    if (input == PC_SIM_IN_VIDEO)
        return self->video.on;
    if (is_by_hand(self))
        return input == PC_SIM_IN_VDD || self->power == PC_SIM_POWER_BY_HAND_LIT;
    switch (input) {
    case PC_SIM_IN_VDD:
        return rail_is_live(self, PC_RAIL_VDD, PC_LINE_VDD);
    case PC_SIM_IN_VLED:
        return rail_is_live(self, PC_RAIL_VLED, PC_LINE_VLED);
    case PC_SIM_IN_PWM:
        return self->duty > 0;
    default:
        return self->lines[PC_LINE_ENABLE];
    }
}

static void
follow_backlight(PcSimWorld *self)
{
    const gboolean *inputs = self->inputs;
    const gboolean lit = inputs[PC_SIM_IN_VLED] && inputs[PC_SIM_IN_PWM] && inputs[PC_SIM_IN_ENABLE];
    if (lit == self->lit)
        return;
    self->heat = self->racked ? pc_sim_light_heat(self) : 0;
    self->lit = lit;
    self->lit_since_us = pc_sim_world_now_us(self);
    pc_sim_referee_log(self, "backlight", lit);
}

static void
toggle_input(PcSimWorld *self, PcSimInput input, double vdd_rise_ms)
{
    static const char *const events[PC_SIM_N_INPUTS] = {
        [PC_SIM_IN_VDD] = "vdd", [PC_SIM_IN_VIDEO] = "video", [PC_SIM_IN_VLED] = "vled"};

    self->inputs[input] = !self->inputs[input];
    if (events[input] != NULL)
        pc_sim_referee_log(self, events[input], self->inputs[input]);
    follow_backlight(self);
    if (input == PC_SIM_IN_VDD) {
        self->vdd_rise_ms = vdd_rise_ms;
        pc_sim_power_vdd_switched(self);
    }
    pc_sim_referee_input_changed(self, input);
}

/* Carries a change through to the panel. If it brings VDD up, that takes @vdd_rise_ms. */
static void
settle_with_ramp(PcSimWorld *self, double vdd_rise_ms)
{
    const gboolean was_lit = self->lit;
    for (int input = PC_SIM_N_INPUTS - 1; input >= 0; input--) {
        if (self->inputs[input] && !input_is_driven(self, input))
            toggle_input(self, input, vdd_rise_ms);
    }
    for (int input = 0; input < PC_SIM_N_INPUTS; input++) {
        if (!self->inputs[input] && input_is_driven(self, input))
            toggle_input(self, input, vdd_rise_ms);
    }
    pc_sim_power_follow(self);
    pc_sim_light_follow(self, was_lit && self->lit);
}

static void
settle(PcSimWorld *self)
{
    settle_with_ramp(self, self->panel.faults.vdd_rise_ms);
}

static void
end_power_by_hand(PcSimWorld *self)
{
    if (!is_by_hand(self))
        return;
    self->power = PC_SIM_POWER_UNCLAIMED;
    settle(self);
}

void
pc_sim_world_power_by_hand(PcSimWorld *self, gboolean backlight)
{
    self->power = backlight ? PC_SIM_POWER_BY_HAND_LIT : PC_SIM_POWER_BY_HAND;
    settle(self);
}

void
pc_sim_world_attach_fixture(PcSimWorld *self)
{
    end_power_by_hand(self);
    self->power = PC_SIM_POWER_BY_FIXTURE;
}

void
pc_sim_world_replug(PcSimWorld *self)
{
    end_power_by_hand(self);
    pc_sim_referee_check_plugging(self);
}

void
pc_sim_world_fit_adapter(PcSimWorld *self, const char *adapter)
{
    pc_sim_world_replug(self);
    g_free(self->adapter);
    self->adapter = g_strdup(adapter);
}

void
pc_sim_world_load(PcSimWorld *self, const PcSimPanel *panel)
{
    pc_sim_world_replug(self);
    self->panel = *panel;
    self->dice = panel->seed;
    self->tilt_deg = 0;
    self->racked = FALSE;
    self->heat = 0;
    self->lit_since_us = pc_sim_world_now_us(self);
    memset(self->stopwatches, 0, sizeof self->stopwatches);
    settle(self);
}

void
pc_sim_world_set_supply(PcSimWorld *self, PcRail rail, gboolean on, double voltage_v, double limit_a)
{
    const PcSimInput input = rail == PC_RAIL_VDD ? PC_SIM_IN_VDD : PC_SIM_IN_VLED;
    const gboolean moves_under_load = self->inputs[input] && voltage_v != self->outputs[rail].voltage_v;
    self->outputs[rail] = (PcSimOutput){on, voltage_v, limit_a};
    settle_with_ramp(self, SUPPLY_RISE_MS);
    if (moves_under_load && self->inputs[input])
        pc_sim_referee_check_voltage(self, rail);
}

void
pc_sim_world_set_line(PcSimWorld *self, PcLine line, gboolean high)
{
    self->lines[line] = high;
    if (line == PC_LINE_VDD || line == PC_LINE_VLED || line == PC_LINE_ENABLE) {
        pc_sim_world_attach_fixture(self);
        settle(self);
    }
}

gboolean
pc_sim_world_line(const PcSimWorld *self, PcLine line)
{
    if (line == PC_LINE_HPD)
        return self->panel.design.has_hpd && self->panel.hpd_voltage_v > INPUT_THRESHOLD_V &&
               pc_sim_world_link_is_ready(self);
    return self->lines[line];
}

void
pc_sim_world_set_duty(PcSimWorld *self, double duty)
{
    pc_sim_world_attach_fixture(self);
    self->duty = duty;
    settle(self);
}

void
pc_sim_world_set_pwm(PcSimWorld *self, double period_us, double duty)
{
    self->pwm_period_us = period_us;
    pc_sim_world_set_duty(self, duty);
}

void
pc_sim_world_start_video(PcSimWorld *self, int width_px, int height_px, const PcPicture *picture)
{
    if (self->video.on && self->panel.faults.video_stuck)
        return;
    self->video = (PcSimVideo){TRUE, width_px, height_px, *picture};
    settle(self);
}

gboolean
pc_sim_world_show(PcSimWorld *self, const PcPicture *picture)
{
    if (self->video.on && !self->panel.faults.video_stuck) {
        self->video.picture = *picture;
        settle(self);
    }
    return self->video.on;
}

void
pc_sim_world_stop_video(PcSimWorld *self)
{
    self->video.on = FALSE;
    settle(self);
}

gboolean
pc_sim_world_link_is_ready(const PcSimWorld *self)
{
    return pc_sim_power_logic_works(self) && !self->panel.faults.cable_loose &&
           pc_sim_world_now_us(self) >= self->link_ready_us;
}

void
pc_sim_world_sample(PcSimWorld *self, PcSignal signal, double start_s, double interval_s, gsize count,
                    float *volts)
{
    pc_sim_trace_sample(&self->traces[signal], start_s, interval_s, count, volts);
    if (signal == PC_SIGNAL_VDD)
        pc_sim_power_add_ripple(self, start_s, interval_s, count, volts);
    if (signal == PC_SIGNAL_LIGHT)
        pc_sim_light_modulate(self, start_s, interval_s, count, volts);
}

gboolean
pc_sim_world_find_edge(PcSimWorld *self, PcSignal signal, double level_v, gboolean falling, double since_s,
                       double *at_s)
{
    if (signal == PC_SIGNAL_LIGHT)
        level_v = pc_sim_light_level_v(self, level_v);
    return pc_sim_trace_find_edge(&self->traces[signal], level_v, falling, since_s, pc_sim_now_s(self), at_s);
}

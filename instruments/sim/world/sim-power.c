/* What the panel draws, and what the scope sees of VDD, its current and HPD. */
#include "sim-state.h"

#include <math.h>

/* Shares of idd. */
#define LIGHT_LOAD 0.85
#define NO_VIDEO_LOAD 0.6

/* A straight ramp spends this share of its time between 10 and 90 %. */
#define TIMED_SHARE 0.8
#define VDD_FALL_S 0.004
#define SHORTEST_RAMP_S 1e-6

/* No round number, so that a scope's samples visit every phase. */
#define RIPPLE_HZ 9713.0
/* There is no ripple on a rail that is off. */
#define RIPPLE_FROM_V 1

static double
logic_load(const PcSimWorld *self)
{
    const PcPicture *shown = &self->video.picture;
    const PcPicture *worst = &self->panel.design.idd_picture;
    if (!self->video.on)
        return NO_VIDEO_LOAD;
    if (shown->kind == PC_PICTURE_CHESSBOARD)
        return 1;
    if (shown->kind != worst->kind)
        return LIGHT_LOAD;
    return shown->kind != PC_PICTURE_SOLID || shown->background == worst->background ? 1 : LIGHT_LOAD;
}

/* A switching converter takes the same power at any voltage in its range, and is a resistor below it. */
static double
converter_a(double power_w, double voltage_v, double least_v)
{
    return voltage_v < least_v ? power_w * voltage_v / (least_v * least_v) : power_w / voltage_v;
}

/* What the backlight's driver makes of the duty, 0 to 1. */
static double
dimmed_share(const PcSimWorld *self)
{
    const PcSimWeaknesses *weak = &self->panel.weak;
    const double dead = weak->dead_duty_percent / 100;
    const double least = weak->dimming_floor_percent / 100;
    if (self->duty >= 1)
        return 1;
    if (self->duty <= dead ||
        (self->pwm_period_us > 0 && self->duty * self->pwm_period_us < weak->least_pulse_us))
        return 0;
    return least + (1 - least) * (self->duty - dead) / (1 - dead);
}

/* The same, of all its inputs. */
static double
led_drive(const PcSimWorld *self)
{
    const PcSimWeaknesses *weak = &self->panel.weak;
    const double voltage_v = self->outputs[PC_RAIL_VLED].voltage_v;
    if (!self->inputs[PC_SIM_IN_VLED] || !self->inputs[PC_SIM_IN_PWM] || voltage_v < weak->vled_dropout_v ||
        (weak->vled_cutout_v > 0 && voltage_v > weak->vled_cutout_v))
        return 0;
    return dimmed_share(self) * (self->lit ? 1 : weak->enable_leak_percent / 100);
}

static double
demand_a(const PcSimWorld *self, PcRail rail)
{
    const PcSimPanel *panel = &self->panel;
    const PcSimDesign *design = &panel->design;
    const double voltage_v = self->outputs[rail].voltage_v;
    if (panel->faults.cable_loose || self->power != PC_SIM_POWER_BY_FIXTURE)
        return 0;
    if (rail == PC_RAIL_VLED)
        return led_drive(self) > 0
                   ? converter_a(panel->pled_w * led_drive(self), voltage_v, design->vled_min_v)
                   : 0;
    if (!self->inputs[PC_SIM_IN_VDD])
        return 0;
    return converter_a(panel->idd_ma / 1000 * design->vdd_v * logic_load(self), voltage_v, design->vdd_min_v);
}

static PcRailReading
rail_reading(const PcSimWorld *self, PcRail rail)
{
    const PcSimOutput *output = &self->outputs[rail];
    if (!output->on)
        return (PcRailReading){0};
    const double wanted_a = demand_a(self, rail);
    if (wanted_a > output->limit_a && wanted_a > 0)
        return (PcRailReading){output->voltage_v * output->limit_a / wanted_a, output->limit_a, FALSE};
    return (PcRailReading){output->voltage_v, wanted_a, TRUE};
}

PcRailReading
pc_sim_world_read_supply(PcSimWorld *self, PcRail rail)
{
    return rail_reading(self, rail);
}

double
pc_sim_power_backlight(const PcSimWorld *self)
{
    if (self->panel.faults.cable_loose)
        return 0;
    if (self->power != PC_SIM_POWER_BY_FIXTURE)
        return self->lit ? 1 : 0;
    const PcRailReading reading = rail_reading(self, PC_RAIL_VLED);
    if (self->panel.pled_w > 0 && (!reading.regulating || reading.voltage_v < self->panel.design.vled_min_v))
        return reading.voltage_v * reading.current_a / self->panel.pled_w;
    return led_drive(self);
}

static double
vdd_at_connector_v(const PcSimWorld *self)
{
    if (self->power != PC_SIM_POWER_BY_FIXTURE)
        return self->panel.design.vdd_v;
    const PcRailReading reading = rail_reading(self, PC_RAIL_VDD);
    return reading.voltage_v - reading.current_a * self->panel.faults.vdd_lead_ohm;
}

gboolean
pc_sim_power_logic_works(const PcSimWorld *self)
{
    const double dropout_v = self->panel.weak.vdd_dropout_v;
    return self->inputs[PC_SIM_IN_VDD] && (dropout_v <= 0 || vdd_at_connector_v(self) >= dropout_v);
}

/* A lone sample is what a coupling capacitor holds, and that is the mean. */
void
pc_sim_power_add_ripple(const PcSimWorld *self, double start_s, double interval_s, gsize count, float *volts)
{
    const double amplitude_v = self->panel.faults.ripple_mvpp / 2000;
    for (gsize i = 0; amplitude_v > 0 && interval_s > 0 && i < count; i++) {
        if (volts[i] > RIPPLE_FROM_V)
            volts[i] += (float)(amplitude_v * sin(2 * G_PI * RIPPLE_HZ * (start_s + interval_s * (double)i)));
    }
}

static double
shunt_v(const PcSimWorld *self)
{
    return rail_reading(self, PC_RAIL_VDD).current_a * PC_SIM_SHUNT_V_PER_A;
}

/* C dV/dt: a hump as long as the ramp, with round shoulders and a flat top. The supply's output capacitor
 * delivers it, so the current limit does not cut it. */
static void
draw_inrush(PcSimWorld *self, double start_s, double ramp_s)
{
    static const double shoulder[] = {0.067, 0.25, 0.5, 0.75, 0.933, 1}; /* sin² in steps of 15 degrees */
    const int steps = G_N_ELEMENTS(shoulder);
    const PcSimPanel *panel = &self->panel;
    PcSimTrace *trace = &self->traces[PC_SIGNAL_CURRENT];

    const gboolean draws = panel->idd_ma > 0 && !panel->faults.cable_loose;
    const double steepness = PC_SIM_NOMINAL_RISE_MS / 1000 / (ramp_s * TIMED_SHARE);
    const double peak_v = draws ? panel->inrush_ma / 1000 * steepness * PC_SIM_SHUNT_V_PER_A : 0;
    const double steady_v = shunt_v(self);
    const double step_s = ramp_s / 3 / steps;
    for (int i = 0; i < steps; i++)
        pc_sim_trace_add(trace, start_s + step_s * (i + 1), peak_v * shoulder[i]);
    pc_sim_trace_add(trace, start_s + step_s * 2 * steps, peak_v);
    for (int i = 0; i < steps; i++)
        pc_sim_trace_add(trace, start_s + step_s * (2 * steps + i + 1),
                         steady_v + (peak_v - steady_v) * (1 - shoulder[i]));
}

static void
draw_switch_on(PcSimWorld *self, double now_s)
{
    const PcSimPanel *panel = &self->panel;
    const double ramp_s = fmax(self->vdd_rise_ms / 1000 / TIMED_SHARE, SHORTEST_RAMP_S);
    pc_sim_trace_add(&self->traces[PC_SIGNAL_VDD], now_s + ramp_s, vdd_at_connector_v(self));
    draw_inrush(self, now_s, ramp_s);

    /* T3 counts from 90 % of VDD. */
    const double delay_s = panel->design.has_hpd ? 0.9 * ramp_s + panel->hpd_delay_ms / 1000 : 0;
    self->link_ready_us = pc_sim_world_now_us(self) + llround(delay_s * G_USEC_PER_SEC);
    if (panel->design.has_hpd && !panel->faults.cable_loose && !panel->faults.hpd_probe_off)
        pc_sim_trace_step(&self->traces[PC_SIGNAL_HPD], now_s + delay_s, panel->hpd_voltage_v);
}

void
pc_sim_power_vdd_switched(PcSimWorld *self)
{
    static const PcSignal signals[] = {PC_SIGNAL_VDD, PC_SIGNAL_CURRENT, PC_SIGNAL_HPD};
    const double now_s = pc_sim_now_s(self);
    for (gsize i = 0; i < G_N_ELEMENTS(signals); i++)
        pc_sim_trace_cut(&self->traces[signals[i]], now_s);

    if (self->inputs[PC_SIM_IN_VDD]) {
        pc_sim_trace_step(&self->traces[PC_SIGNAL_HPD], now_s, 0);
        draw_switch_on(self, now_s);
        return;
    }
    pc_sim_trace_add(&self->traces[PC_SIGNAL_VDD], now_s + VDD_FALL_S, 0);
    pc_sim_trace_step(&self->traces[PC_SIGNAL_CURRENT], now_s, 0);
    pc_sim_trace_step(&self->traces[PC_SIGNAL_HPD], now_s, 0);
}

void
pc_sim_power_follow(PcSimWorld *self)
{
    if (!self->inputs[PC_SIM_IN_VDD])
        return;
    const double now_s = pc_sim_now_s(self);
    pc_sim_trace_step(&self->traces[PC_SIGNAL_VDD], now_s, vdd_at_connector_v(self));
    pc_sim_trace_step(&self->traces[PC_SIGNAL_CURRENT], now_s, shunt_v(self));
}

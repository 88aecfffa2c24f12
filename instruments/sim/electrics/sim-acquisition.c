#include "sim-acquisition.h"

#include <math.h>

/* The converter's noise is even, and reaches this far either way. */
#define NOISE_CODES 0.75
#define BATCH_POINTS 1024
#define POWERED_V 1

static double
now_s(const PcSimAcquisition *self)
{
    return (double)pc_sim_world_now_us(self->world) / G_USEC_PER_SEC;
}

void
pc_sim_scope_set_probe(PcSimScopeSettings *settings, int channel, double ratio)
{
    const double change = ratio / settings->probe_ratio[channel];

    settings->probe_ratio[channel] = ratio;
    settings->scale_v[channel] *= change;
    settings->offset_v[channel] *= change;
    if (settings->source == channel)
        settings->level_v *= change;
}

double
pc_sim_scope_nearest_step(double value)
{
    const double decade = pow(10, floor(log10(value)));
    const double digit = value / decade;

    return decade * (digit < 1.5 ? 1 : digit < 3.5 ? 2 : digit < 7.5 ? 5 : 10);
}

double
pc_sim_scope_origin_s(const PcSimScopeSettings *settings)
{
    return settings->centre_s - settings->span_s / 2;
}

static double
after_trigger_s(const PcSimScopeSettings *settings)
{
    return fmax(0, settings->centre_s + settings->span_s / 2);
}

/* Volts on the screen for one at the probe's tip. */
static double
gain(const PcSimScopeSettings *settings, int channel)
{
    if (settings->coupling[channel] == PC_SIM_COUPLING_GROUND)
        return 0;
    return (settings->inverted[channel] ? -1 : 1) * settings->probe_ratio[channel] / PC_SIM_PROBE_RATIO;
}

/* The coupling capacitor holds what the signal was at @at_s. Its droop is left out. */
static double
blocked_v(PcSimWorld *world, const PcSimScopeSettings *settings, int channel, double at_s)
{
    float volts = 0;

    if (settings->coupling[channel] == PC_SIM_COUPLING_AC)
        pc_sim_world_sample(world, (PcSignal)channel, at_s, 0, 1, &volts);
    return volts;
}

static void
start_at(PcSimAcquisition *self, double at_s)
{
    self->state = PC_SIM_SCOPE_FILLING;
    self->armed_s = at_s + fmax(0, -pc_sim_scope_origin_s(&self->settings));
}

void
pc_sim_acquisition_start(PcSimAcquisition *self, double delay_s)
{
    start_at(self, now_s(self) + delay_s);
}

void
pc_sim_acquisition_force(PcSimAcquisition *self)
{
    if (self->state != PC_SIM_SCOPE_WAITING)
        return;
    self->state = PC_SIM_SCOPE_TRIGGERED;
    self->trigger_s = now_s(self);
}

/* Ripple has no edge in the world's traces, but it crosses any level within its swing. */
static gboolean
ripple_reaches(const PcSimAcquisition *self, double tip_v)
{
    const PcSimScopeSettings *settings = &self->settings;

    return settings->source == PC_SIGNAL_VDD &&
           fabs(tip_v) < pc_sim_world_panel(self->world)->faults.ripple_mvpp / 2000 &&
           blocked_v(self->world, settings, settings->source, self->armed_s) > POWERED_V;
}

static gboolean
find_trigger(PcSimAcquisition *self)
{
    const PcSimScopeSettings *settings = &self->settings;
    const double factor = gain(settings, settings->source);

    if (factor == 0)
        return FALSE;
    if (ripple_reaches(self, settings->level_v / factor)) {
        self->trigger_s = self->armed_s;
        return TRUE;
    }

    const double tip_v =
        settings->level_v / factor + blocked_v(self->world, settings, settings->source, self->armed_s);

    return pc_sim_world_find_edge(self->world, (PcSignal)settings->source, tip_v,
                                  settings->falling != (factor < 0), self->armed_s, &self->trigger_s);
}

void
pc_sim_acquisition_catch_up(PcSimAcquisition *self)
{
    const double present_s = now_s(self);
    const double after_s = after_trigger_s(&self->settings);

    if (self->state != PC_SIM_SCOPE_STOPPED && self->settings.sweep == PC_SIM_SWEEP_AUTO) {
        /* No signal of the bench repeats, so the screen shows whatever has just gone by. */
        self->state = PC_SIM_SCOPE_FREE_RUNNING;
        self->record = (PcSimScopeRecord){self->settings, present_s - after_s, TRUE};
        self->has_news = TRUE;
        return;
    }
    for (;;) {
        if (self->state == PC_SIM_SCOPE_FILLING && present_s >= self->armed_s)
            self->state = PC_SIM_SCOPE_WAITING;
        if (self->state == PC_SIM_SCOPE_WAITING && find_trigger(self))
            self->state = PC_SIM_SCOPE_TRIGGERED;
        if (self->state != PC_SIM_SCOPE_TRIGGERED || present_s < self->trigger_s + after_s)
            return;
        self->record = (PcSimScopeRecord){self->settings, self->trigger_s, TRUE};
        self->has_news = TRUE;
        if (self->settings.sweep == PC_SIM_SWEEP_SINGLE)
            self->state = PC_SIM_SCOPE_STOPPED;
        else
            start_at(self, self->trigger_s + after_s + 1e-6);
    }
}

/* -128 to 127, from the point's number alone. */
static int
scatter(guint32 point)
{
    const guint32 bits = point * 0x9E3779B9U;

    return (int)(((bits ^ (bits >> 15)) * 0x85EBCA6BU) >> 24) - 128;
}

void
pc_sim_acquisition_digitise(const PcSimAcquisition *self, int channel, const PcSimConverter *converter,
                            int points, gsize first, gsize count, guint16 *codes)
{
    const PcSimScopeSettings *settings = &self->record.settings;
    const double start_s = self->record.trigger_s + pc_sim_scope_origin_s(settings);
    const double interval_s = settings->span_s / points;
    const float codes_per_v = (float)(gain(settings, channel) / converter->step_v);
    const float zero =
        (float)(converter->zero + 0.5 - codes_per_v * blocked_v(self->world, settings, channel, start_s));
    const float noise = (float)(NOISE_CODES / 128 * pc_sim_world_panel(self->world)->noise);
    const float most = (float)converter->most;
    const guint32 seed = pc_sim_world_panel(self->world)->seed + ((guint32)channel << 28);
    float volts[BATCH_POINTS];

    for (gsize done = 0; done < count; done += BATCH_POINTS) {
        const gsize length = MIN(count - done, BATCH_POINTS);
        const guint32 point = (guint32)(first + done);

        pc_sim_world_sample(self->world, (PcSignal)channel, start_s + interval_s * point, interval_s, length,
                            volts);
        for (gsize i = 0; i < length; i++) {
            const float code =
                zero + codes_per_v * volts[i] + noise * (float)scatter(seed + point + (guint32)i);

            volts[i] = MIN(code, most);
        }
        /* Apart, because GCC vectorises neither when they are one loop. */
        for (gsize i = 0; i < length; i++)
            codes[done + i] = (guint16)MAX((int)volts[i], 0);
    }
}

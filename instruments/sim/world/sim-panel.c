#include "sim-panel.h"

#include <math.h>

void
pc_sim_panel_init(PcSimPanel *self)
{
    *self = (PcSimPanel){
        .faults = {.vdd_rise_ms = PC_SIM_NOMINAL_RISE_MS, .temperature_c = 25, .humidity_percent = 45},
        .noise = 1};
    for (guint i = 0; i < PC_SIM_N_INTERVALS; i++)
        self->design.intervals[i] = (PcSimInterval){.min_ms = NAN, .max_ms = NAN};
    self->drift = (PcSimDrift){.sag_percent = NAN, .time_constant_s = PC_SIM_USUAL_TIME_CONSTANT_S};
    self->gamma = 2.2;
}

/* Bounded, so that a good panel never strays over a limit. */
static double
deviation(GRand *dice, double reach)
{
    return reach * (g_rand_double(dice) + g_rand_double(dice) - 1);
}

static double
factor(GRand *dice, double reach)
{
    return exp(deviation(dice, reach));
}

static void
shift_colour(PcSimPair *colour, GRand *dice, double reach)
{
    colour->x += deviation(dice, reach);
    colour->y += deviation(dice, reach);
}

void
pc_sim_panel_spread(PcSimPanel *self, const char *serial)
{
    self->seed = g_str_hash(serial);
    g_autoptr(GRand) dice = g_rand_new_with_seed(self->seed);
    const double noise = self->noise;

    self->idd_ma *= factor(dice, 0.04 * noise);
    self->inrush_ma *= factor(dice, 0.08 * noise);
    self->pled_w *= factor(dice, 0.02 * noise);
    self->contrast *= factor(dice, 0.05 * noise);
    self->crosstalk_percent *= factor(dice, 0.1 * noise);
    self->rise_ms *= factor(dice, 0.05 * noise);
    self->fall_ms *= factor(dice, 0.05 * noise);
    self->hpd_delay_ms *= factor(dice, 0.1 * noise);
    shift_colour(&self->white, dice, 0.005 * noise);
    shift_colour(&self->red, dice, 0.004 * noise);
    shift_colour(&self->green, dice, 0.004 * noise);
    shift_colour(&self->blue, dice, 0.004 * noise);

    const double backlight = factor(dice, 0.04 * noise);
    for (guint i = 0; i < self->design.n_points; i++)
        self->luminance_cd_m2[i] *= backlight * factor(dice, 0.02 * noise);
}

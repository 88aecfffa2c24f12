#include "sim-meter.h"

#include <math.h>

/* Standard deviations. They are a guess, and the same for every make. */
#define GAIN_NOISE 0.0005
#define COLOUR_NOISE 0.0003
#define DARK_NOISE_CD_M2 0.0001

PcSimLight
pc_sim_meter_sense(PcSimWorld *world)
{
    PcSimLight light = pc_sim_world_light(world);
    const double gain = 1 + GAIN_NOISE * pc_sim_world_noise(world);
    double *const channels[] = {&light.X, &light.Y, &light.Z};

    for (gsize i = 0; i < G_N_ELEMENTS(channels); i++) {
        *channels[i] *= gain + COLOUR_NOISE * pc_sim_world_noise(world);
        *channels[i] = fabs(*channels[i] + DARK_NOISE_CD_M2 * pc_sim_world_noise(world));
    }
    return light;
}

PcSimLight
pc_sim_light_scale(PcSimLight light, double factor)
{
    return (PcSimLight){light.X * factor, light.Y * factor, light.Z * factor};
}

static PcSimPair
ratios(double first, double second, double whole)
{
    return whole > 0 ? (PcSimPair){first / whole, second / whole} : (PcSimPair){0};
}

PcSimPair
pc_sim_light_xy(PcSimLight light)
{
    return ratios(light.X, light.Y, light.X + light.Y + light.Z);
}

PcSimPair
pc_sim_light_uv(PcSimLight light)
{
    return ratios(4 * light.X, 9 * light.Y, light.X + 15 * light.Y + 3 * light.Z);
}

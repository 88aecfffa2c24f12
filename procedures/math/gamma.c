#include "gamma.h"

#include <math.h>

PcGammaFit
pc_gamma_fit(const double *shares, const double *luminances, gsize count)
{
    double level_level = 0;
    double level_light = 0;
    double light_light = 0;

    if (count < 3)
        return (PcGammaFit){NAN, NAN};
    for (gsize i = 1; i + 1 < count; i++) {
        const double level = log(shares[i]);
        const double light = log((luminances[i] - luminances[0]) / (luminances[count - 1] - luminances[0]));

        level_level += level * level;
        level_light += level * light;
        light_light += light * light;
    }

    const double gamma = level_light / level_level;
    if (!isfinite(gamma))
        return (PcGammaFit){NAN, NAN};
    return (PcGammaFit){gamma, 100 * sqrt(fmax(light_light - gamma * level_light, 0) / (double)(count - 2))};
}

#include "statistics.h"

#include <math.h>

double
pc_sample_mean(const double *values, gsize count)
{
    double sum = 0;

    for (gsize i = 0; i < count; i++)
        sum += values[i] - values[0];
    return count > 0 ? values[0] + sum / (double)count : NAN;
}

double
pc_sample_deviation(const double *values, gsize count)
{
    const double mean = pc_sample_mean(values, count);
    double squares = 0;

    for (gsize i = 0; i < count; i++)
        squares += (values[i] - mean) * (values[i] - mean);
    return count > 1 ? sqrt(squares / (double)(count - 1)) : NAN;
}

double
pc_sample_range(const double *values, gsize count)
{
    double low = NAN;
    double high = NAN;

    for (gsize i = 0; i < count; i++) {
        low = fmin(low, values[i]);
        high = fmax(high, values[i]);
    }
    return high - low;
}

double
pc_constant_d2(guint size)
{
    static const double d2[PC_RANGE_MAX_SIZE - 1] = {
        1.12838, 1.69257, 2.05875, 2.32593, 2.53441, 2.70436, 2.84720, 2.97003,
        3.07751, 3.17287, 3.25846, 3.33598, 3.40676, 3.47183, 3.53198, 3.58788,
        3.64006, 3.68896, 3.73495, 3.77834, 3.81938, 3.85832, 3.89535, 3.93063,
    };

    return size >= 2 && size <= PC_RANGE_MAX_SIZE ? d2[size - 2] : NAN;
}

/* The value for five has the digits that the published piston-ring limits were worked out with. */
double
pc_constant_d3(guint size)
{
    static const double d3[PC_RANGE_MAX_SIZE - 1] = {
        0.8525, 0.8884, 0.8798, 0.8640855, 0.8480, 0.8332, 0.8198, 0.8078, 0.7971, 0.7873, 0.7785, 0.7704,
        0.7630, 0.7562, 0.7499, 0.7441,    0.7386, 0.7335, 0.7287, 0.7242, 0.7199, 0.7159, 0.7121, 0.7084,
    };

    return size >= 2 && size <= PC_RANGE_MAX_SIZE ? d3[size - 2] : NAN;
}

/* lgamma() would write the global signgam, and the window asks from a thread. */
static double
log_gamma(double x)
{
    int sign;

    return lgamma_r(x, &sign);
}

double
pc_constant_c4(guint size)
{
    return sqrt(2.0 / (size - 1)) * exp(log_gamma(size / 2.0) - log_gamma((size - 1) / 2.0));
}

/* The regularised incomplete beta function, by its continued fraction summed from the far end. It converges
 * fast for x below (a + 1) / (a + b + 2). */
static double
beta_below(double x, double a, double b)
{
    double tail = 1;

    for (int m = 200 + (int)sqrt(a + b); m >= 0; m--) {
        const double odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1));
        const double even = (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2));

        tail = 1 + odd / (1 + even / tail);
    }
    return exp(log_gamma(a + b) - log_gamma(a) - log_gamma(b) + a * log(x) + b * log1p(-x)) / (a * tail);
}

double
pc_f_tail(double f, double df_above, double df_below)
{
    const double a = df_below / 2;
    const double b = df_above / 2;
    const double x = df_below / (df_below + df_above * f);

    if (isnan(x))
        return NAN;
    return x < (a + 1) / (a + b + 2) ? beta_below(x, a, b) : 1 - beta_below(1 - x, b, a);
}

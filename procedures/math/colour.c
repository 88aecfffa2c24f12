#include "colour.h"

#include <math.h>

/* CIE 15 gives no colour temperature to a light further than this from the Planckian locus, in u, v. */
#define MAX_LOCUS_DISTANCE 0.05
/* McCamy's cubic drifts by several per cent outside this range. */
#define MIN_TEMPERATURE_K 2000.0
#define MAX_TEMPERATURE_K 12500.0

const PcGamut pc_gamut_ntsc = {{0.67, 0.33}, {0.21, 0.71}, {0.14, 0.08}};
const PcGamut pc_gamut_srgb = {{0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}};

void
pc_chroma_to_uv(PcChroma chroma, double *u_prime, double *v_prime)
{
    double divisor = -2 * chroma.x + 12 * chroma.y + 3;
    gboolean exists = isfinite(divisor) && divisor > 0;
    *u_prime = exists ? 4 * chroma.x / divisor : NAN;
    *v_prime = exists ? 9 * chroma.y / divisor : NAN;
}

double
pc_chroma_delta_uv(PcChroma a, PcChroma b)
{
    double a_u, a_v, b_u, b_v;
    pc_chroma_to_uv(a, &a_u, &a_v);
    pc_chroma_to_uv(b, &b_u, &b_v);
    return sqrt((a_u - b_u) * (a_u - b_u) + (a_v - b_v) * (a_v - b_v));
}

double
pc_chroma_spread_uv(const PcChroma *chromas, gsize count)
{
    double largest = count > 0 ? 0 : NAN;
    for (gsize i = 0; i < count; i++) {
        for (gsize j = i; j < count; j++) {
            double distance = pc_chroma_delta_uv(chromas[i], chromas[j]);
            if (isnan(distance))
                return NAN;
            largest = MAX(largest, distance);
        }
    }
    return largest;
}

/* The locus is Krystek's (1985) rational approximation, in CIE 1960 u, v. */
static double
distance_from_locus(PcChroma chroma, double kelvin)
{
    double locus_u = (0.860117757 + (1.54118254e-4 + 1.28641212e-7 * kelvin) * kelvin) /
                     (1 + (8.42420235e-4 + 7.08145163e-7 * kelvin) * kelvin);
    double locus_v = (0.317398726 + (4.22806245e-5 + 4.20481691e-8 * kelvin) * kelvin) /
                     (1 + (-2.89741816e-5 + 1.61456053e-7 * kelvin) * kelvin);
    double u_prime, v_prime;
    pc_chroma_to_uv(chroma, &u_prime, &v_prime);
    return hypot(u_prime - locus_u, v_prime * 2 / 3 - locus_v);
}

/* McCamy (1992). */
double
pc_chroma_temperature_k(PcChroma chroma)
{
    double n = (chroma.x - 0.3320) / (chroma.y - 0.1858);
    double kelvin = ((-449 * n + 3525) * n - 6823.3) * n + 5520.33;
    gboolean exists = kelvin >= MIN_TEMPERATURE_K && kelvin <= MAX_TEMPERATURE_K &&
                      distance_from_locus(chroma, kelvin) <= MAX_LOCUS_DISTANCE;
    return exists ? kelvin : NAN;
}

static double
area(const PcGamut *gamut)
{
    return fabs((gamut->green.x - gamut->red.x) * (gamut->blue.y - gamut->red.y) -
                (gamut->blue.x - gamut->red.x) * (gamut->green.y - gamut->red.y)) /
           2;
}

double
pc_gamut_area_percent(const PcGamut *gamut, const PcGamut *reference)
{
    double percent = 100 * area(gamut) / area(reference);
    return isfinite(percent) ? percent : NAN;
}

/* Room for a triangle that is cut three times, whatever the rounding does. */
typedef struct {
    PcChroma corners[24];
    gsize count;
} Polygon;

/* Positive if @point is left of the line. */
static double
side(PcChroma from, PcChroma to, PcChroma point)
{
    return (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
}

/* One step of Sutherland and Hodgman's clipping: keeps the side of the line that @inside is on. */
static Polygon
cut(const Polygon *polygon, PcChroma from, PcChroma to, PcChroma inside)
{
    const double sign = side(from, to, inside);
    Polygon kept = {0};

    for (gsize i = 0; i < polygon->count; i++) {
        const PcChroma a = polygon->corners[i];
        const PcChroma b = polygon->corners[(i + 1) % polygon->count];
        const double a_side = sign * side(from, to, a);
        const double b_side = sign * side(from, to, b);

        if (a_side >= 0)
            kept.corners[kept.count++] = a;
        if (a_side * b_side < 0) {
            const double share = a_side / (a_side - b_side);
            kept.corners[kept.count++] = (PcChroma){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
        }
    }
    return kept;
}

double
pc_gamut_coverage_percent(const PcGamut *gamut, const PcGamut *reference)
{
    Polygon shared = {{gamut->red, gamut->green, gamut->blue}, 3};
    double twice_area = 0;

    if (isnan(pc_gamut_area_percent(gamut, reference)))
        return NAN;
    shared = cut(&shared, reference->red, reference->green, reference->blue);
    shared = cut(&shared, reference->green, reference->blue, reference->red);
    shared = cut(&shared, reference->blue, reference->red, reference->green);
    for (gsize i = 2; i < shared.count; i++)
        twice_area += side(shared.corners[0], shared.corners[i - 1], shared.corners[i]);
    return 50 * fabs(twice_area) / area(reference);
}

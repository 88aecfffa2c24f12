#include "viewing.h"

#include <math.h>

#define STRIDE_DEG 10

typedef struct {
    int inner_deg;    /* the last good reading before the first poor one */
    int outer_deg;    /* that poor one; 0 if there is none */
    gboolean rallies; /* contrast rose going outward, so an unread dip may lie further in */
} Bracket;

void
pc_viewing_init(PcViewingSweep *self, double normal_contrast)
{
    self->contrast[0] = normal_contrast;
    for (int deg = 1; deg <= PC_VIEWING_MOST_DEG; deg++)
        self->contrast[deg] = NAN;
}

static Bracket
bracket_of(const PcViewingSweep *self)
{
    Bracket bracket = {0};

    for (int deg = 1; deg <= PC_VIEWING_MOST_DEG && bracket.outer_deg == 0; deg++) {
        if (self->contrast[deg] < PC_VIEWING_CONTRAST) {
            bracket.outer_deg = deg;
        } else if (!isnan(self->contrast[deg])) {
            bracket.rallies |= self->contrast[deg] > self->contrast[bracket.inner_deg];
            bracket.inner_deg = deg;
        }
    }
    return bracket;
}

/* The first angle below @end_deg that is a stride past a reading, with none between; 0 if there is none. */
static int
first_gap_deg(const PcViewingSweep *self, int end_deg)
{
    int read_deg = 0;

    for (int deg = 1; deg < end_deg; deg++) {
        if (!isnan(self->contrast[deg]))
            read_deg = deg;
        else if (deg - read_deg == STRIDE_DEG)
            return deg;
    }
    return 0;
}

int
pc_viewing_next_deg(const PcViewingSweep *self, double limit_deg, int reach_deg)
{
    const Bracket bracket = bracket_of(self);
    const int start_deg = CLAMP((int)ceil(limit_deg), 1, reach_deg);
    const int below_deg = (int)floor(limit_deg);
    const int gap_deg = bracket.rallies ? first_gap_deg(self, bracket.inner_deg) : 0;

    if (isnan(self->contrast[start_deg]))
        return start_deg;
    if (gap_deg > 0)
        return gap_deg;
    if (bracket.outer_deg == 0)
        return bracket.inner_deg < reach_deg ? MIN(bracket.inner_deg + STRIDE_DEG, reach_deg) : 0;
    if (below_deg > bracket.inner_deg && below_deg < bracket.outer_deg)
        return below_deg;
    return bracket.outer_deg - bracket.inner_deg > STRIDE_DEG ? bracket.outer_deg - STRIDE_DEG : 0;
}

/* Contrast falls by decades, so its logarithm is what runs nearly straight. */
double
pc_viewing_angle_deg(const PcViewingSweep *self, gboolean *at_least)
{
    const Bracket bracket = bracket_of(self);
    const double inner = self->contrast[bracket.inner_deg];

    *at_least = bracket.outer_deg == 0;
    if (*at_least)
        return bracket.inner_deg;
    return bracket.inner_deg + (bracket.outer_deg - bracket.inner_deg) * log(inner / PC_VIEWING_CONTRAST) /
                                   log(inner / self->contrast[bracket.outer_deg]);
}

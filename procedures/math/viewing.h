/* Where contrast falls to 10, from readings at a few whole degrees off the normal. */
#pragma once

#include <glib.h>

#define PC_VIEWING_CONTRAST 10.0
#define PC_VIEWING_MOST_DEG 89

typedef struct {
    double contrast[PC_VIEWING_MOST_DEG + 1]; /* by degree; NAN where not read */
} PcViewingSweep;

void pc_viewing_init(PcViewingSweep *self, double normal_contrast);

/* The angle to read next, from 1 to @reach_deg; 0 once the crossing is bracketed, or out of reach.
 * @limit_deg is read first, so that a verdict rests on a reading and not on the interpolation. */
int pc_viewing_next_deg(const PcViewingSweep *self, double limit_deg, int reach_deg);

/* The first crossing going outward. With none, the last angle read, and @at_least is set. */
double pc_viewing_angle_deg(const PcViewingSweep *self, gboolean *at_least);

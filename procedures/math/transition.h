/* The time that the light takes between black and white, from 10 to 90 %, under a rippling backlight. */
#pragma once

#include <glib.h>

typedef enum {
    PC_TRANSITION_TIMED,
    PC_TRANSITION_WEAK,       /* too few codes, too much noise, or a change the wrong way */
    PC_TRANSITION_NO_PLATEAU, /* the light is not at rest at both ends, or does not make one edge */
    PC_TRANSITION_CHOPPED,    /* the backlight goes nearly dark, and hides parts of the edge */
    PC_TRANSITION_ABRUPT,     /* over in too few samples to be timed */
} PcTransitionResult;

/* Times count from the first sample. */
typedef struct {
    double at_10_percent_s; /* of the way, so it is the earlier one in a fall too */
    double at_90_percent_s;
    double ripple_percent; /* peak to peak, of the swing */
    float *shares;         /* the light with the ripple divided out: 0 is black, 1 white */
    gsize count;
    double start_s;
    double interval_s;
} PcTransition;

void pc_transition_clear(PcTransition *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PcTransition, pc_transition_clear)

/* The first and the last 30 % of @values must be at rest. More light is a higher value, on any offset;
 * @resolution is one code of the converter. Clear @transition whatever the result. */
PcTransitionResult pc_transition_time(const float *values, gsize count, double interval_s, double resolution,
                                      gboolean falling, PcTransition *transition);

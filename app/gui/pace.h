/* Plays a run on the embedded simulated bench in about ten seconds, with every step on view. */
#pragma once

#include "sequencer.h"

typedef struct {
    const PcFrontEnd *front_end;
    PcClock *clock;
    GCancellable *cancellable;
    double warmup_s;
    /* Its own. */
    double speedup;
    gint64 step_began_us;
} PcPace;

/* Returns a front end that passes everything on to @self's. */
PcFrontEnd pc_pace_front_end(PcPace *self);

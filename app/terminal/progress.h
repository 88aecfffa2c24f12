/* A run's progress on standard error: one line that is redrawn on a terminal, else a plain line a step. */
#pragma once

#include "sequencer.h"

typedef struct {
    gboolean silent_in_log; /* nothing at all unless on a terminal */
    gboolean drawn;
    gint64 drawn_us;
    gboolean panel_is_dark; /* the step under way keeps the backlight off */
} PcProgress;

void pc_progress_update(PcProgress *self, const PcEvent *event);
/* Takes the line away, before anything else is written. */
void pc_progress_clear(PcProgress *self);

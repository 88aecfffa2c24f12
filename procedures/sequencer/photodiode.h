/* Light as the scope sees it. The photodiode's gain is not known, so each step first finds its range. */
#pragma once

#include "probe.h"

/* The light of a steady picture. */
typedef struct {
    double mean_v;
    double lowest_v;
    double highest_v;
    double resolution_v;
} PcGlow;

/* PC_ERROR_INVALID if the photodiode has no channel. */
gboolean pc_photodiode_check(const PcBench *bench, const char *step, GError **error);

/* Shows @picture, and waits until even a slow panel has followed. */
gboolean pc_photodiode_show(PcRun *run, PcPicture picture, GError **error);
/* The same, and then reads it on the finest range that holds it. */
gboolean pc_photodiode_survey(PcRun *run, PcPicture picture, PcGlow *glow, GError **error);

/* Captures what is on show now. The trace may be clipped. */
gboolean pc_photodiode_watch(PcRun *run, PcSignalRange range, double span_s, PcCapture *capture,
                             GError **error);
/* Fetches an armed capture, and checks that the picture and the lid held meanwhile. */
gboolean pc_photodiode_fetch(PcRun *run, PcCapture *capture, GError **error);

/* Reads black and white, and checks that the photodiode follows them and is not saturated. */
gboolean pc_photodiode_find_swing(PcRun *run, PcGlow *black, PcGlow *white, GError **error);

/* Always FALSE, with the cure. */
gboolean pc_photodiode_refuse_clipped(GError **error);
gboolean pc_photodiode_refuse_weak(GError **error);

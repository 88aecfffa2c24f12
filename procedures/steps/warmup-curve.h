/* The warm-ups that read the light as it settles: learn and stable. */
#pragma once

#include "run.h"

gboolean pc_warmup_follows_curve(const PcJob *job);
/* Passes a job with any other warm-up. */
gboolean pc_warmup_check_curve(const PcJob *job, GError **error);
/* After pc_light_read_centre(). */
gboolean pc_warmup_follow_curve(PcRun *run, GError **error);

/* Drift notices in words. */
#pragma once

#include "store-trends.h"

/* Returns (transfer full): one line. */
char *pc_drift_notice_text(const PcDriftNotice *notice);

/* Tells standard error of what drifts in @model at @station. A failure to find out is only a warning. */
void pc_drift_notices_say(PcStore *store, const char *model, const char *station);

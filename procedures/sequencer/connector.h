/* Steady VDD, as the scope sees it at the panel's connector. */
#pragma once

#include "run.h"

/* Whether the run has the scope, with a probe on VDD. */
gboolean pc_connector_is_probed(const PcRun *run);

/* Captures one frame and one period of the mains. */
gboolean pc_connector_capture(PcRun *run, PcSignalRange range, PcCapture *capture, GError **error);

/* PC_ERROR_CONDITION unless the mean of VDD is within the model's limits. */
gboolean pc_connector_check_vdd(PcRun *run, GError **error);

/* Warm-up `rack`: time on a powered rack stands for time in the fixture. */
#pragma once

#include "run.h"

double pc_warmup_rack_estimate_s(const PcRun *run);
/* The panel is lit and white. */
gboolean pc_warmup_rack(PcRun *run, GError **error);

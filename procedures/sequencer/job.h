/* What a job asks of a bench. pc_plan_check() and pc_job_check() live here too. */
#pragma once

#include "step.h"

const PcStep *pc_job_step(const PcJob *job, guint index);
/* Never PC_WARMUP_OF_PLAN. */
PcWarmup pc_job_warmup(const PcJob *job);

/* What a job asks of a bench. pc_plan_check() and pc_job_check() live here too. */
#pragma once

#include "step.h"

const PcStep *pc_job_step(const PcJob *job, guint index);
/* PC_ROLE_BIT of each instrument that the job will use on @bench, whether it must or only can. */
guint pc_job_roles(const PcJob *job, const PcBench *bench);
/* Never PC_WARMUP_OF_PLAN. */
PcWarmup pc_job_warmup(const PcJob *job);

/* The panel's EDID against the images that its model approves. */
#include "identify.h"
#include "step.h"

static gboolean
check(const PcJob *job, const PcBench *bench, GError **error)
{
    if (job->model->edids->len > 0)
        return TRUE;
    return pc_fail(error, PC_ERROR_INVALID,
                   "model %s approves no EDID; add one to its file, or use a plan without the step edid",
                   job->model->source.name);
}

static double
estimate_s(const PcRun *run)
{
    return 0.2;
}

static gboolean
run_edid(PcRun *run, GError **error)
{
    return pc_identify_by_edid(run, TRUE, error);
}

const PcStep pc_step_edid = {
    .id = "edid",
    .roles = PC_ROLE_BIT(PC_ROLE_EDID),
    .level = PC_LEVEL_LOGIC,
    .always_judges = TRUE,
    .check = check,
    .estimate_s = estimate_s,
    .run = run_edid,
};

/* Keeps the panel lit and white for the specification's time, counted from when the backlight came on. */
#include "job.h"
#include "light-check.h"
#include "warmup-curve.h"
#include "warmup-rack.h"

static double
wait_s(const PcJob *job)
{
    return pc_job_warmup(job) == PC_WARMUP_NONE ? 0 : job->model->warmup_s;
}

static gboolean
check(const PcJob *job, const PcBench *bench, GError **error)
{
    return pc_warmup_check_curve(job, error);
}

static void
declare(const PcJob *job, PcRecord *record)
{
    if (wait_s(job) < job->model->warmup_s)
        pc_record_add_deviation(record, "warmup");
}

static double
estimate_s(const PcRun *run)
{
    if (pc_job_warmup(run->job) == PC_WARMUP_RACK)
        return pc_warmup_rack_estimate_s(run);
    return wait_s(run->job);
}

static gboolean
run_warmup(PcRun *run, GError **error)
{
    if (wait_s(run->job) <= 0)
        return TRUE;
    /* A capped probe or a dead backlight should not cost half an hour to find. */
    if (pc_record_measurement(run->record, "condition.stray_light") != NULL &&
        !pc_light_read_centre(run, error))
        return FALSE;
    if (pc_job_warmup(run->job) == PC_WARMUP_RACK)
        return pc_probe_show(run, pc_colour_picture(PC_COLOUR_WHITE), error) && pc_warmup_rack(run, error);
    if (pc_warmup_follows_curve(run->job))
        return pc_warmup_follow_curve(run, error);
    return pc_probe_show(run, pc_colour_picture(PC_COLOUR_WHITE), error) &&
           pc_run_wait_until(run, run->power.lit_since_us + PC_MS(wait_s(run->job) * 1000), error);
}

const PcStep pc_step_warmup = {
    .id = "warmup",
    .roles = PC_ROLE_BIT(PC_ROLE_PATTERN),
    .level = PC_LEVEL_LIT,
    .check = check,
    .declare = declare,
    .estimate_s = estimate_s,
    .run = run_warmup,
};

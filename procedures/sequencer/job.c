#include "job.h"

static const PcStep *
step_of(const PcPlan *plan, guint index)
{
    return pc_step_find(((const PcPlanStep *)g_ptr_array_index(plan->steps, index))->id);
}

const PcStep *
pc_job_step(const PcJob *job, guint index)
{
    return step_of(job->plan, index);
}

PcWarmup
pc_job_warmup(const PcJob *job)
{
    return job->warmup != PC_WARMUP_OF_PLAN ? job->warmup : job->plan->warmup;
}

static gboolean
refuse_order(const PcPlan *plan, const PcStep *step, const char *fault, GError **error)
{
    return pc_fail(error, PC_ERROR_INVALID, "%s: step %s %s; mend the plan's list of steps",
                   plan->path != NULL ? plan->path : plan->source.name, step->id, fault);
}

gboolean
pc_plan_check(const PcPlan *plan, GError **error)
{
    gboolean dark_read = FALSE;
    gboolean warm = FALSE;

    for (guint i = 0; i < plan->steps->len; i++) {
        const PcStep *step = step_of(plan, i);

        if (step->darkens && warm)
            return refuse_order(plan, step, "switches the backlight off, so it must come before warmup",
                                error);
        if (step->needs_warm_panel && !dark_read)
            return refuse_order(plan, step, "needs stray-light before it", error);
        if (step->needs_warm_panel && !warm)
            return refuse_order(plan, step, "needs warmup before it (the option warmup=none skips the wait)",
                                error);
        dark_read |= step == &pc_step_stray_light;
        warm |= step == &pc_step_warmup;
    }
    return TRUE;
}

static guint
roles_of_bench(const PcBench *bench)
{
    guint roles = 0;

    for (int role = 0; role < PC_N_ROLES; role++)
        roles |= bench->instruments[role] != NULL ? PC_ROLE_BIT(role) : 0;
    return roles;
}

guint
pc_job_roles(const PcJob *job, const PcBench *bench)
{
    guint roles = PC_ROLE_BIT(PC_ROLE_FIXTURE) | PC_ROLE_BIT(PC_ROLE_CLIMATE);

    for (guint i = 0; i < job->plan->steps->len; i++)
        roles |= pc_job_step(job, i)->roles;
    if (bench->fixture != NULL)
        roles |= PC_ROLE_BIT(PC_ROLE_SUPPLY) | (job->model->edids->len > 0 ? PC_ROLE_BIT(PC_ROLE_EDID) : 0);
    if ((roles & PC_ROLE_BIT(PC_ROLE_COLORIMETER)) != 0)
        roles |= PC_ROLE_BIT(PC_ROLE_STAGE);
    return roles & roles_of_bench(bench);
}

static gboolean
fits(const PcPlan *plan, guint roles)
{
    for (guint i = 0; i < plan->steps->len; i++) {
        if ((step_of(plan, i)->roles & ~roles) != 0)
            return FALSE;
    }
    return TRUE;
}

/* Returns (transfer full): the other way out, in words. */
static char *
suggest_plans(const PcJob *job, guint roles)
{
    const GPtrArray *plans = job->catalog != NULL ? pc_catalog_plans(job->catalog) : NULL;
    GString *text = g_string_new(NULL);

    for (guint i = 0; plans != NULL && i < plans->len; i++) {
        const PcPlan *plan = g_ptr_array_index(plans, i);

        if (fits(plan, roles))
            g_string_append_printf(text, "%s --plan %s", text->len == 0 ? "use" : " or", plan->source.name);
    }
    if (text->len == 0)
        g_string_append(text, "use a plan without that step");
    return g_string_free(text, FALSE);
}

static gboolean
check_roles(const PcJob *job, const PcStep *step, guint roles, GError **error)
{
    const int missing = g_bit_nth_lsf(step->roles & ~roles, -1);

    if (missing < 0)
        return TRUE;

    g_autofree char *way_out = suggest_plans(job, roles);
    return pc_fail(error, PC_ERROR_INVALID,
                   "step %s of plan %s needs an instrument that this station lacks; add a [%s] group to the "
                   "station file, or %s",
                   step->id, job->plan->source.name, pc_role_name((PcRole)missing), way_out);
}

static gboolean
judges_anything(const PcStep *step, const PcModel *model)
{
    for (guint i = 0; step->judges != NULL && i < model->limits->len; i++) {
        const PcModelLimit *limit = g_ptr_array_index(model->limits, i);

        for (const char *const *prefix = step->judges; *prefix != NULL; prefix++) {
            if (g_str_has_prefix(limit->id, *prefix) && pc_limit_judges(limit->limit))
                return TRUE;
        }
    }
    return step->always_judges;
}

gboolean
pc_job_check(const PcJob *job, const PcBench *bench, GError **error)
{
    const PcModel *model = job->model;
    gboolean judges = FALSE;

    if (!pc_plan_check(job->plan, error))
        return FALSE;
    for (guint i = 0; i < job->plan->steps->len; i++) {
        const PcStep *step = pc_job_step(job, i);

        if (!check_roles(job, step, roles_of_bench(bench), error) ||
            (step->check != NULL && !step->check(job, bench, error)))
            return FALSE;
        if (((const PcPlanStep *)job->plan->steps->pdata[i])->retry_power_cycle && bench->fixture == NULL)
            return pc_fail(error, PC_ERROR_INVALID,
                           "plan %s cycles the power for a retry, which needs a [fixture]; remove "
                           "retry_power_cycle from the plan",
                           job->plan->source.name);
        judges |= judges_anything(step, model);
    }
    if (bench->fixture != NULL && !model->has_power)
        return pc_fail(error, PC_ERROR_INVALID,
                       "model %s does not say how it is powered; add a [power] group to its file, or use a "
                       "station with no fixture",
                       model->source.name);
    if (!judges)
        return pc_fail(
            error, PC_ERROR_INVALID,
            "plan %s measures nothing that model %s has a limit for; add a limit, or use another plan",
            job->plan->source.name, model->source.name);
    return TRUE;
}

#include "limit.h"

static const char *const names[] = {
    [PC_OUTCOME_NOT_RUN] = "not-run", [PC_OUTCOME_INFO] = "info",       [PC_OUTCOME_PASS] = "pass",
    [PC_OUTCOME_ERROR] = "error",     [PC_OUTCOME_ABORTED] = "aborted", [PC_OUTCOME_FAIL] = "fail",
};

const char *
pc_outcome_name(PcOutcome outcome)
{
    return names[outcome];
}

gboolean
pc_outcome_from_name(const char *name, PcOutcome *outcome)
{
    for (gsize i = 0; name != NULL && i < G_N_ELEMENTS(names); i++) {
        if (g_ascii_strcasecmp(name, names[i]) == 0) {
            *outcome = (PcOutcome)i;
            return TRUE;
        }
    }
    return FALSE;
}

gboolean
pc_limit_judges(PcLimit limit)
{
    return !isnan(limit.min) || !isnan(limit.max);
}

PcOutcome
pc_limit_judge(PcLimit limit, double value)
{
    if (!isfinite(value))
        return PC_OUTCOME_ERROR;
    if (!pc_limit_judges(limit))
        return PC_OUTCOME_INFO;
    return value < limit.min || value > limit.max ? PC_OUTCOME_FAIL : PC_OUTCOME_PASS;
}

double
pc_limit_nominal(PcLimit limit)
{
    if (!isnan(limit.typ))
        return limit.typ;
    if (isnan(limit.min))
        return limit.max;
    return isnan(limit.max) ? limit.min : (limit.min + limit.max) / 2;
}

/* ILAC-G8:09/2019's conditional pass and conditional fail, as a mark beside the outcome. */
#include "record.h"

/* Values and bands have a few decimal digits, which binary subtraction does not keep. */
#define ROUNDING 1e-9

gboolean
pc_measurement_is_marginal(const PcMeasurement *self)
{
    const double inside = fmin(self->value - self->limit.min, self->limit.max - self->value);

    if (self->guard_band <= 0)
        return FALSE;
    if (self->outcome == PC_OUTCOME_PASS)
        return inside < self->guard_band * (1 - ROUNDING);
    return self->outcome == PC_OUTCOME_FAIL && -inside <= self->guard_band * (1 + ROUNDING);
}

static gboolean
has_rejection(const PcRecord *self)
{
    for (guint i = 0; i < self->steps->len; i++) {
        const PcStepResult *step = self->steps->pdata[i];

        if (g_strcmp0(step->cause, pc_error_name(PC_ERROR_BAD_PANEL)) == 0)
            return TRUE;
    }
    return FALSE;
}

gboolean
pc_record_judge_marginal(const PcRecord *self)
{
    gboolean any = FALSE;

    for (guint i = 0; i < self->measurements->len; i++) {
        const PcMeasurement *measurement = self->measurements->pdata[i];

        if (measurement->outcome != self->verdict)
            continue;
        if (pc_measurement_is_marginal(measurement))
            any = TRUE;
        else if (self->verdict == PC_OUTCOME_FAIL)
            return FALSE;
    }
    return any && !has_rejection(self);
}

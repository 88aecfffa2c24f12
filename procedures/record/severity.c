#include "severity.h"

const char *
pc_severity_name(PcSeverity severity)
{
    static const char *const names[] = {"none", "minor", "major"};

    return names[severity];
}

static gboolean
failed_beyond_visual_criteria(const PcRecord *self)
{
    for (guint i = 0; i < self->measurements->len; i++) {
        const PcMeasurement *measurement = self->measurements->pdata[i];

        if (measurement->outcome == PC_OUTCOME_FAIL && !g_str_has_prefix(measurement->id, "visual."))
            return TRUE;
    }
    for (guint i = 0; i < self->steps->len; i++) {
        const PcStepResult *step = self->steps->pdata[i];

        if (step->outcome == PC_OUTCOME_FAIL &&
            (!g_str_equal(step->id, "visual") ||
             g_strcmp0(step->cause, pc_error_name(PC_ERROR_BAD_PANEL)) == 0))
            return TRUE;
    }
    return FALSE;
}

PcSeverity
pc_record_severity(const PcRecord *self)
{
    const PcMeasurement *major = pc_record_measurement(self, "visual.major");
    const PcMeasurement *minor = pc_record_measurement(self, "visual.minor");

    if (self->verdict != PC_OUTCOME_FAIL)
        return PC_SEVERITY_NONE;
    if (major == NULL || minor == NULL || failed_beyond_visual_criteria(self))
        return PC_SEVERITY_MAJOR;
    return major->value == 0 && minor->value > 0 ? PC_SEVERITY_MINOR : PC_SEVERITY_MAJOR;
}

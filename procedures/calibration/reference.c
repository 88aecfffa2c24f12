#include "reference.h"

PcPlan *
pc_reference_plan_new(void)
{
    static const char *const steps[] = {"stray-light", "warmup", PC_REFERENCE_STEP, NULL};
    g_autoptr(PcIni) ini = pc_ini_parse("the reference plan",
                                        "[plan]\nformat=1\nname=reference\n"
                                        "description=White and the primaries of a reference panel\n"
                                        "steps=stray-light; warmup; " PC_REFERENCE_STEP "\n"
                                        "points=specified\nwarmup=full\n",
                                        NULL);

    return pc_plan_read(ini, steps, NULL);
}

void
pc_reference_blame_station(PcRecord *record)
{
    for (guint i = 0; i < record->measurements->len; i++) {
        PcMeasurement *measurement = record->measurements->pdata[i];

        if (measurement->outcome == PC_OUTCOME_FAIL)
            measurement->outcome = PC_OUTCOME_ERROR;
    }
    for (guint i = 0; i < record->steps->len; i++) {
        PcStepResult *step = record->steps->pdata[i];

        if (step->outcome != PC_OUTCOME_FAIL)
            continue;
        step->outcome = PC_OUTCOME_ERROR;
        if (step->cause == NULL || g_str_equal(step->cause, pc_error_name(PC_ERROR_BAD_PANEL))) {
            g_free(step->cause);
            step->cause = g_strdup(pc_error_name(PC_ERROR_CHECK_FAILED));
        }
    }
    record->verdict = pc_record_judge(record);
}

gboolean
pc_reference_check_failed(const PcRecord *record)
{
    for (guint i = 0; i < record->steps->len; i++) {
        const PcStepResult *step = record->steps->pdata[i];

        if (g_strcmp0(step->cause, pc_error_name(PC_ERROR_CHECK_FAILED)) == 0)
            return TRUE;
    }
    return FALSE;
}

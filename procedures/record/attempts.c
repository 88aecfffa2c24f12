/* Earlier attempts at a step, which the record keeps beside the one that counts. */
#include "record.h"

#include <string.h>

#define PREFIX PC_ATTEMPT_PREFIX

const char *
pc_attempt_split(const char *id, guint *attempt)
{
    char *end = NULL;
    const guint64 number = g_str_has_prefix(id, PREFIX) ? g_ascii_strtoull(id + strlen(PREFIX), &end, 10) : 0;

    if (attempt != NULL)
        *attempt = (guint)number;
    return number > 0 && *end == '.' ? end + 1 : NULL;
}

static guint
count_attempts(const PcRecord *self, const char *step)
{
    guint64 last = 0;

    for (guint i = 0; i < self->measurements->len; i++) {
        const PcMeasurement *measurement = self->measurements->pdata[i];

        if (g_str_equal(measurement->step, step) && g_str_has_prefix(measurement->id, PREFIX))
            last = MAX(last, g_ascii_strtoull(measurement->id + strlen(PREFIX), NULL, 10));
    }
    return (guint)last;
}

static void
rename_id(char **id, guint attempt)
{
    g_autofree char *old = *id;

    *id = g_strdup_printf(PREFIX "%u.%s", attempt, old);
}

guint
pc_record_retract_step(PcRecord *self, const char *step)
{
    const guint attempt = count_attempts(self, step) + 1;
    g_autofree char *trace_prefix = g_strconcat(step, ".", NULL);

    for (guint i = 0; i < self->measurements->len; i++) {
        PcMeasurement *measurement = self->measurements->pdata[i];

        if (!g_str_equal(measurement->step, step) || g_str_has_prefix(measurement->id, PREFIX))
            continue;
        rename_id(&measurement->id, attempt);
        measurement->outcome = PC_OUTCOME_INFO;
    }
    for (guint i = 0; i < self->traces->len; i++) {
        PcTrace *trace = self->traces->pdata[i];

        if (g_str_has_prefix(trace->id, trace_prefix))
            rename_id(&trace->id, attempt);
    }
    return attempt;
}

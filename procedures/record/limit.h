#pragma once

#include <glib.h>
#include <math.h>

typedef enum {
    PC_OUTCOME_NOT_RUN,
    PC_OUTCOME_INFO,
    PC_OUTCOME_PASS,
    /* In rising rank: of two verdicts, the later one here wins. */
    PC_OUTCOME_ERROR,
    PC_OUTCOME_ABORTED,
    PC_OUTCOME_FAIL,
} PcOutcome;

const char *pc_outcome_name(PcOutcome outcome);
gboolean pc_outcome_from_name(const char *name, PcOutcome *outcome);

/* Inclusive. NAN where the specification gives none; the typical value is never judged. */
typedef struct {
    double min;
    double typ;
    double max;
} PcLimit;

#define PC_LIMIT_NONE ((PcLimit){NAN, NAN, NAN})

gboolean pc_limit_judges(PcLimit limit);
/* PASS, FAIL, INFO with no bound, or ERROR for a value that is not finite. */
PcOutcome pc_limit_judge(PcLimit limit, double value);
/* The typical value, else the middle of the bounds, else the one bound, else NAN. */
double pc_limit_nominal(PcLimit limit);

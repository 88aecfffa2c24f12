/* Runs of a reference panel. They judge the station, never the panel. */
#pragma once

#include "correction.h"
#include "plan.h"

typedef struct {
    double luminance_percent;
    double white_xy; /* in x, and in y */
    double primary_xy;
} PcTolerances;

/* What a run of a reference panel is judged by. */
typedef struct {
    PcTolerances tolerances;
    const PcRecord *enrolment; /* NULL while the panel is being enrolled */
} PcBaseline;

#define PC_REFERENCE_STEP "reference"

/* Returns (transfer full): the plan of every enrolment and check. */
PcPlan *pc_reference_plan_new(void);

/* Turns whatever a finished @record holds against the panel into the station's error. */
void pc_reference_blame_station(PcRecord *record);

/* Whether a check found the station wrong, and did not merely break off. */
gboolean pc_reference_check_failed(const PcRecord *record);

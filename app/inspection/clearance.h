/* Whether the station is fit to test a panel now, and what kind of run that panel gets. */
#pragma once

#include "station.h"
#include "store.h"

typedef struct {
    PcJob job;
    PcBaseline baseline;
    PcEnvelope envelope;
    PcRecord *enrolment;  /* of a reference panel that is to be checked */
    PcRecord *check;      /* of a production run: today's, if there is one */
    const char *engineer; /* from the caller: who allows skipping the warm-up; nullable */
} PcClearance;

/* As pc_inspection_skips_warmup(). */
gboolean pc_clearance_skips_warmup(const PcJob *job, const PcModel *model, PcStation *station);

/* Completes @self's job, which the caller has filled in as a production run or an enrolment. An enrolled
 * panel's run becomes a check by @reference_plan. Opens no device. */
gboolean pc_clearance_obtain(PcClearance *self, PcStation *station, PcStore *store,
                             const PcPlan *reference_plan, GError **error);
void pc_clearance_clear(PcClearance *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PcClearance, pc_clearance_clear)

/* Completes the finished run, before it is stored. */
void pc_clearance_endorse(const PcClearance *self, PcRecord *record);

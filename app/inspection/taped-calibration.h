/* A job's colour correction and baseline in a trace: their file and their database stay at the bench. */
#pragma once

#include "sequencer.h"

void pc_taped_calibration_put(PcTape *tape, const PcJob *job);

typedef struct {
    PcPurpose purpose;
    PcCorrection *correction; /* nullable */
    PcTolerances tolerances;
    PcRecord *enrolment; /* nullable; only what a check reads of it */
} PcTapedCalibration;

/* Takes what was put, if anything. Faults go to @tape. */
void pc_taped_calibration_take(PcTapedCalibration *self, PcTape *tape);
void pc_taped_calibration_clear(PcTapedCalibration *self);

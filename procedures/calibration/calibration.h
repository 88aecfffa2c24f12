/* What a station file says of colour corrections, of uncertainties and of the daily check. */
#pragma once

#include "catalog.h"
#include "decision-rule.h"
#include "reference.h"

typedef struct {
    gboolean check_required;
    PcTolerances tolerances;
    PcDecisionRule *rule; /* nullable */
    GHashTable *files;    /* the key, as written, to its PcCorrection */
    GHashTable *models;   /* a model's name to one of those */
} PcCalibration;

/* With @read_files, reads the correction files too, beside @ini's own. Faults go to @ini. */
PcCalibration *pc_calibration_new(PcIni *ini, gboolean read_files);
void pc_calibration_free(PcCalibration *self);

/* Gives each correction to its model. Faults go to @ini. */
void pc_calibration_find_models(PcCalibration *self, PcIni *ini, const PcCatalog *catalog);

/* Returns (transfer none): NULL if the model has none. */
const PcCorrection *pc_calibration_correction(const PcCalibration *self, const PcModel *model);

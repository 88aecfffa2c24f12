/* The XY stage that carries the probe. Callers speak in the panel's millimetres: from the top left of the
 * active area, x to the right and y down. */
#pragma once

#include "instrument.h"

typedef struct {
    double x_mm;
    double y_mm;
} PcStagePosition;

typedef struct {
    PcInstrument base;
    PcStagePosition default_origin; /* the top left of the active area, in machine coordinates */
    GHashTable *origins;            /* model name in capitals -> PcStagePosition, where it differs */
    PcStagePosition origin;         /* of the model under test */
    int x_sign;                     /* how the machine's axes run against the panel's */
    int y_sign;
    guint settle_ms;
} PcStage;

/* In machine coordinates. */
typedef struct {
    PcStagePosition at; /* once its moves have ended */
    PcStagePosition min;
    PcStagePosition max;
} PcStageTravel;

/* In machine coordinates. */
typedef struct {
    PcStageTravel (*travel)(const PcStage *self);
    /* Does nothing if the position is still known. */
    gboolean (*home)(PcStage *self, GCancellable *cancellable, GError **error);
    gboolean (*start_move)(PcStage *self, PcStagePosition target, GCancellable *cancellable, GError **error);
    gboolean (*finish_move)(PcStage *self, GCancellable *cancellable, GError **error);
} PcStageOps;

extern const PcRoleClass pc_stage_role;

/* Before each run: takes @model's origin, and homes unless the position is still known. */
gboolean pc_stage_prepare(PcStage *self, const char *model, GCancellable *cancellable, GError **error);
/* Returns at once, so that other work overlaps the travel. Beyond the travel is PC_ERROR_RANGE. */
gboolean pc_stage_start_move(PcStage *self, double x_mm, double y_mm, GCancellable *cancellable,
                             GError **error);
/* Waits until the probe stands still at the target, as the controller confirms, and has settled. */
gboolean pc_stage_finish_move(PcStage *self, GCancellable *cancellable, GError **error);

/* For teaching the origin, in machine coordinates. Both need pc_stage_prepare() first. */
PcStageTravel pc_stage_travel(const PcStage *self);
/* Waits until the probe is there, but not for it to settle. */
gboolean pc_stage_go_to(PcStage *self, PcStagePosition target, GCancellable *cancellable, GError **error);

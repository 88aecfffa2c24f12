/* Which points a job measures. */
#pragma once

#include "sequencer.h"

typedef struct {
    const PcPointSet *largest; /* of the sets that were asked for */
    GArray *points;            /* PcPoint: each place once, wherever sets share it */
} PcPoints;

gboolean pc_points_coincide(PcPoint a, PcPoint b);

/* FALSE with PC_ERROR_INVALID if the model lacks the set that the job or its plan names. */
gboolean pc_points_choose(PcPoints *self, const PcJob *job, GError **error);
void pc_points_clear(PcPoints *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PcPoints, pc_points_clear)

/* The index of @point in self->points, or -1. */
int pc_points_find(const PcPoints *self, PcPoint point);
gboolean pc_points_cover(const PcPoints *self, const PcPointSet *set);
/* Whether every set of the specification is among them. */
gboolean pc_points_are_complete(const PcPoints *self, const PcModel *model);

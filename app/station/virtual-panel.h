/* The panel that the simulated bench holds: a good one of its model, but for what a file says. */
#pragma once

#include "model.h"
#include "sim-panel.h"

/* A virtual panel file. It names no model, so one file can serve a mixed batch. */
typedef struct PcVirtualPanel PcVirtualPanel;

/* @encoding is nullable. Errors are PC_ERROR_INVALID. */
PcVirtualPanel *pc_virtual_panel_load(const char *path, const char *encoding, GError **error);
void pc_virtual_panel_free(PcVirtualPanel *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcVirtualPanel, pc_virtual_panel_free)

/* Fills @panel, ready for pc_sim_world_load(): a good one of @model, with a spread seeded by @serial, and
 * then exactly the values that @file (nullable) gives. design.points_mm is the model's largest specified
 * set, followed by the centre if the set lacks it. FALSE with PC_ERROR_INVALID only if @file's count of
 * luminances does not suit @model. */
gboolean pc_virtual_panel_fill(const PcVirtualPanel *file, const PcModel *model, const char *serial,
                               PcSimPanel *panel, GError **error);

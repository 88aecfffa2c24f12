/* The parts of the defect map, for a view that lets a person add to it. */
#pragma once

#include "canvas.h"

/* Draws the panel as large as fits in @room, and returns its active area. The canvas needs a model. */
PcBox pc_defect_map_draw_panel(PcCanvas *canvas, PcBox room);
/* Marks each of @defects by its kind's shape, and numbers them from @first. */
void pc_defect_map_draw_marks(PcCanvas *canvas, PcBox area, const GArray *defects, guint first, PcInk ink);

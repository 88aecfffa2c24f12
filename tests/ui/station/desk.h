/* A desktop with several monitors: weston inside an Xvfb of the test's own. Each monitor, "screen0" and so
 * on, is an X window there, so the test sees its pixels and can unplug it. */
#pragma once

#include "support.h"

#define PC_DESK_WIDTH_PX 1366
#define PC_DESK_HEIGHT_PX 768

typedef struct PcDesk PcDesk;

/* Sets the environment, so that programs started from now on find this desktop and no other. NULL, having
 * marked the test skipped, if weston or Xvfb is missing. */
PcDesk *pc_desk_start(int monitors, int scale);
void pc_desk_free(PcDesk *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcDesk, pc_desk_free)

/* Returns (transfer full): 0xRRGGBB for each pixel, row by row. */
guint32 *pc_desk_photograph(PcDesk *self, int monitor);
void pc_desk_point_at(PcDesk *self, int monitor);
/* Returns once the desktop has let the monitor go. */
void pc_desk_unplug(PcDesk *self, int monitor);

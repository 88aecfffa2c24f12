#pragma once

#include <glib.h>

/* From the top left of the active area; x to the right, y down. */
typedef struct {
    double x_mm;
    double y_mm;
} PcPoint;

/* Fills @order with the indices of @points along the shortest open path from @start. */
void pc_route_shortest(PcPoint start, const PcPoint *points, guint count, guint *order);

#pragma once

#include <glib.h>

/* From the top left of the active area; x to the right, y down. */
typedef struct {
    double x_mm;
    double y_mm;
} PcPoint;

#define PC_ROUTE_MAX_EXACT_POINTS 16

/* Fills @order with the indices of @points along the shortest open path from @start. Past
 * PC_ROUTE_MAX_EXACT_POINTS the path is short, but may not be the shortest. */
void pc_route_shortest(PcPoint start, const PcPoint *points, guint count, guint *order);

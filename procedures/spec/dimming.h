/* The points of a dimming curve, as a record names them: "dimming.HZ.DUTY". */
#pragma once

#include <glib.h>

typedef struct {
    double frequency_hz;
    double duty_percent;
} PcDimmingPoint;

/* Returns (transfer full): the id, with the frequency in whole hertz. */
char *pc_dimming_id(PcDimmingPoint point);
/* FALSE for any other id. */
gboolean pc_dimming_parse_id(const char *id, PcDimmingPoint *point);

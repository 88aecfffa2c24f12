/* A trace in 16 bits a sample: 256 times finer than the scope that took it. Both peaks stay exact. */
#pragma once

#include <glib.h>

typedef struct {
    double low;
    double high;
} PcTraceRange;

/* @values holds floats; one that is not finite comes back as NAN. Returns (transfer full). */
GBytes *pc_trace_encode(const GArray *values, PcTraceRange *range);
/* Appends to @values. */
void pc_trace_decode(GBytes *codes, PcTraceRange range, GArray *values);

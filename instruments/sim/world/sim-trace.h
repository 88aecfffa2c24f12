/* The recent past and the near future of one voltage, as straight lines between knots. Sampling it costs a
 * multiplication a point, and a crossing is found exactly. A zeroed trace has always been at 0 V. */
#pragma once

#include <glib.h>

#define PC_SIM_TRACE_KNOTS 96

typedef struct {
    double at_s;
    double volts;
} PcSimKnot;

typedef struct {
    PcSimKnot knots[PC_SIM_TRACE_KNOTS];
    guint count;
} PcSimTrace;

/* Where the trace comes to rest. */
double pc_sim_trace_final(const PcSimTrace *self);

/* Draws on from the last knot; @at_s is not before it. The oldest knots make room. */
void pc_sim_trace_add(PcSimTrace *self, double at_s, double volts);
/* Forgets what was to come after @at_s, and returns the value there. */
double pc_sim_trace_cut(PcSimTrace *self, double at_s);
/* A sharp step at @at_s, or after the last knot if that is later. Does nothing if already at @volts. */
void pc_sim_trace_step(PcSimTrace *self, double at_s, double volts);

void pc_sim_trace_sample(const PcSimTrace *self, double start_s, double interval_s, gsize count,
                         float *volts);
gboolean pc_sim_trace_find_edge(const PcSimTrace *self, double level_v, gboolean falling, double since_s,
                                double until_s, double *at_s);

#include "sim-trace.h"

#include <string.h>

#define STEP_S 1e-6

double
pc_sim_trace_final(const PcSimTrace *self)
{
    return self->count > 0 ? self->knots[self->count - 1].volts : 0;
}

void
pc_sim_trace_add(PcSimTrace *self, double at_s, double volts)
{
    if (self->count == PC_SIM_TRACE_KNOTS) {
        const guint dropped = PC_SIM_TRACE_KNOTS / 4;
        self->count -= dropped;
        memmove(self->knots, self->knots + dropped, self->count * sizeof *self->knots);
    }
    self->knots[self->count++] = (PcSimKnot){at_s, volts};
}

static double
slope_v_per_s(const PcSimKnot *from, const PcSimKnot *to)
{
    return to->at_s > from->at_s ? (to->volts - from->volts) / (to->at_s - from->at_s) : 0;
}

double
pc_sim_trace_cut(PcSimTrace *self, double at_s)
{
    guint kept = self->count;
    while (kept > 0 && self->knots[kept - 1].at_s > at_s)
        kept--;

    double volts = 0;
    if (kept > 0) {
        const PcSimKnot *last = &self->knots[kept - 1];
        volts = last->volts + (kept < self->count ? slope_v_per_s(last, last + 1) * (at_s - last->at_s) : 0);
    }
    self->count = kept;
    pc_sim_trace_add(self, at_s, volts);
    return volts;
}

void
pc_sim_trace_step(PcSimTrace *self, double at_s, double volts)
{
    const double before_v = pc_sim_trace_final(self);
    if (volts == before_v)
        return;
    if (self->count > 0)
        at_s = MAX(at_s, self->knots[self->count - 1].at_s);
    pc_sim_trace_add(self, at_s, before_v);
    pc_sim_trace_add(self, at_s + STEP_S, volts);
}

void
pc_sim_trace_sample(const PcSimTrace *self, double start_s, double interval_s, gsize count, float *volts)
{
    gsize done = 0;
    double at_s = start_s;
    for (guint i = 0; i < self->count; i++) {
        const PcSimKnot *to = &self->knots[i];
        const double slope = i > 0 ? slope_v_per_s(to - 1, to) : 0;
        while (done < count && at_s < to->at_s) {
            volts[done++] = (float)(to->volts + slope * (at_s - to->at_s));
            at_s = start_s + interval_s * (double)done;
        }
    }
    const float final_v = (float)pc_sim_trace_final(self);
    while (done < count)
        volts[done++] = final_v;
}

gboolean
pc_sim_trace_find_edge(const PcSimTrace *self, double level_v, gboolean falling, double since_s,
                       double until_s, double *at_s)
{
    for (guint i = 1; i < self->count; i++) {
        const PcSimKnot *from = &self->knots[i - 1];
        const PcSimKnot *to = from + 1;
        if (falling ? from->volts <= level_v || to->volts > level_v
                    : from->volts >= level_v || to->volts < level_v)
            continue;
        const double share = (level_v - from->volts) / (to->volts - from->volts);
        const double crossing_s = from->at_s + share * (to->at_s - from->at_s);
        if (crossing_s >= since_s && crossing_s <= until_s) {
            *at_s = crossing_s;
            return TRUE;
        }
    }
    return FALSE;
}

#include "pace.h"

#define WARMUP_PLAY_S 2.0
#define REST_PLAY_S 5.0
#define SHORTEST_STEP_US (400 * G_TIME_SPAN_MILLISECOND)

static void
linger(const PcPace *self)
{
    g_autoptr(PcClock) real = pc_clock_new_real();

    pc_clock_sleep_us(real, self->step_began_us + SHORTEST_STEP_US - g_get_monotonic_time(),
                      self->cancellable, NULL);
}

static void
follow_event(const PcEvent *event, gpointer data)
{
    PcPace *self = data;

    if (event->kind == PC_EVENT_STARTED) {
        const double rest_s = event->remaining_s - (event->remaining_s > self->warmup_s ? self->warmup_s : 0);

        self->speedup = MAX(1, rest_s / REST_PLAY_S);
    } else if (event->kind == PC_EVENT_STEP_STARTED) {
        const gboolean warming = g_str_equal(event->step->id, "warmup");

        pc_clock_set_pace(self->clock, MAX(self->speedup, warming ? self->warmup_s / WARMUP_PLAY_S : 0));
        self->step_began_us = g_get_monotonic_time();
    } else if (event->kind == PC_EVENT_STEP_ENDED) {
        linger(self);
    }
    self->front_end->on_event(event, self->front_end->data);
}

PcFrontEnd
pc_pace_front_end(PcPace *self)
{
    return (PcFrontEnd){.person = self->front_end->person, .on_event = follow_event, .data = self};
}

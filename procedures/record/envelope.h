/* Warm-up curves, and what they say about the drift still to come. */
#pragma once

#include "model.h"
#include "record.h"

/* A curve is the white at the centre, read at each of this many parts of the model's warm-up time. */
#define PC_CURVE_SLOTS 180
/* The fact of a run whose curve is whole, and is meant to be learned from. */
#define PC_CURVE_FACT "warmup_curve"

#define PC_ENVELOPE_LEAST_PANELS 5
#define PC_ENVELOPE_MOST_PANELS 20
#define PC_ENVELOPE_KNOTS 30

/* Drift is a share of the value for luminance, and a difference for x and y. */
typedef enum {
    PC_CHANNEL_LUMINANCE,
    PC_CHANNEL_X,
    PC_CHANNEL_Y,
    PC_N_CHANNELS,
} PcChannel;

/* A drift that bounds nothing. */
#define PC_DRIFT_UNKNOWN 1.0

const char *pc_curve_trace_id(PcChannel channel);
/* How far @curve can still move in the @ahead_s after its last reading, if its drift does not quicken. */
double pc_curve_drift_ahead(const PcTrace *curve, PcChannel channel, double ahead_s);

typedef struct {
    guint panels;
    /* The most that any of them still moved, from each equal part of the warm-up on. */
    double drift[PC_ENVELOPE_KNOTS][PC_N_CHANNELS];
} PcEnvelope;

/* From @runs (PcRecord, newest first): the newest whole curve of each judged panel. */
void pc_envelope_learn(PcEnvelope *self, const PcModel *model, const GPtrArray *runs);
/* Refuses too few panels, with the way out. @self is nullable. */
gboolean pc_envelope_check(const PcEnvelope *self, const PcModel *model, GError **error);
/* The bound, with its margin, once @share of the warm-up time has passed. */
double pc_envelope_bound(const PcEnvelope *self, PcChannel channel, double share);

/* Whether a warm-up may end with @drift, of each channel, still to come. */
gboolean pc_drift_is_small(const double *drift);
/* The share of the warm-up time before which the envelope alone lets no panel go on. */
double pc_envelope_earliest_share(const PcEnvelope *self);

/* For a trace file. Returns (transfer full). */
char *pc_envelope_to_text(const PcEnvelope *self);
gboolean pc_envelope_from_text(PcEnvelope *self, const char *text, GError **error);

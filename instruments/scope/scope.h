/* Single captures, asked for and returned in the signals' own units. */
#pragma once

#include "instrument.h"

typedef enum {
    PC_SIGNAL_VDD,     /* V at the connector */
    PC_SIGNAL_CURRENT, /* A through the VDD shunt */
    PC_SIGNAL_HPD,     /* V */
    PC_SIGNAL_LIGHT,   /* V from the photodiode */
    PC_N_SIGNALS,
} PcSignal;

/* The driver takes the finest scale that shows @low to @high on the screen. */
typedef struct {
    gboolean wanted;
    gboolean ac_coupled;
    double low;
    double high;
} PcSignalRange;

typedef struct {
    PcSignalRange ranges[PC_N_SIGNALS];
    PcSignal trigger;
    gboolean falling;
    double level;
    double before_s; /* the record spans at least this much before the trigger */
    double after_s;
    double max_interval_s;
    /* For a steady signal, such as ripple: there is no event, and pc_scope_fetch() starts the capture.
     * @falling and @level are ignored. */
    gboolean untriggered;
} PcCaptureSetup;

typedef struct {
    float *values; /* NULL if the signal was not wanted */
    gsize count;
    double start_s; /* of values[0]; the trigger is at 0 */
    double interval_s;
    double resolution; /* one code of the converter */
    gboolean clipped;
} PcWave;

typedef struct {
    PcWave waves[PC_N_SIGNALS];
} PcCapture;

void pc_capture_clear(PcCapture *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PcCapture, pc_capture_clear)

typedef struct {
    PcInstrument base;
    int channel[PC_N_SIGNALS]; /* 0: not wired */
    double probe_ratio[PC_N_SIGNALS];
    double shunt_v_per_a; /* at the probe's tip, any amplifier included */
    PcCaptureSetup armed; /* in volts, for the driver */
    gboolean is_armed;    /* and not fetched yet */
} PcScope;

#define PC_SCOPE_CHANNELS 4

/* Both work in volts at the probe's tip, on self->armed. */
typedef struct {
    gboolean (*arm)(PcScope *self, GCancellable *cancellable, GError **error);
    gboolean (*fetch)(PcScope *self, PcCapture *capture, GCancellable *cancellable, GError **error);
} PcScopeOps;

extern const PcRoleClass pc_scope_role;

/* Returns only when the scope is waiting for its trigger: cause the event after this. The trigger's
 * signal must be a wanted one. */
gboolean pc_scope_arm(PcScope *self, const PcCaptureSetup *setup, GCancellable *cancellable, GError **error);
/* Waits for the capture to end. No trigger is PC_ERROR_CONDITION; an old record is never returned. */
gboolean pc_scope_fetch(PcScope *self, PcCapture *capture, GCancellable *cancellable, GError **error);

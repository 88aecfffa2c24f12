/* What the drivers of all scopes work out alike: scales, waiting, and codes to volts. */
#pragma once

#include "scope.h"
#include "scpi.h"

/* The least of 1, 2, 5, 10, 20... times @unit that reaches @value. */
double pc_sweep_step_up(double value, double unit);
double pc_sweep_centre_v(const PcSignalRange *range);
/* The finest volts a division that show the armed range of @signal. On the scales below 500 mV at the input,
 * the make's offset reaches only @near_offset_v. */
double pc_sweep_scale_v(const PcScope *scope, PcSignal signal, double near_offset_v);
/* The armed level; for an untriggered capture one that is out of reach, @clip_v above the middle. */
double pc_sweep_level_v(const PcScope *scope, double clip_v);

/* The first two words of a make's states. */
typedef enum {
    PC_SWEEP_WAITING,
    PC_SWEEP_STOPPED,
} PcSweepState;

/* Asks @query, which gives one of the NULL-terminated @states, until it gives @wanted.
 *
 * A steady signal that leaves its range sets off an untriggered capture between two polls. With @set_off
 * (nullable), that is told and is no error. Only the deadline tells it from a stop left from before. */
gboolean pc_sweep_await(const PcScope *scope, const PcScpi *scpi, const char *query,
                        const char *const *states, PcSweepState wanted, double span_s, gboolean *set_off,
                        GError **error);

/* A record as the scope describes it. */
typedef struct {
    double points;
    double origin_s; /* of its first point, from the trigger */
    double interval_s;
} PcSweepAxis;

/* Gives @wave the times of the part that was asked for, which begins at point @first, from 0. */
gboolean pc_sweep_place(const PcCaptureSetup *setup, const PcSweepAxis *axis, PcWave *wave, gsize *first,
                        GError **error);

typedef enum {
    PC_CODES_UNSIGNED_8,
    PC_CODES_SIGNED_8,
    PC_CODES_UNSIGNED_16, /* low byte first; the converter's 12 bits are the high ones */
} PcCodeFormat;

/* volts = (code - zero) * step_v */
typedef struct {
    PcCodeFormat format;
    double zero;
    double step_v;
    double middle; /* the code in the middle of the screen */
    double clip_v; /* how far from there the converter is trusted */
} PcSweepCoding;

/* Fills the placed @wave from its codes. */
void pc_sweep_decode(const PcSweepCoding *coding, const guint8 *bytes, PcWave *wave);

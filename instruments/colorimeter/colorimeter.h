#pragma once

#include "instrument.h"

/* In deep darkness, x and y are noise and the luminance may be slightly negative. All are finite. */
typedef struct {
    double luminance_cd_m2;
    double x; /* CIE 1931 */
    double y;
    gboolean under_range; /* darker than the instrument vouches for */
} PcReading;

typedef struct {
    PcInstrument base;
    double spot_mm;       /* diameter of the measured spot on the panel */
    gboolean non_contact; /* it reads from a distance */
    double max_tilt_deg;  /* how far the mount turns from the normal, each way; 0: there is none */
    gint64 zero_every_us; /* 0: a zero never grows too old */
    gboolean zeroed;      /* by this program */
    gint64 zeroed_us;
    gboolean zero_wanted; /* drivers set this when the meter asks for a zero, or may have lost it */
    gboolean capped;      /* the operator was asked for the cap, and has not yet taken it off */
    GPtrArray *warnings;
} PcColorimeter;

typedef struct {
    gboolean (*prepare)(PcColorimeter *self, double refresh_hz, GCancellable *cancellable, GError **error);
    gboolean (*measure)(PcColorimeter *self, PcReading *reading, GCancellable *cancellable, GError **error);
    /* Zero calibration, which the role calls when it is due. Nullable. */
    gboolean (*zero)(PcColorimeter *self, GCancellable *cancellable, GError **error);
    gboolean zero_needs_cap; /* it has no shutter of its own */
    gboolean keeps_zero;     /* it stores a zero, or tells when it has none: no need of one at the start */
} PcColorimeterOps;

extern const PcRoleClass pc_colorimeter_role;

/* Before each run: sets the unit, syncs to the panel's rate, and zeroes if that is due and needs no cap. */
gboolean pc_colorimeter_prepare(PcColorimeter *self, double refresh_hz, GCancellable *cancellable,
                                GError **error);
/* Over range is PC_ERROR_RANGE. A failure leaves @reading untouched. */
gboolean pc_colorimeter_measure(PcColorimeter *self, PcReading *reading, GCancellable *cancellable,
                                GError **error);

gboolean pc_colorimeter_zero_needs_cap(const PcColorimeter *self);
/* Never zeroed, older than `zero_every_min`, or the meter says so. Ask after pc_colorimeter_prepare(). */
gboolean pc_colorimeter_zero_is_due(const PcColorimeter *self);
/* Zeroes now. The caller sees to the cap. */
gboolean pc_colorimeter_zero(PcColorimeter *self, GCancellable *cancellable, GError **error);

/* For drivers, while measuring: zeroes if @zero_wanted. PC_ERROR_CONDITION if that needs the cap. */
gboolean pc_colorimeter_renew_zero(PcColorimeter *self, GCancellable *cancellable, GError **error);
/* For drivers: notes a warning that leaves the reading usable. Repeats are dropped. */
void pc_colorimeter_warn(PcColorimeter *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Returns (transfer full): the warnings since the last call, joined by "; ", or NULL if there are none. */
char *pc_colorimeter_take_warnings(PcColorimeter *self);

/* For drivers: x and y are 0 where there is no light to have a colour. */
PcReading pc_reading_from_tristimulus(double X, double Y, double Z);

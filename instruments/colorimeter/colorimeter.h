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
    double spot_mm; /* diameter of the measured spot on the panel */
} PcColorimeter;

typedef struct {
    gboolean (*prepare)(PcColorimeter *self, double refresh_hz, GCancellable *cancellable, GError **error);
    gboolean (*measure)(PcColorimeter *self, PcReading *reading, GCancellable *cancellable, GError **error);
} PcColorimeterOps;

extern const PcRoleClass pc_colorimeter_role;

/* Before each run: sets the unit, syncs to the panel's rate, and zeroes if that is due. */
gboolean pc_colorimeter_prepare(PcColorimeter *self, double refresh_hz, GCancellable *cancellable,
                                GError **error);
/* Over range is PC_ERROR_RANGE. A failure leaves @reading untouched. */
gboolean pc_colorimeter_measure(PcColorimeter *self, PcReading *reading, GCancellable *cancellable,
                                GError **error);

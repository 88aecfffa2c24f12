#include "colorimeter.h"

#include "colorimeter-drivers.h"
#include "number.h"

#include <math.h>

/* A sound zero leaves far less than this below nothing. */
#define MIN_LUMINANCE_CD_M2 (-0.05)
#define MAX_LUMINANCE_CD_M2 1e5
/* Below this, x and y may be noise. */
#define COLOUR_FROM_CD_M2 1.0
/* A deep red lies on the line x + y = 1, and an instrument's error may carry it across. */
#define CHROMATICITY_SLACK 0.02

static const PcDriver *const drivers[] = {&pc_ca410_driver, NULL};

static const PcColorimeterOps *
ops_of(const PcColorimeter *self)
{
    return self->base.driver->ops;
}

static void
configure(PcInstrument *base, PcIni *ini, const char *group)
{
    ((PcColorimeter *)base)->spot_mm = pc_ini_number(ini, group, "spot_mm", 10, 0.1, 200);
}

const PcRoleClass pc_colorimeter_role = {.name = "colorimeter", .drivers = drivers, .configure = configure};

gboolean
pc_colorimeter_prepare(PcColorimeter *self, double refresh_hz, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;
    const gboolean ok = pc_instrument_begin(&self->base, cancellable, &fault) &&
                        ops_of(self)->prepare(self, refresh_hz, cancellable, &fault);

    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

/* No panel can give such a reading, so it is the instrument's fault and must never be judged. */
static gboolean
check_reading(const PcReading *reading, GError **error)
{
    const double luminance = reading->luminance_cd_m2;

    if (!isfinite(luminance) || !isfinite(reading->x) || !isfinite(reading->y))
        return pc_fail(error, PC_ERROR_RANGE, "the reading is not a number");
    if (luminance < MIN_LUMINANCE_CD_M2 || luminance > MAX_LUMINANCE_CD_M2)
        return pc_fail(error, PC_ERROR_RANGE, "%s cd/m2 is impossible; zero the instrument in the dark",
                       pc_number_text(luminance).text);
    if (luminance >= COLOUR_FROM_CD_M2 &&
        (reading->x <= 0 || reading->y <= 0 || reading->x + reading->y > 1 + CHROMATICITY_SLACK))
        return pc_fail(error, PC_ERROR_RANGE,
                       "no light has x %s, y %s; check the instrument's zero and calibration",
                       pc_number_text(reading->x).text, pc_number_text(reading->y).text);
    return TRUE;
}

gboolean
pc_colorimeter_measure(PcColorimeter *self, PcReading *reading, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;
    PcReading taken = {NAN, NAN, NAN, FALSE};
    const gboolean ok = pc_instrument_begin(&self->base, cancellable, &fault) &&
                        ops_of(self)->measure(self, &taken, cancellable, &fault) &&
                        check_reading(&taken, &fault);

    if (ok) {
        *reading = taken;
        reading->under_range = taken.under_range || taken.luminance_cd_m2 <= 0;
    }
    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

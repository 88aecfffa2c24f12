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
#define MAX_WARNINGS 16
#define MAX_ZERO_AGE_MIN (7 * 24 * 60)

static const PcDriver *const drivers[] = {
    &pc_ca410_driver, &pc_ca310_driver, &pc_k10_driver, &pc_bm7a_driver, &pc_sr3_driver, &pc_pr655_driver,
    &pc_pr670_driver, &pc_cr100_driver, NULL,
};

static const PcColorimeterOps *
ops_of(const PcColorimeter *self)
{
    return self->base.driver->ops;
}

static void
configure(PcInstrument *base, PcIni *ini, const char *group)
{
    PcColorimeter *self = (PcColorimeter *)base;

    self->spot_mm = pc_ini_number(ini, group, "spot_mm", 10, 0.1, 200);
    self->non_contact = pc_ini_boolean(ini, group, "non_contact", FALSE);
    self->max_tilt_deg = pc_ini_number(ini, group, "max_tilt_deg", 0, 0, 90);
    self->warnings = g_ptr_array_new_null_terminated(0, g_free, TRUE);
    if (ops_of(self)->zero != NULL)
        self->zero_every_us =
            PC_MS(60000 * pc_ini_number(ini, group, "zero_every_min", 0, 0, MAX_ZERO_AGE_MIN));
}

static void
clear(PcInstrument *base)
{
    g_ptr_array_unref(((PcColorimeter *)base)->warnings);
}

const PcRoleClass pc_colorimeter_role = {
    .name = "colorimeter", .drivers = drivers, .configure = configure, .clear = clear};

PcReading
pc_reading_from_tristimulus(double X, double Y, double Z)
{
    const double sum = X + Y + Z;

    return sum <= 0 ? (PcReading){.luminance_cd_m2 = Y}
                    : (PcReading){.luminance_cd_m2 = Y, .x = X / sum, .y = Y / sum};
}

void
pc_colorimeter_warn(PcColorimeter *self, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    if (self->warnings->len < MAX_WARNINGS &&
        !g_ptr_array_find_with_equal_func(self->warnings, valid, g_str_equal, NULL))
        g_ptr_array_add(self->warnings, g_steal_pointer(&valid));
}

char *
pc_colorimeter_take_warnings(PcColorimeter *self)
{
    char *text = self->warnings->len > 0 ? g_strjoinv("; ", (char **)self->warnings->pdata) : NULL;

    g_ptr_array_set_size(self->warnings, 0);
    return text;
}

gboolean
pc_colorimeter_zero_needs_cap(const PcColorimeter *self)
{
    return ops_of(self)->zero_needs_cap;
}

gboolean
pc_colorimeter_zero_is_due(const PcColorimeter *self)
{
    if (ops_of(self)->zero == NULL)
        return FALSE;
    if (self->zero_wanted)
        return TRUE;
    /* A stored zero is of unknown age. */
    if (!self->zeroed)
        return !ops_of(self)->keeps_zero || self->zero_every_us > 0;
    return self->zero_every_us > 0 &&
           pc_clock_now_us(self->base.host->clock) - self->zeroed_us >= self->zero_every_us;
}

/* One that fails or is cut short may have spoilt the zero before it. */
static gboolean
take_zero(PcColorimeter *self, GCancellable *cancellable, GError **error)
{
    self->zeroed = ops_of(self)->zero(self, cancellable, error);
    self->zeroed_us = pc_clock_now_us(self->base.host->clock);
    self->zero_wanted = !self->zeroed;
    return self->zeroed;
}

gboolean
pc_colorimeter_zero(PcColorimeter *self, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;
    const gboolean ok = pc_instrument_begin(&self->base, cancellable, &fault) &&
                        (ops_of(self)->zero == NULL || take_zero(self, cancellable, &fault));

    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

gboolean
pc_colorimeter_prepare(PcColorimeter *self, double refresh_hz, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;
    const gboolean ok = pc_instrument_begin(&self->base, cancellable, &fault) &&
                        ops_of(self)->prepare(self, refresh_hz, cancellable, &fault) &&
                        (!pc_colorimeter_zero_is_due(self) || pc_colorimeter_zero_needs_cap(self) ||
                         take_zero(self, cancellable, &fault));

    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

/* Age alone never interrupts a run, but a zero that is known to be bad gives no reading. */
gboolean
pc_colorimeter_renew_zero(PcColorimeter *self, GCancellable *cancellable, GError **error)
{
    if (!self->zero_wanted || ops_of(self)->zero == NULL)
        return TRUE;
    if (pc_colorimeter_zero_needs_cap(self))
        return pc_fail(error, PC_ERROR_CONDITION,
                       "it must be zeroed with its cap on; the next run asks for that");
    return take_zero(self, cancellable, error);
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
                        pc_colorimeter_renew_zero(self, cancellable, &fault) &&
                        ops_of(self)->measure(self, &taken, cancellable, &fault) &&
                        check_reading(&taken, &fault);

    /* Less than no light: the zero was taken in some. */
    if (taken.luminance_cd_m2 < MIN_LUMINANCE_CD_M2)
        self->zero_wanted = TRUE;
    if (ok) {
        *reading = taken;
        reading->under_range = taken.under_range || taken.luminance_cd_m2 <= 0;
    }
    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

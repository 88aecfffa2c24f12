#include "scope.h"

#include "number.h"
#include "scope-drivers.h"

#include <math.h>

/* A direct cable taken for a 10x probe reads high and is noticed; the other way round would pass a panel. */
#define DEFAULT_PROBE_RATIO 10
#define TRIGGER_SLACK_CODES 4

static const struct {
    const char *name;
    const char *channel_key;
    const char *probe_key;
} signals[PC_N_SIGNALS] = {
    [PC_SIGNAL_VDD] = {"VDD", "vdd_channel", "vdd_probe"},
    [PC_SIGNAL_CURRENT] = {"the VDD current", "current_channel", "current_probe"},
    [PC_SIGNAL_HPD] = {"HPD", "hpd_channel", "hpd_probe"},
    [PC_SIGNAL_LIGHT] = {"the photodiode", "light_channel", "light_probe"},
};

void
pc_capture_clear(PcCapture *self)
{
    for (PcSignal signal = 0; signal < PC_N_SIGNALS; signal++)
        g_free(self->waves[signal].values);
    *self = (PcCapture){0};
}

static void
refuse_shared_channels(const PcScope *self, PcIni *ini, const char *group)
{
    for (PcSignal a = 0; a < PC_N_SIGNALS; a++) {
        for (PcSignal b = a + 1; b < PC_N_SIGNALS; b++) {
            if (self->channel[a] == 0 || self->channel[a] != self->channel[b])
                continue;
            pc_ini_refuse(ini, group,
                          signals[pc_ini_has(ini, group, signals[b].channel_key) ? b : a].channel_key,
                          "%s and %s are both %d; give each its own channel, or 0 if it is not wired",
                          signals[a].channel_key, signals[b].channel_key, self->channel[a]);
        }
    }
}

static double
read_shunt(PcIni *ini, const char *group)
{
    if (!pc_ini_has(ini, group, "shunt_ohm") && !pc_ini_has(ini, group, "shunt_gain"))
        return pc_ini_number(ini, group, "shunt_v_per_a", 1, 0.001, 100);
    if (pc_ini_has(ini, group, "shunt_v_per_a"))
        pc_ini_refuse(ini, group, "shunt_v_per_a",
                      "give shunt_v_per_a, or shunt_ohm and shunt_gain, not both");
    pc_ini_require(ini, group, "shunt_ohm");
    return pc_ini_number(ini, group, "shunt_ohm", 1, 0.0001, 10) *
           pc_ini_number(ini, group, "shunt_gain", 1, 0.01, 1000);
}

static void
configure(PcInstrument *base, PcIni *ini, const char *group)
{
    PcScope *self = (PcScope *)base;

    for (PcSignal signal = 0; signal < PC_N_SIGNALS; signal++) {
        self->channel[signal] =
            pc_ini_integer(ini, group, signals[signal].channel_key, (int)signal + 1, 0, PC_SCOPE_CHANNELS);
        self->probe_ratio[signal] =
            pc_ini_number(ini, group, signals[signal].probe_key, DEFAULT_PROBE_RATIO, 0.01, 1000);
    }
    refuse_shared_channels(self, ini, group);
    self->shunt_v_per_a = read_shunt(ini, group);
}

static const PcDriver *const drivers[] = {
    &pc_rigol_ds1000z_driver,
    &pc_rigol_dho800_driver,
    &pc_siglent_sds1000xe_driver,
    NULL,
};

const PcRoleClass pc_scope_role = {.name = "scope", .drivers = drivers, .configure = configure};

static double
volts_per_unit(const PcScope *self, PcSignal signal)
{
    return signal == PC_SIGNAL_CURRENT ? self->shunt_v_per_a : 1;
}

static gboolean
take_setup(PcScope *self, const PcCaptureSetup *setup, GError **error)
{
    self->armed = *setup;
    self->armed.level *= volts_per_unit(self, setup->trigger);
    for (PcSignal signal = 0; signal < PC_N_SIGNALS; signal++) {
        PcSignalRange *range = &self->armed.ranges[signal];

        if (range->wanted && self->channel[signal] == 0)
            return pc_fail(error, PC_ERROR_INVALID, "%s is not wired; set %s in the station file",
                           signals[signal].name, signals[signal].channel_key);
        range->low *= volts_per_unit(self, signal);
        range->high *= volts_per_unit(self, signal);
    }
    return TRUE;
}

gboolean
pc_scope_arm(PcScope *self, const PcCaptureSetup *setup, GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(setup->ranges[setup->trigger].wanted, FALSE);
    g_return_val_if_fail(setup->before_s + setup->after_s > 0 && setup->max_interval_s > 0, FALSE);

    const PcScopeOps *ops = self->base.driver->ops;
    g_autoptr(GError) fault = NULL;

    self->is_armed = pc_instrument_begin(&self->base, cancellable, &fault) &&
                     take_setup(self, setup, &fault) && ops->arm(self, cancellable, &fault);
    return pc_instrument_end(&self->base, self->is_armed, g_steal_pointer(&fault), error);
}

/* A scope that was stopped by hand, or set off by a glitch, holds a record without the event. */
static gboolean
check_event(const PcCaptureSetup *setup, const PcWave *wave, GError **error)
{
    const double sign = setup->falling ? -1 : 1;
    const double slack = TRIGGER_SLACK_CODES * wave->resolution;
    gsize i = 0;

    if (setup->untriggered)
        return TRUE;
    while (i < wave->count && sign * (wave->values[i] - setup->level) > slack)
        i++;
    while (i < wave->count && sign * (wave->values[i] - setup->level) < -slack)
        i++;
    return i < wave->count ||
           pc_fail(error, PC_ERROR_CONDITION, "the record does not show the edge of %s; check its probe",
                   signals[setup->trigger].name);
}

static void
convert_to_amperes(const PcScope *self, PcWave *wave)
{
    const float a_per_v = (float)(1 / self->shunt_v_per_a);

    for (gsize i = 0; i < wave->count; i++)
        wave->values[i] *= a_per_v;
    wave->resolution *= a_per_v;
}

gboolean
pc_scope_fetch(PcScope *self, PcCapture *capture, GCancellable *cancellable, GError **error)
{
    const PcScopeOps *ops = self->base.driver->ops;
    /* While the link was down, somebody else may have used the scope. */
    const gboolean is_armed = self->is_armed && self->base.connected;
    g_autoptr(GError) fault = NULL;
    PcCapture fresh = {0};
    const gboolean ok = pc_instrument_begin(&self->base, cancellable, &fault) &&
                        (is_armed || pc_fail(&fault, PC_ERROR_CONDITION, "no capture is armed")) &&
                        ops->fetch(self, &fresh, cancellable, &fault) &&
                        check_event(&self->armed, &fresh.waves[self->armed.trigger], &fault);

    self->is_armed = FALSE;
    if (ok) {
        convert_to_amperes(self, &fresh.waves[PC_SIGNAL_CURRENT]);
        *capture = fresh;
    } else {
        pc_capture_clear(&fresh);
    }
    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

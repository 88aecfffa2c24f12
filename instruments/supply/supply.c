#include "supply.h"

#include "address-key.h"
#include "ina226.h"
#include "korad.h"
#include "number.h"
#include "scpi-supply.h"

#include <math.h>

/* The limits lie above any inrush that is judged: a supply in current limit flattens the peak. */
static const struct {
    const char *name;
    const char *channel_key;
    const char *limit_key;
    const char *lead_key;
    double limit_a;
} rails[PC_N_RAILS] = {
    [PC_RAIL_VDD] = {"VDD", "vdd_channel", "vdd_limit_a", "vdd_lead_ohm", 3.0},
    [PC_RAIL_VLED] = {"VLED", "vled_channel", "vled_limit_a", "vled_lead_ohm", 2.0},
};

static const PcSupplyOps *
ops_of(const PcSupply *self)
{
    return self->base.driver->ops;
}

static void
read_second_port(PcSupply *self, PcIni *ini, const char *group)
{
    if (!pc_ini_has(ini, group, "vled_port")) {
        pc_ini_refuse(ini, group, "driver", "%s has one channel; name a second unit for VLED in vled_port",
                      self->base.driver->name);
        return;
    }
    self->vled_port = pc_address_read(ini, group, "vled_port");
    if (g_strcmp0(self->vled_port, self->base.port) == 0)
        pc_ini_refuse(ini, group, "vled_port",
                      "port and vled_port are the same; each rail needs its own unit");
}

static void
configure(PcInstrument *base, PcIni *ini, const char *group)
{
    PcSupply *self = (PcSupply *)base;
    const PcSupplyRatings *ratings = ops_of(self)->ratings;

    for (PcRail rail = 0; rail < PC_N_RAILS; rail++) {
        self->channel[rail] = pc_ini_integer(ini, group, rails[rail].channel_key,
                                             ratings->default_channel[rail], 1, ratings->n_channels);

        const double max_a = ratings->max[self->channel[rail] - 1].current_a;
        const double usual_a =
            ratings->default_limit_a[rail] > 0 ? ratings->default_limit_a[rail] : rails[rail].limit_a;

        self->current_limit_a[rail] =
            pc_ini_number(ini, group, rails[rail].limit_key, MIN(usual_a, max_a), 0.01, max_a);
        self->lead_ohm[rail] = pc_ini_number(ini, group, rails[rail].lead_key, 0, 0, 2);
    }
    if (ratings->n_channels == 1)
        read_second_port(self, ini, group);
    else if (self->channel[PC_RAIL_VDD] == self->channel[PC_RAIL_VLED])
        pc_ini_refuse(ini, group, pc_ini_has(ini, group, "vled_channel") ? "vled_channel" : "vdd_channel",
                      "VDD and VLED are both on channel %d; set vdd_channel and vled_channel apart",
                      self->channel[PC_RAIL_VDD]);
    self->settle_ms = (guint)pc_ini_integer(ini, group, "settle_ms", ratings->settle_ms, 0, 10000);
    self->gap_ms = (guint)pc_ini_integer(ini, group, "gap_ms", ratings->gap_ms, 0, 2000);
}

static void
clear(PcInstrument *base)
{
    g_free(((PcSupply *)base)->vled_port);
}

static const PcDriver *const drivers[] = {
    &pc_rigol_dp800_driver, &pc_siglent_spd3303x_driver, &pc_keysight_e36300_driver, &pc_rs_hmp_driver,
    &pc_rs_nge_driver,      &pc_korad_ka3005p_driver,    &pc_ina226_driver,          NULL,
};

const PcRoleClass pc_supply_role = {
    .name = "supply", .drivers = drivers, .configure = configure, .clear = clear};

double
pc_supply_highest_v(const PcSupply *self, PcRail rail)
{
    const PcSupplyRatings *ratings = ops_of(self)->ratings;
    const double voltage_v = ratings->max[self->channel[rail] - 1].voltage_v;
    const double protect_v = ratings->max[self->channel[rail] - 1].protect_v;

    if (ratings->fixed)
        return NAN;
    return protect_v > 0 ? MIN(voltage_v, protect_v) : voltage_v;
}

static gboolean
is_on_second_unit(const PcSupply *self, PcRail rail)
{
    return rail == PC_RAIL_VLED && self->vled_port != NULL;
}

static PcStream *
open_unit(const PcSupply *self, PcRail rail, GCancellable *cancellable, GError **error)
{
    return pc_host_open_stream(self->base.host,
                               is_on_second_unit(self, rail) ? self->vled_port : self->base.port,
                               &self->base.line, cancellable, error);
}

PcStream *
pc_supply_stream(const PcSupply *self, PcRail rail)
{
    return is_on_second_unit(self, rail) ? self->vled_stream : self->base.stream;
}

gboolean
pc_supply_pace(PcSupply *self, GCancellable *cancellable, GError **error)
{
    PcClock *clock = self->base.host->clock;

    if (self->gap_ms == 0)
        return TRUE;
    if (!pc_clock_sleep_until(clock, self->ready_us, cancellable, error))
        return FALSE;
    self->ready_us = pc_clock_now_us(clock) + PC_MS(self->gap_ms);
    return TRUE;
}

gboolean
pc_supply_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    PcSupply *self = (PcSupply *)base;
    g_autofree char *first = ops_of(self)->identify(self, base->stream, cancellable, error);
    g_autofree char *second = NULL;

    if (first == NULL)
        return FALSE;
    if (self->vled_port == NULL) {
        pc_instrument_set_identity(base, "%s", first);
        return TRUE;
    }
    self->vled_stream = open_unit(self, PC_RAIL_VLED, cancellable, error);
    if (self->vled_stream != NULL)
        second = ops_of(self)->identify(self, self->vled_stream, cancellable, error);
    if (second == NULL) {
        g_prefix_error(error, "vled_port: ");
        return FALSE;
    }
    pc_instrument_set_identity(base, "VDD: %s; VLED: %s", first, second);
    return TRUE;
}

void
pc_supply_disconnect(PcInstrument *base, gboolean in_step)
{
    g_clear_pointer(&((PcSupply *)base)->vled_stream, pc_stream_free);
}

/* Says which of two units is at fault. */
static gboolean
end_on_rail(PcSupply *self, PcRail rail, gboolean ok, GError *fault, GError **error)
{
    if (self->base.connected && is_on_second_unit(self, rail))
        g_prefix_error(&fault, "vled_port: ");
    return pc_instrument_end(&self->base, ok, fault, error);
}

static gboolean
check_request(const PcSupply *self, PcRail rail, double voltage_v, double protect_v, GError **error)
{
    const double max_v = ops_of(self)->ratings->max[self->channel[rail] - 1].voltage_v;

    if (!(voltage_v >= 0 && voltage_v <= max_v))
        return pc_fail(error, PC_ERROR_INVALID, "%s needs %s V, but channel %d gives 0 to %s V; change %s",
                       rails[rail].name, pc_number_text(voltage_v).text, self->channel[rail],
                       pc_number_text(max_v).text, rails[rail].channel_key);
    if (!(protect_v >= voltage_v))
        return pc_fail(error, PC_ERROR_INVALID, "%s of %s V is above its protection level of %s V",
                       rails[rail].name, pc_number_text(voltage_v).text, pc_number_text(protect_v).text);
    return TRUE;
}

gboolean
pc_supply_set(PcSupply *self, PcRail rail, double voltage_v, double protect_v, GCancellable *cancellable,
              GError **error)
{
    const double max_protect_v = ops_of(self)->ratings->max[self->channel[rail] - 1].protect_v;
    g_autoptr(GError) fault = NULL;
    const gboolean ok =
        pc_instrument_begin(&self->base, cancellable, &fault) &&
        check_request(self, rail, voltage_v, protect_v, &fault) &&
        ops_of(self)->set(self, rail, voltage_v, MIN(protect_v, max_protect_v), cancellable, &fault);

    return end_on_rail(self, rail, ok, g_steal_pointer(&fault), error);
}

/* A supply whose replies are lost may still hear. Only one that has been identified is spoken to so. */
static gboolean
may_still_hear(const PcSupply *self, const GError *fault)
{
    return self->base.identity != NULL &&
           (pc_error_is(fault, PC_ERROR_TIMEOUT) || pc_error_is(fault, PC_ERROR_GARBLED));
}

/* With two units, @fault may be the other's, which must not keep this one on. */
static void
switch_off_unconfirmed(PcSupply *self, PcRail rail, const GError *fault)
{
    const gboolean has_two_units = self->vled_port != NULL;

    if (!has_two_units && !may_still_hear(self, fault))
        return;

    g_autoptr(PcStream) stream = open_unit(self, rail, NULL, NULL);
    g_autoptr(GError) own_fault = NULL;

    if (stream == NULL)
        return;
    if (has_two_units)
        g_free(ops_of(self)->identify(self, stream, NULL, &own_fault));
    if (own_fault == NULL || may_still_hear(self, own_fault))
        ops_of(self)->send_off(self, rail, stream);
}

gboolean
pc_supply_output(PcSupply *self, PcRail rail, gboolean on, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;
    const gboolean connected = pc_instrument_begin(&self->base, cancellable, &fault);
    const gboolean ok = connected && ops_of(self)->output(self, rail, on, cancellable, &fault);

    if (!connected && !on)
        switch_off_unconfirmed(self, rail, fault);
    return end_on_rail(self, rail, ok, g_steal_pointer(&fault), error);
}

/* No supply reads far outside its own range, so such a reading is a fault of the instrument. */
static gboolean
check_reading(const PcSupply *self, PcRail rail, const PcRailReading *reading, GError **error)
{
    const int index = self->channel[rail] - 1;
    const double max_v = ops_of(self)->ratings->max[index].voltage_v;
    const double max_a = ops_of(self)->ratings->max[index].current_a;

    if (reading->voltage_v >= -0.01 * max_v && reading->voltage_v <= 1.1 * max_v &&
        reading->current_a >= -0.01 * max_a && reading->current_a <= 1.1 * max_a)
        return TRUE;
    return pc_fail(error, PC_ERROR_RANGE, "%s reads %s V and %s A, which channel %d cannot give",
                   rails[rail].name, pc_number_text(reading->voltage_v).text,
                   pc_number_text(reading->current_a).text, self->channel[rail]);
}

gboolean
pc_supply_read(PcSupply *self, PcRail rail, PcRailReading *reading, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;
    PcRailReading terminals = {0};
    const gboolean ok = pc_instrument_begin(&self->base, cancellable, &fault) &&
                        ops_of(self)->read(self, rail, &terminals, cancellable, &fault) &&
                        check_reading(self, rail, &terminals, &fault);

    if (ok) {
        *reading = terminals;
        reading->voltage_v -= terminals.current_a * self->lead_ohm[rail];
    }
    return end_on_rail(self, rail, ok, g_steal_pointer(&fault), error);
}

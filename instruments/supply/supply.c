#include "supply.h"

#include "ina226.h"
#include "number.h"
#include "scpi-supply.h"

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
configure(PcInstrument *base, PcIni *ini, const char *group)
{
    PcSupply *self = (PcSupply *)base;
    const PcSupplyRatings *ratings = ops_of(self)->ratings;

    for (PcRail rail = 0; rail < PC_N_RAILS; rail++) {
        self->channel[rail] = pc_ini_integer(ini, group, rails[rail].channel_key,
                                             ratings->default_channel[rail], 1, ratings->n_channels);

        const double max_a = ratings->max[self->channel[rail] - 1].current_a;

        self->current_limit_a[rail] =
            pc_ini_number(ini, group, rails[rail].limit_key, MIN(rails[rail].limit_a, max_a), 0.01, max_a);
        self->lead_ohm[rail] = pc_ini_number(ini, group, rails[rail].lead_key, 0, 0, 2);
    }
    if (self->channel[PC_RAIL_VDD] == self->channel[PC_RAIL_VLED])
        pc_ini_refuse(ini, group, pc_ini_has(ini, group, "vled_channel") ? "vled_channel" : "vdd_channel",
                      "VDD and VLED are both on channel %d; set vdd_channel and vled_channel apart",
                      self->channel[PC_RAIL_VDD]);
    self->settle_ms = (guint)pc_ini_integer(ini, group, "settle_ms", ratings->settle_ms, 0, 10000);
}

static const PcDriver *const drivers[] = {&pc_rigol_dp800_driver, &pc_ina226_driver, NULL};

const PcRoleClass pc_supply_role = {.name = "supply", .drivers = drivers, .configure = configure};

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

    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

/* A supply whose replies are lost may still hear. Only one that has been identified is spoken to so. */
static void
switch_off_unconfirmed(PcSupply *self, PcRail rail, const GError *fault)
{
    PcInstrument *base = &self->base;

    if (base->identity == NULL ||
        !(pc_error_is(fault, PC_ERROR_TIMEOUT) || pc_error_is(fault, PC_ERROR_GARBLED)))
        return;

    g_autoptr(PcStream) stream = pc_host_open_stream(base->host, base->port, &base->line, NULL, NULL);

    if (stream != NULL)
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
    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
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
    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

#include "sim-supply.h"

#include <math.h>
#include <string.h>

/* Assumed: no maker publishes the readback's noise. */
#define NOISE_V 0.0003
#define NOISE_A 0.0002
#define FACTORY_LIMIT_A 3.0

static const double min_protect[PC_SIM_N_UNITS] = {0.01, 0.001};

const PcSimSupplyModel *
pc_sim_supply_model(const PcSimSupply *self)
{
    return self->scpi.base.make->variant;
}

static PcRail
rail_of(const PcSimSupply *self, int index)
{
    return pc_sim_supply_model(self)->outputs[index].rail;
}

static PcRailReading
terminals(const PcSimSupply *self, int index)
{
    const PcSimChannel *channel = &self->channels[index];

    if (rail_of(self, index) != PC_N_RAILS)
        return pc_sim_world_read_supply(self->scpi.base.world, rail_of(self, index));
    return (PcRailReading){channel->given_on ? channel->given[PC_SIM_VOLTS] : 0, 0, channel->given_on};
}

static PcRailReading
readback(const PcSimSupply *self, int index)
{
    const PcSimChannel *channel = &self->channels[index];

    return pc_sim_world_now_us(self->scpi.base.world) < channel->stale_until_us ? channel->stale
                                                                                : terminals(self, index);
}

static void
drive(PcSimSupply *self, int index)
{
    PcSimChannel *channel = &self->channels[index];
    PcSimWorld *world = self->scpi.base.world;
    const double voltage_v = channel->controls[PC_SIM_VOLTS].setting;
    const double limit_a = channel->controls[PC_SIM_AMPS].setting;

    if (channel->on == channel->given_on && (!channel->on || (voltage_v == channel->given[PC_SIM_VOLTS] &&
                                                              limit_a == channel->given[PC_SIM_AMPS])))
        return;
    if (!self->scpi.base.instant) {
        channel->stale = readback(self, index);
        channel->stale_until_us =
            pc_sim_world_now_us(world) + pc_sim_supply_model(self)->outputs[index].follow_us;
    }
    channel->given_on = channel->on;
    channel->given[PC_SIM_VOLTS] = voltage_v;
    channel->given[PC_SIM_AMPS] = limit_a;
    if (rail_of(self, index) != PC_N_RAILS)
        pc_sim_world_set_supply(world, rail_of(self, index), channel->on, voltage_v, limit_a);
}

static void
protect(PcSimSupply *self, int index)
{
    PcSimChannel *channel = &self->channels[index];
    const PcRailReading reading = terminals(self, index);
    const double actual[PC_SIM_N_UNITS] = {reading.voltage_v, reading.current_a};

    for (PcSimUnit unit = 0; unit < PC_SIM_N_UNITS; unit++) {
        PcSimControl *control = &channel->controls[unit];

        if (control->protect && actual[unit] > control->protect_level) {
            control->tripped = TRUE;
            channel->on = FALSE;
            drive(self, index);
        }
    }
}

void
pc_sim_supply_catch_up(PcSimScpi *scpi)
{
    PcSimSupply *self = (PcSimSupply *)scpi;

    for (int index = 0; index < pc_sim_supply_model(self)->scpi.n_channels; index++) {
        drive(self, index);
        if (self->channels[index].on)
            protect(self, index);
    }
}

void
pc_sim_supply_changed(PcSimScpiCall *call)
{
    pc_sim_supply_catch_up(call->device);
}

void
pc_sim_supply_init(PcSimDevice *device)
{
    PcSimSupply *self = (PcSimSupply *)device;
    const PcSimSupplyModel *model = pc_sim_supply_model(self);

    self->selected = 0;
    self->beeper = TRUE;
    self->heat_protect = TRUE;
    for (int index = 0; index < model->scpi.n_channels; index++) {
        PcSimChannel *channel = &self->channels[index];
        const double *max_protect = model->outputs[index].max_protect;

        channel->on = FALSE;
        channel->tracking = FALSE;
        channel->controls[PC_SIM_VOLTS] =
            (PcSimControl){0, max_protect[PC_SIM_VOLTS], model->always_protects};
        channel->controls[PC_SIM_AMPS] = (PcSimControl){
            fmin(FACTORY_LIMIT_A, model->outputs[index].max[PC_SIM_AMPS]), max_protect[PC_SIM_AMPS]};
    }
}

gboolean
pc_sim_supply_hears(PcSimSupply *self)
{
    const gint64 now_us = pc_sim_world_now_us(self->scpi.base.world);

    if (!self->scpi.base.instant && now_us < self->deaf_until_us)
        return FALSE;
    self->deaf_until_us = now_us + pc_sim_supply_model(self)->gap_us;
    return TRUE;
}

gsize
pc_sim_supply_receive(PcSimDevice *device, PcSimWire *wire, const guint8 *data, gsize length)
{
    const guint8 *end = memchr(data, '\n', length);

    if (end != NULL && !pc_sim_supply_hears((PcSimSupply *)device))
        return (gsize)(end - data) + 1;
    return pc_sim_scpi_receive(device, wire, data, length);
}

gboolean
pc_sim_supply_regulates(const PcSimSupply *self, int index)
{
    return terminals(self, index).regulating;
}

PcRailReading
pc_sim_supply_reading(const PcSimSupply *self, int index)
{
    PcSimWorld *world = self->scpi.base.world;
    PcRailReading reading = readback(self, index);

    if (reading.voltage_v > 0)
        reading.voltage_v = fmax(0, reading.voltage_v + NOISE_V * pc_sim_world_noise(world));
    if (reading.current_a > 0)
        reading.current_a = fmax(0, reading.current_a + NOISE_A * pc_sim_world_noise(world));
    return reading;
}

static PcSimSupply *
supply_of(const PcSimScpiCall *call)
{
    return (PcSimSupply *)call->device;
}

static const PcSimSupplyModel *
model_of(const PcSimScpiCall *call)
{
    return pc_sim_supply_model(supply_of(call));
}

int
pc_sim_supply_take_index(PcSimScpiCall *call)
{
    int index = supply_of(call)->selected;

    if (call->suffix > 0)
        return call->suffix - 1;
    pc_sim_scpi_try_word(call, model_of(call)->channel_words, &index);
    return index;
}

static PcSimChannel *
take_channel(PcSimScpiCall *call)
{
    return &supply_of(call)->channels[pc_sim_supply_take_index(call)];
}

static PcSimUnit
unit_of(const PcSimScpiCall *call)
{
    return (PcSimUnit)call->command->field;
}

static PcSimControl *
take_control(PcSimScpiCall *call)
{
    return &take_channel(call)->controls[unit_of(call)];
}

static void
give_switch(PcSimScpiCall *call, gboolean on)
{
    pc_sim_scpi_give_word(call, call->command->words, on);
}

void
pc_sim_supply_store(PcSimSupply *self, int index, PcSimUnit unit, double value)
{
    const double setting = round(value * 1000) / 1000;

    self->channels[index].controls[unit].setting = setting;
    if (unit == PC_SIM_VOLTS && self->channels[index].tracking)
        self->channels[1 - index].controls[PC_SIM_VOLTS].setting = setting;
}

void
pc_sim_supply_set_level(PcSimScpiCall *call)
{
    const int index = pc_sim_supply_take_index(call);
    double value = 0;

    if (pc_sim_scpi_take_number(call, 0, model_of(call)->outputs[index].max[unit_of(call)], &value))
        pc_sim_supply_store(supply_of(call), index, unit_of(call), value);
}

void
pc_sim_supply_query_level(PcSimScpiCall *call)
{
    pc_sim_scpi_give_number(call, model_of(call)->setting_format, take_control(call)->setting);
}

void
pc_sim_supply_select(PcSimScpiCall *call)
{
    double number = 0;

    if (pc_sim_scpi_take_number(call, 1, model_of(call)->scpi.n_channels, &number))
        supply_of(call)->selected = (int)lround(number) - 1;
}

void
pc_sim_supply_set_output(PcSimScpiCall *call)
{
    PcSimChannel *channel = take_channel(call);

    pc_sim_scpi_take_switch(call, &channel->on);
    if (model_of(call)->trip_holds_off && channel->controls[PC_SIM_VOLTS].tripped)
        channel->on = FALSE;
}

void
pc_sim_supply_query_output(PcSimScpiCall *call)
{
    give_switch(call, take_channel(call)->on);
}

void
pc_sim_supply_query_mode(PcSimScpiCall *call)
{
    const PcSimSupply *self = supply_of(call);
    const int index = pc_sim_supply_take_index(call);

    pc_sim_scpi_give_word(call, call->command->words,
                          self->channels[index].on ? 1 + terminals(self, index).regulating : 0);
}

void
pc_sim_supply_set_trip_level(PcSimScpiCall *call)
{
    const int index = pc_sim_supply_take_index(call);
    const PcSimUnit unit = unit_of(call);

    pc_sim_scpi_take_number(call, min_protect[unit], model_of(call)->outputs[index].max_protect[unit],
                            &supply_of(call)->channels[index].controls[unit].protect_level);
}

void
pc_sim_supply_query_trip_level(PcSimScpiCall *call)
{
    const char *format = unit_of(call) == PC_SIM_VOLTS ? model_of(call)->setting_format : "%.4f";

    pc_sim_scpi_give_number(call, format, take_control(call)->protect_level);
}

void
pc_sim_supply_set_protect(PcSimScpiCall *call)
{
    pc_sim_scpi_take_switch(call, &take_control(call)->protect);
}

void
pc_sim_supply_query_protect(PcSimScpiCall *call)
{
    give_switch(call, take_control(call)->protect);
}

void
pc_sim_supply_query_tripped(PcSimScpiCall *call)
{
    give_switch(call, take_control(call)->tripped);
}

void
pc_sim_supply_clear_trip(PcSimScpiCall *call)
{
    take_control(call)->tripped = FALSE;
}

void
pc_sim_supply_clear_to_on(PcSimScpiCall *call)
{
    PcSimChannel *channel = take_channel(call);

    channel->controls[unit_of(call)].tripped = FALSE;
    channel->on = TRUE;
}

void
pc_sim_supply_measure(PcSimScpiCall *call)
{
    const PcRailReading reading = pc_sim_supply_reading(supply_of(call), pc_sim_supply_take_index(call));
    const char *const *formats = model_of(call)->reading_formats;

    for (const char *part = call->command->words; *part != '\0'; part++) {
        if (*part == ',')
            g_string_append_c(call->reply, ',');
        else if (*part == 'V')
            pc_sim_scpi_give_number(call, formats[PC_SIM_VOLTS], reading.voltage_v);
        else if (*part == 'A')
            pc_sim_scpi_give_number(call, formats[PC_SIM_AMPS], reading.current_a);
        else
            pc_sim_scpi_give_number(call, "%.3f", reading.voltage_v * reading.current_a);
    }
}

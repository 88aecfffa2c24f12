/* A Korad KA3005P with firmware 2.0, after libsigrok's driver. Commands and replies have no ending.
 *
 * Assumed: all times, that unknown bytes are skipped, that a setting out of range is ignored, and that OCP
 * switches the output off when it reaches the current limit. OVP is only a flag here. */
#include "number.h"
#include "sim-electrics.h"
#include "sim-supply.h"

#include <string.h>

#define NUMBER_BYTES 5
#define REPLY_US 15000
#define IDENTITY "KORADKA3005PV2.0"

typedef enum {
    IDENTIFY,
    STATUS,
    SET,
    GET,
    MEASURE,
    OUTPUT,
    PROTECT,
    BEEPER,
} Action;

typedef struct {
    const char *text;
    gsize argument_bytes;
    Action action;
    PcSimUnit unit;
} Command;

static const Command commands[] = {
    {"*IDN?", 0, IDENTIFY},
    {"STATUS?", 0, STATUS},
    {"VSET1:", NUMBER_BYTES, SET, PC_SIM_VOLTS},
    {"ISET1:", NUMBER_BYTES, SET, PC_SIM_AMPS},
    {"VSET1?", 0, GET, PC_SIM_VOLTS},
    {"ISET1?", 0, GET, PC_SIM_AMPS},
    {"VOUT1?", 0, MEASURE, PC_SIM_VOLTS},
    {"IOUT1?", 0, MEASURE, PC_SIM_AMPS},
    {"OUT", 1, OUTPUT},
    {"OVP", 1, PROTECT, PC_SIM_VOLTS},
    {"OCP", 1, PROTECT, PC_SIM_AMPS},
    {"BEEP", 1, BEEPER},
};

static void
reply_number(const PcSimSupply *self, PcSimWire *wire, PcSimUnit unit, double value, const char *stray)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    g_ascii_formatd(text, sizeof text, pc_sim_supply_model(self)->reading_formats[unit], value);
    pc_sim_reply_text(wire, REPLY_US, "%s%s", text, stray);
}

static void
reply_status(const PcSimSupply *self, PcSimWire *wire)
{
    const PcSimChannel *channel = &self->channels[0];
    const guint8 status = (!channel->on || pc_sim_supply_regulates(self, 0) ? 0x01 : 0) |
                          (self->beeper ? 0x10 : 0) | (channel->controls[PC_SIM_AMPS].protect ? 0x20 : 0) |
                          (channel->on ? 0x40 : 0) | (channel->controls[PC_SIM_VOLTS].protect ? 0x80 : 0);

    pc_sim_reply(wire, REPLY_US, &status, 1);
}

static void
take_switch(const char *argument, gboolean *on)
{
    if (*argument == '0' || *argument == '1')
        *on = *argument == '1';
}

static void
catch_up(PcSimSupply *self)
{
    PcSimChannel *channel = &self->channels[0];

    pc_sim_supply_catch_up(&self->scpi);
    if (channel->controls[PC_SIM_AMPS].protect && !pc_sim_supply_regulates(self, 0)) {
        channel->on = FALSE;
        pc_sim_supply_catch_up(&self->scpi);
    }
}

static void
run(PcSimSupply *self, PcSimWire *wire, const Command *command, const char *argument)
{
    const PcSimUnit unit = command->unit;
    PcSimChannel *channel = &self->channels[0];
    PcRailReading reading;
    double value = 0;

    switch (command->action) {
    case IDENTIFY:
        pc_sim_reply_text(wire, REPLY_US, IDENTITY);
        break;
    case STATUS:
        reply_status(self, wire);
        break;
    case SET:
        if (pc_number_parse(argument, &value) && value >= 0 &&
            value <= pc_sim_supply_model(self)->outputs[0].max[unit])
            pc_sim_supply_store(self, 0, unit, value);
        break;
    case GET:
        /* This firmware lets a byte of its identity follow the current limit. */
        reply_number(self, wire, unit, channel->controls[unit].setting, unit == PC_SIM_AMPS ? "K" : "");
        break;
    case MEASURE:
        reading = pc_sim_supply_reading(self, 0);
        reply_number(self, wire, unit, unit == PC_SIM_VOLTS ? reading.voltage_v : reading.current_a, "");
        break;
    case OUTPUT:
        take_switch(argument, &channel->on);
        break;
    case PROTECT:
        take_switch(argument, &channel->controls[unit].protect);
        break;
    case BEEPER:
        take_switch(argument, &self->beeper);
        break;
    }
}

static gsize
receive(PcSimDevice *device, PcSimWire *wire, const guint8 *data, gsize length)
{
    PcSimSupply *self = (PcSimSupply *)device;

    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        const Command *command = &commands[i];
        const gsize text_bytes = strlen(command->text);
        char argument[NUMBER_BYTES + 1] = "";

        if (memcmp(data, command->text, MIN(length, text_bytes)) != 0)
            continue;
        if (length < text_bytes + command->argument_bytes)
            return 0;
        memcpy(argument, data + text_bytes, command->argument_bytes);
        if (pc_sim_supply_hears(self)) {
            catch_up(self);
            run(self, wire, command, argument);
            catch_up(self);
        }
        return text_bytes + command->argument_bytes;
    }
    return 1;
}

/* The protection levels are beyond reach. */
#define UNIT(name, rail)                                                                                     \
    {                                                                                                        \
        .role = "supply", .driver = (name), .size = sizeof(PcSimSupply), .init = pc_sim_supply_init,         \
        .receive = receive,                                                                                  \
        .variant = &(const PcSimSupplyModel){                                                                \
            .scpi = {.n_channels = 1},                                                                       \
            .outputs = {{(rail), {31, 5.1}, {G_MAXDOUBLE, G_MAXDOUBLE}, 200000}},                            \
            .reading_formats = {"%05.2f", "%05.3f"},                                                         \
            .gap_us = 50000,                                                                                 \
        },                                                                                                   \
    }

const PcSimMake pc_sim_ka3005p_vdd = UNIT("korad-ka3005p", PC_RAIL_VDD);
const PcSimMake pc_sim_ka3005p_vled = UNIT("korad-ka3005p-vled", PC_RAIL_VLED);

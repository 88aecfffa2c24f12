#include "sim-sensors.h"

#include <math.h>
#include <stdio.h>

#define FIXED_VDD_V 3.3
#define FIXED_VLED_V 12.0
#define FIXED_LIMIT_A 3.0
#define SHUNT_MICROOHM 50000
#define FULL_SCALE_A (0.08192 / (SHUNT_MICROOHM / 1e6))

/* Each gives NAN for an attribute that the chip lacks. */
typedef struct {
    const char *name;
    double (*read)(PcSimWorld *world, const char *purpose, const char *attribute);
} Chip;

static double
read_climate(PcSimWorld *world, const char *purpose, const char *attribute)
{
    const PcSimFaults *room = &pc_sim_world_panel(world)->faults;

    if (g_str_equal(attribute, "temp1_input"))
        return room->temperature_c * 1000;
    return g_str_equal(attribute, "humidity1_input") ? room->humidity_percent * 1000 : NAN;
}

static double
read_monitor(PcSimWorld *world, const char *purpose, const char *attribute)
{
    const PcRailReading reading =
        pc_sim_world_read_supply(world, g_str_equal(purpose, "vdd") ? PC_RAIL_VDD : PC_RAIL_VLED);

    if (g_str_equal(attribute, "shunt_resistor"))
        return SHUNT_MICROOHM;
    if (g_str_equal(attribute, "in1_input"))
        return reading.voltage_v * 1000;
    return g_str_equal(attribute, "curr1_input") ? fmin(reading.current_a, FULL_SCALE_A) * 1000 : NAN;
}

static gsize
receive(PcSimDevice *self, PcSimWire *wire, const guint8 *data, gsize length)
{
    const Chip *chip = self->make->variant;
    char request[128];
    char purpose[32];
    char attribute[64];
    const gsize used = pc_sim_take_line(data, length, '\n', request, sizeof request);

    if (used == 0)
        return 0;
    if (sscanf(request, "sensor %31s %63s", purpose, attribute) != 2) {
        pc_sim_reply_text(wire, 0, "error no such request\n");
        return used;
    }

    const double value = chip->read(self->world, purpose, attribute);
    if (g_str_equal(attribute, "name"))
        pc_sim_reply_text(wire, 0, "ok %s\n", chip->name);
    else if (isnan(value))
        pc_sim_reply_text(wire, 0, "nack\n");
    else
        pc_sim_reply_text(wire, 0, "ok %ld\n", lround(value));
    return used;
}

static void
plug_in_supplies(PcSimDevice *self)
{
    pc_sim_world_set_supply(self->world, PC_RAIL_VDD, TRUE, FIXED_VDD_V, FIXED_LIMIT_A);
    pc_sim_world_set_supply(self->world, PC_RAIL_VLED, TRUE, FIXED_VLED_V, FIXED_LIMIT_A);
}

const PcSimMake pc_sim_climate = {
    .role = "climate",
    .driver = "hwmon",
    .size = sizeof(PcSimDevice),
    .receive = receive,
    .variant = &(const Chip){"sht3x", read_climate},
};

const PcSimMake pc_sim_ina226 = {
    .role = "supply",
    .driver = "ina226",
    .station_keys = "vdd_shunt_ohm=0.05\nvled_shunt_ohm=0.05\n",
    .size = sizeof(PcSimDevice),
    .init = plug_in_supplies,
    .receive = receive,
    .variant = &(const Chip){"ina226", read_monitor},
};

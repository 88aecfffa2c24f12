#include "ina226.h"

#include "address-key.h"
#include "number.h"
#include "sensor.h"
#include "supply.h"

#include <math.h>

/* The shunt converter's full scale. A reading this near to it may stand for any larger current. */
#define FULL_SCALE_V 0.08192
#define SATURATED_SHARE 0.99
/* A fixed supply cannot say that it limits, but then its voltage falls. */
#define SAGGED_SHARE 0.9

static const struct {
    const char *purpose;
    const char *device_key;
    const char *shunt_key;
} rails[PC_N_RAILS] = {
    [PC_RAIL_VDD] = {"vdd", "vdd_device", "vdd_shunt_ohm"},
    [PC_RAIL_VLED] = {"vled", "vled_device", "vled_shunt_ohm"},
};

typedef struct {
    char *address;
    double shunt_ohm;
    double wanted_v;
    PcSensor *sensor;
    gboolean is_iio;
} Monitor;

typedef struct {
    PcSupply supply;
    Monitor monitors[PC_N_RAILS];
} Ina226;

static void
configure(PcInstrument *base, PcIni *ini, const char *group)
{
    for (PcRail rail = 0; rail < PC_N_RAILS; rail++) {
        Monitor *monitor = &((Ina226 *)base)->monitors[rail];

        monitor->address = pc_address_read(ini, group, rails[rail].device_key);
        pc_ini_require(ini, group, rails[rail].shunt_key);
        monitor->shunt_ohm = pc_ini_number(ini, group, rails[rail].shunt_key, 1, 0.0001, 10);
    }
}

/* The kernel assumes 10 milliohms until it is told, and scales every current by that. */
static gboolean
check_shunt(Monitor *monitor, PcRail rail, GCancellable *cancellable, GError **error)
{
    double shunt = 0;

    monitor->is_iio = !pc_sensor_read(monitor->sensor, "shunt_resistor", &shunt, cancellable, NULL);
    if (monitor->is_iio && !pc_sensor_read(monitor->sensor, "in_shunt_resistor", &shunt, cancellable, error))
        return FALSE;

    const double kernel_ohm = monitor->is_iio ? shunt : shunt / 1e6;
    if (fabs(kernel_ohm / monitor->shunt_ohm - 1) < 0.001)
        return TRUE;
    return pc_fail(error, PC_ERROR_INVALID,
                   "the kernel takes the shunt of %s for %s ohm, and %s says %s; write the true value to the "
                   "chip's %s",
                   monitor->address, pc_number_text(kernel_ohm).text, rails[rail].shunt_key,
                   pc_number_text(monitor->shunt_ohm).text,
                   monitor->is_iio ? "in_shunt_resistor, in ohms" : "shunt_resistor, in microohms");
}

static gboolean
connect_monitors(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    for (PcRail rail = 0; rail < PC_N_RAILS; rail++) {
        Monitor *monitor = &((Ina226 *)base)->monitors[rail];

        monitor->sensor =
            pc_sensor_open(base->host, monitor->address, rails[rail].purpose, cancellable, error);
        if (monitor->sensor == NULL)
            return FALSE;
        if (!g_str_equal(pc_sensor_name(monitor->sensor), "ina226"))
            return pc_fail(error, PC_ERROR_WRONG_INSTRUMENT, "%s is a \"%s\", not an ina226; check %s",
                           monitor->address, pc_sensor_name(monitor->sensor), rails[rail].device_key);
        if (!check_shunt(monitor, rail, cancellable, error))
            return FALSE;
    }
    pc_instrument_set_identity(base, "two INA226");
    return TRUE;
}

static void
disconnect_monitors(PcInstrument *base, gboolean in_step)
{
    for (PcRail rail = 0; rail < PC_N_RAILS; rail++)
        g_clear_pointer(&((Ina226 *)base)->monitors[rail].sensor, pc_sensor_free);
}

static void
clear(PcInstrument *base)
{
    for (PcRail rail = 0; rail < PC_N_RAILS; rail++)
        g_free(((Ina226 *)base)->monitors[rail].address);
}

static gboolean
note_voltage(PcSupply *supply, PcRail rail, double voltage_v, double protect_v, GCancellable *cancellable,
             GError **error)
{
    ((Ina226 *)supply)->monitors[rail].wanted_v = voltage_v;
    return TRUE;
}

/* The fixture's switches are the only ones, and it confirms them itself. */
static gboolean
leave_output(PcSupply *supply, PcRail rail, gboolean on, GCancellable *cancellable, GError **error)
{
    return TRUE;
}

static void
send_nothing(PcSupply *supply, PcRail rail, PcStream *stream)
{
}

static gboolean
read_rail(PcSupply *supply, PcRail rail, PcRailReading *reading, GCancellable *cancellable, GError **error)
{
    const Monitor *monitor = &((Ina226 *)supply)->monitors[rail];
    const gboolean iio = monitor->is_iio;
    gboolean (*const read_value)(PcSensor *, const char *, double *, GCancellable *, GError **) =
        iio ? pc_sensor_read_iio : pc_sensor_read;
    double voltage_mv = 0;
    double current_ma = 0;

    if (!read_value(monitor->sensor, iio ? "in_voltage1" : "in1_input", &voltage_mv, cancellable, error) ||
        !read_value(monitor->sensor, iio ? "in_current3" : "curr1_input", &current_ma, cancellable, error))
        return FALSE;
    reading->voltage_v = voltage_mv / 1000;
    reading->current_a = current_ma / 1000;
    reading->regulating = reading->voltage_v > SAGGED_SHARE * monitor->wanted_v &&
                          reading->current_a * monitor->shunt_ohm < SATURATED_SHARE * FULL_SCALE_V;
    return TRUE;
}

static const PcSupplyRatings ratings = {
    .n_channels = 2,
    .max = {{36, 20, 40}, {36, 20, 40}},
    .default_channel = {1, 2},
    .settle_ms = 500,
    .fixed = TRUE,
};

static const PcSupplyOps ops = {
    .set = note_voltage,
    .output = leave_output,
    .read = read_rail,
    .send_off = send_nothing,
    .ratings = &ratings,
};

const PcDriver pc_ina226_driver = {
    .name = "ina226",
    .size = sizeof(Ina226),
    .configure = configure,
    .connect = connect_monitors,
    .disconnect = disconnect_monitors,
    .clear = clear,
    .ops = &ops,
};

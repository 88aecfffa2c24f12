#include "climate.h"

#include "address-key.h"
#include "number.h"
#include "sensor.h"

#include <math.h>

/* The range of the usual sensors; a chip that has lost its bus reads beyond it. */
#define COLDEST_C (-40.0)
#define HOTTEST_C 125.0

struct PcClimate {
    PcInstrument base;
    char *address;
    PcSensor *sensor;
};

/* Both of the kernel's interfaces count in thousandths. */
typedef struct {
    gboolean (*read)(PcSensor *self, const char *name, double *value, GCancellable *cancellable,
                     GError **error);
    const char *temperature;
    const char *humidity;
} Interface;

static void
configure(PcInstrument *base, PcIni *ini, const char *group)
{
    ((PcClimate *)base)->address = pc_address_read(ini, group, "device");
}

static gboolean
read_air(PcClimate *self, PcAir *air, GCancellable *cancellable, GError **error)
{
    const Interface *interface = self->base.driver->variant;
    g_autoptr(GError) fault = NULL;
    double temperature = NAN;
    double humidity = NAN;

    if (!interface->read(self->sensor, interface->temperature, &temperature, cancellable, error))
        return FALSE;
    if (!interface->read(self->sensor, interface->humidity, &humidity, cancellable, &fault) &&
        !pc_error_is(fault, PC_ERROR_NO_ANSWER)) {
        g_propagate_error(error, g_steal_pointer(&fault));
        return FALSE;
    }
    *air = (PcAir){temperature / 1000, humidity / 1000};
    if (air->temperature_c < COLDEST_C || air->temperature_c > HOTTEST_C || air->humidity_percent < 0 ||
        air->humidity_percent > 100)
        return pc_fail(error, PC_ERROR_RANGE,
                       "the sensor reads an impossible air at %s degC; check its wiring",
                       pc_number_text(air->temperature_c).text);
    return TRUE;
}

static gboolean
connect_sensor(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    PcClimate *self = (PcClimate *)base;
    PcAir air;

    self->sensor = pc_sensor_open(base->host, self->address, "climate", cancellable, error);
    if (self->sensor == NULL || !read_air(self, &air, cancellable, error))
        return FALSE;
    pc_instrument_set_identity(base, "%s", pc_sensor_name(self->sensor));
    return TRUE;
}

static void
disconnect_sensor(PcInstrument *base, gboolean in_step)
{
    g_clear_pointer(&((PcClimate *)base)->sensor, pc_sensor_free);
}

static void
clear(PcInstrument *base)
{
    g_free(((PcClimate *)base)->address);
}

static const Interface hwmon = {pc_sensor_read, "temp1_input", "humidity1_input"};
static const Interface iio = {pc_sensor_read_iio, "in_temp", "in_humidityrelative"};

#define DRIVER(interface)                                                                                    \
    {                                                                                                        \
        .name = #interface, .size = sizeof(PcClimate), .connect = connect_sensor,                            \
        .disconnect = disconnect_sensor, .variant = &(interface)                                             \
    }

static const PcDriver hwmon_driver = DRIVER(hwmon);
static const PcDriver iio_driver = DRIVER(iio);
static const PcDriver *const drivers[] = {&hwmon_driver, &iio_driver, NULL};

const PcRoleClass pc_climate_role = {
    .name = "climate", .drivers = drivers, .configure = configure, .clear = clear};

gboolean
pc_climate_read(PcClimate *self, PcAir *air, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;
    const gboolean ok =
        pc_instrument_begin(&self->base, cancellable, &fault) && read_air(self, air, cancellable, &fault);

    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

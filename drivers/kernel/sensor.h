/* The numbers of one hwmon or IIO chip, as the kernel's attribute files give them. */
#pragma once

#include "host.h"

typedef struct PcSensor PcSensor;

/* @address is the chip's folder on its bus, such as /sys/bus/i2c/devices/1-0040, whose name outlasts a
 * reboot; or the hwmon or IIO folder itself; or a remote address. @purpose is one word, by which a remote
 * end tells its chips apart. */
PcSensor *pc_sensor_open(PcHost *host, const char *address, const char *purpose, GCancellable *cancellable,
                         GError **error);
void pc_sensor_free(PcSensor *self);

/* Returns (transfer none): the kernel's name for the chip, such as "ina226". */
const char *pc_sensor_name(const PcSensor *self);

/* An attribute that the chip lacks is PC_ERROR_NO_ANSWER. A failed reading is never a zero. */
gboolean pc_sensor_read(PcSensor *self, const char *attribute, double *value, GCancellable *cancellable,
                        GError **error);
/* An IIO channel, such as "in_temp": its processed value, or else (raw + offset) * scale. */
gboolean pc_sensor_read_iio(PcSensor *self, const char *channel, double *value, GCancellable *cancellable,
                            GError **error);

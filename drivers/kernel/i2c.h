/* The I2C bus on which a display keeps its EDID. There is no call that could store a byte. */
#pragma once

#include "host.h"

#define PC_I2C_BLOCK_BYTES 128

typedef struct PcI2c PcI2c;

/* @address is a /dev/i2c-N device, a connector's folder under /sys/class/drm, or a remote address. */
PcI2c *pc_i2c_open(PcHost *host, const char *address, GCancellable *cancellable, GError **error);
void pc_i2c_free(PcI2c *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcI2c, pc_i2c_free)

/* Returns (transfer none): the device's path, or "simulated". */
const char *pc_i2c_label(const PcI2c *self);

/* PC_ERROR_NO_ANSWER if nothing acknowledges. */
gboolean pc_i2c_read_edid_block(PcI2c *self, guint8 block, guint8 bytes[PC_I2C_BLOCK_BYTES],
                                GCancellable *cancellable, GError **error);

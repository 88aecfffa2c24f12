/* The kernel back end of i2c.h. */
#pragma once

#include "i2c.h"

typedef struct PcI2cDev PcI2cDev;

/* Returns (transfer full): the /dev/i2c-N of the DRM connector at @folder. N can change at each boot. */
char *pc_i2c_dev_of_connector(const char *folder, GError **error);

PcI2cDev *pc_i2c_dev_open(const char *address, GError **error);
void pc_i2c_dev_free(PcI2cDev *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcI2cDev, pc_i2c_dev_free)

const char *pc_i2c_dev_path(const PcI2cDev *self);
gboolean pc_i2c_dev_read_edid_block(PcI2cDev *self, guint8 block, guint8 bytes[PC_I2C_BLOCK_BYTES],
                                    GError **error);

#include "i2c.h"

#include "i2c-dev.h"
#include "remote.h"

struct PcI2c {
    PcI2cDev *device; /* one of the two */
    PcStream *remote;
};

PcI2c *
pc_i2c_open(PcHost *host, const char *address, GCancellable *cancellable, GError **error)
{
    g_autoptr(PcI2c) self = g_new0(PcI2c, 1);

    if (pc_address_is_remote(address))
        self->remote = pc_host_open_stream(host, address, NULL, cancellable, error);
    else
        self->device = pc_i2c_dev_open(address, error);
    return self->remote != NULL || self->device != NULL ? g_steal_pointer(&self) : NULL;
}

void
pc_i2c_free(PcI2c *self)
{
    g_clear_pointer(&self->device, pc_i2c_dev_free);
    pc_stream_free(self->remote);
    g_free(self);
}

const char *
pc_i2c_label(const PcI2c *self)
{
    return self->device != NULL ? pc_i2c_dev_path(self->device) : PC_REMOTE_LABEL;
}

gboolean
pc_i2c_read_edid_block(PcI2c *self, guint8 block, guint8 bytes[PC_I2C_BLOCK_BYTES], GCancellable *cancellable,
                       GError **error)
{
    if (self->device != NULL)
        return pc_check_cancelled(cancellable, error) &&
               pc_i2c_dev_read_edid_block(self->device, block, bytes, error);

    g_autofree char *request = g_strdup_printf("i2c %u", block);

    return pc_remote_ask_bytes(self->remote, request, bytes, PC_I2C_BLOCK_BYTES, cancellable, error);
}

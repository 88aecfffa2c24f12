#include "i2c.h"

#include "i2c-dev.h"
#include "remote.h"

struct PcI2c {
    PcI2cDev *device; /* one of the two */
    PcStream *remote;
    PcTape *tape; /* nullable; in a replay it stands in for both */
    char *label;
};

PcI2c *
pc_i2c_open(PcHost *host, const char *address, GCancellable *cancellable, GError **error)
{
    g_autoptr(PcI2c) self = g_new0(PcI2c, 1);
    g_autoptr(GError) fault = NULL;
    const char *label = NULL;

    self->tape = host->tape;
    if (pc_tape_ask(self->tape, "i2c open %s", address)) {
        if (pc_address_is_remote(address))
            self->remote = pc_host_open_stream(host, address, NULL, cancellable, &fault);
        else
            self->device = pc_i2c_dev_open(address, &fault);
        label = self->device != NULL   ? pc_i2c_dev_path(self->device)
                : self->remote != NULL ? PC_REMOTE_LABEL
                                       : NULL;
    }
    self->label = pc_tape_answer_text(self->tape, label, &fault, error);
    return self->label != NULL ? g_steal_pointer(&self) : NULL;
}

void
pc_i2c_free(PcI2c *self)
{
    g_clear_pointer(&self->device, pc_i2c_dev_free);
    pc_stream_free(self->remote);
    g_free(self->label);
    g_free(self);
}

const char *
pc_i2c_label(const PcI2c *self)
{
    return self->label;
}

gboolean
pc_i2c_read_edid_block(PcI2c *self, guint8 block, guint8 bytes[PC_I2C_BLOCK_BYTES], GCancellable *cancellable,
                       GError **error)
{
    g_autofree char *request = g_strdup_printf("i2c %u", block);
    g_autoptr(GError) fault = NULL;
    const gboolean ok =
        pc_tape_ask(self->tape, "%s", request) && pc_check_cancelled(cancellable, &fault) &&
        (self->remote != NULL
             ? pc_remote_ask_bytes(self->remote, request, bytes, PC_I2C_BLOCK_BYTES, cancellable, &fault)
             : pc_i2c_dev_read_edid_block(self->device, block, bytes, &fault));

    return pc_tape_answer_bytes(self->tape, ok, bytes, PC_I2C_BLOCK_BYTES, &fault, error);
}

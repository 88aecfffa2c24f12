#include "i2c-edid.h"

#include "address-key.h"
#include "i2c.h"

typedef struct {
    PcEdidSource source;
    char *address;
    PcI2c *bus;
} I2cEdid;

static void
edid_configure(PcInstrument *base, PcIni *ini, const char *group)
{
    ((I2cEdid *)base)->address = pc_address_read(ini, group, "device");
}

static gboolean
edid_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    I2cEdid *self = (I2cEdid *)base;

    self->bus = pc_i2c_open(base->host, self->address, cancellable, error);
    if (self->bus == NULL)
        return FALSE;
    pc_instrument_set_identity(base, "I2C %s", pc_i2c_label(self->bus));
    return TRUE;
}

static void
edid_disconnect(PcInstrument *base, gboolean in_step)
{
    g_clear_pointer(&((I2cEdid *)base)->bus, pc_i2c_free);
}

static void
edid_clear(PcInstrument *base)
{
    g_free(((I2cEdid *)base)->address);
}

static gboolean
edid_read_block(PcEdidSource *source, guint8 block, guint8 bytes[PC_EDID_SOURCE_BLOCK_BYTES],
                GCancellable *cancellable, GError **error)
{
    return pc_i2c_read_edid_block(((I2cEdid *)source)->bus, block, bytes, cancellable, error);
}

static const PcEdidSourceOps ops = {.read_block = edid_read_block};

const PcDriver pc_i2c_edid_driver = {
    .name = "i2c",
    .size = sizeof(I2cEdid),
    .configure = edid_configure,
    .connect = edid_connect,
    .disconnect = edid_disconnect,
    .clear = edid_clear,
    .ops = &ops,
};

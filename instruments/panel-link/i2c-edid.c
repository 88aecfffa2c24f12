#include "i2c-edid.h"

#include "address-key.h"
#include "dp-aux.h"
#include "i2c.h"

typedef struct {
    PcEdidSource source;
    char *address;
    PcI2c *bus;
    char *aux_address; /* nullable */
    PcDpAux *aux;
} I2cEdid;

static void
edid_configure(PcInstrument *base, PcIni *ini, const char *group)
{
    I2cEdid *self = (I2cEdid *)base;

    self->address = pc_address_read(ini, group, "device");
    self->source.has_aux = pc_ini_has(ini, group, "aux");
    if (self->source.has_aux)
        self->aux_address = pc_address_read(ini, group, "aux");
}

static gboolean
edid_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    I2cEdid *self = (I2cEdid *)base;

    self->bus = pc_i2c_open(base->host, self->address, cancellable, error);
    if (self->bus == NULL)
        return FALSE;
    if (!self->source.has_aux) {
        pc_instrument_set_identity(base, "I2C %s", pc_i2c_label(self->bus));
        return TRUE;
    }
    self->aux = pc_dp_aux_open(base->host, self->aux_address, cancellable, error);
    if (self->aux == NULL)
        return FALSE;
    pc_instrument_set_identity(base, "I2C %s, AUX %s", pc_i2c_label(self->bus), pc_dp_aux_label(self->aux));
    return TRUE;
}

static void
edid_disconnect(PcInstrument *base, gboolean in_step)
{
    g_clear_pointer(&((I2cEdid *)base)->bus, pc_i2c_free);
    g_clear_pointer(&((I2cEdid *)base)->aux, pc_dp_aux_free);
}

static void
edid_clear(PcInstrument *base)
{
    g_free(((I2cEdid *)base)->address);
    g_free(((I2cEdid *)base)->aux_address);
}

static gboolean
edid_read_block(PcEdidSource *source, guint8 block, guint8 bytes[PC_EDID_SOURCE_BLOCK_BYTES],
                GCancellable *cancellable, GError **error)
{
    return pc_i2c_read_edid_block(((I2cEdid *)source)->bus, block, bytes, cancellable, error);
}

static gboolean
edid_read_dpcd(PcEdidSource *source, guint32 address, guint8 *bytes, gsize count, GCancellable *cancellable,
               GError **error)
{
    return pc_dp_aux_read(((I2cEdid *)source)->aux, address, bytes, count, cancellable, error);
}

static const PcEdidSourceOps ops = {.read_block = edid_read_block, .read_dpcd = edid_read_dpcd};

const PcDriver pc_i2c_edid_driver = {
    .name = "i2c",
    .size = sizeof(I2cEdid),
    .configure = edid_configure,
    .connect = edid_connect,
    .disconnect = edid_disconnect,
    .clear = edid_clear,
    .ops = &ops,
};

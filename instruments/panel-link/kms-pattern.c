#include "kms-pattern.h"

#include "address-key.h"
#include "kms.h"

typedef struct {
    PcPatternSource source;
    char *address;
    char *connector;
    PcKms *output;
} KmsPattern;

static void
pattern_configure(PcInstrument *base, PcIni *ini, const char *group)
{
    KmsPattern *self = (KmsPattern *)base;

    self->address = pc_address_read(ini, group, "device");
    /* It is never guessed: the wrong one would be the operator's screen. */
    if (!pc_address_is_remote(self->address))
        pc_ini_require(ini, group, "connector");
    self->connector = g_strdup(pc_ini_text(ini, group, "connector", ""));
}

static gboolean
pattern_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    KmsPattern *self = (KmsPattern *)base;

    self->output = pc_kms_open(base->host, self->address, self->connector, cancellable, error);
    if (self->output == NULL)
        return FALSE;
    pc_instrument_set_identity(base, "KMS %s", pc_kms_label(self->output));
    return TRUE;
}

static void
pattern_disconnect(PcInstrument *base, gboolean in_step)
{
    g_clear_pointer(&((KmsPattern *)base)->output, pc_kms_free);
}

static void
pattern_clear(PcInstrument *base)
{
    KmsPattern *self = (KmsPattern *)base;

    g_free(self->address);
    g_free(self->connector);
}

static gboolean
pattern_start(PcPatternSource *source, const PcVideoMode *mode, const PcPicture *picture,
              GCancellable *cancellable, GError **error)
{
    return pc_kms_start(((KmsPattern *)source)->output, mode, picture, cancellable, error);
}

static gboolean
pattern_show(PcPatternSource *source, const PcPicture *picture, GCancellable *cancellable, GError **error)
{
    return pc_kms_show(((KmsPattern *)source)->output, picture, cancellable, error);
}

static gboolean
pattern_stop(PcPatternSource *source, GError **error)
{
    return pc_kms_stop(((KmsPattern *)source)->output, error);
}

static const PcPatternSourceOps ops = {.start = pattern_start, .show = pattern_show, .stop = pattern_stop};

const PcDriver pc_kms_pattern_driver = {
    .name = "kms",
    .size = sizeof(KmsPattern),
    .configure = pattern_configure,
    .connect = pattern_connect,
    .disconnect = pattern_disconnect,
    .clear = pattern_clear,
    .ops = &ops,
};

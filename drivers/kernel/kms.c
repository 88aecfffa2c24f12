#include "kms.h"

#include "kms-card.h"
#include "remote.h"

struct PcKms {
    PcKmsCard *card; /* one of the two */
    PcStream *remote;
};

PcKms *
pc_kms_open(PcHost *host, const char *address, const char *connector, GCancellable *cancellable,
            GError **error)
{
    g_autoptr(PcKms) self = g_new0(PcKms, 1);

    if (pc_address_is_remote(address))
        self->remote = pc_host_open_stream(host, address, NULL, cancellable, error);
    else
        self->card = pc_kms_card_open(host->clock, address, connector, error);
    return self->remote != NULL || self->card != NULL ? g_steal_pointer(&self) : NULL;
}

void
pc_kms_free(PcKms *self)
{
    g_clear_pointer(&self->card, pc_kms_card_free);
    pc_stream_free(self->remote);
    g_free(self);
}

const char *
pc_kms_label(const PcKms *self)
{
    return self->card != NULL ? pc_kms_card_label(self->card) : PC_REMOTE_LABEL;
}

gboolean
pc_kms_start(PcKms *self, const PcVideoMode *mode, const PcPicture *picture, GCancellable *cancellable,
             GError **error)
{
    if (self->card != NULL)
        return pc_kms_card_start(self->card, mode, picture, cancellable, error);

    g_autofree char *text = pc_picture_to_text(picture);
    g_autofree char *request =
        g_strdup_printf("screen on %d %d %s", mode->horizontal.active, mode->vertical.active, text);

    return pc_remote_tell(self->remote, request, cancellable, error);
}

gboolean
pc_kms_show(PcKms *self, const PcPicture *picture, GCancellable *cancellable, GError **error)
{
    /* A cancellation would close the card, and so end the video while the backlight is still on. */
    if (self->card != NULL)
        return pc_kms_card_show(self->card, picture, error);

    g_autofree char *text = pc_picture_to_text(picture);
    g_autofree char *request = g_strconcat("screen show ", text, NULL);

    return pc_remote_tell(self->remote, request, cancellable, error);
}

gboolean
pc_kms_stop(PcKms *self, GError **error)
{
    return self->card != NULL ? pc_kms_card_stop(self->card, error)
                              : pc_remote_tell(self->remote, "screen off", NULL, error);
}

#include "kms.h"

#include "kms-card.h"
#include "remote.h"

struct PcKms {
    PcKmsCard *card; /* one of the two */
    PcStream *remote;
    PcTape *tape; /* nullable; in a replay it stands in for both */
    char *label;
};

PcKms *
pc_kms_open(PcHost *host, const char *address, const char *connector, GCancellable *cancellable,
            GError **error)
{
    g_autoptr(PcKms) self = g_new0(PcKms, 1);
    g_autoptr(GError) fault = NULL;
    const char *label = NULL;

    self->tape = host->tape;
    if (pc_tape_ask(self->tape, "screen open %s", address)) {
        if (pc_address_is_remote(address))
            self->remote = pc_host_open_stream(host, address, NULL, cancellable, &fault);
        else
            self->card = pc_kms_card_open(host->clock, address, connector, &fault);
        label = self->card != NULL     ? pc_kms_card_label(self->card)
                : self->remote != NULL ? PC_REMOTE_LABEL
                                       : NULL;
    }
    self->label = pc_tape_answer_text(self->tape, label, &fault, error);
    return self->label != NULL ? g_steal_pointer(&self) : NULL;
}

void
pc_kms_free(PcKms *self)
{
    g_clear_pointer(&self->card, pc_kms_card_free);
    pc_stream_free(self->remote);
    g_free(self->label);
    g_free(self);
}

const char *
pc_kms_label(const PcKms *self)
{
    return self->label;
}

gboolean
pc_kms_start(PcKms *self, const PcVideoMode *mode, const PcPicture *picture, GCancellable *cancellable,
             GError **error)
{
    g_autofree char *text = pc_picture_to_text(picture);
    g_autofree char *request =
        g_strdup_printf("screen on %d %d %s", mode->horizontal.active, mode->vertical.active, text);
    g_autoptr(GError) fault = NULL;
    const gboolean ok =
        pc_tape_ask(self->tape, "%s", request) &&
        (self->remote != NULL ? pc_remote_tell(self->remote, request, cancellable, &fault)
                              : pc_kms_card_start(self->card, mode, picture, cancellable, &fault));

    return pc_tape_answer(self->tape, ok, NULL, &fault, error);
}

gboolean
pc_kms_show(PcKms *self, const PcPicture *picture, GCancellable *cancellable, GError **error)
{
    g_autofree char *text = pc_picture_to_text(picture);
    g_autofree char *request = g_strconcat("screen show ", text, NULL);
    g_autoptr(GError) fault = NULL;
    /* A cancellation would close the card, and so end the video while the backlight is still on. */
    const gboolean ok = pc_tape_ask(self->tape, "%s", request) &&
                        (self->remote != NULL ? pc_remote_tell(self->remote, request, cancellable, &fault)
                                              : pc_kms_card_show(self->card, picture, &fault));

    return pc_tape_answer(self->tape, ok, NULL, &fault, error);
}

gboolean
pc_kms_stop(PcKms *self, GError **error)
{
    const char *request = "screen off";
    g_autoptr(GError) fault = NULL;
    const gboolean ok = pc_tape_ask(self->tape, "%s", request) &&
                        (self->remote != NULL ? pc_remote_tell(self->remote, request, NULL, &fault)
                                              : pc_kms_card_stop(self->card, &fault));

    return pc_tape_answer(self->tape, ok, NULL, &fault, error);
}

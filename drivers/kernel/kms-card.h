/* The kernel back end of kms.h. */
#pragma once

#include "clock.h"
#include "picture.h"
#include "video-mode.h"

typedef struct PcKmsCard PcKmsCard;

PcKmsCard *pc_kms_card_open(PcClock *clock, const char *path, const char *connector, GError **error);
void pc_kms_card_free(PcKmsCard *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcKmsCard, pc_kms_card_free)

const char *pc_kms_card_label(const PcKmsCard *self);

gboolean pc_kms_card_start(PcKmsCard *self, const PcVideoMode *mode, const PcPicture *picture,
                           GCancellable *cancellable, GError **error);
gboolean pc_kms_card_show(PcKmsCard *self, const PcPicture *picture, GError **error);
gboolean pc_kms_card_stop(PcKmsCard *self, GError **error);

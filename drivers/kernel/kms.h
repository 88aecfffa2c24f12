/* One video output, driven directly, with no desktop between the picture and the pixels. */
#pragma once

#include "host.h"
#include "picture.h"
#include "video-mode.h"

typedef struct PcKms PcKms;

/* @address is a /dev/dri/card device, with a @connector such as "DP-1"; or a remote address, which needs
 * none. The output stays as it is. */
PcKms *pc_kms_open(PcHost *host, const char *address, const char *connector, GCancellable *cancellable,
                   GError **error);
void pc_kms_free(PcKms *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcKms, pc_kms_free)

/* Returns (transfer none): the kernel driver's name and the connector's, or "simulated". */
const char *pc_kms_label(const PcKms *self);

/* PC_ERROR_NO_ANSWER if the connector senses no display. */
gboolean pc_kms_start(PcKms *self, const PcVideoMode *mode, const PcPicture *picture,
                      GCancellable *cancellable, GError **error);
gboolean pc_kms_show(PcKms *self, const PcPicture *picture, GCancellable *cancellable, GError **error);
/* Ends the video, whoever started it. The card's other outputs go on. */
gboolean pc_kms_stop(PcKms *self, GError **error);

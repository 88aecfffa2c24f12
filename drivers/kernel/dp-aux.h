/* The DisplayPort AUX channel, for a sink's DPCD registers. The device is opened read-only. */
#pragma once

#include "host.h"

typedef struct PcDpAux PcDpAux;

/* @address is a /dev/drm_dp_auxN device, a connector's folder under /sys/class/drm, or a remote address. */
PcDpAux *pc_dp_aux_open(PcHost *host, const char *address, GCancellable *cancellable, GError **error);
void pc_dp_aux_free(PcDpAux *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcDpAux, pc_dp_aux_free)

/* Returns (transfer full): the /dev/drm_dp_auxN of the DRM connector at @folder. N can change at each boot.
 */
char *pc_dp_aux_of_connector(const char *folder, GError **error);

/* Returns (transfer none): the device's path, or "simulated". */
const char *pc_dp_aux_label(const PcDpAux *self);

/* PC_ERROR_NO_ANSWER if no sink acknowledges. */
gboolean pc_dp_aux_read(PcDpAux *self, guint32 address, guint8 *bytes, gsize count, GCancellable *cancellable,
                        GError **error);

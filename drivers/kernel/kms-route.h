/* The way from a frame to a connector on an open card: which CRTC, which mode, and nothing that alters a
 * pixel. */
#pragma once

#include "errors.h"
#include "video-mode.h"

#include <xf86drmMode.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(drmModeConnector, drmModeFreeConnector)

/* Returns the id of the connector called @name, or 0. No connector is probed. */
guint32 pc_kms_find_connector(int fd, const char *path, const char *name, GError **error);

/* Returns a CRTC that can feed @connector and feeds no other, or 0. */
guint32 pc_kms_choose_crtc(int fd, const drmModeConnector *connector);

/* FALSE if @wanted has no clock and @connector offers nothing of its size. */
gboolean pc_kms_choose_mode(const drmModeConnector *connector, const PcVideoMode *wanted,
                            drmModeModeInfo *mode);

/* Switches off the colour tables, range squeezing and cursor that an earlier program may have left. */
gboolean pc_kms_make_transparent(int fd, guint32 connector_id, guint32 crtc_id, GError **error);

gboolean pc_kms_link_has_failed(int fd, guint32 connector_id);

/* Stops the video on one connector. Returns 0 or an errno value. */
int pc_kms_detach(int fd, guint32 connector_id);

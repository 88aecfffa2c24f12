/* A running `panelcheck-central fetch`. That program alone links libpq. */
#pragma once

#include "central-wire.h"

typedef struct PcCentralLink PcCentralLink;

/* @cancellable is nullable, and borrowed. */
PcCentralLink *pc_central_link_open(const PcCentralRequest *request, GCancellable *cancellable,
                                    GError **error);
/* Ends the program, if it still runs. */
void pc_central_link_free(PcCentralLink *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcCentralLink, pc_central_link_free)

/* Returns (transfer full): the next frame's data. A fault's frame comes as @error, and so does silence. */
GBytes *pc_central_link_read(PcCentralLink *self, PcFrameKind *kind, GError **error);

/* Returns (transfer full): a row's texts, some of which may be NULL. */
GPtrArray *pc_frame_texts(GBytes *data);

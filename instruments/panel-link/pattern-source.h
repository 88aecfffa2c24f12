/* Puts test pictures on the panel. */
#pragma once

#include "instrument.h"
#include "picture.h"
#include "video-mode.h"

typedef struct {
    PcInstrument base;
    guint settle_ms; /* from a new picture until the panel may be read */
} PcPatternSource;

typedef struct {
    gboolean (*start)(PcPatternSource *self, const PcVideoMode *mode, const PcPicture *picture,
                      GCancellable *cancellable, GError **error);
    gboolean (*show)(PcPatternSource *self, const PcPicture *picture, GCancellable *cancellable,
                     GError **error);
    gboolean (*stop)(PcPatternSource *self, GError **error);
} PcPatternSourceOps;

extern const PcRoleClass pc_pattern_source_role;

/* start and show return once the picture is being sent; neither waits for settle_ms. */
gboolean pc_pattern_source_start(PcPatternSource *self, const PcVideoMode *mode, const PcPicture *picture,
                                 GCancellable *cancellable, GError **error);
gboolean pc_pattern_source_show(PcPatternSource *self, const PcPicture *picture, GCancellable *cancellable,
                                GError **error);
/* Ends the video, even if another program started it. */
gboolean pc_pattern_source_stop(PcPatternSource *self, GError **error);

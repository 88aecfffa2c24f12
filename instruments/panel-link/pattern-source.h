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
    /* Nullable, where nothing else can take the screen. */
    gboolean (*check)(PcPatternSource *self, GCancellable *cancellable, GError **error);
    gboolean (*stop)(PcPatternSource *self, GError **error);
    gboolean ends_with_link; /* no picture outlasts the link, so stopping never needs a new one */
} PcPatternSourceOps;

extern const PcRoleClass pc_pattern_source_role;

/* start and show return once the picture is being sent; neither waits for settle_ms. */
gboolean pc_pattern_source_start(PcPatternSource *self, const PcVideoMode *mode, const PcPicture *picture,
                                 GCancellable *cancellable, GError **error);
gboolean pc_pattern_source_show(PcPatternSource *self, const PcPicture *picture, GCancellable *cancellable,
                                GError **error);
/* After a reading: whether the picture has stayed up since it was shown. */
gboolean pc_pattern_source_check(PcPatternSource *self, GCancellable *cancellable, GError **error);
/* Ends the video, even if another program started it. */
gboolean pc_pattern_source_stop(PcPatternSource *self, GError **error);

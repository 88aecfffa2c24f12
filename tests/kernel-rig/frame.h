/* What the guest's graphics card sends, as QEMU sees it. */
#pragma once

#include "guest.h"
#include "picture.h"

typedef struct {
    int width_px;
    int height_px;
    gsize row_bytes;
    const guint8 *rgb;
    char *file;
} PcFrame;

PcFrame *pc_frame_grab(PcGuest *guest);
void pc_frame_free(PcFrame *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcFrame, pc_frame_free)

gsize pc_frame_count_wrong_pixels(const PcFrame *self, const PcPicture *picture);
/* FALSE unless the frame is one colour or a chessboard, in every pixel. */
gboolean pc_frame_recognise(const PcFrame *self, PcPicture *picture);

/* A test picture, described exactly, so that every output draws the same pixels. */
#pragma once

#include <glib.h>

#define PC_RGB_BLACK 0x000000U
#define PC_RGB_WHITE 0xFFFFFFU
#define PC_RGB_RED 0xFF0000U
#define PC_RGB_GREEN 0x00FF00U
#define PC_RGB_BLUE 0x0000FFU
#define PC_RGB_GREY(level) ((guint32)(level)*0x010101U)

typedef enum {
    PC_PICTURE_SOLID,      /* the background alone */
    PC_PICTURE_BOX,        /* a foreground rectangle at x, y of width by height */
    PC_PICTURE_CHESSBOARD, /* width by height cells across the screen; the top left is background */
    PC_PICTURE_ROWS,       /* one-pixel lines; even rows are background */
    PC_PICTURE_RAMP,       /* background at the left edge to foreground at the right */
    PC_PICTURE_TARGET,     /* a foreground ring of diameter width, with cross hairs, centred on x, y */
} PcPictureKind;

typedef struct {
    PcPictureKind kind;
    guint32 background; /* 0xRRGGBB */
    guint32 foreground;
    int x;
    int y;
    int width;
    int height;
} PcPicture;

PcPicture pc_picture_solid(guint32 rgb);
gboolean pc_picture_equal(const PcPicture *a, const PcPicture *b);

guint32 pc_picture_pixel(const PcPicture *self, int screen_width_px, int screen_height_px, int x, int y);
/* Fills an XRGB8888 frame. */
void pc_picture_render(const PcPicture *self, guint8 *frame, int width_px, int height_px, gsize stride_bytes);

/* Returns (transfer full): "KIND RRGGBB RRGGBB X Y WIDTH HEIGHT". */
char *pc_picture_to_text(const PcPicture *self);
gboolean pc_picture_from_text(const char *text, PcPicture *picture);

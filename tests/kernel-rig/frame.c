#include "frame.h"

PcFrame *
pc_frame_grab(PcGuest *guest)
{
    PcFrame *self = g_new0(PcFrame, 1);
    gsize length = 0;
    char *rest = NULL;

    pc_guest_command(guest, "screendump", "{\"filename\": \"frame.ppm\"}");
    g_assert_true(g_file_get_contents("frame.ppm", &self->file, &length, NULL));
    g_assert_true(g_str_has_prefix(self->file, "P6\n"));
    self->width_px = (int)g_ascii_strtoll(self->file + strlen("P6\n"), &rest, 10);
    self->height_px = (int)g_ascii_strtoll(rest, &rest, 10);
    g_assert_true(g_str_has_prefix(rest, "\n255\n"));
    rest += strlen("\n255\n");
    /* QEMU 7.2 pads each row to four bytes, though the format has no padding. */
    self->row_bytes = (gsize)(self->file + length - rest) / (gsize)self->height_px;
    g_assert_cmpuint(self->row_bytes - (gsize)3 * self->width_px, <, 4);
    self->rgb = (const guint8 *)rest;
    return self;
}

void
pc_frame_free(PcFrame *self)
{
    g_free(self->file);
    g_free(self);
}

static guint32
pixel_at(const PcFrame *self, int x, int y)
{
    const guint8 *rgb = self->rgb + (gsize)y * self->row_bytes + (gsize)3 * x;

    return (guint32)rgb[0] << 16 | (guint32)rgb[1] << 8 | rgb[2];
}

gsize
pc_frame_count_wrong_pixels(const PcFrame *self, const PcPicture *picture)
{
    gsize count = 0;

    for (int y = 0; y < self->height_px; y++) {
        for (int x = 0; x < self->width_px; x++)
            count += pixel_at(self, x, y) != pc_picture_pixel(picture, self->width_px, self->height_px, x, y);
    }
    return count;
}

gboolean
pc_frame_recognise(const PcFrame *self, PcPicture *picture)
{
    PcPicture board = {PC_PICTURE_CHESSBOARD, pixel_at(self, 0, 0), .width = 1, .height = 1};

    for (int x = 1; x < self->width_px; x++) {
        board.width += pixel_at(self, x, 0) != pixel_at(self, x - 1, 0);
        if (pixel_at(self, x, 0) != board.background)
            board.foreground = pixel_at(self, x, 0);
    }
    for (int y = 1; y < self->height_px; y++)
        board.height += pixel_at(self, 0, y) != pixel_at(self, 0, y - 1);
    *picture = board.width > 1 ? board : pc_picture_solid(board.background);
    return pc_frame_count_wrong_pixels(self, picture) == 0;
}

#include "picture.h"

#include <string.h>

#define MAX_COORDINATE 65535
#define RING_THICKNESS_PX 2

static const char *const kind_names[] = {
    [PC_PICTURE_SOLID] = "solid", [PC_PICTURE_BOX] = "box",   [PC_PICTURE_CHESSBOARD] = "chessboard",
    [PC_PICTURE_ROWS] = "rows",   [PC_PICTURE_RAMP] = "ramp", [PC_PICTURE_TARGET] = "target",
};

PcPicture
pc_picture_solid(guint32 rgb)
{
    return (PcPicture){.kind = PC_PICTURE_SOLID, .background = rgb};
}

gboolean
pc_picture_equal(const PcPicture *a, const PcPicture *b)
{
    return a->kind == b->kind && a->background == b->background && a->foreground == b->foreground &&
           a->x == b->x && a->y == b->y && a->width == b->width && a->height == b->height;
}

/* Each channel is rounded to the nearest level. */
static guint32
blend(guint32 from, guint32 to, gint64 step, gint64 steps)
{
    guint32 rgb = 0;

    if (steps <= 0)
        return from;
    for (guint shift = 0; shift < 24; shift += 8) {
        const gint64 sum = ((from >> shift) & 0xFF) * (steps - step) + ((to >> shift) & 0xFF) * step;

        rgb |= (guint32)((2 * sum + steps) / (2 * steps)) << shift;
    }
    return rgb;
}

static gboolean
is_on_target(gint64 diameter_px, gint64 dx, gint64 dy)
{
    const gint64 inner_px = MAX(diameter_px - 2 * RING_THICKNESS_PX, 0);
    const gint64 span_squared = 4 * (dx * dx + dy * dy);

    /* The hairs reach past the ring, so that they still show when a probe covers it. */
    if (dx == 0 || dy == 0)
        return ABS(dx + dy) <= diameter_px;
    return span_squared > inner_px * inner_px && span_squared <= diameter_px * diameter_px;
}

static gboolean
is_foreground(const PcPicture *self, int screen_width_px, int screen_height_px, gint64 x, gint64 y)
{
    switch (self->kind) {
    case PC_PICTURE_BOX:
        return x >= self->x && x - self->x < self->width && y >= self->y && y - self->y < self->height;
    case PC_PICTURE_CHESSBOARD:
        return (x * self->width / screen_width_px + y * self->height / screen_height_px) % 2 != 0;
    case PC_PICTURE_ROWS:
        return y % 2 != 0;
    case PC_PICTURE_TARGET:
        return is_on_target(self->width, x - self->x, y - self->y);
    default:
        return FALSE;
    }
}

guint32
pc_picture_pixel(const PcPicture *self, int screen_width_px, int screen_height_px, int x, int y)
{
    if (x < 0 || y < 0 || x >= screen_width_px || y >= screen_height_px)
        return self->background;
    if (self->kind == PC_PICTURE_RAMP)
        return blend(self->background, self->foreground, x, screen_width_px - 1);
    return is_foreground(self, screen_width_px, screen_height_px, x, y) ? self->foreground : self->background;
}

void
pc_picture_render(const PcPicture *self, guint8 *frame, int width_px, int height_px, gsize stride_bytes)
{
    const gboolean rows_alike = self->kind == PC_PICTURE_SOLID || self->kind == PC_PICTURE_RAMP;
    /* Video memory is slow to read and to write piecemeal, so each row is built aside. */
    g_autofree guint32 *row = g_new(guint32, (gsize)width_px);

    for (int y = 0; y < height_px; y++) {
        if (y == 0 || !rows_alike) {
            for (int x = 0; x < width_px; x++)
                row[x] = GUINT32_TO_LE(pc_picture_pixel(self, width_px, height_px, x, y));
        }
        memcpy(frame + (gsize)y * stride_bytes, row, (gsize)width_px * sizeof *row);
    }
}

char *
pc_picture_to_text(const PcPicture *self)
{
    return g_strdup_printf("%s %06X %06X %d %d %d %d", kind_names[self->kind], self->background,
                           self->foreground, self->x, self->y, self->width, self->height);
}

static gboolean
parse_kind(const char *word, PcPictureKind *kind)
{
    for (guint i = 0; i < G_N_ELEMENTS(kind_names); i++) {
        if (g_str_equal(word, kind_names[i])) {
            *kind = (PcPictureKind)i;
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean
parse_colour(const char *word, guint32 *rgb)
{
    guint64 value = 0;

    if (strlen(word) != 6 || !g_ascii_string_to_unsigned(word, 16, 0, PC_RGB_WHITE, &value, NULL))
        return FALSE;
    *rgb = (guint32)value;
    return TRUE;
}

static gboolean
parse_coordinate(const char *word, int min, int *coordinate)
{
    gint64 value = 0;

    if (!g_ascii_string_to_signed(word, 10, min, MAX_COORDINATE, &value, NULL))
        return FALSE;
    *coordinate = (int)value;
    return TRUE;
}

gboolean
pc_picture_from_text(const char *text, PcPicture *picture)
{
    g_auto(GStrv) words = g_strsplit(text, " ", 8);
    PcPicture parsed = {0};

    if (g_strv_length(words) != 7 || !parse_kind(words[0], &parsed.kind) ||
        !parse_colour(words[1], &parsed.background) || !parse_colour(words[2], &parsed.foreground) ||
        !parse_coordinate(words[3], -MAX_COORDINATE, &parsed.x) ||
        !parse_coordinate(words[4], -MAX_COORDINATE, &parsed.y) ||
        !parse_coordinate(words[5], 0, &parsed.width) || !parse_coordinate(words[6], 0, &parsed.height))
        return FALSE;
    *picture = parsed;
    return TRUE;
}

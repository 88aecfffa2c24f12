#pragma once

#include "canvas.h"

/* Draws a PNG or JPEG file upright, as large as fits in @box. FALSE if it cannot be decoded. */
gboolean pc_photo_draw(cairo_t *cr, PcBox box, GBytes *data);

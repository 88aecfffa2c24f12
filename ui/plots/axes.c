#include "axes.h"

#include "number.h"

#define MOST_TICKS 12

double
pc_axes_x(const PcAxes *self, double value)
{
    return self->box.x + self->box.width * (value - self->x.low) / (self->x.high - self->x.low);
}

double
pc_axes_y(const PcAxes *self, double value)
{
    return self->box.y + self->box.height * (self->y.high - value) / (self->y.high - self->y.low);
}

/* The smallest of 1, 2 and 5 times a power of ten that cuts @span into at most @most_steps. */
static double
tick_step(double span, double most_steps)
{
    const double least = span / most_steps;
    const double decade = pow(10, floor(log10(least)));
    const double ratio = least / decade - 1e-9;

    if (ratio <= 2)
        return ratio <= 1 ? decade : 2 * decade;
    return ratio <= 5 ? 5 * decade : 10 * decade;
}

static void
draw_tick(const PcAxes *self, PcCanvas *canvas, PcSide side, double value, PcInk ink)
{
    const PcBox box = self->box;
    const double gap = 0.35 * canvas->em;
    const double x = pc_axes_x(self, value);
    const double y = pc_axes_y(self, value);
    const PcNumberText number = pc_number_text(value);
    PcTextStyle style = {.ink = ink, .size = 0.85};

    switch (side) {
    case PC_SIDE_BOTTOM:
        style.align = 0.5;
        pc_canvas_text(canvas, x, box.y + box.height + 0.8 * canvas->em, number.text, style);
        pc_canvas_add_line(canvas, x, box.y, x, box.y + box.height);
        break;
    case PC_SIDE_LEFT:
        style.align = 1;
        pc_canvas_text(canvas, box.x - gap, y, number.text, style);
        pc_canvas_add_line(canvas, box.x, y, box.x + box.width, y);
        break;
    case PC_SIDE_RIGHT:
        pc_canvas_text(canvas, box.x + box.width + gap, y, number.text, style);
        break;
    }
    pc_canvas_stroke(canvas, canvas->inks->grid, 1, FALSE);
}

static void
draw_ticks(const PcAxes *self, PcCanvas *canvas, PcSide side, PcInk ink, double number_em)
{
    const PcRange range = side == PC_SIDE_BOTTOM ? self->x : self->y;
    const double room = side == PC_SIDE_BOTTOM ? self->box.width / number_em : self->box.height / 1.9;
    const double step = tick_step(range.high - range.low, fmin(fmax(room / canvas->em, 2.5), MOST_TICKS));
    const double first = ceil(range.low / step - 1e-9);

    for (int i = 0; i <= MOST_TICKS && (first + i) * step <= range.high + step * 1e-9; i++)
        draw_tick(self, canvas, side, (first + i) * step, ink);
}

void
pc_axes_draw_scale(const PcAxes *self, PcCanvas *canvas, PcSide side, PcInk ink)
{
    draw_ticks(self, canvas, side, ink, 2.6);
}

void
pc_axes_draw_wide_scale(const PcAxes *self, PcCanvas *canvas, PcInk ink)
{
    draw_ticks(self, canvas, PC_SIDE_BOTTOM, ink, 4);
}

void
pc_axes_clip(const PcAxes *self, PcCanvas *canvas)
{
    cairo_save(canvas->cr);
    cairo_rectangle(canvas->cr, self->box.x, self->box.y, self->box.width, self->box.height);
    cairo_clip(canvas->cr);
}

void
pc_axes_draw_frame(const PcAxes *self, PcCanvas *canvas)
{
    cairo_rectangle(canvas->cr, self->box.x, self->box.y, self->box.width, self->box.height);
    pc_canvas_stroke(canvas, pc_ink_faded(canvas->inks->faint, 0.5), 1, FALSE);
}

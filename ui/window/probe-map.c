/* The panel from the front, with a target where the probe must go. */
#include "pieces.h"

typedef struct {
    GtkWidget *area;
    const PcModel *model;
    PcPrompt prompt;
    guint prompt_id;
} ProbeMap;

static void
draw_other_points(cairo_t *cr, const ProbeMap *self, double unit_mm)
{
    const PcPointSet *set = pc_model_point_set(self->model, self->prompt.count);

    cairo_set_source_rgb(cr, 0.55, 0.55, 0.55);
    for (guint i = 0; set != NULL && i < set->count; i++) {
        cairo_arc(cr, set->points[i].x_mm, set->points[i].y_mm, 1.6 * unit_mm, 0, 2 * G_PI);
        cairo_fill(cr);
    }
}

static void
draw_target(cairo_t *cr, const ProbeMap *self, double unit_mm)
{
    const double x_mm = self->prompt.x_mm;
    const double y_mm = self->prompt.y_mm;

    cairo_set_source_rgb(cr, 0.10, 0.37, 0.71);
    cairo_set_line_width(cr, 0.4 * unit_mm);
    cairo_move_to(cr, x_mm, 0);
    cairo_line_to(cr, x_mm, self->model->height_mm);
    cairo_move_to(cr, 0, y_mm);
    cairo_line_to(cr, self->model->width_mm, y_mm);
    cairo_stroke(cr);
    cairo_arc(cr, x_mm, y_mm, 3 * unit_mm, 0, 2 * G_PI);
    cairo_fill(cr);
    cairo_set_line_width(cr, 2 * unit_mm);
    cairo_arc(cr, x_mm, y_mm, 8 * unit_mm, 0, 2 * G_PI);
    cairo_stroke(cr);
}

static void
draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const ProbeMap *self = data;
    const PcModel *model = self->model;
    const double unit_mm = MIN(model->width_mm, model->height_mm) / 100;
    const double bezel_mm = 4 * unit_mm;
    const double scale =
        MIN(width / (model->width_mm + 4 * bezel_mm), height / (model->height_mm + 4 * bezel_mm));

    if (scale <= 0)
        return;
    cairo_translate(cr, (width - scale * model->width_mm) / 2, (height - scale * model->height_mm) / 2);
    cairo_scale(cr, scale, scale);
    cairo_rectangle(cr, 0, 0, model->width_mm, model->height_mm);
    cairo_set_source_rgb(cr, 0.08, 0.08, 0.08);
    cairo_set_line_width(cr, 2 * bezel_mm);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke_preserve(cr);
    cairo_set_source_rgb(cr, 0.86, 0.86, 0.86);
    cairo_fill(cr);
    draw_other_points(cr, self, unit_mm);
    draw_target(cr, self, unit_mm);
}

static void
refresh(gpointer view, PcFlow *flow)
{
    ProbeMap *self = view;
    const PcScene *scene = pc_flow_scene(flow);

    if (scene->state != PC_FLOW_PROMPT || scene->run.prompt_id == self->prompt_id)
        return;
    self->model = scene->order.model;
    self->prompt = scene->run.prompt;
    self->prompt_id = scene->run.prompt_id;
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->area), draw, self, NULL);
}

GtkWidget *
pc_probe_map_new(PcFlow *flow)
{
    ProbeMap *self = g_new0(ProbeMap, 1);

    self->area = g_object_new(GTK_TYPE_DRAWING_AREA, "name", "probe-map", "accessible-role",
                              GTK_ACCESSIBLE_ROLE_IMG, "vexpand", TRUE, NULL);
    pc_part_set_accessible_name(self->area, _("Where to place the probe"));
    return pc_part_follow(pc_part_add(NULL, self->area, "pc-probe-map"), flow, refresh, self);
}

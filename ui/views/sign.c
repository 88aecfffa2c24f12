#include "sign.h"

#include "views-private.h"

struct _PcSign {
    GtkWidget parent_instance;
    PcOutcome outcome;
    gboolean running;
};

G_DEFINE_FINAL_TYPE(PcSign, pc_sign, GTK_TYPE_WIDGET)

/* Every shape lies in a square from -1 to 1. */
#define MARK_WIDTH 0.26

static void
line(cairo_t *cr, double x0, double y0, double x1, double y1)
{
    cairo_move_to(cr, x0, y0);
    cairo_line_to(cr, x1, y1);
}

/* Fills the path, with rounded corners; what is stroked next is cut out of it. */
static void
fill_plate(cairo_t *cr)
{
    cairo_fill_preserve(cr);
    cairo_stroke(cr);
    cairo_set_operator(cr, CAIRO_OPERATOR_CLEAR);
}

static void
trace_outcome(cairo_t *cr, PcOutcome outcome)
{
    switch (outcome) {
    case PC_OUTCOME_PASS:
        cairo_arc(cr, 0, 0, 0.85, 0, 2 * G_PI);
        fill_plate(cr);
        line(cr, -0.46, 0.04, -0.14, 0.36);
        cairo_line_to(cr, 0.46, -0.32);
        break;
    case PC_OUTCOME_FAIL:
        line(cr, -0.8, -0.8, 0.8, -0.8);
        cairo_line_to(cr, 0.8, 0.8);
        cairo_line_to(cr, -0.8, 0.8);
        cairo_line_to(cr, -0.8, -0.8);
        fill_plate(cr);
        line(cr, -0.42, -0.42, 0.42, 0.42);
        line(cr, -0.42, 0.42, 0.42, -0.42);
        break;
    case PC_OUTCOME_ERROR:
        line(cr, 0, -0.8, 0.86, 0.74);
        cairo_line_to(cr, -0.86, 0.74);
        cairo_line_to(cr, 0, -0.8);
        fill_plate(cr);
        cairo_set_line_width(cr, 0.22);
        line(cr, 0, -0.3, 0, 0.18);
        line(cr, 0, 0.54, 0, 0.54);
        break;
    case PC_OUTCOME_ABORTED:
        line(cr, -0.24, -0.34, -0.24, 0.34);
        line(cr, 0.24, -0.34, 0.24, 0.34);
        cairo_stroke(cr);
        cairo_set_line_width(cr, 0.18);
        cairo_arc(cr, 0, 0, 0.88, 0, 2 * G_PI);
        break;
    case PC_OUTCOME_INFO:
        line(cr, -0.3, 0, 0.3, 0);
        break;
    case PC_OUTCOME_NOT_RUN:
        cairo_set_line_width(cr, 0.16);
        cairo_arc(cr, 0, 0, 0.55, 0, 2 * G_PI);
        break;
    }
}

static void
trace_arrow(cairo_t *cr)
{
    line(cr, -0.45, -0.62, 0.65, 0);
    cairo_line_to(cr, -0.45, 0.62);
    cairo_line_to(cr, -0.45, -0.62);
    fill_plate(cr);
}

static void
snapshot_sign(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const PcSign *self = PC_SIGN(widget);
    const float width = (float)gtk_widget_get_width(widget);
    const float height = (float)gtk_widget_get_height(widget);
    const double radius = MIN(width, height) / 2;
    GdkRGBA colour;

    if (radius <= 0)
        return;

    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, width, height));
    gtk_style_context_get_color(gtk_widget_get_style_context(widget), &colour);
    cairo_translate(cr, width / 2, height / 2);
    cairo_scale(cr, radius, radius);
    /* In a group, so that the cut-out shows the background rather than erasing it. */
    cairo_push_group(cr);
    cairo_set_source_rgb(cr, colour.red, colour.green, colour.blue);
    cairo_set_line_width(cr, MARK_WIDTH);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    if (self->running)
        trace_arrow(cr);
    else
        trace_outcome(cr, self->outcome);
    cairo_stroke(cr);
    cairo_pop_group_to_source(cr);
    cairo_paint_with_alpha(cr, colour.alpha);
    cairo_destroy(cr);
}

static void
pc_sign_class_init(PcSignClass *class)
{
    GTK_WIDGET_CLASS(class)->snapshot = snapshot_sign;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "sign");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void
pc_sign_init(PcSign *self)
{
    gtk_widget_set_valign(GTK_WIDGET(self), GTK_ALIGN_CENTER);
}

static void
show(PcSign *self, PcOutcome outcome, gboolean running)
{
    GtkWidget *widget = GTK_WIDGET(self);

    self->outcome = outcome;
    self->running = running;
    pc_views_set_outcome_style(widget, outcome);
    pc_views_set_style(widget, "pc-running", running);
    pc_views_set_accessible_name(widget, running ? _("Under way") : pc_words_outcome(outcome));
    gtk_widget_queue_draw(widget);
}

GtkWidget *
pc_sign_new(PcOutcome outcome)
{
    PcSign *self = g_object_new(PC_TYPE_SIGN, NULL);

    show(self, outcome, FALSE);
    return GTK_WIDGET(self);
}

void
pc_sign_set(PcSign *self, PcOutcome outcome, gboolean running)
{
    if (outcome != self->outcome || running != self->running)
        show(self, outcome, running);
}

#include "pieces.h"
#include "views.h"

typedef struct {
    GtkWidget *title;
    GtkWidget *steps;
    GtkWidget *stage;
    guint revision;
} RunView;

static void
refresh(gpointer view, PcFlow *flow)
{
    RunView *self = view;
    const PcScene *scene = pc_flow_scene(flow);

    if (!pc_flow_is_running(flow))
        return;
    if (scene->state == PC_FLOW_PROMPT && scene->run.prompt.kind == PC_PROMPT_LIST_DEFECTS)
        pc_part_show(self->stage, "defects", pc_defect_view_new, flow);
    else if (scene->state == PC_FLOW_PROMPT && scene->run.prompt.kind == PC_PROMPT_ENTER_FIGURE)
        pc_part_show(self->stage, "figure", pc_figure_view_new, flow);
    else if (scene->state == PC_FLOW_PROMPT)
        pc_part_show(self->stage, "prompt", pc_prompt_view_new, flow);
    else
        pc_part_show(self->stage, "readings", pc_readings_view_new, flow);
    if (scene->revision == self->revision)
        return;
    self->revision = scene->revision;

    /* Translators: %s is a serial. */
    g_autofree char *title = g_strdup_printf(_("Testing %s"), scene->order.serial);
    pc_part_set_text(self->title, title);
    pc_step_list_set(PC_STEP_LIST(self->steps), scene->run.record, scene->run.step);
}

GtkWidget *
pc_run_view_new(PcFlow *flow)
{
    RunView *self = g_new0(RunView, 1);
    GtkWidget *view = pc_part_column(NULL, "pc-close");

    gtk_widget_set_name(view, "run-view");
    self->title = pc_part_text(view, NULL, "pc-subtitle");

    GtkWidget *body = pc_part_row(view, "pc-spaced");
    self->steps = pc_step_list_new();
    pc_part_add(body,
                g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->steps, "hscrollbar-policy",
                             GTK_POLICY_NEVER, "hexpand", FALSE, "vexpand", TRUE, "can-focus", FALSE, NULL),
                "pc-steps");
    self->stage = pc_part_add(
        body,
        g_object_new(GTK_TYPE_STACK, "hexpand", TRUE, "hhomogeneous", FALSE, "vhomogeneous", FALSE, NULL),
        NULL);
    return pc_part_follow(view, flow, refresh, self);
}

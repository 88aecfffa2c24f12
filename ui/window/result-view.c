#include "pieces.h"
#include "views.h"

typedef struct {
    GtkWidget *verdict;
    GtkWidget *readings;
    guint revision;
    PcFlowState state;
} ResultView;

static void
refresh(gpointer view, PcFlow *flow)
{
    ResultView *self = view;
    const PcScene *scene = pc_flow_scene(flow);
    PcVerdictView *verdict = PC_VERDICT_VIEW(self->verdict);

    if (scene->state == self->state && (scene->revision == self->revision || pc_flow_is_running(flow)))
        return;
    self->state = scene->state;
    self->revision = scene->revision;
    if (scene->state == PC_FLOW_REFUSED)
        pc_verdict_view_set_fault(verdict, _("The panel was not tested"), scene->fault);
    else if (scene->state == PC_FLOW_NOT_STORED)
        pc_verdict_view_set_fault(verdict, _("The test was not stored"), scene->fault);
    else
        pc_verdict_view_set(verdict, scene->state == PC_FLOW_VERDICT ? scene->run.record : NULL);
    gtk_widget_set_visible(self->readings, scene->state == PC_FLOW_VERDICT);
}

GtkWidget *
pc_result_view_new(PcFlow *flow)
{
    ResultView *self = g_new0(ResultView, 1);
    GtkWidget *view = pc_part_column(NULL, "pc-spaced");

    self->verdict = pc_part_add(view, pc_verdict_view_new(TRUE), NULL);
    pc_part_add(view, pc_approve_button_new(flow), NULL);
    self->readings = pc_part_add(view, pc_readings_view_new(flow), NULL);

    /* Only a long list of reasons on a small screen makes it scroll. */
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "name", "result-view", "child", view,
                                       "hscrollbar-policy", GTK_POLICY_NEVER, "can-focus", FALSE, NULL);
    return pc_part_follow(scroller, flow, refresh, self);
}

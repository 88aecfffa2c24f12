#include "drift-note.h"
#include "lot-strip.h"
#include "pieces.h"

static const struct {
    const char *name;
    PcBuild build;
} views[] = {
    [PC_FLOW_IDLE] = {"idle", pc_idle_view_new},           [PC_FLOW_PREPARING] = {"load", pc_load_view_new},
    [PC_FLOW_RETEST] = {"retest", pc_retest_view_new},     [PC_FLOW_SCANNED] = {"load", pc_load_view_new},
    [PC_FLOW_RUNNING] = {"run", pc_run_view_new},          [PC_FLOW_PROMPT] = {"run", pc_run_view_new},
    [PC_FLOW_VERDICT] = {"result", pc_result_view_new},    [PC_FLOW_REFUSED] = {"result", pc_result_view_new},
    [PC_FLOW_NOT_STORED] = {"result", pc_result_view_new},
};

typedef struct {
    GtkWidget *stage;
} InspectPage;

static void
refresh(gpointer view, PcFlow *flow)
{
    const InspectPage *self = view;
    const PcFlowState state = pc_flow_scene(flow)->state;

    pc_part_show(self->stage, views[state].name, views[state].build, flow);
}

static void
check_drift(GtkWidget *note, PcFlow *flow)
{
    const PcRecord *record = pc_flow_scene(flow)->run.record;

    pc_drift_note_check(note, pc_flow_port(flow)->db_path, record->model.name, record->station);
}

GtkWidget *
pc_inspect_page_new(PcFlow *flow)
{
    InspectPage *self = g_new0(InspectPage, 1);
    GtkWidget *page = pc_part_row(NULL, NULL);
    GtkWidget *work = pc_part_column(page, "pc-work pc-spaced");
    GtkWidget *side = pc_part_column(page, "pc-side pc-spaced");

    pc_part_add(work, pc_choices_bar_new(flow), NULL);
    if (pc_plant_of(flow) != NULL)
        pc_part_add(work, pc_elsewhere_bar_new(flow), NULL);
    self->stage = g_object_new(GTK_TYPE_STACK, "name", "stage", "hexpand", TRUE, "vexpand", TRUE,
                               "hhomogeneous", FALSE, "vhomogeneous", FALSE, NULL);
    pc_part_add(work, self->stage, NULL);

    gtk_widget_set_hexpand(side, FALSE);
    g_object_set_data(G_OBJECT(page), "serial", pc_part_add(side, pc_serial_entry_new(flow), NULL));
    pc_part_add(side, pc_lot_strip_new(flow, page), NULL);
    pc_part_add(side, pc_shift_panel_new(flow), NULL);
    g_signal_connect_object(flow, "stored", G_CALLBACK(check_drift),
                            pc_part_add(side, pc_drift_note_new(), "pc-notice pc-small"), G_CONNECT_SWAPPED);
    return pc_part_follow(page, flow, refresh, self);
}

void
pc_inspect_page_focus_serial(GtkWidget *page)
{
    gtk_widget_grab_focus(g_object_get_data(G_OBJECT(page), "serial"));
}

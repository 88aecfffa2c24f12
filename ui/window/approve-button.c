/* Offered after a run whose EDID is of the right panel, but is not an approved image. */
#include "engineer-dialog.h"
#include "pieces.h"

/* The run is remembered, since a scan may replace it while the engineer types. */
typedef struct {
    GWeakRef flow;
    PcRecord *record;
} Request;

static gboolean
only_content_differs(const PcRecord *record)
{
    gboolean differs = FALSE;

    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *item = record->measurements->pdata[i];

        if (item->outcome != PC_OUTCOME_FAIL || !g_str_has_prefix(item->id, "edid."))
            continue;
        if (!g_str_equal(item->id, "edid.content"))
            return FALSE;
        differs = TRUE;
    }
    return differs && record->edid != NULL;
}

static void
approve(const char *engineer, gpointer data)
{
    Request *request = data;
    g_autoptr(PcFlow) flow = g_weak_ref_get(&request->flow);

    if (flow != NULL)
        pc_flow_approve_edid(flow, request->record, engineer);
}

static void
request_free(gpointer data)
{
    Request *request = data;

    g_weak_ref_clear(&request->flow);
    pc_record_free(request->record);
    g_free(request);
}

static void
ask(PcFlow *flow, GtkWidget *button)
{
    const PcPort *port = pc_flow_port(flow);
    Request *request = g_new0(Request, 1);

    g_weak_ref_init(&request->flow, flow);
    request->record = pc_record_copy(pc_flow_scene(flow)->run.record);
    g_autofree char *purpose =
        g_strdup_printf(_("Approve this EDID for every %s."), request->record->model.name);

    pc_part_guard(button);
    pc_engineer_dialog_ask(button, port->db_path, port->simulated, purpose, approve, request, request_free);
}

static void
answer(AdwMessageDialog *dialog, const char *response, GtkWidget *button)
{
    if (g_str_equal(response, "approve") && gtk_widget_get_visible(button) &&
        g_strcmp0(g_object_get_data(G_OBJECT(dialog), "run"),
                  pc_flow_scene(g_object_get_data(G_OBJECT(button), "flow"))->run.record->id) == 0)
        ask(g_object_get_data(G_OBJECT(button), "flow"), button);
}

/* Where nobody is enrolled, this is all that stands between a stray touch and the model's file. */
static void
confirm(PcFlow *flow, GtkWidget *button)
{
    const PcRecord *record = pc_flow_scene(flow)->run.record;
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
        adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(button)), _("Approve this EDID"), NULL));

    adw_message_dialog_format_body(dialog, _("Approve this EDID for every %s."), record->model.name);
    adw_message_dialog_add_responses(dialog, "close", _("Cancel"), "approve", _("Approve"), NULL);
    g_object_set_data_full(G_OBJECT(dialog), "run", g_strdup(record->id), g_free);
    g_signal_connect_object(dialog, "response", G_CALLBACK(answer), button, 0);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void
refresh(gpointer view, PcFlow *flow)
{
    const PcScene *scene = pc_flow_scene(flow);

    gtk_widget_set_visible(*(GtkWidget **)view, scene->state == PC_FLOW_VERDICT &&
                                                    pc_flow_port(flow)->approve_edid != NULL &&
                                                    only_content_differs(scene->run.record));
}

GtkWidget *
pc_approve_button_new(PcFlow *flow)
{
    GtkWidget *button =
        pc_part_button(NULL, "approve-edid", _("Approve this EDID"), NULL, G_CALLBACK(confirm), flow);

    gtk_widget_set_halign(button, GTK_ALIGN_END);
    g_object_set_data(G_OBJECT(button), "flow", flow);
    return pc_part_follow(button, flow, refresh, g_memdup2(&button, sizeof(GtkWidget *)));
}

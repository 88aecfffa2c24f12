#include "lot-actions.h"

#include "engineer-dialog.h"
#include "lot-errand.h"

struct _PcLotActions {
    AdwBin parent;
    PcFlow *flow;
    char *id;
    char *model;
    GtkWidget *buttons;
    GtkWidget *inspect;
    GtkWidget *report;
    GtkWidget *message;
    GtkWidget *disposal;
    GtkWidget *disposition;
    GtkWidget *reason;
    GtkWidget *record;
    GtkFileChooserNative *chooser;
};

G_DEFINE_FINAL_TYPE(PcLotActions, pc_lot_actions, ADW_TYPE_BIN)

static void
say(PcLotActions *self, const char *text, gboolean is_warning)
{
    pc_part_set_text(self->message, text);
    pc_part_set_style(self->message, "pc-lot-warning", is_warning);
}

static void
inspect(PcLotActions *self)
{
    g_autoptr(GError) error = NULL;
    const PcModel *model = pc_catalog_model(pc_flow_port(self->flow)->catalog, self->model, &error);

    say(self, error != NULL ? error->message : NULL, TRUE);
    if (model == NULL)
        return;
    /* A panel that waits was scanned for another lot. */
    pc_flow_dismiss(self->flow);
    pc_flow_choose_model(self->flow, model);
    pc_flow_choose_lot(self->flow, self->id);
    gtk_widget_activate_action(GTK_WIDGET(self), "page.inspect", NULL);
}

static void
update_buttons(PcLotActions *self)
{
    g_autofree char *reason = pc_lot_entry_text(self->reason);

    gtk_widget_set_sensitive(self->inspect, !pc_flow_is_running(self->flow));
    gtk_widget_set_sensitive(self->record, reason != NULL);
}

static void
show_disposal(PcLotActions *self, gboolean shown)
{
    say(self, NULL, FALSE);
    gtk_editable_set_text(GTK_EDITABLE(self->reason), "");
    gtk_widget_set_visible(self->disposal, shown);
    gtk_widget_set_visible(self->buttons, !shown);
}

static void
begin_disposal(PcLotActions *self)
{
    show_disposal(self, TRUE);
    gtk_widget_grab_focus(self->reason);
}

static void
end_disposal(PcLotActions *self)
{
    show_disposal(self, FALSE);
    pc_part_guard(self->buttons);
}

static void
finish_disposing(gpointer owner, PcLotErrand *errand)
{
    PcLotActions *self = owner;

    gtk_widget_set_sensitive(self->disposal, TRUE);
    if (errand->error != NULL) {
        say(self, errand->error->message, TRUE);
        return;
    }
    end_disposal(self);
    g_signal_emit_by_name(self, "disposed");
}

/* What the engineer is asked to allow, whatever the page shows by the time of the answer. */
typedef struct {
    PcLotActions *actions;
    PcLotErrand errand;
} Request;

static void
free_request(gpointer data)
{
    g_autofree Request *request = data;

    g_free(request->errand.id);
    g_free(request->errand.reason);
}

static void
dispose_of_lot(const char *engineer, gpointer data)
{
    Request *request = data;
    PcLotActions *self = request->actions;
    const char *who = engineer != NULL ? engineer : pc_flow_scene(self->flow)->choices.operator_name;

    request->errand.who = who != NULL && *who != '\0' ? g_strdup(who) : NULL;
    gtk_widget_set_sensitive(self->disposal, FALSE);
    pc_lot_errand_start(request->errand, pc_flow_port(self->flow), self, finish_disposing);
    request->errand = (PcLotErrand){0};
}

static void
ask_engineer(PcLotActions *self)
{
    const PcPort *port = pc_flow_port(self->flow);
    const PcDisposition disposition =
        PC_DISPOSITION_RETURN + gtk_drop_down_get_selected(GTK_DROP_DOWN(self->disposition));
    const Request request = {self,
                             {PC_LOT_ERRAND_DISPOSE, .id = g_strdup(self->id), .disposition = disposition,
                              .reason = pc_lot_entry_text(self->reason)}};
    g_autofree char *purpose =
        g_strdup_printf(_("Lot %1$s: %2$s"), self->id, pc_lot_disposition_words(disposition));

    gtk_root_set_focus(gtk_widget_get_root(self->reason), NULL);
    pc_part_guard(gtk_widget_get_parent(self->record));
    pc_engineer_dialog_ask(GTK_WIDGET(self), port->db_path, port->simulated, purpose, dispose_of_lot,
                           g_memdup2(&request, sizeof request), free_request);
}

static void
finish_report(gpointer owner, PcLotErrand *errand)
{
    PcLotActions *self = owner;
    g_autofree char *path = g_filename_display_name(errand->path);
    const gboolean partial = pc_plant_of(self->flow) != NULL && !errand->from_server;
    g_autofree char *saved = g_strdup_printf(
        partial ? _("The server cannot be read. A report of this station's panels is saved as %s")
                : _("The report is saved as %s"),
        path);

    gtk_widget_set_sensitive(self->report, TRUE);
    say(self, errand->error != NULL ? errand->error->message : saved, errand->error != NULL || partial);
}

static void
write_report(PcLotActions *self, int response)
{
    g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(&self->chooser);
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser)) : NULL;
    char *path = file != NULL ? g_file_get_path(file) : NULL;

    gtk_widget_set_sensitive(self->report, path == NULL);
    if (path == NULL)
        return;
    say(self, _("Writing the report…"), FALSE);

    const PcLotErrand errand = {PC_LOT_ERRAND_REPORT, .id = g_object_steal_data(G_OBJECT(chooser), "lot"),
                                .path = path};
    if (pc_plant_of(self->flow) != NULL)
        pc_lot_errand_start_central(errand, pc_plant_of(self->flow), pc_flow_port(self->flow), self,
                                    finish_report);
    else
        pc_lot_errand_start(errand, pc_flow_port(self->flow), self, finish_report);
}

static void
choose_report_file(PcLotActions *self)
{
    g_autofree char *name = g_strdelimit(g_strdup_printf("lot-%s.pdf", self->id), "/\\:*?\"<>|", '_');

    gtk_widget_set_sensitive(self->report, FALSE);
    /* Not modal: an inspection may be under way, and its Stop must stay in reach. */
    self->chooser =
        gtk_file_chooser_native_new(_("Save report"), GTK_WINDOW(gtk_widget_get_root(self->report)),
                                    GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
    g_object_set_data_full(G_OBJECT(self->chooser), "lot", g_strdup(self->id), g_free);
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(self->chooser), name);
    g_signal_connect_swapped(self->chooser, "response", G_CALLBACK(write_report), self);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(self->chooser));
}

static void
build_disposal(PcLotActions *self, GtkWidget *column)
{
    const char *const choices[] = {pc_lot_disposition_words(PC_DISPOSITION_RETURN),
                                   pc_lot_disposition_words(PC_DISPOSITION_SORT),
                                   pc_lot_disposition_words(PC_DISPOSITION_USE_AS_IS), NULL};

    self->disposal = pc_part_row(column, "pc-spaced");
    self->disposition = pc_lot_field(self->disposal, "lot-disposition-choice", _("Disposition"),
                                     gtk_drop_down_new_from_strings(choices));
    self->reason = pc_lot_field(self->disposal, "lot-reason", _("Reason"),
                                g_object_new(GTK_TYPE_ENTRY, "hexpand", TRUE, "max-length", 200, NULL));
    gtk_widget_set_valign(
        pc_part_button(self->disposal, "lot-keep", _("Cancel"), NULL, G_CALLBACK(end_disposal), self),
        GTK_ALIGN_END);
    /* A box of its own, since the guard against a double tap ends by making its widget sensitive. */
    GtkWidget *slot = pc_part_row(self->disposal, NULL);
    self->record = pc_part_button(slot, "lot-record", _("Record the disposition"), "suggested-action",
                                  G_CALLBACK(ask_engineer), self);
    gtk_widget_set_valign(self->record, GTK_ALIGN_END);
    g_signal_connect_object(self->reason, "changed", G_CALLBACK(update_buttons), self, G_CONNECT_SWAPPED);
}

GtkWidget *
pc_lot_actions_new(PcFlow *flow)
{
    PcLotActions *self = g_object_new(PC_TYPE_LOT_ACTIONS, NULL);
    GtkWidget *column = pc_part_column(NULL, "pc-close");

    self->flow = flow;
    self->message = pc_part_text(column, NULL, NULL);
    gtk_widget_set_name(self->message, "lot-message");
    self->buttons = pc_part_row(column, "pc-spaced");
    self->inspect = pc_part_button(self->buttons, "lot-inspect", _("Inspect this lot"), "suggested-action",
                                   G_CALLBACK(inspect), self);
    pc_part_button(self->buttons, "lot-dispose", _("Disposition"), NULL, G_CALLBACK(begin_disposal), self);
    self->report = pc_part_button(self->buttons, "lot-report", _("Save report"), NULL,
                                  G_CALLBACK(choose_report_file), self);
    build_disposal(self, column);
    adw_bin_set_child(ADW_BIN(self), column);
    g_signal_connect_object(flow, "changed", G_CALLBACK(update_buttons), self, G_CONNECT_SWAPPED);
    update_buttons(self);
    return GTK_WIDGET(self);
}

void
pc_lot_actions_set(PcLotActions *self, const PcLotStatus *status)
{
    if (g_strcmp0(self->id, status->lot->id) == 0)
        return;
    g_free(self->id);
    g_free(self->model);
    self->id = g_strdup(status->lot->id);
    self->model = g_strdup(status->lot->model);
    show_disposal(self, FALSE);
}

static void
pc_lot_actions_finalize(GObject *object)
{
    PcLotActions *self = PC_LOT_ACTIONS(object);

    if (self->chooser != NULL)
        gtk_native_dialog_destroy(GTK_NATIVE_DIALOG(self->chooser));
    g_clear_object(&self->chooser);
    g_free(self->id);
    g_free(self->model);
    G_OBJECT_CLASS(pc_lot_actions_parent_class)->finalize(object);
}

static void
pc_lot_actions_class_init(PcLotActionsClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = pc_lot_actions_finalize;
    g_signal_new("disposed", PC_TYPE_LOT_ACTIONS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
pc_lot_actions_init(PcLotActions *self)
{
}

#include "lot-strip.h"

#include "lot-errand.h"
#include "lot-parts.h"

#define PC_TYPE_LOT_STRIP (pc_lot_strip_get_type())
G_DECLARE_FINAL_TYPE(PcLotStrip, pc_lot_strip, PC, LOT_STRIP, AdwBin)

struct _PcLotStrip {
    AdwBin parent;
    PcFlow *flow;
    /* What was last asked about. */
    char *id;
    char *serial;
    const PcModel *model;
    /* The last answers; each is nullable. */
    PcLotStatus *local;
    PcLotStatus *whole; /* of all stations */
    char *other_lot;
    gboolean unreadable;
    gboolean recounting; /* the whole may be out of date */
};

G_DEFINE_FINAL_TYPE(PcLotStrip, pc_lot_strip, ADW_TYPE_BIN)

static void
warn(GtkWidget *column, const char *text)
{
    GtkWidget *label = pc_part_text(column, text, "pc-lot-warning pc-small pc-strong");

    g_object_set(label, "name", "lot-notice", "max-width-chars", 20, NULL);
}

static gboolean
lacks(GStrv serials, const char *serial)
{
    return serials != NULL && serials[0] != NULL && !g_strv_contains((const char *const *)serials, serial);
}

/* Returns whether the verdict on the screen is left out of the count. */
static gboolean
warn_if_left_out(const PcLotStrip *self, GtkWidget *column, const PcLotStatus *status)
{
    const PcScene *scene = pc_flow_scene(self->flow);

    for (guint i = 0; scene->state == PC_FLOW_VERDICT && i < status->panels->len; i++) {
        const PcLotPanel *panel = status->panels->pdata[i];

        if (panel->left_out != NULL && g_str_equal(panel->run_id, scene->run.record->id)) {
            g_autofree char *text = pc_lot_left_out_words(panel);

            warn(column, text);
            return TRUE;
        }
    }
    return FALSE;
}

static void
add_warnings(const PcLotStrip *self, GtkWidget *column, const PcLotStatus *status)
{
    const PcLot *lot = status->lot;

    if (self->model != NULL && !g_str_equal(self->model->source.name, lot->model)) {
        g_autofree char *text = g_strdup_printf(_("This lot is of model %s."), lot->model);

        warn(column, text);
    }
    if (self->other_lot != NULL) {
        g_autofree char *text = g_strdup_printf(_("This serial is also in lot %s."), self->other_lot);

        warn(column, text);
    }
    if (self->serial == NULL || warn_if_left_out(self, column, status))
        return;
    if (lacks(lot->serials, self->serial))
        warn(column, _("This serial is not on the packing list."));
    else if (lacks(lot->sample, self->serial))
        warn(column, _("This serial is not in the drawn sample."));
}

static void
add_standing(GtkWidget *column, const PcLotStatus *status)
{
    g_autofree char *progress = pc_lot_progress_words(status);
    GtkWidget *row = pc_part_row(column, "pc-spaced");

    gtk_widget_set_hexpand(pc_lot_line(row, _("Lot"), NULL), TRUE);
    gtk_widget_set_name(pc_part_add(row, gtk_label_new(progress), "pc-section"), "lot-progress");
    if (status->state != PC_LOT_OPEN)
        pc_lot_decision(column, status->state, "pc-section");
}

/* A rejection that this station can see by itself does not wait for the server. */
static const PcLotStatus *
best_status(const PcLotStrip *self)
{
    if (self->whole == NULL)
        return self->local;
    return self->whole->state == PC_LOT_OPEN && self->local != NULL &&
                   self->local->state == PC_LOT_REJECTED && self->recounting
               ? self->local
               : self->whole;
}

static void
show(PcLotStrip *self)
{
    GtkWidget *column = pc_part_column(NULL, "pc-close");
    const PcLotStatus *status = best_status(self);

    if (self->unreadable) {
        warn(column, _("The records cannot be read"));
    } else if (status != NULL) {
        add_standing(column, status);
        if (pc_plant_of(self->flow) != NULL)
            pc_part_text(column, status == self->whole ? _("All stations") : _("This station only"),
                         "pc-small dim-label");
        add_warnings(self, column, status);
    }
    adw_bin_set_child(ADW_BIN(self), column);
    gtk_widget_set_visible(GTK_WIDGET(self), gtk_widget_get_first_child(column) != NULL);
}

static void
take_local(gpointer owner, PcLotErrand *errand)
{
    PcLotStrip *self = owner;

    g_clear_pointer(&self->local, pc_lot_status_free);
    g_free(self->other_lot);
    self->local = g_steal_pointer(&errand->status);
    self->other_lot = g_steal_pointer(&errand->other_lot);
    self->unreadable = errand->error != NULL;
    show(self);
}

static void
take_whole(gpointer owner, PcLotErrand *errand)
{
    PcLotStrip *self = owner;

    g_clear_pointer(&self->whole, pc_lot_status_free);
    self->whole = errand->from_server ? g_steal_pointer(&errand->status) : NULL;
    self->recounting = FALSE;
    show(self);
}

static void
read_lot(PcLotStrip *self)
{
    const PcPort *port = pc_flow_port(self->flow);

    pc_lot_errand_forget(self, PC_LOT_ERRAND_STATUS);
    if (self->id == NULL || *self->id == '\0')
        return;
    pc_lot_errand_start(
        (PcLotErrand){PC_LOT_ERRAND_STATUS, .id = g_strdup(self->id), .serial = g_strdup(self->serial)}, port,
        self, take_local);
    self->recounting = pc_plant_of(self->flow) != NULL;
    if (self->recounting)
        pc_lot_errand_start_central((PcLotErrand){PC_LOT_ERRAND_STATUS, .id = g_strdup(self->id)},
                                    pc_plant_of(self->flow), port, self, take_whole);
}

static void
forget_lot(PcLotStrip *self)
{
    g_clear_pointer(&self->local, pc_lot_status_free);
    g_clear_pointer(&self->whole, pc_lot_status_free);
    g_clear_pointer(&self->other_lot, g_free);
}

static void
follow_flow(PcLotStrip *self)
{
    const PcScene *scene = pc_flow_scene(self->flow);
    const char *serial = scene->is_daily_check ? NULL : scene->order.serial;
    const gboolean same_lot = g_strcmp0(self->id, scene->choices.lot) == 0;

    if (same_lot && g_strcmp0(self->serial, serial) == 0 && self->model == scene->choices.model)
        return;
    /* One lot's decision must never stand under another's name. */
    if (!same_lot) {
        forget_lot(self);
        gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
    }
    g_free(self->id);
    g_free(self->serial);
    self->id = g_strdup(scene->choices.lot);
    self->serial = g_strdup(serial);
    self->model = scene->choices.model;
    read_lot(self);
}

GtkWidget *
pc_lot_strip_new(PcFlow *flow, GtkWidget *page)
{
    PcLotStrip *self = g_object_new(PC_TYPE_LOT_STRIP, "name", "lot-strip", "visible", FALSE, NULL);

    self->flow = flow;
    pc_part_set_style(GTK_WIDGET(self), "card pc-counts", TRUE);
    g_signal_connect_object(flow, "changed", G_CALLBACK(follow_flow), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(flow, "stored", G_CALLBACK(read_lot), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(page, "map", G_CALLBACK(read_lot), self, G_CONNECT_SWAPPED);
    if (pc_plant_of(flow) != NULL)
        g_signal_connect_object(pc_plant_of(flow), "back", G_CALLBACK(read_lot), self, G_CONNECT_SWAPPED);
    follow_flow(self);
    return GTK_WIDGET(self);
}

static void
pc_lot_strip_finalize(GObject *object)
{
    forget_lot(PC_LOT_STRIP(object));
    g_free(PC_LOT_STRIP(object)->id);
    g_free(PC_LOT_STRIP(object)->serial);
    G_OBJECT_CLASS(pc_lot_strip_parent_class)->finalize(object);
}

static void
pc_lot_strip_class_init(PcLotStripClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = pc_lot_strip_finalize;
}

static void
pc_lot_strip_init(PcLotStrip *self)
{
}

/* The last test of the scanned panel, at any station. The answer comes when it comes: it never holds up a
 * start, and never puts another button under a finger that is on its way to Start. */
#include "pieces.h"
#include "queries.h"
#include "views.h"

#define PC_TYPE_ELSEWHERE_BAR (pc_elsewhere_bar_get_type())
G_DECLARE_FINAL_TYPE(PcElsewhereBar, pc_elsewhere_bar, PC, ELSEWHERE_BAR, GtkBox)

struct _PcElsewhereBar {
    GtkBox parent;
    PcFlow *flow;
    GtkWidget *badge;
    GtkWidget *words;
    GtkWidget *reason;
    char *serial;       /* that was last asked about */
    GPtrArray *history; /* PcRecord, newest first; NULL unless there is an earlier run */
    gboolean preparing;
    GCancellable *asking;
};

G_DEFINE_FINAL_TYPE(PcElsewhereBar, pc_elsewhere_bar, GTK_TYPE_BOX)

static void
share_history(PcElsewhereBar *self)
{
    if (self->history != NULL)
        pc_flow_take_history(self->flow, self->history);
}

static void
show(PcElsewhereBar *self)
{
    const PcScene *scene = pc_flow_scene(self->flow);

    gtk_widget_set_visible(GTK_WIDGET(self),
                           self->history != NULL && !scene->is_daily_check && scene->state != PC_FLOW_RETEST);
    gtk_widget_set_visible(self->reason,
                           scene->state == PC_FLOW_SCANNED && scene->order.retest_reason == NULL);
    if (scene->state == PC_FLOW_RETEST && scene->history != self->history)
        share_history(self);
}

static void
on_read(const GArray *keys, GPtrArray *records, const GError *error, gpointer data)
{
    PcElsewhereBar *self = data;
    const PcRecord *present = pc_flow_scene(self->flow)->run.record;

    for (guint i = 0; records != NULL && i < records->len; i++) {
        const PcRecord *record = records->pdata[i];

        if (present != NULL && g_strcmp0(record->id, present->id) == 0)
            continue;
        g_autofree char *time = pc_words_time(record->started_ms);
        /* Translators: a station, and a date and time. */
        g_autofree char *text = g_strdup_printf(_("Earlier test at %s, %s:"), record->station, time);

        pc_part_set_text(self->words, text);
        pc_outcome_badge_set(PC_OUTCOME_BADGE(self->badge), record->verdict);
        self->history = g_ptr_array_ref(records);
        show(self);
        return;
    }
}

static void
on_fetched(PcRunSource *copy, gpointer data)
{
    PcElsewhereBar *self = data;

    if (copy != NULL)
        pc_query_panel(copy, self->serial, pc_query_renew(&self->asking), on_read, self);
}

static void
forget(PcElsewhereBar *self)
{
    pc_query_cancel(&self->asking);
    g_clear_pointer(&self->history, g_ptr_array_unref);
    g_clear_pointer(&self->serial, g_free);
}

static void
follow_flow(PcElsewhereBar *self)
{
    const PcScene *scene = pc_flow_scene(self->flow);
    const gboolean scanned_anew = scene->state == PC_FLOW_PREPARING && !self->preparing;

    self->preparing = scene->state == PC_FLOW_PREPARING;
    if (scanned_anew || g_strcmp0(self->serial, scene->order.serial) != 0) {
        forget(self);
        self->serial = g_strdup(scene->order.serial);
        if (self->serial != NULL)
            pc_plant_fetch(pc_plant_of(self->flow), &(PcFilter){.serial = self->serial}, 0,
                           pc_query_renew(&self->asking), on_fetched, self);
    }
    show(self);
}

GtkWidget *
pc_elsewhere_bar_new(PcFlow *flow)
{
    PcElsewhereBar *self = g_object_new(PC_TYPE_ELSEWHERE_BAR, "name", "elsewhere", "visible", FALSE, NULL);
    GtkWidget *bar = pc_part_add(NULL, GTK_WIDGET(self), "pc-notice pc-spaced");

    self->flow = flow;
    self->words = pc_part_text(bar, NULL, NULL);
    gtk_label_set_max_width_chars(GTK_LABEL(self->words), 80);
    self->badge = pc_part_add(bar, pc_outcome_badge_new(TRUE), "pc-strong");
    gtk_widget_set_hexpand(self->badge, TRUE);
    self->reason = pc_part_button(bar, "elsewhere-reason", _("Give a reason for the retest"), NULL,
                                  G_CALLBACK(share_history), self);
    g_signal_connect_object(flow, "changed", G_CALLBACK(follow_flow), self, G_CONNECT_SWAPPED);
    return bar;
}

static void
pc_elsewhere_bar_dispose(GObject *object)
{
    forget(PC_ELSEWHERE_BAR(object));
    G_OBJECT_CLASS(pc_elsewhere_bar_parent_class)->dispose(object);
}

static void
pc_elsewhere_bar_class_init(PcElsewhereBarClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = pc_elsewhere_bar_dispose;
}

static void
pc_elsewhere_bar_init(PcElsewhereBar *self)
{
}

#include "pieces.h"
#include "views.h"

#define MOST_RUNS_SHOWN 20

/* The record holds the English, so that reasons can be counted across languages. */
static const struct {
    const char *name;
    const char *reason;
} reasons[] = {
    {"reason-reseated", N_("Cable or panel reseated")},
    {"reason-interrupted", N_("The last test did not finish")},
    {"reason-confirm", N_("To confirm the result")},
    {"reason-reworked", N_("Repaired or reworked")},
};

typedef struct {
    PcFlow *flow;
    GtkWidget *serial;
    GtkWidget *history;
    GtkWidget *other;
    GtkWidget *confirm;
    guint revision;
    guint n_runs;
} RetestView;

static void
add_run(GtkWidget *list, const PcRecord *record)
{
    GtkWidget *entry = pc_part_column(list, "card pc-history");
    GtkWidget *head = pc_part_row(entry, "pc-spaced");
    GtkWidget *badge = pc_part_add(head, pc_outcome_badge_new(TRUE), "pc-strong");
    g_autofree char *time = pc_words_time(record->started_ms);
    g_autofree char *circumstances =
        g_strjoin(" · ", record->station, record->model.name, record->plan.name, record->operator_name, NULL);
    g_auto(GStrv) why = pc_words_reasons(record);

    pc_outcome_badge_set(PC_OUTCOME_BADGE(badge), record->verdict);
    gtk_widget_set_hexpand(badge, TRUE);
    pc_part_add(head, gtk_label_new(time), "numeric");
    pc_part_text(entry, why[0], NULL);
    pc_part_text(entry, circumstances, "pc-small dim-label");
}

static void
refresh(gpointer view, PcFlow *flow)
{
    RetestView *self = view;
    const PcScene *scene = pc_flow_scene(flow);

    if (scene->state != PC_FLOW_RETEST ||
        (scene->revision == self->revision && scene->history->len == self->n_runs))
        return;
    /* Runs of other stations may arrive while a reason is being typed. */
    if (scene->revision != self->revision)
        gtk_editable_set_text(GTK_EDITABLE(self->other), "");
    self->revision = scene->revision;
    self->n_runs = scene->history->len;

    /* Translators: %s is a serial. */
    g_autofree char *title = g_strdup_printf(_("%s has been tested before"), scene->order.serial);
    pc_part_set_text(self->serial, title);
    pc_part_empty(self->history);
    for (guint i = 0; i < MIN(scene->history->len, MOST_RUNS_SHOWN); i++)
        add_run(self->history, scene->history->pdata[i]);
}

static void
give_listed_reason(PcFlow *flow, GtkWidget *button)
{
    pc_flow_give_reason(flow, g_object_get_data(G_OBJECT(button), "reason"));
}

static void
give_other_reason(const RetestView *self)
{
    pc_flow_give_reason(self->flow, gtk_editable_get_text(GTK_EDITABLE(self->other)));
}

static void
check_other_reason(const RetestView *self)
{
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->other))));

    gtk_widget_set_sensitive(self->confirm, *text != '\0');
}

static void
add_reasons(RetestView *self, GtkWidget *column)
{
    for (gsize i = 0; i < G_N_ELEMENTS(reasons); i++) {
        GtkWidget *button = pc_part_button(column, reasons[i].name, _(reasons[i].reason), NULL,
                                           G_CALLBACK(give_listed_reason), self->flow);

        g_object_set_data(G_OBJECT(button), "reason", (gpointer)reasons[i].reason);
    }

    GtkWidget *row = pc_part_row(column, "pc-close");
    self->other =
        g_object_new(GTK_TYPE_ENTRY, "name", "reason-text", "placeholder-text", _("Another reason"),
                     "max-length", (int)pc_flow_port(self->flow)->name_max_chars, "hexpand", TRUE, NULL);
    pc_part_set_accessible_name(pc_part_add(row, self->other, NULL), _("Another reason"));
    self->confirm = pc_part_button(row, "reason-confirm-text", _("Retest"), "suggested-action",
                                   G_CALLBACK(give_other_reason), self);
    g_signal_connect_swapped(self->other, "changed", G_CALLBACK(check_other_reason), self);
    check_other_reason(self);
    pc_part_button(column, "retest-cancel", _("Do not retest"), "flat", G_CALLBACK(pc_flow_dismiss),
                   self->flow);
}

GtkWidget *
pc_retest_view_new(PcFlow *flow)
{
    RetestView *self = g_new0(RetestView, 1);
    GtkWidget *view = pc_part_column(NULL, "pc-spaced");

    self->flow = flow;
    self->serial = pc_part_text(view, NULL, "pc-subtitle");

    GtkWidget *halves = pc_part_row(view, "pc-apart");
    GtkWidget *earlier = pc_part_column(halves, "pc-close");
    GtkWidget *question = pc_part_column(halves, "pc-close");
    gtk_box_set_homogeneous(GTK_BOX(halves), TRUE);
    pc_part_text(earlier, _("Earlier tests"), "pc-section");
    self->history = pc_part_column(NULL, "pc-close");
    pc_part_add(earlier,
                g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->history, "hscrollbar-policy",
                             GTK_POLICY_NEVER, "vexpand", TRUE, NULL),
                NULL);
    pc_part_text(question, _("Why test it again?"), "pc-section");
    add_reasons(self, question);

    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "name", "retest-view", "child", view,
                                       "hscrollbar-policy", GTK_POLICY_NEVER, NULL);
    return pc_part_follow(scroller, flow, refresh, self);
}

#include "pieces.h"
#include "views.h"

static const PcOutcome verdicts[] = {PC_OUTCOME_PASS, PC_OUTCOME_FAIL, PC_OUTCOME_ERROR, PC_OUTCOME_ABORTED};

typedef struct {
    GtkWidget *title;
    GtkWidget *counts[G_N_ELEMENTS(verdicts)];
    GtkWidget *list;
    GtkWidget *new_shift;
    guint revision;
} ShiftPanel;

static GtkWidget *
add_badge(GtkWidget *parent, PcOutcome outcome, gboolean with_word)
{
    GtkWidget *badge = pc_outcome_badge_new(with_word);

    pc_outcome_badge_set(PC_OUTCOME_BADGE(badge), outcome);
    return pc_part_add(parent, badge, NULL);
}

static void
add_run(GtkWidget *list, const PcRecord *record)
{
    GtkWidget *row = pc_part_row(NULL, "pc-close");
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "name", "last-panel", "child", row, "can-focus", FALSE, NULL);
    g_autofree char *name = g_strdup_printf("%s, %s", record->serial, pc_words_outcome(record->verdict));

    add_badge(row, record->verdict, FALSE);
    pc_part_add(row,
                g_object_new(GTK_TYPE_LABEL, "label", record->serial, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                             "max-width-chars", 1, "hexpand", TRUE, "xalign", 0.0, NULL),
                "numeric");
    pc_part_set_accessible_name(button, name);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "(ss)", record->serial, record->id);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "win.look-up");
    pc_part_add(list, button, "flat pc-last-run");
}

static void
refresh(gpointer view, PcFlow *flow)
{
    ShiftPanel *self = view;
    const PcScene *scene = pc_flow_scene(flow);
    const PcShift *shift = scene->shift;

    gtk_widget_set_sensitive(self->new_shift,
                             shift != NULL && shift->first_ms != 0 && !pc_flow_is_running(flow));
    if (shift == NULL || self->revision == scene->shift_revision)
        return;
    self->revision = scene->shift_revision;

    g_autoptr(GDateTime) first = g_date_time_new_from_unix_local(shift->first_ms / 1000);
    g_autofree char *time = first != NULL ? g_date_time_format(first, "%H:%M") : g_strdup("");
    /* Translators: %s is a time of day. */
    g_autofree char *since = g_strdup_printf(_("This shift, since %s"), time);
    pc_part_set_text(self->title, shift->first_ms != 0 ? since : _("This shift"));
    for (gsize i = 0; i < G_N_ELEMENTS(verdicts); i++) {
        g_autofree char *count = g_strdup_printf("%u", shift->panels[verdicts[i]]);

        gtk_label_set_text(GTK_LABEL(self->counts[i]), count);
    }
    pc_part_empty(self->list);
    for (guint i = 0; i < shift->last_runs->len; i++)
        add_run(self->list, shift->last_runs->pdata[i]);
    if (shift->last_runs->len == 0)
        pc_part_text(self->list, _("None yet"), "dim-label");
}

static GtkWidget *
add_count(GtkWidget *parent, PcOutcome verdict)
{
    GtkWidget *row = pc_part_row(parent, NULL);
    g_autofree char *name = g_strconcat("count-", pc_outcome_name(verdict), NULL);

    gtk_widget_set_hexpand(add_badge(row, verdict, TRUE), TRUE);
    return pc_part_add(row, g_object_new(GTK_TYPE_LABEL, "name", name, "label", "0", NULL),
                       "pc-section numeric");
}

GtkWidget *
pc_shift_panel_new(PcFlow *flow)
{
    ShiftPanel *self = g_new0(ShiftPanel, 1);
    GtkWidget *panel = pc_part_column(NULL, "pc-close");

    self->title = pc_part_text(panel, _("This shift"), "pc-label");

    GtkWidget *counts = pc_part_column(panel, "card pc-counts");
    for (gsize i = 0; i < G_N_ELEMENTS(verdicts); i++)
        self->counts[i] = add_count(counts, verdicts[i]);

    pc_part_text(panel, _("Last panels"), "pc-label");
    self->list = pc_part_column(NULL, NULL);
    pc_part_add(panel,
                g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->list, "hscrollbar-policy",
                             GTK_POLICY_NEVER, "vexpand", TRUE, "can-focus", FALSE, NULL),
                NULL);
    self->new_shift = pc_part_button(panel, "new-shift", _("Begin a new shift"), NULL,
                                     G_CALLBACK(pc_flow_begin_shift), flow);
    return pc_part_follow(panel, flow, refresh, self);
}

#include "lot-detail.h"

#include "lot-panels.h"

/* More are of no use to someone who is picking panels from cartons. */
#define WANTED_SHOWN 200

typedef struct {
    GtkWidget *summary;
    GtkWidget *panels;
    GtkWidget *wanted_column;
    GtkWidget *wanted;
} Detail;

static void
add_fact(GString *line, const char *title, const char *value)
{
    if (value == NULL)
        return;
    if (line->len > 0)
        g_string_append(line, " · ");
    g_string_append_printf(line, "%s%s%s", title != NULL ? title : "", title != NULL ? " " : "", value);
}

static void
add_facts(GtkWidget *title, GtkWidget *column, const PcLot *lot)
{
    g_autoptr(GString) delivery = g_string_new(NULL);
    g_autoptr(GString) plan = g_string_new(NULL);
    g_autofree char *size = g_strdup_printf("%u", lot->size);
    g_autofree char *opened = pc_words_time(lot->opened_ms);

    add_fact(delivery, NULL, lot->model);
    add_fact(delivery, NULL, lot->supplier);
    add_fact(plan, _("Order"), lot->order);
    add_fact(plan, _("Lot size"), size);
    add_fact(plan, NULL, opened);
    add_fact(plan, NULL, pc_lot_scheme_words(lot->sampling.scheme));
    if (lot->sampling.scheme != PC_SCHEME_EVERY_PANEL) {
        add_fact(plan, _("Level"), pc_sampling_level_name(lot->sampling.level));
        add_fact(plan, NULL, pc_lot_stringency_words(lot->sampling.stringency));
    }
    for (char **name = lot->allowed_deviations; name != NULL && *name != NULL; name++)
        add_fact(plan, _("Allowed:"), pc_words_deviation(*name));
    pc_lot_line(title, lot->id, "pc-subtitle");
    pc_lot_line(title, delivery->str, NULL);
    pc_part_text(column, plan->str, NULL);
}

static void
add_disposition(GtkWidget *column, const PcLotStatus *status)
{
    g_autoptr(GString) line = g_string_new(NULL);
    g_autofree char *when = pc_words_time(status->disposition_ms);

    add_fact(line, NULL, pc_lot_disposition_words(status->disposition));
    add_fact(line, NULL, status->disposition_reason);
    add_fact(line, NULL, status->disposition_by);
    add_fact(line, NULL, when);
    gtk_widget_set_name(pc_part_text(column, line->str, "pc-strong"), "lot-disposition");
}

static void
fill_summary(GtkWidget *summary, const PcLotStatus *status)
{
    g_autofree char *progress = pc_lot_progress_words(status);
    GtkWidget *head = pc_part_row(summary, "pc-spaced");
    GtkWidget *facts = pc_part_column(head, NULL);
    GtkWidget *terms = pc_part_column(summary, NULL);
    GtkWidget *counts = pc_part_row(summary, "card pc-lot-card pc-apart");
    GtkWidget *inspected = pc_part_column(counts, NULL);

    gtk_widget_set_hexpand(facts, TRUE);
    add_facts(facts, terms, status->lot);
    pc_lot_decision(head, status->state, "pc-large");
    g_object_set(inspected, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);
    pc_lot_line(inspected, _("Panels that count"), "pc-label");
    gtk_widget_set_name(pc_lot_line(inspected, progress, "pc-subtitle"), "lot-progress");
    pc_lot_plan_table(counts, status->lot, &status->major, &status->minor, status);
    if (status->revised)
        pc_part_text(summary, _("A retest has overturned an earlier decision."), "pc-lot-warning");
    if (status->disposition != PC_DISPOSITION_NONE)
        add_disposition(summary, status);
}

/* Returns (transfer full): the sampled serials that have no result that counts, one a line. */
static char *
list_wanted(const PcLotStatus *status)
{
    g_autoptr(GHashTable) counted = g_hash_table_new(g_str_hash, g_str_equal);
    GString *text = g_string_new(NULL);
    guint count = 0;

    for (guint i = 0; i < status->panels->len; i++) {
        const PcLotPanel *panel = status->panels->pdata[i];

        if (panel->left_out == NULL)
            g_hash_table_add(counted, panel->serial);
    }
    for (char **serial = status->lot->sample; serial != NULL && *serial != NULL; serial++) {
        if (!g_hash_table_contains(counted, *serial) && ++count <= WANTED_SHOWN)
            g_string_append_printf(text, "%s\n", *serial);
    }
    if (count > WANTED_SHOWN)
        g_string_append_printf(text, _("and %u more"), count - WANTED_SHOWN);
    return g_strchomp(g_string_free(text, FALSE));
}

void
pc_lot_detail_set(GtkWidget *detail, const PcLotStatus *status)
{
    const Detail *self = g_object_get_data(G_OBJECT(detail), "pc-view");
    g_autofree char *wanted = list_wanted(status);

    pc_part_empty(self->summary);
    fill_summary(self->summary, status);
    pc_lot_panels_set(self->panels, status);
    pc_part_set_text(self->wanted, wanted);
    gtk_widget_set_visible(self->wanted_column, *wanted != '\0');
}

GtkWidget *
pc_lot_detail_new(void)
{
    Detail *self = g_new0(Detail, 1);
    GtkWidget *detail = pc_part_column(NULL, "pc-spaced");

    self->summary = pc_part_column(detail, "pc-close");

    GtkWidget *lists = pc_part_row(detail, "pc-spaced");
    GtkWidget *panels = pc_part_column(lists, NULL);
    gtk_widget_set_hexpand(panels, TRUE);
    pc_lot_line(panels, _("Inspected panels"), "pc-label");
    self->panels = pc_lot_panels_new();
    pc_lot_scroller(panels, self->panels, "card");

    self->wanted_column = pc_part_column(lists, "pc-lot-wanted");
    pc_lot_line(self->wanted_column, _("Still to inspect"), "pc-label");
    self->wanted = pc_part_text(NULL, NULL, "pc-lot-card monospace");
    g_object_set(self->wanted, "name", "lot-wanted", "yalign", 0.0, "max-width-chars", 28, NULL);
    pc_lot_scroller(self->wanted_column, self->wanted, "card");
    g_object_set_data_full(G_OBJECT(detail), "pc-view", self, g_free);
    return detail;
}

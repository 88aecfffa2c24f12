/* A run in the list: its sign, its serial and verdict, and under them its time, model and lot. */
#include "run-row.h"

#include "run-list.h"
#include "views.h"
#include "words.h"

#define PC_TYPE_RUN_ROW (pc_run_row_get_type())
G_DECLARE_FINAL_TYPE(PcRunRow, pc_run_row, PC, RUN_ROW, GtkBox)

struct _PcRunRow {
    GtkBox parent_instance;
    GtkWidget *badge;
    GtkInscription *serial;
    GtkInscription *verdict;
    GtkInscription *details;
    PcRunItem *item; /* while bound */
    gboolean filled;
};

G_DEFINE_FINAL_TYPE(PcRunRow, pc_run_row, GTK_TYPE_BOX)

static void
pc_run_row_class_init(PcRunRowClass *klass)
{
}

/* Unlike a label's, its size does not follow its text, so a new text moves nothing. */
static GtkInscription *
add_text(GtkWidget *box, const char *style)
{
    GtkInscription *text =
        g_object_new(GTK_TYPE_INSCRIPTION, "text-overflow", GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END,
                     "wrap-mode", PANGO_WRAP_CHAR, NULL);

    gtk_widget_add_css_class(GTK_WIDGET(text), style);
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(text));
    return text;
}

static void
pc_run_row_init(PcRunRow *self)
{
    GtkWidget *lines = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", TRUE,
                                    "valign", GTK_ALIGN_CENTER, NULL);
    GtkWidget *first_line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);

    self->badge = pc_outcome_badge_new(FALSE);
    gtk_widget_set_valign(self->badge, GTK_ALIGN_CENTER);
    gtk_box_append(GTK_BOX(self), self->badge);
    gtk_box_append(GTK_BOX(self), lines);
    gtk_box_append(GTK_BOX(lines), first_line);
    self->serial = add_text(first_line, "run-serial");
    self->verdict = add_text(first_line, "run-verdict");
    self->details = add_text(lines, "run-details");
    gtk_widget_set_hexpand(GTK_WIDGET(self->serial), TRUE);
    g_object_set(self->verdict, "min-chars", 12, "xalign", 1.0, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "run-row");
}

static char *
details_of(const PcRecord *record)
{
    g_autofree char *time = pc_words_time(record->started_ms);
    const char *const parts[] = {record->model.name, record->lot};
    GString *text = g_string_new(time);

    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (parts[i] != NULL)
            g_string_append_printf(text, " · %s", parts[i]);
    }
    return g_string_free(text, FALSE);
}

/* GTK binds some 200 rows at each jump, and maps only those in view. */
static void
fill(PcRunRow *self)
{
    if (self->filled || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    const PcRecord *record = self->item != NULL ? pc_run_item_record(self->item) : NULL;
    g_autofree char *details = record != NULL ? details_of(record) : NULL;

    gtk_inscription_set_text(self->serial, record != NULL ? record->serial : "…");
    gtk_inscription_set_text(self->verdict, record != NULL ? pc_words_verdict(record) : NULL);
    gtk_inscription_set_text(self->details, details);
    pc_outcome_badge_set(PC_OUTCOME_BADGE(self->badge),
                         record != NULL ? record->verdict : PC_OUTCOME_NOT_RUN);
    self->filled = record != NULL;
}

static void
on_setup(GtkListItemFactory *factory, GtkListItem *cell, gpointer data)
{
    GtkWidget *row = g_object_new(PC_TYPE_RUN_ROW, NULL);

    g_signal_connect_after(row, "map", G_CALLBACK(fill), NULL);
    gtk_list_item_set_child(cell, row);
    gtk_list_item_set_activatable(cell, FALSE);
}

static void
on_bind(GtkListItemFactory *factory, GtkListItem *cell, gpointer data)
{
    PcRunRow *row = PC_RUN_ROW(gtk_list_item_get_child(cell));

    row->item = gtk_list_item_get_item(cell);
    row->filled = FALSE;
    g_signal_connect_swapped(row->item, "loaded", G_CALLBACK(fill), row);
    fill(row);
}

static void
on_unbind(GtkListItemFactory *factory, GtkListItem *cell, gpointer data)
{
    PcRunRow *row = PC_RUN_ROW(gtk_list_item_get_child(cell));

    g_signal_handlers_disconnect_by_data(row->item, row);
    row->item = NULL;
}

GtkListItemFactory *
pc_run_row_factory_new(void)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();

    g_signal_connect(factory, "setup", G_CALLBACK(on_setup), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(on_bind), NULL);
    g_signal_connect(factory, "unbind", G_CALLBACK(on_unbind), NULL);
    return factory;
}

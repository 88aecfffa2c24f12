#include "run-facts.h"

#include "words.h"

typedef struct {
    GtkGrid *grid;
    int n_rows;
} Table;

static void
add_row(Table *table, const char *title, const char *value)
{
    if (value == NULL || *value == '\0')
        return;
    GtkWidget *left = g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, "yalign", 0.0, NULL);
    GtkWidget *right = g_object_new(GTK_TYPE_LABEL, "label", value, "xalign", 0.0, "hexpand", TRUE, "wrap",
                                    TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

    gtk_widget_add_css_class(left, "dim-label");
    gtk_grid_attach(table->grid, left, 0, table->n_rows, 1, 1);
    gtk_grid_attach(table->grid, right, 1, table->n_rows++, 1, 1);
}

static void
add_instruments(Table *table, const PcRecord *record)
{
    for (guint i = 0; i < record->instruments->len; i++) {
        const PcInstrumentUse *use = record->instruments->pdata[i];
        g_autofree char *both = use->identity != NULL && use->driver != NULL
                                    ? g_strdup_printf("%s (%s)", use->identity, use->driver)
                                    : g_strdup(use->identity != NULL ? use->identity : use->driver);

        add_row(table, pc_words_role(use->role), both);
    }
}

GtkWidget *
pc_run_facts_new(const PcRecord *record)
{
    Table table = {GTK_GRID(gtk_grid_new())};
    g_autofree char *started = pc_words_time(record->started_ms);
    g_autofree char *duration = isfinite(record->duration_s) ? pc_words_duration(record->duration_s) : NULL;

    gtk_widget_add_css_class(GTK_WIDGET(table.grid), "run-facts");
    add_row(&table, _("Started"), started);
    add_row(&table, _("Duration"), duration);
    add_row(&table, _("Operator"), record->operator_name);
    add_row(&table, _("Lot"), record->lot);
    add_row(&table, _("Model"), record->model.name);
    add_row(&table, _("Specification"), record->specification);
    add_row(&table, _("Plan"), record->plan.name);
    for (guint i = 0; i < record->facts->len; i++) {
        const PcFact *fact = record->facts->pdata[i];
        g_autofree char *title = pc_words_fact(fact->key);

        add_row(&table, title, fact->value);
    }
    add_row(&table, _("Hardware revision"), record->hw);
    add_row(&table, _("Firmware revision"), record->fw);
    add_row(&table, _("Date code"), record->date_code);
    add_row(&table, _("Station"), record->station);
    add_instruments(&table, record);
    add_row(&table, _("Software"), record->software);
    add_row(&table, _("Run ID"), record->id);
    return GTK_WIDGET(table.grid);
}

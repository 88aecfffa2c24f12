#include "drift-note.h"

#include "trend-query.h"
#include "views-private.h"

/* A fault in reading is left to the Trends page: the verdict beside this line does not depend on it. */
static void
on_found(PcTrends *trends, const GError *error, gpointer label)
{
    g_autofree char *text = NULL;

    if (trends != NULL && trends->drifts->len > 0) {
        const PcDriftNotice *first = trends->drifts->pdata[0];
        g_autofree char *name = pc_words_quantity(first->measurement);
        g_autofree char *names = trends->drifts->len > 1
                                     ? g_strdup_printf("%s (+%u)", name, trends->drifts->len - 1)
                                     : g_strdup(name);

        /* Translators: a model, then a measurement. */
        text = g_strdup_printf(_("%s is drifting: %s. See Trends."), first->model, names);
    }
    pc_views_set_text(label, text);
}

static void
cancel(gpointer data)
{
    GCancellable *cancellable = data;

    pc_query_cancel(&cancellable);
}

GtkWidget *
pc_drift_note_new(void)
{
    return g_object_new(GTK_TYPE_LABEL, "name", "drift-note", "visible", FALSE, "xalign", 0.0, "wrap", TRUE,
                        "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 1, NULL);
}

void
pc_drift_note_check(GtkWidget *self, const char *db_path, const char *model, const char *station)
{
    GCancellable *cancellable = g_cancellable_new();

    /* Cancelled by the next check, or when the label goes. */
    g_object_set_data_full(G_OBJECT(self), "query", cancellable, cancel);
    g_autoptr(PcRunSource) source = pc_run_source_new(db_path);

    pc_query_trends(source, &(PcTrendFilter){.runs = {.model = model, .station = station}}, NULL,
                    PC_TREND_DRIFTS, cancellable, on_found, self);
}

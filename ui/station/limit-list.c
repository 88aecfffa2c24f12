#include "limit-list.h"

#include "quantity.h"
#include "text-row.h"
#include "words.h"

static void
add_value(GtkWidget *list, const char *title, const char *value, const char *note)
{
    GtkWidget *end = pc_text_label_new(value, "numeric");

    gtk_label_set_xalign(GTK_LABEL(end), 1);
    gtk_label_set_justify(GTK_LABEL(end), GTK_JUSTIFY_RIGHT);
    pc_text_append(pc_text_list_add(list, title, end), note, "pc-detail");
}

/* Returns (transfer full). */
static char *
describe_limit(const PcModelLimit *limit)
{
    if (pc_limit_judges(limit->limit))
        return pc_words_limit(limit->limit, limit->unit);
    if (!isfinite(limit->limit.typ))
        return g_strdup(_("not judged"));

    const PcMeasurement typical = {
        .id = limit->id, .unit = (char *)limit->unit, .value = limit->limit.typ, .limit = PC_LIMIT_NONE};
    g_autofree char *value = pc_words_value(&typical);
    /* Translators: %s is a value with its unit. */
    return g_strdup_printf(_("typically %s, not judged"), value);
}

static void
add_limits(GtkWidget *box, const PcModel *model, gboolean conditions, const char *title, const char *remark)
{
    GtkWidget *list = NULL;

    for (guint i = 0; i < model->limits->len; i++) {
        const PcModelLimit *limit = g_ptr_array_index(model->limits, i);

        if (pc_quantity_is_condition(limit->id) != conditions)
            continue;
        if (list == NULL) {
            list = pc_text_list_new(conditions ? "station-conditions" : "station-limits", title);
            pc_text_append(box, title, "pc-section");
            pc_text_append(box, remark, "pc-detail");
            gtk_box_append(GTK_BOX(box), list);
        }

        g_autofree char *name = pc_words_quantity(limit->id);
        g_autofree char *value = describe_limit(limit);
        add_value(list, name, value, limit->note);
    }
}

static void
add_facts(GtkWidget *box, const PcModel *model)
{
    GtkWidget *list = pc_text_list_new("station-model", _("About this model"));
    g_autofree char *pixels = g_strdup_printf("%d × %d", model->width_px, model->height_px);
    g_autofree char *warmup = pc_words_duration(model->warmup_s);

    add_value(list, _("Resolution"), pixels, NULL);
    if (model->adapter != NULL)
        add_value(list, _("Adapter"), model->adapter, NULL);
    add_value(list, _("Warm-up time"), warmup, NULL);
    /* Translators: said of a model's file that comes with the program. */
    add_value(list, _("Model file"), model->path != NULL ? model->path : _("built in"), NULL);
    pc_text_append(box, _("About this model"), "pc-section");
    gtk_box_append(GTK_BOX(box), list);
}

GtkWidget *
pc_limit_list_new(const PcModel *model)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);

    add_limits(box, model, FALSE, _("Limits of the panel"), NULL);
    add_limits(box, model, TRUE, _("Conditions of the test"),
               _("The station must keep to these. Breaking one never fails a panel."));
    add_facts(box, model);
    return box;
}

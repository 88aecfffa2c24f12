#include "lot-panels.h"

#include "views.h"

/* Returns (transfer full). */
static char *
notes_on(const PcLotPanel *panel)
{
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);

    if (panel->left_out != NULL)
        g_ptr_array_add(notes, pc_lot_left_out_words(panel));
    else if (panel->severity != PC_SEVERITY_NONE)
        g_ptr_array_add(
            notes, g_strdup(panel->severity == PC_SEVERITY_MAJOR ? _("Major defect") : _("Minor defect")));
    if (panel->failed_later)
        g_ptr_array_add(notes, g_strdup(_("Failed a later test")));
    if (panel->other_lot != NULL)
        g_ptr_array_add(notes, g_strdup_printf(_("Also in lot %s"), panel->other_lot));
    if (panel->retest_reason != NULL)
        g_ptr_array_add(notes, g_strdup_printf(_("Retested: %s"), panel->retest_reason));
    g_ptr_array_add(notes, NULL);
    return g_strjoinv(" · ", (char **)notes->pdata);
}

static void
bind_row(GtkListItemFactory *factory, GtkListItem *line)
{
    GtkStringObject *item = gtk_list_item_get_item(line);
    GtkWidget *row = pc_part_row(NULL, "pc-spaced pc-touch");
    GtkWidget *words = pc_part_column(row, NULL);
    GtkWidget *badge = pc_part_add(row, pc_outcome_badge_new(TRUE), "pc-small");

    g_object_set(words, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);
    pc_lot_line(words, gtk_string_object_get_string(item), "pc-strong");
    pc_part_text(words, g_object_get_data(G_OBJECT(item), "notes"), "pc-small");
    pc_outcome_badge_set(PC_OUTCOME_BADGE(badge),
                         GPOINTER_TO_INT(g_object_get_data(G_OBJECT(item), "verdict")));
    gtk_list_item_set_child(line, row);
}

static void
look_up(GtkListView *list, guint position)
{
    g_autoptr(GObject) item = g_list_model_get_object(G_LIST_MODEL(gtk_list_view_get_model(list)), position);

    gtk_widget_activate_action(GTK_WIDGET(list), "win.look-up", "(ss)",
                               gtk_string_object_get_string(GTK_STRING_OBJECT(item)),
                               g_object_get_data(item, "run"));
}

GtkWidget *
pc_lot_panels_new(void)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    GtkWidget *list = gtk_list_view_new(NULL, factory);

    g_object_set(list, "name", "lot-panels", "single-click-activate", TRUE, "can-focus", FALSE, NULL);
    pc_part_set_accessible_name(list, _("Inspected panels"));
    g_signal_connect(factory, "bind", G_CALLBACK(bind_row), NULL);
    g_signal_connect(list, "activate", G_CALLBACK(look_up), NULL);
    return list;
}

void
pc_lot_panels_set(GtkWidget *list, const PcLotStatus *status)
{
    GListStore *items = g_list_store_new(GTK_TYPE_STRING_OBJECT);

    for (guint i = status->panels->len; i > 0; i--) {
        const PcLotPanel *panel = status->panels->pdata[i - 1];
        g_autoptr(GObject) item = G_OBJECT(gtk_string_object_new(panel->serial));

        g_object_set_data_full(item, "run", g_strdup(panel->run_id), g_free);
        g_object_set_data_full(item, "notes", notes_on(panel), g_free);
        g_object_set_data(item, "verdict", GINT_TO_POINTER(panel->verdict));
        g_list_store_append(items, item);
    }

    g_autoptr(GtkNoSelection) model = gtk_no_selection_new(G_LIST_MODEL(items));
    gtk_list_view_set_model(GTK_LIST_VIEW(list), GTK_SELECTION_MODEL(model));
}

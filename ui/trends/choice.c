#include "choice.h"

#include "controls.h"

static void
set_up_label(GtkListItemFactory *factory, GtkListItem *item)
{
    gtk_list_item_set_child(item, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize",
                                               PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 40, NULL));
}

static void
bind_label(GtkListItemFactory *factory, GtkListItem *item)
{
    gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                       gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

/* A row of the open list is never shortened, so that like names can be told apart. */
static void
set_up_row(GtkListItemFactory *factory, GtkListItem *item)
{
    gtk_list_item_set_child(item, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, NULL));
}

static GtkListItemFactory *
new_factory(GCallback set_up)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();

    g_signal_connect(factory, "setup", set_up, NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(bind_label), NULL);
    return factory;
}

GtkDropDown *
pc_choice_new(const char *name, const char *label)
{
    g_autoptr(GtkListItemFactory) button = new_factory(G_CALLBACK(set_up_label));
    g_autoptr(GtkListItemFactory) rows = new_factory(G_CALLBACK(set_up_row));
    GtkWidget *self = gtk_drop_down_new_from_strings((const char *const[]){NULL});

    g_object_set(self, "factory", button, "list-factory", rows, NULL);
    return GTK_DROP_DOWN(pc_lookup_name_control(self, name, label));
}

static gboolean
holds(GtkStringList *list, const char *const *options)
{
    guint i = 0;

    while (options[i] != NULL && g_strcmp0(gtk_string_list_get_string(list, i), options[i]) == 0)
        i++;
    return options[i] == NULL && gtk_string_list_get_string(list, i) == NULL;
}

void
pc_choice_offer(GtkDropDown *self, const char *first, const char *const *options)
{
    GtkStringList *list = GTK_STRING_LIST(gtk_drop_down_get_model(self));
    g_autofree char *chosen = g_strdup(pc_choice_narrowed(self));
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    if (first != NULL)
        g_strv_builder_add(builder, first);
    g_strv_builder_addv(builder, (const char **)options);

    g_auto(GStrv) all = g_strv_builder_end(builder);
    if (holds(list, (const char *const *)all))
        return;
    gtk_string_list_splice(list, 0, g_list_model_get_n_items(G_LIST_MODEL(list)), (const char *const *)all);

    guint position = 0;
    for (guint i = 0; all[i] != NULL; i++)
        position = g_strcmp0(all[i], chosen) == 0 ? i : position;
    gtk_drop_down_set_selected(self, position);
}

const char *
pc_choice_narrowed(GtkDropDown *self)
{
    GtkStringObject *chosen = gtk_drop_down_get_selected_item(self);

    return chosen != NULL && gtk_drop_down_get_selected(self) > 0 ? gtk_string_object_get_string(chosen)
                                                                  : NULL;
}

#include "menu.h"

#include "parts.h"

/* Each is named in itself, for someone who cannot read the present one. */
static const struct {
    const char *code;
    const char *name;
} languages[] = {{"en", "English"}, {"zh_CN", "简体中文"}, {"zh_TW", "繁體中文"}};

static const char *
present_language(void)
{
    for (const char *const *name = g_get_language_names(); *name != NULL; name++)
        for (gsize i = 0; i < G_N_ELEMENTS(languages); i++)
            if (g_str_equal(*name, languages[i].code))
                return languages[i].code;
    return languages[0].code;
}

static void
apply_theme(const char *theme)
{
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(), g_str_equal(theme, "light")
                                                                            ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                                                            : ADW_COLOR_SCHEME_FORCE_DARK);
}

static void
change_look(GSimpleAction *action, GVariant *value, gpointer preferences)
{
    const char *key = g_action_get_name(G_ACTION(action));

    pc_preferences_set_look(preferences, key, g_variant_get_string(value, NULL));
    if (g_str_equal(key, "theme"))
        apply_theme(g_variant_get_string(value, NULL));
    g_simple_action_set_state(action, value);
}

static void
add_action(GActionMap *actions, const char *key, const char *value, PcPreferences *preferences)
{
    g_autoptr(GSimpleAction) action =
        g_simple_action_new_stateful(key, G_VARIANT_TYPE_STRING, g_variant_new_string(value));

    g_signal_connect(action, "change-state", G_CALLBACK(change_look), preferences);
    g_action_map_add_action(actions, G_ACTION(action));
}

static void
add_choice(GtkWidget *box, const char *key, const char *value, const char *title)
{
    g_autofree char *name = g_strconcat(key, "-", value, NULL);
    g_autofree char *action = g_strconcat("win.", key, "::", value, NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_CHECK_BUTTON, "name", name, "label", title, NULL);

    gtk_actionable_set_detailed_action_name(GTK_ACTIONABLE(button), action);
    pc_part_set_accessible_name(pc_part_add(box, button, NULL), title);
}

static void
fill_menu(GtkMenuButton *button, gpointer data)
{
    if (gtk_menu_button_get_popover(button) != NULL)
        return;

    GtkWidget *box = pc_part_column(NULL, "pc-menu");
    add_choice(box, "theme", "dark", _("Dark"));
    add_choice(box, "theme", "light", _("Light"));
    pc_part_add(box, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL), NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(languages); i++)
        add_choice(box, "language", languages[i].code, languages[i].name);
    pc_part_add(box, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL), NULL);
    pc_part_add(box, gtk_label_new("panelcheck " PC_VERSION), "pc-label");
    gtk_menu_button_set_popover(button, g_object_new(GTK_TYPE_POPOVER, "child", box, NULL));
}

GtkWidget *
pc_menu_new(PcPreferences *preferences, GActionMap *actions)
{
    g_autofree char *remembered = pc_preferences_look(preferences, "theme");
    const char *theme = g_strcmp0(remembered, "light") == 0 ? "light" : "dark";
    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "name", "menu", "icon-name", "open-menu-symbolic",
                                     "focus-on-click", FALSE, NULL);

    apply_theme(theme);
    add_action(actions, "theme", theme, preferences);
    add_action(actions, "language", present_language(), preferences);
    pc_part_set_accessible_name(button, _("Look and language"));
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), fill_menu, NULL, NULL);
    return button;
}

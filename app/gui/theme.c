#include "theme.h"

#include <adwaita.h>

#define EMPTY_THEME "Adwaita-empty"
#define SHEETS "/org/gnome/Adwaita/styles/"

static const char *const rules[] = {SHEETS "base.css", SHEETS "base-hc.css"};
static const char *const colours[] = {SHEETS "defaults-light.css", SHEETS "defaults-dark.css"};

static gboolean
exists(const char *sheet)
{
    return g_resources_get_info(sheet, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL, NULL, NULL);
}

/* With GTK_THEME set, libadwaita loads no sheet itself. */
gboolean
pc_theme_prepare(void)
{
    const char *chosen = g_getenv("GTK_THEME");

    if (chosen != NULL && *chosen != '\0')
        return FALSE;
    if (adw_get_major_version() != 1 || adw_get_minor_version() != 2 || !exists(rules[0]) ||
        !exists(rules[1]) || !exists(colours[0]) || !exists(colours[1]))
        return FALSE;
    return g_setenv("GTK_THEME", EMPTY_THEME, TRUE);
}

static void
load_rules(GtkCssProvider *provider)
{
    gtk_css_provider_load_from_resource(
        provider, rules[adw_style_manager_get_high_contrast(adw_style_manager_get_default()) != FALSE]);
}

static void
load_colours(GtkCssProvider *provider)
{
    gtk_css_provider_load_from_resource(
        provider, colours[adw_style_manager_get_dark(adw_style_manager_get_default()) != FALSE]);
}

static void
add_sheet(void (*load)(GtkCssProvider *provider), const char *signal)
{
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();

    load(provider);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_THEME);
    g_signal_connect_object(adw_style_manager_get_default(), signal, G_CALLBACK(load), provider,
                            G_CONNECT_SWAPPED);
}

void
pc_theme_load(void)
{
    g_object_set(gtk_settings_get_default(), "gtk-theme-name", EMPTY_THEME, NULL);
    /* For the programs that this one starts. Removing the variable would not be safe beside other threads. */
    g_setenv("GTK_THEME", "", TRUE);
    add_sheet(load_rules, "notify::high-contrast");
    add_sheet(load_colours, "notify::dark");
}

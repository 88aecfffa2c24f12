#include "monitors.h"

#include "errors.h"

const char *
pc_monitor_name(GdkMonitor *monitor)
{
    const char *name = gdk_monitor_get_connector(monitor);

    if (name == NULL)
        name = gdk_monitor_get_model(monitor);
    return name != NULL ? name : "unnamed";
}

static gboolean
is_called(GdkMonitor *monitor, const char *name)
{
    return name != NULL && g_ascii_strcasecmp(pc_monitor_name(monitor), name) == 0;
}

static GdkRectangle
area_of(GdkMonitor *monitor)
{
    GdkRectangle area;

    gdk_monitor_get_geometry(monitor, &area);
    return area;
}

/* Returns (transfer none). */
static GdkMonitor *
monitor_at(GListModel *monitors, guint index)
{
    GdkMonitor *monitor = g_list_model_get_item(monitors, index);

    g_object_unref(monitor);
    return monitor;
}

/* Returns (transfer full). */
static char *
list_monitors(GListModel *monitors)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < g_list_model_get_n_items(monitors); i++) {
        GdkMonitor *monitor = monitor_at(monitors, i);
        const GdkRectangle area = area_of(monitor);
        const int scale = gdk_monitor_get_scale_factor(monitor);

        g_string_append_printf(text, "%s%s (%dx%d)", i > 0 ? ", " : "", pc_monitor_name(monitor),
                               area.width * scale, area.height * scale);
    }
    if (text->len == 0)
        g_string_append(text, "none");
    return g_string_free(text, FALSE);
}

/* Returns (transfer full): why @monitor will not do beside the others, and the cure; or NULL. */
static char *
judge_company(GListModel *monitors, GdkMonitor *monitor)
{
    const GdkRectangle area = area_of(monitor);

    if (g_list_model_get_n_items(monitors) == 1)
        return g_strdup("is the only one; connect the panel beside the operator's monitor");
    if (is_called(monitor, g_getenv("PANELCHECK_OPERATOR_MONITOR")))
        return g_strdup("is the operator's; name the panel's under [pattern] in the station file, or start "
                        "the window on another monitor");
    for (guint i = 0; i < g_list_model_get_n_items(monitors); i++) {
        GdkMonitor *other = monitor_at(monitors, i);
        const GdkRectangle other_area = area_of(other);

        if (other != monitor && is_called(other, pc_monitor_name(monitor)))
            return g_strdup("has the same name as another; unplug the other");
        if (other != monitor && gdk_rectangle_intersect(&area, &other_area, NULL))
            return g_strdup_printf("mirrors %s; extend the desktop to it in the display settings",
                                   pc_monitor_name(other));
    }
    return NULL;
}

/* The same, for any reason. */
static char *
judge(GListModel *monitors, GdkMonitor *monitor, int width_px, int height_px)
{
    if (monitor == NULL)
        return g_strdup("is not there; connect the panel and switch it on, or mend monitor= under [pattern] "
                        "in the station file");
    if (gdk_monitor_get_scale_factor(monitor) != 1)
        return g_strdup("is scaled; set its scale to 100 % in the display settings");

    const GdkRectangle area = area_of(monitor);
    char *fault = judge_company(monitors, monitor);
    if (fault != NULL || width_px == 0 || (area.width == width_px && area.height == height_px))
        return fault;
    return g_strdup_printf("is not at the model's %dx%d; check the model, or set that resolution in the "
                           "display settings",
                           width_px, height_px);
}

GdkMonitor *
pc_monitor_find(GdkDisplay *display, const char *name, int width_px, int height_px, GError **error)
{
    GListModel *monitors = gdk_display_get_monitors(display);
    GdkMonitor *monitor = NULL;

    for (guint i = 0; i < g_list_model_get_n_items(monitors); i++) {
        if (is_called(monitor_at(monitors, i), name))
            monitor = monitor_at(monitors, i);
    }

    g_autofree char *fault = judge(monitors, monitor, width_px, height_px);
    if (fault == NULL)
        return monitor;

    g_autofree char *list = list_monitors(monitors);
    pc_fail(error, PC_ERROR_NOT_FOUND, "monitor %s %s. The monitors are: %s", name, fault, list);
    return NULL;
}

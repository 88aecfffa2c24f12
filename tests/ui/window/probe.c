/* Preloaded into the program under test, so that the product holds no test code. To each byte on its socket
 * it answers with one line of JSON: the widgets on screen, and what is wrong with them. It changes nothing.
 */
#include "probe.h"

#include <adwaita.h>
#include <gdk/x11/gdkx.h>
#include <glib-unix.h>
#include <json-glib/json-glib.h>
#include <unistd.h>

#define SLACK_PX 1.0f

typedef struct {
    JsonArray *widgets;
    JsonArray *faults;
} Report;

/* What a widget inherits from those around it. Rectangles are in screen pixels. */
typedef struct {
    graphene_point_t origin; /* of the window or popover */
    graphene_rect_t shown;
    gboolean scrolls;
    gboolean in_control;
    const char *name; /* the nearest that was given */
} Place;

static const char *
given_name(GtkWidget *widget)
{
    const char *name = gtk_widget_get_name(widget);

    return g_str_equal(name, G_OBJECT_TYPE_NAME(widget)) ? NULL : name;
}

static void
gather_text(GtkWidget *widget, GString *text)
{
    const char *own = GTK_IS_LABEL(widget)         ? gtk_label_get_text(GTK_LABEL(widget))
                      : GTK_IS_INSCRIPTION(widget) ? gtk_inscription_get_text(GTK_INSCRIPTION(widget))
                      : GTK_IS_TEXT(widget)        ? gtk_editable_get_text(GTK_EDITABLE(widget))
                                                   : NULL;

    if (own != NULL) {
        if (*own != '\0')
            g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", own);
        return;
    }
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        if (gtk_widget_get_mapped(child))
            gather_text(child, text);
}

static gboolean
is_control(GtkWidget *widget)
{
    return GTK_IS_BUTTON(widget) || GTK_IS_MENU_BUTTON(widget) || GTK_IS_CHECK_BUTTON(widget) ||
           GTK_IS_DROP_DOWN(widget) || GTK_IS_SWITCH(widget) ||
           (GTK_IS_EDITABLE(widget) && !ADW_IS_ENTRY_ROW(widget));
}

/* A button is named by the words on it; an entry's or a drop-down's words are its value. */
static gboolean
has_accessible_name(GtkWidget *widget, const char *text)
{
    GtkAccessible *accessible = GTK_ACCESSIBLE(widget);

    return gtk_test_accessible_has_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL) ||
           gtk_test_accessible_has_relation(accessible, GTK_ACCESSIBLE_RELATION_LABELLED_BY) ||
           (*text != '\0' && !GTK_IS_EDITABLE(widget) && !GTK_IS_DROP_DOWN(widget));
}

static gboolean
is_cut_off(GtkLabel *label)
{
    PangoLayout *layout = gtk_label_get_layout(label);
    int width, height;

    pango_layout_get_pixel_size(layout, &width, &height);
    return pango_layout_is_ellipsized(layout) || width > gtk_widget_get_width(GTK_WIDGET(label)) + 1 ||
           height > gtk_widget_get_height(GTK_WIDGET(label)) + 1;
}

/* What scrolls may reach above and below, but never sideways. */
static gboolean
sticks_out(const graphene_rect_t *box, const Place *place)
{
    const graphene_rect_t *shown = &place->shown;

    return box->origin.x < shown->origin.x - SLACK_PX ||
           box->origin.x + box->size.width > shown->origin.x + shown->size.width + SLACK_PX ||
           (!place->scrolls &&
            (box->origin.y < shown->origin.y - SLACK_PX ||
             box->origin.y + box->size.height > shown->origin.y + shown->size.height + SLACK_PX));
}

static const char *
find_fault(GtkWidget *widget, const char *text, const graphene_rect_t *box, const Place *place)
{
    const gboolean has_words = GTK_IS_LABEL(widget) && *text != '\0';

    if (has_words && is_cut_off(GTK_LABEL(widget)))
        return "is cut off";
    if (has_words && pango_layout_get_unknown_glyphs_count(gtk_label_get_layout(GTK_LABEL(widget))) > 0)
        return "has a character that no font has";
    if ((has_words || is_control(widget) || GTK_IS_DRAWING_AREA(widget)) && sticks_out(box, place))
        return "lies outside what is shown";
    if (is_control(widget) && !place->in_control && !has_accessible_name(widget, text))
        return "has no accessible name";
    return NULL;
}

/* Whether a click on its middle would reach it. */
static gboolean
is_reachable(GtkWidget *widget, const graphene_point_t *middle, const Place *place)
{
    GtkWidget *hit = gtk_widget_pick(GTK_WIDGET(gtk_widget_get_native(widget)), middle->x - place->origin.x,
                                     middle->y - place->origin.y, GTK_PICK_NON_TARGETABLE);

    return gtk_widget_is_sensitive(widget) && hit != NULL &&
           (hit == widget || gtk_widget_is_ancestor(hit, widget));
}

static void
describe(Report *report, GtkWidget *widget, const graphene_rect_t *box, const Place *place)
{
    g_autoptr(GString) text = g_string_new("");
    JsonObject *item = json_object_new();
    graphene_point_t middle;
    const char *fault;

    gather_text(widget, text);
    graphene_rect_get_center(box, &middle);
    json_object_set_string_member(item, "name", gtk_widget_get_name(widget));
    json_object_set_string_member(item, "text", text->str);
    json_object_set_int_member(item, "x", (gint64)middle.x);
    json_object_set_int_member(item, "y", (gint64)middle.y);
    json_object_set_boolean_member(item, "reachable", is_reachable(widget, &middle, place));
    json_object_set_boolean_member(item, "focused",
                                   (gtk_widget_get_state_flags(widget) & GTK_STATE_FLAG_FOCUS_WITHIN) != 0 &&
                                       gtk_window_is_active(GTK_WINDOW(gtk_widget_get_root(widget))));
    json_array_add_object_element(report->widgets, item);

    fault = find_fault(widget, text->str, box, place);
    if (fault != NULL) {
        g_autofree char *line = g_strdup_printf(
            "%s \"%s\" in #%s, %.0fx%.0f at %.0f,%.0f, %s", G_OBJECT_TYPE_NAME(widget), text->str,
            place->name, box->size.width, box->size.height, box->origin.x, box->origin.y, fault);

        json_array_add_string_element(report->faults, line);
    }
}

static void
enter_native(GtkNative *native, Place *place)
{
    GdkSurface *surface = gtk_native_get_surface(native);
    Display *display = gdk_x11_display_get_xdisplay(gdk_surface_get_display(surface));
    double inset_x, inset_y;
    Window child;
    int x, y;

    XTranslateCoordinates(display, gdk_x11_surface_get_xid(surface), DefaultRootWindow(display), 0, 0, &x, &y,
                          &child);
    gtk_native_get_surface_transform(native, &inset_x, &inset_y);
    graphene_point_init(&place->origin, (float)(x + inset_x), (float)(y + inset_y));
    graphene_rect_init(&place->shown, 0, 0, (float)DisplayWidth(display, DefaultScreen(display)),
                       (float)DisplayHeight(display, DefaultScreen(display)));
    place->scrolls = FALSE;
}

static void
visit(Report *report, GtkWidget *widget, Place place)
{
    graphene_rect_t box;

    if (!gtk_widget_get_mapped(widget) || g_str_equal(G_OBJECT_TYPE_NAME(widget), "GtkTooltipWindow"))
        return;
    if (GTK_IS_NATIVE(widget))
        enter_native(GTK_NATIVE(widget), &place);
    if (!gtk_widget_compute_bounds(widget, GTK_WIDGET(gtk_widget_get_native(widget)), &box))
        return;
    graphene_rect_offset(&box, place.origin.x, place.origin.y);
    if (given_name(widget) != NULL)
        place.name = given_name(widget);
    if (given_name(widget) != NULL || GTK_IS_WINDOW(widget) || GTK_IS_LABEL(widget) ||
        GTK_IS_DRAWING_AREA(widget) || is_control(widget))
        describe(report, widget, &box, &place);

    /* Inside a scrolled window, a frame that is out of view leaves nothing to compare with. */
    if (GTK_IS_NATIVE(widget) || (!place.scrolls && gtk_widget_get_overflow(widget) == GTK_OVERFLOW_HIDDEN))
        graphene_rect_intersection(&place.shown, &box, &place.shown);
    place.scrolls |= GTK_IS_SCROLLED_WINDOW(widget);
    place.in_control |= is_control(widget) || GTK_IS_WINDOW_CONTROLS(widget);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        visit(report, child, place);
}

static char *
survey(void)
{
    g_autoptr(JsonNode) node = json_node_new(JSON_NODE_OBJECT);
    JsonObject *root = json_object_new();
    Report report = {json_array_new(), json_array_new()};

    if (gtk_is_initialized()) {
        GListModel *windows = gtk_window_get_toplevels();

        /* The newest first, as it lies on top. */
        for (guint i = g_list_model_get_n_items(windows); i > 0; i--) {
            g_autoptr(GtkWidget) window = g_list_model_get_item(windows, i - 1);

            visit(&report, window, (Place){.name = "window"});
        }
    }
    json_object_set_array_member(root, "widgets", report.widgets);
    json_object_set_array_member(root, "faults", report.faults);
    json_node_take_object(node, root);
    return json_to_string(node, FALSE);
}

static gboolean
answer(int fd, GIOCondition condition, gpointer unused)
{
    g_autofree char *line = NULL;
    char request;

    if (read(fd, &request, 1) != 1)
        return G_SOURCE_REMOVE;
    line = survey();
    return dprintf(fd, "%s\n", line) > 0;
}

/* Below the priority of input and drawing, so that an answer follows whatever came before its question. */
__attribute__((constructor)) static void
attach(void)
{
    g_unix_fd_add_full(G_PRIORITY_DEFAULT_IDLE, PC_PROBE_FD, G_IO_IN | G_IO_HUP, answer, NULL, NULL);
}

#include "window.h"

#include "engineer-dialog.h"
#include "menu.h"
#include "pages.h"
#include "pieces.h"
#include "scan-listener.h"
#include "views.h"
#include "wedge.h"
#include "window-resources.h"

/* The layout is drawn for this size and font, and grows with the window. */
#define DESIGN_WIDTH_PX 1366
#define DESIGN_HEIGHT_PX 768
#define DESIGN_FONT_PX 16
#define SMALLEST_FONT_PX 12

struct _PcWindow {
    AdwWindow parent;
    PcFlow *flow;
    PcPreferences *preferences;
    PcPages *pages;
    PcWedge *wedge;
    PcScanListener *scan_listener;
    GSimpleActionGroup *actions;
    GtkCssProvider *font_style;
    int font_px;
    guint font_source;
    gboolean closed_in_run;
    gboolean must_quit;
    gboolean restart;
};

G_DEFINE_FINAL_TYPE(PcWindow, pc_window, ADW_TYPE_WINDOW)

/* A larger screen gives half of its gain to the text, and half to more room for pictures. */
static int
font_for(int width, int height)
{
    const double scale = MIN((double)width / DESIGN_WIDTH_PX, (double)height / DESIGN_HEIGHT_PX);

    return MAX(SMALLEST_FONT_PX, (int)lround(MIN(scale, (1 + scale) / 2) * DESIGN_FONT_PX));
}

static void
apply_font(gpointer data)
{
    PcWindow *self = data;
    g_autofree char *css = g_strdup_printf("window, popover { font-size: %dpx; }", self->font_px);

    self->font_source = 0;
    gtk_css_provider_load_from_data(self->font_style, css, -1);
}

static void
pc_window_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    PcWindow *self = PC_WINDOW(widget);

    GTK_WIDGET_CLASS(pc_window_parent_class)->size_allocate(widget, width, height, baseline);
    if (font_for(width, height) == self->font_px)
        return;
    self->font_px = font_for(width, height);
    if (self->font_source == 0)
        self->font_source = g_idle_add_once(apply_font, self);
}

/* It opens as large as the screen, with the font already right, so that it is laid out only once. */
static void
fit_screen(PcWindow *self, GdkDisplay *display)
{
    g_autoptr(GdkMonitor) monitor = g_list_model_get_item(gdk_display_get_monitors(display), 0);
    GdkRectangle area = {.width = DESIGN_WIDTH_PX, .height = DESIGN_HEIGHT_PX};

    if (monitor != NULL)
        gdk_monitor_get_geometry(monitor, &area);
    self->font_px = font_for(area.width, area.height);
    apply_font(self);
    gtk_window_set_default_size(GTK_WINDOW(self), area.width, area.height);
    gtk_window_maximize(GTK_WINDOW(self));
}

static void
load_style(PcWindow *self, GdkDisplay *display)
{
    g_autoptr(GtkCssProvider) style = gtk_css_provider_new();

    pc_views_init();
    /* Naming the resource keeps it in the link. */
    pc_window_get_resource();
    gtk_css_provider_load_from_resource(style, "/panelcheck/window/window.css");
    gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(style),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    self->font_style = gtk_css_provider_new();
    gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(self->font_style),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void
tell_monitor(PcWindow *self)
{
    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(self));
    GdkMonitor *monitor = surface != NULL
                              ? gdk_display_get_monitor_at_surface(gdk_surface_get_display(surface), surface)
                              : NULL;

    if (monitor != NULL)
        pc_flow_set_operator_monitor(self->flow, gdk_monitor_get_connector(monitor) != NULL
                                                     ? gdk_monitor_get_connector(monitor)
                                                     : gdk_monitor_get_model(monitor));
}

static void
follow_flow(PcWindow *self)
{
    GAction *language = g_action_map_lookup_action(G_ACTION_MAP(self->actions), "language");

    g_simple_action_set_enabled(G_SIMPLE_ACTION(language), !pc_flow_is_running(self->flow));
    pc_preferences_remember(self->preferences, pc_flow_port(self->flow), &pc_flow_scene(self->flow)->choices);
}

/* Bad news that closing itself has brought keeps the window open, once, for the operator to read. */
static void
finish(PcWindow *self)
{
    const PcScene *scene = pc_flow_scene(self->flow);
    const gboolean bad_news =
        scene->power == PC_POWER_ON || scene->power == PC_POWER_UNKNOWN || scene->state == PC_FLOW_NOT_STORED;

    if (self->must_quit || !self->closed_in_run || !bad_news)
        g_signal_emit_by_name(self, "finished", self->restart && !self->must_quit);
    self->closed_in_run = FALSE;
}

static gboolean
pc_window_close_request(GtkWindow *window)
{
    PcWindow *self = PC_WINDOW(window);

    self->closed_in_run |= pc_flow_is_running(self->flow);
    pc_flow_close(self->flow);
    return GDK_EVENT_STOP;
}

void
pc_window_quit(PcWindow *self)
{
    self->must_quit = TRUE;
    pc_flow_close(self->flow);
}

static void
restart(PcWindow *self)
{
    self->restart = TRUE;
    pc_flow_close(self->flow);
}

static void
take_scan(GBytes *scan, gpointer data)
{
    pc_pages_take_scan(PC_WINDOW(data)->pages, scan);
}

static void
take_stray_text(GtkRoot *window, gpointer data)
{
    if (window == data)
        pc_pages_take_typing(PC_WINDOW(data)->pages);
}

static void
take_scanner_fault(const GError *error, gpointer data)
{
    PcFlow *flow = PC_WINDOW(data)->flow;

    if (error != NULL || pc_flow_scene(flow)->notice == PC_NOTICE_SCANNER_LOST)
        pc_flow_notify(flow, error != NULL ? PC_NOTICE_SCANNER_LOST : PC_NOTICE_NONE, error);
}

static void
look_up(GSimpleAction *action, GVariant *run, gpointer data)
{
    const char *serial;
    const char *run_id;

    g_variant_get(run, "(&s&s)", &serial, &run_id);
    pc_pages_look_up(PC_WINDOW(data)->pages, serial, run_id);
}

static void
allow_skip(const char *engineer, gpointer flow)
{
    g_autoptr(PcFlow) alive = g_weak_ref_get(flow);

    if (alive != NULL)
        pc_flow_allow_skip(alive, engineer);
}

static void
end_asking(gpointer flow)
{
    g_autoptr(PcFlow) alive = g_weak_ref_get(flow);

    if (alive != NULL)
        pc_flow_end_asking(alive);
    g_weak_ref_clear(flow);
    g_free(flow);
}

static void
ask_engineer(PcWindow *self)
{
    const PcPort *port = pc_flow_port(self->flow);
    GWeakRef *flow = g_new0(GWeakRef, 1);

    g_weak_ref_init(flow, self->flow);
    pc_engineer_dialog_ask(GTK_WIDGET(self), port->db_path, port->simulated,
                           _("Skip the warm-up, until the plan or the shift changes."), allow_skip, flow,
                           end_asking);
}

static void
build(PcWindow *self, GtkWidget *menu)
{
    const PcPort *port = pc_flow_port(self->flow);
    GtkWidget *content = pc_part_column(NULL, NULL);
    AdwHeaderBar *header = ADW_HEADER_BAR(pc_part_add(content, adw_header_bar_new(), NULL));
    GtkWidget *station = g_object_new(GTK_TYPE_LABEL, "label", port->station_name, "ellipsize",
                                      PANGO_ELLIPSIZE_END, "max-width-chars", 30, NULL);

    self->pages = PC_PAGES(pc_pages_new(self->flow));
    adw_header_bar_pack_start(header, pc_part_add(NULL, station, "pc-station-name"));
    adw_header_bar_set_title_widget(header, pc_pages_new_switcher(self->pages));
    adw_header_bar_pack_end(header, menu);
    if (port->simulated)
        pc_part_add(content, pc_sim_banner_new(self->flow), NULL);
    pc_part_add(content, pc_calibration_banner_new(self->flow), NULL);
    pc_part_add(content, GTK_WIDGET(self->pages), NULL);
    pc_part_add(content, pc_notice_bar_new(self->flow), NULL);
    pc_part_add(content, pc_power_bar_new(self->flow), NULL);
    adw_window_set_content(ADW_WINDOW(self), content);
    pc_pages_take_typing(self->pages);
}

GtkWidget *
pc_window_new(PcFlow *flow, PcPreferences *preferences)
{
    static const GActionEntry entries[] = {{"look-up", look_up, "(ss)"}};
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    /* First, since a theme that is changed under existing widgets styles them twice. */
    GtkWidget *menu = pc_menu_new(preferences, G_ACTION_MAP(actions));
    PcWindow *self = g_object_new(PC_TYPE_WINDOW, "title", "panelcheck", NULL);
    PcScanner *scanner = pc_flow_port(flow)->scanner;

    self->flow = flow;
    self->preferences = preferences;
    self->actions = g_steal_pointer(&actions);
    self->wedge = pc_wedge_new((PcWedgeListener){take_scan, take_stray_text, self});
    if (scanner != NULL)
        self->scan_listener =
            pc_scan_listener_new(scanner, (PcScanHandlers){take_scan, take_scanner_fault, self});
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries), self);
    gtk_widget_insert_action_group(GTK_WIDGET(self), "win", G_ACTION_GROUP(self->actions));

    load_style(self, gtk_widget_get_display(GTK_WIDGET(self)));
    fit_screen(self, gtk_widget_get_display(GTK_WIDGET(self)));
    build(self, menu);
    g_signal_connect_object(self->actions, "action-state-changed::language", G_CALLBACK(restart), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(flow, "starting", G_CALLBACK(tell_monitor), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(flow, "needs-engineer", G_CALLBACK(ask_engineer), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(flow, "changed", G_CALLBACK(follow_flow), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(flow, "closed", G_CALLBACK(finish), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void
pc_window_dispose(GObject *object)
{
    PcWindow *self = PC_WINDOW(object);

    g_clear_pointer(&self->scan_listener, pc_scan_listener_free);
    g_clear_pointer(&self->wedge, pc_wedge_free);
    g_clear_handle_id(&self->font_source, g_source_remove);
    g_clear_object(&self->font_style);
    g_clear_object(&self->actions);
    G_OBJECT_CLASS(pc_window_parent_class)->dispose(object);
}

static void
pc_window_class_init(PcWindowClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = pc_window_dispose;
    GTK_WIDGET_CLASS(klass)->size_allocate = pc_window_size_allocate;
    GTK_WINDOW_CLASS(klass)->close_request = pc_window_close_request;
    g_signal_new("finished", PC_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_BOOLEAN);
}

static void
pc_window_init(PcWindow *self)
{
    gtk_widget_add_css_class(GTK_WIDGET(self), "pc-window");
}

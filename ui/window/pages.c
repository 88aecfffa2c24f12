#include "pages.h"

#include "lookup-page.h"
#include "lots-page.h"
#include "pieces.h"
#include "rack-page.h"
#include "station-page.h"
#include "trends-page.h"

typedef enum {
    PAGE_INSPECT,
    PAGE_RACK,
    PAGE_LOTS,
    PAGE_LOOKUP,
    PAGE_TRENDS,
    PAGE_STATION,
    N_PAGES,
} Page;

struct _PcPages {
    AdwBin parent;
    PcFlow *flow;
    GtkWidget *stack;
    GSimpleAction *current; /* its state is a Page */
    PcFlowState state;
};

G_DEFINE_FINAL_TYPE(PcPages, pc_pages, ADW_TYPE_BIN)

static GtkWidget *
build_lookup(PcFlow *flow)
{
    const PcPort *port = pc_flow_port(flow);
    GtkWidget *page = pc_lookup_page_new(port->db_path, port->catalog);

    if (pc_plant_of(flow) != NULL)
        pc_lookup_page_set_plant(PC_LOOKUP_PAGE(page), pc_plant_of(flow));
    g_signal_connect_object(flow, "stored", G_CALLBACK(pc_lookup_page_refresh), page, G_CONNECT_SWAPPED);
    return page;
}

typedef struct {
    PcStationPage *page;
    const PcModel *model;
    guint revision;
} StationView;

static void
refresh_station(gpointer view, PcFlow *flow)
{
    StationView *self = view;
    const PcScene *scene = pc_flow_scene(flow);

    if (self->revision != scene->instruments_revision)
        pc_station_page_set_instruments(self->page, scene->instruments);
    if (self->model != scene->choices.model)
        pc_station_page_set_model(self->page, scene->choices.model);
    self->revision = scene->instruments_revision;
    self->model = scene->choices.model;
    pc_station_page_set_busy(self->page, scene->surveying || pc_flow_is_running(flow));
}

static GtkWidget *
build_station(PcFlow *flow)
{
    const PcPort *port = pc_flow_port(flow);
    GtkWidget *page = pc_station_page_new(port->station_name, port->db_path);
    StationView *view = g_new0(StationView, 1);

    view->page = PC_STATION_PAGE(page);
    g_signal_connect_swapped(page, "check-requested", G_CALLBACK(pc_flow_survey), flow);
    return pc_part_follow(page, flow, refresh_station, view);
}

static GtkWidget *
build_trends(PcFlow *flow)
{
    GtkWidget *page = pc_trends_page_new(pc_flow_port(flow)->db_path);

    if (pc_plant_of(flow) != NULL)
        pc_trends_page_set_plant(PC_TRENDS_PAGE(page), pc_plant_of(flow));
    g_signal_connect_object(flow, "stored", G_CALLBACK(pc_trends_page_refresh), page, G_CONNECT_SWAPPED);
    return page;
}

static const struct {
    const char *name;
    const char *title;
    PcBuild build;
} pages[N_PAGES] = {
    [PAGE_INSPECT] = {"page-inspect", N_("Inspect"), pc_inspect_page_new},
    [PAGE_RACK] = {"page-rack", N_("Rack"), pc_rack_page_new},
    [PAGE_LOTS] = {"page-lots", N_("Lots"), pc_lots_page_new},
    [PAGE_LOOKUP] = {"page-lookup", N_("Look up"), build_lookup},
    [PAGE_TRENDS] = {"page-trends", N_("Trends"), build_trends},
    [PAGE_STATION] = {"page-station", N_("Station"), build_station},
};

static void
change_page(GSimpleAction *action, GVariant *value, PcPages *self)
{
    const Page page = g_variant_get_uint32(value);

    pc_part_show(self->stack, pages[page].name, pages[page].build, self->flow);
    g_simple_action_set_state(action, value);
    if (page == PAGE_RACK)
        pc_rack_page_focus_serial(PC_RACK_PAGE(gtk_stack_get_visible_child(GTK_STACK(self->stack))));
}

/* Returns the page. */
static GtkWidget *
show_page(PcPages *self, Page page)
{
    g_action_change_state(G_ACTION(self->current), g_variant_new_uint32(page));
    return gtk_stack_get_visible_child(GTK_STACK(self->stack));
}

static gboolean
is_showing(const PcPages *self, Page page)
{
    return g_str_equal(gtk_stack_get_visible_child_name(GTK_STACK(self->stack)), pages[page].name);
}

/* Whatever needs the operator brings the Inspect page back. A verdict waits for whoever is looking up. */
static void
follow_flow(PcPages *self)
{
    const PcFlowState state = pc_flow_scene(self->flow)->state;
    const gboolean began = state == PC_FLOW_RUNNING && self->state != PC_FLOW_PROMPT;

    if (state != self->state && (began || state == PC_FLOW_PREPARING || state == PC_FLOW_PROMPT ||
                                 state == PC_FLOW_REFUSED || state == PC_FLOW_NOT_STORED))
        show_page(self, PAGE_INSPECT);
    self->state = state;
}

static void
show_inspect(GtkWidget *pages_widget, const char *action, GVariant *parameter)
{
    pc_inspect_page_focus_serial(show_page(PC_PAGES(pages_widget), PAGE_INSPECT));
}

void
pc_pages_look_up(PcPages *self, const char *serial, const char *run_id)
{
    pc_lookup_page_show_panel(PC_LOOKUP_PAGE(show_page(self, PAGE_LOOKUP)), serial, run_id);
}

void
pc_pages_take_scan(PcPages *self, GBytes *scan)
{
    if (is_showing(self, PAGE_RACK)) {
        pc_rack_page_take_scan(PC_RACK_PAGE(show_page(self, PAGE_RACK)), scan);
        return;
    }
    if (is_showing(self, PAGE_LOTS)) {
        pc_lots_page_take_scan(PC_LOTS_PAGE(show_page(self, PAGE_LOTS)), scan);
        return;
    }
    if (!is_showing(self, PAGE_LOOKUP)) {
        pc_flow_scan(self->flow, scan);
        return;
    }

    g_autoptr(GError) error = NULL;
    g_autoptr(PcLabel) label =
        pc_scan_parse(g_bytes_get_data(scan, NULL), g_bytes_get_size(scan), NULL, &error);
    /* If the scan was meant for a test, the start button must not run that panel under the last one's serial.
     */
    pc_flow_dismiss(self->flow);
    pc_flow_notify(self->flow, label != NULL ? PC_NOTICE_NONE : PC_NOTICE_BAD_SCAN, error);
    if (label != NULL)
        pc_pages_look_up(self, label->serial, NULL);
}

void
pc_pages_take_typing(PcPages *self)
{
    if (is_showing(self, PAGE_RACK))
        pc_rack_page_focus_serial(PC_RACK_PAGE(show_page(self, PAGE_RACK)));
    else if (!is_showing(self, PAGE_LOTS) && !is_showing(self, PAGE_LOOKUP))
        pc_inspect_page_focus_serial(show_page(self, PAGE_INSPECT));
}

GtkWidget *
pc_pages_new_switcher(PcPages *self)
{
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    GtkWidget *switcher = pc_part_row(NULL, "pc-switcher pc-close");

    g_action_map_add_action(G_ACTION_MAP(actions), G_ACTION(self->current));
    gtk_widget_insert_action_group(switcher, "pages", G_ACTION_GROUP(actions));
    for (guint page = 0; page < N_PAGES; page++) {
        GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "name", pages[page].name, "label",
                                         _(pages[page].title), "focus-on-click", FALSE, NULL);

        gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "u", page);
        gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "pages.current");
        pc_part_set_accessible_name(pc_part_add(switcher, button, "flat"), _(pages[page].title));
    }
    return switcher;
}

GtkWidget *
pc_pages_new(PcFlow *flow)
{
    PcPages *self = g_object_new(PC_TYPE_PAGES, "vexpand", TRUE, NULL);

    self->flow = flow;
    show_page(self, PAGE_INSPECT);
    g_signal_connect_object(flow, "changed", G_CALLBACK(follow_flow), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void
pc_pages_finalize(GObject *object)
{
    g_object_unref(PC_PAGES(object)->current);
    G_OBJECT_CLASS(pc_pages_parent_class)->finalize(object);
}

static void
pc_pages_class_init(PcPagesClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = pc_pages_finalize;
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(klass), "page.inspect", NULL, show_inspect);
}

static void
pc_pages_init(PcPages *self)
{
    self->stack = g_object_new(GTK_TYPE_STACK, "hhomogeneous", FALSE, "vhomogeneous", FALSE, NULL);
    adw_bin_set_child(ADW_BIN(self), self->stack);
    self->current = g_simple_action_new_stateful("current", G_VARIANT_TYPE_UINT32, g_variant_new_uint32(0));
    g_signal_connect_object(self->current, "change-state", G_CALLBACK(change_page), self, 0);
}

#include "rack-page.h"

#include "pieces.h"
#include "store-rack.h"

#include <string.h>

#define SKIP_S 600

typedef struct {
    GtkWidget *row;
    GtkWidget *serial;
    GtkWidget *model;
    GtkWidget *progress;
    GtkWidget *state;
    GtkWidget *take_off;
} Row;

struct _PcRackPage {
    AdwBin parent;
    PcFlow *flow;
    GtkWidget *entry;
    GtkWidget *summary;
    GtkWidget *list;
    GArray *rows;   /* Row; those beyond the rack's panels are hidden */
    GQueue errands; /* the head is under way */
    guint tick_source;
};

G_DEFINE_FINAL_TYPE(PcRackPage, pc_rack_page, ADW_TYPE_BIN)

typedef enum {
    ERRAND_READ,
    ERRAND_ADD,
    ERRAND_LEAVE,
    ERRAND_SKIP,
} ErrandKind;

/* The flow's worker is busy for the length of a run, so each errand opens the database for itself. */
typedef struct {
    ErrandKind kind;
    char *db_path;
    gboolean simulated;
    char *serial;
    char *model;
    PcMoment when;
} Errand;

static void
free_errand(gpointer data)
{
    Errand *errand = data;

    g_free(errand->db_path);
    g_free(errand->serial);
    g_free(errand->model);
    g_free(errand);
}

static gboolean
change_rack(const Errand *errand, PcStore *store, GError **error)
{
    if (errand->kind == ERRAND_ADD)
        return pc_store_rack_add(store, errand->serial, errand->model, &errand->when, NULL, error);
    if (errand->kind == ERRAND_LEAVE)
        return pc_store_rack_leave(store, errand->serial, &errand->when, NULL, error);
    return errand->kind == ERRAND_READ || pc_store_rack_skip(store, SKIP_S, error);
}

static void
do_errand(GTask *task, gpointer page, gpointer data, GCancellable *cancellable)
{
    const Errand *errand = data;
    GError *error = NULL;
    g_autoptr(PcStore) store = errand->kind == ERRAND_READ
                                   ? pc_store_open_to_read(errand->db_path, &error)
                                   : pc_store_open(errand->db_path, errand->simulated, &error);
    GPtrArray *entries =
        store != NULL && change_rack(errand, store, &error) ? pc_store_rack_list(store, &error) : NULL;

    if (entries != NULL)
        g_task_return_pointer(task, entries, (GDestroyNotify)g_ptr_array_unref);
    else
        g_task_return_error(task, error);
}

static void finish_errand(GObject *page, GAsyncResult *result, gpointer data);

static void
start_errand(PcRackPage *self)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, finish_errand, NULL);

    g_task_set_task_data(task, g_queue_peek_head(&self->errands), NULL);
    g_task_run_in_thread(task, do_errand);
}

static void
order_errand(PcRackPage *self, ErrandKind kind, const char *serial, const char *model)
{
    const PcPort *port = pc_flow_port(self->flow);
    const Errand errand = {
        kind, g_strdup(port->db_path), port->simulated, g_strdup(serial), g_strdup(model), pc_moment_now()};

    g_queue_push_tail(&self->errands, g_memdup2(&errand, sizeof errand));
    if (self->errands.length == 1)
        start_errand(self);
}

static void
take_off(PcRackPage *self, GObject *button)
{
    pc_part_guard(self->list);
    order_errand(self, ERRAND_LEAVE, gtk_label_get_text(g_object_get_data(button, "serial")), NULL);
}

/* GTK 4.8 measures wrapping labels in a row inconsistently. */
static GtkWidget *
add_line(GtkWidget *parent, const char *text, const char *style)
{
    GtkWidget *label = pc_part_text(parent, text, style);

    g_object_set(label, "wrap", FALSE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    return label;
}

static const Row *
row_at(PcRackPage *self, guint index)
{
    if (index == self->rows->len) {
        Row row = {.row = pc_part_row(self->list, "card pc-history pc-rack-row")};

        row.serial = add_line(row.row, "", "pc-strong pc-rack-serial");
        row.model = add_line(row.row, "", "pc-rack-model");
        row.progress = pc_part_add(
            row.row, g_object_new(GTK_TYPE_PROGRESS_BAR, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL),
            NULL);
        pc_part_set_accessible_name(row.progress, _("Time on the rack"));
        row.state = add_line(row.row, "", "pc-strong pc-rack-state");
        row.take_off =
            pc_part_button(row.row, "rack-take-off", _("Take off"), "pc-touch", G_CALLBACK(take_off), self);
        g_object_set_data(G_OBJECT(row.take_off), "serial", row.serial);
        g_array_append_val(self->rows, row);
    }
    return &g_array_index(self->rows, Row, index);
}

static char *
state_words(PcRackStatus status)
{
    g_autofree char *time =
        pc_words_duration(ceil(status.state == PC_RACK_MOVING ? status.stay.gap_s : status.ready_in_s));

    if (status.state == PC_RACK_READY)
        return g_strdup(_("Warm and ready"));
    if (status.state == PC_RACK_MOVING)
        return g_strdup_printf(_("Off the rack for %s"), time);
    return g_strdup_printf(_("Ready in %s"), time);
}

static void
fill_row(const Row *row, const PcRackEntry *entry, PcRackStatus status)
{
    g_autofree char *state = state_words(status);
    const double total_s = status.stay.rack_s + status.ready_in_s;

    gtk_widget_set_visible(row->row, TRUE);
    pc_part_set_text(row->serial, entry->serial);
    pc_part_set_text(row->model, entry->model);
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(row->progress),
                                  total_s > 0 ? status.stay.rack_s / total_s : 1);
    pc_part_set_text(row->state, state);
    pc_part_set_style(row->state, "success", status.state == PC_RACK_READY);
    gtk_widget_set_sensitive(row->take_off, !entry->has_left);
}

/* @entries is nullable. */
static void
show_entries(PcRackPage *self, const GPtrArray *entries)
{
    const PcMoment now = pc_moment_now();
    guint counts[PC_RACK_COLD + 1] = {0};
    guint shown = 0;

    for (guint i = 0; entries != NULL && i < entries->len; i++) {
        const PcRackEntry *entry = entries->pdata[i];
        const PcModel *model = pc_catalog_model(pc_flow_port(self->flow)->catalog, entry->model, NULL);
        const PcRackStatus status =
            model != NULL ? pc_rack_entry_status(entry, model, &now) : (PcRackStatus){PC_RACK_COLD};

        counts[status.state]++;
        if (status.state != PC_RACK_COLD)
            fill_row(row_at(self, shown++), entry, status);
    }
    for (guint i = shown; i < self->rows->len; i++)
        gtk_widget_set_visible(row_at(self, i)->row, FALSE);

    g_autofree char *summary =
        g_strdup_printf(_("Ready: %u    Warming up: %u"), counts[PC_RACK_READY], counts[PC_RACK_WARMING]);
    pc_part_set_text(self->summary, summary);
}

static void
finish_errand(GObject *page, GAsyncResult *result, gpointer data)
{
    PcRackPage *self = PC_RACK_PAGE(page);
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) entries = g_task_propagate_pointer(G_TASK(result), &error);
    Errand *errand = g_queue_pop_head(&self->errands);
    const gboolean was_reading = errand->kind == ERRAND_READ;

    free_errand(errand);
    if (self->errands.length > 0)
        start_errand(self);
    if (gtk_widget_get_root(GTK_WIDGET(self)) == NULL)
        return;
    if (error != NULL && !was_reading) {
        pc_flow_notify(self->flow, PC_NOTICE_STATION, error);
        return;
    }
    show_entries(self, entries);
    if (error != NULL && !pc_error_is(error, PC_ERROR_NOT_FOUND))
        pc_part_set_text(self->summary, error->message);
}

static const PcModel *
model_named(const PcRackPage *self, const char *name)
{
    return name != NULL ? pc_catalog_model(pc_flow_port(self->flow)->catalog, name, NULL) : NULL;
}

void
pc_rack_page_take_scan(PcRackPage *self, GBytes *scan)
{
    gsize length = 0;
    const char *bytes = g_bytes_get_data(scan, &length);
    g_autoptr(PcLabel) any = pc_scan_parse(bytes, length, NULL, NULL);
    const PcModel *part = any != NULL ? model_named(self, any->part) : NULL;
    const PcModel *model = part != NULL ? part : pc_flow_scene(self->flow)->choices.model;

    if (any != NULL &&
        (model_named(self, any->serial) != NULL ||
         (g_str_has_prefix(any->serial, "1P") && model_named(self, any->serial + strlen("1P")) != NULL))) {
        pc_flow_scan(self->flow, scan);
        return;
    }

    g_autoptr(GError) error = NULL;
    g_autoptr(PcLabel) label = model != NULL ? pc_scan_parse(bytes, length, &model->serial, &error) : NULL;
    /* If the scan was meant for a test, the start button must not run that panel under the last one's serial.
     */
    pc_flow_dismiss(self->flow);
    if (label == NULL) {
        pc_flow_notify(self->flow, model != NULL ? PC_NOTICE_BAD_SCAN : PC_NOTICE_NO_MODEL, error);
        return;
    }
    pc_flow_notify(self->flow, label->folded ? PC_NOTICE_FOLDED : PC_NOTICE_NONE, NULL);
    order_errand(self, ERRAND_ADD, label->serial, model->source.name);
}

void
pc_rack_page_focus_serial(PcRackPage *self)
{
    gtk_widget_grab_focus(self->entry);
}

static void
submit(PcRackPage *self)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self->entry));
    g_autoptr(GBytes) scan = g_bytes_new(text, strlen(text));

    gtk_editable_set_text(GTK_EDITABLE(self->entry), "");
    if (g_bytes_get_size(scan) > 0)
        pc_rack_page_take_scan(self, scan);
}

static void
skip(PcRackPage *self)
{
    order_errand(self, ERRAND_SKIP, NULL, NULL);
}

/* The command line and the runs change the rack too. */
static gboolean
tick(gpointer data)
{
    PcRackPage *self = data;

    if (self->errands.length == 0)
        order_errand(self, ERRAND_READ, NULL, NULL);
    return G_SOURCE_CONTINUE;
}

static void
start_ticking(PcRackPage *self)
{
    tick(self);
    self->tick_source = g_timeout_add_seconds(1, tick, self);
}

static void
stop_ticking(PcRackPage *self)
{
    g_clear_handle_id(&self->tick_source, g_source_remove);
}

static void
build_top(PcRackPage *self, GtkWidget *top)
{
    self->summary = add_line(top, "", "pc-subtitle");
    g_object_set(self->summary, "name", "rack-summary", "hexpand", TRUE, NULL);
    if (pc_flow_port(self->flow)->simulated)
        pc_part_button(top, "rack-skip", _("Skip 10 minutes"), "pc-touch", G_CALLBACK(skip), self);
    self->entry = pc_part_add(top,
                              g_object_new(GTK_TYPE_ENTRY, "name", "rack-serial", "placeholder-text",
                                           _("Type a serial, then Enter"), "width-chars", 24, "max-length",
                                           PC_SCAN_MAX_BYTES + 1, NULL),
                              NULL);
    pc_part_set_accessible_name(self->entry, _("Serial"));
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(submit), self);
}

GtkWidget *
pc_rack_page_new(PcFlow *flow)
{
    PcRackPage *self = g_object_new(PC_TYPE_RACK_PAGE, NULL);
    GtkWidget *work = pc_part_column(NULL, "pc-work pc-spaced");

    self->flow = flow;
    pc_part_add(work, pc_choices_bar_new(flow), NULL);
    build_top(self, pc_part_row(work, "pc-spaced"));
    add_line(work,
             _("Light a panel on the rack, then scan it here. To test it, scan it on the Inspect page as "
               "you take it off."),
             NULL);
    self->list = pc_part_column(NULL, "pc-close");
    gtk_widget_set_name(self->list, "rack-list");
    pc_part_add(work,
                g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->list, "vexpand", TRUE,
                             "hscrollbar-policy", GTK_POLICY_NEVER, NULL),
                NULL);
    adw_bin_set_child(ADW_BIN(self), work);
    g_signal_connect(self, "map", G_CALLBACK(start_ticking), NULL);
    g_signal_connect(self, "unmap", G_CALLBACK(stop_ticking), NULL);
    return GTK_WIDGET(self);
}

static void
pc_rack_page_finalize(GObject *object)
{
    g_array_unref(PC_RACK_PAGE(object)->rows);
    G_OBJECT_CLASS(pc_rack_page_parent_class)->finalize(object);
}

static void
pc_rack_page_class_init(PcRackPageClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = pc_rack_page_finalize;
}

static void
pc_rack_page_init(PcRackPage *self)
{
    self->rows = g_array_new(FALSE, FALSE, sizeof(Row));
}

#include "lots-page.h"

#include "controls.h"
#include "lot-actions.h"
#include "lot-detail.h"
#include "lot-errand.h"
#include "lot-form.h"
#include "packing-list.h"

/* So many of the newest lots are counted whole unasked; any other, once it is chosen. */
#define LOTS_COUNTED_WHOLE 10

struct _PcLotsPage {
    AdwBin parent;
    PcFlow *flow;
    GtkWidget *list;
    GtkWidget *stack;
    GtkWidget *notice;
    GtkWidget *lot_view;
    GtkWidget *detail;
    GtkWidget *actions;
    GtkWidget *form;   /* NULL unless a lot is being opened */
    GPtrArray *lots;   /* PcLotStatus */
    GHashTable *whole; /* the ids of those that are counted over all stations */
    GQueue wanted;     /* the ids of those that are yet to be */
    char *chosen;      /* nullable */
};

G_DEFINE_FINAL_TYPE(PcLotsPage, pc_lots_page, ADW_TYPE_BIN)

static const PcLotStatus *
find_lot(const PcLotsPage *self, const char *id)
{
    for (guint i = 0; i < self->lots->len; i++) {
        const PcLotStatus *status = self->lots->pdata[i];

        if (g_strcmp0(status->lot->id, id) == 0)
            return status;
    }
    return NULL;
}

static void
mark_row(const PcLotsPage *self, const char *id)
{
    for (GtkWidget *row = gtk_widget_get_first_child(self->list); row != NULL;
         row = gtk_widget_get_next_sibling(row))
        pc_part_set_style(row, "pc-chosen", g_strcmp0(g_object_get_data(G_OBJECT(row), "lot"), id) == 0);
}

static void
show_notice(const PcLotsPage *self, const char *title, const char *text)
{
    g_autofree char *markup = g_markup_escape_text(text, -1);

    g_object_set(self->notice, "title", title, "description", markup, NULL);
    gtk_stack_set_visible_child(GTK_STACK(self->stack), self->form != NULL ? self->form : self->notice);
}

static const char *
scope_words(const PcLotsPage *self, const char *id)
{
    if (pc_plant_of(self->flow) == NULL)
        return NULL;
    return g_hash_table_contains(self->whole, id) ? _("All stations") : _("This station only");
}

/* Shows the chosen lot, or else the newest. */
static void
show_lot(const PcLotsPage *self)
{
    const PcLotStatus *status = find_lot(self, self->chosen);

    if (self->form != NULL)
        return;
    if (self->lots->len == 0) {
        show_notice(self, _("No lots yet"), _("Press New lot, or scan a carton's label."));
        return;
    }
    if (status == NULL)
        status = self->lots->pdata[0];
    mark_row(self, status->lot->id);
    pc_lot_detail_set(self->detail, status);
    pc_lot_actions_set(PC_LOT_ACTIONS(self->actions), status);
    gtk_stack_set_visible_child(GTK_STACK(self->stack), self->lot_view);
}

/* Also leaves the form. @id is nullable. */
static void
choose(PcLotsPage *self, const char *id)
{
    char *copy = g_strdup(id);

    g_free(self->chosen);
    self->chosen = copy;
    if (self->form == NULL)
        return;
    gtk_root_set_focus(gtk_widget_get_root(self->form), NULL);
    gtk_stack_remove(GTK_STACK(self->stack), g_steal_pointer(&self->form));
    pc_part_guard(self->actions);
}

static void take_whole(gpointer owner, PcLotErrand *errand);

/* One lot at a time, to spare the server. */
static void
count_next(PcLotsPage *self)
{
    if (!g_queue_is_empty(&self->wanted))
        pc_lot_errand_start_central(
            (PcLotErrand){PC_LOT_ERRAND_STATUS, .id = g_strdup(g_queue_peek_head(&self->wanted))},
            pc_plant_of(self->flow), pc_flow_port(self->flow), self, take_whole);
}

static void
want(PcLotsPage *self, const char *id)
{
    if (!g_hash_table_contains(self->whole, id) &&
        g_queue_find_custom(&self->wanted, id, (GCompareFunc)g_strcmp0) == NULL)
        g_queue_push_tail(&self->wanted, g_strdup(id));
}

static void
count_chosen(PcLotsPage *self)
{
    if (pc_plant_of(self->flow) == NULL || self->chosen == NULL || *self->chosen == '\0')
        return;
    g_queue_push_head(&self->wanted, g_strdup(self->chosen));
    count_next(self);
}

static void
choose_row(GObject *row, PcLotsPage *self)
{
    choose(self, g_object_get_data(row, "lot"));
    show_lot(self);
    count_chosen(self);
}

static void
add_row(PcLotsPage *self, const PcLotStatus *status)
{
    const PcLot *lot = status->lot;
    g_autofree char *progress = pc_lot_progress_words(status);
    GtkWidget *content = pc_part_row(NULL, "pc-close");
    GtkWidget *names = pc_part_column(content, NULL);
    GtkWidget *standing = pc_part_column(content, "pc-small");
    GtkWidget *row =
        g_object_new(GTK_TYPE_BUTTON, "name", "lot-row", "child", content, "can-focus", FALSE, NULL);

    g_object_set(names, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);
    pc_lot_line(names, lot->id, "pc-strong");
    pc_lot_line(names, lot->model, "pc-small");
    pc_lot_line(names, lot->supplier, "pc-small");
    gtk_widget_set_valign(standing, GTK_ALIGN_CENTER);
    pc_lot_decision(standing, status->state, NULL);
    pc_part_add(standing, gtk_label_new(progress), NULL);
    pc_part_set_text(pc_part_add(standing, gtk_label_new(NULL), "dim-label"), scope_words(self, lot->id));
    if (status->disposition != PC_DISPOSITION_NONE)
        pc_part_add(standing, gtk_label_new(pc_lot_disposition_words(status->disposition)), NULL);
    pc_part_set_accessible_name(row, lot->id);
    g_object_set_data_full(G_OBJECT(row), "lot", g_strdup(lot->id), g_free);
    g_signal_connect(row, "clicked", G_CALLBACK(choose_row), self);
    pc_part_add(self->list, row, "flat pc-lot-row");
}

static void
list_lots(PcLotsPage *self)
{
    pc_part_empty(self->list);
    for (guint i = 0; i < self->lots->len; i++)
        add_row(self, self->lots->pdata[i]);
}

/* Takes @status. The newest stay first. */
static void
put_lot(PcLotsPage *self, PcLotStatus *status)
{
    int position = 0;

    g_ptr_array_remove(self->lots, (gpointer)find_lot(self, status->lot->id));
    for (guint i = 0; i < self->lots->len; i++)
        position += ((const PcLotStatus *)self->lots->pdata[i])->lot->opened_ms > status->lot->opened_ms;
    g_hash_table_add(self->whole, g_strdup(status->lot->id));
    g_ptr_array_insert(self->lots, position, status);
}

static void
take_whole(gpointer owner, PcLotErrand *errand)
{
    PcLotsPage *self = owner;

    g_free(g_queue_pop_head(&self->wanted));
    if (!errand->from_server)
        return;
    if (errand->status != NULL) {
        put_lot(self, g_steal_pointer(&errand->status));
        list_lots(self);
        show_lot(self);
    }
    count_next(self);
}

static void
want_newest(PcLotsPage *self, const GPtrArray *lots)
{
    for (guint i = 0; lots != NULL && i < MIN(lots->len, LOTS_COUNTED_WHOLE); i++)
        want(self, ((const PcLotStatus *)lots->pdata[i])->lot->id);
}

static void
take_lots_in_work(gpointer owner, PcLotErrand *errand)
{
    PcLotsPage *self = owner;
    const gboolean idle = g_queue_is_empty(&self->wanted);

    if (!errand->from_server)
        return;
    want_newest(self, errand->lots);
    if (idle)
        count_next(self);
}

static void
ask_server(PcLotsPage *self)
{
    if (self->chosen != NULL && *self->chosen != '\0')
        want(self, self->chosen);
    want_newest(self, self->lots);
    count_next(self);
    pc_lot_errand_start_central((PcLotErrand){PC_LOT_ERRAND_LIST}, pc_plant_of(self->flow),
                                pc_flow_port(self->flow), self, take_lots_in_work);
}

static void
take_lots(gpointer owner, PcLotErrand *errand)
{
    PcLotsPage *self = owner;

    pc_lot_errand_forget(self, PC_LOT_ERRAND_STATUS);
    g_queue_clear_full(&self->wanted, g_free);
    g_hash_table_remove_all(self->whole);
    g_ptr_array_unref(self->lots);
    self->lots = errand->lots != NULL ? g_steal_pointer(&errand->lots)
                                      : g_ptr_array_new_with_free_func((GDestroyNotify)pc_lot_status_free);
    list_lots(self);
    if (errand->error != NULL)
        show_notice(self, _("The records cannot be read"), errand->error->message);
    else
        show_lot(self);
    if (pc_plant_of(self->flow) != NULL)
        ask_server(self);
}

static void
read_lots(PcLotsPage *self)
{
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        pc_lot_errand_start((PcLotErrand){PC_LOT_ERRAND_LIST}, pc_flow_port(self->flow), self, take_lots);
}

static void
finish_form(PcLotsPage *self, const char *id)
{
    choose(self, id != NULL ? id : self->chosen);
    show_notice(self, "", "");
    read_lots(self);
}

static void
show_form(PcLotsPage *self)
{
    if (self->form != NULL)
        return;
    self->form = pc_lot_form_new(self->flow);
    pc_lookup_guard_against_enter(self->form);
    g_signal_connect_swapped(self->form, "finished", G_CALLBACK(finish_form), self);
    gtk_stack_add_child(GTK_STACK(self->stack), self->form);
    gtk_stack_set_visible_child(GTK_STACK(self->stack), self->form);
    mark_row(self, NULL);
}

void
pc_lots_page_take_scan(PcLotsPage *self, GBytes *scan)
{
    g_autoptr(PcLot) label = pc_lot_new();

    /* If the scan was meant for a test, the start button must not run that panel under the last one's serial.
     */
    pc_flow_dismiss(self->flow);
    if (self->form == NULL &&
        pc_carton_label_parse(label, g_bytes_get_data(scan, NULL), g_bytes_get_size(scan), NULL) &&
        find_lot(self, label->id) != NULL) {
        choose(self, label->id);
        show_lot(self);
        count_chosen(self);
        return;
    }
    show_form(self);
    pc_lot_form_take_scan(PC_LOT_FORM(self->form), scan);
}

static void
build_stack(PcLotsPage *self, GtkWidget *page)
{
    self->stack = pc_part_add(
        page,
        g_object_new(GTK_TYPE_STACK, "hexpand", TRUE, "hhomogeneous", FALSE, "vhomogeneous", FALSE, NULL),
        NULL);
    self->notice = g_object_new(ADW_TYPE_STATUS_PAGE, "name", "lots-notice", NULL);
    self->lot_view = pc_part_column(NULL, "pc-spaced");
    gtk_widget_set_name(self->lot_view, "lot-detail");
    self->detail = pc_part_add(self->lot_view, pc_lot_detail_new(), NULL);
    self->actions = pc_part_add(self->lot_view, pc_lot_actions_new(self->flow), NULL);
    gtk_stack_add_child(GTK_STACK(self->stack), self->notice);
    gtk_stack_add_child(GTK_STACK(self->stack), self->lot_view);
    g_signal_connect_swapped(self->actions, "disposed", G_CALLBACK(read_lots), self);
}

GtkWidget *
pc_lots_page_new(PcFlow *flow)
{
    PcLotsPage *self = g_object_new(PC_TYPE_LOTS_PAGE, NULL);
    GtkWidget *page = pc_part_row(NULL, "pc-work pc-spaced pc-lots");
    GtkWidget *side = pc_part_column(page, "pc-spaced pc-lot-list");

    self->flow = flow;
    self->chosen = g_strdup(pc_flow_scene(flow)->choices.lot);
    gtk_widget_set_hexpand(side, FALSE);
    pc_part_button(side, "lot-new", _("New lot"), NULL, G_CALLBACK(show_form), self);
    self->list = pc_part_column(NULL, NULL);
    gtk_widget_set_name(self->list, "lot-list");
    pc_lot_scroller(side, self->list, "card");
    build_stack(self, page);
    adw_bin_set_child(ADW_BIN(self), page);
    pc_lookup_guard_against_enter(page);
    g_signal_connect_after(self, "map", G_CALLBACK(read_lots), NULL);
    g_signal_connect_object(flow, "stored", G_CALLBACK(read_lots), self, G_CONNECT_SWAPPED);
    if (pc_plant_of(flow) != NULL)
        g_signal_connect_object(pc_plant_of(flow), "back", G_CALLBACK(read_lots), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void
pc_lots_page_finalize(GObject *object)
{
    g_ptr_array_unref(PC_LOTS_PAGE(object)->lots);
    g_hash_table_unref(PC_LOTS_PAGE(object)->whole);
    g_queue_clear_full(&PC_LOTS_PAGE(object)->wanted, g_free);
    g_free(PC_LOTS_PAGE(object)->chosen);
    G_OBJECT_CLASS(pc_lots_page_parent_class)->finalize(object);
}

static void
pc_lots_page_class_init(PcLotsPageClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = pc_lots_page_finalize;
}

static void
pc_lots_page_init(PcLotsPage *self)
{
    self->whole = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    self->lots = g_ptr_array_new_with_free_func((GDestroyNotify)pc_lot_status_free);
}

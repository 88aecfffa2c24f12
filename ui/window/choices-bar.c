#include "pieces.h"

typedef struct {
    PcFlow *flow;
    GtkWidget *bar;
    GtkWidget *model;
    GtkWidget *plan;
    GtkWidget *lot;
    gboolean refreshing;
} ChoicesBar;

static GtkWidget *
add_field(const ChoicesBar *self, const char *name, const char *title, GtkWidget *control)
{
    GtkWidget *field = pc_part_column(self->bar, NULL);

    pc_part_text(field, title, "pc-label");
    gtk_widget_set_name(control, name);
    pc_part_set_accessible_name(control, title);
    return pc_part_add(field, control, NULL);
}

static void
change_operator(GtkEditable *entry, PcFlow *flow)
{
    pc_flow_choose_operator(flow, gtk_editable_get_text(entry));
}

static void
change_lot(GtkEditable *entry, PcFlow *flow)
{
    pc_flow_choose_lot(flow, gtk_editable_get_text(entry));
}

static void
leave_entry(GtkWidget *entry)
{
    gtk_root_set_focus(gtk_widget_get_root(entry), NULL);
}

static GtkWidget *
new_entry(PcFlow *flow, const char *text, GCallback on_change)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "max-length", (int)pc_flow_port(flow)->name_max_chars,
                                    "text", text != NULL ? text : "", "width-chars", 6, NULL);

    g_signal_connect(entry, "changed", on_change, flow);
    g_signal_connect(entry, "activate", G_CALLBACK(leave_entry), NULL);
    return entry;
}

/* With no model chosen at first, the list of models begins with a line that says so. */
static guint
first_model_line(const ChoicesBar *self)
{
    return g_list_model_get_n_items(gtk_drop_down_get_model(GTK_DROP_DOWN(self->model))) -
           pc_catalog_models(pc_flow_port(self->flow)->catalog)->len;
}

static void
change_model(ChoicesBar *self)
{
    const GPtrArray *models = pc_catalog_models(pc_flow_port(self->flow)->catalog);
    const guint index = gtk_drop_down_get_selected(GTK_DROP_DOWN(self->model)) - first_model_line(self);

    if (!self->refreshing)
        pc_flow_choose_model(self->flow, index < models->len ? models->pdata[index] : NULL);
}

static void
change_plan(ChoicesBar *self)
{
    const GPtrArray *plans = pc_catalog_plans(pc_flow_port(self->flow)->catalog);
    const guint index = gtk_drop_down_get_selected(GTK_DROP_DOWN(self->plan));

    if (!self->refreshing && index < plans->len)
        pc_flow_choose_plan(self->flow, plans->pdata[index]);
}

static GtkWidget *
new_model_list(PcFlow *flow)
{
    const GPtrArray *models = pc_catalog_models(pc_flow_port(flow)->catalog);
    GtkStringList *names = gtk_string_list_new(NULL);

    if (pc_flow_scene(flow)->choices.model == NULL)
        gtk_string_list_append(names, _("Not chosen"));
    for (guint i = 0; i < models->len; i++)
        gtk_string_list_append(names, ((const PcModel *)models->pdata[i])->source.name);
    return gtk_drop_down_new(G_LIST_MODEL(names), NULL);
}

static GtkWidget *
new_plan_list(PcFlow *flow)
{
    const GPtrArray *plans = pc_catalog_plans(pc_flow_port(flow)->catalog);
    GtkStringList *names = gtk_string_list_new(NULL);

    for (guint i = 0; i < plans->len; i++)
        gtk_string_list_append(names, ((const PcPlan *)plans->pdata[i])->source.name);
    return gtk_drop_down_new(G_LIST_MODEL(names), NULL);
}

static void
select_item(GtkWidget *list, guint first_line, const GPtrArray *items, gconstpointer item)
{
    guint index;

    gtk_drop_down_set_selected(GTK_DROP_DOWN(list),
                               g_ptr_array_find((GPtrArray *)items, item, &index) ? first_line + index : 0);
}

static void
refresh(gpointer view, PcFlow *flow)
{
    ChoicesBar *self = view;
    const PcCatalog *catalog = pc_flow_port(flow)->catalog;
    const PcChoices *choices = &pc_flow_scene(flow)->choices;

    self->refreshing = TRUE;
    select_item(self->model, first_model_line(self), pc_catalog_models(catalog), choices->model);
    select_item(self->plan, 0, pc_catalog_plans(catalog), choices->plan);
    self->refreshing = FALSE;
    /* The Lots page chooses lots too. */
    if (choices->lot != NULL && !g_str_equal(choices->lot, gtk_editable_get_text(GTK_EDITABLE(self->lot)))) {
        g_signal_handlers_block_by_func(self->lot, change_lot, flow);
        gtk_editable_set_text(GTK_EDITABLE(self->lot), choices->lot);
        g_signal_handlers_unblock_by_func(self->lot, change_lot, flow);
    }

    GtkRoot *root = gtk_widget_get_root(self->bar);
    GtkWidget *focus = root != NULL ? gtk_root_get_focus(root) : NULL;
    if (pc_flow_is_running(flow) && focus != NULL && gtk_widget_is_ancestor(focus, self->bar))
        gtk_root_set_focus(root, NULL);
    gtk_widget_set_sensitive(self->bar, !pc_flow_is_running(flow));
}

GtkWidget *
pc_choices_bar_new(PcFlow *flow)
{
    ChoicesBar *self = g_new0(ChoicesBar, 1);
    const PcChoices *choices = &pc_flow_scene(flow)->choices;

    self->flow = flow;
    self->bar = pc_part_row(NULL, "pc-spaced");
    gtk_box_set_homogeneous(GTK_BOX(self->bar), TRUE);
    add_field(self, "operator", _("Operator"),
              new_entry(flow, choices->operator_name, G_CALLBACK(change_operator)));
    self->model = add_field(self, "model", _("Model"), new_model_list(flow));
    self->plan = add_field(self, "plan", _("Plan"), new_plan_list(flow));
    self->lot = add_field(self, "lot", _("Lot"), new_entry(flow, choices->lot, G_CALLBACK(change_lot)));
    g_signal_connect_swapped(self->model, "notify::selected", G_CALLBACK(change_model), self);
    g_signal_connect_swapped(self->plan, "notify::selected", G_CALLBACK(change_plan), self);
    return pc_part_follow(self->bar, flow, refresh, self);
}

#include "lot-form.h"

#include "engineer-dialog.h"
#include "lot-errand.h"
#include "packing-list.h"

static const char *const deviations[] = {"warmup", "warmup-stable", "points", "retry", "check-failed"};

struct _PcLotForm {
    AdwBin parent;
    PcFlow *flow;
    GtkWidget *id;
    GtkWidget *supplier;
    GtkWidget *order;
    GtkWidget *model;
    GtkWidget *size;
    GtkWidget *scheme;
    GtkWidget *level;
    GtkWidget *aql_major;
    GtkWidget *aql_minor;
    GtkWidget *allowed[G_N_ELEMENTS(deviations)];
    GtkWidget *reduce;
    GtkWidget *plan;
    GtkWidget *message;
    GtkWidget *open;
    GtkFileChooserNative *chooser;
    GStrv serials;
    PcSwitch next;
    gboolean next_is_known; /* for the supplier and model as they stand */
};

G_DEFINE_FINAL_TYPE(PcLotForm, pc_lot_form, ADW_TYPE_BIN)

static guint
selected(GtkWidget *list)
{
    return gtk_drop_down_get_selected(GTK_DROP_DOWN(list));
}

static const GPtrArray *
models_of(const PcLotForm *self)
{
    return pc_catalog_models(pc_flow_port(self->flow)->catalog);
}

static gboolean
may_reduce(const PcLotForm *self)
{
    return self->next_is_known && (self->next.may_reduce || self->next.stringency == PC_STRINGENCY_REDUCED);
}

static PcStringency
stringency_of(const PcLotForm *self)
{
    if (!may_reduce(self))
        return self->next.stringency;
    return gtk_check_button_get_active(GTK_CHECK_BUTTON(self->reduce)) ? PC_STRINGENCY_REDUCED
                                                                       : PC_STRINGENCY_NORMAL;
}

/* Returns (transfer full); NULL if none is allowed. */
static GStrv
read_allowed(const PcLotForm *self)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    for (gsize i = 0; i < G_N_ELEMENTS(deviations); i++) {
        if (gtk_check_button_get_active(GTK_CHECK_BUTTON(self->allowed[i])))
            g_strv_builder_add(builder, deviations[i]);
    }

    g_auto(GStrv) names = g_strv_builder_end(builder);
    return names[0] != NULL ? g_steal_pointer(&names) : NULL;
}

/* Returns (transfer full). A size that cannot be read is 0. */
static PcLot *
read_form(const PcLotForm *self)
{
    PcLot *lot = pc_lot_new();
    g_autofree char *size_text = pc_lot_entry_text(self->size);
    guint64 size = 0;
    gsize count;
    const double *aqls = pc_aql_values(&count);

    lot->id = pc_lot_entry_text(self->id);
    lot->supplier = pc_lot_entry_text(self->supplier);
    lot->order = pc_lot_entry_text(self->order);
    if (selected(self->model) > 0)
        lot->model =
            g_strdup(((const PcModel *)models_of(self)->pdata[selected(self->model) - 1])->source.name);
    if (size_text != NULL && g_ascii_string_to_unsigned(size_text, 10, 1, G_MAXINT, &size, NULL))
        lot->size = (guint)size;
    lot->sampling = (PcSampling){selected(self->scheme), selected(self->level), stringency_of(self)};
    lot->aql_major_percent = aqls[selected(self->aql_major)];
    lot->aql_minor_percent = aqls[selected(self->aql_minor)];
    lot->allowed_deviations = read_allowed(self);
    lot->serials = g_strdupv(self->serials);
    return lot;
}

static const char *
switch_reason(const char *word)
{
    static const char *const reasons[][2] = {
        {"first-lot", N_("This is the supplier's first lot of this model.")},
        {"stays-normal", N_("The earlier lots call for no change.")},
        {"stays-tightened", N_("Five lots in a row have not been accepted yet.")},
        {"stays-reduced", N_("The earlier lots call for no change.")},
        {"two-of-five-rejected", N_("Two of five lots in a row were rejected.")},
        {"five-accepted", N_("Five lots in a row were accepted.")},
        {"five-rejected", N_("Five lots were rejected on tightened inspection.")},
        {"ten-accepted", N_("Ten lots in a row were accepted, so inspection may be reduced.")},
        {"too-many-defectives", N_("Too many defectives were found to reduce inspection.")},
        {"too-few-inspected", N_("Too few panels were inspected to reduce inspection.")},
        {"accepted-in-gap", N_("A lot on reduced inspection had more than Ac defectives.")},
        {"rejected-on-reduced", N_("A lot was rejected on reduced inspection.")},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(reasons); i++) {
        if (g_strcmp0(word, reasons[i][0]) == 0)
            return _(reasons[i][1]);
    }
    return word;
}

/* Returns whether the switching rules let the lot be opened. */
static gboolean
show_switch(const PcLotForm *self, const PcLot *lot)
{
    const gboolean samples = lot->sampling.scheme != PC_SCHEME_EVERY_PANEL;

    if (!self->next_is_known || !samples)
        return self->next_is_known;

    GtkWidget *row = pc_part_row(self->plan, "pc-spaced");
    gtk_widget_set_name(row, "lot-switch");
    pc_part_add(row, gtk_label_new(pc_lot_stringency_words(lot->sampling.stringency)), "pc-strong");
    pc_lot_line(row, switch_reason(self->next.reason), NULL);
    if (self->next.discontinue)
        pc_part_text(self->plan, _("Sampling is to stop until the supplier has acted. Inspect every panel."),
                     "pc-lot-warning");
    return !self->next.discontinue;
}

/* Returns whether there is one. */
static gboolean
show_plan(const PcLotForm *self, const PcLot *lot)
{
    g_autoptr(GError) error = NULL;
    PcSamplePlan major;
    PcSamplePlan minor;

    if (lot->size == 0) {
        pc_part_text(self->plan, _("Give the lot's size as a whole number to see its sampling plan."), NULL);
        return FALSE;
    }
    if (!pc_sample_plan(lot->sampling, lot->size, lot->aql_major_percent, &major, &error) ||
        !pc_sample_plan(lot->sampling, lot->size, lot->aql_minor_percent, &minor, &error)) {
        pc_part_text(self->plan, error->message, "pc-lot-warning");
        return FALSE;
    }
    pc_lot_plan_table(self->plan, lot, &major, &minor, NULL);
    return TRUE;
}

static void
update(PcLotForm *self)
{
    g_autoptr(PcLot) lot = read_form(self);

    pc_part_empty(self->plan);

    const gboolean is_allowed = show_switch(self, lot);
    const gboolean has_plan = show_plan(self, lot);
    if (lot->serials != NULL) {
        g_autofree char *known = g_strdup_printf(_("Serials known: %u"), g_strv_length(lot->serials));

        pc_lot_line(self->plan, known, NULL);
    }
    gtk_widget_set_visible(self->reduce, may_reduce(self));
    gtk_widget_set_sensitive(self->open, is_allowed && has_plan && lot->id != NULL && lot->model != NULL);
}

static void
complain(const PcLotForm *self, const GError *error)
{
    pc_part_set_text(self->message, error != NULL ? error->message : NULL);
}

static void
take_switch(gpointer owner, PcLotErrand *errand)
{
    PcLotForm *self = owner;

    if (errand->error != NULL) {
        complain(self, errand->error);
        return;
    }
    self->next = errand->next;
    self->next_is_known = TRUE;
    gtk_check_button_set_active(GTK_CHECK_BUTTON(self->reduce),
                                self->next.stringency == PC_STRINGENCY_REDUCED);
    update(self);
}

static void
ask_switch(PcLotForm *self)
{
    self->next = (PcSwitch){0};
    self->next_is_known = FALSE;
    pc_lot_errand_forget(self, PC_LOT_ERRAND_SWITCH);
    if (selected(self->model) > 0)
        pc_lot_errand_start((PcLotErrand){PC_LOT_ERRAND_SWITCH, .lot = read_form(self)},
                            pc_flow_port(self->flow), self, take_switch);
    update(self);
}

static void
set_entry(GtkWidget *entry, const char *text)
{
    if (text != NULL)
        gtk_editable_set_text(GTK_EDITABLE(entry), text);
}

/* An entry would cut such a name short, and say nothing. */
static gboolean
check_lengths(const PcLotForm *self, const PcLot *lot, GError **error)
{
    const char *const names[] = {lot->id, lot->supplier, lot->order};
    const guint most = pc_flow_port(self->flow)->name_max_chars;

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        if (names[i] != NULL && g_utf8_strlen(names[i], -1) > most)
            return pc_fail(error, PC_ERROR_INVALID,
                           "\"%.*s…\" has more than %u characters; give a shorter name",
                           (int)(g_utf8_offset_to_pointer(names[i], most) - names[i]), names[i], most);
    }
    return TRUE;
}

/* Papers that name a model which the station lacks fill in the rest, and say so. */
static void
fill(PcLotForm *self, const PcLot *lot)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *size = lot->size > 0 ? g_strdup_printf("%u", lot->size) : NULL;
    guint index;

    if (!check_lengths(self, lot, &error)) {
        complain(self, error);
        return;
    }

    const PcModel *model =
        lot->model != NULL ? pc_catalog_model(pc_flow_port(self->flow)->catalog, lot->model, &error) : NULL;
    g_strfreev(self->serials);
    self->serials = g_strdupv(lot->serials);
    set_entry(self->id, lot->id);
    set_entry(self->supplier, lot->supplier);
    set_entry(self->order, lot->order);
    set_entry(self->size, size);
    if (g_ptr_array_find((GPtrArray *)models_of(self), model, &index))
        gtk_drop_down_set_selected(GTK_DROP_DOWN(self->model), index + 1);
    complain(self, error);
    update(self);
}

void
pc_lot_form_take_scan(PcLotForm *self, GBytes *scan)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcLot) lot = read_form(self);

    if (!gtk_widget_get_sensitive(GTK_WIDGET(self)))
        return;
    if (pc_carton_label_parse(lot, g_bytes_get_data(scan, NULL), g_bytes_get_size(scan), &error))
        fill(self, lot);
    else
        complain(self, error);
}

static void
finish_errand(gpointer owner, PcLotErrand *errand)
{
    gtk_widget_set_sensitive(owner, TRUE);
    if (errand->error != NULL)
        complain(owner, errand->error);
    else if (errand->kind == PC_LOT_ERRAND_READ_PAPERS)
        fill(owner, errand->lot);
    else
        g_signal_emit_by_name(owner, "finished", errand->lot->id);
}

/* The form stands still meanwhile. */
static void
start_errand(PcLotForm *self, PcLotErrand errand)
{
    gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(self)), NULL);
    gtk_widget_set_sensitive(GTK_WIDGET(self), FALSE);
    pc_lot_errand_start(errand, pc_flow_port(self->flow), self, finish_errand);
}

static void
read_papers(PcLotForm *self, int response)
{
    g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(&self->chooser);
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser)) : NULL;
    char *path = file != NULL ? g_file_get_path(file) : NULL;

    if (path != NULL)
        start_errand(self, (PcLotErrand){PC_LOT_ERRAND_READ_PAPERS, .path = path, .lot = read_form(self)});
}

static void
choose_papers(PcLotForm *self)
{
    if (self->chooser != NULL)
        return;
    /* Not modal: an inspection may be under way, and its Stop must stay in reach. */
    self->chooser =
        gtk_file_chooser_native_new(_("Read a packing list"), GTK_WINDOW(gtk_widget_get_root(self->id)),
                                    GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
    g_signal_connect_swapped(self->chooser, "response", G_CALLBACK(read_papers), self);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(self->chooser));
}

static void
open_lot_as(const char *engineer, gpointer data)
{
    PcLotForm *self = data;
    const char *operator_name =
        engineer != NULL ? engineer : pc_flow_scene(self->flow)->choices.operator_name;
    g_autoptr(GError) error = NULL;
    g_autoptr(PcLot) lot = read_form(self);

    if (!pc_lot_fit_model(lot, models_of(self)->pdata[selected(self->model) - 1], &error)) {
        complain(self, error);
        return;
    }
    if (operator_name != NULL && *operator_name != '\0')
        lot->opened_by = g_strdup(operator_name);
    start_errand(self, (PcLotErrand){PC_LOT_ERRAND_OPEN, .lot = g_steal_pointer(&lot)});
}

static void
open_lot(PcLotForm *self)
{
    const PcPort *port = pc_flow_port(self->flow);
    g_auto(GStrv) allowed = read_allowed(self);

    if (allowed == NULL)
        open_lot_as(NULL, self);
    else
        pc_engineer_dialog_ask(GTK_WIDGET(self), port->db_path, port->simulated,
                               _("Count runs with deviations in this lot"), open_lot_as, self, NULL);
}

static void
give_up(PcLotForm *self)
{
    g_signal_emit_by_name(self, "finished", NULL);
}

static GtkWidget *
add_entry(PcLotForm *self, GtkWidget *row, const char *name, const char *title, GCallback on_change)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "max-length",
                                    (int)pc_flow_port(self->flow)->name_max_chars, "width-chars", 6, NULL);

    g_signal_connect_object(entry, "changed", on_change, self, G_CONNECT_SWAPPED);
    return pc_lot_field(row, name, title, entry);
}

/* Takes @lines. */
static GtkWidget *
new_list(PcLotForm *self, GtkStringList *lines, guint first_choice, GCallback on_change)
{
    GtkWidget *list = gtk_drop_down_new(G_LIST_MODEL(lines), NULL);

    gtk_widget_set_hexpand(list, TRUE);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(list), first_choice);
    g_signal_connect_object(list, "notify::selected", on_change, self, G_CONNECT_SWAPPED);
    return list;
}

static GtkWidget *
new_model_list(PcLotForm *self)
{
    GtkStringList *lines = gtk_string_list_new((const char *[]){_("Not chosen"), NULL});

    for (guint i = 0; i < models_of(self)->len; i++)
        gtk_string_list_append(lines, ((const PcModel *)models_of(self)->pdata[i])->source.name);
    return new_list(self, lines, 0, G_CALLBACK(ask_switch));
}

static GtkWidget *
new_aql_list(PcLotForm *self, double aql_percent)
{
    GtkStringList *lines = gtk_string_list_new(NULL);
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    gsize count;
    const double *aqls = pc_aql_values(&count);
    guint choice = 0;

    for (guint i = 0; i < count; i++) {
        gtk_string_list_append(lines, g_ascii_formatd(text, sizeof text, "%g", aqls[i]));
        if (aqls[i] <= aql_percent)
            choice = i;
    }
    return new_list(self, lines, choice, G_CALLBACK(update));
}

static GtkWidget *
add_row(GtkWidget *column)
{
    GtkWidget *row = pc_part_row(column, "pc-spaced");

    gtk_box_set_homogeneous(GTK_BOX(row), TRUE);
    return row;
}

static void
add_sampling(PcLotForm *self, GtkWidget *row)
{
    g_autoptr(PcLot) usual = pc_lot_new();
    GtkStringList *schemes = gtk_string_list_new(NULL);
    GtkStringList *levels = gtk_string_list_new(NULL);

    for (int scheme = 0; scheme <= PC_SCHEME_EVERY_PANEL; scheme++)
        gtk_string_list_append(schemes, pc_lot_scheme_words(scheme));
    for (int level = 0; level <= PC_SAMPLING_III; level++)
        gtk_string_list_append(levels, pc_sampling_level_name(level));
    self->scheme = pc_lot_field(row, "lot-scheme", _("Scheme"),
                                new_list(self, schemes, usual->sampling.scheme, G_CALLBACK(update)));
    self->level = pc_lot_field(row, "lot-level", _("Level"),
                               new_list(self, levels, usual->sampling.level, G_CALLBACK(update)));
    self->aql_major =
        pc_lot_field(row, "lot-aql-major", _("AQL, major"), new_aql_list(self, usual->aql_major_percent));
    self->aql_minor =
        pc_lot_field(row, "lot-aql-minor", _("AQL, minor"), new_aql_list(self, usual->aql_minor_percent));
}

static void
add_fields(PcLotForm *self, GtkWidget *column)
{
    GtkWidget *row = add_row(column);

    self->id = add_entry(self, row, "lot-id", _("Lot"), G_CALLBACK(update));
    self->supplier = add_entry(self, row, "lot-supplier", _("Supplier"), G_CALLBACK(ask_switch));
    self->order = add_entry(self, row, "lot-order", _("Order"), G_CALLBACK(update));
    row = add_row(column);
    self->model = pc_lot_field(row, "lot-model", _("Model"), new_model_list(self));
    self->size = add_entry(self, row, "lot-size", _("Lot size"), G_CALLBACK(update));
    gtk_entry_set_input_purpose(GTK_ENTRY(self->size), GTK_INPUT_PURPOSE_DIGITS);
    gtk_widget_set_valign(
        pc_part_button(row, "lot-papers", _("Read a packing list"), NULL, G_CALLBACK(choose_papers), self),
        GTK_ALIGN_END);
    add_sampling(self, pc_part_row(column, "pc-spaced"));
}

static GtkWidget *
new_check(const char *name, const char *text)
{
    GtkWidget *check =
        g_object_new(GTK_TYPE_CHECK_BUTTON, "name", name, "label", text, "can-focus", FALSE, NULL);

    pc_part_set_accessible_name(check, text);
    return pc_part_add(NULL, check, "pc-touch pc-close");
}

static void
add_deviations(PcLotForm *self, GtkWidget *column)
{
    const int per_row = 3;
    GtkGrid *grid = GTK_GRID(gtk_grid_new());

    pc_lot_line(column, _("Deviations with which a test still counts"), "pc-label");
    pc_part_add(column, GTK_WIDGET(grid), NULL);
    for (int i = 0; i < (int)G_N_ELEMENTS(deviations); i++) {
        self->allowed[i] = new_check("lot-allow", pc_words_deviation(deviations[i]));
        gtk_grid_attach(grid, self->allowed[i], i % per_row, i / per_row, 1, 1);
    }
}

static void
add_buttons(PcLotForm *self, GtkWidget *row)
{
    self->open =
        pc_part_button(row, "lot-open", _("Open the lot"), "suggested-action", G_CALLBACK(open_lot), self);
    pc_part_button(row, "lot-cancel", _("Cancel"), NULL, G_CALLBACK(give_up), self);
    self->reduce = pc_part_add(row, new_check("lot-reduce", _("Reduced inspection")), NULL);
    g_signal_connect_object(self->reduce, "toggled", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
}

GtkWidget *
pc_lot_form_new(PcFlow *flow)
{
    PcLotForm *self = g_object_new(PC_TYPE_LOT_FORM, "name", "lot-form", NULL);
    GtkWidget *column = pc_part_column(NULL, "pc-spaced");
    GtkWidget *fields = pc_part_column(NULL, "pc-spaced pc-lot-fields");

    self->flow = flow;
    pc_lot_scroller(column, fields, NULL);
    add_fields(self, fields);
    self->plan = pc_part_column(fields, "card pc-lot-card pc-close");
    add_deviations(self, pc_part_column(fields, NULL));
    self->message = pc_part_text(column, NULL, "pc-lot-warning");
    gtk_widget_set_name(self->message, "lot-message");
    add_buttons(self, pc_part_row(column, "pc-spaced"));
    adw_bin_set_child(ADW_BIN(self), column);
    update(self);
    return GTK_WIDGET(self);
}

static void
pc_lot_form_finalize(GObject *object)
{
    PcLotForm *self = PC_LOT_FORM(object);

    if (self->chooser != NULL)
        gtk_native_dialog_destroy(GTK_NATIVE_DIALOG(self->chooser));
    g_clear_object(&self->chooser);
    g_strfreev(self->serials);
    G_OBJECT_CLASS(pc_lot_form_parent_class)->finalize(object);
}

static void
pc_lot_form_class_init(PcLotFormClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = pc_lot_form_finalize;
    g_signal_new("finished", PC_TYPE_LOT_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_STRING);
}

static void
pc_lot_form_init(PcLotForm *self)
{
}

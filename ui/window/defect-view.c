/* Visual inspection: tap where a defect is, then say what it is. Only a button sends the answer, and no key
 * can press one, so no scan can answer. */
#include "number.h"
#include "pieces.h"
#include "plot-defects.h"

#define MAP_TEXT_PX 18

typedef struct {
    PcFlow *flow;
    const PcModel *model;
    GtkWidget *view;
    GtkWidget *words;
    GtkWidget *status;
    GtkWidget *map;
    GtkWidget *pages;
    GtkWidget *kinds;
    GtkWidget *sizes;
    GtkWidget *size_label;
    GtkWidget *size;
    GtkWidget *length_box;
    GtkWidget *length;
    GtkWidget *buttons;
    GtkWidget *undo;
    GtkWidget *next;
    GtkFileChooserNative *chooser;
    guint prompt_id;
    PcBox area; /* of the panel, as last drawn */

    GArray *known; /* from earlier pictures */
    GArray *fresh;
    PcDefect tapped;
    gboolean has_tap;
    gboolean sizing;
    gboolean wrong;
    char *photo_path;
    char *complaint;
} DefectView;

static void
draw(GtkDrawingArea *widget, cairo_t *cr, int width, int height, gpointer data)
{
    DefectView *self = data;
    const PcPlotInput input = {.model = self->model,
                               .dark = adw_style_manager_get_dark(adw_style_manager_get_default()),
                               .text_px = MAP_TEXT_PX};
    g_auto(PcCanvas) canvas = {0};

    pc_canvas_init(&canvas, cr, width, height, &input);
    if (self->model == NULL)
        return;

    const PcBox area = self->area = pc_defect_map_draw_panel(&canvas, canvas.box);
    const double x = area.x + area.width * self->tapped.x_mm / self->model->width_mm;
    const double y = area.y + area.height * self->tapped.y_mm / self->model->height_mm;

    pc_defect_map_draw_marks(&canvas, area, self->known, 1, canvas.inks->faint);
    pc_defect_map_draw_marks(&canvas, area, self->fresh, self->known->len + 1, canvas.inks->accent);
    if (!self->has_tap)
        return;
    pc_canvas_add_line(&canvas, x, area.y, x, area.y + area.height);
    pc_canvas_add_line(&canvas, area.x, y, area.x + area.width, y);
    pc_canvas_stroke(&canvas, canvas.inks->accent, 1.5, FALSE);
}

/* Returns (transfer full). */
static char *
word_status(const DefectView *self)
{
    if (self->complaint != NULL)
        return g_strdup_printf(_("Not taken: %s"), self->complaint);
    if (self->has_tap)
        return g_strdup_printf(_("What is it, %s mm from the left and %s mm from the top?"),
                               pc_number_text(self->tapped.x_mm).text,
                               pc_number_text(self->tapped.y_mm).text);
    if (self->wrong)
        return g_strdup(_("The picture is wrong or missing. Next reports that."));
    if (self->photo_path != NULL) {
        g_autofree char *name = g_filename_display_basename(self->photo_path);
        return g_strdup_printf(_("Photo attached: %s"), name);
    }
    if (self->fresh->len > 0)
        return pc_words_defect(&g_array_index(self->fresh, PcDefect, self->fresh->len - 1));
    return g_strdup(_("Tap where a defect is. Grey marks are counted already."));
}

static void
update(DefectView *self)
{
    g_autofree char *status = word_status(self);
    const gboolean found = self->fresh->len > 0 || self->wrong;

    pc_part_set_text(self->status, status);
    pc_part_set_style(self->status, "error", self->complaint != NULL);
    g_clear_pointer(&self->complaint, g_free);
    gtk_stack_set_visible_child(GTK_STACK(self->pages), self->sizing ? self->sizes : self->kinds);
    gtk_widget_set_sensitive(self->kinds, self->has_tap);
    gtk_widget_set_sensitive(self->undo, self->has_tap || found || self->photo_path != NULL);
    /* A tap that has no kind yet must not be lost. */
    gtk_widget_set_sensitive(self->next, !self->has_tap);
    gtk_button_set_label(GTK_BUTTON(self->next), found ? _("Next") : _("Nothing new"));
    gtk_widget_queue_draw(self->map);
}

static double
place_mm(double share, double extent_mm)
{
    return fmin(fmax(round(share * extent_mm), 0), floor(extent_mm));
}

static void
on_tap(GtkGestureClick *gesture, int presses, double x, double y, DefectView *self)
{
    if (self->area.width <= 0 || self->model == NULL)
        return;
    self->tapped.x_mm = place_mm((x - self->area.x) / self->area.width, self->model->width_mm);
    self->tapped.y_mm = place_mm((y - self->area.y) / self->area.height, self->model->height_mm);
    self->has_tap = TRUE;
    update(self);
}

static void
take_tap(DefectView *self)
{
    g_array_append_val(self->fresh, self->tapped);
    self->has_tap = self->sizing = FALSE;
    update(self);
}

static void
choose_kind(DefectView *self, GObject *button)
{
    self->tapped.kind = (PcDefectKind)GPOINTER_TO_INT(g_object_get_data(button, "kind"));
    self->tapped.size_mm = self->tapped.length_mm = NAN;
    self->sizing = pc_defect_n_sizes(self->tapped.kind) > 0;
    if (!self->sizing) {
        take_tap(self);
        return;
    }

    const gboolean is_scratch = self->tapped.kind == PC_DEFECT_SCRATCH;
    pc_part_set_text(self->size_label, is_scratch ? _("Width, in mm") : _("Diameter, in mm"));
    gtk_widget_set_visible(self->length_box, is_scratch);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(self->size), 0);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(self->length), 0);
    update(self);
}

static double
read_size_mm(GtkWidget *spin)
{
    gtk_spin_button_update(GTK_SPIN_BUTTON(spin));
    return pc_number_round(gtk_spin_button_get_value(GTK_SPIN_BUTTON(spin)), 6);
}

/* Sizes begin at 0, so that none is recorded that nobody gave. */
static void
take_sizes(DefectView *self)
{
    self->tapped.size_mm = read_size_mm(self->size);
    self->tapped.length_mm = self->tapped.kind == PC_DEFECT_SCRATCH ? read_size_mm(self->length) : NAN;
    if (self->tapped.size_mm == 0 || self->tapped.length_mm == 0) {
        self->complaint = g_strdup(_("Set the size first."));
        update(self);
    } else
        take_tap(self);
}

static void
undo(DefectView *self)
{
    if (self->has_tap)
        self->has_tap = self->sizing = FALSE;
    else if (self->wrong)
        self->wrong = FALSE;
    else if (self->photo_path != NULL)
        g_clear_pointer(&self->photo_path, g_free);
    else if (self->fresh->len > 0)
        g_array_set_size(self->fresh, self->fresh->len - 1);
    update(self);
}

static void
call_wrong(DefectView *self)
{
    self->wrong = TRUE;
    update(self);
}

static void
close_chooser(DefectView *self)
{
    if (self->chooser != NULL)
        gtk_native_dialog_destroy(GTK_NATIVE_DIALOG(self->chooser));
    g_clear_object(&self->chooser);
}

static void
on_photo_chosen(GtkNativeDialog *dialog, int response, DefectView *self)
{
    g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(&self->chooser);
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser)) : NULL;

    if (file == NULL)
        return;
    g_free(self->photo_path);
    self->photo_path = g_file_get_path(file);
    if (self->photo_path == NULL)
        self->complaint = g_strdup(_("Choose a place on a disk or a mounted share."));
    update(self);
}

static void
choose_photo(DefectView *self)
{
    if (self->chooser != NULL)
        return;

    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    gtk_file_filter_set_name(filter, "PNG, JPEG");
    gtk_file_filter_add_suffix(filter, "png");
    gtk_file_filter_add_suffix(filter, "jpg");
    gtk_file_filter_add_suffix(filter, "jpeg");
    self->chooser =
        gtk_file_chooser_native_new(_("Attach a photo"), GTK_WINDOW(gtk_widget_get_root(self->view)),
                                    GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
    gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(self->chooser), filter);
    /* Not modal: Stop must stay in reach. */
    g_signal_connect(self->chooser, "response", G_CALLBACK(on_photo_chosen), self);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(self->chooser));
}

static void
answer(DefectView *self)
{
    g_autoptr(GString) text = g_string_new(self->wrong ? "wrong" : self->fresh->len == 0 ? "none" : "");

    for (guint i = 0; i < self->fresh->len; i++)
        pc_defect_append_text(&g_array_index(self->fresh, PcDefect, i), text);
    if (self->photo_path != NULL)
        g_string_append_printf(text, "; photo %s", self->photo_path);
    pc_flow_answer_text(self->flow, text->str);
}

/* After a refusal, which only a photo can cause here, the marks stay. */
static void
begin_picture(DefectView *self, const PcPrompt *prompt)
{
    g_auto(GStrv) lines = g_strsplit(prompt->detail, "\n", 2);
    g_autoptr(PcSighting) known = pc_sighting_parse(lines[0], INFINITY, INFINITY, NULL);

    g_array_set_size(self->known, 0);
    if (known != NULL)
        g_array_append_vals(self->known, known->defects->data, known->defects->len);
    if (*lines[1] != '\0') {
        self->complaint = g_strdup(lines[1]);
    } else {
        g_array_set_size(self->fresh, 0);
        self->wrong = FALSE;
    }
    g_clear_pointer(&self->photo_path, g_free);
    self->has_tap = self->sizing = FALSE;
}

static void
refresh(gpointer view, PcFlow *flow)
{
    DefectView *self = view;
    const PcScene *scene = pc_flow_scene(flow);

    if (scene->state != PC_FLOW_PROMPT || scene->run.prompt_id != self->prompt_id)
        close_chooser(self);
    if (scene->state != PC_FLOW_PROMPT || scene->run.prompt_id == self->prompt_id ||
        scene->run.prompt.kind != PC_PROMPT_LIST_DEFECTS)
        return;

    g_autofree char *words = pc_words_prompt(&scene->run.prompt);
    self->prompt_id = scene->run.prompt_id;
    self->model = scene->order.model;
    pc_part_set_text(self->words, words);
    begin_picture(self, &scene->run.prompt);
    update(self);
    pc_part_guard(self->buttons);
}

static GtkWidget *
new_kinds(DefectView *self)
{
    GtkWidget *grid =
        g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, "valign", GTK_ALIGN_CENTER, NULL);

    for (int kind = 0; kind < PC_N_DEFECT_KINDS; kind++) {
        g_autofree char *name = g_strconcat("defect-", pc_defect_kind_name((PcDefectKind)kind), NULL);
        GtkWidget *button = pc_part_button(NULL, name, pc_words_defect_kind((PcDefectKind)kind), NULL,
                                           G_CALLBACK(choose_kind), self);

        g_object_set_data(G_OBJECT(button), "kind", GINT_TO_POINTER(kind));
        gtk_grid_attach(GTK_GRID(grid), button, kind % 2, kind / 2, 1, 1);
    }
    return pc_part_add(NULL, grid, "pc-kinds");
}

static GtkWidget *
add_size(GtkWidget *parent, const char *name, const char *label, double step_mm)
{
    GtkWidget *spin = gtk_spin_button_new_with_range(0, 500, step_mm);

    gtk_spin_button_set_digits(GTK_SPIN_BUTTON(spin), 2);
    gtk_widget_set_name(spin, name);
    pc_part_set_accessible_name(spin, label);
    return pc_part_add(parent, spin, "pc-size");
}

static GtkWidget *
new_sizes(DefectView *self)
{
    GtkWidget *box = pc_part_column(NULL, "pc-close");

    gtk_widget_set_valign(box, GTK_ALIGN_CENTER);
    self->size_label = pc_part_text(box, NULL, NULL);
    self->size = add_size(box, "defect-size", _("Width or diameter, in mm"), 0.01);
    self->length_box = pc_part_column(box, "pc-close");
    pc_part_text(self->length_box, _("Length, in mm"), NULL);
    self->length = add_size(self->length_box, "defect-length", _("Length, in mm"), 0.5);
    pc_part_button(box, "defect-add", _("Add the defect"), "suggested-action", G_CALLBACK(take_sizes), self);
    return box;
}

static void
add_body(DefectView *self)
{
    GtkWidget *body = pc_part_row(self->view, "pc-spaced");
    GtkGesture *tap = gtk_gesture_click_new();

    self->map = g_object_new(GTK_TYPE_DRAWING_AREA, "name", "defect-map", "accessible-role",
                             GTK_ACCESSIBLE_ROLE_IMG, "hexpand", TRUE, "vexpand", TRUE, NULL);
    pc_part_set_accessible_name(self->map, _("Defect map"));
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->map), draw, self, NULL);
    g_signal_connect(tap, "pressed", G_CALLBACK(on_tap), self);
    gtk_widget_add_controller(self->map, GTK_EVENT_CONTROLLER(tap));
    pc_part_add(body, self->map, NULL);
    self->pages = pc_part_add(body, g_object_new(GTK_TYPE_STACK, "hexpand", FALSE, NULL), NULL);
    self->kinds = new_kinds(self);
    self->sizes = new_sizes(self);
    gtk_stack_add_child(GTK_STACK(self->pages), self->kinds);
    gtk_stack_add_child(GTK_STACK(self->pages), self->sizes);
}

static void
add_buttons(DefectView *self)
{
    self->buttons = pc_part_row(self->view, "pc-spaced");
    self->undo = pc_part_button(self->buttons, "defect-undo", _("Undo"), NULL, G_CALLBACK(undo), self);
    pc_part_button(self->buttons, "defect-photo", _("Attach a photo"), NULL, G_CALLBACK(choose_photo), self);
    pc_part_button(self->buttons, "defect-wrong", _("Wrong picture"), NULL, G_CALLBACK(call_wrong), self);
    self->next =
        pc_part_button(self->buttons, "defect-next", _("Next"), "suggested-action", G_CALLBACK(answer), self);
    gtk_widget_set_hexpand(self->next, TRUE);
}

static void
release(DefectView *self)
{
    close_chooser(self);
    g_clear_pointer(&self->known, g_array_unref);
    g_clear_pointer(&self->fresh, g_array_unref);
    g_clear_pointer(&self->photo_path, g_free);
}

GtkWidget *
pc_defect_view_new(PcFlow *flow)
{
    DefectView *self = g_new0(DefectView, 1);

    self->flow = flow;
    self->known = pc_defects_new();
    self->fresh = pc_defects_new();
    self->view = pc_part_column(NULL, "card pc-prompt pc-defects pc-close");
    gtk_widget_set_name(self->view, "defect-view");
    self->words = pc_part_text(self->view, NULL, "pc-section");
    gtk_widget_set_name(self->words, "prompt");
    self->status = pc_part_text(self->view, NULL, NULL);
    gtk_widget_set_name(self->status, "defect-status");
    add_body(self);
    add_buttons(self);
    g_signal_connect_swapped(self->view, "destroy", G_CALLBACK(release), self);
    return pc_part_follow(self->view, flow, refresh, self);
}

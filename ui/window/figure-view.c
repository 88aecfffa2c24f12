/* Takes a length or a weight, from a keypad that suits gloves or from the keyboard. */
#include "pieces.h"

#include <string.h>

/* The wedge catches a scanner at its usual speed. One that is set to type like a person still sends its Enter
 * within this time. */
#define SILENCE_US PC_MS(1200)
#define MOST_CHARACTERS 24
#define N_UNITS 3

static const char *const lengths[N_UNITS] = {"mm", "cm", "in"};
static const char *const weights[N_UNITS] = {"g", "kg", "oz"};

typedef struct {
    PcFlow *flow;
    GtkWidget *words;
    GtkWidget *reason;
    GtkWidget *entry;
    GtkWidget *keys;
    GtkWidget *units[N_UNITS];
    gint64 heard_us;
    guint prompt_id;
} FigureView;

static void
refresh(gpointer view, PcFlow *flow)
{
    FigureView *self = view;
    const PcRunNews *run = &pc_flow_scene(flow)->run;

    if (run->prompt_id == 0 || run->prompt_id == self->prompt_id ||
        run->prompt.kind != PC_PROMPT_ENTER_FIGURE)
        return;
    self->prompt_id = run->prompt_id;

    g_autofree char *words = pc_words_prompt(&run->prompt);
    const char *const *units = g_strcmp0(run->prompt.subject, "weight") == 0 ? weights : lengths;
    pc_part_set_text(self->words, words);
    pc_part_set_text(self->reason, pc_words_asked_again(&run->prompt));
    for (int i = 0; i < N_UNITS; i++) {
        gtk_button_set_label(GTK_BUTTON(self->units[i]), units[i]);
        pc_part_set_accessible_name(self->units[i], units[i]);
    }
    gtk_editable_set_text(GTK_EDITABLE(self->entry), "");
    gtk_widget_grab_focus(self->entry);
    pc_part_guard(self->keys);
}

static const char *
typed(const FigureView *self)
{
    return gtk_editable_get_text(GTK_EDITABLE(self->entry));
}

static void
hear(FigureView *self)
{
    self->heard_us = g_get_monotonic_time();
}

static void
submit(FigureView *self)
{
    if (*typed(self) != '\0' && pc_flow_scene(self->flow)->run.prompt_id == self->prompt_id)
        pc_flow_answer_text(self->flow, typed(self));
}

static void
submit_after_silence(FigureView *self)
{
    if (g_get_monotonic_time() - self->heard_us >= SILENCE_US)
        submit(self);
    else if (*typed(self) != '\0')
        pc_part_set_text(self->reason, _("Check the figure, then press Enter again."));
    hear(self);
}

/* Keeps @kept bytes of the entry, and adds @more. */
static void
rewrite(FigureView *self, gsize kept, const char *more)
{
    g_autofree char *text = g_strdup_printf("%.*s%s", (int)kept, typed(self), more);

    gtk_editable_set_text(GTK_EDITABLE(self->entry), text);
    gtk_entry_grab_focus_without_selecting(GTK_ENTRY(self->entry));
    gtk_editable_set_position(GTK_EDITABLE(self->entry), -1);
}

static void
add_digit(FigureView *self, GtkButton *key)
{
    rewrite(self, strlen(typed(self)), gtk_button_get_label(key));
}

/* A second unit takes the place of the first. */
static void
set_unit(FigureView *self, GtkButton *key)
{
    g_autofree char *unit = g_strconcat(" ", gtk_button_get_label(key), NULL);

    rewrite(self, strcspn(typed(self), " cgikmoCGIKMO"), unit);
}

/* A unit goes as a whole. */
static void
erase(FigureView *self)
{
    const char *text = typed(self);
    const char *space = strchr(text, ' ');
    const char *end = space != NULL ? space : g_utf8_find_prev_char(text, text + strlen(text));

    rewrite(self, end != NULL ? (gsize)(end - text) : 0, "");
}

static GtkWidget *
add_key(FigureView *self, const char *id, const char *label, int column, int row, GCallback action)
{
    g_autofree char *name = g_strconcat("key-", id, NULL);
    GtkWidget *key = pc_part_button(NULL, name, label, NULL, action, self);

    gtk_widget_set_valign(key, GTK_ALIGN_FILL);
    gtk_grid_attach(GTK_GRID(self->keys), key, column, row, 1, 1);
    return key;
}

static void
add_keys(FigureView *self)
{
    static const char digits[] = "7894561230";
    static const char *const unit_ids[N_UNITS] = {"unit-1", "unit-2", "unit-3"};

    for (int i = 0; digits[i] != '\0'; i++) {
        const char label[] = {digits[i], '\0'};
        add_key(self, label, label, i % 3, i / 3, G_CALLBACK(add_digit));
    }
    add_key(self, "point", ".", 1, 3, G_CALLBACK(add_digit));
    add_key(self, "erase", _("Erase"), 2, 3, G_CALLBACK(erase));
    for (int i = 0; i < N_UNITS; i++)
        self->units[i] = add_key(self, unit_ids[i], lengths[i], 3, i, G_CALLBACK(set_unit));
    gtk_widget_add_css_class(add_key(self, "done", _("Done"), 3, 3, G_CALLBACK(submit)), "suggested-action");
}

GtkWidget *
pc_figure_view_new(PcFlow *flow)
{
    FigureView *self = g_new0(FigureView, 1);
    GtkWidget *view = pc_part_column(NULL, "card pc-prompt pc-close");

    self->flow = flow;
    gtk_widget_set_name(view, "figure-view");
    self->words = pc_part_centred_text(view, NULL, "pc-subtitle");
    gtk_widget_set_name(self->words, "figure-prompt");
    self->reason = pc_part_centred_text(view, NULL, "warning");
    gtk_widget_set_name(self->reason, "figure-reason");
    self->entry = pc_part_add(
        view,
        g_object_new(GTK_TYPE_ENTRY, "name", "figure", "xalign", 0.5, "max-length", MOST_CHARACTERS, NULL),
        "pc-figure");
    pc_part_set_accessible_name(self->entry, _("The figure and its unit"));
    g_signal_connect_swapped(self->entry, "changed", G_CALLBACK(hear), self);
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(submit_after_silence), self);
    g_signal_connect(self->entry, "map", G_CALLBACK(gtk_widget_grab_focus), NULL);
    self->keys = pc_part_add(view,
                             g_object_new(GTK_TYPE_GRID, "row-homogeneous", TRUE, "column-homogeneous", TRUE,
                                          "vexpand", TRUE, NULL),
                             "pc-keypad");
    add_keys(self);
    return pc_part_follow(view, flow, refresh, self);
}

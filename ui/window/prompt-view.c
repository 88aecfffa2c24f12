#include "pieces.h"

typedef struct {
    GtkWidget *words;
    GtkWidget *map;
    GtkWidget *buttons;
    GtkWidget *done;
    GtkWidget *yes;
    GtkWidget *no;
    GtkWidget *hint;
    guint prompt_id;
} PromptView;

static void
refresh(gpointer view, PcFlow *flow)
{
    PromptView *self = view;
    const PcRunNews *run = &pc_flow_scene(flow)->run;

    if (run->prompt_id == 0 || run->prompt_id == self->prompt_id)
        return;
    self->prompt_id = run->prompt_id;

    const gboolean is_question = pc_prompt_is_question(run->prompt.kind);
    g_autofree char *words = pc_words_prompt(&run->prompt);
    pc_part_set_text(self->words, words);
    gtk_widget_set_visible(self->map, run->prompt.kind == PC_PROMPT_PLACE_PROBE);
    gtk_widget_set_vexpand(self->words, run->prompt.kind != PC_PROMPT_PLACE_PROBE);
    gtk_widget_set_visible(self->done, !is_question);
    gtk_widget_set_visible(self->yes, is_question);
    gtk_widget_set_visible(self->no, is_question);
    gtk_widget_set_visible(self->hint, !is_question && pc_flow_port(flow)->has_start_button);
    pc_part_guard(self->buttons);
}

static void
say_yes(PcFlow *flow)
{
    pc_flow_answer(flow, TRUE);
}

static void
say_no(PcFlow *flow)
{
    pc_flow_answer(flow, FALSE);
}

GtkWidget *
pc_prompt_view_new(PcFlow *flow)
{
    PromptView *self = g_new0(PromptView, 1);
    GtkWidget *view = pc_part_column(NULL, "card pc-prompt pc-close");

    gtk_widget_set_name(view, "prompt-view");
    self->words = pc_part_centred_text(view, NULL, "pc-subtitle");
    gtk_widget_set_name(self->words, "prompt");
    self->map = pc_part_add(view, pc_probe_map_new(flow), NULL);
    self->buttons = pc_part_row(view, "pc-answers");
    gtk_widget_set_halign(self->buttons, GTK_ALIGN_CENTER);
    self->done = pc_part_button(self->buttons, "prompt-done", _("Done"), "pc-main suggested-action",
                                G_CALLBACK(say_yes), flow);
    self->no = pc_part_button(self->buttons, "prompt-no", _("No"), NULL, G_CALLBACK(say_no), flow);
    self->yes = pc_part_button(self->buttons, "prompt-yes", _("Yes"), NULL, G_CALLBACK(say_yes), flow);
    self->hint = pc_part_centred_text(view, _("Or press the fixture's start button."), "dim-label");
    return pc_part_follow(view, flow, refresh, self);
}

#include "sign.h"
#include "views-private.h"

/* More would push the tables off a small screen; the value table has them all. */
#define MOST_REASONS 3
#define MOST_DETAIL_LINES 3
#define SEPARATOR "  ·  "

struct _PcVerdictView {
    AdwBin parent_instance;
    GtkWidget *card;
    GtkWidget *sign;
    GtkWidget *word;
    GtkWidget *panel;
    GtkWidget *marks;
    GtkWidget *body;
    GtkWidget *reasons;
    GtkWidget *advice;
    GtkWidget *detail;
};

G_DEFINE_FINAL_TYPE(PcVerdictView, pc_verdict_view, ADW_TYPE_BIN)

static void
pc_verdict_view_class_init(PcVerdictViewClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "verdict");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

static GtkWidget *
add_part(GtkWidget *box, const char *name)
{
    g_autofree char *style = g_strconcat("pc-", name, NULL);
    g_autofree char *widget_name = g_strconcat("verdict-", name, NULL);
    GtkWidget *label = pc_views_add_label(box, "", style);

    gtk_widget_set_name(label, widget_name);
    return label;
}

static void
pc_verdict_view_init(PcVerdictView *self)
{
    self->card = pc_views_add_box(NULL, GTK_ORIENTATION_HORIZONTAL, "pc-card");
    self->sign = pc_sign_new(PC_OUTCOME_NOT_RUN);
    gtk_box_append(GTK_BOX(self->card), self->sign);

    GtkWidget *head = pc_views_add_box(self->card, GTK_ORIENTATION_VERTICAL, "pc-head");
    gtk_widget_set_valign(head, GTK_ALIGN_CENTER);
    self->word = add_part(head, "word");
    gtk_label_set_wrap_mode(GTK_LABEL(self->word), PANGO_WRAP_WORD);
    self->panel = add_part(head, "panel");
    self->marks = add_part(head, "marks");
    gtk_widget_set_halign(self->marks, GTK_ALIGN_START);

    self->body = pc_views_add_box(self->card, GTK_ORIENTATION_VERTICAL, "pc-body");
    gtk_widget_set_valign(self->body, GTK_ALIGN_CENTER);
    gtk_widget_set_hexpand(self->body, TRUE);
    self->reasons = add_part(self->body, "reasons");
    self->advice = add_part(self->body, "advice");
    self->detail = add_part(self->body, "detail");
    g_object_set(self->detail, "lines", MOST_DETAIL_LINES, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    /* The body takes the room that the head leaves, rather than competing for it. */
    for (GtkWidget *part = self->reasons; part != NULL; part = gtk_widget_get_next_sibling(part))
        gtk_label_set_max_width_chars(GTK_LABEL(part), 1);
    gtk_widget_set_visible(self->card, FALSE);
    adw_bin_set_child(ADW_BIN(self), self->card);
}

GtkWidget *
pc_verdict_view_new(gboolean large)
{
    GtkWidget *self = g_object_new(PC_TYPE_VERDICT_VIEW, "name", "verdict", NULL);

    pc_views_set_style(self, "pc-large", large);
    return self;
}

static void
append_part(GString *text, const char *separator, const char *part)
{
    if (part != NULL)
        g_string_append_printf(text, "%s%s", text->len > 0 ? separator : "", part);
}

static char *
panel_text(const PcRecord *record)
{
    GString *text = g_string_new(record->serial);

    append_part(text, SEPARATOR, record->model.name);
    return g_string_free(text, FALSE);
}

static char *
marks_text(const PcRecord *record)
{
    /* Translators: marks a run on the simulated bench, where no real panel was tested. */
    GString *text = g_string_new(record->simulated ? _("SIMULATED") : NULL);

    if (record->marginal)
        append_part(text, SEPARATOR, _("MARGINAL"));
    if (record->purpose == PC_PURPOSE_CHECK)
        append_part(text, SEPARATOR, _("Daily check of the station"));
    for (guint i = 0; i < record->deviations->len; i++)
        append_part(text, SEPARATOR, pc_words_deviation(record->deviations->pdata[i]));
    return g_string_free(text, FALSE);
}

static char *
reasons_text(const PcRecord *record)
{
    g_auto(GStrv) reasons = pc_words_reasons(record);
    const guint count = g_strv_length(reasons);
    /* One more reason takes no more room than the line that would count it. */
    const guint shown = count > MOST_REASONS + 1 ? MOST_REASONS : count;
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < shown; i++)
        append_part(text, "\n", reasons[i]);
    if (shown < count) {
        /* Translators: two or more further reasons for a verdict. */
        g_autofree char *rest = g_strdup_printf(_("and %u more"), count - shown);
        append_part(text, "\n", rest);
    }
    return g_string_free(text, FALSE);
}

/* The step that the operator must act on: the last that met a fault, since a failed switch-off comes last. */
static const PcStepResult *
troubled_step(const PcRecord *record)
{
    for (guint i = record->steps->len; i > 0; i--) {
        const PcStepResult *step = record->steps->pdata[i - 1];

        if (step->outcome > PC_OUTCOME_PASS && (step->cause != NULL || step->message != NULL))
            return step;
    }
    return NULL;
}

static char *
advice_text(const PcRecord *record, const PcStepResult *step)
{
    GString *text = g_string_new(NULL);
    g_autofree char *advice =
        step != NULL && step->cause != NULL ? pc_words_advice(step->cause, step->instrument) : NULL;

    append_part(text, "\n", advice);
    if (record->verdict != PC_OUTCOME_PASS && record->verdict != PC_OUTCOME_FAIL)
        append_part(text, "\n", _("This is no verdict on the panel."));
    return g_string_free(text, FALSE);
}

typedef struct {
    PcOutcome outcome;
    const char *word;
    const char *panel;
    const char *marks;
    const char *reasons;
    const char *advice;
    const char *detail;
} Content;

static void
show(PcVerdictView *self, const Content *content)
{
    pc_views_set_outcome_style(self->card, content->outcome);
    pc_sign_set(PC_SIGN(self->sign), content->outcome, FALSE);
    pc_views_set_text(self->word, content->word);
    pc_views_set_text(self->panel, content->panel);
    pc_views_set_text(self->marks, content->marks);
    pc_views_set_text(self->reasons, content->reasons);
    pc_views_set_text(self->advice, content->advice);
    pc_views_set_text(self->detail, content->detail);
    gtk_widget_set_tooltip_text(self->detail, gtk_label_get_text(GTK_LABEL(self->detail)));
    gtk_widget_set_visible(self->body, content->outcome != PC_OUTCOME_PASS);
    gtk_widget_set_visible(self->card, content->word != NULL);
    pc_views_set_accessible_name(GTK_WIDGET(self), content->word != NULL ? content->word : "");
}

void
pc_verdict_view_set(PcVerdictView *self, const PcRecord *record)
{
    if (record == NULL) {
        show(self, &(Content){.outcome = PC_OUTCOME_NOT_RUN});
        return;
    }

    const PcStepResult *step = troubled_step(record);
    g_autofree char *word = g_ascii_strup(pc_words_outcome(record->verdict), -1);
    g_autofree char *panel = panel_text(record);
    g_autofree char *marks = marks_text(record);
    g_autofree char *reasons = reasons_text(record);
    g_autofree char *advice = advice_text(record, step);

    show(self, &(Content){record->verdict, word, panel, marks, reasons, advice,
                          step != NULL && step->outcome != PC_OUTCOME_ABORTED ? step->message : NULL});
}

void
pc_verdict_view_set_fault(PcVerdictView *self, const char *title, const GError *error)
{
    g_autofree char *word = g_ascii_strup(pc_words_outcome(PC_OUTCOME_ERROR), -1);
    g_autofree char *advice = error != NULL ? pc_words_error(error) : NULL;

    show(self, &(Content){.outcome = PC_OUTCOME_ERROR,
                          .word = word,
                          .reasons = title,
                          .advice = advice,
                          .detail = error != NULL ? error->message : NULL});
}

#include "sign.h"
#include "views-private.h"

struct _PcOutcomeBadge {
    AdwBin parent_instance;
    GtkWidget *sign;
    GtkWidget *word;
};

G_DEFINE_FINAL_TYPE(PcOutcomeBadge, pc_outcome_badge, ADW_TYPE_BIN)

static void
pc_outcome_badge_class_init(PcOutcomeBadgeClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "outcomebadge");
}

static void
pc_outcome_badge_init(PcOutcomeBadge *self)
{
    GtkWidget *box = pc_views_add_box(NULL, GTK_ORIENTATION_HORIZONTAL, NULL);

    self->sign = pc_sign_new(PC_OUTCOME_NOT_RUN);
    self->word = gtk_label_new(pc_words_outcome(PC_OUTCOME_NOT_RUN));
    gtk_box_append(GTK_BOX(box), self->sign);
    gtk_box_append(GTK_BOX(box), self->word);
    adw_bin_set_child(ADW_BIN(self), box);
}

GtkWidget *
pc_outcome_badge_new(gboolean with_word)
{
    PcOutcomeBadge *self = g_object_new(PC_TYPE_OUTCOME_BADGE, NULL);

    gtk_widget_set_visible(self->word, with_word);
    return GTK_WIDGET(self);
}

void
pc_outcome_badge_set(PcOutcomeBadge *self, PcOutcome outcome)
{
    pc_sign_set(PC_SIGN(self->sign), outcome, FALSE);
    gtk_label_set_text(GTK_LABEL(self->word), pc_words_outcome(outcome));
}

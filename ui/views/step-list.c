#include "sign.h"
#include "views-private.h"

typedef struct {
    GtkWidget *box;
    GtkWidget *sign;
    GtkWidget *name;
    GtkWidget *took;
} Row;

struct _PcStepList {
    AdwBin parent_instance;
    GArray *rows; /* Row; kept from one event to the next */
};

G_DEFINE_FINAL_TYPE(PcStepList, pc_step_list, ADW_TYPE_BIN)

static void
finalize(GObject *object)
{
    g_array_unref(PC_STEP_LIST(object)->rows);
    G_OBJECT_CLASS(pc_step_list_parent_class)->finalize(object);
}

static void
pc_step_list_class_init(PcStepListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "steplist");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
pc_step_list_init(PcStepList *self)
{
    self->rows = g_array_new(FALSE, FALSE, sizeof(Row));
    adw_bin_set_child(ADW_BIN(self), pc_views_add_box(NULL, GTK_ORIENTATION_VERTICAL, NULL));
}

GtkWidget *
pc_step_list_new(void)
{
    GtkWidget *self = g_object_new(PC_TYPE_STEP_LIST, "name", "step-list", NULL);

    pc_views_set_accessible_name(self, _("Steps"));
    return self;
}

static void
add_row(PcStepList *self)
{
    Row row = {
        .box = pc_views_add_box(adw_bin_get_child(ADW_BIN(self)), GTK_ORIENTATION_HORIZONTAL, "pc-row"),
        .sign = pc_sign_new(PC_OUTCOME_NOT_RUN),
    };

    gtk_box_append(GTK_BOX(row.box), row.sign);
    row.name = pc_views_add_label(row.box, "", NULL);
    row.took = pc_views_add_label(row.box, "", "pc-note");
    gtk_label_set_wrap(GTK_LABEL(row.name), FALSE);
    gtk_label_set_wrap(GTK_LABEL(row.took), FALSE);
    gtk_widget_set_hexpand(row.name, TRUE);
    /* The name takes its row's room, but must not make the whole list greedy. */
    gtk_widget_set_hexpand(row.box, FALSE);
    g_array_append_val(self->rows, row);
}

static void
show_step(const Row *row, const PcStepResult *step, gboolean current)
{
    const gboolean running = current && step->outcome == PC_OUTCOME_NOT_RUN;
    g_autofree char *took = step->duration_s >= 1 ? pc_words_duration(step->duration_s) : NULL;

    pc_sign_set(PC_SIGN(row->sign), step->outcome, running);
    pc_views_set_text(row->name, pc_words_step(step->id));
    pc_views_set_text(row->took, took);
    pc_views_set_outcome_style(row->box, step->outcome);
    if (running && !gtk_widget_has_css_class(row->box, "pc-running"))
        pc_views_reveal(row->box);
    pc_views_set_style(row->box, "pc-running", running);
}

void
pc_step_list_set(PcStepList *self, const PcRecord *record, const char *current)
{
    const guint count = record != NULL ? record->steps->len : 0;

    while (self->rows->len < count)
        add_row(self);
    for (guint i = 0; i < self->rows->len; i++) {
        const Row *row = &g_array_index(self->rows, Row, i);

        gtk_widget_set_visible(row->box, i < count);
        if (i < count) {
            const PcStepResult *step = record->steps->pdata[i];
            show_step(row, step, g_strcmp0(step->id, current) == 0);
        }
    }
}

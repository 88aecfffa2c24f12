#include "pieces.h"

typedef struct {
    GtkWidget *bar;
    GtkWidget *icon;
    GtkWidget *text;
    GtkWidget *detail;
} NoticeBar;

/* Returns (transfer full). */
static char *
words_of(const PcScene *scene)
{
    switch (scene->notice) {
    case PC_NOTICE_BAD_SCAN:
    case PC_NOTICE_STATION:
        return pc_words_error(scene->notice_error);
    case PC_NOTICE_SCANNER_LOST:
        return g_strdup(_("The scanner cannot be read. Check its cable, or type the serial."));
    case PC_NOTICE_AFTER_VERDICT:
        return g_strdup(_("The command after the verdict failed. The result is stored."));
    case PC_NOTICE_BUSY:
        return g_strdup(
            _("A scan was refused, because a test was running. Scan that panel after the verdict."));
    case PC_NOTICE_NO_MODEL:
        return g_strdup(_("Choose the model or scan its label, then scan the panel again."));
    case PC_NOTICE_MAY_BE_POWERED:
        return g_strdup(_("No panel can be tested until the power is confirmed off."));
    case PC_NOTICE_MODEL_SCANNED:
        return g_strdup_printf(_("The model is now %s."), scene->choices.model->source.name);
    case PC_NOTICE_FOLDED:
        return g_strdup(_("The serial was changed to plain capitals. Check Caps Lock and the input method."));
    case PC_NOTICE_NEEDS_ENGINEER:
        return g_strdup(_("Skipping the warm-up needs an engineer. Choose another plan, or scan again."));
    case PC_NOTICE_EDID_APPROVED:
        return g_strdup(
            _("The EDID is approved. Close panelcheck and start it again, then retest the panel."));
    case PC_NOTICE_EDID_REFUSED:
        return g_strdup(_("The EDID could not be approved."));
    case PC_NOTICE_NONE:
        break;
    }
    return NULL;
}

static void
refresh(gpointer view, PcFlow *flow)
{
    const NoticeBar *self = view;
    const PcScene *scene = pc_flow_scene(flow);
    const gboolean is_warning = scene->notice != PC_NOTICE_MODEL_SCANNED;
    g_autofree char *words = words_of(scene);

    gtk_widget_set_visible(self->bar, words != NULL);
    pc_part_set_style(self->bar, "pc-warning", is_warning);
    gtk_widget_set_visible(self->icon, is_warning);
    pc_part_set_text(self->text, words);
    pc_part_set_text(self->detail, scene->notice_error != NULL ? scene->notice_error->message : NULL);
}

static void
dismiss(PcFlow *flow)
{
    pc_flow_notify(flow, PC_NOTICE_NONE, NULL);
}

GtkWidget *
pc_notice_bar_new(PcFlow *flow)
{
    NoticeBar *self = g_new0(NoticeBar, 1);

    self->bar = pc_part_row(NULL, "pc-notice pc-spaced");
    self->icon = pc_part_add(self->bar, gtk_image_new_from_icon_name("dialog-warning-symbolic"), NULL);

    GtkWidget *words = pc_part_column(self->bar, NULL);
    g_object_set(words, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);
    self->text = pc_part_text(words, NULL, "pc-strong");
    self->detail = pc_part_text(words, NULL, "pc-small");
    gtk_widget_set_name(self->text, "notice");
    pc_part_button(self->bar, "notice-close", _("Close"), NULL, G_CALLBACK(dismiss), flow);
    return pc_part_follow(self->bar, flow, refresh, self);
}

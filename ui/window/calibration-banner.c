/* Warns of each instrument whose calibration is due soon or overdue. */
#include "pieces.h"

typedef struct {
    GtkWidget *bar;
    GtkWidget *text;
} Banner;

static void
refresh(gpointer view, PcFlow *flow)
{
    const Banner *self = view;
    g_autoptr(GString) text = g_string_new(NULL);

    for (int role = 0; role < PC_N_ROLES; role++) {
        const PcCertificate *certificate = pc_flow_port(flow)->certificates[role];
        const PcCertificateState state =
            certificate != NULL ? pc_certificate_state(certificate, NULL) : PC_CERTIFICATE_NONE;
        const char *name = pc_words_role(pc_role_name((PcRole)role));

        if (state != PC_CERTIFICATE_DUE_SOON && state != PC_CERTIFICATE_EXPIRED)
            continue;
        if (text->len > 0)
            g_string_append_c(text, '\n');
        if (state == PC_CERTIFICATE_DUE_SOON)
            /* Translators: an instrument, then a date. */
            g_string_append_printf(text, _("%s: calibration is due on %s. Tell the station's engineer."),
                                   name, certificate->due);
        else
            /* Translators: an instrument, then a date. */
            g_string_append_printf(text, _("%s: calibration ran out on %s. No panel can be tested with it."),
                                   name, certificate->due);
    }
    gtk_widget_set_visible(self->bar, text->len > 0);
    pc_part_set_text(self->text, text->len > 0 ? text->str : NULL);
}

GtkWidget *
pc_calibration_banner_new(PcFlow *flow)
{
    Banner *self = g_new0(Banner, 1);

    self->bar = pc_part_row(NULL, "pc-notice pc-warning pc-spaced");
    pc_part_add(self->bar, gtk_image_new_from_icon_name("dialog-warning-symbolic"), NULL);
    self->text = pc_part_text(self->bar, NULL, "pc-strong");
    g_object_set(self->text, "name", "calibration-warning", "hexpand", TRUE, NULL);
    return pc_part_follow(self->bar, flow, refresh, self);
}

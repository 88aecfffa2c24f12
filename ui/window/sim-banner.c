#include "pieces.h"

static const struct {
    const char *fault;
    const char *title;
} titles[] = {
    /* Translators: each of these four is a button that loads a simulated panel with that fault. */
    {"dim-corner", N_("Dim corner")},
    {"high-inrush", N_("High inrush")},
    {"wrong-edid", N_("Wrong EDID")},
    {"off-white", N_("Tinted white")},
};

typedef struct {
    GtkWidget *samples;
    GtkWidget *again;
} Banner;

static const char *
title_of(const char *fault)
{
    for (gsize i = 0; i < G_N_ELEMENTS(titles); i++)
        if (g_str_equal(fault, titles[i].fault))
            return _(titles[i].title);
    return fault;
}

static void
try_sample(PcFlow *flow, GtkWidget *button)
{
    pc_flow_try_sample(flow, g_object_get_data(G_OBJECT(button), "fault"));
}

static void
scan_again(PcFlow *flow)
{
    g_autoptr(GBytes) scan = g_bytes_ref(pc_flow_scene(flow)->order.scan);

    pc_flow_scan(flow, scan);
}

static void
refresh(gpointer view, PcFlow *flow)
{
    const Banner *self = view;

    gtk_widget_set_sensitive(self->samples, !pc_flow_is_running(flow));
    gtk_widget_set_sensitive(self->again, pc_flow_scene(flow)->state == PC_FLOW_VERDICT);
}

static void
add_samples(GtkWidget *banner, PcFlow *flow)
{
    Banner *self = g_new0(Banner, 1);

    self->samples = pc_part_row(banner, "pc-close");
    pc_part_button(self->samples, "sample-good", _("Good panel"), NULL, G_CALLBACK(try_sample), flow);
    for (const char *const *fault = pc_flow_port(flow)->sample_faults; *fault != NULL; fault++) {
        g_autofree char *name = g_strconcat("sample-", *fault, NULL);
        GtkWidget *button =
            pc_part_button(self->samples, name, title_of(*fault), NULL, G_CALLBACK(try_sample), flow);

        g_object_set_data_full(G_OBJECT(button), "fault", g_strdup(*fault), g_free);
    }
    /* Translators: a button that scans the last simulated panel once more, to try a retest. */
    self->again =
        pc_part_button(self->samples, "sample-again", _("Same again"), NULL, G_CALLBACK(scan_again), flow);
    pc_part_follow(banner, flow, refresh, self);
}

GtkWidget *
pc_sim_banner_new(PcFlow *flow)
{
    GtkWidget *banner = pc_part_row(NULL, "pc-sim-banner pc-spaced");

    gtk_widget_set_name(banner, "sim-banner");
    pc_part_add(banner, gtk_label_new(_("SIMULATED BENCH")), "pc-section");
    gtk_widget_set_hexpand(pc_part_text(banner, _("No real panel is tested."), NULL), TRUE);
    if (pc_flow_port(flow)->sample_faults != NULL)
        add_samples(banner, flow);
    return banner;
}

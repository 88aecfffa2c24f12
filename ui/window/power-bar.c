/* Whether the panel may be unplugged, and the way to make it so: on view from every page. */
#include "pieces.h"

typedef struct {
    const char *style;
    const char *icon;
    const char *words;
} Look;

static const Look looks[] = {
    [PC_POWER_OFF] = {"pc-off", "object-select-symbolic", N_("Power off: safe to unplug")},
    [PC_POWER_ON] = {"pc-on", "display-brightness-symbolic", N_("Powered: do not unplug")},
    [PC_POWER_UNKNOWN] = {"pc-unknown", "dialog-warning-symbolic", N_("May be powered: do not unplug")},
    [PC_POWER_EXTERNAL] = {"pc-external", "system-shutdown-symbolic",
                           N_("Switch off by hand before unplugging")},
};
static const Look switching = {"pc-external", "system-shutdown-symbolic", N_("Switching off: do not unplug")};
/* Off for now, but the run may switch it on at any moment. */
static const Look testing = {"pc-external", "system-shutdown-symbolic", N_("Testing: do not unplug")};

typedef struct {
    const Look *look;
    GtkWidget *sign;
    GtkWidget *icon;
    GtkWidget *words;
    GtkWidget *advice;
    GtkWidget *progress;
    GtkWidget *time_left;
    GtkWidget *retry;
    GtkWidget *stop;
} PowerBar;

static const Look *
look_of(const PcScene *scene)
{
    if (scene->making_safe)
        return &switching;
    return scene->state == PC_FLOW_RUNNING && scene->power == PC_POWER_OFF ? &testing : &looks[scene->power];
}

static void
show_look(PowerBar *self, const Look *look)
{
    if (look == self->look)
        return;
    if (self->look != NULL)
        gtk_widget_remove_css_class(self->sign, self->look->style);
    gtk_widget_add_css_class(self->sign, look->style);
    gtk_image_set_from_icon_name(GTK_IMAGE(self->icon), look->icon);
    gtk_label_set_text(GTK_LABEL(self->words), _(look->words));
    self->look = look;
}

static void
show_time(const PowerBar *self, const PcScene *scene, gboolean running)
{
    const double total_s = scene->run.elapsed_s + scene->run.remaining_s;
    g_autofree char *duration = pc_words_duration(ceil(scene->run.remaining_s));
    /* Translators: %s is a time, such as "29 min 40 s". */
    g_autofree char *left = g_strdup_printf(_("About %s left"), duration);

    gtk_widget_set_visible(self->progress, running);
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->progress),
                                  total_s > 0 ? scene->run.elapsed_s / total_s : 0);
    if (scene->stopping)
        pc_part_set_text(self->time_left, _("Stopping…"));
    else
        pc_part_set_text(self->time_left, running && total_s > 0 ? left : NULL);
}

static void
refresh(gpointer view, PcFlow *flow)
{
    PowerBar *self = view;
    const PcScene *scene = pc_flow_scene(flow);
    const gboolean running = pc_flow_is_running(flow);
    const gboolean unsafe =
        !running && !scene->making_safe && (scene->power == PC_POWER_UNKNOWN || scene->power == PC_POWER_ON);
    const char *advice = _("Switch the supply off by hand, or mend the connection and try again.");
    g_autofree char *detailed = scene->power_fault != NULL
                                    ? g_strconcat(advice, "\n", scene->power_fault->message, NULL)
                                    : g_strdup(advice);

    show_look(self, look_of(scene));
    show_time(self, scene, running);
    pc_part_set_text(self->advice, unsafe ? detailed : NULL);
    gtk_widget_set_visible(self->retry, unsafe);
    gtk_widget_set_visible(self->stop, running);
    gtk_widget_set_sensitive(self->stop, !scene->stopping);
}

GtkWidget *
pc_power_bar_new(PcFlow *flow)
{
    PowerBar *self = g_new0(PowerBar, 1);
    GtkWidget *bar = pc_part_row(NULL, "pc-power-bar pc-spaced");

    self->sign = pc_part_row(bar, "pc-power pc-close");
    gtk_widget_set_valign(self->sign, GTK_ALIGN_CENTER);
    self->icon = pc_part_add(self->sign, gtk_image_new(), NULL);
    self->words = pc_part_add(self->sign, gtk_label_new(NULL), NULL);
    gtk_widget_set_name(self->words, "power");

    GtkWidget *middle = pc_part_column(bar, "pc-close");
    g_object_set(middle, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);
    self->advice = pc_part_text(middle, NULL, "pc-small");
    self->time_left = pc_part_text(middle, NULL, "pc-strong numeric");
    gtk_widget_set_name(self->time_left, "time-left");
    self->progress = pc_part_add(middle, gtk_progress_bar_new(), NULL);
    pc_part_set_accessible_name(self->progress, _("Progress of the test"));

    if (pc_plant_of(flow) != NULL)
        pc_part_add(bar, pc_plant_status_new(pc_plant_of(flow)), NULL);
    self->retry = pc_part_button(bar, "make-safe", _("Switch off again"), "pc-wide suggested-action",
                                 G_CALLBACK(pc_flow_make_safe), flow);
    self->stop =
        pc_part_button(bar, "stop", _("Stop"), "pc-wide destructive-action", G_CALLBACK(pc_flow_stop), flow);
    return pc_part_follow(bar, flow, refresh, self);
}

/* What the simulated operator sees on the panel. */
#include "sim-state.h"

static const struct {
    const char *name;
    guint32 rgb;
} plain_pictures[] = {
    {"white", PC_RGB_WHITE}, {"black", PC_RGB_BLACK}, {"red", PC_RGB_RED},
    {"green", PC_RGB_GREEN}, {"blue", PC_RGB_BLUE},
};

static gboolean
is_plain(const PcPicture *picture, guint32 rgb)
{
    return picture->kind == PC_PICTURE_SOLID && picture->background == rgb;
}

static gboolean
shows(const PcSimWorld *self, const char *name)
{
    if (!self->lit || !self->video.on || pc_sim_world_panel_looks_dead(self))
        return FALSE;
    for (gsize i = 0; i < G_N_ELEMENTS(plain_pictures); i++) {
        if (g_str_equal(name, plain_pictures[i].name))
            return is_plain(&self->video.picture, plain_pictures[i].rgb);
    }
    return TRUE;
}

static gboolean
is_visible(const char *defect, const PcPicture *picture)
{
    if (g_str_has_prefix(defect, "bright"))
        return !is_plain(picture, PC_RGB_WHITE);
    if (g_str_has_prefix(defect, "leak"))
        return is_plain(picture, PC_RGB_BLACK);
    if (g_str_has_prefix(defect, "mura"))
        return is_plain(picture, PC_RGB_GREY(128));
    return !is_plain(picture, PC_RGB_BLACK);
}

void
pc_sim_world_look(const PcSimWorld *self, const char *picture_name, GString *answer)
{
    g_auto(GStrv) defects = g_strsplit(self->panel.defects, "; ", 0);

    if (!shows(self, picture_name)) {
        g_string_assign(answer, "wrong");
        return;
    }
    for (char **defect = defects; *defect != NULL; defect++) {
        if (is_visible(*defect, &self->video.picture))
            g_string_append_printf(answer, "%s%s", answer->len > 0 ? "; " : "", *defect);
    }
    if (answer->len == 0)
        g_string_assign(answer, "none");
}

#include "step.h"

/* clang-format off */
static const PcStep *const steps[] = {
    &pc_step_outline,
    &pc_step_inrush,
    &pc_step_edid,
    &pc_step_timing,
    &pc_step_link,
    &pc_step_stray_light,
    &pc_step_corners,
    &pc_step_backlight,
    &pc_step_power,
    &pc_step_ripple,
    &pc_step_visual,
    &pc_step_warmup,
    &pc_step_contrast,
    &pc_step_colour,
    &pc_step_luminance,
    &pc_step_response,
    &pc_step_flicker,
    &pc_step_crosstalk,
    &pc_step_grey_scale,
    &pc_step_viewing,
};
/* clang-format on */

const PcStep *
pc_step_find(const char *id)
{
    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        if (g_str_equal(steps[i]->id, id))
            return steps[i];
    }
    /* No plan file may list it. */
    return g_str_equal(id, pc_step_reference.id) ? &pc_step_reference : NULL;
}

GStrv
pc_sequencer_step_ids(void)
{
    GStrv ids = g_new0(char *, G_N_ELEMENTS(steps) + 1);

    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++)
        ids[i] = g_strdup(steps[i]->id);
    return ids;
}

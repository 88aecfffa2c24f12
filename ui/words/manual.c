/* The requests for a typed figure and for an angle. */
#include "words.h"

typedef struct {
    const char *id;
    const char *words;
} Phrase;

static const Phrase figures[] = {
    {"size.length", N_("Measure the panel's length (its long side).")},
    {"size.width", N_("Measure the panel's width (its short side).")},
    {"size.thickness", N_("Measure the panel's thickness.")},
    {"weight", N_("Weigh the panel without its cable.")},
    {NULL, N_("Measure the panel.")},
};

static const Phrase reasons[] = {
    {"no-number", N_("That does not begin with a number.")},
    {"ambiguous", N_("That comma could mark thousands or decimals: use a point, or nothing.")},
    {"no-unit", N_("The unit is missing.")},
    {"wrong-unit", N_("That unit does not fit.")},
    {"implausible", N_("That is far from any panel of this model: check the point and the unit.")},
    {"other-side", N_("That is the size of the other side.")},
    {"outside", N_("That is outside the limits, so it needs a second reading.")},
    {"differs", N_("That differs from the last reading, so it needs another.")},
    {"again", N_("This angle needs a second reading: check the scale.")},
    {NULL, NULL},
};

static const char *
words_for(const Phrase *phrase, const char *id)
{
    while (phrase->id != NULL && g_strcmp0(phrase->id, id) != 0)
        phrase++;
    return phrase->words != NULL ? _(phrase->words) : NULL;
}

/* Returns (transfer full). */
static char *
tilting(const char *id, guint angle_deg)
{
    if (angle_deg == 0)
        return g_strdup(_("Set the mount back to 0°, so that the meter faces the panel."));
    if (g_strcmp0(id, "viewing.right") == 0)
        return g_strdup_printf(_("Tilt the mount so that the meter looks from the right, at %u°."),
                               angle_deg);
    if (g_strcmp0(id, "viewing.left") == 0)
        return g_strdup_printf(_("Tilt the mount so that the meter looks from the left, at %u°."), angle_deg);
    if (g_strcmp0(id, "viewing.up") == 0)
        return g_strdup_printf(_("Tilt the mount so that the meter looks from above, at %u°."), angle_deg);
    return g_strdup_printf(_("Tilt the mount so that the meter looks from below, at %u°."), angle_deg);
}

const char *
pc_words_asked_again(const PcPrompt *prompt)
{
    return words_for(reasons, prompt->detail);
}

char *
pc_words_figure_prompt(const PcPrompt *prompt)
{
    return g_strdup(words_for(figures, prompt->subject));
}

char *
pc_words_angle_prompt(const PcPrompt *prompt)
{
    g_autofree char *request = tilting(prompt->subject, prompt->number);
    const char *reason = pc_words_asked_again(prompt);

    return reason != NULL ? g_strjoin("\n", reason, request, NULL) : g_steal_pointer(&request);
}

#include "manual-prompts.h"

typedef struct {
    const char *id;
    const char *words;
} Phrase;

static const Phrase figures[] = {
    {"size.length", "Measure the panel's length (its long side), in mm, cm or in."},
    {"size.width", "Measure the panel's width (its short side), in mm, cm or in."},
    {"size.thickness", "Measure the panel's thickness, in mm, cm or in."},
    {"weight", "Weigh the panel without its cable, in g, kg or oz."},
    {NULL, "Measure the panel."},
};

static const Phrase reasons[] = {
    {"no-number", "That does not begin with a number. "},
    {"ambiguous", "That comma could mark thousands or decimals: use a point, or nothing. "},
    {"no-unit", "The unit is missing. "},
    {"wrong-unit", "That unit does not fit. "},
    {"implausible", "That is far from any panel of this model: check the point and the unit. "},
    {"other-side", "That is the size of the other side. "},
    {"outside", "That is outside the limits, so it needs a second reading. "},
    {"differs", "That differs from the last reading, so it needs another. "},
    {NULL, ""},
};

static const Phrase sides[] = {
    {"viewing.right", "the right"},
    {"viewing.left", "the left"},
    {"viewing.up", "above"},
    {"viewing.down", "below"},
    {NULL, ""},
};

static const char *
words_for(const Phrase *phrase, const char *id)
{
    while (phrase->id != NULL && g_strcmp0(phrase->id, id) != 0)
        phrase++;
    return phrase->words;
}

char *
pc_prompt_describe_figure(const PcPrompt *prompt)
{
    return g_strconcat(words_for(reasons, prompt->detail), words_for(figures, prompt->subject), NULL);
}

char *
pc_prompt_describe_angle(const PcPrompt *prompt)
{
    if (prompt->number == 0)
        return g_strdup("Set the mount back to 0 degrees, so that the meter faces the panel.");
    return g_strdup_printf("%sTilt the mount so that the meter looks from %s, at %u degrees.",
                           prompt->detail != NULL ? "This angle needs a second reading: check the scale. "
                                                  : "",
                           words_for(sides, prompt->subject), prompt->number);
}

#include "words.h"

static const char *
title_of_fact(const char *key)
{
    static const struct {
        const char *key;
        const char *title;
    } titles[] = {
        {"visual_criteria", N_("Visual criteria")},
        {"pixel_class", N_("Pixel class (ISO 9241-307)")},
        {"batch", N_("Panel list")},
        {"retest_reason", N_("Reason for the retest")},
        {"decision_rule", N_("Decision rule")},
        {"uncertainties", N_("Uncertainties")},
        {"unguarded", N_("Without a guard band")},
        {"warmup_curve", N_("Warm-up curve learned (s)")},
        {"stable_after_s", N_("Stable after (s)")},
        {"drift_luminance_percent", N_("Bound on luminance drift (%)")},
        {"drift_x", N_("Bound on drift of x")},
        {"drift_y", N_("Bound on drift of y")},
        {"warmup_doubt", N_("Full warm-up given because of")},
        {"skip_allowed_by", N_("Skipping the warm-up allowed by")},
        {"scan", N_("Scanned label")},
        {"adapter", N_("Adapter")},
        {"colorimeter_warnings", N_("Warnings of the colorimeter")},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(titles); i++) {
        if (g_str_equal(titles[i].key, key))
            return _(titles[i].title);
    }
    return key;
}

char *
pc_words_fact(const char *key)
{
    guint attempt = 0;
    const char *step = pc_attempt_split(key, &attempt);

    return step != NULL ? pc_words_attempt(pc_words_step(step), attempt) : g_strdup(title_of_fact(key));
}

#include "words.h"

typedef struct {
    const char *id;
    const char *words;
} Name;

static const Name steps[] = {
    /* Translators: the first step of a run, which makes the instruments ready. */
    {"setup", N_("Preparation")},
    {"outline", N_("Size and weight")},
    {"inrush", N_("Inrush current")},
    {"response", N_("Response time")},
    {"flicker", N_("Flicker")},
    {"edid", N_("Identity (EDID)")},
    {"timing", N_("Video timing")},
    {"link", N_("Link (eDP)")},
    {"stray-light", N_("Stray light")},
    {"corners", N_("Supply corners")},
    {"backlight", N_("Backlight control")},
    {"power", N_("Power draw")},
    {"ripple", N_("Supply ripple")},
    {"visual", N_("Visual inspection")},
    {"warmup", N_("Warm-up")},
    {"contrast", N_("Contrast")},
    {"colour", N_("Colour")},
    {"luminance", N_("Luminance")},
    {"crosstalk", N_("Crosstalk")},
    {"grey-scale", N_("Grey scale")},
    {"viewing", N_("Viewing angle")},
    {"reference", N_("Reference values")},
    /* Translators: the last step of a run. */
    {"power-off", N_("Switching off")},
    {NULL},
};

static const Name roles[] = {
    {"fixture", N_("Fixture")},
    {"supply", N_("Power supply")},
    {"scope", N_("Oscilloscope")},
    {"edid", N_("EDID reader")},
    {"pattern", N_("Pattern source")},
    {"colorimeter", N_("Colorimeter")},
    /* Translators: the XY table that moves the probe. */
    {"stage", N_("Probe stage")},
    {"climate", N_("Room sensor")},
    {"scanner", N_("Barcode scanner")},
    {NULL},
};

static const Name deviations[] = {
    {"warmup", N_("Warm-up skipped")},
    {"warmup-stable", N_("Warm-up ended once stable")},
    {"check-failed", N_("Daily check failed")},
    {"retry", N_("A step was repeated")},
    {"points", N_("Fewer points than specified")},
    {NULL},
};

static const Name findings[] = {
    /* Translators: these lower-case words are values in the table of measurements. */
    {"ok", N_("valid")},
    {"valid", N_("valid")},
    {"bad", N_("damaged")},
    {"no answer", N_("no answer")},
    /* Translators: these three say how a panel works at a corner of its supplies. */
    {"normal", N_("normal")},
    {"dark", N_("dark")},
    {"stuck", N_("stuck on one picture")},
    {"unreadable", N_("unreadable")},
    {"approved", N_("approved")},
    {"not approved", N_("not approved")},
    {"wrong", N_("wrong")},
    {"absent", N_("absent")},
    {"present", N_("present")},
    {"locked", N_("locked")},
    {"not locked", N_("not locked")},
    {"fail", N_("Fail")},
    {"error", N_("Station error")},
    /* Translators: these colours also stand in "The whole panel should be %s". */
    {"white", N_("white")},
    {"black", N_("black")},
    {"red", N_("red")},
    {"green", N_("green")},
    {"blue", N_("blue")},
    {"grey", N_("grey")},
    {"ramp", N_("ramp")},
    {"reverse ramp", N_("reverse ramp")},
    {"checkers", N_("checkers")},
    {"reverse checkers", N_("reverse checkers")},
    {NULL},
};

static const char *
translate(const Name *names, const char *id)
{
    for (; names->id != NULL; names++) {
        if (g_strcmp0(id, names->id) == 0)
            return _(names->words);
    }
    return id;
}

const char *
pc_words_outcome(PcOutcome outcome)
{
    switch (outcome) {
    case PC_OUTCOME_NOT_RUN:
        return _("Not run");
    case PC_OUTCOME_INFO:
        /* Translators: a value that is recorded, but has no limit. */
        return _("For information");
    case PC_OUTCOME_PASS:
        return _("Pass");
    case PC_OUTCOME_ABORTED:
        return _("Stopped");
    case PC_OUTCOME_FAIL:
        return _("Fail");
    case PC_OUTCOME_ERROR:
        break;
    }
    return _("Station error");
}

const char *
pc_words_verdict(const PcRecord *record)
{
    if (!record->marginal)
        return pc_words_outcome(record->verdict);
    return record->verdict == PC_OUTCOME_PASS ? _("Marginal pass") : _("Marginal fail");
}

const char *
pc_words_step(const char *id)
{
    return translate(steps, id);
}

const char *
pc_words_role(const char *role)
{
    return translate(roles, role);
}

const char *
pc_words_deviation(const char *name)
{
    return translate(deviations, name);
}

const char *
pc_words_finding(const char *text)
{
    return translate(findings, text);
}

const char *
pc_words_unit(const char *unit)
{
    if (g_strcmp0(unit, "degC") == 0)
        return "°C";
    if (g_strcmp0(unit, "cd/m2") == 0)
        return "cd/m²";
    if (g_strcmp0(unit, "deg") == 0)
        return "°";
    return unit != NULL ? unit : "";
}

/* Uncertainties are carried to first order, with their parts independent (JCGM 100:2008, 5.1.2). */
#include "decision-rule.h"

#include "colour.h"
#include "number.h"
#include "quantity.h"

#include <string.h>

#define GROUP "decision"
#define FIGURE_PREFIX "figure."
#define BAND_DIGITS 4
/* Of the reference triangles, in x and y. */
#define NTSC_AREA 0.1582
#define SRGB_AREA 0.11205

typedef enum {
    LUMINANCE,
    LUMINANCE_FLOOR,
    LUMINANCE_REPEAT,
    CHROMA,
    CHROMA_REPEAT,
    CURRENT,
    VOLTAGE,
    SCOPE,
    SHUNT,
    TIME,
    ANGLE,
    LENGTH,
    WEIGHT,
    N_PARTS,
} Part;

static const struct {
    const char *key;
    double most;
} parts[N_PARTS] = {
    [LUMINANCE] = {"luminance_percent", 50},
    [LUMINANCE_FLOOR] = {"luminance_cd_m2", 10},
    [LUMINANCE_REPEAT] = {"luminance_repeatability_percent", 50},
    [CHROMA] = {"chromaticity", 0.05},
    [CHROMA_REPEAT] = {"chromaticity_repeatability", 0.05},
    [CURRENT] = {"current_percent", 50},
    [VOLTAGE] = {"voltage_percent", 50},
    [SCOPE] = {"scope_percent", 50},
    [SHUNT] = {"shunt_percent", 50},
    [TIME] = {"time_percent", 50},
    [ANGLE] = {"angle_deg", 20},
    [LENGTH] = {"length_mm", 5},
    [WEIGHT] = {"weight_g", 100},
};

static const char *const rule_names[] = {"simple", "iso-14253", "ilac-g8", "3-sigma", "6-sigma", NULL};
/* The guard band over the expanded uncertainty. */
static const double rule_factors[] = {0, 0.83, 1, 1.5, 3};

typedef struct {
    double amount;
    gboolean percent;
} Stated;

struct PcDecisionRule {
    int rule;
    double of[N_PARTS];  /* k = 2; NAN if not given */
    GHashTable *figures; /* a measurement's id to its Stated */
    GString *text;       /* the keys, as given */
};

static void
note_key(PcDecisionRule *self, PcIni *ini, const char *key)
{
    g_string_append_printf(self->text, "%s%s=%s", self->text->len > 0 ? "; " : "", key,
                           pc_ini_text(ini, GROUP, key, ""));
}

static gboolean
is_figure(const char *id)
{
    if (g_str_has_prefix(id, "uniformity."))
        return g_ascii_string_to_unsigned(id + strlen("uniformity."), 10, 1, G_MAXUINT, NULL, NULL);
    return pc_quantity_find(id) != NULL && !pc_quantity_is_condition(id);
}

static void
read_figure(PcDecisionRule *self, PcIni *ini, const char *key)
{
    g_autofree char *id = g_ascii_strdown(key + strlen(FIGURE_PREFIX), -1);
    g_autofree char *text = g_strdup(pc_ini_text(ini, GROUP, key, ""));
    Stated stated = {.percent = g_str_has_suffix(text, "%")};

    if (stated.percent)
        text[strlen(text) - 1] = '\0';
    if (!is_figure(id))
        pc_ini_refuse(ini, GROUP, key, "%s names no figure of a panel; use an id from `models show`", key);
    else if (!pc_number_parse_typed(text, &stated.amount) || stated.amount < 0)
        pc_ini_refuse(ini, GROUP, key, "cannot read %s; write an amount in the figure's unit, or such as 2%%",
                      key);
    else
        g_hash_table_insert(self->figures, g_steal_pointer(&id), g_memdup2(&stated, sizeof stated));
    note_key(self, ini, key);
}

PcDecisionRule *
pc_decision_rule_new(PcIni *ini)
{
    if (!pc_ini_has_group(ini, GROUP))
        return NULL;

    PcDecisionRule *self = g_new0(PcDecisionRule, 1);
    g_auto(GStrv) keys = pc_ini_keys(ini, GROUP);

    self->figures = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    self->text = g_string_new(NULL);
    pc_ini_require(ini, GROUP, "rule");
    self->rule = pc_ini_choice(ini, GROUP, "rule", 0, rule_names);
    for (Part part = 0; part < N_PARTS; part++) {
        self->of[part] = pc_ini_number(ini, GROUP, parts[part].key, NAN, 0, parts[part].most);
        if (!isnan(self->of[part]))
            note_key(self, ini, parts[part].key);
    }
    for (char **key = keys; *key != NULL; key++) {
        if (g_ascii_strncasecmp(*key, FIGURE_PREFIX, strlen(FIGURE_PREFIX)) == 0)
            read_figure(self, ini, *key);
    }
    if (self->rule != 0 && self->text->len == 0)
        pc_ini_refuse(ini, GROUP, "rule", "the rule has no uncertainty to work on; add one, such as %s=2",
                      parts[LUMINANCE].key);
    return self;
}

void
pc_decision_rule_free(PcDecisionRule *self)
{
    if (self == NULL)
        return;
    g_hash_table_unref(self->figures);
    g_string_free(self->text, TRUE);
    g_free(self);
}

void
pc_decision_rule_note(const PcDecisionRule *self, PcRecord *record)
{
    g_autofree char *rule = g_strdup_printf("%s (w = %s U)", rule_names[self->rule],
                                            pc_number_text(rule_factors[self->rule]).text);

    pc_record_set_fact(record, PC_FACT_DECISION_RULE, rule);
    pc_record_set_fact(record, PC_FACT_UNCERTAINTIES, self->text->len > 0 ? self->text->str : NULL);
}

/* What a formula works from. NAN in any part that it needs makes its result NAN. */
typedef struct {
    const double *of;
    const PcRecord *record;
    double value;
} Input;

static double
or_else(double given, double fallback)
{
    return isnan(given) ? fallback : given;
}

static double
value_of(const Input *in, const char *id)
{
    const PcMeasurement *measurement = pc_record_measurement(in->record, id);

    return measurement != NULL ? measurement->value : NAN;
}

static double
luminance_cd_m2(const Input *in, double level_cd_m2)
{
    return hypot(level_cd_m2 * in->of[LUMINANCE] / 100, or_else(in->of[LUMINANCE_FLOOR], 0));
}

static double
of_luminance(const Input *in)
{
    return luminance_cd_m2(in, in->value);
}

/* White and black lie in different ranges of the meter, so nothing is taken to cancel. */
static double
of_contrast(const Input *in)
{
    const double black = value_of(in, "black.luminance");
    const double white = black * in->value;

    return in->value * hypot(luminance_cd_m2(in, white) / white, luminance_cd_m2(in, black) / black);
}

/* Between two readings of like light, the meter's scale cancels. */
static double
of_ratio(const Input *in)
{
    return in->value * G_SQRT2 * or_else(in->of[LUMINANCE_REPEAT], in->of[LUMINANCE]) / 100;
}

/* The figure is a ratio less one, in %. */
static double
of_crosstalk(const Input *in)
{
    return of_ratio(&(Input){in->of, in->record, 100 + in->value});
}

static double
of_temperature(const Input *in)
{
    const PcChroma white = {value_of(in, "white.x"), value_of(in, "white.y")};
    const double step = in->of[CHROMA];

    if (isnan(step + white.x + white.y))
        return NAN;
    return hypot(pc_chroma_temperature_k((PcChroma){white.x + step, white.y}) -
                     pc_chroma_temperature_k((PcChroma){white.x - step, white.y}),
                 pc_chroma_temperature_k((PcChroma){white.x, white.y + step}) -
                     pc_chroma_temperature_k((PcChroma){white.x, white.y - step})) /
           2;
}

/* A distance in u'v' between two readings near D65; its direction is unknown, so this bounds it. */
static double
of_colour_spread(const Input *in)
{
    const PcChroma white = {0.3127, 0.3290};
    const double step = or_else(in->of[CHROMA_REPEAT], in->of[CHROMA]);

    return G_SQRT2 * hypot(pc_chroma_delta_uv(white, (PcChroma){white.x + step, white.y}),
                           pc_chroma_delta_uv(white, (PcChroma){white.x, white.y + step}));
}

/* A corner that moves changes a triangle's area by half the opposite side. */
static double
triangle_area(const Input *in)
{
    const double x[] = {value_of(in, "red.x"), value_of(in, "green.x"), value_of(in, "blue.x")};
    const double y[] = {value_of(in, "red.y"), value_of(in, "green.y"), value_of(in, "blue.y")};
    double sides = 0;

    for (int i = 0; i < 3; i++)
        sides = hypot(sides, hypot(x[i] - x[(i + 1) % 3], y[i] - y[(i + 1) % 3]));
    return in->of[CHROMA] * sides / 2;
}

static double
of_ntsc(const Input *in)
{
    return 100 * triangle_area(in) / NTSC_AREA;
}

static double
of_srgb(const Input *in)
{
    return 100 * triangle_area(in) / SRGB_AREA;
}

static double
of_inrush(const Input *in)
{
    return in->value * hypot(in->of[SCOPE], or_else(in->of[SHUNT], 0)) / 100;
}

/* One supply reads both rails, so their errors are taken to add, and the total has the same share. */
static double
of_power(const Input *in)
{
    return in->value * hypot(in->of[CURRENT], or_else(in->of[VOLTAGE], 0)) / 100;
}

/* The first pattern that matches counts. Without a formula, the figure is read directly. */
static const struct {
    const char *pattern;
    double (*formula)(const Input *in);
    Part part;
    gboolean percent;
} figures[] = {
    {"*.luminance", of_luminance},
    {"contrast", of_contrast},
    {"uniformity.*", of_ratio},
    {"crosstalk", of_crosstalk},
    {"*.x", NULL, CHROMA},
    {"*.y", NULL, CHROMA},
    {"white.cct", of_temperature},
    {"colour.uniformity", of_colour_spread},
    {"gamut.ntsc", of_ntsc},
    {"gamut.srgb", of_srgb},
    {"power.inrush", of_inrush},
    {"power.idd", NULL, CURRENT, TRUE},
    {"power.pdd", of_power},
    {"power.pled", of_power},
    {"power.total", of_power},
    {"link.hpd_voltage", NULL, SCOPE, TRUE},
    {"link.hpd_delay", NULL, TIME, TRUE},
    {"response.*", NULL, TIME, TRUE},
    {"viewing.*", NULL, ANGLE},
    {"size.*", NULL, LENGTH},
    {"weight", NULL, WEIGHT},
};

/* They are counted or decoded, and so exact. */
static gboolean
is_exact(const char *id)
{
    return g_str_has_prefix(id, "visual.") || g_str_has_prefix(id, "timing.") ||
           g_str_equal(id, "link.lanes") || g_str_equal(id, "link.rate");
}

static double
uncertainty_of(const PcDecisionRule *self, const PcRecord *record, const PcMeasurement *measurement)
{
    const Stated *stated = g_hash_table_lookup(self->figures, measurement->id);
    const Input in = {self->of, record, fabs(measurement->value)};

    if (stated != NULL)
        return stated->amount * (stated->percent ? in.value / 100 : 1);
    for (gsize i = 0; i < G_N_ELEMENTS(figures); i++) {
        if (!g_pattern_match_simple(figures[i].pattern, measurement->id))
            continue;
        if (figures[i].formula != NULL)
            return figures[i].formula(&in);
        return self->of[figures[i].part] * (figures[i].percent ? in.value / 100 : 1);
    }
    return is_exact(measurement->id) ? 0 : NAN;
}

static void
note_unguarded(PcRecord *record, const char *id)
{
    const char *before = pc_record_fact(record, PC_FACT_UNGUARDED);
    g_auto(GStrv) ids = g_strsplit(before != NULL ? before : "", "; ", -1);
    g_autofree char *after = before != NULL ? g_strconcat(before, "; ", id, NULL) : g_strdup(id);

    if (!g_strv_contains((const char *const *)ids, id))
        pc_record_set_fact(record, PC_FACT_UNGUARDED, after);
}

void
pc_decision_rule_guard(const PcDecisionRule *self, PcRecord *record, PcMeasurement *measurement)
{
    if (self->rule == 0 || !pc_limit_judges(measurement->limit) || !isfinite(measurement->value) ||
        pc_quantity_is_condition(measurement->id))
        return;

    const double band = rule_factors[self->rule] * uncertainty_of(self, record, measurement);
    if (isfinite(band))
        measurement->guard_band += pc_number_round(band, BAND_DIGITS);
    else
        note_unguarded(record, measurement->id);
}

/* Each limit that plan standard judges, for each model: a panel just inside it and one just outside. */
#include "number.h"
#include "rig.h"

#define VDD_V 3.3

typedef struct {
    const char *prefix;
    double margin; /* a little over what the instrument resolves; a share of the limit unless absolute */
    gboolean absolute;
    /* Returns (transfer full): the lines that give the panel @value for @id. */
    char *(*panel)(const PcModel *model, const char *id, double value);
} Recipe;

static char *
plain(const PcModel *model, const char *id, double value)
{
    const char *dot = strrchr(id, '.');

    return g_strdup_printf("%s=%s\n", dot != NULL ? dot + 1 : id, pc_number_text(value).text);
}

static char *
logic_power(const PcModel *model, const char *id, double watts)
{
    return plain(model, "idd", watts / VDD_V * 1000);
}

static char *
total_power(const PcModel *model, const char *id, double watts)
{
    return g_strdup_printf("idd=200\npled=%s\n", pc_number_text(watts - 0.2 * VDD_V).text);
}

static char *
chromaticity(const PcModel *model, const char *id, double value)
{
    g_autofree char *colour = g_strndup(id, strlen(id) - 2);
    const gboolean is_x = g_str_has_suffix(id, ".x");
    g_autofree char *other_id = g_strconcat(colour, is_x ? ".y" : ".x", NULL);
    /* A saturated red must keep x + y within 1. */
    const double other = MIN(pc_model_limit(model, other_id).typ, 1 - value);

    return g_strdup_printf("%s=%s;%s\n", colour, pc_number_text(is_x ? value : other).text,
                           pc_number_text(is_x ? other : value).text);
}

/* One dim point: the first of the set in question, in a field of 300 cd/m2. */
static char *
uniformity(const PcModel *model, const char *id, double value)
{
    const PcPointSet *set = pc_model_point_set(model, (guint)g_ascii_strtoull(strchr(id, '.') + 1, NULL, 10));
    const PcPointSet *all = pc_model_largest_set(model);
    const double dim = model->uniformity == PC_UNIFORMITY_MAX_OVER_MIN ? 300 / value : 300 * value / 100;
    GString *text = g_string_new("luminance=");

    for (guint i = 0; i < all->count; i++) {
        const gboolean is_dim =
            all->points[i].x_mm == set->points[0].x_mm && all->points[i].y_mm == set->points[0].y_mm;
        g_string_append_printf(text, "%s;", pc_number_text(is_dim ? dim : 300).text);
    }
    return g_string_free(text, FALSE);
}

static const Recipe recipes[] = {
    {"power.inrush", 0.015, FALSE, plain},     {"power.idd", 1, TRUE, plain},
    {"power.pdd", 0.004, TRUE, logic_power},   {"power.pled", 0.015, TRUE, plain},
    {"power.total", 0.02, TRUE, total_power},  {"white.luminance", 0.001, FALSE, plain},
    {"uniformity.", 0.001, FALSE, uniformity}, {"contrast", 0.002, FALSE, plain},
    {"white.", 0.0002, TRUE, chromaticity},    {"red.", 0.0002, TRUE, chromaticity},
    {"green.", 0.0002, TRUE, chromaticity},    {"blue.", 0.0002, TRUE, chromaticity},
};

static const Recipe *
recipe_for(const char *id)
{
    for (gsize i = 0; i < G_N_ELEMENTS(recipes); i++) {
        if (g_str_has_prefix(id, recipes[i].prefix))
            return &recipes[i];
    }
    g_error("no recipe for the judged limit %s", id);
}

static void
try_value(Rig *rig, const char *id, double value, PcOutcome expected)
{
    g_autofree char *lines = recipe_for(id)->panel(rig->job.model, id, value);
    g_autofree char *text = g_strconcat("noise=0\n", lines, NULL);
    g_autoptr(PcRecord) record = rig_inspect(rig, text);
    const PcMeasurement *measurement = measured(record, id);

    if (measurement->outcome != expected)
        g_error("%s of %g read %g: %s", id, value, measurement->value, pc_outcome_name(measurement->outcome));
    if (expected == PC_OUTCOME_FAIL) {
        assert_verdict(record, PC_OUTCOME_FAIL);
        assert_step(record, measurement->step, PC_OUTCOME_FAIL, NULL);
    }
    /* A broken limit does not stop the plan. */
    g_assert_cmpint(pc_record_step(record, "luminance")->outcome, !=, PC_OUTCOME_NOT_RUN);
}

static void
try_bound(Rig *rig, const char *id, double bound, double outward)
{
    const Recipe *recipe = recipe_for(id);
    const double step = outward * recipe->margin * (recipe->absolute ? 1 : bound);

    if (isnan(bound))
        return;
    try_value(rig, id, bound - step, PC_OUTCOME_PASS);
    try_value(rig, id, bound + step, PC_OUTCOME_FAIL);
}

static void
test_model(gconstpointer name)
{
    g_autoptr(Rig) rig = rig_new(name, NULL);
    g_autoptr(PcRecord) good = rig_inspect(rig, "noise=0");
    guint judged = 0;

    for (guint i = 0; i < good->measurements->len; i++) {
        const PcMeasurement *measurement = g_ptr_array_index(good->measurements, i);

        if (!pc_limit_judges(measurement->limit) || g_str_has_prefix(measurement->id, "condition."))
            continue;
        try_bound(rig, measurement->id, measurement->limit.min, -1);
        try_bound(rig, measurement->id, measurement->limit.max, 1);
        judged++;
    }

    /* And the plan left out none of the limits that are its own. */
    for (guint i = 0; i < rig->job.model->limits->len; i++) {
        const PcModelLimit *limit = g_ptr_array_index(rig->job.model->limits, i);

        if (pc_limit_judges(limit->limit) &&
            g_regex_match_simple("^(power|white|red|green|blue|uniformity|contrast)", limit->id, 0, 0))
            judged--;
    }
    g_assert_cmpuint(judged, ==, 0);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(rig_models); i++) {
        g_autofree char *path = g_strconcat("/limits/", rig_models[i], NULL);
        g_test_add_data_func(path, rig_models[i], test_model);
    }
    return g_test_run();
}

#include "spc.h"

#include "statistics.h"

static const struct {
    const char *name;
    const char *text;
} rules[PC_N_RUN_RULES] = {
    {"beyond-limits", "beyond a control limit"},
    {"two-of-three", "2 of 3 beyond two sigma, on one side"},
    {"four-of-five", "4 of 5 beyond one sigma, on one side"},
    {"run", G_STRINGIFY(PC_RULE_RUN_POINTS) " in a row on one side of the centre"},
    {"trend", G_STRINGIFY(PC_RULE_TREND_POINTS) " in a row rising or falling"},
};

const char *
pc_run_rule_name(PcRunRule rule)
{
    return rules[g_bit_storage(rule) - 1].name;
}

const char *
pc_run_rule_text(PcRunRule rule)
{
    return rules[g_bit_storage(rule) - 1].text;
}

static gboolean
check_amount(gsize count, PcChartOptions options, GError **error)
{
    const guint size = options.subgroup_size;
    const gsize points = count / size;
    const gsize used = options.baseline != 0 ? options.baseline : points;
    const guint needed = MAX(PC_CHART_MIN_SUBGROUPS, (PC_CHART_MIN_VALUES + size - 1) / size);
    const char *noun = size == 1 ? "values" : "subgroups";

    if (size > PC_RANGE_MAX_SIZE && !options.by_deviation)
        return pc_fail(
            error, PC_ERROR_INVALID,
            "subgroups of %u are too large for a range chart, which takes %d; use an X-bar/s chart", size,
            PC_RANGE_MAX_SIZE);
    if (size == 1 && options.by_deviation)
        return pc_fail(error, PC_ERROR_INVALID, "an X-bar/s chart needs subgroups of 2 or more");
    if (used > points)
        return pc_fail(error, PC_ERROR_NOT_FOUND,
                       "too little data: the baseline is %zu %s, and there are %zu", used, noun, points);
    return used >= needed ||
           pc_fail(error, PC_ERROR_NOT_FOUND, "too little data: a chart needs %u %s, and %s %zu", needed,
                   noun, options.baseline != 0 ? "the baseline has" : "has", used);
}

static void
add_points(PcChart *self, const double *values, gboolean by_deviation)
{
    const guint size = self->subgroup_size;

    for (guint i = 0; i < self->count; i += size) {
        PcChartPoint point = {.value = pc_sample_mean(values + i, size), .range = NAN};

        if (size > 1)
            point.range = (by_deviation ? pc_sample_deviation : pc_sample_range)(values + i, size);
        else if (i > 0)
            point.range = fabs(values[i] - values[i - 1]);
        g_array_append_val(self->points, point);
    }
}

static void
set_limits(PcChart *self, gboolean by_deviation)
{
    const guint first = self->subgroup_size == 1 ? 1 : 0;
    const guint span = MAX(self->subgroup_size, 2);
    /* Textbooks and other programs take d2 to three decimals, and our limits should match theirs. */
    const double mean_factor =
        by_deviation ? pc_constant_c4(span) : round(pc_constant_d2(span) * 1000) / 1000;
    const double spread_factor = by_deviation ? sqrt(1 - mean_factor * mean_factor) : pc_constant_d3(span);
    double sum = 0;

    for (guint i = first; i < self->baseline; i++)
        sum += g_array_index(self->points, PcChartPoint, i).range;
    self->range_centre = sum / (self->baseline - first);
    self->sigma = self->range_centre / mean_factor;
    self->lcl = self->centre - 3 * self->sigma / sqrt(self->subgroup_size);
    self->ucl = self->centre + 3 * self->sigma / sqrt(self->subgroup_size);
    self->range_lcl = fmax(0, self->range_centre - 3 * spread_factor * self->sigma);
    self->range_ucl = self->range_centre + 3 * spread_factor * self->sigma;
}

/* fmin() passes over the side that has no limit. Values that never vary show a coarse gauge, not a perfect
 * process. */
static void
set_capability(PcChart *self)
{
    const PcLimit limit = self->limit;
    const double within = self->sigma > 0 ? self->sigma : NAN;
    const double overall = self->sigma_overall > 0 ? self->sigma_overall : NAN;

    self->cp = (limit.max - limit.min) / (6 * within);
    self->cpl = (self->centre - limit.min) / (3 * within);
    self->cpu = (limit.max - self->centre) / (3 * within);
    self->cpk = fmin(self->cpl, self->cpu);
    self->cpm = (limit.max - limit.min) / (6 * hypot(within, self->centre - limit.typ));
    self->pp = (limit.max - limit.min) / (6 * overall);
    self->ppk = fmin(self->centre - limit.min, limit.max - self->centre) / (3 * overall);
}

/* Whether point @last, and @needed in all of the @span that end there, lie over @sigmas out on one side. */
static gboolean
crowds_one_side(const PcChart *self, guint last, guint needed, guint span, double sigmas)
{
    const PcChartPoint *points = &g_array_index(self->points, PcChartPoint, 0);
    const double distance = sigmas * (self->ucl - self->centre) / 3;
    const double side = points[last].value > self->centre ? 1 : -1;
    guint count = 0;

    for (guint back = 0; back < span && back <= last; back++) {
        if ((points[last - back].value - self->centre) * side > distance)
            count++;
        else if (back == 0)
            return FALSE;
    }
    return count >= needed;
}

static gboolean
ends_trend(const PcChart *self, guint last)
{
    const PcChartPoint *points = &g_array_index(self->points, PcChartPoint, 0);
    int steps = 0;

    if (last + 1 < PC_RULE_TREND_POINTS)
        return FALSE;
    for (guint i = last + 2 - PC_RULE_TREND_POINTS; i <= last; i++)
        steps += (points[i].value > points[i - 1].value) - (points[i].value < points[i - 1].value);
    return ABS(steps) == PC_RULE_TREND_POINTS - 1;
}

/* The Western Electric rules, and Nelson's trend. Each marks the point that completes it. */
static void
apply_rules(PcChart *self)
{
    for (guint i = 0; i < self->points->len; i++)
        g_array_index(self->points, PcChartPoint, i).broken =
            (crowds_one_side(self, i, 1, 1, 3) ? PC_RULE_BEYOND_LIMITS : 0) |
            (crowds_one_side(self, i, 2, 3, 2) ? PC_RULE_TWO_OF_THREE : 0) |
            (crowds_one_side(self, i, 4, 5, 1) ? PC_RULE_FOUR_OF_FIVE : 0) |
            (crowds_one_side(self, i, PC_RULE_RUN_POINTS, PC_RULE_RUN_POINTS, 0) ? PC_RULE_RUN : 0) |
            (ends_trend(self, i) ? PC_RULE_TREND : 0);
}

/* Values after the last whole subgroup wait for the rest of theirs. */
PcChart *
pc_chart_new_full(const double *values, gsize count, PcChartOptions options, PcLimit limit, GError **error)
{
    g_return_val_if_fail(options.subgroup_size > 0, NULL);
    if (!check_amount(count, options, error))
        return NULL;

    const guint points = (guint)(count / options.subgroup_size);
    const guint baseline = options.baseline != 0 ? options.baseline : points;
    PcChart *self = g_new(PcChart, 1);

    *self = (PcChart){
        .count = points * options.subgroup_size,
        .subgroup_size = options.subgroup_size,
        .centre = pc_sample_mean(values, (gsize)baseline * options.subgroup_size),
        .sigma_overall = pc_sample_deviation(values, (gsize)baseline * options.subgroup_size),
        .limit = limit,
        .points = g_array_sized_new(FALSE, FALSE, sizeof(PcChartPoint), points),
        .baseline = baseline,
    };
    add_points(self, values, options.by_deviation);
    set_limits(self, options.by_deviation);
    set_capability(self);
    apply_rules(self);
    return self;
}

PcChart *
pc_chart_new(const double *values, gsize count, guint subgroup_size, PcLimit limit, GError **error)
{
    return pc_chart_new_full(values, count, (PcChartOptions){.subgroup_size = subgroup_size}, limit, error);
}

void
pc_chart_free(PcChart *self)
{
    if (self == NULL)
        return;
    g_array_unref(self->points);
    g_free(self);
}

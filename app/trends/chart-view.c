#include "chart-view.h"

#include "grid.h"
#include "json-writer.h"

#define MAX_BINS 16
#define BAR_COLUMNS 40
#define MAX_LISTED 12

PcNumberText
pc_figure_text(double value, double sigma)
{
    if (!isfinite(value))
        return (PcNumberText){"-"};
    if (sigma > 1e-7 && fabs(value) < 1e12)
        return pc_number_fixed(value, (guint)CLAMP(2 - floor(log10(sigma)), 0, 9));
    return pc_number_text(pc_number_round(value, 6));
}

static const char *
chart_name(const PcChartView *view)
{
    if (view->chart->subgroup_size == 1)
        return "individuals";
    return view->by_deviation ? "xbar-s" : "xbar-r";
}

static const char *
spread_name(const PcChartView *view)
{
    if (view->chart->subgroup_size == 1)
        return "moving range";
    return view->by_deviation ? "standard deviation" : "range";
}

static gboolean
spread_is_beyond(const PcChart *chart, const PcChartPoint *point)
{
    return point->range > chart->range_ucl || point->range < chart->range_lcl;
}

static void
write_heading(const PcChartView *view, GString *out)
{
    const PcSeries *series = view->series;

    pc_append(out, PC_STYLE_STRONG, "%s", view->title);
    if (series != NULL && *series->unit != '\0')
        pc_append(out, PC_STYLE_PLAIN, " in %s", series->unit);
    if (view->grouping != NULL && series != NULL)
        pc_append(out, PC_STYLE_STRONG, "  %s %s", view->grouping,
                  series->group != NULL ? series->group : "(none)");
    if (series != NULL && series->simulated)
        pc_append(out, PC_STYLE_CAUTION, "  SIMULATED");
    if (series != NULL && series->with_deviations > 0)
        pc_append(out, PC_STYLE_CAUTION, "  %u with deviations", series->with_deviations);
    g_string_append_c(out, '\n');
}

static void
write_figures(const PcChartView *view, GString *out)
{
    const PcChart *c = view->chart;
    g_autoptr(PcGrid) lines = pc_grid_new("lrrr");

    g_string_append_printf(out, "%u values", c->count);
    if (c->subgroup_size > 1)
        g_string_append_printf(out, " in %u subgroups of %u", c->points->len, c->subgroup_size);
    if (c->baseline < c->points->len)
        g_string_append_printf(out, "; the figures are from the first %u points", c->baseline);
    g_string_append(out, "\n\n");
    pc_grid_add_row(lines, PC_STYLE_FAINT, (const char *[]){"", "lower", "centre", "upper"});
    pc_grid_add_row(
        lines, PC_STYLE_PLAIN,
        (const char *[]){c->subgroup_size > 1 ? "mean" : "value", pc_figure_text(c->lcl, c->sigma).text,
                         pc_figure_text(c->centre, c->sigma).text, pc_figure_text(c->ucl, c->sigma).text});
    pc_grid_add_row(lines, PC_STYLE_PLAIN,
                    (const char *[]){spread_name(view), pc_figure_text(c->range_lcl, c->sigma).text,
                                     pc_figure_text(c->range_centre, c->sigma).text,
                                     pc_figure_text(c->range_ucl, c->sigma).text});
    pc_grid_add_row(lines, PC_STYLE_PLAIN,
                    (const char *[]){"specification", pc_figure_text(c->limit.min, 0).text,
                                     pc_figure_text(c->limit.typ, 0).text,
                                     pc_figure_text(c->limit.max, 0).text});
    pc_grid_write(lines, out);
    g_string_append_printf(out, "\nwithin   sigma %s  Cp %s  Cpk %s\noverall  sigma %s  Pp %s  Ppk %s\n",
                           pc_figure_text(c->sigma, c->sigma).text, pc_figure_text(c->cp, 1).text,
                           pc_figure_text(c->cpk, 1).text, pc_figure_text(c->sigma_overall, c->sigma).text,
                           pc_figure_text(c->pp, 1).text, pc_figure_text(c->ppk, 1).text);
}

static void
write_cautions(const PcChartView *view, GString *out)
{
    const struct {
        gboolean applies;
        const char *text;
    } cautions[] = {
        {view->chart->baseline < PC_CHART_FIRM_POINTS,
         "With fewer than " G_STRINGIFY(PC_CHART_FIRM_POINTS) " points, these figures are provisional."},
        {view->chart->sigma == 0, "The values do not vary, so no capability can be given."},
        {!pc_limit_judges(view->chart->limit), "Capability needs a limit: give --lsl or --usl."},
        {view->series != NULL && view->series->limit_changed,
         "The limit changed during these runs; the newest is used."},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cautions); i++) {
        if (cautions[i].applies) {
            pc_append(out, PC_STYLE_CAUTION, "%s", cautions[i].text);
            g_string_append_c(out, '\n');
        }
    }
}

static void
add_limit_row(PcGrid *grid, const char *name, double bound)
{
    if (isnan(bound))
        return;
    pc_grid_add_row(
        grid, PC_STYLE_CAUTION,
        (const char *[]){name, pc_number_text(bound).text, "", "----------------------------------------"});
}

/* 1, 2 or 5 times a power of ten, so that readings with few digits fall evenly. */
static double
round_width(double least)
{
    const double power = pow(10, floor(log10(least)));

    if (least <= 2 * power)
        return least <= power ? power : 2 * power;
    return least <= 5 * power ? 5 * power : 10 * power;
}

typedef enum {
    BELOW,
    INSIDE,
    ABOVE,
    N_ZONES
} Zone;

typedef struct {
    double start;
    double width; /* 0 if all values are equal */
    guint counts[N_ZONES][MAX_BINS + 2];
    guint tallest;
} Histogram;

/* A bin that a limit cuts is counted in two parts, so no bar mixes good values with bad ones. */
static Histogram
count_bins(const double *values, guint count, PcLimit limit)
{
    Histogram histogram = {.start = values[0], .tallest = 1};
    double high = values[0];

    for (guint i = 0; i < count; i++) {
        histogram.start = fmin(histogram.start, values[i]);
        high = fmax(high, values[i]);
    }
    if (high - histogram.start > 1e-12 * fabs(high) + 1e-100) {
        histogram.width = round_width((high - histogram.start) / MIN(MAX_BINS, 2 * sqrt(count)));
        histogram.start = floor(histogram.start / histogram.width + 1e-9) * histogram.width;
    }
    for (guint i = 0; i < count; i++) {
        /* A value on an edge goes to the bin above, unless that edge is the upper limit. */
        const double nudge = values[i] == limit.max ? -1e-9 : 1e-9;
        const double place =
            histogram.width > 0 ? (values[i] - histogram.start) / histogram.width + nudge : 0;
        const int zone = INSIDE + (values[i] > limit.max) - (values[i] < limit.min);
        const guint height = ++histogram.counts[zone][(guint)CLAMP(place, 0, MAX_BINS + 1)];

        histogram.tallest = MAX(histogram.tallest, height);
    }
    return histogram;
}

static void
add_bars(PcGrid *grid, const Histogram *histogram, Zone zone, double from, double to)
{
    const guint *counts = histogram->counts[zone];
    guint first = 0;
    guint end = MAX_BINS + 2;

    while (first < end && counts[first] == 0)
        first++;
    while (end > first && counts[end - 1] == 0)
        end--;
    for (guint bin = first; bin < end; bin++) {
        const double low = histogram->start + bin * histogram->width;
        const double scale = fmin(1, (double)BAR_COLUMNS / histogram->tallest);
        g_autofree char *bar =
            g_strnfill((gsize)ceil(counts[bin] * scale - 1e-9), zone == INSIDE ? '#' : 'x');

        pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%s to",
                           pc_figure_text(fmax(low, from), 10 * histogram->width).text);
        pc_grid_add(grid, PC_STYLE_PLAIN,
                    pc_figure_text(fmin(low + histogram->width, to), 10 * histogram->width).text);
        pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%u", counts[bin]);
        pc_grid_add(grid, zone == INSIDE ? PC_STYLE_PLAIN : PC_STYLE_BAD, bar);
    }
}

static void
write_histogram(const PcChartView *view, GString *out)
{
    const PcLimit limit = view->chart->limit;
    const Histogram histogram =
        count_bins(&g_array_index(view->values, double, 0), view->chart->count, limit);
    g_autoptr(PcGrid) grid = pc_grid_new("rrrl");

    add_bars(grid, &histogram, BELOW, NAN, limit.min);
    add_limit_row(grid, "min", limit.min);
    add_bars(grid, &histogram, INSIDE, limit.min, limit.max);
    add_limit_row(grid, "max", limit.max);
    add_bars(grid, &histogram, ABOVE, limit.max, NAN);
    g_string_append_c(out, '\n');
    pc_grid_write(grid, out);
}

/* The newest points that break @rule, or with 0 the limits of the spread. FALSE if none does. */
static gboolean
write_breaks(const PcChartView *view, guint rule, GString *out)
{
    g_autoptr(GString) list = g_string_new(NULL);
    guint count = 0;

    for (guint i = view->chart->points->len; i-- > 0;) {
        const PcChartPoint *point = &g_array_index(view->chart->points, PcChartPoint, i);

        if ((rule != 0 ? (point->broken & rule) != 0 : spread_is_beyond(view->chart, point)) &&
            count++ < MAX_LISTED) {
            g_autofree char *number = g_strdup_printf("subgroup %u", i + 1);

            g_string_prepend(list, count > 1 ? ", " : "");
            g_string_prepend(list, view->labels != NULL ? view->labels->pdata[i] : number);
        }
    }
    if (count == 0)
        return FALSE;
    if (rule != 0)
        pc_append(out, PC_STYLE_CAUTION, "%s", pc_run_rule_text(rule));
    else
        pc_append(out, PC_STYLE_CAUTION, "%s beyond its limit", spread_name(view));
    pc_append(out, PC_STYLE_PLAIN, ": %s", list->str);
    if (count > MAX_LISTED)
        g_string_append_printf(out, " and %u earlier", count - MAX_LISTED);
    g_string_append_c(out, '\n');
    return TRUE;
}

void
pc_chart_view_write_text(const PcChartView *view, GString *out)
{
    gboolean broken = FALSE;

    write_heading(view, out);
    if (view->chart == NULL) {
        g_string_append_printf(out, "%s\n", view->problem);
        return;
    }
    write_figures(view, out);
    write_cautions(view, out);
    write_histogram(view, out);
    g_string_append_c(out, '\n');
    for (guint i = 0; i < PC_N_RUN_RULES; i++)
        broken |= write_breaks(view, 1U << i, out);
    if (!write_breaks(view, 0, out) && !broken)
        g_string_append(out, "No run rule is broken.\n");
}

static void
write_json_points(const PcChartView *view, GString *out)
{
    pc_json_open(out, "points", '[');
    for (guint i = 0; i < view->chart->points->len; i++) {
        const PcChartPoint *point = &g_array_index(view->chart->points, PcChartPoint, i);

        pc_json_open(out, NULL, '{');
        pc_json_text(out, "label", view->labels != NULL ? view->labels->pdata[i] : NULL);
        pc_json_number(out, "value", point->value);
        pc_json_number(out, "spread", point->range);
        pc_json_open(out, "broken", '[');
        for (guint rule = 1; rule < 1U << PC_N_RUN_RULES; rule <<= 1)
            if (point->broken & rule)
                pc_json_text(out, NULL, pc_run_rule_name(rule));
        if (spread_is_beyond(view->chart, point))
            pc_json_text(out, NULL, "spread");
        pc_json_close(out, ']');
        pc_json_close(out, '}');
    }
    pc_json_close(out, ']');
}

static void
write_json_figures(const PcChartView *view, GString *out)
{
    const PcChart *c = view->chart;
    const struct {
        const char *key;
        double value;
    } figures[] = {
        {"count", c->count},
        {"subgroup_size", c->subgroup_size},
        {"baseline", c->baseline},
        {"centre", c->centre},
        {"sigma", c->sigma},
        {"lcl", c->lcl},
        {"ucl", c->ucl},
        {"spread_centre", c->range_centre},
        {"spread_lcl", c->range_lcl},
        {"spread_ucl", c->range_ucl},
        {"lsl", c->limit.min},
        {"usl", c->limit.max},
        {"cp", c->cp},
        {"cpk", c->cpk},
        {"cpl", c->cpl},
        {"cpu", c->cpu},
        {"cpm", c->cpm},
        {"sigma_overall", c->sigma_overall},
        {"pp", c->pp},
        {"ppk", c->ppk},
    };

    pc_json_text(out, "chart", chart_name(view));
    pc_json_boolean(out, "provisional", c->baseline < PC_CHART_FIRM_POINTS);
    for (gsize i = 0; i < G_N_ELEMENTS(figures); i++)
        pc_json_number(out, figures[i].key, figures[i].value);
    write_json_points(view, out);
}

void
pc_chart_view_write_json(const PcChartView *view, GString *out)
{
    pc_json_open(out, NULL, '{');
    pc_json_integer(out, "format", 1);
    if (view->series != NULL) {
        if (view->grouping != NULL)
            pc_json_text(out, view->grouping, view->series->group);
        pc_json_text(out, "unit", view->series->unit);
        pc_json_boolean(out, "simulated", view->series->simulated);
        pc_json_integer(out, "with_deviations", view->series->with_deviations);
        pc_json_boolean(out, "limit_changed", view->series->limit_changed);
    }
    if (view->chart != NULL) {
        write_json_figures(view, out);
    } else {
        pc_json_integer(out, "count", view->values->len);
        pc_json_text(out, "problem", view->problem);
    }
    pc_json_close(out, '}');
    g_string_append_c(out, '\n');
}

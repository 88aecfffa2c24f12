#include "chart-view.h"
#include "console.h"
#include "options.h"
#include "trend-options.h"

#define MAX_COUNT 1000000

static gboolean
read_count(const PcArgs *args, const char *option, guint *count, GError **error)
{
    const char *text = pc_args_value(args, option);
    guint64 number;

    if (text == NULL)
        return TRUE;
    if (!g_ascii_string_to_unsigned(text, 10, 1, MAX_COUNT, &number, NULL))
        return pc_fail(error, PC_ERROR_INVALID, "--%s: \"%s\" is not a whole number from 1 to %d", option,
                       text, MAX_COUNT);
    *count = (guint)number;
    return TRUE;
}

static gboolean
check_apart(const PcArgs *args, const char *one, const char *other, GError **error)
{
    return !pc_args_has(args, one) || !pc_args_has(args, other) ||
           pc_fail(error, PC_ERROR_INVALID, "--%s and --%s do the same job; keep one", one, other);
}

static gboolean
read_chart_options(const PcArgs *args, PcChartOptions *options, GError **error)
{
    static const char *const spreads[] = {"range", "s", NULL};
    guint spread = 0;

    *options = (PcChartOptions){.subgroup_size = 1};
    if (!check_apart(args, "subgroup", "subgroup-size", error) ||
        !check_apart(args, "phase", "baseline", error) ||
        !read_count(args, "subgroup-size", &options->subgroup_size, error) ||
        !read_count(args, "baseline", &options->baseline, error) ||
        !pc_options_read_choice(args, "spread", spreads, &spread, error))
        return FALSE;
    options->by_deviation = spread == 1;
    return TRUE;
}

/* Among groups, one with too little data says so in its place. */
static gboolean
show(const PcArgs *args, PcChartView view, PcChartOptions options, PcLimit limit, GError **error)
{
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(GError) fault = NULL;
    g_autoptr(PcChart) chart = NULL;

    if (!pc_options_read_limit(args, &limit, error) ||
        !pc_options_read_number(args, "target", &limit.typ, error))
        return FALSE;
    chart = pc_chart_new_full((const double *)(gconstpointer)view.values->data, view.values->len, options,
                              limit, &fault);
    if (chart == NULL && (view.grouping == NULL || !pc_error_is(fault, PC_ERROR_NOT_FOUND))) {
        g_propagate_error(error, g_steal_pointer(&fault));
        return FALSE;
    }
    if (chart != NULL && chart->count < view.values->len)
        pc_say("left out the last %u of %u values, which fill no subgroup", view.values->len - chart->count,
               view.values->len);
    view.chart = chart;
    view.problem = fault != NULL ? fault->message : NULL;
    view.by_deviation = options.by_deviation;
    (pc_args_has(args, "json") ? pc_chart_view_write_json : pc_chart_view_write_text)(&view, out);
    pc_print(out->str);
    return TRUE;
}

static gboolean
chart_file(const PcArgs *args, PcChartOptions options, GError **error)
{
    PcReadingsFile file;

    if (pc_args_require(args, "value", "name the column that holds the readings", error) == NULL ||
        !pc_options_read_file(args, &file, error))
        return FALSE;
    file.subgroup = pc_args_value(args, "subgroup");
    file.phase = pc_args_value(args, "phase");

    g_autoptr(PcReadings) readings = pc_readings_load(&file, error);

    if (readings == NULL)
        return FALSE;
    if (readings->blanks > 0)
        pc_say("%s: rows left out for having no %s: %u", file.path, file.value, readings->blanks);
    if (file.subgroup != NULL)
        options.subgroup_size = readings->subgroup_size;
    if (file.phase != NULL)
        options.baseline = MAX(MIN(readings->baseline, 1), readings->baseline / options.subgroup_size);
    return show(
        args,
        (PcChartView){.title = file.value,
                      .values = readings->values,
                      .labels = options.subgroup_size == readings->subgroup_size ? readings->labels : NULL},
        options, PC_LIMIT_NONE, error);
}

static gboolean
chart_runs(const PcArgs *args, PcChartOptions options, GError **error)
{
    const char *measurement = pc_args_value(args, "measurement");
    guint grouping = PC_GROUP_BY_MODEL;
    g_autoptr(PcTrendSource) source = pc_options_read_choice(args, "by", pc_grouping_names, &grouping, error)
                                          ? pc_trend_source_open(args, error)
                                          : NULL;
    g_autoptr(GPtrArray) all =
        source != NULL ? pc_store_series_by(source->store, &source->filter, measurement, grouping, error)
                       : NULL;

    if (all == NULL)
        return FALSE;
    if (all->len == 0)
        return pc_trend_source_explain_none(source, measurement, error) &&
               pc_fail(error, PC_ERROR_NOT_FOUND,
                       "too little data: no run in %s that passed or failed matches",
                       pc_store_path(source->store));

    const char *model = source->filter.runs.model;
    g_autofree char *title =
        model != NULL ? g_strconcat(model, "  ", measurement, NULL) : g_strdup(measurement);

    for (guint i = 0; i < all->len; i++) {
        const PcSeries *series = all->pdata[i];
        const PcChartView view = {
            .title = title,
            .grouping = pc_args_has(args, "by") ? pc_grouping_names[grouping] : NULL,
            .series = series,
            .values = series->values,
            .labels = options.subgroup_size == 1 ? series->serials : NULL,
        };

        if (i > 0 && !pc_args_has(args, "json"))
            pc_print("\n");
        if (!show(args, view, options, series->limit, error))
            return FALSE;
    }
    return TRUE;
}

static PcExit
run(const PcArgs *args, GError **error)
{
    PcChartOptions options;

    if (!pc_options_check_source(args, error) || !read_chart_options(args, &options, error) ||
        !(pc_args_has(args, "input") ? chart_file : chart_runs)(args, options, error))
        return pc_trend_exit(*error);
    return PC_EXIT_OK;
}

static const PcOption options[] = {
    {"measurement", "ID", "The figure of stored runs, such as power.idd"},
    {"by", "GROUP", "One chart for each model, lot, supplier or station", "model|lot|supplier|station"},
    {"subgroup", "COLUMN", "The file's column that names each value's subgroup"},
    {"subgroup-size", "N", "Make a subgroup of every N values"},
    {"spread", "range|s", "Chart each subgroup's range (default) or standard deviation"},
    {"baseline", "N", "Take the limits from the first N points, and judge all by them"},
    {"phase", "COLUMN", "The same, from the rows that agree with the first in this column"},
    {"target", "X", "The target, for Cpm (default: the typical value)"},
    {NULL},
};

const PcCommand pc_command_spc = {
    .name = "spc",
    .summary = "Give one figure's control limits, capability and histogram",
    .syntax =
        {.details =
             "Give --model and --measurement for stored runs, or --input and --value for a file. Each\n"
             "panel counts once, with its first run that passed or failed. Too little data exits with 2.",
         .groups = {options, pc_options_readings_file, pc_options_trend_filter, pc_options_any_results,
                    pc_options_json, pc_options_encoding}},
    .run = run,
};

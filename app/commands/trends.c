#include "drift-view.h"
#include "grid.h"
#include "json-writer.h"
#include "number.h"
#include "options.h"
#include "trend-options.h"

/* Of fewer panels, the counts are given and no percentage. */
#define YIELD_MIN_PANELS 10

typedef struct {
    const char *grouping;
    const GPtrArray *yields;
    const GPtrArray *pareto;
    const GPtrArray *drifts;
    guint judged;
    gboolean simulated;
} Trends;

static double
yield_percent(const PcTally *tally)
{
    return tally->panels >= YIELD_MIN_PANELS ? 100.0 * (tally->panels - tally->failed) / tally->panels : NAN;
}

static void
write_title(GString *out, const char *title)
{
    pc_append(out, PC_STYLE_STRONG, "%s", title);
    g_string_append_c(out, '\n');
}

static void
write_yields(const Trends *trends, GString *out)
{
    g_autoptr(PcGrid) grid = pc_grid_new("lrrrr");

    pc_append(out, PC_STYLE_STRONG, "First-pass yield");
    if (trends->simulated)
        pc_append(out, PC_STYLE_CAUTION, "  SIMULATED");
    g_string_append_c(out, '\n');
    pc_grid_add_row(grid, PC_STYLE_FAINT,
                    (const char *[]){trends->grouping, "panels", "failed", "yield", "with deviations"});
    for (guint i = 0; i < trends->yields->len; i++) {
        const PcTally *tally = trends->yields->pdata[i];

        pc_grid_add(grid, PC_STYLE_PLAIN, tally->name != NULL ? tally->name : "(none)");
        pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%u", tally->panels);
        pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%u", tally->failed);
        /* Rounded down, so that 100 % means no failure. */
        if (isnan(yield_percent(tally)))
            pc_grid_add(grid, PC_STYLE_FAINT, "too few");
        else
            pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%s %%",
                               pc_number_fixed(floor(yield_percent(tally) * 10 + 1e-9) / 10, 1).text);
        pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%u", tally->with_deviations);
    }
    pc_grid_write(grid, out);
}

static void
write_pareto(const GPtrArray *pareto, GString *out)
{
    g_autoptr(PcGrid) grid = pc_grid_new("lrrl");
    guint total = 0;
    guint so_far = 0;

    write_title(out, "Failures");
    for (guint i = 0; i < pareto->len; i++)
        total += ((const PcTally *)pareto->pdata[i])->failed;
    if (total == 0) {
        g_string_append(out, "None.\n");
        return;
    }
    pc_grid_add_row(grid, PC_STYLE_FAINT, (const char *[]){"measurement", "panels", "cumulative", ""});
    for (guint i = 0; i < pareto->len; i++) {
        const PcTally *tally = pareto->pdata[i];
        g_autofree char *bar = g_strnfill((gsize)ceil(30.0 * tally->failed / total), '#');

        so_far += tally->failed;
        pc_grid_add(grid, PC_STYLE_PLAIN, tally->name);
        pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%u", tally->failed);
        pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%s %%", pc_number_fixed(100.0 * so_far / total, 0).text);
        pc_grid_add(grid, PC_STYLE_PLAIN, bar);
    }
    pc_grid_write(grid, out);
}

static void
write_drifts(const Trends *trends, GString *out)
{
    write_title(out, "Drift within limits");
    if (trends->judged == 0)
        g_string_append_printf(
            out,
            "Too little data: it takes %d panels of one model, at one station, with the same deviations.\n",
            PC_MEAN_SHIFT_MIN_VALUES);
    else if (trends->drifts->len == 0)
        g_string_append_printf(out, "None, in the %u figures that have enough data.\n", trends->judged);
    for (guint i = 0; i < trends->drifts->len; i++) {
        g_autofree char *text = pc_drift_notice_text(trends->drifts->pdata[i]);

        pc_append(out, PC_STYLE_CAUTION, "%s", text);
        g_string_append_c(out, '\n');
    }
}

static void
write_text(const Trends *trends, GString *out)
{
    if (trends->yields->len == 0) {
        g_string_append(out, "Too little data: no run that passed or failed matches.\n");
        return;
    }
    write_yields(trends, out);
    g_string_append_c(out, '\n');
    write_pareto(trends->pareto, out);
    g_string_append_c(out, '\n');
    write_drifts(trends, out);
}

static void
write_json_notice(const PcDriftNotice *notice, GString *out)
{
    pc_json_open(out, NULL, '{');
    pc_json_text(out, "model", notice->model);
    pc_json_text(out, "station", notice->station);
    pc_json_text(out, "measurement", notice->measurement);
    pc_json_text(out, "unit", notice->unit);
    pc_json_number(out, "before", notice->shift.before);
    pc_json_number(out, "recent", notice->shift.recent);
    pc_json_number(out, "sigma", notice->shift.sigma);
    pc_json_number(out, "min", notice->limit.min);
    pc_json_number(out, "max", notice->limit.max);
    pc_json_close(out, '}');
}

static void
write_json(const Trends *trends, GString *out)
{
    pc_json_open(out, NULL, '{');
    pc_json_integer(out, "format", 1);
    pc_json_boolean(out, "simulated", trends->simulated);
    pc_json_open(out, "yields", '[');
    for (guint i = 0; i < trends->yields->len; i++) {
        const PcTally *tally = trends->yields->pdata[i];

        pc_json_open(out, NULL, '{');
        pc_json_text(out, trends->grouping, tally->name);
        pc_json_integer(out, "panels", tally->panels);
        pc_json_integer(out, "failed", tally->failed);
        pc_json_number(out, "yield_percent", yield_percent(tally));
        pc_json_integer(out, "with_deviations", tally->with_deviations);
        pc_json_close(out, '}');
    }
    pc_json_close(out, ']');
    pc_json_open(out, "pareto", '[');
    for (guint i = 0; i < trends->pareto->len; i++) {
        const PcTally *tally = trends->pareto->pdata[i];

        pc_json_open(out, NULL, '{');
        pc_json_text(out, "measurement", tally->name);
        pc_json_integer(out, "failed", tally->failed);
        pc_json_close(out, '}');
    }
    pc_json_close(out, ']');
    pc_json_integer(out, "figures_judged", trends->judged);
    pc_json_open(out, "drifts", '[');
    for (guint i = 0; i < trends->drifts->len; i++)
        write_json_notice(trends->drifts->pdata[i], out);
    pc_json_close(out, ']');
    pc_json_close(out, '}');
    g_string_append_c(out, '\n');
}

static PcExit
run(const PcArgs *args, GError **error)
{
    guint grouping = PC_GROUP_BY_MODEL;
    guint judged = 0;
    g_autoptr(PcTrendSource) source = pc_options_read_choice(args, "by", pc_grouping_names, &grouping, error)
                                          ? pc_trend_source_open(args, error)
                                          : NULL;
    g_autoptr(GPtrArray) yields =
        source != NULL ? pc_store_yields(source->store, &source->filter, grouping, error) : NULL;
    g_autoptr(GPtrArray) pareto =
        yields != NULL ? pc_store_pareto(source->store, &source->filter, error) : NULL;
    g_autoptr(GPtrArray) drifts =
        pareto != NULL ? pc_store_drifts(source->store, &source->filter, &judged, error) : NULL;
    g_autoptr(GPtrArray) newest =
        drifts != NULL ? pc_store_newest(source->store, NULL, PC_PARTS_NONE, 1, error) : NULL;
    g_autoptr(GString) out = g_string_new(NULL);

    if (newest == NULL)
        return pc_trend_exit(*error);

    const Trends trends = {pc_grouping_names[grouping],
                           yields,
                           pareto,
                           drifts,
                           judged,
                           newest->len > 0 && ((const PcRecord *)newest->pdata[0])->simulated};

    (pc_args_has(args, "json") ? write_json : write_text)(&trends, out);
    pc_print(out->str);
    return PC_EXIT_OK;
}

static const PcOption options[] = {
    {"by", "GROUP", "Give the yield of each model (default), lot, supplier or station",
     "model|lot|supplier|station"},
    {NULL},
};

const PcCommand pc_command_trends = {
    .name = "trends",
    .summary = "Show first-pass yield, what fails most, and what drifts",
    .syntax = {.details = "Each panel counts once, with its first run that passed or failed.",
               .groups = {options, pc_options_trend_filter, pc_options_any_results, pc_options_json,
                          pc_options_encoding}},
    .run = run,
};

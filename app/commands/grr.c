#include "chart-view.h"
#include "grid.h"
#include "json-writer.h"
#include "options.h"
#include "trend-options.h"

/* The manual's guide, for GRR as a share of the total variation. */
#define GOOD_PERCENT 10
#define POOR_PERCENT 30
#define TOLERANCE_SIGMAS 6

static const char *const methods[] = {
    [PC_GAUGE_ANOVA] = "anova", [PC_GAUGE_AVERAGE_RANGE] = "average-range", NULL};
static const char *const sources[PC_N_ANOVA_ROWS] = {"part", "operator", "interaction", "error", "total"};

typedef struct {
    PcStudy *study;
    PcLimit limit;
    guint runs;
    guint with_deviations;
    gboolean simulated;
} Input;

static void
add_run(const PcRepeat *repeat, gpointer data)
{
    Input *input = data;

    pc_study_add(input->study, repeat->serial,
                 repeat->operator_name != NULL ? repeat->operator_name : "(none)", repeat->value);
    input->limit = repeat->limit;
    input->runs++;
    input->with_deviations += repeat->deviated != FALSE;
    input->simulated |= repeat->simulated;
}

static PcStudy *
read_runs(const PcArgs *args, Input *input, GError **error)
{
    const char *measurement = pc_args_value(args, "measurement");
    g_autoptr(PcTrendSource) source = pc_trend_source_open(args, error);
    g_autoptr(PcStudy) study = pc_study_new();

    input->study = study;
    if (source == NULL ||
        !pc_store_repeats(source->store, &source->filter, measurement, add_run, input, error) ||
        (input->runs == 0 && !pc_trend_source_explain_none(source, measurement, error)))
        return NULL;

    const guint left_out = pc_study_trim(study);

    if (left_out > 0)
        pc_say(
            "left out %u of %u runs, so that every operator has measured every panel equally often; --lot or "
            "--since picks a study's own runs",
            left_out, input->runs);
    if (input->with_deviations > 0)
        pc_say("%u of the %u runs have deviations", input->with_deviations, input->runs);
    return g_steal_pointer(&study);
}

static PcStudy *
read_file(const PcArgs *args, GError **error)
{
    PcReadingsFile file;

    return pc_options_read_file(args, &file, error) ? pc_study_load(&file, error) : NULL;
}

typedef struct {
    const char *key;
    const char *words;
    double sigma;
    double percent;      /* of the total's standard deviation */
    double contribution; /* % of its variance */
    double of_tolerance; /* % */
} Component;

#define N_COMPONENTS 5

static void
list_components(const PcGauge *gauge, PcLimit limit, Component *list)
{
    const Component named[N_COMPONENTS] = {
        {"ev", "repeatability (EV)", gauge->ev}, {"av", "reproducibility (AV)", gauge->av},
        {"grr", "gauge R&R (GRR)", gauge->grr},  {"pv", "parts (PV)", gauge->pv},
        {"tv", "total (TV)", gauge->tv},
    };

    for (guint i = 0; i < N_COMPONENTS; i++) {
        list[i] = named[i];
        list[i].percent = 100 * list[i].sigma / gauge->tv;
        list[i].contribution = list[i].percent * list[i].percent / 100;
        list[i].of_tolerance = 100 * TOLERANCE_SIGMAS * list[i].sigma / (limit.max - limit.min);
    }
}

static void
json_number(GString *out, const char *prefix, const char *name, double value)
{
    g_autofree char *key = g_strconcat(prefix, name, NULL);

    pc_json_number(out, key, value);
}

static void
write_json_anova(const PcGauge *gauge, GString *out)
{
    for (int i = 0; i < PC_N_ANOVA_ROWS; i++) {
        json_number(out, "df_", sources[i], gauge->anova[i].df);
        json_number(out, "ss_", sources[i], gauge->anova[i].ss);
        if (i < PC_ANOVA_TOTAL)
            json_number(out, "ms_", sources[i], gauge->anova[i].ms);
        if (i < PC_ANOVA_ERROR) {
            json_number(out, "f_", sources[i], gauge->anova[i].f);
            json_number(out, "p_", sources[i], gauge->anova[i].p);
        }
    }
    pc_json_boolean(out, "pooled", gauge->pooled);
    pc_json_number(out, "var_repeatability", gauge->ev * gauge->ev);
    pc_json_number(out, "var_operator", gauge->operator_variance);
    pc_json_number(out, "var_interaction", gauge->interaction_variance);
    pc_json_number(out, "var_part", gauge->pv * gauge->pv);
}

static void
write_json(const PcGauge *gauge, const Input *input, GString *out)
{
    Component list[N_COMPONENTS];

    list_components(gauge, input->limit, list);
    pc_json_open(out, NULL, '{');
    pc_json_integer(out, "format", 1);
    pc_json_text(out, "method", methods[gauge->method]);
    if (input->runs > 0)
        pc_json_boolean(out, "simulated", input->simulated);
    pc_json_integer(out, "parts", gauge->parts);
    pc_json_integer(out, "operators", gauge->operators);
    pc_json_integer(out, "trials", gauge->trials);
    pc_json_number(out, "ndc", gauge->ndc);
    for (guint i = 0; i < N_COMPONENTS; i++) {
        pc_json_number(out, list[i].key, list[i].sigma);
        json_number(out, "pct_", list[i].key, list[i].percent);
        json_number(out, "pct_contribution_", list[i].key, list[i].contribution);
        json_number(out, "pct_tolerance_", list[i].key, list[i].of_tolerance);
    }
    if (gauge->method == PC_GAUGE_ANOVA)
        write_json_anova(gauge, out);
    pc_json_close(out, '}');
    g_string_append_c(out, '\n');
}

static void
write_anova(const PcGauge *gauge, GString *out)
{
    g_autoptr(PcGrid) grid = pc_grid_new("lrrrrr");

    pc_grid_add_row(grid, PC_STYLE_FAINT, (const char *[]){"", "df", "SS", "MS", "F", "p"});
    for (int i = 0; i < PC_N_ANOVA_ROWS; i++) {
        const PcAnovaRow *row = &gauge->anova[i];

        if (row->df > 0)
            pc_grid_add_row(grid, PC_STYLE_PLAIN,
                            (const char *[]){sources[i], pc_number_text(row->df).text,
                                             pc_figure_text(row->ss, 0).text, pc_figure_text(row->ms, 0).text,
                                             pc_figure_text(row->f, 0.5).text,
                                             pc_figure_text(row->p, 0.5).text});
    }
    pc_grid_write(grid, out);
    if (gauge->operators > 1)
        g_string_append(out, gauge->pooled ? "The interaction is pooled into the error.\n"
                                           : "The interaction counts as reproducibility.\n");
    g_string_append_c(out, '\n');
}

static void
write_judgement(const PcGauge *gauge, GString *out)
{
    const double percent = 100 * gauge->grr / gauge->tv;
    const char *const words[] = {"acceptable", "marginal", "not acceptable"};

    if (gauge->ev == 0)
        g_string_append(
            out, "\nNo trial differs from another: the readings are too coarse to judge the gauge by.\n");
    else
        g_string_append_printf(out, "\nDistinct categories: %s. GRR is %s %% of the total variation: %s.\n",
                               pc_number_text(gauge->ndc).text, pc_number_fixed(percent, 1).text,
                               words[(percent >= GOOD_PERCENT) + (percent > POOR_PERCENT)]);
    if (gauge->operators == 1)
        g_string_append(out,
                        "With one operator, reproducibility is unknown, and GRR is repeatability alone.\n");
    if (gauge->parts < PC_GAUGE_USUAL_PARTS)
        g_string_append_printf(out, "With fewer than %d parts, these figures are provisional.\n",
                               PC_GAUGE_USUAL_PARTS);
}

static void
write_text(const PcGauge *gauge, const Input *input, GString *out)
{
    g_autoptr(PcGrid) grid = pc_grid_new("lrrrr");
    Component list[N_COMPONENTS];

    list_components(gauge, input->limit, list);
    pc_append(out, PC_STYLE_STRONG, "Gauge R&R by %s",
              gauge->method == PC_GAUGE_ANOVA ? "ANOVA" : "average and range");
    g_string_append_printf(out, ": %u parts, %u %s, %u trials", gauge->parts, gauge->operators,
                           gauge->operators == 1 ? "operator" : "operators", gauge->trials);
    if (input->simulated)
        pc_append(out, PC_STYLE_CAUTION, "  SIMULATED");
    g_string_append(out, "\n\n");
    if (gauge->method == PC_GAUGE_ANOVA)
        write_anova(gauge, out);
    pc_grid_add_row(grid, PC_STYLE_FAINT,
                    (const char *[]){"", "sigma", "% of total", "% of variance", "% of tolerance"});
    for (guint i = 0; i < N_COMPONENTS; i++)
        pc_grid_add_row(grid, PC_STYLE_PLAIN,
                        (const char *[]){list[i].words, pc_figure_text(list[i].sigma, gauge->grr / 10).text,
                                         pc_figure_text(list[i].percent, 1).text,
                                         pc_figure_text(list[i].contribution, 1).text,
                                         pc_figure_text(list[i].of_tolerance, 1).text});
    pc_grid_write(grid, out);
    write_judgement(gauge, out);
}

static gboolean
read_method(const PcArgs *args, guint *method, double *pool_above, GError **error)
{
    return pc_options_read_choice(args, "method", methods, method, error) &&
           pc_options_read_number(args, "pool-above", pool_above, error) &&
           ((*pool_above >= 0 && *pool_above <= 1) ||
            pc_fail(error, PC_ERROR_INVALID, "--pool-above takes a p from 0 to 1, such as 0.25"));
}

static PcExit
run(const PcArgs *args, GError **error)
{
    g_autoptr(PcStudy) study = NULL;
    g_autoptr(GString) out = g_string_new(NULL);
    Input input = {.limit = PC_LIMIT_NONE};
    guint method = PC_GAUGE_ANOVA;
    double pool_above = PC_GAUGE_POOL_ABOVE;
    PcGauge gauge;

    if (!pc_options_check_source(args, error) || !read_method(args, &method, &pool_above, error))
        return PC_EXIT_REFUSED;
    study = pc_args_has(args, "input") ? read_file(args, error) : read_runs(args, &input, error);
    if (study == NULL || !pc_options_read_limit(args, &input.limit, error))
        return pc_trend_exit(*error);
    if (!pc_study_analyse(study, method, pool_above, &gauge, error)) {
        if (pc_args_has(args, "input"))
            g_prefix_error(error, "%s: ", pc_args_value(args, "input"));
        return PC_EXIT_REFUSED;
    }
    (pc_args_has(args, "json") ? write_json : write_text)(&gauge, &input, out);
    pc_print(out->str);
    return PC_EXIT_OK;
}

static const PcOption options[] = {
    {"method", "NAME", "anova (default) or average-range", "anova|average-range"},
    {"pool-above", "P", "Pool the interaction if its p is above this (default: 0.05)"},
    {"measurement", "ID", "The figure of stored runs, such as power.idd"},
    {NULL},
};

const PcCommand pc_command_grr = {
    .name = "grr",
    .summary = "Work out a gauge R&R study, from a file or stored runs",
    .syntax =
        {.details =
             "A file has the columns part, operator, trial and value. With --model and --measurement, each\n"
             "serial is a part, and an operator's runs of it are the trials. Too little data exits with 2.",
         .groups = {options, pc_options_readings_file, pc_options_trend_filter, pc_options_any_results,
                    pc_options_json, pc_options_encoding}},
    .run = run,
};

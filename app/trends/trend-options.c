#include "trend-options.h"

#include "filter-options.h"
#include "number.h"

const PcOption pc_options_trend_filter[] = {
    {"model", "MODEL", "Only this model"},
    {"lot", "ID", "Only this lot"},
    {"supplier", "NAME", "Only the lots that were opened with this supplier"},
    {"station", "NAME", "Only this station"},
    {"serial", "SCAN", "Only this panel"},
    {"verdict", "VERDICT", "Only pass, or only fail", "pass|fail"},
    {"since", "DATE", "From this local date on, such as 2026-12-21"},
    {"until", "DATE", "Up to and including this local date"},
    {"no-deviations", NULL, "Leave out runs with a deviation, such as a skipped warm-up"},
    {NULL},
};

const PcOption pc_options_readings_file[] = {
    {"input", "FILE", "Read this CSV file, in place of stored runs"},
    {"value", "COLUMN", "Its column of readings"},
    {"decimal", "point|comma", "Its decimal mark (default: told from the file)"},
    {"lsl", "X", "The lower specification limit (default: that of the newest run)"},
    {"usl", "X", "The upper one"},
    {NULL},
};

const char *const pc_grouping_names[] = {"model", "lot", "supplier", "station", NULL};

gboolean
pc_options_read_choice(const PcArgs *args, const char *option, const char *const *choices, guint *index,
                       GError **error)
{
    const char *word = pc_args_value(args, option);

    if (word == NULL)
        return TRUE;
    for (guint i = 0; choices[i] != NULL; i++) {
        if (g_ascii_strcasecmp(word, choices[i]) == 0) {
            *index = i;
            return TRUE;
        }
    }
    pc_fail_unknown(error, "choice", word, choices);
    g_prefix_error(error, "--%s: ", option);
    return FALSE;
}

gboolean
pc_options_read_number(const PcArgs *args, const char *option, double *value, GError **error)
{
    const char *text = pc_args_value(args, option);

    return text == NULL || pc_number_parse_typed(text, value) ||
           pc_fail(error, PC_ERROR_INVALID, "--%s: \"%s\" is not a plain number; write it such as 73.95",
                   option, text);
}

gboolean
pc_options_read_limit(const PcArgs *args, PcLimit *limit, GError **error)
{
    if (!pc_options_read_number(args, "lsl", &limit->min, error) ||
        !pc_options_read_number(args, "usl", &limit->max, error))
        return FALSE;
    if (limit->min >= limit->max)
        return pc_fail(error, PC_ERROR_INVALID,
                       "the lower limit, %s, is not below the upper, %s; check --lsl and --usl",
                       pc_number_text(limit->min).text, pc_number_text(limit->max).text);
    return TRUE;
}

gboolean
pc_options_read_file(const PcArgs *args, PcReadingsFile *file, GError **error)
{
    static const char *const marks[] = {"point", "comma", NULL};
    guint mark = 2;

    if (!pc_options_read_choice(args, "decimal", marks, &mark, error))
        return FALSE;
    *file = (PcReadingsFile){
        .path = pc_args_value(args, "input"),
        .encoding = pc_args_value(args, "encoding"),
        .decimal_mark = ".,"[mark],
        .value = pc_args_value(args, "value"),
    };
    return TRUE;
}

static gboolean
refuse_any(const PcArgs *args, const PcOption *options, const char *reason, GError **error)
{
    for (; options->name != NULL; options++)
        if (pc_args_has(args, options->name))
            return pc_fail(error, PC_ERROR_INVALID, "--%s %s", options->name, reason);
    return TRUE;
}

gboolean
pc_options_check_source(const PcArgs *args, GError **error)
{
    static const PcOption of_runs[] = {{"measurement"}, {"by"}, {NULL}};
    static const PcOption of_file[] = {{"value"}, {"subgroup"}, {"phase"}, {"decimal"}, {NULL}};
    static const char not_for_file[] = "is for stored runs; leave out either it or --input";

    if (pc_args_has(args, "input"))
        return refuse_any(args, of_runs, not_for_file, error) &&
               refuse_any(args, pc_options_trend_filter, not_for_file, error);
    if (!refuse_any(args, of_file, "is for a file; name that with --input, or leave it out", error))
        return FALSE;
    if (!pc_args_has(args, "measurement"))
        return pc_fail(error, PC_ERROR_INVALID,
                       "give --model and --measurement for stored runs, or --input for a file");
    return g_strcmp0(pc_args_value(args, "by"), "model") == 0 ||
           pc_args_require(args, "model", "each model has its own values and limits", error) != NULL;
}

PcTrendSource *
pc_trend_source_open(const PcArgs *args, GError **error)
{
    static const char *const verdicts[] = {"pass", "fail", NULL};
    g_autoptr(PcTrendSource) self = g_new0(PcTrendSource, 1);
    PcCentralQuery query = {.scope = PC_CENTRAL_PANELS};

    self->strings = g_ptr_array_new_with_free_func(g_free);
    query.runs.station = pc_filter_keep_name(self->strings, pc_args_value(args, "station"));
    self->store = pc_options_open_filtered(args, verdicts, &query, self->strings, error);
    self->filter = (PcTrendFilter){
        .runs = query.runs,
        .supplier = pc_filter_keep_name(self->strings, pc_args_value(args, "supplier")),
        .without_deviations = pc_args_has(args, "no-deviations"),
    };
    return self->store != NULL ? g_steal_pointer(&self) : NULL;
}

void
pc_trend_source_free(PcTrendSource *self)
{
    if (self == NULL)
        return;
    g_clear_pointer(&self->store, pc_store_free);
    g_ptr_array_unref(self->strings);
    g_free(self);
}

gboolean
pc_trend_source_explain_none(const PcTrendSource *self, const char *measurement, GError **error)
{
    g_auto(GStrv) ids = pc_store_judged_ids(self->store, &self->filter, error);

    return ids != NULL && (ids[0] == NULL || pc_fail_unknown(error, "numeric measurement", measurement,
                                                             (const char *const *)ids));
}

PcExit
pc_trend_exit(const GError *error)
{
    return pc_error_is(error, PC_ERROR_STORE) ? PC_EXIT_ERROR : PC_EXIT_REFUSED;
}

#include "trend-query.h"

#define USUAL_MEASUREMENT "white.luminance"

typedef struct {
    gboolean of_copy;
    PcFilter *runs;
    char *supplier;
    PcTrendsFunc done;
    gpointer data;
    PcTrends found;
} Query;

static void
query_free(gpointer data)
{
    Query *self = data;

    for (int i = 0; i < PC_N_GROUPINGS; i++) {
        g_strfreev(self->found.names[i]);
        g_clear_pointer(&self->found.yields[i], g_ptr_array_unref);
    }
    g_clear_pointer(&self->found.pareto, g_ptr_array_unref);
    g_strfreev(self->found.ids);
    g_clear_pointer(&self->found.drifts, g_ptr_array_unref);
    g_free(self->found.measurement);
    g_clear_pointer(&self->found.series, pc_series_free);
    g_clear_pointer(&self->found.chart, pc_chart_free);
    pc_filter_free(self->runs);
    g_free(self->supplier);
    g_free(self);
}

static gboolean
read_names(PcStore *store, PcTrends *found, GError **error)
{
    for (int i = 0; i < PC_N_GROUPINGS; i++) {
        g_autoptr(GPtrArray) groups = pc_store_yields(store, &(PcTrendFilter){0}, (PcGrouping)i, error);
        g_autoptr(GStrvBuilder) names = g_strv_builder_new();

        if (groups == NULL)
            return FALSE;
        for (guint j = 0; j < groups->len; j++) {
            const PcTally *group = groups->pdata[j];

            if (group->name != NULL)
                g_strv_builder_add(names, group->name);
        }
        found->names[i] = g_strv_builder_end(names);
    }
    return TRUE;
}

static void
settle_measurement(PcTrends *found)
{
    const char *const *ids = (const char *const *)found->ids;

    if (found->measurement != NULL && g_strv_contains(ids, found->measurement))
        return;
    g_free(found->measurement);
    found->measurement = g_strdup(g_strv_contains(ids, USUAL_MEASUREMENT) ? USUAL_MEASUREMENT : ids[0]);
}

static gboolean
read_tallies(PcStore *store, const PcTrendFilter *filter, PcTrends *found, GError **error)
{
    for (int i = 0; i < PC_N_GROUPINGS; i++) {
        found->yields[i] = pc_store_yields(store, filter, (PcGrouping)i, error);
        if (found->yields[i] == NULL)
            return FALSE;
    }
    found->pareto = pc_store_pareto(store, filter, error);
    if (found->pareto == NULL)
        return FALSE;
    found->ids = found->yields[PC_GROUP_BY_MODEL]->len == 1 ? pc_store_judged_ids(store, filter, error)
                                                            : g_new0(char *, 1);
    if (found->ids == NULL)
        return FALSE;
    settle_measurement(found);
    return TRUE;
}

static void
add_repeat(const PcRepeat *repeat, gpointer study)
{
    pc_study_add(study, repeat->serial, repeat->operator_name != NULL ? repeat->operator_name : "",
                 repeat->value);
}

static gboolean
read_gauge(PcStore *store, const PcTrendFilter *filter, PcTrends *found, GError **error)
{
    g_autoptr(PcStudy) study = pc_study_new();

    if (!pc_store_repeats(store, filter, found->measurement, add_repeat, study, error))
        return FALSE;
    pc_study_trim(study);
    if (!pc_study_analyse(study, PC_GAUGE_ANOVA, PC_GAUGE_POOL_ABOVE, &found->gauge, NULL))
        found->gauge = (PcGauge){0};
    return TRUE;
}

static gboolean
read_figure(PcStore *store, const PcTrendFilter *filter, PcTrends *found, GError **error)
{
    if (found->measurement == NULL)
        return TRUE;
    found->series = pc_store_series(store, filter, found->measurement, error);
    if (found->series == NULL || !read_gauge(store, filter, found, error))
        return FALSE;

    const GArray *values = found->series->values;
    if (values->len < PC_CHART_MIN_VALUES)
        return TRUE;
    found->chart =
        pc_chart_new(&g_array_index(values, double, 0), values->len, 1, found->series->limit, error);
    return found->chart != NULL;
}

static void
read_parts(gpointer job, PcStore *store, GError **error)
{
    Query *self = job;
    const PcTrendFilter filter = {.runs = *self->runs, .supplier = self->supplier};
    PcTrends *found = &self->found;
    PcRunCounts copied = {0};

    if (self->of_copy && !pc_store_count(store, self->runs, &copied, error))
        return;
    found->n_copied = copied.total;
    if (found->parts & PC_TREND_NAMES && !read_names(store, found, error))
        return;
    if (found->parts & PC_TREND_TALLIES && !read_tallies(store, &filter, found, error))
        return;
    if (found->parts & PC_TREND_FIGURE && !read_figure(store, &filter, found, error))
        return;
    if (found->parts & PC_TREND_DRIFTS)
        found->drifts = pc_store_drifts(store, &filter, &found->drifts_judged, error);
}

static void
answer(gpointer job, const GError *error)
{
    Query *self = job;

    self->done(error == NULL ? &self->found : NULL, error, self->data);
}

void
pc_query_trends(const PcRunSource *source, const PcTrendFilter *filter, const char *measurement,
                PcTrendParts parts, GCancellable *cancellable, PcTrendsFunc done, gpointer data)
{
    static const PcQueryKind kind = {.read = read_parts, .answer = answer, .free = query_free};
    const Query query = {
        .of_copy = pc_run_source_is_copy(source),
        .runs = pc_filter_copy(&filter->runs),
        .supplier = g_strdup(filter->supplier),
        .done = done,
        .data = data,
        .found = {.parts = parts, .measurement = g_strdup(measurement)},
    };

    pc_query_start(source, &kind, g_memdup2(&query, sizeof query), cancellable);
}

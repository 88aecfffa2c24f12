/* The reads of the Trends page. They run and answer as those of queries.h do. */
#pragma once

#include "gauge.h"
#include "queries.h"
#include "spc.h"
#include "store-trends.h"

#define PC_N_GROUPINGS (PC_GROUP_BY_STATION + 1)

typedef enum {
    PC_TREND_NAMES = 1 << 0,
    PC_TREND_TALLIES = 1 << 1,
    PC_TREND_DRIFTS = 1 << 2,
    PC_TREND_FIGURE = 1 << 3,
} PcTrendParts;

/* What was not asked for is NULL. */
typedef struct {
    PcTrendParts parts;
    guint n_copied;              /* the runs that the source holds, if it is a copy */
    GStrv names[PC_N_GROUPINGS]; /* of every run, whatever the filter */

    GPtrArray *yields[PC_N_GROUPINGS]; /* PcTally */
    GPtrArray *pareto;                 /* PcTally */
    GStrv ids; /* of the measurements that can be charted; none among several models, whose limits differ */

    GPtrArray *drifts; /* PcDriftNotice */
    guint drifts_judged;

    char *measurement; /* NULL if there is none to chart, and so is what follows */
    PcSeries *series;
    PcChart *chart; /* NULL with too few values */
    PcGauge gauge;  /* by ANOVA; it has no parts if the runs hold no study */
} PcTrends;

/* @done may steal from @trends. A database that does not exist yet is PC_ERROR_NOT_FOUND. */
typedef void (*PcTrendsFunc)(PcTrends *trends, const GError *error, gpointer data);

/* With PC_TREND_TALLIES, another figure stands in for a @measurement that is NULL or not in the selection. */
void pc_query_trends(const PcRunSource *source, const PcTrendFilter *filter, const char *measurement,
                     PcTrendParts parts, GCancellable *cancellable, PcTrendsFunc done, gpointer data);

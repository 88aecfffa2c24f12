/* What many runs say together. Each panel counts once, with its first run that passed or failed. */
#pragma once

#include "store.h"

typedef struct {
    PcFilter runs;
    const char *supplier; /* of the runs' lots; nullable */
} PcTrendFilter;

typedef struct {
    char *unit;
    PcLimit limit;  /* of the newest value */
    GArray *values; /* double, oldest first */
} PcSeries;

PcSeries *pc_store_series(PcStore *self, const PcTrendFilter *filter, const char *measurement,
                          GError **error);
void pc_series_free(PcSeries *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcSeries, pc_series_free)

typedef enum {
    PC_GROUP_BY_MODEL,
    PC_GROUP_BY_LOT,
    PC_GROUP_BY_SUPPLIER,
    PC_GROUP_BY_STATION,
} PcGrouping;

typedef struct {
    char *name; /* NULL for the panels that have none */
    guint panels;
    guint failed;
} PcTally;

/* Returns (transfer full): a PcTally for each group, by name. */
GPtrArray *pc_store_yields(PcStore *self, const PcTrendFilter *filter, PcGrouping grouping, GError **error);
/* Returns (transfer full): a PcTally for each measurement that failed, most failures first. */
GPtrArray *pc_store_pareto(PcStore *self, const PcTrendFilter *filter, GError **error);
/* Returns (transfer full): the ids of the numeric measurements that have a limit, in the plan's order. */
GStrv pc_store_judged_ids(PcStore *self, const PcTrendFilter *filter, GError **error);

/* What many runs say together. Each panel counts once, with its first run that passed or failed. */
#pragma once

#include "mean-shift.h"
#include "store.h"

typedef struct {
    PcFilter runs;
    const char *supplier;        /* of the runs' lots; nullable */
    gboolean without_deviations; /* leaves out the panels whose first run had any */
} PcTrendFilter;

typedef struct {
    char *unit;
    PcLimit limit;          /* of the newest value */
    GArray *values;         /* double, oldest first */
    GPtrArray *serials;     /* char, one for each value */
    guint with_deviations;  /* how many of the values are from such runs */
    gboolean limit_changed; /* some value had another limit than the newest */
    gboolean simulated;
    char *group; /* from pc_store_series_by(); NULL for the panels that have none */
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
    guint with_deviations; /* of the panels; in yields only */
} PcTally;

/* Returns (transfer full): a PcTally for each group, by name. */
GPtrArray *pc_store_yields(PcStore *self, const PcTrendFilter *filter, PcGrouping grouping, GError **error);
/* Returns (transfer full): a PcTally for each measurement that failed, most failures first. */
GPtrArray *pc_store_pareto(PcStore *self, const PcTrendFilter *filter, GError **error);
/* Returns (transfer full): the ids of the numeric measurements that have a limit, in the plan's order. */
GStrv pc_store_judged_ids(PcStore *self, const PcTrendFilter *filter, GError **error);

/* Returns (transfer full): a PcSeries for each group that has a value, by name. */
GPtrArray *pc_store_series_by(PcStore *self, const PcTrendFilter *filter, const char *measurement,
                              PcGrouping grouping, GError **error);

typedef struct {
    char *model;
    char *station; /* nullable */
    char *measurement;
    char *unit;
    PcLimit limit;
    PcMeanShift shift;
} PcDriftNotice;

/* The figures that have moved while still in limits. Each model is judged at each station, among the newest
 * panels that had the same deviations as the very newest. @judged (nullable) gets the number of figures with
 * enough data: if it is 0, an empty list says nothing. With a model in @filter, the time does not grow with
 * the database.
 *
 * Returns (transfer full): a PcDriftNotice for each. */
GPtrArray *pc_store_drifts(PcStore *self, const PcTrendFilter *filter, guint *judged, GError **error);

typedef struct {
    const char *serial;
    const char *operator_name; /* nullable */
    double value;
    PcLimit limit;
    gboolean deviated;
    gboolean simulated;
} PcRepeat;

typedef void (*PcRepeatFunc)(const PcRepeat *repeat, gpointer data);

/* Walks the value of every run that passed or failed, retests too, oldest first: for a gauge study. */
gboolean pc_store_repeats(PcStore *self, const PcTrendFilter *filter, const char *measurement,
                          PcRepeatFunc func, gpointer data, GError **error);

/* Control charts and capability. A figure that the data cannot give is NAN. */
#pragma once

#include "errors.h"
#include "limit.h"

typedef enum {
    PC_RULE_BEYOND_LIMITS = 1 << 0,
    PC_RULE_TWO_OF_THREE = 1 << 1, /* beyond two sigma, on one side */
    PC_RULE_FOUR_OF_FIVE = 1 << 2, /* beyond one sigma, on one side */
    PC_RULE_RUN = 1 << 3,          /* on one side of the centre */
    PC_RULE_TREND = 1 << 4,        /* steadily rising or falling */
} PcRunRule;

#define PC_N_RUN_RULES 5
#define PC_RULE_RUN_POINTS 8
#define PC_RULE_TREND_POINTS 6

#define PC_CHART_MIN_VALUES 10
#define PC_CHART_MIN_SUBGROUPS 3
/* Limits from fewer points than this are only trial limits. */
#define PC_CHART_FIRM_POINTS 20

typedef struct {
    double value; /* an individual, or a subgroup's mean */
    double range; /* the moving range, or the subgroup's */
    guint broken; /* bits of PcRunRule */
} PcChartPoint;

typedef struct {
    guint count; /* of values */
    guint subgroup_size;
    double centre;
    double sigma; /* within */
    double sigma_overall;
    double lcl;
    double ucl;
    double range_centre;
    double range_lcl;
    double range_ucl;
    PcLimit limit;
    double cp;
    double cpk;
    double pp;
    double ppk;
    GArray *points; /* PcChartPoint */
    guint baseline; /* how many points, from the first, gave all the figures above */
    double cpl;
    double cpu;
    double cpm; /* about the limit's typical value */
} PcChart;

/* @subgroup_size is 1 for individuals; a subgroup's values follow each other. With too little data it fails
 * with PC_ERROR_NOT_FOUND, and says how much is needed. */
PcChart *pc_chart_new(const double *values, gsize count, guint subgroup_size, PcLimit limit, GError **error);
void pc_chart_free(PcChart *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcChart, pc_chart_free)

typedef struct {
    guint subgroup_size;
    guint baseline;        /* in points; 0 for all */
    gboolean by_deviation; /* an X-bar/s chart: each "range" is a standard deviation */
} PcChartOptions;

PcChart *pc_chart_new_full(const double *values, gsize count, PcChartOptions options, PcLimit limit,
                           GError **error);

/* A stable word, such as "beyond-limits"; and the rule in English. */
const char *pc_run_rule_name(PcRunRule rule);
const char *pc_run_rule_text(PcRunRule rule);

/* What `spc`, `grr` and `trends` share: where their data comes from. */
#pragma once

#include "command.h"
#include "readings.h"
#include "store-trends.h"

extern const PcOption pc_options_trend_filter[];
extern const PcOption pc_options_readings_file[];

/* An open database, and which of its runs to read. */
typedef struct {
    PcStore *store;
    PcTrendFilter filter;
    GPtrArray *strings; /* the filter's */
} PcTrendSource;

PcTrendSource *pc_trend_source_open(const PcArgs *args, GError **error);
void pc_trend_source_free(PcTrendSource *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcTrendSource, pc_trend_source_free)

/* Refuses a @measurement that no run has, with the nearest that some have. TRUE if there are no runs. */
gboolean pc_trend_source_explain_none(const PcTrendSource *self, const char *measurement, GError **error);

/* Checks that the options name one source, --input or --model and --measurement, and none of the other's. */
gboolean pc_options_check_source(const PcArgs *args, GError **error);
/* Its strings are @args'. */
gboolean pc_options_read_file(const PcArgs *args, PcReadingsFile *file, GError **error);

/* Each leaves its result alone if the option is absent. */
gboolean pc_options_read_choice(const PcArgs *args, const char *option, const char *const *choices,
                                guint *index, GError **error);
gboolean pc_options_read_number(const PcArgs *args, const char *option, double *value, GError **error);
/* --lsl and --usl. */
gboolean pc_options_read_limit(const PcArgs *args, PcLimit *limit, GError **error);

/* By PcGrouping, and NULL-terminated. */
extern const char *const pc_grouping_names[];

/* For a failure of any of the three. */
PcExit pc_trend_exit(const GError *error);

/* Each piece of work on a bench, through the bench's tape if it has one. A live station and a replay both
 * come this way, so that they make the same calls. */
#pragma once

#include "sequencer.h"

/* Each as the function that it is named after. */
PcRecord *pc_taped_run(const PcJob *job, PcBench *bench, const PcFrontEnd *front_end,
                       GCancellable *cancellable, GError **error);
void pc_taped_show_verdict(PcBench *bench, PcOutcome verdict);
gboolean pc_taped_make_safe(PcBench *bench, GError **error);
GPtrArray *pc_taped_survey(PcBench *bench, GCancellable *cancellable);

/* pc_bench_ask(), for the loading of the panel @serial. */
gboolean pc_taped_load(PcBench *bench, PcOperator *person, const char *serial, GCancellable *cancellable,
                       GError **error);

/* Records the site's own models, by which a wrong panel is named. */
void pc_taped_put_catalog(PcBench *bench, const PcCatalog *catalog);

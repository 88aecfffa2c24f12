/* Works out how a lot stands from its runs alone, whichever stations made them. Each run costs the same,
 * however many came before it. */
#pragma once

#include "lot.h"

/* What counting needs of a production run. Strings are borrowed. */
typedef struct {
    const char *id;
    const char *serial;
    const char *model;
    gint64 started_ms;
    PcOutcome verdict;
    PcSeverity severity;
    gboolean cut_short;            /* some step neither passed nor failed */
    const char *const *deviations; /* nullable */
    const char *retest_reason;     /* nullable */
    gboolean after_disposition;
} PcLotRun;

typedef struct PcLotCount PcLotCount;

/* Takes @lot, even if it has no plan. */
PcLotCount *pc_lot_count_new(PcLot *lot, GError **error);
void pc_lot_count_free(PcLotCount *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcLotCount, pc_lot_count_free)

/* Give the runs in the order in which their verdicts became known. */
void pc_lot_count_add(PcLotCount *self, const PcLotRun *run);

/* Both return (transfer none). The disposition and other_lot are for the caller to fill in. */
PcLotStatus *pc_lot_count_status(const PcLotCount *self);
const PcLotPanel *pc_lot_count_panel(const PcLotCount *self, const char *serial);
/* Frees @self, and returns (transfer full) its status. */
PcLotStatus *pc_lot_count_finish(PcLotCount *self);

/* Whether @record, which needs its steps, ended before all of them were judged. */
gboolean pc_record_was_cut_short(const PcRecord *record);

/* A delivery, and how its inspection stands. Strings are owned, and NULL where there is nothing to say. */
#pragma once

#include "model.h"
#include "sampling.h"
#include "severity.h"

typedef struct {
    char *id;
    char *model;
    char *supplier;
    char *order;
    guint size;
    PcSampling sampling;
    double aql_major_percent;
    double aql_minor_percent;
    GStrv allowed_deviations; /* a run with any other does not count */
    GStrv serials;            /* of the packing list; NULL if unknown */
    GStrv sample;             /* drawn from them, in the order of drawing */
    gint64 opened_ms;
    char *opened_by;
} PcLot;

/* With the default sampling and AQLs. */
PcLot *pc_lot_new(void);
void pc_lot_free(PcLot *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcLot, pc_lot_free)

/* Spells the model's name and the serials as @model's runs will. Call it before the lot is opened. */
gboolean pc_lot_fit_model(PcLot *self, const PcModel *model, GError **error);
/* Checks that the lot is complete, and draws its sample if it has serials. */
gboolean pc_lot_draw(PcLot *self, GRand *dice, GError **error);

typedef enum {
    PC_LOT_OPEN,
    PC_LOT_ACCEPTED,
    PC_LOT_REJECTED,
} PcLotState;

typedef enum {
    PC_DISPOSITION_NONE,
    PC_DISPOSITION_RETURN,
    PC_DISPOSITION_SORT,
    PC_DISPOSITION_USE_AS_IS,
} PcDisposition;

/* Stable words: "open", "use-as-is". */
const char *pc_lot_state_name(PcLotState state);
const char *pc_disposition_name(PcDisposition disposition);
/* Takes every word but "none". */
gboolean pc_disposition_parse(const char *text, PcDisposition *disposition, GError **error);

/* The words of left_out: "error", "aborted", "model", "deviation", "not-listed", "not-drawn",
 * "beyond-sample", and "cut-short", whose minor defect counts all the same. */
typedef struct {
    char *serial;
    char *run_id;          /* the run that counts; else the latest */
    PcOutcome verdict;     /* of that run */
    PcSeverity severity;   /* of that run */
    const char *left_out;  /* NULL if it counts; else a stable word for why not, such as "deviation" */
    char *retest_reason;   /* set if a retest took the place of the first valid result */
    char *other_lot;       /* another lot that has this serial */
    gboolean failed_later; /* it passed, and then failed a retest that does not count */
} PcLotPanel;

typedef struct {
    PcLot *lot;
    PcSamplePlan major;
    PcSamplePlan minor;
    guint sample_size; /* the larger of the two */
    guint inspected;   /* panels that count */
    guint major_defectives;
    guint minor_defectives;
    PcLotState state;
    gint64 decided_ms; /* 0 while open */
    GPtrArray *panels; /* PcLotPanel, in the order of their first runs */
    PcDisposition disposition;
    char *disposition_reason;
    char *disposition_by;
    gint64 disposition_ms;
    gboolean revised; /* a retest with a reason has overturned an earlier decision */
    gboolean in_gap;  /* accepted, but with more than ac defectives, or too few panels to rule that out */
} PcLotStatus;

void pc_lot_status_free(PcLotStatus *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcLotStatus, pc_lot_status_free)

/* What the window needs of a station. The program supplies it. */
#pragma once

#include "scanner.h"
#include "sequencer.h"
#include "store.h"

/* One panel to test. The model and the plan are the catalog's; the rest is owned. */
typedef struct {
    const PcModel *model;
    const PcPlan *plan;
    GBytes *scan;
    char *serial;
    /* Each of these is nullable. */
    char *operator_name;
    char *lot;
    char *retest_reason;
    char *engineer;     /* who allows skipping the warm-up */
    char *sample_fault; /* one of the port's sample_faults */
} PcOrder;

typedef struct PcPort PcPort;

/* An implementation's struct begins with this. The data never changes, and any thread may read it. The
 * functions may block, and only the worker calls them. */
struct PcPort {
    const PcCatalog *catalog;
    const char *station_name;
    const char *db_path;
    const char *central; /* the server's address; nullable */
    guint name_max_chars;
    gboolean simulated;
    gboolean has_start_button;
    const char *const *sample_faults; /* NULL-terminated ids; NULL unless the bench takes sample panels */
    PcScanner *scanner;               /* nullable */
    const PcCertificate *certificates[PC_N_ROLES]; /* NULL where the station lacks the role */

    /* Returns (transfer none). */
    PcStore *(*store)(PcPort *self, GError **error);
    /* Where no test pattern may appear. @name is nullable. */
    void (*set_operator_monitor)(PcPort *self, const char *name);
    /* Whether the station can do @order. Opens no device. Sets @is_daily_check for a reference panel.
     * PC_ERROR_PERMISSION means that the order needs an engineer. */
    gboolean (*check)(PcPort *self, const PcOrder *order, gboolean *is_daily_check, GError **error);
    /* Waits for the fixture's start button. */
    gboolean (*await_start)(PcPort *self, const PcOrder *order, GCancellable *cancellable, GError **error);
    /* Returns (transfer full) the record once it is durable. Otherwise @tested tells a run that could not be
     * stored from one that was refused. */
    PcRecord *(*run)(PcPort *self, const PcOrder *order, const PcFrontEnd *front_end,
                     GCancellable *cancellable, gboolean *tested, GError **error);
    /* NULL where the bench takes sample panels. The port's catalog stays as it is. @engineer is nullable. */
    gboolean (*approve_edid)(PcPort *self, const PcRecord *record, const char *engineer, GError **error);
    gboolean (*make_safe)(PcPort *self, GError **error);
    /* As the last run or make_safe() left it. */
    PcPowerState (*power)(PcPort *self);
    /* Returns (transfer full): pc_survey_bench() if @afresh, else pc_survey_recall(). */
    GPtrArray *(*survey)(PcPort *self, gboolean afresh, GCancellable *cancellable);
};

/* The operator's loop, without a widget: scan, load, start, verdict. It lives in the main thread, and never
 * blocks. A call that does not suit the present state does nothing.
 *
 * Signals: "changed" (the scene), "starting" (a run or a survey is about to be ordered), "stored" (the
 * database has gained a run), and "closed" (after pc_flow_close(), the worker has nothing left to do).
 * "needs-engineer" is answered by pc_flow_allow_skip(), if one comes, and then pc_flow_end_asking(). */
#pragma once

#include "worker.h"

typedef enum {
    PC_FLOW_IDLE,
    PC_FLOW_PREPARING, /* a scan is being checked against the station and the database */
    PC_FLOW_RETEST,    /* the panel is on file, and needs a reason */
    PC_FLOW_SCANNED,   /* waiting for Start */
    PC_FLOW_RUNNING,
    PC_FLOW_PROMPT,
    PC_FLOW_VERDICT,
    PC_FLOW_REFUSED,    /* the station could not begin */
    PC_FLOW_NOT_STORED, /* tested, but with no verdict */
} PcFlowState;

typedef enum {
    PC_NOTICE_NONE,
    PC_NOTICE_BAD_SCAN,      /* with an error */
    PC_NOTICE_STATION,       /* with an error */
    PC_NOTICE_SCANNER_LOST,  /* with an error */
    PC_NOTICE_AFTER_VERDICT, /* with an error */
    PC_NOTICE_BUSY,          /* a scan during a run */
    PC_NOTICE_NO_MODEL,
    PC_NOTICE_MAY_BE_POWERED,
    PC_NOTICE_MODEL_SCANNED,
    PC_NOTICE_FOLDED,
    PC_NOTICE_NEEDS_ENGINEER,
    PC_NOTICE_EDID_APPROVED,
    PC_NOTICE_EDID_REFUSED, /* with an error */
} PcNotice;

/* What is chosen once, for many panels. All but the plan are nullable. */
typedef struct {
    const PcModel *model;
    const PcPlan *plan;
    char *operator_name;
    char *lot;
    gint64 shift_begun_ms;
} PcChoices;

/* All that the window shows. Pointers are NULL where there is nothing. */
typedef struct {
    PcFlowState state;
    PcChoices choices;
    PcOrder order;
    gboolean is_daily_check; /* the order is of a reference panel */
    GPtrArray *history;      /* PcRecord: the order's earlier runs, newest first */
    PcRunNews run;           /* its record is the run so far, and then the stored one */
    guint revision;          /* rises when that record changes */
    GError *fault;           /* of PC_FLOW_REFUSED and PC_FLOW_NOT_STORED */
    gboolean stopping;

    PcPowerState power;
    gboolean making_safe;
    GError *power_fault;

    PcNotice notice;
    GError *notice_error;

    PcShift *shift;
    guint shift_revision;
    GPtrArray *instruments; /* PcInstrumentState */
    guint instruments_revision;
    gboolean surveying;
} PcScene;

#define PC_TYPE_FLOW (pc_flow_get_type())
G_DECLARE_FINAL_TYPE(PcFlow, pc_flow, PC, FLOW, GObject)

/* Begins by switching the bench off. @port must outlive the flow; @choices is copied. Disposing of the flow
 * stops a run, and waits until it is stored. */
PcFlow *pc_flow_new(PcPort *port, const PcChoices *choices, gboolean auto_start);

const PcPort *pc_flow_port(const PcFlow *self);
const PcScene *pc_flow_scene(const PcFlow *self);
gboolean pc_flow_is_running(const PcFlow *self);

void pc_flow_choose_model(PcFlow *self, const PcModel *model);
void pc_flow_choose_plan(PcFlow *self, const PcPlan *plan);
void pc_flow_choose_operator(PcFlow *self, const char *name);
void pc_flow_choose_lot(PcFlow *self, const char *lot);
void pc_flow_begin_shift(PcFlow *self);
void pc_flow_set_operator_monitor(PcFlow *self, const char *name);

/* A panel's label or a model's, scanned or typed. */
void pc_flow_scan(PcFlow *self, GBytes *scan);
/* Scans a made-up serial for a sample panel with @fault (nullable). */
void pc_flow_try_sample(PcFlow *self, const char *fault);
/* The waiting panel's runs at all stations, newest first. The flow then asks for a reason. */
void pc_flow_take_history(PcFlow *self, GPtrArray *history);
void pc_flow_give_reason(PcFlow *self, const char *reason);
/* @engineer is NULL if none is enrolled any more. */
void pc_flow_allow_skip(PcFlow *self, const char *engineer);
void pc_flow_end_asking(PcFlow *self);
/* @engineer is nullable. */
void pc_flow_approve_edid(PcFlow *self, const PcRecord *record, const char *engineer);
/* Forgets a panel that has not been started. */
void pc_flow_dismiss(PcFlow *self);
void pc_flow_start(PcFlow *self);
void pc_flow_answer(PcFlow *self, gboolean yes);
void pc_flow_answer_text(PcFlow *self, const char *text);
void pc_flow_stop(PcFlow *self);

void pc_flow_make_safe(PcFlow *self);
void pc_flow_survey(PcFlow *self);
/* @error is nullable, and is copied. */
void pc_flow_notify(PcFlow *self, PcNotice notice, const GError *error);

/* Stops whatever is under way. Until "closed", nothing new begins. */
void pc_flow_close(PcFlow *self);

/* The one thread that has the bench and the writing store. It does tasks in the order given, and reports in
 * the default main context. */
#pragma once

#include "port.h"
#include "shift.h"

typedef enum {
    PC_TASK_MAKE_SAFE,
    PC_TASK_READ_SHIFT,
    PC_TASK_PREPARE, /* checks the order, and reads its panel's history */
    PC_TASK_AWAIT_START,
    PC_TASK_RUN,
    PC_TASK_RECALL,
    PC_TASK_SURVEY,
    PC_TASK_APPROVE_EDID, /* that of the task's record, by its order's engineer */
} PcTaskKind;

typedef struct {
    PcTaskKind kind;
    GCancellable *cancellable;
    PcOrder order;
    gint64 shift_begun_ms;
    char *operator_monitor; /* nullable */

    /* What came of it. The listener may steal any of these. */
    GError *error;
    PcPowerState power;
    gboolean tested;
    gboolean is_daily_check;
    PcRecord *record;
    GPtrArray *history;     /* PcRecord, newest first */
    GPtrArray *instruments; /* PcInstrumentState */
    PcShift *shift;
} PcTask;

/* A run as it stands. Events that come faster than the window draws are merged. */
typedef struct {
    PcRecord *record; /* NULL if it has not changed; the listener may steal it */
    const char *step; /* interned; nullable */
    PcPowerState power;
    double elapsed_s;
    double remaining_s;
    guint prompt_id; /* 0 unless a prompt is open */
    PcPrompt prompt; /* its strings are interned */
} PcRunNews;

typedef struct {
    void (*on_news)(PcRunNews *news, gpointer data);
    void (*on_done)(PcTask *task, gpointer data);
    gpointer data;
} PcWorkerListener;

typedef struct PcWorker PcWorker;

void pc_order_clear(PcOrder *self);

/* @order is copied, and may be empty. */
PcTask *pc_task_new(PcTaskKind kind, const PcOrder *order);

PcWorker *pc_worker_new(PcPort *port, PcWorkerListener listener);
/* Cancels every task, waits until a run has been powered down and stored, and reports no more. */
void pc_worker_free(PcWorker *self);

/* Takes @task, which lives until on_done() has returned. */
void pc_worker_submit(PcWorker *self, PcTask *task);
/* Every task of that kind that has not been reported yet. */
void pc_worker_cancel(PcWorker *self, PcTaskKind kind);
void pc_worker_cancel_all(PcWorker *self);
gboolean pc_worker_has(const PcWorker *self, PcTaskKind kind);
gboolean pc_worker_is_idle(const PcWorker *self);

/* Does nothing unless that prompt is still the open one. @text is an entry's; nullable. */
void pc_worker_answer(PcWorker *self, guint prompt_id, gboolean yes, const char *text);

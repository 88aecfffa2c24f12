/* Takes one panel through a plan. Every front end comes this way. */
#pragma once

#include "bench.h"
#include "calibration.h"
#include "envelope.h"
#include "rack.h"

/* All borrowed for the length of the run. */
typedef struct {
    const PcCatalog *catalog;
    const PcModel *model;
    const PcPlan *plan;
    const PcLabel *label;
    const char *station;
    gboolean simulated;        /* for the record alone */
    const char *lot;           /* nullable */
    const char *operator_name; /* nullable */
    const char *retest_reason; /* nullable */
    guint points;              /* 0: the plan's */
    PcWarmup warmup;
    PcRackStay rack;                /* as the run begins */
    const PcEnvelope *envelope;     /* of the model, for PC_WARMUP_STABLE */
    const PcCorrection *correction; /* nullable */
    const PcDecisionRule *rule;     /* nullable */
    gboolean mount_tilted;          /* the station's last run may have left it so */
    PcPurpose purpose;
    const PcBaseline *baseline; /* NULL in production */
} PcJob;

typedef enum {
    PC_POWER_OFF,      /* confirmed: safe to unplug */
    PC_POWER_ON,       /* from just before the first rail goes on */
    PC_POWER_UNKNOWN,  /* switching off could not be confirmed: do not unplug */
    PC_POWER_EXTERNAL, /* the station has no fixture, and does not power the panel */
} PcPowerState;

typedef enum {
    PC_EVENT_STARTED, /* the record lists every planned step, as not run */
    PC_EVENT_STEP_STARTED,
    PC_EVENT_MEASURED,
    PC_EVENT_STEP_ENDED,
    PC_EVENT_PROGRESS, /* about once a second of bench time */
    PC_EVENT_POWER,
} PcEventKind;

/* Valid during the call only. There is no event for the verdict: it may be shown only once stored. */
typedef struct {
    PcEventKind kind;
    const PcRecord *record;           /* so far */
    const PcStepResult *step;         /* the current one; NULL before the first */
    const PcMeasurement *measurement; /* of PC_EVENT_MEASURED */
    PcPowerState power;
    double elapsed_s;
    double remaining_s; /* an estimate */
} PcEvent;

typedef struct {
    PcOperator *person;                                    /* nullable */
    void (*on_event)(const PcEvent *event, gpointer data); /* nullable; runs in the sequencer's thread */
    gpointer data;
} PcFrontEnd;

/* The ids that a plan may list, for pc_catalog_load(). Returns (transfer full). */
GStrv pc_sequencer_step_ids(void);

/* Whether the plan's steps stand in a safe order. Errors are PC_ERROR_INVALID. */
gboolean pc_plan_check(const PcPlan *plan, GError **error);

/* Whether @bench can do @job, whose label may still be NULL. Opens nothing. Errors are PC_ERROR_INVALID,
 * and give the way out. */
gboolean pc_job_check(const PcJob *job, const PcBench *bench, GError **error);

/* PC_ROLE_BIT of each instrument that the job will use on @bench, whether it must or only can. */
guint pc_job_roles(const PcJob *job, const PcBench *bench);

/* Blocks until the panel is off again. Returns (transfer full) the finished record, whatever its verdict;
 * or NULL if the job was refused before anything was powered, as by pc_job_check() or because a device
 * cannot be opened. The record's first step is "setup" and its last "power-off". */
PcRecord *pc_sequencer_run(const PcJob *job, PcBench *bench, const PcFrontEnd *front_end,
                           GCancellable *cancellable, GError **error);

/* Switches everything off, whatever state it is in, in an order that suits every panel. FALSE with
 * PC_ERROR_STILL_POWERED if that cannot be confirmed. */
gboolean pc_sequencer_make_safe(PcBench *bench, GError **error);

/* Lights the fixture's lamp for a stored verdict. */
void pc_sequencer_show_verdict(PcBench *bench, PcOutcome verdict);

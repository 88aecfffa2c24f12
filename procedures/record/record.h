/* Everything that one run found: what is stored, shown and exported. Strings are owned, and NULL where
 * there is nothing to say. */
#pragma once

#include "defect.h"
#include "errors.h"
#include "limit.h"

#define PC_RECORD_FORMAT 1
#define PC_TRACE_MAX_POINTS 600

typedef struct {
    char *id;
    char *step;
    double value;   /* NAN for text */
    char *text;     /* NULL for a number */
    char *expected; /* for text: what would have passed */
    char *unit;     /* "" for a pure number */
    PcLimit limit;
    double guard_band; /* in the unit: how far inside a limit a value is beyond doubt; 0 without a rule */
    PcOutcome outcome;
} PcMeasurement;

typedef struct {
    char *id;
    PcOutcome outcome;
    char *message;    /* in English */
    char *cause;      /* of an error or abort: pc_error_name(), from which a window words its own advice */
    char *instrument; /* the role at fault */
    double duration_s;
} PcStepResult;

typedef struct {
    char *role;
    char *driver;
    char *identity;
    char *calibration_due; /* YYYY-MM-DD */
} PcInstrumentUse;

typedef struct {
    char *id; /* its step's id, a dot and more: "inrush.current" */
    char *unit;
    double start_ms;
    double interval_ms;
    GArray *values; /* float */
} PcTrace;

/* A named circumstance of the run, such as "scan", "adapter" or "retest_reason". */
typedef struct {
    char *key;
    char *value;
} PcFact;

/* A model or plan file as it was at the time. */
typedef struct {
    char *name;
    char *sha256;
    char *text; /* a GRefString, shared between runs */
} PcSource;

/* Only production runs count in yields, searches and exports. The others are of a reference panel. */
typedef enum {
    PC_PURPOSE_PRODUCTION,
    PC_PURPOSE_ENROLMENT,
    PC_PURPOSE_CHECK,
    PC_PURPOSE_RETIREMENT, /* ends an enrolment, and measures nothing */
    PC_N_PURPOSES,
} PcPurpose;

const char *pc_purpose_name(PcPurpose purpose);

typedef struct {
    char *id; /* a UUID */
    PcPurpose purpose;
    char *serial;
    char *hw;
    char *fw;
    char *date_code;
    PcSource model;
    PcSource plan;
    char *specification; /* its revision */
    char *lot;
    char *operator_name;
    char *station;
    char *software; /* our version */
    gboolean simulated;
    gint64 started_ms; /* since 1970, UTC */
    double duration_s;
    PcOutcome verdict;
    gboolean marginal;       /* of the verdict: see pc_record_judge_marginal() */
    GPtrArray *deviations;   /* char */
    GPtrArray *steps;        /* PcStepResult */
    GPtrArray *measurements; /* PcMeasurement */
    GPtrArray *instruments;  /* PcInstrumentUse */
    GPtrArray *traces;       /* PcTrace */
    GPtrArray *facts;        /* PcFact */
    GArray *defects;         /* PcDefect */
    GPtrArray *photos;       /* PcPhoto */
    GBytes *edid;
} PcRecord;

void pc_source_set(PcSource *self, const char *name, const char *sha256, const char *text);
void pc_source_copy(PcSource *self, const PcSource *from);
void pc_source_clear(PcSource *self);

/* Empty, with the verdict ERROR. */
PcRecord *pc_record_new(void);
PcRecord *pc_record_copy(const PcRecord *self);
void pc_record_free(PcRecord *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcRecord, pc_record_free)

/* Each adder copies its arguments, and returns (transfer none) the new item for the caller to fill in. */
PcStepResult *pc_record_add_step(PcRecord *self, const char *id);
PcMeasurement *pc_record_add_measurement(PcRecord *self, const char *id, const char *step, const char *unit);
PcTrace *pc_record_add_trace(PcRecord *self, const char *id, const char *unit);
PcInstrumentUse *pc_record_add_instrument(PcRecord *self, const char *role, const char *driver,
                                          const char *identity);
/* Adding one twice does nothing. */
void pc_record_add_deviation(PcRecord *self, const char *name);
void pc_record_set_fact(PcRecord *self, const char *key, const char *value);

#define PC_ATTEMPT_PREFIX "attempt."
/* After "attempt.N." and before a step's id: the text measurement that says how a retried attempt ended. */
#define PC_ATTEMPT_OUTCOME_PREFIX "step."

/* Returns (transfer none): what follows "attempt.N." in @id, and N in @attempt (nullable); else NULL. */
const char *pc_attempt_split(const char *id, guint *attempt);

/* Makes room for another attempt at @step. Its measurements and traces stay as information, under
 * "attempt.N." and their ids; N, which is returned, counts that step's earlier attempts from 1. */
guint pc_record_retract_step(PcRecord *self, const char *step);

/* NULL if absent. */
const PcMeasurement *pc_record_measurement(const PcRecord *self, const char *id);
const PcStepResult *pc_record_step(const PcRecord *self, const char *id);
const PcTrace *pc_record_trace(const PcRecord *self, const char *id);
const char *pc_record_fact(const PcRecord *self, const char *key);

/* PASS only if every step passed and something was judged. */
PcOutcome pc_record_judge(const PcRecord *self);

/* Whether a judged value lies within its guard band of a limit, on either side. */
gboolean pc_measurement_is_marginal(const PcMeasurement *self);
/* Whether the verdict is in doubt: a pass with a marginal value, or a fail with none but marginal ones. */
gboolean pc_record_judge_marginal(const PcRecord *self);

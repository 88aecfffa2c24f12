/* Single sampling plans of MIL-STD-105E, and its rules for switching between them. */
#pragma once

#include "errors.h"

typedef enum {
    PC_SAMPLING_S1,
    PC_SAMPLING_S2,
    PC_SAMPLING_S3,
    PC_SAMPLING_S4,
    PC_SAMPLING_I,
    PC_SAMPLING_II,
    PC_SAMPLING_III,
} PcSamplingLevel;

typedef enum {
    PC_STRINGENCY_NORMAL,
    PC_STRINGENCY_TIGHTENED,
    PC_STRINGENCY_REDUCED,
} PcStringency;

typedef enum {
    PC_SCHEME_STANDARD,
    PC_SCHEME_ZERO_ACCEPTANCE, /* one defective rejects the lot */
    PC_SCHEME_EVERY_PANEL,
} PcScheme;

typedef struct {
    PcScheme scheme;
    PcSamplingLevel level;
    PcStringency stringency;
} PcSampling;

typedef struct {
    char code_letter;
    guint sample_size; /* never above the lot's size */
    guint ac;          /* accept with this many defectives or fewer */
    guint re;          /* reject with this many or more */
} PcSamplePlan;

/* Stable words: "II", "tightened", "standard". The readers take any letter case, and fail with the choices.
 */
const char *pc_sampling_level_name(PcSamplingLevel level);
const char *pc_stringency_name(PcStringency stringency);
const char *pc_scheme_name(PcScheme scheme);
gboolean pc_sampling_level_parse(const char *text, PcSamplingLevel *level, GError **error);
gboolean pc_stringency_parse(const char *text, PcStringency *stringency, GError **error);
gboolean pc_scheme_parse(const char *text, PcScheme *scheme, GError **error);
/* Only the standard's own values. */
gboolean pc_aql_parse(const char *text, double *aql_percent, GError **error);
/* The standard's values, ascending. */
const double *pc_aql_values(gsize *count);

gboolean pc_sample_plan(PcSampling sampling, guint lot_size, double aql_percent, PcSamplePlan *plan,
                        GError **error);

/* How the first submission of an earlier lot ended. */
typedef struct {
    PcStringency stringency;
    gboolean accepted;
    gboolean in_gap; /* accepted with more than ac defectives, as reduced plans allow */
    guint inspected;
    guint defectives;
} PcPastLot;

typedef struct {
    PcStringency stringency; /* for the next lot */
    gboolean may_reduce;     /* the history allows reduced inspection, should it be wanted */
    gboolean discontinue;    /* sampling is to stop until the supplier has acted */
    const char *reason;      /* a stable word, such as "two-of-five-rejected" */
} PcSwitch;

/* @history is one supplier's lots of one model, oldest first. */
PcSwitch pc_sampling_switch(const PcPastLot *history, gsize count, double aql_percent);

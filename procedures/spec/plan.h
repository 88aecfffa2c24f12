/* A test plan: which steps, in which order, with which options. The sequencer knows the steps. */
#pragma once

#include "ini.h"
#include "record.h"

typedef enum {
    PC_WARMUP_OF_PLAN, /* in a job: no override */
    PC_WARMUP_FULL,
    PC_WARMUP_NONE,
    PC_WARMUP_RACK,
    PC_WARMUP_LEARN, /* full, and its curve is kept */
    PC_WARMUP_STABLE,
} PcWarmup;

/* NULL for PC_WARMUP_OF_PLAN. */
const char *pc_warmup_name(PcWarmup warmup);
gboolean pc_warmup_from_name(const char *name, PcWarmup *warmup, GError **error);

/* Beside a count of points. */
enum {
    PC_POINTS_SPECIFIED = 0, /* every set of the model's specification */
    PC_POINTS_SMALLEST = -1,
};

typedef struct {
    char *id;
    gboolean stop_on_failure;
    gboolean retry_on_error;
    gboolean retry_on_failure;
    gboolean retry_power_cycle;
} PcPlanStep;

typedef struct {
    PcSource source; /* its name is the plan's */
    char *path;      /* NULL if built in */
    char *description;
    int points;
    PcWarmup warmup;
    guint retries;    /* the most further attempts at one step */
    GPtrArray *steps; /* PcPlanStep, no id twice */
} PcPlan;

/* Reads and finishes @ini. @known_steps is NULL-terminated. */
PcPlan *pc_plan_read(PcIni *ini, const char *const *known_steps, GError **error);
void pc_plan_free(PcPlan *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcPlan, pc_plan_free)

/* Examines a bench whose panel is unpowered. It sets no output, on or off, and moves nothing. */
#pragma once

#include "scanner.h"
#include "sequencer.h"

typedef enum {
    PC_FINDING_OK,
    PC_FINDING_WARNING,
    PC_FINDING_FAULT,
} PcFindingLevel;

/* Valid during the call only. */
typedef struct {
    const char *role;
    const char *check; /* "link", "lid", "start", "adapter", "hpd", "vdd", "vled" or "calibration" */
    PcFindingLevel level;
    const char *message;
    const char *cause; /* as pc_error_name(); NULL if all is well */
    const char *cure;  /* nullable, where the message holds it */
} PcFinding;

typedef struct {
    const PcCatalog *catalog;
    PcBench *bench;
    PcScanner *scanner; /* nullable */
    GCancellable *cancellable;
    void (*on_finding)(const PcFinding *finding, gpointer data);
    void (*on_search)(const PcInstrument *instrument, gpointer data); /* before a long wait; nullable */
    gpointer data;

    /* Results. */
    guint n_faults;
    guint faulty_roles; /* PC_ROLE_BIT */
} PcDoctor;

/* Goes on after a fault, and leaves every instrument disconnected. */
void pc_doctor_examine(PcDoctor *self);

typedef struct {
    GPtrArray *models;  /* the names of those that the station is equipped to take through the plan */
    char *obstacle;     /* why not the first of the others; nullable */
    guint faulty_roles; /* of those that the plan would use */
} PcPlanFit;

/* Opens nothing. */
PcPlanFit pc_doctor_fit_plan(const PcDoctor *self, const PcPlan *plan);
void pc_plan_fit_clear(PcPlanFit *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PcPlanFit, pc_plan_fit_clear)

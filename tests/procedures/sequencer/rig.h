/* The embedded simulated bench, with the sequencer in front of it. */
#pragma once

#include "station.h"
#include "support.h"

typedef struct Rig Rig;

struct Rig {
    PcCatalog *catalog;
    PcSimBench *sim;
    PcSimWorld *world;
    PcBench *bench;
    PcOperator *person;
    GCancellable *cancellable;
    PcJob job;
    GString *log; /* what the panel saw: "vdd+ video+ ... !T12 " */
    PcPowerState power;
    void (*on_event)(Rig *self, const PcEvent *event); /* nullable */
    gconstpointer data;
};

extern const char *const rig_models[5];

/* Plan standard with no warm-up. @without (nullable) names the station's groups to leave out, with spaces. */
Rig *rig_new(const char *model, const char *without);
/* The same, with the make of @driver (nullable) in its role. */
Rig *rig_new_with(const char *model, const char *without, const char *driver);
void rig_free(Rig *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)

void rig_use_plan(Rig *self, const char *name);
/* Loads the panel that @text (nullable) describes, as the lines of a virtual panel file after [panel]. */
void rig_load(Rig *self, const char *text);
PcRecord *rig_try(Rig *self, GError **error);
/* Loads and inspects a panel, and asserts that it was treated by the rules and left off. */
PcRecord *rig_inspect(Rig *self, const char *text);

void assert_verdict(const PcRecord *record, PcOutcome verdict);
/* @cause is nullable. */
void assert_step(const PcRecord *record, const char *id, PcOutcome outcome, const char *cause);
const PcMeasurement *measured(const PcRecord *record, const char *id);

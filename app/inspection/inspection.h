/* The one way from a scan to a stored record. One thread uses an inspection at a time. */
#pragma once

#include "after-verdict.h"
#include "station.h"
#include "store.h"

#define PC_NAME_MAX_CHARS 200

/* As a person gave them; each is nullable, and none is kept. */
typedef struct {
    const char *station_path;
    gboolean simulated; /* the embedded bench, in place of a station file */
    const char *sim_panel_path;
    const char *db_path;
    const char *trace_path;
    const char *encoding;
    const char *plan;
    const char *points;
    const char *warmup;
    const char *operator_name;
    gboolean builtin_only; /* leave out the site's models and plans */
    gboolean guarded;      /* the program can have a guard: see guard.h */
} PcInspectionOptions;

/* A panel that has been admitted: its scan is good, and the station can test its model. */
typedef struct {
    const PcModel *model;
    PcLabel *label;
    char *lot;                   /* nullable */
    char *retest_reason;         /* nullable */
    const PcSimPanel *sim_panel; /* nullable, borrowed: for the embedded bench, in place of the usual one */
    gboolean enrol;              /* make it a reference panel, in place of testing it */
} PcSpecimen;

void pc_specimen_free(PcSpecimen *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcSpecimen, pc_specimen_free)

/* @reason is nullable, and is checked and trimmed as a name is. */
gboolean pc_specimen_set_retest_reason(PcSpecimen *self, const char *reason, GError **error);

/* Refuses a lot's or a person's name that is too long or is not UTF-8. @what names it; @text is nullable. */
gboolean pc_name_check(const char *what, const char *text, GError **error);
/* Returns (transfer full): the name as it is stored, without spaces around it; NULL if nothing is left. */
char *pc_name_trim(const char *text);

typedef struct PcInspection PcInspection;

/* Reads and checks every file that @options name. Starts the trace; opens no device and no database. */
PcInspection *pc_inspection_new(const PcInspectionOptions *options, GError **error);
void pc_inspection_free(PcInspection *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcInspection, pc_inspection_free)

const PcCatalog *pc_inspection_catalog(const PcInspection *self);
PcStation *pc_inspection_station(PcInspection *self);
const PcPlan *pc_inspection_plan(const PcInspection *self);
const PcPlan *pc_inspection_reference_plan(const PcInspection *self);
/* NULL if the station has no such command. */
PcAfterVerdict *pc_inspection_after_verdict(const PcInspection *self);
const char *pc_inspection_db_path(const PcInspection *self);
/* Of the site's files; nullable. */
const char *pc_inspection_encoding(const PcInspection *self);

/* Between runs. @plan is the catalog's, and each model must be checked again by pc_inspection_model(). */
void pc_inspection_set_plan(PcInspection *self, const PcPlan *plan);
/* @name is nullable. */
gboolean pc_inspection_set_operator(PcInspection *self, const char *name, GError **error);

/* Returns (transfer none): the model, if it is known and the station can test it by the plan. */
const PcModel *pc_inspection_model(PcInspection *self, const char *name, GError **error);

/* @model comes from pc_inspection_model(). @lot is nullable. */
PcSpecimen *pc_inspection_admit(const PcModel *model, const char *scan, gsize length, const char *lot,
                                GError **error);

/* Returns (transfer none): the database, which the first call opens, and creates if need be. That
 * call, and the first after a run while another is waiting, also does pc_recover_runs(). */
PcStore *pc_inspection_store(PcInspection *self, GError **error);
/* Returns (transfer full): the next thing to tell of such recoveries; NULL if there is no more. */
char *pc_inspection_take_note(PcInspection *self);
/* FALSE if the last recovery left a run waiting. */
gboolean pc_inspection_check_recovered(const PcInspection *self, GError **error);

/* Whether the plan and its options skip the warm-up of @model (NULL: of some model) on a bench that a station
 * file names. Once an engineer is enrolled, such a run is refused with PC_ERROR_PERMISSION unless allowed. */
gboolean pc_inspection_skips_warmup(const PcInspection *self, const PcModel *model);
/* @engineer has passed pc_store_authorise(). It is audited once, and holds until the plan changes or until a
 * call with NULL. */
gboolean pc_inspection_allow_skip(PcInspection *self, const char *engineer, GError **error);

/* Later runs get @name as their fact "batch". */
void pc_inspection_set_batch(PcInspection *self, const char *name);

/* Whether the station may test @specimen now, as far as calibration dates and the daily check go. Sets
 * @is_check (nullable) if it is a reference panel, whose run is the daily check. Opens the database alone.
 * Every run asks this again by itself. */
gboolean pc_inspection_clear(PcInspection *self, const PcSpecimen *specimen, gboolean *is_check,
                             GError **error);

/* Waits until @person (nullable) or the start button says that @specimen is in the fixture. Call it before
 * each panel of a series: the fixture cannot tell one panel from the next. */
gboolean pc_inspection_await_load(PcInspection *self, const PcSpecimen *specimen, PcOperator *person,
                                  GCancellable *cancellable, GError **error);

/* The same for the start button alone: not even a simulated operator answers in its place. */
gboolean pc_inspection_await_button(PcInspection *self, const PcSpecimen *specimen, GCancellable *cancellable,
                                    GError **error);

typedef enum {
    PC_RUN_REFUSED,    /* nothing was powered */
    PC_RUN_NOT_STORED, /* the panel was tested, but has no verdict; the error says where the readings are */
    PC_RUN_STORED,
} PcRunStatus;

/* Tests the panel and stores the run. Sets @record (transfer full) only once that is durable, so no front
 * end can show a verdict early; otherwise sets @error. On a simulated station the simulated operator stands
 * in for the front end's. */
PcRunStatus pc_inspection_run(PcInspection *self, const PcSpecimen *specimen, const PcFrontEnd *front_end,
                              GCancellable *cancellable, PcRecord **record, GError **error);

/* Whether the last run ended without a confirmed power-off. Nobody may unplug the panel then. */
gboolean pc_inspection_may_be_powered(const PcInspection *self);
/* The same, as PC_ERROR_STILL_POWERED. */
gboolean pc_inspection_check_off(const PcInspection *self, GError **error);

/* Claims the bench, and switches off whatever an earlier program left on, unless that is done. PC_ERROR_BUSY
 * if another has the bench. */
gboolean pc_inspection_take_bench(PcInspection *self, GError **error);

/* Claims the bench for pc_sequencer_make_safe(), whose outcome then counts in place of the last run's. */
gboolean pc_inspection_make_safe(PcInspection *self, GError **error);
PcPowerState pc_inspection_power(const PcInspection *self);

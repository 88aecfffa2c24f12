/* One run in progress: what the sequencer and its steps share, and how a figure gets judged. */
#pragma once

#include "sequencer.h"

/* How far the panel is switched on. Each level includes those before it. */
typedef enum {
    PC_LEVEL_OFF,
    PC_LEVEL_LOGIC,
    PC_LEVEL_VIDEO,
    PC_LEVEL_LIT,
} PcLevel;

typedef struct {
    PcLevel level; /* raised before each switch closes, so that a half-done change is undone whole */
    PcPowerState state;
    gboolean switching;  /* a timed sequence is under way */
    gboolean identified; /* the panel may have video and 12 V */
    gint64 logic_since_us;
    gint64 video_since_us;
    gint64 lit_since_us;
} PcPanelPower;

typedef struct {
    gboolean live;     /* the supply's output is on */
    gboolean verified; /* its voltage was read before the switch closed */
    gint64 settled_us; /* from when its readings are true */
    double set_v;      /* at the supply's terminals */
} PcRailState;

typedef struct {
    PcPicture picture;
    gint64 picture_settled_us;
    gboolean aimed; /* the probe is at the target, or on its way */
    gboolean arrived;
    PcPoint target;
    double stray_cd_m2;
    gboolean has_centre; /* the two readings below are of the warm panel */
    PcReading white;
    PcReading black;
} PcOptics;

/* The most that the light will still change, after a warm-up that ended early: see drift.h. */
typedef struct {
    double luminance_share;
    double x;
    double y;
    gint64 full_us;        /* when the specification's time would end; 0: the panel has had it */
    const char *deviation; /* static, nullable: holds unless the full time is given after all */
} PcDrift;

typedef struct {
    gboolean lid_may_open;
    gboolean beat;
    gint64 rails_due_us;
    gint64 progress_due_us;
} PcWatch;

/* What came of reading the EDID ahead of its step: see identify.h. At most one is set. */
typedef struct {
    GBytes *bytes;
    GError *fault;
} PcEarlyEdid;

typedef struct {
    const PcJob *job;
    const PcModel *model;
    PcBench *bench;
    const PcFrontEnd *front_end;
    guint roles; /* PC_ROLE_BIT of each instrument in use */

    GCancellable *stop;   /* every wait of the run takes this */
    GError *interruption; /* why, if the run stopped itself */

    PcRecord *record;
    PcStepResult *step;
    gint64 started_us;
    gint64 step_started_us;
    double step_estimate_s;
    double later_estimate_s;

    PcPanelPower power;
    PcRailState rails[PC_N_RAILS];
    PcEarlyEdid early_edid;
    PcOptics optics;
    PcDrift drift;
    PcWatch watch;
} PcRun;

gboolean pc_run_uses(const PcRun *self, PcRole role);
gint64 pc_run_now_us(const PcRun *self);
gboolean pc_run_wait_until(PcRun *self, gint64 until_us, GError **error);
/* @yes is nullable. */
gboolean pc_run_ask(PcRun *self, const PcPrompt *prompt, gboolean *yes, GError **error);
/* Asks for an entry. Returns (transfer full): its text, unchecked; NULL with @error. */
char *pc_run_ask_text(PcRun *self, const PcPrompt *prompt, GError **error);
/* Ends the run from inside whichever wait is under way. The first @reason (transfer full) counts. */
void pc_run_interrupt(PcRun *self, GError *reason);

void pc_run_emit(PcRun *self, PcEventKind kind, const PcMeasurement *measurement);
void pc_run_set_power_state(PcRun *self, PcPowerState state);

/* Judges @value by the model's limit for @id, and records it. */
void pc_run_measure(PcRun *self, const char *id, double value);
/* The same with a unit and a limit of the caller's. */
void pc_run_measure_against(PcRun *self, const char *id, double value, const char *unit, PcLimit limit);
void pc_run_measure_text(PcRun *self, const char *id, const char *found, const char *expected,
                         gboolean passed);
/* Records a figure that binds the station. A breach is PC_ERROR_CONDITION, with @cure. */
gboolean pc_run_measure_condition(PcRun *self, const char *id, double value, const char *cure,
                                  GError **error);
/* The same with a limit of the caller's. */
gboolean pc_run_measure_condition_against(PcRun *self, const char *id, double value, const char *unit,
                                          PcLimit limit, const char *cure, GError **error);
/* Keeps a wave as evidence, thinned, with its values times @scale after @offset is taken off. */
void pc_run_keep_trace(PcRun *self, const char *id, const char *unit, const PcWave *wave, double offset,
                       double scale);

/* One thing that a plan can list. A new step is one file, one line here and one in the table of step.c. */
#pragma once

#include "run.h"

typedef struct {
    const char *id;
    guint roles;      /* PC_ROLE_BIT of each instrument that it cannot do without */
    PcLevel level;    /* the panel is at least this far on when it starts */
    gboolean darkens; /* and no further */
    gboolean needs_warm_panel;
    /* How the ids of the limits that it judges begin; NULL-terminated, nullable. */
    const char *const *judges;
    gboolean always_judges;

    /* Refuses a job before anything is opened, with PC_ERROR_INVALID. Nullable. */
    gboolean (*check)(const PcJob *job, const PcBench *bench, GError **error);
    /* Notes the job's deviations, so that even a run cut short shows them. Nullable. */
    void (*declare)(const PcJob *job, PcRecord *record);
    double (*estimate_s)(const PcRun *run);
    /* A broken limit is a measurement, and TRUE. FALSE ends the run. */
    gboolean (*run)(PcRun *run, GError **error);
} PcStep;

#define PC_ROLES_OPTICAL (PC_ROLE_BIT(PC_ROLE_PATTERN) | PC_ROLE_BIT(PC_ROLE_COLORIMETER))

extern const PcStep pc_step_backlight;
extern const PcStep pc_step_colour;
extern const PcStep pc_step_contrast;
extern const PcStep pc_step_corners;
extern const PcStep pc_step_crosstalk;
extern const PcStep pc_step_edid;
extern const PcStep pc_step_flicker;
extern const PcStep pc_step_grey_scale;
extern const PcStep pc_step_inrush;
extern const PcStep pc_step_link;
extern const PcStep pc_step_luminance;
extern const PcStep pc_step_outline;
extern const PcStep pc_step_power;
extern const PcStep pc_step_reference;
extern const PcStep pc_step_ripple;
extern const PcStep pc_step_response;
extern const PcStep pc_step_stray_light;
extern const PcStep pc_step_timing;
extern const PcStep pc_step_viewing;
extern const PcStep pc_step_visual;
extern const PcStep pc_step_warmup;

/* NULL if unknown. */
const PcStep *pc_step_find(const char *id);

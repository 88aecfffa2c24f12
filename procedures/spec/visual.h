/* The criteria for what is seen by eye: a model's [visual] group. */
#pragma once

#include "defect.h"
#include "ini.h"
#include "limit.h"

typedef enum {
    PC_VISUAL_BRIGHT,
    PC_VISUAL_DARK,
    PC_VISUAL_DOTS,
    PC_VISUAL_BRIGHT_PAIRS,
    PC_VISUAL_DARK_PAIRS,
    /* The three fault types of a pixel class, which replace the five above. */
    PC_VISUAL_BRIGHT_PIXELS,
    PC_VISUAL_DARK_PIXELS,
    PC_VISUAL_SUBPIXELS,
    PC_VISUAL_SPACING,
    PC_VISUAL_LINES,
    PC_VISUAL_MURA,
    PC_VISUAL_LEAKS,
    PC_VISUAL_SCRATCHES,
    PC_VISUAL_SCRATCH_WIDTH,
    PC_VISUAL_SCRATCH_LENGTH,
    PC_VISUAL_DENTS,
    PC_VISUAL_DENT_SIZE,
    PC_N_VISUALS,
} PcVisualId;

typedef struct {
    const char *id; /* of the measurement */
    const char *unit;
    PcLimit limit; /* judges nothing if the criterion is not in use */
    gboolean major;
} PcVisualCriterion;

typedef struct {
    char source[128];        /* where the criteria come from */
    const char *pixel_class; /* of ISO 9241-307; nullable */
    double same_within_mm;
    double ignored_scratch_mm;
    double ignored_dent_mm;
    PcVisualCriterion criteria[PC_N_VISUALS];
} PcVisual;

/* What the file leaves out takes the defaults. Faults go to @ini. */
void pc_visual_read(PcVisual *self, PcIni *ini, double n_pixels);

/* Fills in a figure for each criterion; NAN where there is none, such as the spacing of one dot. */
void pc_visual_count(const PcVisual *self, const GArray *defects, double figures[PC_N_VISUALS]);

/* One panel model's specification, as its file gives it. */
#pragma once

#include "edid.h"
#include "ini.h"
#include "record.h"
#include "route.h"
#include "scan.h"
#include "visual.h"

#define PC_MODEL_MAX_POINTS 128

typedef enum {
    PC_LINK_EDP,
    PC_LINK_LVDS,
} PcLink;

typedef enum {
    PC_UNIFORMITY_MAX_OVER_MIN,
    PC_UNIFORMITY_MIN_OVER_MAX,  /* in % */
    PC_UNIFORMITY_MIN_OVER_MEAN, /* in % */
} PcUniformity;

/* The pictures on which a specification measures current. */
typedef enum {
    PC_LOAD_BLACK,
    PC_LOAD_WHITE,
    PC_LOAD_ROWS,       /* one-pixel black and white lines */
    PC_LOAD_CHESSBOARD, /* 32 by 32 cells */
    PC_N_LOADS,
} PcLoad;

/* Flicker shows best on the picture that lights the pixels of one polarity. */
typedef enum {
    PC_FLICKER_GREY,
    PC_FLICKER_ROWS, /* grey and black in turn, one pixel each */
    PC_FLICKER_COLUMNS,
    PC_FLICKER_DOTS,
} PcFlickerPicture;

extern const char *const pc_flicker_picture_names[];

typedef struct {
    guint count;
    gboolean specified; /* the specification's own, not one offered for information */
    PcPoint *points;    /* point n is points[n - 1] */
} PcPointSet;

#define PC_CROSSTALK_MAX_SPOTS 16

/* A grey screen with and without a black box, and where it is read. */
typedef struct {
    guint grey; /* of 255 */
    PcPoint box_from;
    PcPoint box_to;
    guint n_spots;
    PcPoint spots[PC_CROSSTALK_MAX_SPOTS];
} PcCrosstalk;

typedef enum {
    PC_GAP_VDD_TO_VIDEO,
    PC_GAP_VIDEO_TO_ENABLE,
    PC_GAP_VLED_TO_PWM,
    PC_GAP_PWM_TO_ENABLE,
    PC_GAP_DISABLE_TO_PWM_OFF,
    PC_GAP_PWM_OFF_TO_VLED_OFF,
    PC_GAP_DISABLE_TO_VIDEO_OFF,
    PC_GAP_VIDEO_OFF_TO_VDD_OFF,
    PC_GAP_OFF_TIME,
    PC_N_GAPS,
} PcGapId;

/* An interval of the power sequence. */
typedef struct {
    char rule[8];  /* the specification's name for it, such as "T12" */
    double min_ms; /* 0 if it has none */
    double max_ms; /* NAN if it has none */
} PcGap;

typedef struct {
    char *id;
    const char *unit;
    PcLimit limit;
    char *note; /* for reports; nullable */
} PcModelLimit;

typedef struct {
    PcSource source; /* its name is the model's */
    char *path;      /* NULL if built in */
    char *maker;
    char *specification;
    PcSerialShape serial;

    int width_px;
    int height_px;
    double width_mm; /* of the active area */
    double height_mm;
    double refresh_hz;
    int colour_bits;
    gboolean normally_white;
    PcLink link;
    int lvds_channels;

    /* A model for a meter alone has no [power] group, and a fixture refuses to power it. Otherwise the
     * limits condition.vdd and condition.vled are complete, and their typical values are applied. */
    gboolean has_power;
    char *adapter;
    double ready_ms;        /* from VDD until the EDID must be readable */
    PcLimit inrush_rise_ms; /* the ramp with which an inrush counts */
    double inrush_window_ms;
    guint current_loads; /* bits of PcLoad; the worst counts */
    guint total_loads;   /* the same, for power.total */
    PcLimit pwm_hz;
    double least_duty_percent;
    PcGap gaps[PC_N_GAPS];

    double warmup_s;
    double rack_gap_s;     /* the longest move from the warm-up rack that keeps its time */
    GPtrArray *point_sets; /* PcPointSet, smallest first; at least one is specified */
    guint luminance_set;   /* white luminance is the mean over this set; 0: the centre's */
    PcUniformity uniformity;
    PcVisual visual;
    PcFlickerPicture flicker_picture;
    int flicker_level; /* of its grey, up to 255 */
    PcCrosstalk crosstalk;

    GPtrArray *edids;  /* GBytes: the approved images, all sound; the first is the reference. May be empty. */
    GPtrArray *limits; /* PcModelLimit */
} PcModel;

/* Reads and finishes @ini. */
PcModel *pc_model_read(PcIni *ini, GError **error);
void pc_model_free(PcModel *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcModel, pc_model_free)

/* PC_LIMIT_NONE if the model sets none. */
PcLimit pc_model_limit(const PcModel *self, const char *id);
/* The unit of any known quantity, "uniformity.N" included; NULL if @id is unknown. */
const char *pc_model_unit(const PcModel *self, const char *id);

/* NULL if the model has no such set. */
const PcPointSet *pc_model_point_set(const PcModel *self, guint count);
/* Among the specified sets. */
const PcPointSet *pc_model_largest_set(const PcModel *self);
const PcPointSet *pc_model_smallest_set(const PcModel *self);
PcPoint pc_model_centre(const PcModel *self);
/* From a crosstalk spot to the box or the edge, whichever is nearer. */
double pc_crosstalk_room_mm(const PcModel *model, guint index);

double pc_model_uniformity(const PcModel *self, const double *luminances, guint count);

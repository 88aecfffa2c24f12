/* The true values of one virtual panel, and the rules that it must be treated by. */
#pragma once

#include "errors.h"
#include "picture.h"

#define PC_SIM_MAX_POINTS 128
/* The VDD ramp, 10 to 90 %, at which a panel's inrush_ma holds. */
#define PC_SIM_NOMINAL_RISE_MS 0.55

typedef struct {
    double x;
    double y;
} PcSimPair;

/* An interval of the power sequence. The referee logs @rule when it is broken. */
typedef struct {
    char rule[8];  /* the specification's name for it, such as "T12" */
    double min_ms; /* NAN: no bound */
    double max_ms;
} PcSimInterval;

typedef enum {
    PC_SIM_VDD_RISE,
    PC_SIM_VDD_TO_VIDEO,
    PC_SIM_VIDEO_TO_ENABLE,
    PC_SIM_VLED_TO_PWM,
    PC_SIM_PWM_TO_ENABLE,
    PC_SIM_DISABLE_TO_PWM_OFF,
    PC_SIM_PWM_OFF_TO_VLED_OFF,
    PC_SIM_DISABLE_TO_VIDEO_OFF,
    PC_SIM_VIDEO_OFF_TO_VDD_OFF,
    PC_SIM_OFF_TIME,
    PC_SIM_N_INTERVALS,
} PcSimIntervalId;

typedef enum {
    PC_SIM_RIGHT,
    PC_SIM_LEFT,
    PC_SIM_UP,
    PC_SIM_DOWN,
    PC_SIM_N_SIDES,
} PcSimSide;

typedef struct {
    double length_mm;
    double width_mm;
    double thickness_mm;
    double weight_g;
} PcSimOutline;

/* What the model's specification fixes. */
typedef struct {
    char adapter[64];
    gboolean has_hpd;
    guint lanes; /* as the DPCD declares them; 0 stands for 1 */
    gboolean normally_white;
    int width_px;
    int height_px;
    double width_mm;
    double height_mm;
    guint n_points; /* of the specification's largest set */
    PcSimPair points_mm[PC_SIM_MAX_POINTS];
    double vdd_v; /* at which idd and pled hold */
    double vdd_min_v;
    double vdd_max_v;
    double vled_v;
    double vled_min_v;
    double vled_max_v;
    PcPicture idd_picture; /* draws the whole of idd, as does a chessboard; others draw less */
    PcSimInterval intervals[PC_SIM_N_INTERVALS];
} PcSimDesign;

/* Where a panel stops working inside its specified range. All are 0 for a sound one. */
typedef struct {
    double vdd_dropout_v;  /* below it the logic stops */
    double vled_dropout_v; /* below it the backlight is dark */
    double vled_cutout_v;  /* and above it */
    double enable_leak_percent;
    double dimming_floor_percent;
    double dead_duty_percent;
    double least_pulse_us;
} PcSimWeaknesses;

/* What is wrong with the bench, not with the panel: the [bench] group of a virtual panel file. */
typedef struct {
    double stray_light_cd_m2;
    double photodiode_loss_percent;
    double photodiode_offset_v;
    double photodiode_rail_v; /* where its amplifier clips; 0: nowhere */
    double vdd_rise_ms;
    double ripple_mvpp;
    double vdd_lead_ohm; /* between the supply and the connector */
    double temperature_c;
    double humidity_percent;
    gboolean probe_capped;
    gboolean cable_loose;   /* no current, no EDID, no light */
    gboolean video_stuck;   /* the source keeps sending its first picture */
    gboolean hpd_probe_off; /* the scope sees no HPD, though the fixture does */
    gboolean aux_elsewhere; /* AUX leads to another display, which is always on */
    gboolean unattended;    /* the simulated operator is away */
} PcSimFaults;

/* Assumed: no maker publishes its backlight's drift. */
#define PC_SIM_USUAL_SAG_PERCENT 4.0
#define PC_SIM_USUAL_TIME_CONSTANT_S 300.0

/* How the light settles after switch-on: one exponential. */
typedef struct {
    double sag_percent; /* how much brighter the cold panel is; NAN: the usual, times the noise */
    double time_constant_s;
    double x; /* how far x rises from cold to warm */
    double y;
} PcSimDrift;

typedef struct {
    PcSimDesign design;
    PcSimDrift drift;
    PcSimFaults faults;
    PcSimWeaknesses weak;
    guint32 seed;
    double noise; /* scales spread, drift and instrument noise: 1 is usual, 0 is none */
    double idd_ma;
    double inrush_ma;
    double pled_w;
    double luminance_cd_m2[PC_SIM_MAX_POINTS]; /* warm, white, at design.points_mm */
    double contrast;
    double viewing_deg[PC_SIM_N_SIDES]; /* where the contrast has fallen to 10 */
    PcSimOutline outline;
    double gamma;
    PcSimPair white;
    PcSimPair red;
    PcSimPair green;
    PcSimPair blue;
    char defects[1024]; /* as a person lists them: "bright 10 20; mura 150 80" */
    guint8 edid[1024];
    gsize edid_length; /* 0: it does not answer */
    double crosstalk_percent;
    double rise_ms;
    double fall_ms;
    double backlight_ripple_percent; /* both are sines, peak to peak over the mean */
    double backlight_ripple_hz;
    double flicker_percent;
    double flicker_hz;
    double hpd_delay_ms;
    double hpd_voltage_v;
    double lanes;            /* 0: the design's */
    double link_rate_gbit_s; /* 0: 2.7 */
    double dead_lanes;       /* this many, from the last, never lock */
} PcSimPanel;

/* A sound bench, the usual noise and no panel values yet. */
void pc_sim_panel_init(PcSimPanel *self);

/* Moves a typical panel's values by a small spread, scaled by its noise and seeded by @serial. */
void pc_sim_panel_spread(PcSimPanel *self, const char *serial);

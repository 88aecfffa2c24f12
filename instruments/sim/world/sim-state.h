/* What the files of the world share. Instruments use sim-world.h alone. */
#pragma once

#include "sim-trace.h"
#include "sim-world.h"

/* What the panel gets through its connector. */
typedef enum {
    PC_SIM_IN_VDD,
    PC_SIM_IN_VIDEO,
    PC_SIM_IN_VLED,
    PC_SIM_IN_PWM,
    PC_SIM_IN_ENABLE,
    PC_SIM_N_INPUTS,
} PcSimInput;

typedef enum {
    PC_SIM_POWER_UNCLAIMED, /* the station may have no fixture at all */
    PC_SIM_POWER_BY_FIXTURE,
    PC_SIM_POWER_BY_HAND,
    PC_SIM_POWER_BY_HAND_LIT,
} PcSimPower;

typedef struct {
    gboolean on;
    double voltage_v;
    double limit_a;
} PcSimOutput;

typedef struct {
    gboolean on;
    int width_px;
    int height_px;
    PcPicture picture;
} PcSimVideo;

typedef struct {
    gboolean moved; /* until then it rests on the centre */
    PcSimPair from_mm;
    PcSimPair to_mm;
    gint64 departure_us;
    gint64 arrival_us;
} PcSimProbe;

typedef struct {
    gboolean running;
    gint64 since_us;
} PcSimStopwatch;

struct PcSimWorld {
    PcClock *clock;
    gint64 created_us;
    PcSimLog log;
    gpointer log_data;
    PcSimPanel panel;
    guint32 dice;

    /* What the station and the operator have set. */
    PcSimPower power;
    PcSimOutput outputs[PC_N_RAILS];
    gboolean lines[PC_N_LINES];
    double duty;
    double pwm_period_us; /* 0: untold */
    PcSimVideo video;
    PcSimProbe probe;
    PcSimSide tilt_side;
    double tilt_deg;
    gboolean probe_capped;
    char *adapter; /* NULL: never changed, and taken to be right */

    /* What follows from it. */
    gboolean inputs[PC_SIM_N_INPUTS];
    gboolean lit;
    gint64 lit_since_us;
    gboolean racked;    /* only then does a dark panel keep any heat */
    double heat;        /* at lit_since_us: 0 is cold, and 1 as warm as it gets */
    double vdd_rise_ms; /* of the last switch-on */
    gint64 link_ready_us;
    PcSimTrace traces[PC_N_SIGNALS];

    /* The referee's notes. */
    PcSimStopwatch stopwatches[PC_SIM_N_INTERVALS];
    guint violations;
};

static inline double
pc_sim_now_s(const PcSimWorld *self)
{
    return (double)pc_clock_now_us(self->clock) / G_USEC_PER_SEC;
}

/* sim-referee.c: each is called once the state has changed. */
void pc_sim_referee_log(PcSimWorld *self, const char *event, gboolean on);
void pc_sim_referee_input_changed(PcSimWorld *self, PcSimInput input);
void pc_sim_referee_check_voltage(PcSimWorld *self, PcRail rail);
void pc_sim_referee_check_plugging(PcSimWorld *self);

/* sim-power.c */
void pc_sim_power_vdd_switched(PcSimWorld *self);
void pc_sim_power_follow(PcSimWorld *self);
/* The backlight's drive, 0 to 1. */
double pc_sim_power_backlight(const PcSimWorld *self);
/* Whether the logic has VDD, and enough of it. */
gboolean pc_sim_power_logic_works(const PcSimWorld *self);
void pc_sim_power_add_ripple(const PcSimWorld *self, double start_s, double interval_s, gsize count,
                             float *volts);

/* sim-light.c: the heat at present. */
double pc_sim_light_heat(const PcSimWorld *self);
/* sim-light.c: @by_cell if the liquid crystal makes the change, not the backlight. */
void pc_sim_light_follow(PcSimWorld *self, gboolean by_cell);
/* Turns samples of the light's trace into the photodiode's output. */
void pc_sim_light_modulate(const PcSimWorld *self, double start_s, double interval_s, gsize count,
                           float *volts);
/* The value of the light's trace at which the photodiode gives @output_v, ripple aside. */
double pc_sim_light_level_v(const PcSimWorld *self, double output_v);

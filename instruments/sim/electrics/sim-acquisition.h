/* The inside of a simulated oscilloscope, for any make: probes, an edge trigger and a converter.
 *
 * A record is the time of its trigger and the settings then. Its points are worked out when they are read,
 * so a deep memory costs nothing, and the same point always reads the same. */
#pragma once

#include "sim-world.h"

/* The probes that are really fitted, whatever the scope is told. */
#define PC_SIM_PROBE_RATIO 10

typedef enum {
    PC_SIM_COUPLING_DC,
    PC_SIM_COUPLING_AC,
    PC_SIM_COUPLING_GROUND,
} PcSimCoupling;

typedef enum {
    PC_SIM_SWEEP_AUTO,
    PC_SIM_SWEEP_NORMAL,
    PC_SIM_SWEEP_SINGLE,
} PcSimSweep;

typedef enum {
    PC_SIM_SCOPE_STOPPED,
    PC_SIM_SCOPE_FILLING, /* the memory before the trigger; an edge is missed */
    PC_SIM_SCOPE_WAITING,
    PC_SIM_SCOPE_TRIGGERED,
    PC_SIM_SCOPE_FREE_RUNNING,
} PcSimScopeState;

/* Channel n, from 0, carries PcSignal n. Volts are those on the screen. */
typedef struct {
    double probe_ratio[PC_SCOPE_CHANNELS];
    double scale_v[PC_SCOPE_CHANNELS];
    double offset_v[PC_SCOPE_CHANNELS];
    gboolean shown[PC_SCOPE_CHANNELS];
    gboolean inverted[PC_SCOPE_CHANNELS];
    int coupling[PC_SCOPE_CHANNELS]; /* PcSimCoupling */
    double span_s;
    double centre_s; /* from the trigger */
    int points;
    int sweep; /* PcSimSweep */
    int source;
    gboolean falling;
    double level_v;
} PcSimScopeSettings;

typedef struct {
    PcSimScopeSettings settings;
    double trigger_s;
    gboolean exists;
} PcSimScopeRecord;

typedef struct {
    PcSimWorld *world;
    PcSimScopeSettings settings;
    PcSimScopeState state;
    double armed_s;
    double trigger_s;
    PcSimScopeRecord record;
    gboolean has_news; /* set by each new record; a make may clear it */
} PcSimAcquisition;

/* code = zero + volts / step_v, from 0 to @most */
typedef struct {
    double step_v;
    double zero;
    int most;
} PcSimConverter;

/* Begins to acquire, @delay_s from now. The old record stays until there is a new one. */
void pc_sim_acquisition_start(PcSimAcquisition *self, double delay_s);
void pc_sim_acquisition_force(PcSimAcquisition *self);
/* Brings the state and the record up to the present. */
void pc_sim_acquisition_catch_up(PcSimAcquisition *self);

/* The input's own gain stays, so the numbers on the screen follow the ratio. */
void pc_sim_scope_set_probe(PcSimScopeSettings *settings, int channel, double ratio);
/* The nearest of 1, 2 or 5 times a power of ten. */
double pc_sim_scope_nearest_step(double value);

/* The time of the first point, from the trigger. */
double pc_sim_scope_origin_s(const PcSimScopeSettings *settings);

/* @count codes from point @first, from 0, of the record divided into @points. */
void pc_sim_acquisition_digitise(const PcSimAcquisition *self, int channel, const PcSimConverter *converter,
                                 int points, gsize first, gsize count, guint16 *codes);

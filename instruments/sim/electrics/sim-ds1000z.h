/* What the simulated DS1054Z's settings and its read-out share. */
#pragma once

#include "sim-acquisition.h"
#include "sim-scpi.h"

#define PC_SIM_DS1000Z_CHANNELS "CHANnel1|CHANnel2|CHANnel3|CHANnel4"
#define PC_SIM_DS1000Z_REAL "%.6e"
#define PC_SIM_DS1000Z_POINTS 1200 /* on the screen */

/* What does not disturb an acquisition. */
typedef struct {
    int bandwidth_limit[PC_SCOPE_CHANNELS];
    int time_mode;
    int acquire_type;
    int trigger_mode;
    int trigger_coupling;
    int source;
    int mode; /* NORM, MAX or RAW */
    gboolean words;
    int first_point;
    int last_point;
} PcSimDs1000zOptions;

typedef struct {
    PcSimScpi scpi;
    PcSimAcquisition acquisition;
    PcSimDs1000zOptions options;
    int depth; /* as if for one channel; 0: automatic */
    gint64 shows_stop_until_us;
} PcSimDs1000z;

void pc_sim_ds1000z_preamble(PcSimScpiCall *call);
void pc_sim_ds1000z_data(PcSimScpiCall *call);
void pc_sim_ds1000z_measurement(PcSimScpiCall *call);

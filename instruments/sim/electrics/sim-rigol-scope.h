/* What the simulated Rigol scopes' settings and their read-out share. */
#pragma once

#include "sim-acquisition.h"
#include "sim-scpi.h"

#define PC_SIM_RIGOL_CHANNELS "CHANnel1|CHANnel2|CHANnel3|CHANnel4"

/* A make's variant. */
typedef struct {
    PcSimScpiDialect dialect;
    gboolean is_dho;
    int time_divisions;
    int screen_points;
    double max_rate_hz;
    double near_offset_v; /* at the input, below 500 mV a division */
    double level_divisions;
    const char *acquire_types;
} PcSimRigolModel;

/* What does not disturb an acquisition. */
typedef struct {
    int bandwidth_limit[PC_SCOPE_CHANNELS];
    int time_mode;
    gboolean rolls;
    int acquire_type;
    int trigger_mode;
    int trigger_coupling;
    int source;
    int mode; /* NORM, MAX or RAW */
    gboolean words;
    int first_point;
    int last_point;
} PcSimRigolOptions;

typedef struct {
    PcSimScpi scpi;
    PcSimAcquisition acquisition;
    PcSimRigolOptions options;
    int depth;      /* 0: automatic. A DS1000Z divides it among its channels */
    int last_block; /* the points that a DHO800 last sent from its memory, or 0 */
    gint64 busy_until_us;
    gint64 shows_stop_until_us;
} PcSimRigol;

const PcSimRigolModel *pc_sim_rigol_model(const PcSimRigol *self);
void pc_sim_rigol_give_real(PcSimScpiCall *call, double value);
void pc_sim_rigol_preamble(PcSimScpiCall *call);
void pc_sim_rigol_data(PcSimScpiCall *call);
void pc_sim_rigol_measurement(PcSimScpiCall *call);

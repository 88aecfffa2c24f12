/* What all simulated supplies share: channels with settings and protection, wired to the world's rails, and
 * the SCPI handlers that work them. A make is a PcSimSupplyModel with a table of commands. */
#pragma once

#include "sim-scpi.h"

/* A row that voltage and current share has one of these as its field. */
typedef enum {
    PC_SIM_VOLTS,
    PC_SIM_AMPS,
    PC_SIM_N_UNITS,
} PcSimUnit;

typedef struct {
    double setting;
    double protect_level;
    gboolean protect;
    gboolean tripped;
} PcSimControl;

typedef struct {
    PcSimControl controls[PC_SIM_N_UNITS];
    gboolean on;
    gboolean tracking; /* the first two channels only: the other takes this one's voltage */
    /* What the world was last told. */
    gboolean given_on;
    double given[PC_SIM_N_UNITS];
    /* The world takes a change at once, but the readback follows only in the make's time. */
    PcRailReading stale;
    gint64 stale_until_us;
} PcSimChannel;

typedef struct {
    PcSimScpi scpi;
    PcSimChannel channels[PC_SUPPLY_MAX_CHANNELS];
    int selected;
    gboolean beeper;
    gboolean heat_protect;
    gint64 deaf_until_us;
} PcSimSupply;

/* The make's variant. */
typedef struct {
    PcSimScpiDialect scpi;
    struct {
        PcRail rail; /* PC_N_RAILS: nothing is wired */
        double max[PC_SIM_N_UNITS];
        double max_protect[PC_SIM_N_UNITS];
        gint64 follow_us;
    } outputs[PC_SUPPLY_MAX_CHANNELS];
    const char *channel_words; /* NULL: an argument cannot name a channel */
    const char *setting_format;
    const char *reading_formats[PC_SIM_N_UNITS];
    gboolean always_protects; /* over-voltage protection has no switch */
    gboolean trip_holds_off;  /* until it is cleared */
    gint64 gap_us;            /* a command that comes sooner after another is lost */
} PcSimSupplyModel;

const PcSimSupplyModel *pc_sim_supply_model(const PcSimSupply *self);
void pc_sim_supply_init(PcSimDevice *device);
gsize pc_sim_supply_receive(PcSimDevice *device, PcSimWire *wire, const guint8 *data, gsize length);
/* The two hooks of the SCPI dialect. */
void pc_sim_supply_catch_up(PcSimScpi *scpi);
void pc_sim_supply_changed(PcSimScpiCall *call);

/* Notes that a command has come. FALSE if it is lost, which a served supply's never is. */
gboolean pc_sim_supply_hears(PcSimSupply *self);
void pc_sim_supply_store(PcSimSupply *self, int index, PcSimUnit unit, double value);
gboolean pc_sim_supply_regulates(const PcSimSupply *self, int index);
/* With the readback's lag and noise. */
PcRailReading pc_sim_supply_reading(const PcSimSupply *self, int index);

/* The channel that the header or the first argument names, or else the selected one. */
int pc_sim_supply_take_index(PcSimScpiCall *call);

/* Handlers. A query of a switch gives the row's words, for off and on. */
void pc_sim_supply_select(PcSimScpiCall *call);
void pc_sim_supply_set_level(PcSimScpiCall *call);
void pc_sim_supply_query_level(PcSimScpiCall *call);
void pc_sim_supply_set_output(PcSimScpiCall *call);
void pc_sim_supply_query_output(PcSimScpiCall *call);
void pc_sim_supply_set_trip_level(PcSimScpiCall *call);
void pc_sim_supply_query_trip_level(PcSimScpiCall *call);
void pc_sim_supply_set_protect(PcSimScpiCall *call);
void pc_sim_supply_query_protect(PcSimScpiCall *call);
void pc_sim_supply_query_tripped(PcSimScpiCall *call);
void pc_sim_supply_clear_trip(PcSimScpiCall *call);
void pc_sim_supply_clear_to_on(PcSimScpiCall *call);
/* Its words are those for off, constant current and constant voltage. */
void pc_sim_supply_query_mode(PcSimScpiCall *call);
/* Its words spell the reply: V, A and W stand for the readings. */
void pc_sim_supply_measure(PcSimScpiCall *call);

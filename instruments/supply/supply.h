#pragma once

#include "instrument.h"

typedef enum {
    PC_RAIL_VDD,
    PC_RAIL_VLED,
    PC_N_RAILS,
} PcRail;

typedef struct {
    double voltage_v;
    double current_a;
    gboolean regulating; /* on and holding its voltage: not in current limit, not tripped */
} PcRailReading;

typedef struct {
    PcInstrument base;
    int channel[PC_N_RAILS];
    double current_limit_a[PC_N_RAILS];
    double lead_ohm[PC_N_RAILS]; /* between the terminals and the panel, out and back */
    guint settle_ms;             /* from a change until the output and its readback have followed */
    guint gap_ms;                /* from one command to the next */
    gint64 ready_us;             /* when the next command may go */
    char *vled_port;             /* a one-channel make's second unit; else NULL */
    PcStream *vled_stream;
} PcSupply;

#define PC_SUPPLY_MAX_CHANNELS 4

/* What a make can be set to, and the defaults that suit it. */
typedef struct {
    int n_channels;
    struct {
        double voltage_v;
        double current_a;
        double protect_v; /* 0: the level cannot be set */
    } max[PC_SUPPLY_MAX_CHANNELS];
    int default_channel[PC_N_RAILS];
    double default_limit_a[PC_N_RAILS]; /* 0: the role's; else what the family's weakest model gives */
    int settle_ms;
    gboolean fixed; /* it only reads: its outputs are always on, at a voltage that cannot be set */
    int gap_ms;
} PcSupplyRatings;

typedef struct {
    /* Returns (transfer full): the identity of the unit on @stream, if it is of this make. */
    char *(*identify)(PcSupply *self, PcStream *stream, GCancellable *cancellable, GError **error);
    gboolean (*set)(PcSupply *self, PcRail rail, double voltage_v, double protect_v,
                    GCancellable *cancellable, GError **error);
    gboolean (*output)(PcSupply *self, PcRail rail, gboolean on, GCancellable *cancellable, GError **error);
    gboolean (*read)(PcSupply *self, PcRail rail, PcRailReading *reading, GCancellable *cancellable,
                     GError **error);
    /* Writes the command that switches @rail off to @stream, and expects no reply. */
    void (*send_off)(PcSupply *self, PcRail rail, PcStream *stream);
    const PcSupplyRatings *ratings;
} PcSupplyOps;

extern const PcRoleClass pc_supply_role;

/* The highest voltage that @rail can be set to and protected at; NAN for a fixed supply. */
double pc_supply_highest_v(const PcSupply *self, PcRail rail);

/* For drivers: their connect and disconnect, the link to the unit that feeds @rail, and the wait that goes
 * before each command. */
gboolean pc_supply_connect(PcInstrument *base, GCancellable *cancellable, GError **error);
void pc_supply_disconnect(PcInstrument *base, gboolean in_step);
PcStream *pc_supply_stream(const PcSupply *self, PcRail rail);
gboolean pc_supply_pace(PcSupply *self, GCancellable *cancellable, GError **error);

/* Sets the voltage, the rail's current limit and, if the make has it, over-voltage protection at @protect_v,
 * and reads them back. The output stays as it is. Neither this nor the next waits for settle_ms. */
gboolean pc_supply_set(PcSupply *self, PcRail rail, double voltage_v, double protect_v,
                       GCancellable *cancellable, GError **error);
/* TRUE only once the supply has confirmed the new state. One that has stopped answering is still told to
 * switch off. */
gboolean pc_supply_output(PcSupply *self, PcRail rail, gboolean on, GCancellable *cancellable,
                          GError **error);
/* The voltage is the panel's: the drop in the leads is taken off. */
gboolean pc_supply_read(PcSupply *self, PcRail rail, PcRailReading *reading, GCancellable *cancellable,
                        GError **error);

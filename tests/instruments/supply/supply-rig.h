/* The whole simulated bench with one make of supply, whose cables can be made to misbehave. */
#pragma once

#include "rig.h"

/* What the panel draws at 3.3 V and 12 V. */
#define SUPPLY_RIG_IDD_A 0.2
#define SUPPLY_RIG_ILED_A 0.15
#define SUPPLY_RIG_PANEL "noise=0\nidd=200\npled=1.8\n"

typedef enum {
    CABLE_SOUND,
    CABLE_SILENCE,
    CABLE_HALF_REPLY,
    CABLE_GARBAGE,
    CABLE_LOST_COMMAND,
} CableFault;

typedef struct {
    Rig *rig;
    PcSupply *supply;
    PcHost sound_host;
    CableFault fault;
    int countdown; /* replies, or commands, that pass before the fault strikes once */
    gboolean struck;
    gboolean mute;         /* commands arrive, but no reply comes back */
    const char *impostor;  /* the make that answers in the supply's place; nullable */
    const char *unplugged; /* the simulated unit that cannot be opened; nullable */
    GString *sent;
} SupplyRig;

SupplyRig *supply_rig_new(const char *driver);
void supply_rig_free(SupplyRig *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SupplyRig, supply_rig_free)

void supply_rig_wait(SupplyRig *self);
/* Both rails on and settled, with the panel drawing from both. */
void supply_rig_light(SupplyRig *self);
PcRailReading supply_rig_read(SupplyRig *self, PcRail rail);
/* Whether the output is live, as the panel would know it. */
gboolean supply_rig_is_live(const SupplyRig *self, PcRail rail);
/* Sends the NULL-terminated @commands to the VDD unit, behind the driver's back. */
void supply_rig_meddle(SupplyRig *self, const char *const *commands);

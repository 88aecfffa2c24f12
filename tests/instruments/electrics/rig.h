/* One simulated instrument on a small panel, with a cable that can be made to misbehave. */
#pragma once

#include "sim-electrics.h"
#include "support.h"

/* At 3.3 V the panel draws 0.3 A, after an inrush of 1.2 A; its backlight takes 6 W. */
#define RIG_IDD_A 0.3
#define RIG_INRUSH_A 1.2
#define RIG_BACKLIGHT_W 6.0
#define RIG_RISE_S (PC_SIM_NOMINAL_RISE_MS / 1000)

typedef struct {
    PcHost host;
    PcSimWorld *world;
    PcSimDevice *device;
    PcInstrument *instrument;
    guint times_opened;
    /* Not NULL: the command that begins so never arrives, and gets @forged_reply (nullable) instead. */
    const char *lost_command;
    const char *forged_reply;
    gboolean mute; /* commands arrive, but no reply comes back */
} Rig;

/* @keys are further lines for the instrument's group. */
Rig *rig_new(const PcSimMake *make, double noise, const char *keys);
void rig_free(Rig *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)

/* Reads @role's group from "driver=..." and further @keys. */
PcInstrument *rig_instrument(const PcRoleClass *role, PcHost *host, const char *driver, const char *keys,
                             GError **error);

void rig_wait_ms(Rig *self, double duration_ms);
/* Sends @line on a connection of its own, and returns (transfer full) the reply, or NULL. */
GBytes *rig_ask(Rig *self, const char *line);
/* @reply is without its LF; NULL for none. */
void rig_expect(Rig *self, const char *line, const char *reply);

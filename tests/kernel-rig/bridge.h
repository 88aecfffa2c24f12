/* The simulated bench around a guest. Its switches follow the guest's GPIO outputs, its panel shows the
 * guest's screen, and its clock is the guest's, so the referee judges the times that the kernel saw. */
#pragma once

#include "guest.h"
#include "sim-device.h"

typedef struct {
    PcGuest *guest;
    PcClock *clock;
    PcSimWorld *world;
    PcSimDevice *devices[PC_N_CABLES];
    PcSimWire *wires[PC_N_CABLES];
    gint64 guest_us; /* of the latest event */
    gboolean video_on;
    gboolean picture_is_stale;
    GString *pictures; /* each one that the panel was sent, as a line of text */
    GString *breaches; /* the referee's rules */
    gboolean lit;
} PcBridge;

PcBridge *pc_bridge_new(PcGuest *guest);
void pc_bridge_free(PcBridge *self);

/* Puts a fresh instrument at the end of a cable. */
void pc_bridge_connect(PcBridge *self, PcPortId cable, const PcSimMake *make);
/* Brings the world up to all that the guest has done so far. */
void pc_bridge_catch_up(PcBridge *self);
/* Waits a moment, answers the instruments' traffic and fills the inboxes. Fails after @deadline_us. */
void pc_bridge_serve(PcBridge *self, gint64 deadline_us);

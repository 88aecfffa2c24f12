/* Changes to the station file that pc_served_start() wrote, and the far ends of its cables. */
#pragma once

#include <gio/gio.h>

#define PC_SERVED_GUI "--station station.ini --db runs.db --model B140XTN02.4 "

/* A NULL @value removes the key, and a NULL @key the group. */
void pc_served_edit(const char *group, const char *key, const char *value);
/* With no stage and no simulated operator, each point needs an answer at the window. */
void pc_served_leave_to_hand(void);

/* Returns (transfer full): a listener on loopback, which is now the port of @role. */
GSocketListener *pc_served_listen_as(const char *role);

/* Carries the traffic of the served instrument @role, until it is cut. */
typedef struct PcCable PcCable;

PcCable *pc_cable_insert(const char *role);
void pc_cable_cut(PcCable *self);

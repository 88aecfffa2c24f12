/* What a person does at the station in the guest. The bench is served all the while. */
#pragma once

#include "bridge.h"
#include "catalog.h"

#define PC_RIG_MODEL "B140HAN01.2"

typedef struct {
    PcGuest *guest;
    PcBridge *bridge;
    PcCatalog *catalog;
    gboolean station_runs;
} PcRig;

PcRig *pc_rig_new(void);
void pc_rig_free(PcRig *self);

gint64 pc_rig_deadline_us(void);
/* Returns (transfer full). */
char *pc_rig_read_line(PcRig *self, PcPortId port);
/* Returns (transfer full): the output of a shell command in the guest, which must succeed. */
char *pc_rig_ask(PcRig *self, const char *command);
void pc_rig_do(PcRig *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

void pc_rig_plug_meter(PcRig *self);
void pc_rig_pull_meter(PcRig *self);

/* A good panel with no noise, whose EDID is that of @edid_model: a dump from the field, if there is one. */
PcSimPanel pc_rig_panel(PcRig *self, const char *edid_model);
void pc_rig_load(PcRig *self, const PcSimPanel *panel);

/* Ends the station's process, if it runs, and so frees its devices. */
void pc_rig_stop_station(PcRig *self);

void pc_rig_add_inspection_tests(PcRig *self);

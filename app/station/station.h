/* A station as its file describes it, or the embedded simulated bench: what every front end opens first. */
#pragma once

#include "folders.h"
#include "scanner.h"
#include "sequencer.h"
#include "sim-bench.h"
#include "virtual-panel.h"

typedef struct PcStation PcStation;

typedef struct {
    GStrv argv; /* NULL if the file names none */
    double timeout_s;
} PcSiteCommand;

/* Reads the file and opens no device. A NULL @path means pc_default_station_path(). @encoding is nullable.
 * Errors are PC_ERROR_INVALID. */
PcStation *pc_station_open(const char *path, const char *encoding, GError **error);
/* From pc_station_text(), for switching off: it reads no other file. */
PcStation *pc_station_open_text(const char *text, GError **error);
/* The embedded simulated bench. Its fixture is empty until pc_station_insert_panel(). */
PcStation *pc_station_open_simulated(GError **error);
/* The station that the trace at @path holds. Its host answers from that file, and can open no device. */
PcStation *pc_station_open_trace(const char *path, GError **error);
/* Records all traffic from here on; call it before any. A NULL @path does nothing. */
gboolean pc_station_record_trace(PcStation *self, const char *path, GError **error);
void pc_station_free(PcStation *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcStation, pc_station_free)

/* Refuses a key for a model that @catalog lacks: the model that was meant would silently get the default. */
gboolean pc_station_check_models(PcStation *self, const PcCatalog *catalog, GError **error);

/* Before any device is opened: keeps every other panelcheck off this bench until @self is freed. May be
 * called again. PC_ERROR_BUSY if another came first. */
gboolean pc_station_claim(PcStation *self, GError **error);
/* The same, but it ends the program that came first. */
gboolean pc_station_seize(PcStation *self, GError **error);
/* pc_claim_fds(), once claimed. */
const GArray *pc_station_claim_fds(const PcStation *self);

/* All (transfer none). */
const char *pc_station_text(const PcStation *self);
const char *pc_station_path(const PcStation *self);
PcBench *pc_station_bench(PcStation *self);
const char *pc_station_name(const PcStation *self);
gboolean pc_station_is_simulated(const PcStation *self);
/* Its corrections are found only after pc_station_check_models(). */
const PcCalibration *pc_station_calibration(const PcStation *self);
/* The central server's address; NULL if the file names none. */
const char *pc_station_central(const PcStation *self);
/* Why @address may not stand in a station file or in a program's arguments; NULL if it may. */
const char *pc_central_address_fault(const char *address);
const PcSiteCommand *pc_station_after_verdict(const PcStation *self);
/* NULL on a real station. */
PcOperator *pc_station_simulated_operator(PcStation *self);
/* NULL if the file names none. */
PcScanner *pc_station_scanner(PcStation *self);
/* NULL unless embedded. */
PcSimBench *pc_station_sim_bench(PcStation *self);

/* Puts the panel of pc_virtual_panel_fill() in the embedded bench's fixture. On any other station it does
 * nothing, and succeeds. @file is nullable. */
gboolean pc_station_insert_panel(PcStation *self, const PcModel *model, const char *serial,
                                 const PcVirtualPanel *file, GError **error);

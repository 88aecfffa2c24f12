/* Listens to a scanner on a serial port in a thread of its own, and reports in the default main context. */
#pragma once

#include "scanner.h"

typedef struct {
    void (*on_scan)(GBytes *scan, gpointer data);
    /* Once when the scanner is lost, and with NULL when it is back. */
    void (*on_fault)(const GError *error, gpointer data);
    gpointer data;
} PcScanHandlers;

typedef struct PcScanListener PcScanListener;

/* @scanner must outlive the listener. */
PcScanListener *pc_scan_listener_new(PcScanner *scanner, PcScanHandlers handlers);
void pc_scan_listener_free(PcScanListener *self);

/* Catches a keyboard-wedge scanner's keys in every window, dialog and popover of the program, before any
 * widget sees them. A person's keys are handed back a moment later. A password field gets its keys unsorted.
 */
#pragma once

#include <gtk/gtk.h>

typedef struct {
    void (*on_scan)(GBytes *scan, gpointer data);
    /* A person has begun to type in @window, outside any text field: the chance to focus one. */
    void (*on_stray_text)(GtkRoot *window, gpointer data);
    gpointer data;
} PcWedgeListener;

typedef struct PcWedge PcWedge;

/* Call it before the first window is shown. */
PcWedge *pc_wedge_new(PcWedgeListener listener);
void pc_wedge_free(PcWedge *self);

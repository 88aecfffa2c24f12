/* A lookup page in a window of this process, over the database "runs.db" in the scratch folder. */
#pragma once

#include "display.h"
#include "lookup-page.h"

typedef struct {
    PcCatalog *catalog;
    GtkWidget *window;
    PcLookupPage *page;
} PcPageRig;

/* Starts GTK on a display of its own. */
PcDisplay *pc_page_rig_start_gtk(void);

PcPageRig pc_page_rig_open(void);
void pc_page_rig_clear(PcPageRig *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PcPageRig, pc_page_rig_clear)

/* Returns (transfer none): the widget of that @name. */
gpointer pc_page_rig_find(const PcPageRig *self, const char *name);
GListModel *pc_page_rig_runs(const PcPageRig *self);
/* Waits until the widget @name shows @text, whole, somewhere inside it. */
void pc_page_rig_await_text(const PcPageRig *self, const char *name, const char *text);
/* Waits until the list has these @serials, joined by spaces. */
void pc_page_rig_await_list(const PcPageRig *self, const char *serials);
/* Presses the button @name, and saves as @file_name in the scratch folder. */
void pc_page_rig_export(const PcPageRig *self, const char *name, const char *file_name);

/* One turn of the main loop; fails once @deadline_us has passed. */
void pc_page_rig_turn(gint64 deadline_us, const char *awaited);

#define PC_AWAIT(condition, awaited)                                                                         \
    for (const gint64 deadline_us = g_get_monotonic_time() + 60 * G_TIME_SPAN_SECOND; !(condition);)         \
    pc_page_rig_turn(deadline_us, awaited)

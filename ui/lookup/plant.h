/* The window's link to the plant's central server. It lives in the main thread, and never blocks.
 *
 * Signals: "changed" (its news), and "back" (the server answers, after it did not). */
#pragma once

#include "run-source.h"

typedef struct {
    GError *fault;    /* of the last request; NULL if it was answered, or there has been none */
    gboolean counted; /* what follows could be read */
    guint waiting;
    gint64 last_sent_ms; /* 0 for never */
} PcPlantNews;

#define PC_TYPE_PLANT (pc_plant_get_type())
G_DECLARE_FINAL_TYPE(PcPlant, pc_plant, PC, PLANT, GObject)

/* Keeps its news fresh until g_object_run_dispose(), which does not wait for the server. */
PcPlant *pc_plant_new(const char *address, const char *db_path, gboolean simulated);
const PcPlantNews *pc_plant_news(const PcPlant *self);
/* Counts the waiting runs again, now. */
void pc_plant_recount(PcPlant *self);

/* @copy is (transfer none); NULL if the server gave nothing, and the news says why. */
typedef void (*PcFetchedFunc)(PcRunSource *copy, gpointer data);
/* As pc_store_open_central(). It answers as the reads of queries.h do. */
void pc_plant_fetch(PcPlant *self, const PcFilter *filter, guint newest, GCancellable *cancellable,
                    PcFetchedFunc done, gpointer data);

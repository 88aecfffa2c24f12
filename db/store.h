/* The station's SQLite database. One thread uses a store at a time; open another for another thread. */
#pragma once

#include "record.h"

typedef struct PcStore PcStore;

/* For writing: creates the file and its folder if need be. A foreign file, a newer schema, or a database of
 * the other kind than @simulated is refused untouched, with PC_ERROR_INVALID; anything else that stops it
 * is PC_ERROR_STORE. */
PcStore *pc_store_open(const char *path, gboolean simulated, GError **error);
/* For reading, beside a writer. A file that does not exist is PC_ERROR_NOT_FOUND, and is not created. */
PcStore *pc_store_open_to_read(const char *path, GError **error);
void pc_store_free(PcStore *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcStore, pc_store_free)

const char *pc_store_path(const PcStore *self);

/* TRUE only once the whole run is durable. Adding a run that is already there changes nothing. */
gboolean pc_store_add(PcStore *self, const PcRecord *record, GError **error);

/* Each part that is NULL or 0 lets every run through. */
typedef struct {
    const char *run_id;
    const char *serial;
    const char *model;
    const char *lot;
    PcOutcome verdict;
    gint64 since_ms;
    gint64 before_ms;
} PcFilter;

/* @record is (transfer none). FALSE stops the walk, with @error set. */
typedef gboolean (*PcRecordFunc)(const PcRecord *record, gpointer data, GError **error);

/* Walks whole records, oldest first, from one consistent snapshot, holding one in memory at a time. */
gboolean pc_store_foreach(PcStore *self, const PcFilter *filter, PcRecordFunc func, gpointer data,
                          GError **error);

/* What a walk reads besides a run's own fields and deviations. */
typedef enum {
    PC_PARTS_NONE = 0,
    PC_PARTS_STEPS = 1 << 0,
    PC_PARTS_MEASUREMENTS = 1 << 1,
    /* Instruments, traces, facts, and the text and hash of the model and plan files. */
    PC_PARTS_EVIDENCE = 1 << 2,
    PC_PARTS_ALL = PC_PARTS_STEPS | PC_PARTS_MEASUREMENTS | PC_PARTS_EVIDENCE,
} PcParts;

/* As pc_store_foreach(), and quicker: what @parts leaves out stays empty. */
gboolean pc_store_foreach_parts(PcStore *self, const PcFilter *filter, PcParts parts, PcRecordFunc func,
                                gpointer data, GError **error);

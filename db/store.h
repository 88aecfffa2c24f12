/* The station's SQLite database. One thread uses a store at a time; open another for another thread. */
#pragma once

#include "record.h"

typedef struct PcStore PcStore;

/* For writing: creates the file and its folder if need be. A foreign file, a newer schema, or a database of
 * the other kind than @simulated is refused untouched, with PC_ERROR_INVALID; anything else that stops it
 * is PC_ERROR_STORE. */
PcStore *pc_store_open(const char *path, gboolean simulated, GError **error);
/* The same, for what is not a run. It takes a database of either kind, and leaves the kind of a new one to
 * the first pc_store_open(). */
PcStore *pc_store_open_either(const char *path, GError **error);
/* For reading, beside a writer. A file that does not exist is PC_ERROR_NOT_FOUND, and is not created. */
PcStore *pc_store_open_to_read(const char *path, GError **error);
void pc_store_free(PcStore *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcStore, pc_store_free)

const char *pc_store_path(const PcStore *self);
/* The file that no output may replace: the same, but for what was read from the central server. */
const char *pc_store_file(const PcStore *self);
gboolean pc_store_is_simulated(const PcStore *self);

/* Once @cancellable (nullable) is cancelled, from any thread, a read under way ends soon, and it and all
 * later ones fail with PC_ERROR_CANCELLED. For a store that is open to read. */
void pc_store_set_cancellable(PcStore *self, GCancellable *cancellable);

/* TRUE only once the whole run is durable. Adding a run that is already there changes nothing. */
gboolean pc_store_add(PcStore *self, const PcRecord *record, GError **error);

/* Each part that is NULL or 0 lets every run through, but for the purpose. */
typedef struct {
    const char *run_id;
    const char *serial;
    const char *model;
    const char *lot;
    PcOutcome verdict;
    gint64 since_ms;
    gint64 before_ms;
    const char *serial_part; /* anywhere in the serial, in either case of A to Z; it has no wildcards */
    const char *station;
    const char *fact;  /* the key of one that the run has */
    PcPurpose purpose; /* only runs of this one, unless @run_id names a run */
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
    /* Instruments, traces, facts, defects, photos, and the text and hash of the model and plan files. */
    PC_PARTS_EVIDENCE = 1 << 2,
    PC_PARTS_ALL = PC_PARTS_STEPS | PC_PARTS_MEASUREMENTS | PC_PARTS_EVIDENCE,
} PcParts;

/* As pc_store_foreach(), and quicker: what @parts leaves out stays empty. */
gboolean pc_store_foreach_parts(PcStore *self, const PcFilter *filter, PcParts parts, PcRecordFunc func,
                                gpointer data, GError **error);

/* Returns (transfer full): the newest @limit runs that pass @filter, newest first, as PcRecord. With
 * PC_PARTS_NONE each costs two small reads. */
GPtrArray *pc_store_newest(PcStore *self, const PcFilter *filter, PcParts parts, guint limit, GError **error);

typedef struct {
    guint total;
    guint of[PC_OUTCOME_FAIL + 1]; /* by verdict */
} PcRunCounts;

/* Counts runs, so a retested panel counts again. */
gboolean pc_store_count(PcStore *self, const PcFilter *filter, PcRunCounts *counts, GError **error);

/* For a long list that is read a page at a time. Runs never change, so a key stays good in its file.
 *
 * Returns (transfer full): a gint64 key for each run that passes @filter, newest first. @counts is nullable,
 * and comes from the same snapshot. */
GArray *pc_store_keys(PcStore *self, const PcFilter *filter, PcRunCounts *counts, GError **error);
/* Returns (transfer full): a PcRecord for each of @keys, in their order. */
GPtrArray *pc_store_read_keys(PcStore *self, const gint64 *keys, guint n_keys, PcParts parts, GError **error);

/* Returns (transfer full): the names of the models that have runs, sorted. */
GStrv pc_store_models(PcStore *self, GError **error);

/* The lookup's reads, each on a thread of its own, from what the source reads at the call.
 *
 * Each copies its arguments, and calls @done from the main loop; or never, once @cancellable is cancelled,
 * which also interrupts the read. So an owner that cancels before it goes needs no reference. @done borrows
 * what it is given: a result, or else an error. */
#pragma once

#include "run-source.h"

/* A filter that owns its text. */
PcFilter *pc_filter_copy(const PcFilter *filter);
void pc_filter_free(PcFilter *filter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcFilter, pc_filter_free)

/* Cancels and drops the query of @slot, if there is one. */
void pc_query_cancel(GCancellable **slot);
/* The same, and returns (transfer none) the new cancellable that it puts there. */
GCancellable *pc_query_renew(GCancellable **slot);

typedef struct {
    GArray *keys; /* gint64, newest first */
    PcRunCounts counts;
    GStrv models;       /* of every run, whatever the filter */
    guint run_position; /* of the run asked for; 0 if it is not listed */
} PcFound;

typedef void (*PcFoundFunc)(const PcFound *found, const GError *error, gpointer data);
/* A database that does not exist yet has no runs. @run_id is nullable. */
void pc_query_search(const PcRunSource *source, const PcFilter *filter, const char *run_id,
                     GCancellable *cancellable, PcFoundFunc done, gpointer data);

/* @records has a PcRecord for each of @keys; @done may steal them. */
typedef void (*PcRecordsFunc)(const GArray *keys, GPtrArray *records, const GError *error, gpointer data);
void pc_query_records(const PcRunSource *source, GArray *keys, PcParts parts, GCancellable *cancellable,
                      PcRecordsFunc done, gpointer data);

/* Every run of one panel, whole, newest first: a copy's, and the file's too. @done gets no keys. */
void pc_query_panel(const PcRunSource *source, const char *serial, GCancellable *cancellable,
                    PcRecordsFunc done, gpointer data);

/* Besides the formats of pc_export(): the PDF of one run. */
#define PC_QUERY_REPORT "pdf"

typedef struct {
    const char *format;
    const char *path;
    GCancellable *stop; /* unlike @cancellable, it is answered: with PC_ERROR_CANCELLED, if it came in time */
} PcExportOrder;

typedef void (*PcExportedFunc)(guint n_runs, const char *path, const GError *error, gpointer data);
void pc_query_export(const PcRunSource *source, const PcFilter *filter, PcExportOrder order,
                     GCancellable *cancellable, PcExportedFunc done, gpointer data);

/* For another page's reads. */
typedef struct {
    void (*read)(gpointer job, PcStore *store, GError **error); /* on the worker */
    void (*answer)(gpointer job, const GError *error);
    GDestroyNotify free;
} PcQueryKind;

/* Takes @job. */
void pc_query_start(const PcRunSource *source, const PcQueryKind *kind, gpointer job,
                    GCancellable *cancellable);

/* Reading from the plant's central server. What is asked for is copied into a store that has no name on disk,
 * together with this station's own runs, and is read there as any other. */
#pragma once

#include "store-access.h"

/* The server cannot be reached, or stopped answering. What is local can be shown in its place. */
#define PC_ERROR_SERVER_AWAY PC_ERROR_DISCONNECTED

/* Whether @db (nullable) names a server. Such a text may hold a password: never show it. */
gboolean pc_store_is_central(const char *db);

/* Returns (transfer full): a store to read, with the @newest (0 for all) runs that pass @filter (nullable),
 * and the plans of their lots. A lot counts whole only if @filter names it and nothing else. The file
 * @local_path (nullable; it need not exist) adds the runs that have not been sent. pc_store_path() is fit to
 * be shown.
 *
 * Blocks, for a few seconds if the server is away. */
PcStore *pc_store_open_central(const char *address, const char *local_path, const PcFilter *filter,
                               guint newest, GCancellable *cancellable, GError **error);

typedef enum {
    PC_CENTRAL_RUNS,   /* the runs that pass the filter, and the plans of their lots */
    PC_CENTRAL_PANELS, /* also those panels' other runs, which trends and a lot's repeated serials need */
    PC_CENTRAL_LOTS,   /* the newest lots, each whole */
    PC_CENTRAL_PLAN,   /* the filter's lot, and no run */
    PC_CENTRAL_AUDIT,
} PcCentralScope;

typedef struct {
    PcCentralScope scope;
    PcFilter runs;
    guint newest; /* runs, or lots; 0 for all */
    PcAuditFilter audit;
} PcCentralQuery;

/* As pc_store_open_central(), for more than runs. The server's kind picks one of the two local files, which
 * are nullable. A file of the other kind is PC_ERROR_INVALID. */
PcStore *pc_store_query_central(const char *address, const char *real_path, const char *simulated_path,
                                const PcCentralQuery *query, GCancellable *cancellable, GError **error);

/* Whether @self was read from a server on which the id @lot was opened more than once. The first holds. */
gboolean pc_store_lot_is_contested(PcStore *self, const char *lot);

/* Stores the lot @id of @from, with its sample and dispositions. Taking it again adds newer dispositions.
 * PC_ERROR_NOT_FOUND if @from lacks it, and PC_ERROR_INVALID if @self has opened another under that id. */
gboolean pc_store_take_lot(PcStore *self, PcStore *from, const char *id, GError **error);

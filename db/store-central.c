#include "store-central.h"

#include "errors.h"

gboolean
pc_store_is_central(const char *db)
{
    return db != NULL && (g_str_has_prefix(db, "postgresql://") || g_str_has_prefix(db, "postgres://"));
}

PcStore *
pc_store_open_central(const char *address, const char *local_path, const PcFilter *filter, guint newest,
                      GCancellable *cancellable, GError **error)
{
    pc_fail(error, PC_ERROR_SERVER_AWAY, "this build cannot read from the central server");
    return NULL;
}

#include "store-central.h"

#include "central-link.h"
#include "record-pack.h"
#include "store-merge.h"

/* This station's file for one kind of run. Its fault matters only if the server is of that kind. */
typedef struct {
    const char *path;
    PcStore *store;
    GError *fault;
} Local;

gboolean
pc_store_is_central(const char *db)
{
    return db != NULL && (g_str_has_prefix(db, "postgresql://") || g_str_has_prefix(db, "postgres://"));
}

static gboolean
check_texts(const char *address, const PcCentralQuery *query, GError **error)
{
    const PcFilter *runs = &query->runs;
    const char *const texts[] = {address,          runs->run_id,     runs->serial,        runs->model,
                                 runs->lot,        runs->station,    runs->serial_part,   runs->fact,
                                 query->audit.who, query->audit.act, query->audit.subject};

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        if (texts[i] != NULL && !g_utf8_validate(texts[i], -1, NULL))
            return pc_fail(error, PC_ERROR_INVALID,
                           "the central server's address, or what to look for, is not UTF-8; type it again");
    }
    return TRUE;
}

static void
local_open(Local *local, GCancellable *cancellable)
{
    local->store = local->path != NULL ? pc_store_open_to_read(local->path, &local->fault) : NULL;
    if (local->store != NULL)
        pc_store_set_cancellable(local->store, cancellable);
    if (pc_error_is(local->fault, PC_ERROR_NOT_FOUND))
        g_clear_error(&local->fault);
}

static PcCentralLink *
ask(const char *address, const PcCentralQuery *query, Local *locals, GCancellable *cancellable,
    GError **error)
{
    g_autoptr(GHashTable) serials = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) lots = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    for (guint i = 0; i < 2; i++) {
        if (locals[i].store != NULL)
            pc_merge_hints(locals[i].store, query, serials, lots, &locals[i].fault);
    }
    g_autofree gpointer *serial_list = g_hash_table_get_keys_as_array(serials, NULL);
    g_autofree gpointer *lot_list = g_hash_table_get_keys_as_array(lots, NULL);

    return pc_central_link_open(
        &(PcCentralRequest){address, *query, (const char **)serial_list, (const char **)lot_list},
        cancellable, error);
}

/* A server that has no runs yet goes with what is here. */
static PcStore *
begin_copy(PcCentralLink *link, const Local *locals, GError **error)
{
    PcFrameKind kind = PC_FRAME_END;
    g_autoptr(GBytes) data = pc_central_link_read(link, &kind, error);
    g_autoptr(GPtrArray) texts = data != NULL ? pc_frame_texts(data) : NULL;

    if (texts == NULL)
        return NULL;
    if (kind != PC_FRAME_SERVER || texts->len != 2) {
        pc_fail(error, PC_ERROR_STORE, "panelcheck-central is of another version; install panelcheck again");
        return NULL;
    }
    const PcStore *here = locals[FALSE].store != NULL ? locals[FALSE].store : locals[TRUE].store;

    if (texts->pdata[1] != NULL)
        return pc_merge_begin(texts->pdata[0], g_str_equal(texts->pdata[1], "1"));
    return pc_merge_begin(texts->pdata[0], here != NULL
                                               ? here->simulated
                                               : locals[FALSE].path == NULL && locals[TRUE].path != NULL);
}

static gboolean
check_local(const PcStore *copy, Local *local, GError **error)
{
    if (local->fault != NULL) {
        g_propagate_error(error, g_steal_pointer(&local->fault));
        return FALSE;
    }
    return local->store == NULL || local->store->simulated == copy->simulated ||
           pc_sql_run(local->store->sql, "SELECT 1 FROM property WHERE name = 'undecided'", NULL) != 0 ||
           pc_fail(error, PC_ERROR_INVALID,
                   "%s holds %s runs and %s %s ones, which never mix; name another of the two", copy->path,
                   copy->simulated ? "simulated" : "real", local->path,
                   copy->simulated ? "real" : "simulated");
}

static gboolean
add_run(PcStore *copy, GBytes *data, GError **error)
{
    g_autoptr(PcRecord) record = pc_record_new();

    if (!pc_record_unpack(record, g_bytes_get_data(data, NULL), g_bytes_get_size(data)) ||
        !record->simulated != !copy->simulated)
        return pc_fail(error, PC_ERROR_STORE,
                       "%s holds a run that no station of its kind has sent; restore a backup", copy->path);
    pc_store_insert(copy->sql, record);
    return TRUE;
}

static gboolean
receive(PcCentralLink *link, PcStore *copy, GError **error)
{
    for (;;) {
        PcFrameKind kind = PC_FRAME_END;
        g_autoptr(GBytes) data = pc_central_link_read(link, &kind, error);

        if (data == NULL || kind == PC_FRAME_END)
            return data != NULL;
        if (kind == PC_FRAME_RUN && !add_run(copy, data, error))
            return FALSE;
        if (kind != PC_FRAME_RUN) {
            g_autoptr(GPtrArray) texts = pc_frame_texts(data);

            pc_merge_add_row(copy, kind, texts);
        }
        if (!pc_sql_finish(copy->sql, "write", error))
            return FALSE;
    }
}

static PcStore *
fetch(const char *address, const PcCentralQuery *query, Local *locals, GCancellable *cancellable,
      GError **error)
{
    g_autoptr(PcCentralLink) link = ask(address, query, locals, cancellable, error);
    g_autoptr(PcStore) copy = link != NULL ? begin_copy(link, locals, error) : NULL;

    if (copy == NULL)
        return NULL;
    Local *local = &locals[copy->simulated != FALSE];

    copy->local_path = g_strdup(local->path);
    pc_store_set_cancellable(copy, cancellable);
    if (!check_local(copy, local, error) || !receive(link, copy, error) ||
        (local->store != NULL && !pc_merge_add_local(copy, local->store, query, error)) ||
        !pc_merge_finish(copy, error))
        return NULL;
    return g_steal_pointer(&copy);
}

PcStore *
pc_store_query_central(const char *address, const char *real_path, const char *simulated_path,
                       const PcCentralQuery *query, GCancellable *cancellable, GError **error)
{
    Local locals[] = {[FALSE] = {.path = real_path}, [TRUE] = {.path = simulated_path}};

    if (!check_texts(address, query, error))
        return NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(locals); i++)
        local_open(&locals[i], cancellable);
    PcStore *copy = fetch(address, query, locals, cancellable, error);

    for (gsize i = 0; i < G_N_ELEMENTS(locals); i++) {
        pc_store_free(locals[i].store);
        g_clear_error(&locals[i].fault);
    }
    return copy;
}

PcStore *
pc_store_open_central(const char *address, const char *local_path, const PcFilter *filter, guint newest,
                      GCancellable *cancellable, GError **error)
{
    const PcCentralQuery query = {.scope = newest == 0 ? PC_CENTRAL_PANELS : PC_CENTRAL_RUNS,
                                  .runs = filter != NULL ? *filter : (PcFilter){0},
                                  .newest = newest};

    return pc_store_query_central(address, local_path, local_path, &query, cancellable, error);
}

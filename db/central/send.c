/* A batch and its receipt are one transaction. So a receipt that matches the station's file proves that the
 * server has all rows up to it, whichever side was restored from a backup. Past the last such receipt, the
 * server is asked which rows it has. */
#include "send.h"

#include "schema-central.h"
#include "send-binary.h"
#include "send-rows.h"
#include "store-sync.h"

#include <string.h>

#define BATCH_ROWS 500
/* Read and written at a time. Runs may carry photos. */
#define CHUNK_ROWS 20U
#define MAX_TRIES 5

typedef struct {
    PcCentral *central;
    PcStore *store;
    const PcSendOptions *options;
    PcSent *sent;
    PcStore *marked; /* the same file, open to write */
    gboolean cannot_mark;
    /* The table that is being sent. */
    PcSendPart part;
    const PcSendTable *table;
    const char *first_id;
} Sender;

typedef struct {
    gint64 key;
    char *id;
    char *digest;
} Entry;

static void
entry_clear(gpointer data)
{
    Entry *entry = data;

    g_free(entry->id);
    g_free(entry->digest);
}

static GArray *
list_entries(const Sender *self, gint64 after, gint64 last, guint limit, GError **error)
{
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    PcSql *sql = self->store->sql;
    sqlite3_stmt *row =
        pc_sql_query(sql, self->table->list,
                     PC_SQL_VALUES(PC_SQL_INTEGER(after), PC_SQL_INTEGER(last), PC_SQL_INTEGER(limit)));

    g_array_set_clear_func(entries, entry_clear);
    while (pc_sql_next(sql, row)) {
        const Entry entry = {sqlite3_column_int64(row, 0), g_utf8_make_valid(pc_sql_text(row, 1), -1),
                             g_strdup(pc_sql_text(row, 2))};

        g_array_append_val(entries, entry);
    }
    if (entries->len == 0)
        pc_sql_refuse(sql, "rows have been deleted from it; run `panelcheck db check`");
    return pc_sql_finish(sql, "read", error) ? g_steal_pointer(&entries) : NULL;
}

static char *
witness(const Sender *self, gint64 key)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    sqlite3_stmt *row =
        pc_sql_query(self->store->sql, self->table->witness, PC_SQL_VALUES(PC_SQL_INTEGER(key)));

    while (pc_sql_next(self->store->sql, row))
        if (pc_sql_text(row, 0) != NULL)
            g_checksum_update(checksum, (const guchar *)pc_sql_text(row, 0), -1);
    return g_strdup(g_checksum_get_string(checksum));
}

/* @done is the key of the last receipt that holds for this file. Missing it costs only time. */
static gboolean
find_receipt(const Sender *self, gint64 last, gint64 *done, GError **error)
{
    g_autofree char *bound = g_strdup_printf("%" G_GINT64_FORMAT, last);
    g_autoptr(PGresult) receipts =
        pc_central_query(self->central,
                         "SELECT last_key, witness FROM receipt WHERE sender = session_user AND first_id = $1"
                         " AND last_key <= $2 ORDER BY last_key DESC LIMIT 100",
                         PC_CENTRAL_VALUES(self->first_id, bound), error);

    for (int i = 0; receipts != NULL && i < PQntuples(receipts) && *done == 0; i++) {
        const gint64 key = g_ascii_strtoll(PQgetvalue(receipts, i, 0), NULL, 10);
        g_autofree char *ours = witness(self, key);

        if (g_str_equal(ours, PQgetvalue(receipts, i, 1)))
            *done = key;
    }
    return receipts != NULL && pc_sql_finish(self->store->sql, "read", error);
}

static char *
id_array(const GArray *entries)
{
    GString *text = g_string_new("{");

    for (guint i = 0; i < entries->len; i++) {
        g_string_append(text, i > 0 ? ",\"" : "\"");
        for (const char *c = g_array_index(entries, Entry, i).id; *c != '\0'; c++) {
            if (*c == '"' || *c == '\\')
                g_string_append_c(text, '\\');
            g_string_append_c(text, *c);
        }
        g_string_append_c(text, '"');
    }
    return g_string_free(g_string_append_c(text, '}'), FALSE);
}

/* Gives the keys that the server lacks, and adds to @conflicts the ids that it holds with other content. */
static GArray *
find_missing(const Sender *self, const GArray *entries, GPtrArray *conflicts, GError **error)
{
    g_autofree char *ids = id_array(entries);
    g_autoptr(PGresult) found =
        pc_central_query(self->central, self->table->find, PC_CENTRAL_VALUES(ids), error);

    if (found == NULL)
        return NULL;
    g_autoptr(GHashTable) digests = g_hash_table_new(g_str_hash, g_str_equal);
    GArray *keys = g_array_new(FALSE, FALSE, sizeof(gint64));

    for (int i = 0; i < PQntuples(found); i++)
        g_hash_table_insert(digests, PQgetvalue(found, i, 0), PQgetvalue(found, i, 1));
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        const char *digest = g_hash_table_lookup(digests, entry->id);

        if (digest == NULL)
            g_array_append_val(keys, entry->key);
        else if (g_strcmp0(digest, entry->digest) != 0)
            g_ptr_array_add(conflicts, entry->id);
    }
    return keys;
}

/* Every station goes in the tree's order, so none deadlocks with another. */
static gboolean
send_sources(PcCentral *central, GTree *sources, GError **error)
{
    for (GTreeNode *node = g_tree_node_first(sources); node != NULL; node = g_tree_node_next(node)) {
        g_autofree char *coded = g_base64_encode(g_tree_node_key(node), strlen(g_tree_node_key(node)));
        g_autoptr(PGresult) done = pc_central_query(
            central,
            "INSERT INTO source SELECT sha256(c), c FROM decode($1, 'base64') AS c ON CONFLICT DO NOTHING",
            PC_CENTRAL_VALUES(coded), error);

        if (done == NULL)
            return FALSE;
    }
    return TRUE;
}

/* The station's file is never held open for reading while the network is waited for. */
static gboolean
copy_rows(const Sender *self, const GArray *keys, GError **error)
{
    g_auto(PcSendRows) rows = pc_send_rows_begin(self->store);

    if (!pc_central_script(self->central, self->table->copy, error))
        return FALSE;
    pc_copy_header(rows.data);
    for (guint at = 0; at < keys->len; at += CHUNK_ROWS) {
        if (!self->table->append(self->table, &rows, &g_array_index(keys, gint64, at),
                                 MIN(CHUNK_ROWS, keys->len - at), error) ||
            !pc_central_copy(self->central, rows.data, error))
            return FALSE;
        g_string_truncate(rows.data, 0);
    }
    pc_copy_trailer(rows.data);
    return pc_central_copy(self->central, rows.data, error) && pc_central_end_copy(self->central, error) &&
           send_sources(self->central, rows.sources, error);
}

static gboolean
add_receipt(const Sender *self, gint64 key, GError **error)
{
    g_autofree char *last_key = g_strdup_printf("%" G_GINT64_FORMAT, key);
    g_autofree char *proof = witness(self, key);

    if (!pc_sql_finish(self->store->sql, "read", error))
        return FALSE;
    g_autoptr(PGresult) done = pc_central_query(
        self->central, "INSERT INTO receipt (first_id, last_key, witness) VALUES ($1, $2, $3)",
        PC_CENTRAL_VALUES(self->first_id, last_key, proof), error);

    return done != NULL;
}

static gint64
last_key_of(const GArray *entries)
{
    return g_array_index(entries, Entry, entries->len - 1).key;
}

static gboolean
try_batch(const Sender *self, const GArray *entries, GError **error)
{
    g_autoptr(GPtrArray) conflicts = g_ptr_array_new();
    g_autoptr(GArray) keys = find_missing(self, entries, conflicts, error);

    /* A station that vanishes must not keep its locks. */
    if (keys == NULL ||
        !pc_central_script(self->central, "BEGIN; SET LOCAL idle_in_transaction_session_timeout = '60s'",
                           error) ||
        (keys->len > 0 && !copy_rows(self, keys, error)) || !add_receipt(self, last_key_of(entries), error) ||
        !pc_central_script(self->central, "COMMIT", error))
        return FALSE;
    self->sent->rows[self->part] += keys->len;
    self->sent->conflicts += conflicts->len;
    for (guint i = 0; i < conflicts->len; i++) {
        g_autofree char *message = g_strdup_printf(
            "the server holds run %s with other content, and keeps its own; look it up in both",
            (const char *)conflicts->pdata[i]);

        self->options->warn(message, self->options->data);
    }
    return TRUE;
}

/* Another sync of the same rows may get in first, as may the last commit of one that was killed. */
static gboolean
send_batch(const Sender *self, const GArray *entries, GError **error)
{
    for (guint tries = 1;; tries++) {
        g_autoptr(GError) failure = NULL;

        if (try_batch(self, entries, &failure))
            return TRUE;
        if (!pc_error_is(failure, PC_ERROR_BUSY) || tries == MAX_TRIES) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        }
        if (!pc_central_script(self->central, "ROLLBACK", error))
            return FALSE;
    }
}

/* For the window alone, so a read-only file is still sent, and the write lock is not held for a disk sync. */
static void
mark(Sender *self, gint64 last_run)
{
    g_autoptr(GError) error = NULL;

    if (self->part != PC_SEND_RUNS || self->cannot_mark || pc_store_is_marked(self->store, last_run))
        return;
    if (self->marked == NULL && (self->marked = pc_store_open_either(self->store->path, &error)) != NULL)
        pc_sql_script(self->marked->sql, "PRAGMA synchronous = NORMAL");
    self->cannot_mark = self->marked == NULL || !pc_store_mark_sent(self->marked, last_run, &error);
    if (self->cannot_mark) {
        g_prefix_error(&error, "the count of runs that wait to be sent stays as it was: ");
        self->options->warn(error->message, self->options->data);
    }
}

static gboolean
send_table(Sender *self, gint64 last, GError **error)
{
    gint64 done = 0;
    g_autoptr(GArray) first = last > 0 ? list_entries(self, 0, last, 1, error) : NULL;

    if (last > 0 && first == NULL)
        return FALSE;
    self->first_id = first != NULL ? g_array_index(first, Entry, 0).id : NULL;
    if (first != NULL && !self->options->recheck && !find_receipt(self, last, &done, error))
        return FALSE;
    mark(self, done);
    while (done < last) {
        g_autoptr(GArray) entries = list_entries(self, done, last, BATCH_ROWS, error);

        if (entries == NULL || !send_batch(self, entries, error))
            return FALSE;
        done = last_key_of(entries);
        mark(self, done);
    }
    return TRUE;
}

gboolean
pc_central_send(PcCentral *central, PcStore *store, const PcSendOptions *options, PcSent *sent,
                GError **error)
{
    Sender self = {.central = central, .store = store, .options = options, .sent = sent};
    gint64 last[PC_SEND_N_PARTS];

    pc_store_begin_snapshot(store);
    for (PcSendPart part = 0; part < PC_SEND_N_PARTS; part++)
        last[part] = pc_sql_run(store->sql, pc_send_tables[part].last_key, NULL);
    const gboolean simulated = pc_schema_is_simulated(store->sql);
    const gboolean undecided =
        pc_sql_run(store->sql, "SELECT 1 FROM property WHERE name = 'undecided'", NULL) != 0;

    /* Until a file has a kind, nobody can say where its lots belong. */
    if (!pc_store_end_snapshot(store, error))
        return FALSE;
    if (undecided) {
        options->warn("nothing is sent until a station has opened this database, as real or as simulated",
                      options->data);
        return TRUE;
    }
    gboolean going = pc_central_claim_kind(central, simulated, error);

    for (self.part = 0; going && self.part < PC_SEND_N_PARTS; self.part++) {
        self.table = &pc_send_tables[self.part];
        going = send_table(&self, last[self.part], error);
    }
    pc_store_free(self.marked);
    return going;
}

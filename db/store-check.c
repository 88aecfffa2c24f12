#include "store-check.h"

#include "seal.h"
#include "store-private.h"

#include <string.h>

#define MAX_FLAWS_OF_A_KIND 10

typedef struct {
    PcSql *sql;
    PcCheck *check;
    guint counts[PC_N_FLAW_KINDS];
} Checker;

const char *
pc_flaw_kind_name(PcFlawKind kind)
{
    static const char *const names[PC_N_FLAW_KINDS] = {
        [PC_FLAW_FILE] = "file",     [PC_FLAW_SCHEMA] = "schema",     [PC_FLAW_ORPHAN] = "orphan",
        [PC_FLAW_EDITED] = "edited", [PC_FLAW_UNSEALED] = "unsealed", [PC_FLAW_ORDER] = "order",
        [PC_FLAW_HEAD] = "head",
    };

    return names[kind];
}

static void
flaw_free(gpointer flaw)
{
    g_free(((PcFlaw *)flaw)->message);
    g_free(flaw);
}

void
pc_check_free(PcCheck *self)
{
    if (self == NULL)
        return;
    g_ptr_array_unref(self->flaws);
    g_free(self->first_bad_id);
    g_free(self->first_bad_serial);
    g_free(self);
}

/* Takes @message. */
static void
add_flaw(Checker *self, PcFlawKind kind, char *message)
{
    PcFlaw *flaw = g_new(PcFlaw, 1);

    *flaw = (PcFlaw){kind, g_utf8_make_valid(message, -1)};
    g_free(message);
    if (self->counts[kind]++ < MAX_FLAWS_OF_A_KIND)
        g_ptr_array_add(self->check->flaws, flaw);
    else
        flaw_free(flaw);
}

static void
check_pages(Checker *self)
{
    sqlite3_stmt *row = pc_sql_query(self->sql, "PRAGMA integrity_check(10)", NULL);

    while (pc_sql_next(self->sql, row)) {
        if (g_strcmp0(pc_sql_text(row, 0), "ok") != 0)
            add_flaw(self, PC_FLAW_FILE, g_strdup_printf("the file is damaged: %s", pc_sql_text(row, 0)));
    }
}

/* Views and triggers hold no run, but decide what is seen of one. The user's own additions do no harm. */
static void
check_schema(Checker *self, const PcSchema *schema)
{
    g_autoptr(PcSql) fresh = pc_sql_open(NULL, "a temporary database", SQLITE_OPEN_READWRITE, NULL);

    pc_schema_apply(fresh, schema, FALSE);
    sqlite3_stmt *row = pc_sql_query(fresh, "SELECT type, name, sql FROM sqlite_schema", NULL);

    while (pc_sql_next(fresh, row)) {
        const char *name = pc_sql_text(row, 1);

        if (pc_sql_run(self->sql, "SELECT 1 FROM sqlite_schema WHERE name = ? AND sql IS ?",
                       PC_SQL_VALUES(PC_SQL_TEXT(name), PC_SQL_TEXT(pc_sql_text(row, 2)))) == 0 &&
            pc_sql_ok(self->sql))
            add_flaw(self, PC_FLAW_SCHEMA,
                     g_strdup_printf("the %s %s was changed or dropped", pc_sql_text(row, 0), name));
    }
    if (!pc_sql_ok(fresh))
        pc_sql_refuse(self->sql, "there is no room for a temporary database; set TMPDIR");
}

static void
check_references(Checker *self)
{
    sqlite3_stmt *row = pc_sql_query(
        self->sql, "SELECT \"table\", parent, count(*) FROM pragma_foreign_key_check GROUP BY 1, 2", NULL);

    while (pc_sql_next(self->sql, row))
        add_flaw(self, PC_FLAW_ORPHAN,
                 g_strdup_printf("rows of %s refer to a %s that is gone (%d in all)", pc_sql_text(row, 0),
                                 pc_sql_text(row, 1), sqlite3_column_int(row, 2)));
}

enum {
    KEY,
    ID,
    SERIAL,
    DIGEST,
    CHAIN
};

static void
blame_run(Checker *self, sqlite3_stmt *row, PcFlawKind kind, const char *reason)
{
    const char *id = pc_sql_text(row, ID);
    const char *serial = pc_sql_text(row, SERIAL);

    if (self->check->n_bad_runs++ == 0) {
        self->check->first_bad_id = g_utf8_make_valid(id != NULL ? id : "", -1);
        self->check->first_bad_serial = g_utf8_make_valid(serial != NULL ? serial : "", -1);
    }
    add_flaw(self, kind, g_strdup_printf("run %s of %s %s", id, serial, reason));
}

/* Each run is held against the stored link before it, so that one bad run does not condemn all later ones. */
static void
check_run(Checker *self, sqlite3_stmt *row, PcHash *previous)
{
    PcHash digest;
    PcHash link;

    if (!pc_hash_from_column(row, DIGEST, &digest) || !pc_hash_from_column(row, CHAIN, &link)) {
        blame_run(self, row, PC_FLAW_UNSEALED, "has no seal: panelcheck did not store it so");
        return;
    }
    const PcHash found = pc_seal_digest(self->sql, sqlite3_column_int64(row, KEY));
    const PcHash expected = pc_seal_link(previous, &digest);

    if (!pc_sql_ok(self->sql))
        return;
    if (!pc_hash_equal(&found, &digest))
        blame_run(self, row, PC_FLAW_EDITED, "was changed after it was stored");
    else if (!pc_hash_equal(&expected, &link))
        blame_run(self, row, PC_FLAW_ORDER,
                  "does not follow the run before it: one was deleted, inserted or moved here");
    *previous = link;
}

static void
spell_hash(const PcHash *hash, char text[PC_HEAD_DIGITS + 1])
{
    for (gsize i = 0; i < PC_HASH_BYTES; i++)
        g_snprintf(text + 2 * i, 3, "%02x", hash->bytes[i]);
}

static gboolean
is_at_head(const PcHash *link, const char *noted_head)
{
    char text[PC_HEAD_DIGITS + 1];

    spell_hash(link, text);
    return g_ascii_strncasecmp(text, noted_head, strlen(noted_head)) == 0;
}

static void
check_chain(Checker *self, const char *noted_head)
{
    sqlite3_stmt *row = pc_sql_query(
        self->sql, "SELECT key, id, serial, digest, chain FROM run LEFT JOIN seal ON run = key ORDER BY key",
        NULL);
    PcHash link = {0};
    gboolean found = noted_head == NULL || is_at_head(&link, noted_head);

    while (pc_sql_next(self->sql, row)) {
        self->check->n_runs++;
        check_run(self, row, &link);
        if (!found && is_at_head(&link, noted_head)) {
            found = TRUE;
            self->check->noted_runs = self->check->n_runs;
        }
    }
    spell_hash(&link, self->check->head);
    if (!found && pc_sql_ok(self->sql))
        add_flaw(self, PC_FLAW_HEAD,
                 g_strdup("the noted head is not in the chain: the newest runs were cut off, the chain was "
                          "rewritten, or the head is another file's"));
}

static gboolean
check_head_text(const char *head, GError **error)
{
    const gsize length = strlen(head);

    if (length >= PC_HEAD_MIN_DIGITS && length <= PC_HEAD_DIGITS &&
        strspn(head, "0123456789abcdefABCDEF") == length)
        return TRUE;
    return pc_fail(error, PC_ERROR_INVALID,
                   "--head takes the hash that an earlier check printed, or at least its first %d digits",
                   PC_HEAD_MIN_DIGITS);
}

PcCheck *
pc_store_check(PcStore *self, const char *noted_head, GError **error)
{
    if (noted_head != NULL && !check_head_text(noted_head, error))
        return NULL;
    g_autoptr(PcCheck) check = g_new0(PcCheck, 1);
    g_autoptr(GError) fault = NULL;
    Checker checker = {.sql = self->sql, .check = check};

    check->flaws = g_ptr_array_new_with_free_func(flaw_free);
    pc_store_begin_snapshot(self);
    check_pages(&checker);
    check_schema(&checker, self->schema);
    check_chain(&checker, noted_head);
    check_references(&checker);
    const gboolean damaged =
        pc_sql_is_damaged(self->sql) || checker.counts[PC_FLAW_FILE] + checker.counts[PC_FLAW_SCHEMA] > 0;

    if (pc_store_end_snapshot(self, &fault))
        return g_steal_pointer(&check);
    /* Damage that stops the check is what it came to find. */
    if (damaged && pc_error_is(fault, PC_ERROR_STORE)) {
        check->head[0] = '\0';
        add_flaw(&checker, PC_FLAW_FILE, g_strdup(fault->message));
        return g_steal_pointer(&check);
    }
    g_propagate_error(error, g_steal_pointer(&fault));
    return NULL;
}

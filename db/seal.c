#include "seal.h"

#include <string.h>

#define OF_RUN " WHERE run = ? ORDER BY position"

/* Every column but the keys is hashed, and NULL adds nothing. So a later schema can append a table here, or
 * a column to a table, and the seals of older runs still hold. */
static const char *const parts[] = {
    "SELECT * FROM run WHERE key = ?",
    "SELECT source.* FROM run JOIN source ON source.key = model_source WHERE run.key = ?",
    "SELECT source.* FROM run JOIN source ON source.key = plan_source WHERE run.key = ?",
    "SELECT * FROM deviation" OF_RUN,
    "SELECT * FROM step" OF_RUN,
    "SELECT * FROM measurement" OF_RUN,
    "SELECT c.* FROM measurement JOIN criterion AS c ON c.key = criterion" OF_RUN,
    "SELECT * FROM instrument" OF_RUN,
    "SELECT * FROM fact" OF_RUN,
    "SELECT * FROM trace" OF_RUN,
    "SELECT * FROM defect" OF_RUN,
    "SELECT * FROM photo" OF_RUN,
};

/* A column's number is hashed as one byte. */
#define MAX_COLUMNS 255

/* Gathers the small pieces, since each call of g_checksum_update() costs more than hashing one. */
typedef struct {
    GChecksum *checksum;
    gsize used;
    guint8 pending[1024];
} Hasher;

gboolean
pc_hash_equal(const PcHash *a, const PcHash *b)
{
    return memcmp(a->bytes, b->bytes, PC_HASH_BYTES) == 0;
}

gboolean
pc_hash_from_column(sqlite3_stmt *row, int column, PcHash *hash)
{
    const void *data = sqlite3_column_blob(row, column);

    *hash = (PcHash){0};
    if (data == NULL || sqlite3_column_bytes(row, column) != PC_HASH_BYTES)
        return FALSE;
    memcpy(hash->bytes, data, PC_HASH_BYTES);
    return TRUE;
}

static void
flush(Hasher *self)
{
    g_checksum_update(self->checksum, self->pending, (gssize)self->used);
    self->used = 0;
}

static void
add_bytes(Hasher *self, const void *data, gsize size)
{
    if (size > sizeof self->pending - self->used) {
        flush(self);
        g_checksum_update(self->checksum, data, (gssize)size);
    } else if (data != NULL) {
        memcpy(self->pending + self->used, data, size);
        self->used += size;
    }
}

static void
add_byte(Hasher *self, gsize byte)
{
    if (self->used == sizeof self->pending)
        flush(self);
    self->pending[self->used++] = (guint8)byte;
}

/* Unsigned LEB128. */
static void
add_count(Hasher *self, guint64 count)
{
    for (; count >= 0x80; count >>= 7)
        add_byte(self, (count & 0x7f) | 0x80);
    add_byte(self, count);
}

static void
add_real(Hasher *self, double real)
{
    guint64 bits;

    memcpy(&bits, &real, sizeof bits);
    bits = GUINT64_TO_BE(bits);
    add_bytes(self, &bits, sizeof bits);
}

static void
add_value(Hasher *self, gsize number, sqlite3_value *value)
{
    const int type = sqlite3_value_type(value);

    if (type == SQLITE_NULL)
        return;
    add_byte(self, number);
    add_byte(self, (gsize)type);
    if (type == SQLITE_INTEGER) {
        add_count(self, (guint64)sqlite3_value_int64(value));
    } else if (type == SQLITE_FLOAT) {
        add_real(self, sqlite3_value_double(value));
    } else {
        const void *data = sqlite3_value_blob(value);
        const gsize size = (gsize)sqlite3_value_bytes(value);

        add_count(self, size);
        add_bytes(self, data, size);
    }
}

/* Fills @columns with those that are no keys, and counts them. */
static gsize
find_content(sqlite3_stmt *row, int columns[MAX_COLUMNS])
{
    static const char *const keys[] = {"key", "run", "criterion", "model_source", "plan_source", NULL};
    gsize count = 0;

    for (int i = 0; i < sqlite3_column_count(row) && count < MAX_COLUMNS; i++) {
        if (!g_strv_contains(keys, sqlite3_column_name(row, i)))
            columns[count++] = i;
    }
    return count;
}

static void
add_part(Hasher *self, PcSql *sql, gsize part, gint64 run)
{
    sqlite3_stmt *row = pc_sql_query(sql, parts[part], PC_SQL_VALUES(PC_SQL_INTEGER(run)));
    int columns[MAX_COLUMNS];
    gsize n_columns = 0;

    while (pc_sql_next(sql, row)) {
        if (n_columns == 0)
            n_columns = find_content(row, columns);
        add_byte(self, part + 1);
        /* The connection has no mutex, so its values may be read directly. */
        for (gsize i = 0; i < n_columns; i++)
            add_value(self, i + 1, sqlite3_column_value(row, columns[i]));
        add_byte(self, 0);
    }
}

static PcHash
finish(GChecksum *checksum)
{
    PcHash hash = {0};
    gsize size = sizeof hash.bytes;

    g_checksum_get_digest(checksum, hash.bytes, &size);
    return hash;
}

PcHash
pc_seal_digest(PcSql *sql, gint64 run)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    Hasher hasher = {.checksum = checksum};

    for (gsize part = 0; part < G_N_ELEMENTS(parts); part++)
        add_part(&hasher, sql, part, run);
    flush(&hasher);
    return finish(checksum);
}

PcHash
pc_seal_link(const PcHash *previous, const PcHash *digest)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);

    g_checksum_update(checksum, previous->bytes, PC_HASH_BYTES);
    g_checksum_update(checksum, digest->bytes, PC_HASH_BYTES);
    return finish(checksum);
}

void
pc_seal_append(PcSql *sql, gint64 run, const PcHash *digest)
{
    sqlite3_stmt *last = pc_sql_query(sql, "SELECT chain FROM seal ORDER BY run DESC LIMIT 1", NULL);
    PcHash previous = {0};

    while (pc_sql_next(sql, last))
        pc_hash_from_column(last, 0, &previous);
    const PcHash link = pc_seal_link(&previous, digest);
    g_autoptr(GBytes) digest_bytes = g_bytes_new(digest->bytes, PC_HASH_BYTES);
    g_autoptr(GBytes) link_bytes = g_bytes_new(link.bytes, PC_HASH_BYTES);

    pc_sql_run(sql, "INSERT INTO seal (run, digest, chain) VALUES (?, ?, ?)",
               PC_SQL_VALUES(PC_SQL_INTEGER(run), PC_SQL_BYTES(digest_bytes), PC_SQL_BYTES(link_bytes)));
}

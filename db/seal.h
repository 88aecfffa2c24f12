/* The hash chain over finished runs. docs/database.md gives the bytes that are hashed. */
#pragma once

#include "sql.h"

#define PC_HASH_BYTES 32

/* SHA-256. */
typedef struct {
    guint8 bytes[PC_HASH_BYTES];
} PcHash;

gboolean pc_hash_equal(const PcHash *a, const PcHash *b);
/* FALSE, with @hash all zeros, if the column holds none. */
gboolean pc_hash_from_column(sqlite3_stmt *row, int column, PcHash *hash);

/* Of everything that is stored with the run whose key is @run, as it reads now. */
PcHash pc_seal_digest(PcSql *sql, gint64 run);
/* The chain's value after one more run. It starts at all zeros. */
PcHash pc_seal_link(const PcHash *previous, const PcHash *digest);

/* Ends the chain with @run, inside the caller's transaction. The run takes no more rows after that. */
void pc_seal_append(PcSql *sql, gint64 run, const PcHash *digest);

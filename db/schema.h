/* The tables and views, and how a file is known to hold them. docs/database.md describes each. */
#pragma once

#include "sql.h"

#define PC_SCHEMA_VERSION 1

typedef struct {
    const char *const *migrations; /* entry N turns version N into version N + 1 */
    gint64 version;
} PcSchema;

extern const PcSchema pc_schema_current;

/* What the first bytes of a file say. */
typedef struct {
    gboolean empty;
    gboolean ours;
    gboolean wal; /* a station's database; an exported copy is not */
    gint64 version;
} PcSchemaHeader;

/* Takes no lock and replays no journal, so that another program's file stays as it is. */
PcSchemaHeader pc_schema_read_header(PcSql *sql);

gint64 pc_schema_version(PcSql *sql);
gboolean pc_schema_is_simulated(PcSql *sql);

/* Brings an empty or older database up to @schema, inside the caller's transaction. Only an empty one takes
 * @simulated. */
void pc_schema_apply(PcSql *sql, const PcSchema *schema, gboolean simulated);

/* The central database's tables, views and roles, all in the PostgreSQL schema "panelcheck".
 *
 * To get a run back: pc_record_unpack() run.record into a new record, then run.evidence (traces and photos;
 * NULL if there are none, or they were given up) into the same. The text of its model and plan files is
 * source.content where source.hash is run.model_source and run.plan_source. */
#pragma once

#include "connection.h"

#define PC_CENTRAL_VERSION 1

typedef enum {
    PC_CENTRAL_UNDECIDED, /* no station has sent anything yet */
    PC_CENTRAL_REAL,
    PC_CENTRAL_SIMULATED,
} PcCentralKind;

/* Creates or migrates the schema if need be. A newer one is PC_ERROR_INVALID. */
gboolean pc_central_migrate(PcCentral *self, GError **error);
/* The same with other @migrations than this program's: how migrating is tested. */
gboolean pc_central_migrate_as(PcCentral *self, const char *const *migrations, guint count, GError **error);
/* The script that makes @version, from 1, out of the one before. */
const char *pc_central_migration(guint version);

/* For a reader: changes nothing. No schema is PC_ERROR_NOT_FOUND, and another version PC_ERROR_INVALID. */
gboolean pc_central_check(PcCentral *self, PcCentralKind *kind, GError **error);

/* The first caller decides the database's kind. The other kind is then PC_ERROR_INVALID. */
gboolean pc_central_claim_kind(PcCentral *self, gboolean simulated, GError **error);

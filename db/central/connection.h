/* A libpq connection on which every wait has an end, and whose messages hold no password.
 *
 * Errors: PC_ERROR_DISCONNECTED or PC_ERROR_TIMEOUT when the server is away; PC_ERROR_PERMISSION when it
 * turns the role down; PC_ERROR_BUSY when another transaction got in the way, and a repeat may work;
 * PC_ERROR_INVALID for a bad address or an unfit database; PC_ERROR_CANCELLED; else PC_ERROR_STORE. */
#pragma once

#include "errors.h"

#include <libpq-fe.h>

#define PC_CENTRAL_TIMEOUT_S 30

typedef struct PcCentral PcCentral;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PGresult, PQclear)

/* @address is a libpq connection string or URI. @timeout_s is the longest silence that is borne.
 * @cancellable (nullable) ends this and every later wait. Tables need no schema name. */
PcCentral *pc_central_connect(const char *address, guint timeout_s, GCancellable *cancellable,
                              GError **error);
void pc_central_free(PcCentral *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcCentral, pc_central_free)

/* "DATABASE on HOST:PORT", fit for a message. */
const char *pc_central_name(const PcCentral *self);
gboolean pc_central_is_away(const GError *error);

#define PC_CENTRAL_VALUES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Runs statements without parameters. */
gboolean pc_central_script(PcCentral *self, const char *script, GError **error);
/* Returns (transfer full): the rows of one statement, as text. @values (nullable) ends with NULL. */
PGresult *pc_central_query(PcCentral *self, const char *sql, const char *const *values, GError **error);
/* The same, with the columns in PostgreSQL's binary form: text and bytea are then their own bytes. */
PGresult *pc_central_query_binary(PcCentral *self, const char *sql, const char *const *values,
                                  GError **error);

/* After pc_central_script() of a COPY FROM STDIN. */
gboolean pc_central_copy(PcCentral *self, const GString *data, GError **error);
gboolean pc_central_end_copy(PcCentral *self, GError **error);

/* An SQLite connection that keeps its statements prepared.
 *
 * The first fault is remembered, and nothing more runs until pc_sql_finish() has reported it. That matters:
 * SQLite rolls back by itself on a full disk, and later statements would each be committed alone. */
#pragma once

#include "errors.h"

#include <sqlite3.h>

typedef struct PcSql PcSql;

/* A parameter. Text and bytes are borrowed. NULL text, NULL bytes and NAN are bound as NULL. */
typedef struct {
    int type;
    union {
        gint64 integer;
        double real;
        const char *text;
        GBytes *bytes;
    };
} PcSqlValue;

#define PC_SQL_INTEGER(value) ((PcSqlValue){.type = SQLITE_INTEGER, .integer = (value)})
#define PC_SQL_REAL(value) ((PcSqlValue){.type = SQLITE_FLOAT, .real = (value)})
#define PC_SQL_TEXT(value) ((PcSqlValue){.type = SQLITE_TEXT, .text = (value)})
#define PC_SQL_BYTES(value) ((PcSqlValue){.type = SQLITE_BLOB, .bytes = (value)})
#define PC_SQL_NULL ((PcSqlValue){.type = SQLITE_NULL})
#define PC_SQL_VALUES(...) ((const PcSqlValue[]){__VA_ARGS__, {0}})

/* A NULL @path is a temporary database. @name stands for the file in messages. @uri_query (nullable) holds
 * SQLite's URI parameters. A failure to open is the first fault. */
PcSql *pc_sql_open(const char *path, const char *name, int flags, const char *uri_query);
void pc_sql_free(PcSql *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcSql, pc_sql_free)

sqlite3 *pc_sql_handle(const PcSql *self);
gboolean pc_sql_ok(const PcSql *self);
/* Its cancelling is a fault, even in mid-statement, and is reported as PC_ERROR_CANCELLED. */
void pc_sql_set_cancellable(PcSql *self, GCancellable *cancellable);
GCancellable *pc_sql_cancellable(const PcSql *self);
/* Whether the fault is that the file is corrupt. */
gboolean pc_sql_is_damaged(const PcSql *self);
/* Notes a fault that the caller found. */
void pc_sql_refuse(PcSql *self, const char *reason);
/* Reports the fault, if any, as PC_ERROR_STORE: "cannot @verb NAME: why". It then rolls back. */
gboolean pc_sql_finish(PcSql *self, const char *verb, GError **error);

/* Runs statements that are not worth keeping. */
void pc_sql_script(PcSql *self, const char *script);

/* Returns (transfer full): a statement of the caller's own, to finalize; NULL after a fault. */
sqlite3_stmt *pc_sql_prepare(PcSql *self, const char *text, const PcSqlValue *values);
/* In place of sqlite3_finalize(): the next pc_sql_prepare() of the same text has nothing to compile. */
void pc_sql_give_back(PcSql *self, sqlite3_stmt *statement);
/* Returns (transfer none): the kept statement for the string literal @text, to be stepped to its end. */
sqlite3_stmt *pc_sql_query(PcSql *self, const char *text, const PcSqlValue *values);
/* TRUE while there is a row. */
gboolean pc_sql_next(PcSql *self, sqlite3_stmt *statement);

/* Runs the string literal @text, and gives the first column of its first row, or 0. */
gint64 pc_sql_run(PcSql *self, const char *text, const PcSqlValue *values);

/* Replaces all that @self holds with one snapshot of @from. Either may get the fault. */
void pc_sql_copy(PcSql *self, PcSql *from);

/* Columns, with NULL read as NULL or NAN. */
const char *pc_sql_text(sqlite3_stmt *row, int column);
double pc_sql_real(sqlite3_stmt *row, int column);
/* Returns (transfer full). */
GBytes *pc_sql_bytes(sqlite3_stmt *row, int column);

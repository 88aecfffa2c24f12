#include "store-access.h"

#include "store-private.h"

#include <sodium.h>
#include <string.h>

#define FREE_TRIES 3
#define FIRST_WAIT_MS 15000
#define LONGEST_WAIT_MS 900000

void
pc_pin_free(char *pin)
{
    if (pin != NULL)
        sodium_memzero(pin, strlen(pin));
    g_free(pin);
}

/* Digits only, since the window's keypad has no more. */
gboolean
pc_pin_check(const char *pin, GError **error)
{
    const gsize length = strlen(pin);

    return (length >= PC_PIN_MIN_DIGITS && length <= PC_PIN_MAX_DIGITS &&
            strspn(pin, "0123456789") == length) ||
           pc_fail(error, PC_ERROR_INVALID, "a PIN is %d to %d digits; choose another", PC_PIN_MIN_DIGITS,
                   PC_PIN_MAX_DIGITS);
}

static gint64
now_ms(void)
{
    return g_get_real_time() / 1000;
}

void
pc_store_insert_audit(PcSql *sql, const char *who, const char *act, const char *subject, const char *detail)
{
    g_autofree char *id = g_uuid_string_random();

    pc_sql_run(sql, "INSERT INTO audit (id, at_ms, who, act, subject, detail) VALUES (?, ?, ?, ?, ?, ?)",
               PC_SQL_VALUES(PC_SQL_TEXT(id), PC_SQL_INTEGER(now_ms()), PC_SQL_TEXT(who), PC_SQL_TEXT(act),
                             PC_SQL_TEXT(subject), PC_SQL_TEXT(detail)));
}

gboolean
pc_store_audit(PcStore *self, const char *who, const char *act, const char *subject, const char *detail,
               GError **error)
{
    pc_store_insert_audit(self->sql, who, act, subject, detail);
    return pc_sql_finish(self->sql, "write the audit trail of", error);
}

gboolean
pc_store_foreach_audit(PcStore *self, const PcAuditFilter *filter, PcAuditFunc func, gpointer data,
                       GError **error)
{
    sqlite3_stmt *row = pc_sql_query(
        self->sql,
        "SELECT id, at_ms, who, act, subject, detail FROM audit"
        " WHERE (?1 IS NULL OR who = ?1 COLLATE NOCASE) AND (?2 IS NULL OR act = ?2 COLLATE NOCASE)"
        " AND (?3 IS NULL OR subject = ?3 COLLATE NOCASE) AND (?4 = 0 OR at_ms >= ?4)"
        " AND (?5 = 0 OR at_ms < ?5) ORDER BY key",
        PC_SQL_VALUES(PC_SQL_TEXT(filter->who), PC_SQL_TEXT(filter->act), PC_SQL_TEXT(filter->subject),
                      PC_SQL_INTEGER(filter->since_ms), PC_SQL_INTEGER(filter->before_ms)));

    while (pc_sql_next(self->sql, row))
        func(&(PcAuditEntry){pc_sql_text(row, 0), sqlite3_column_int64(row, 1), pc_sql_text(row, 2),
                             pc_sql_text(row, 3), pc_sql_text(row, 4), pc_sql_text(row, 5)},
             data);
    return pc_sql_finish(self->sql, "read", error);
}

static gint64
count_engineers(PcSql *sql)
{
    return pc_sql_run(sql, "SELECT count(*) FROM engineer", NULL);
}

static gboolean
is_enrolled(PcSql *sql, const char *name)
{
    return pc_sql_run(sql, "SELECT 1 FROM engineer WHERE name = ?", PC_SQL_VALUES(PC_SQL_TEXT(name))) != 0;
}

gboolean
pc_store_has_engineers(PcStore *self, gboolean *has, GError **error)
{
    /* A database that cannot be read lets nobody through. */
    *has = count_engineers(self->sql) > 0 || !pc_sql_ok(self->sql);
    return pc_sql_finish(self->sql, "read", error);
}

/* A clock that was put back gives one try, and does not lock anybody out until it has caught up. */
static gint64
wait_s(gint64 tries, gint64 tried_ms)
{
    const gint64 passed_ms = now_ms() - tried_ms;

    if (tries < FREE_TRIES || passed_ms < 0)
        return 0;
    const gint64 wait_ms = MIN((gint64)FIRST_WAIT_MS << MIN(tries - FREE_TRIES, 16), LONGEST_WAIT_MS);

    return MAX(wait_ms - passed_ms + 999, 0) / 1000;
}

/* Ends the transaction with nothing done. A fault of the database comes before @refusal. */
static gboolean
refuse(PcSql *sql, PcError code, const char *refusal, GError **error)
{
    pc_sql_script(sql, "ROLLBACK");
    return pc_sql_finish(sql, "write to", error) && pc_fail(error, code, "%s", refusal);
}

static gboolean
commit(PcSql *sql, GError **error)
{
    pc_sql_script(sql, "COMMIT");
    return pc_sql_finish(sql, "write to", error);
}

/* The try is counted before the PIN is looked at, so neither ending the program nor running several gains
 * one. An unknown name is not repeated or stored: it may be a PIN, typed in the wrong place. */
static gboolean
begin_try(PcSql *sql, const char *name, char **hash, gint64 *tries, GError **error)
{
    gint64 left_s = 0;

    pc_sql_script(sql, "BEGIN IMMEDIATE");
    sqlite3_stmt *row = pc_sql_query(sql, "SELECT pin_hash, tries, tried_ms FROM engineer WHERE name = ?",
                                     PC_SQL_VALUES(PC_SQL_TEXT(name)));
    while (pc_sql_next(sql, row)) {
        *hash = g_strdup(pc_sql_text(row, 0));
        *tries = sqlite3_column_int64(row, 1);
        left_s = wait_s(*tries, sqlite3_column_int64(row, 2));
    }
    if (*hash == NULL)
        return refuse(sql, PC_ERROR_PERMISSION,
                      "no engineer has that name; `panelcheck engineer list` gives the names", error);
    if (left_s > 0) {
        g_autofree char *text =
            g_strdup_printf("too many wrong PINs for %s; try again in %" G_GINT64_FORMAT " s", name, left_s);

        return refuse(sql, PC_ERROR_BUSY, text, error);
    }
    pc_sql_run(sql, "UPDATE engineer SET tries = ?, tried_ms = ? WHERE name = ?",
               PC_SQL_VALUES(PC_SQL_INTEGER(++*tries), PC_SQL_INTEGER(now_ms()), PC_SQL_TEXT(name)));
    return commit(sql, error);
}

static gboolean
start_sodium(GError **error)
{
    return sodium_init() >= 0 || pc_fail(error, PC_ERROR_STORE, "libsodium cannot start; reinstall it");
}

static gboolean
is_pin_of(const char *hash, const char *pin)
{
    char padded[crypto_pwhash_STRBYTES] = {0};

    g_strlcpy(padded, hash, sizeof padded);
    return crypto_pwhash_str_verify(padded, pin, strlen(pin)) == 0;
}

gboolean
pc_store_authorise(PcStore *self, const char *name, const char *pin, GError **error)
{
    g_autofree char *hash = NULL;
    gboolean needed = TRUE;
    gint64 tries = 0;

    if (!pc_store_has_engineers(self, &needed, error))
        return FALSE;
    if (!needed)
        return TRUE;
    if (name == NULL || pin == NULL)
        return pc_fail(error, PC_ERROR_PERMISSION, "this needs an engineer's name and PIN");
    if (!start_sodium(error) || !begin_try(self->sql, name, &hash, &tries, error) || hash == NULL)
        return FALSE;
    if (is_pin_of(hash, pin)) {
        pc_sql_run(self->sql, "UPDATE engineer SET tries = 0 WHERE name = ?",
                   PC_SQL_VALUES(PC_SQL_TEXT(name)));
        return pc_sql_finish(self->sql, "write to", error);
    }
    g_autofree char *detail = g_strdup_printf("%" G_GINT64_FORMAT " in a row", tries);

    return pc_store_audit(self, NULL, "wrong-pin", name, detail, error) &&
           pc_fail(error, PC_ERROR_PERMISSION, "that is not the PIN of %s", name);
}

static void
engineer_free(gpointer data)
{
    PcEngineer *self = data;

    g_free(self->name);
    g_free(self);
}

GPtrArray *
pc_store_engineers(PcStore *self, GError **error)
{
    g_autoptr(GPtrArray) engineers = g_ptr_array_new_with_free_func(engineer_free);
    sqlite3_stmt *row = pc_sql_query(
        self->sql, "SELECT name, enrolled_ms, tries, tried_ms FROM engineer ORDER BY name", NULL);

    while (pc_sql_next(self->sql, row)) {
        const PcEngineer engineer = {g_strdup(pc_sql_text(row, 0)), sqlite3_column_int64(row, 1),
                                     wait_s(sqlite3_column_int64(row, 2), sqlite3_column_int64(row, 3))};

        g_ptr_array_add(engineers, g_memdup2(&engineer, sizeof engineer));
    }
    return pc_sql_finish(self->sql, "read", error) ? g_steal_pointer(&engineers) : NULL;
}

/* Asked under the lock, since the list may have changed while a PIN was being typed. */
static gboolean
begin_change(PcSql *sql, const char *by, GError **error)
{
    pc_sql_script(sql, "BEGIN IMMEDIATE");
    return count_engineers(sql) == 0 || is_enrolled(sql, by) ||
           refuse(sql, PC_ERROR_PERMISSION, "only an enrolled engineer may change the list of engineers",
                  error);
}

gboolean
pc_store_add_engineer(PcStore *self, const char *by, const char *name, const char *pin, GError **error)
{
    char hash[crypto_pwhash_STRBYTES];

    if (!pc_pin_check(pin, error) || !start_sodium(error))
        return FALSE;
    if (crypto_pwhash_str(hash, pin, strlen(pin), crypto_pwhash_OPSLIMIT_INTERACTIVE,
                          crypto_pwhash_MEMLIMIT_INTERACTIVE) != 0)
        return pc_fail(error, PC_ERROR_STORE, "there is too little memory to hash the PIN; free 64 MB");
    if (!begin_change(self->sql, by, error))
        return FALSE;
    const gboolean known = is_enrolled(self->sql, name);

    if (count_engineers(self->sql) == 0)
        pc_store_insert_audit(self->sql, NULL, "access-on", NULL, NULL);
    pc_sql_run(self->sql,
               "INSERT INTO engineer (name, pin_hash, enrolled_ms) VALUES (?1, ?2, ?3)"
               " ON CONFLICT DO UPDATE SET pin_hash = ?2, tries = 0",
               PC_SQL_VALUES(PC_SQL_TEXT(name), PC_SQL_TEXT(hash), PC_SQL_INTEGER(now_ms())));
    pc_store_insert_audit(self->sql, by, known ? "pin-changed" : "engineer-added", name, NULL);
    return commit(self->sql, error);
}

gboolean
pc_store_remove_engineer(PcStore *self, const char *by, const char *name, GError **error)
{
    if (!begin_change(self->sql, by, error))
        return FALSE;
    const gint64 count = count_engineers(self->sql);

    if (count == 0 || (name != NULL && !is_enrolled(self->sql, name)))
        return refuse(self->sql, PC_ERROR_INVALID,
                      "no such engineer is enrolled; `panelcheck engineer list` gives the names", error);
    if (name != NULL && count == 1)
        return refuse(self->sql, PC_ERROR_INVALID,
                      "without its last engineer the station lets everybody do everything; if you mean that, "
                      "use `panelcheck engineer remove --all`",
                      error);
    pc_sql_run(self->sql, "DELETE FROM engineer WHERE ?1 IS NULL OR name = ?1",
               PC_SQL_VALUES(PC_SQL_TEXT(name)));
    pc_store_insert_audit(self->sql, by, name != NULL ? "engineer-removed" : "access-off", name, NULL);
    return commit(self->sql, error);
}

#include "connection.h"

#include <string.h>

#define CONNECT_TIMEOUT_S 10U
/* libpq's shortest time-out is 2 s, so a quicker failure was an answer. */
#define ANSWERED_US G_USEC_PER_SEC

struct PcCentral {
    PGconn *pg;
    char *name;
    guint timeout_s;
    GCancellable *cancellable;
};

gboolean
pc_central_is_away(const GError *error)
{
    return pc_error_is(error, PC_ERROR_DISCONNECTED) || pc_error_is(error, PC_ERROR_TIMEOUT);
}

/* One line, without the password. */
static char *
tidy(const PGconn *pg, const char *message)
{
    g_autofree char *valid = g_utf8_make_valid(message, -1);
    GString *text = g_string_new(g_strstrip(valid));
    const char *password = PQpass(pg);

    if (password != NULL && *password != '\0')
        g_string_replace(text, password, "***", 0);
    g_string_replace(text, "\n\t", "; ", 0);
    g_string_replace(text, "\n", "; ", 0);
    return g_string_free(text, FALSE);
}

/* A bare @ or / in a URI's password moves a piece of it into a field that messages quote. */
static gboolean
may_hold_password(const PQconninfoOption *option, gboolean is_uri)
{
    if (option->val == NULL)
        return FALSE;
    if (g_str_equal(option->keyword, "port"))
        return option->val[strspn(option->val, "0123456789,")] != '\0';
    if (g_str_equal(option->keyword, "host") || g_str_equal(option->keyword, "dbname"))
        return is_uri && strchr(option->val, '@') != NULL;
    return FALSE;
}

/* libpq's own complaint is not used, since it quotes the address. */
static gboolean
check_address(const char *address, GError **error)
{
    PQconninfoOption *options = PQconninfoParse(address, NULL);
    gboolean good = options != NULL;

    for (const PQconninfoOption *option = options; good && option->keyword != NULL; option++)
        good = !may_hold_password(option, g_str_has_prefix(address, "postgres"));
    PQconninfoFree(options);
    return good || pc_fail(error, PC_ERROR_INVALID,
                           "the central server's address is malformed; write postgresql://ROLE@HOST/DATABASE "
                           "or \"host=HOST dbname=DATABASE user=ROLE\", and keep the password in ~/.pgpass");
}

static void
finish(gpointer pg)
{
    PQfinish(pg);
}

static void
fail_to_connect(GTask *task, PGconn *pg, gboolean answered)
{
    g_autofree char *why = tidy(pg, PQerrorMessage(pg));
    const gboolean full = strstr(why, "too many") != NULL || strstr(why, "connection slots") != NULL;

    if (answered && !full)
        g_task_return_new_error(task, PC_ERROR, PC_ERROR_PERMISSION,
                                "cannot log in to the central server: %s", why);
    else
        g_task_return_new_error(task, PC_ERROR, PC_ERROR_DISCONNECTED, "the central server is away: %s", why);
    PQfinish(pg);
}

/* In a thread, since only libpq's blocking call honours connect_timeout and tries the next host. The task's
 * data is the address and the time-out. */
static void
connect_blocking(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    char **given = data;
    /* What comes before dbname gives way to the address. */
    const char *const keys[] = {"connect_timeout", "fallback_application_name", "dbname", "client_encoding",
                                NULL};
    const char *const values[] = {g_getenv("PGCONNECT_TIMEOUT") == NULL ? given[1] : NULL, "panelcheck",
                                  given[0], "UTF8", NULL};
    const gint64 start_us = g_get_monotonic_time();
    PGconn *pg = PQconnectdbParams(keys, values, TRUE);
    const gboolean answered = PQstatus(pg) != CONNECTION_OK &&
                              g_get_monotonic_time() - start_us < ANSWERED_US &&
                              PQpingParams(keys, values, TRUE) == PQPING_OK;

    /* It may have come up between the two. */
    if (answered) {
        PQfinish(pg);
        pg = PQconnectdbParams(keys, values, TRUE);
    }
    if (PQstatus(pg) == CONNECTION_OK)
        g_task_return_pointer(task, pg, finish);
    else
        fail_to_connect(task, pg, answered);
}

static PGconn *
connect_cancellably(const char *address, guint timeout_s, GCancellable *cancellable, GError **error)
{
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, NULL, NULL);
    char **given = g_new0(char *, 3);
    g_autoptr(GError) failure = NULL;

    given[0] = g_strdup(address);
    given[1] = g_strdup_printf("%u", MIN(timeout_s, CONNECT_TIMEOUT_S));
    g_task_set_task_data(task, given, (GDestroyNotify)g_strfreev);
    g_task_set_return_on_cancel(task, TRUE);
    g_task_run_in_thread_sync(task, connect_blocking);
    PGconn *pg = g_task_propagate_pointer(task, &failure);

    if (pg == NULL && pc_check_cancelled(cancellable, error))
        g_propagate_error(error, g_steal_pointer(&failure));
    return pg;
}

static void
ignore_notice(void *data, const char *message)
{
}

PcCentral *
pc_central_connect(const char *address, guint timeout_s, GCancellable *cancellable, GError **error)
{
    PGconn *pg =
        check_address(address, error) ? connect_cancellably(address, timeout_s, cancellable, error) : NULL;

    if (pg == NULL)
        return NULL;
    g_autoptr(PcCentral) self = g_new0(PcCentral, 1);
    g_autofree char *name = g_strdup_printf("%s on %s:%s", PQdb(pg), PQhost(pg), PQport(pg));

    self->pg = pg;
    self->name = g_utf8_make_valid(name, -1);
    self->timeout_s = timeout_s;
    self->cancellable = cancellable != NULL ? g_object_ref(cancellable) : NULL;
    PQsetNoticeProcessor(pg, ignore_notice, NULL);
    PQsetnonblocking(pg, TRUE);
    if (!pc_central_script(self, "SET search_path = panelcheck; SET extra_float_digits = 3", error))
        return NULL;
    return g_steal_pointer(&self);
}

void
pc_central_free(PcCentral *self)
{
    if (self == NULL)
        return;
    PQfinish(self->pg);
    g_clear_object(&self->cancellable);
    g_free(self->name);
    g_free(self);
}

const char *
pc_central_name(const PcCentral *self)
{
    return self->name;
}

static gboolean
fail_lost(const PcCentral *self, GError **error)
{
    g_autofree char *why = tidy(self->pg, PQerrorMessage(self->pg));

    return pc_fail(error, PC_ERROR_DISCONNECTED, "the central server is away: lost %s: %s", self->name, why);
}

/* SQLSTATE values: appendix A of PostgreSQL's manual. */
static PcError
code_of(const char *state)
{
    static const struct {
        const char *prefix;
        PcError code;
    } codes[] = {
        {"08", PC_ERROR_DISCONNECTED},  {"57P", PC_ERROR_DISCONNECTED}, {"57014", PC_ERROR_TIMEOUT},
        {"42501", PC_ERROR_PERMISSION}, {"23505", PC_ERROR_BUSY},       {"40", PC_ERROR_BUSY},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(codes); i++)
        if (g_str_has_prefix(state, codes[i].prefix))
            return codes[i].code;
    return PC_ERROR_STORE;
}

static gboolean
check_result(const PcCentral *self, const PGresult *result, GError **error)
{
    const ExecStatusType status = PQresultStatus(result);

    if (status == PGRES_COMMAND_OK || status == PGRES_TUPLES_OK || status == PGRES_COPY_IN)
        return TRUE;
    const char *state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
    const char *message = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);

    if (state == NULL || message == NULL)
        return fail_lost(self, error);
    g_autofree char *why = tidy(self->pg, message);
    const PcError code = code_of(state);

    return pc_fail(error, code, "%s%s: %s",
                   code == PC_ERROR_DISCONNECTED ? "the central server is away: " : "", self->name, why);
}

/* Waits for @events, or for something to read, which it takes in. */
static gboolean
wait_for(PcCentral *self, gushort events, GError **error)
{
    GPollFD fds[2] = {{.fd = PQsocket(self->pg), .events = events | G_IO_IN}};

    if (fds[0].fd < 0)
        return fail_lost(self, error);
    const gboolean can_cancel = g_cancellable_make_pollfd(self->cancellable, &fds[1]);
    const int ready = g_poll(fds, can_cancel ? 2 : 1, (int)self->timeout_s * 1000);

    if (can_cancel)
        g_cancellable_release_fd(self->cancellable);
    if (!pc_check_cancelled(self->cancellable, error))
        return FALSE;
    if (ready == 0)
        return pc_fail(error, PC_ERROR_TIMEOUT, "the central server is away: %s was silent for %u s",
                       self->name, self->timeout_s);
    return PQconsumeInput(self->pg) || fail_lost(self, error);
}

static gboolean
flush(PcCentral *self, GError **error)
{
    int left;

    while ((left = PQflush(self->pg)) > 0)
        if (!wait_for(self, G_IO_OUT, error))
            return FALSE;
    return (left == 0 || fail_lost(self, error)) && pc_check_cancelled(self->cancellable, error);
}

/* The last result of what was @sent. An error ends a script, so it is the last. */
static PGresult *
collect(PcCentral *self, int sent, GError **error)
{
    g_autoptr(PGresult) last = NULL;

    if (!(sent > 0 ? flush(self, error) : fail_lost(self, error)))
        return NULL;
    while (last == NULL || PQresultStatus(last) != PGRES_COPY_IN) {
        while (PQisBusy(self->pg))
            if (!wait_for(self, 0, error))
                return NULL;
        PGresult *next = PQgetResult(self->pg);

        if (next == NULL)
            break;
        PQclear(last);
        last = next;
    }
    return check_result(self, last, error) ? g_steal_pointer(&last) : NULL;
}

gboolean
pc_central_script(PcCentral *self, const char *script, GError **error)
{
    g_autoptr(PGresult) result = collect(self, PQsendQuery(self->pg, script), error);

    return result != NULL;
}

static PGresult *
query(PcCentral *self, const char *sql, const char *const *values, gboolean binary, GError **error)
{
    int count = 0;

    while (values != NULL && values[count] != NULL)
        count++;
    return collect(self, PQsendQueryParams(self->pg, sql, count, NULL, values, NULL, NULL, binary), error);
}

PGresult *
pc_central_query(PcCentral *self, const char *sql, const char *const *values, GError **error)
{
    return query(self, sql, values, FALSE, error);
}

PGresult *
pc_central_query_binary(PcCentral *self, const char *sql, const char *const *values, GError **error)
{
    return query(self, sql, values, TRUE, error);
}

gboolean
pc_central_copy(PcCentral *self, const GString *data, GError **error)
{
    return PQputCopyData(self->pg, data->str, (int)data->len) > 0 ? flush(self, error)
                                                                  : fail_lost(self, error);
}

gboolean
pc_central_end_copy(PcCentral *self, GError **error)
{
    g_autoptr(PGresult) result = collect(self, PQputCopyEnd(self->pg, NULL), error);

    return result != NULL;
}

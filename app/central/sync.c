/* `panelcheck sync`: once, or until it is stopped. */
#include "console.h"
#include "folders.h"
#include "jobs.h"
#include "json-writer.h"
#include "schema-central.h"
#include "send.h"
#include "signals.h"
#include "store-central.h"
#include "sync-options.h"

#define INTERVAL_MS 2000
#define FIRST_PAUSE_MS 1000
#define LONGEST_PAUSE_MS 60000
#define LONGEST_TIMEOUT_S 86400

typedef struct {
    const PcArgs *args;
    const char *address;
    const char *path;
    guint timeout_s;
    GCancellable *stop;
    PcCentral *central; /* kept between passes */
    PcSendOptions options;
    char *warning; /* the last one, which is not said again */
} Sync;

static void
warn(const char *message, gpointer data)
{
    Sync *self = data;

    if (g_strcmp0(message, self->warning) != 0)
        pc_say("%s", message);
    g_free(self->warning);
    self->warning = g_strdup(message);
}

static gboolean
read_options(Sync *self, GError **error)
{
    const PcArgs *args = self->args;
    guint64 timeout_s = PC_CENTRAL_TIMEOUT_S;

    if (self->address == NULL)
        return pc_fail(error, PC_ERROR_INVALID, "start this as `panelcheck sync --to CONNINFO`");
    if (pc_store_is_central(self->path))
        return pc_fail(error, PC_ERROR_INVALID, "--db is the station's file; give the server to --to");
    if (pc_args_has(args, "setup") && (pc_args_has(args, "follow") || pc_args_has(args, "recheck")))
        return pc_fail(error, PC_ERROR_INVALID, "--setup sends nothing; leave out --follow and --recheck");
    if (pc_args_has(args, "timeout") && !g_ascii_string_to_unsigned(pc_args_value(args, "timeout"), 10, 1,
                                                                    LONGEST_TIMEOUT_S, &timeout_s, NULL))
        return pc_fail(error, PC_ERROR_INVALID, "--timeout takes whole seconds, from 1 to %d",
                       LONGEST_TIMEOUT_S);
    self->timeout_s = (guint)timeout_s;
    return TRUE;
}

/* The schema is checked every time, since a newer station may have migrated it meanwhile. */
static gboolean
reach(Sync *self, GError **error)
{
    if (self->central == NULL)
        self->central = pc_central_connect(self->address, self->timeout_s, self->stop, error);
    return self->central != NULL && pc_central_migrate(self->central, error);
}

/* The file is opened anew, since a backup may have taken its place. */
static gboolean
pass(Sync *self, PcSent *sent, GError **error)
{
    g_autoptr(GError) failure = NULL;

    if (!reach(self, error))
        return FALSE;
    g_autoptr(PcStore) store = pc_store_open_to_read(self->path, &failure);

    if (store != NULL)
        return pc_central_send(self->central, store, &self->options, sent, error);
    /* A new station has no database yet; one that was named and is missing is a slip. */
    if (pc_error_is(failure, PC_ERROR_NOT_FOUND) &&
        (!pc_args_has(self->args, "db") || pc_args_has(self->args, "follow"))) {
        warn(failure->message, self);
        return TRUE;
    }
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

static gboolean
sent_any(const PcSent *sent)
{
    for (PcSendPart part = 0; part < PC_SEND_N_PARTS; part++)
        if (sent->rows[part] > 0)
            return TRUE;
    return FALSE;
}

static void
tell(const Sync *self, const PcSent *sent)
{
    static const struct {
        PcSendPart part;
        const char *key, *one, *many;
    } words[] = {
        {PC_SEND_RUNS, "runs", "run", "runs"},
        {PC_SEND_LOTS, "lots", "lot", "lots"},
        {PC_SEND_DISPOSITIONS, "dispositions", "disposition", "dispositions"},
        {PC_SEND_AUDIT, "audit", "audit entry", "audit entries"},
    };
    g_autoptr(GString) json = g_string_new(NULL);
    g_autoptr(GString) text = g_string_new(NULL);

    pc_json_open(json, NULL, '{');
    for (gsize i = 0; i < G_N_ELEMENTS(words); i++) {
        const guint count = sent->rows[words[i].part];

        pc_json_integer(json, words[i].key, count);
        if (count > 0)
            g_string_append_printf(text, "%s%u %s", text->len > 0 ? ", " : "", count,
                                   count == 1 ? words[i].one : words[i].many);
    }
    pc_json_integer(json, "conflicts", sent->conflicts);
    pc_json_close(json, '}');
    if (pc_args_has(self->args, "json"))
        pc_print(g_string_append_c(json, '\n')->str);
    else if (text->len > 0)
        pc_say("sent %s to %s", text->str, pc_central_name(self->central));
    else
        pc_say("nothing new for %s", pc_central_name(self->central));
}

static PcExit
exit_for(const GError *error)
{
    return pc_error_is(error, PC_ERROR_INVALID) || pc_error_is(error, PC_ERROR_PERMISSION) ||
                   pc_error_is(error, PC_ERROR_NOT_FOUND)
               ? PC_EXIT_REFUSED
               : PC_EXIT_ERROR;
}

static PcExit
once(Sync *self, GError **error)
{
    PcSent sent = {0};
    const gboolean done = pass(self, &sent, error);

    if (done || sent_any(&sent))
        tell(self, &sent);
    if (!done)
        return exit_for(*error);
    return sent.conflicts > 0 ? PC_EXIT_FAILED : PC_EXIT_OK;
}

static void
rest(GCancellable *stop, int duration_ms)
{
    GPollFD fd;

    if (g_cancellable_make_pollfd(stop, &fd)) {
        g_poll(&fd, 1, duration_ms);
        g_cancellable_release_fd(stop);
    }
}

/* Ends only for a signal, or for what no waiting will mend. */
static PcExit
follow(Sync *self, GError **error)
{
    int pause_ms = 0;

    for (gboolean first = TRUE; !g_cancellable_is_cancelled(self->stop); first = FALSE) {
        g_autoptr(GError) failure = NULL;
        PcSent sent = {0};
        const gboolean done = pass(self, &sent, &failure);

        if (sent_any(&sent) || (done && (first || pause_ms > 0)))
            tell(self, &sent);
        if (done) {
            if (pause_ms > 0)
                g_clear_pointer(&self->warning, g_free);
            self->options.recheck = FALSE;
            pause_ms = 0;
            rest(self->stop, INTERVAL_MS);
        } else if (pc_error_is(failure, PC_ERROR_INVALID)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return PC_EXIT_REFUSED;
        } else if (!g_cancellable_is_cancelled(self->stop)) {
            warn(failure->message, self);
            g_clear_pointer(&self->central, pc_central_free);
            pause_ms = CLAMP(2 * pause_ms, FIRST_PAUSE_MS, LONGEST_PAUSE_MS);
            /* By chance, so that the stations do not all come back at once. */
            rest(self->stop, g_random_int_range(pause_ms / 2, pause_ms));
        }
    }
    return PC_EXIT_OK;
}

static PcExit
set_up(Sync *self, GError **error)
{
    if (!reach(self, error))
        return exit_for(*error);
    pc_say("%s has schema %d", pc_central_name(self->central), PC_CENTRAL_VERSION);
    return PC_EXIT_OK;
}

PcExit
pc_job_sync(char **argv, GError **error)
{
    const PcSyntax syntax = PC_SYNC_SYNTAX;
    g_autoptr(PcSignals) signals = pc_signals_new();
    g_autoptr(PcArgs) args = pc_args_parse(&syntax, PC_SYNC_SUMMARY, argv, error);

    if (args == NULL)
        return PC_EXIT_REFUSED;
    g_autofree char *default_path = pc_default_db_path(pc_args_has(args, "sim"));
    Sync self = {
        .args = args,
        .address = g_getenv(PC_SYNC_ADDRESS_VARIABLE),
        .path = pc_args_has(args, "db") ? pc_args_value(args, "db") : default_path,
        .stop = pc_signals_cancellable(signals),
        .options = {.recheck = pc_args_has(args, "recheck"), .warn = warn, .data = &self},
    };

    if (!read_options(&self, error))
        return PC_EXIT_REFUSED;
    const PcExit code = pc_args_has(args, "setup")    ? set_up(&self, error)
                        : pc_args_has(args, "follow") ? follow(&self, error)
                                                      : once(&self, error);

    pc_central_free(self.central);
    g_free(self.warning);
    return code;
}

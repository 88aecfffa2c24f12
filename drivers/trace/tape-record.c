/* Writes a trace. Each event goes to the kernel at once, so that a crash loses none. */
#include "tape-private.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* A reading this close to the last event gives that event's time, and needs no line. No timed gap comes out
 * short for it: an answer's time is taken after the device has acted. */
#define CLOCK_GRAIN_US 250

typedef struct {
    PcTape base;
    int fd;
    GMutex lock;        /* a stop comes from another thread */
    guint depth;        /* of calls within a call; 0 again inside the watch */
    gboolean line_open; /* the last event was a call, whose answer may join it */
    gboolean stop_due;
    GCancellable *outer;
    gulong handler;
} Recorder;

/* A trace that cannot be written never disturbs the run. */
static void
send_text(Recorder *self, const char *text, gsize length)
{
    for (gsize done = 0; done < length && self->base.fault == NULL;) {
        const gssize count = write(self->fd, text + done, length - done);

        if (count >= 0)
            done += (gsize)count;
        else if (errno != EINTR)
            pc_fail_errno(&self->base.fault, errno, "cannot write the trace %s", self->base.path);
    }
}

static void
emit(Recorder *self, PcMark mark, const char *text, gsize length)
{
    const char *lead = mark == PC_MARK_ANSWER ? PC_TAPE_JOINT : "\n";
    g_autoptr(GString) out = g_string_new(self->line_open ? lead : "");
    const gint64 time_us = pc_clock_true_us(self->base.clock) - self->base.origin_us;

    if (mark != PC_MARK_NOTE) {
        self->base.time_us = time_us;
        self->base.readings = 0;
    }
    pc_tape_event_write(out, time_us, mark, text, length);
    self->line_open = mark == PC_MARK_CALL;
    if (!self->line_open)
        g_string_append_c(out, '\n');
    send_text(self, out->str, out->len);
}

static void
emit_flow(Recorder *self, const char *text)
{
    emit(self, PC_MARK_FLOW, text, strlen(text));
}

static void
deliver_stop(Recorder *self)
{
    if (!self->stop_due)
        return;
    self->stop_due = FALSE;
    emit_flow(self, "stop");
    g_cancellable_cancel(self->base.stop);
}

static void
on_stop(GCancellable *outer, gpointer data)
{
    Recorder *self = data;

    g_mutex_lock(&self->lock);
    self->stop_due = TRUE;
    if (self->depth > 0)
        deliver_stop(self);
    g_mutex_unlock(&self->lock);
}

static gboolean
record_ask(PcTape *base, const char *request, gsize length)
{
    Recorder *self = (Recorder *)base;

    g_mutex_lock(&self->lock);
    if (self->depth++ == 0)
        emit(self, PC_MARK_CALL, request, length);
    deliver_stop(self);
    g_mutex_unlock(&self->lock);
    return TRUE;
}

static gboolean
record_answer(PcTape *base, gboolean ok, GString *value, GError **fault)
{
    Recorder *self = (Recorder *)base;
    g_autoptr(GString) text = g_string_new("ok");

    if (!ok)
        g_string_printf(text, "error %s %s",
                        pc_error_name((*fault)->domain == PC_ERROR ? (*fault)->code : PC_ERROR_INVALID),
                        (*fault)->message);
    else if (value != NULL && value->len > 0)
        g_string_append_len(g_string_append_c(text, ' '), value->str, (gssize)value->len);
    g_mutex_lock(&self->lock);
    if (--self->depth == 0)
        emit(self, PC_MARK_ANSWER, text->str, text->len);
    g_mutex_unlock(&self->lock);
    return ok;
}

static void
record_watch(PcTape *base)
{
    Recorder *self = (Recorder *)base;
    const guint depth = self->depth;

    g_mutex_lock(&self->lock);
    self->depth = 0;
    emit_flow(self, "watch");
    g_mutex_unlock(&self->lock);

    pc_clock_run_watch(base->clock);

    g_mutex_lock(&self->lock);
    self->depth = depth;
    emit_flow(self, "watched");
    deliver_stop(self);
    g_mutex_unlock(&self->lock);
}

/* Outside a call no other thread writes, so this and record_state() need no lock. */
static gint64
record_now_us(PcTape *base, gint64 true_us)
{
    Recorder *self = (Recorder *)base;

    if (self->depth > 0 || base->stop == NULL)
        return true_us;
    base->readings++;
    if (true_us - base->origin_us - base->time_us > CLOCK_GRAIN_US) {
        g_autofree char *text = g_strdup_printf("clock %u", base->readings);

        emit_flow(self, text);
    }
    return base->origin_us + base->time_us;
}

static void
record_state(PcTape *base, PcMark mark, const char *text)
{
    Recorder *self = (Recorder *)base;

    if (self->depth == 0)
        emit(self, mark, text, strlen(text));
}

static void
record_begin(PcTape *base, const char *line, GCancellable *cancellable)
{
    Recorder *self = (Recorder *)base;

    emit_flow(self, line);
    if (cancellable == NULL)
        return;
    self->outer = cancellable;
    self->handler = g_cancellable_connect(cancellable, G_CALLBACK(on_stop), self, NULL);
    g_mutex_lock(&self->lock);
    deliver_stop(self);
    g_mutex_unlock(&self->lock);
}

static void
record_end(PcTape *base)
{
    Recorder *self = (Recorder *)base;

    if (self->outer != NULL)
        g_cancellable_disconnect(g_steal_pointer(&self->outer), self->handler);
    self->stop_due = FALSE;
    emit_flow(self, "end");
}

static void
record_clear(PcTape *base)
{
    Recorder *self = (Recorder *)base;

    emit_flow(self, "closed");
    close(self->fd);
    g_mutex_clear(&self->lock);
}

static const PcTapeKind kind = {record_ask,   record_answer, record_begin, record_end,
                                record_state, record_now_us, record_watch, record_clear};

static gboolean
claim_file(int fd, const char *path, GError **error)
{
    char head[sizeof PC_TAPE_MAGIC] = "";

    if (flock(fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return pc_fail(error, PC_ERROR_BUSY, "another program is writing the trace %s; name another file",
                       path);
    if (pread(fd, head, sizeof head - 1, 0) != 0 && !g_str_equal(head, PC_TAPE_MAGIC))
        return pc_fail(error, PC_ERROR_INVALID, "%s exists and is not a trace; name another file", path);
    return ftruncate(fd, 0) == 0 || pc_fail_errno(error, errno, "cannot write the trace %s", path);
}

static int
open_file(const char *path, GError **error)
{
    struct stat status;

    /* A pipe that nobody reads would halt the run with the panel powered. */
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        pc_fail(error, PC_ERROR_INVALID, "%s is not an ordinary file; name a file for the trace", path);
        return -1;
    }

    const int fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);

    if (fd < 0) {
        pc_fail_errno(error, errno, "cannot write the trace %s", path);
    } else if (!claim_file(fd, path, error)) {
        close(fd);
        return -1;
    }
    return fd;
}

PcTape *
pc_tape_record(const char *path, PcClock *clock, GError **error)
{
    static const char head[] = PC_TAPE_MAGIC PC_TAPE_FORMAT "\n";
    const int fd = open_file(path, error);

    if (fd < 0)
        return NULL;

    g_autoptr(PcTape) base = pc_tape_alloc(&kind, sizeof(Recorder), path, clock);
    g_autofree char *origin = g_strdup_printf("%" G_GINT64_FORMAT, base->origin_us);
    Recorder *self = (Recorder *)base;

    self->fd = fd;
    g_mutex_init(&self->lock);
    send_text(self, head, strlen(head));
    pc_tape_put(base, "origin_us", origin);
    if (base->fault == NULL)
        return g_steal_pointer(&base);
    g_propagate_error(error, g_error_copy(base->fault));
    return NULL;
}

#include "injector.h"

#include <string.h>

/* A reply that no request has followed for this long has gone to a closed port. */
#define LATEST_US PC_MS(5000)

struct Injector {
    PcHost inner;
    const InjectorHooks *hooks;
    gpointer data;
    guint n_exchanges;
    guint watch_depth;
    GByteArray *late;
    char *late_device;
    gint64 late_since_us;
};

typedef struct {
    PcStream base;
    Injector *injector;
    PcStream *inner;
    char *device;
    guint index;
    Way way; /* of the exchange under way */
    GByteArray *ready;
} Link;

const char *
way_name(Way way)
{
    static const char *const names[N_WAYS] = {"none", "lost", "rejected", "closed",  "silent", "late",
                                              "half", "cut",  "tail",     "garbage", "noise",  "nack"};

    return names[way];
}

gboolean
way_applies(Way way, const char *device, gboolean has_reply)
{
    static const char *const buses[] = {"i2c", "ina226", NULL};
    static const char *const kernel[] = {"gpio", "i2c", "kms", "ina226", "hwmon", NULL};

    /* The result of a kernel call cannot lose some bytes and keep the rest. */
    if ((way == WAY_CUT || way == WAY_TAIL) && g_strv_contains(kernel, device))
        return FALSE;
    return way == WAY_NACK ? g_strv_contains(buses, device) : way < WAY_SILENT || has_reply;
}

/* The others are kernel calls or network sockets, which shed a late reply when they are opened again. */
static gboolean
is_serial(const char *device)
{
    static const char *const others[] = {
        "gpio", "i2c", "kms", "ina226", "hwmon", "rigol-ds1000z", "rigol-dho800", "siglent-sds1000x-e", NULL};

    return !g_strv_contains(others, device);
}

static gboolean
pass_on(Link *self, const void *data, gsize length, GError **error)
{
    return pc_stream_write(self->inner, data, length, NULL, error);
}

static gsize
without_ending(const guint8 *data, gsize length)
{
    while (length > 0 && (data[length - 1] == '\r' || data[length - 1] == '\n'))
        length--;
    return length;
}

/* A request with no line ending has no unknown counterpart, and is lost. */
static gboolean
pass_on_unknown(Link *self, const guint8 *data, gsize length, GError **error)
{
    const gsize end = without_ending(data, length);

    return end == length ||
           (pass_on(self, "QQQ", strlen("QQQ"), error) && pass_on(self, data + end, length - end, error));
}

static void
release_late_reply(Link *self)
{
    Injector *injector = self->injector;

    if (g_strcmp0(injector->late_device, self->device) != 0)
        return;
    if (pc_clock_now_us(self->base.clock) - injector->late_since_us < LATEST_US)
        g_byte_array_append(self->ready, injector->late->data, injector->late->len);
    g_clear_pointer(&injector->late_device, g_free);
}

static Way
begin_exchange(Link *self, const guint8 *data, gsize length)
{
    Injector *injector = self->injector;
    g_autofree char *text = g_strndup((const char *)data, length);
    g_autofree char *request = g_strescape(text, NULL);
    const Exchange exchange = {injector->n_exchanges++, self->device, request, injector->watch_depth > 0};

    self->index = exchange.index;
    release_late_reply(self);
    return injector->hooks->choose(injector->data, &exchange);
}

static gboolean
link_write(PcStream *stream, const guint8 *data, gsize length, gint64 deadline_us, GCancellable *cancellable,
           GError **error)
{
    Link *self = (Link *)stream;

    if (self->way != WAY_CLOSED)
        self->way = begin_exchange(self, data, length);
    if (self->way == WAY_CLOSED)
        return pc_fail(error, PC_ERROR_DISCONNECTED, "the link was closed");
    if (self->way == WAY_REJECTED)
        return pass_on_unknown(self, data, length, error);
    return self->way == WAY_LOST || pass_on(self, data, length, error);
}

/* Returns the count of bytes that get through. */
static gsize
spoil(Link *self, guint8 *data, gsize count)
{
    static const char junk[] = "7?x,-E#;0 k";
    const gsize text = without_ending(data, count);

    switch (self->way) {
    case WAY_LATE:
        g_byte_array_append(self->injector->late, data, (guint)count);
        return 0;
    case WAY_SILENT:
        return 0;
    case WAY_HALF:
        self->way = WAY_SILENT;
        return count / 2;
    case WAY_CUT:
        self->way = WAY_NONE;
        memmove(data + text / 2, data + text, count - text);
        return text / 2 + count - text;
    case WAY_TAIL:
        self->way = WAY_NONE;
        memmove(data, data + (text + 1) / 2, count - (text + 1) / 2);
        return count - (text + 1) / 2;
    case WAY_GARBAGE:
        for (gsize i = 0; i < count; i++)
            data[i] = data[i] == '\r' || data[i] == '\n' ? data[i] : (guint8)junk[i % strlen(junk)];
        return count;
    case WAY_NOISE:
        for (gsize i = 0; i < count; i++)
            data[i] = (guint8)((i + self->index) * 167);
        return count;
    case WAY_NACK:
        self->way = WAY_SILENT;
        g_byte_array_append(self->ready, (const guint8 *)"nack\n", strlen("nack\n"));
        return 0;
    default:
        return count;
    }
}

static void
hold_late_reply(Link *self)
{
    Injector *injector = self->injector;

    if (self->way != WAY_LATE || injector->late->len == 0)
        return;
    self->way = WAY_NONE;
    injector->late_device = g_strdup(self->device);
    injector->late_since_us = pc_clock_now_us(self->base.clock);
}

static gssize
link_read(PcStream *stream, guint8 *data, gsize capacity, gint64 deadline_us, GCancellable *cancellable,
          GError **error)
{
    Link *self = (Link *)stream;

    if (self->way == WAY_CLOSED) {
        pc_fail(error, PC_ERROR_DISCONNECTED, "the link was closed");
        return -1;
    }
    while (self->ready->len == 0) {
        const gssize count =
            self->inner->kind->read(self->inner, data, capacity, deadline_us, cancellable, error);

        if (count < 0) {
            hold_late_reply(self);
            return -1;
        }
        self->injector->hooks->answered(self->injector->data, self->index);

        const gsize kept = spoil(self, data, (gsize)count);
        if (kept > 0)
            return (gssize)kept;
    }

    const guint count = (guint)MIN(capacity, self->ready->len);
    memcpy(data, self->ready->data, count);
    g_byte_array_remove_range(self->ready, 0, count);
    return count;
}

static void
link_close(PcStream *stream)
{
    Link *self = (Link *)stream;

    if (!stream->is_serial && g_strcmp0(self->injector->late_device, self->device) == 0)
        g_clear_pointer(&self->injector->late_device, g_free);
    pc_stream_free(self->inner);
    g_byte_array_unref(self->ready);
    g_free(self->device);
}

static PcStream *
open_link(gpointer data, const char *name, GError **error)
{
    static const PcStreamKind kind = {.write = link_write, .read = link_read, .close = link_close};
    Injector *self = data;
    PcStream *inner = self->inner.open_simulated(self->inner.simulated_data, name, error);

    /* The operator is a person, not an instrument. */
    if (inner == NULL || g_str_equal(name, "operator"))
        return inner;

    Link *link = pc_stream_alloc(&kind, sizeof *link, inner->clock);
    link->base.is_serial = is_serial(name);
    link->injector = self;
    link->inner = inner;
    link->device = g_strdup(name);
    link->index = G_MAXUINT; /* a greeting answers nothing */
    link->ready = g_byte_array_new();
    return &link->base;
}

static gint64
tap_now_us(gpointer data, gint64 true_us)
{
    return true_us;
}

static gboolean
tap_begin_wait(gpointer data)
{
    return TRUE;
}

static void
tap_end_wait(gpointer data)
{
}

static void
tap_watch(gpointer data)
{
    Injector *self = data;

    self->watch_depth++;
    pc_clock_run_watch(self->inner.clock);
    self->watch_depth--;
}

Injector *
injector_new(PcHost *host, const InjectorHooks *hooks, gpointer data)
{
    static const PcClockTap tap = {tap_now_us, tap_begin_wait, tap_end_wait, tap_watch};
    Injector *self = g_new0(Injector, 1);

    *self = (Injector){.inner = *host, .hooks = hooks, .data = data, .late = g_byte_array_new()};
    host->open_simulated = open_link;
    host->simulated_data = self;
    pc_clock_set_tap(host->clock, &tap, self);
    return self;
}

void
injector_free(Injector *self)
{
    g_byte_array_unref(self->late);
    g_free(self->late_device);
    g_free(self);
}

#include "sim-device.h"

#include <string.h>

/* Like a real instrument's buffers, these overflow rather than grow. */
#define MAX_INPUT_BYTES 65536
#define MAX_WAITING_REPLIES 1024

/* One allocation a reply: a long warm-up makes tens of thousands. */
typedef struct Reply {
    struct Reply *next;
    gint64 due_us;
    gsize length;
    guint8 bytes[];
} Reply;

struct PcSimWire {
    PcSimDevice *device;
    GByteArray *input; /* the start of a command whose end has yet to come */
    Reply *first;
    Reply *last;
    guint n_replies;
};

PcSimDevice *
pc_sim_device_new(const PcSimMake *make, PcSimWorld *world, gboolean instant)
{
    PcSimDevice *self = g_malloc0(make->size);

    self->make = make;
    self->world = world;
    self->instant = instant;
    if (make->init != NULL)
        make->init(self);
    return self;
}

void
pc_sim_device_free(PcSimDevice *self)
{
    if (self != NULL && self->make->clear != NULL)
        self->make->clear(self);
    g_free(self);
}

PcSimWire *
pc_sim_wire_new(PcSimDevice *device)
{
    PcSimWire *self = g_new0(PcSimWire, 1);

    self->device = device;
    self->input = g_byte_array_new();
    if (device->make->connected != NULL)
        device->make->connected(device, self);
    return self;
}

static Reply *
pop_reply(PcSimWire *self)
{
    Reply *reply = self->first;

    if (reply != NULL) {
        self->first = reply->next;
        self->n_replies--;
    }
    return reply;
}

void
pc_sim_wire_free(PcSimWire *self)
{
    if (self == NULL)
        return;
    while (self->first != NULL)
        g_free(pop_reply(self));
    g_byte_array_unref(self->input);
    g_free(self);
}

/* Returns the count of bytes that are done with. */
static gsize
run_commands(PcSimWire *self, const guint8 *data, gsize length)
{
    gsize taken = 0;

    while (taken < length) {
        const gsize used = self->device->make->receive(self->device, self, data + taken, length - taken);
        if (used == 0)
            break;
        taken += used;
    }
    return length - taken > MAX_INPUT_BYTES ? length : taken;
}

void
pc_sim_wire_feed(PcSimWire *self, const guint8 *data, gsize length)
{
    GByteArray *input = self->input;

    if (input->len > 0) {
        g_byte_array_append(input, data, (guint)length);
        g_byte_array_remove_range(input, 0, (guint)run_commands(self, input->data, input->len));
        return;
    }
    const gsize taken = run_commands(self, data, length);
    if (taken < length)
        g_byte_array_append(input, data + taken, (guint)(length - taken));
}

gint64
pc_sim_wire_next_due_us(const PcSimWire *self)
{
    return self->first != NULL ? self->first->due_us : -1;
}

GBytes *
pc_sim_wire_take_reply(PcSimWire *self)
{
    Reply *reply = pop_reply(self);

    return reply != NULL ? g_bytes_new_with_free_func(reply->bytes, reply->length, g_free, reply) : NULL;
}

void
pc_sim_reply(PcSimWire *wire, gint64 delay_us, const void *data, gsize length)
{
    if (length == 0 || wire->n_replies >= MAX_WAITING_REPLIES)
        return;

    Reply *reply = g_malloc(sizeof *reply + length);

    reply->next = NULL;
    reply->due_us = pc_sim_world_now_us(wire->device->world) + (wire->device->instant ? 0 : delay_us);
    reply->length = length;
    memcpy(reply->bytes, data, length);
    if (wire->first == NULL) {
        wire->first = reply;
    } else {
        reply->due_us = MAX(reply->due_us, wire->last->due_us);
        wire->last->next = reply;
    }
    wire->last = reply;
    wire->n_replies++;
}

void
pc_sim_reply_text(PcSimWire *wire, gint64 delay_us, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    pc_sim_reply(wire, delay_us, text, strlen(text));
}

gsize
pc_sim_take_line(const guint8 *data, gsize length, char terminator, char *line, gsize capacity)
{
    const guint8 *stop = memchr(data, terminator, length);

    if (stop == NULL)
        return 0;

    const guint8 *start = data;
    const guint8 *end = stop;
    while (start < end && (*start == '\r' || *start == '\n'))
        start++;
    while (start < end && (end[-1] == '\r' || end[-1] == '\n'))
        end--;

    const gsize kept = MIN((gsize)(end - start), capacity - 1);
    memcpy(line, start, kept);
    line[kept] = '\0';
    return (gsize)(stop - data) + 1;
}

typedef struct {
    PcStream base;
    PcSimWire *wire;
    Reply *arrived; /* the reply being read */
    gsize offset;
} MemoryStream;

static gboolean
memory_write(PcStream *stream, const guint8 *data, gsize length, gint64 deadline_us,
             GCancellable *cancellable, GError **error)
{
    pc_sim_wire_feed(((MemoryStream *)stream)->wire, data, length);
    return TRUE;
}

static Reply *
await_reply(MemoryStream *self, gint64 deadline_us, GCancellable *cancellable, GError **error)
{
    const gint64 due_us = pc_sim_wire_next_due_us(self->wire);
    const gboolean in_time = due_us >= 0 && due_us <= MAX(deadline_us, pc_clock_now_us(self->base.clock));

    if (!pc_clock_sleep_until(self->base.clock, in_time ? due_us : deadline_us, cancellable, error))
        return NULL;

    Reply *reply = in_time ? pop_reply(self->wire) : NULL;
    if (reply == NULL)
        pc_fail(error, PC_ERROR_TIMEOUT, "no reply in time");
    return reply;
}

static gssize
memory_read(PcStream *stream, guint8 *data, gsize capacity, gint64 deadline_us, GCancellable *cancellable,
            GError **error)
{
    MemoryStream *self = (MemoryStream *)stream;

    if (self->arrived == NULL) {
        self->arrived = await_reply(self, deadline_us, cancellable, error);
        self->offset = 0;
    }
    if (self->arrived == NULL)
        return -1;

    const gsize count = MIN(capacity, self->arrived->length - self->offset);
    memcpy(data, self->arrived->bytes + self->offset, count);
    self->offset += count;
    if (self->offset == self->arrived->length)
        g_clear_pointer(&self->arrived, g_free);
    return (gssize)count;
}

static void
memory_close(PcStream *stream)
{
    MemoryStream *self = (MemoryStream *)stream;

    g_free(self->arrived);
    pc_sim_wire_free(self->wire);
}

PcStream *
pc_sim_device_open(PcSimDevice *self, PcClock *clock)
{
    static const PcStreamKind kind = {.write = memory_write, .read = memory_read, .close = memory_close};
    MemoryStream *stream = pc_stream_alloc(&kind, sizeof *stream, clock);

    stream->wire = pc_sim_wire_new(self);
    return &stream->base;
}

/* A simulated instrument as its cable sees it: bytes in, bytes out. Its state outlasts connections. */
#pragma once

#include "sim-world.h"

typedef struct PcSimDevice PcSimDevice;
/* One connection to a device. */
typedef struct PcSimWire PcSimWire;

/* A make's struct begins with a PcSimDevice. */
typedef struct {
    const char *role;         /* its group in a station file */
    const char *driver;       /* the real driver that speaks to it */
    const char *station_keys; /* further lines of that group, each ended by LF; nullable */
    gsize size;
    /* These three are nullable. */
    void (*init)(PcSimDevice *self);
    void (*clear)(PcSimDevice *self);
    void (*connected)(PcSimDevice *self, PcSimWire *wire);
    /* Takes one command from the front of @data and returns its length, or 0 if it is not whole yet. */
    gsize (*receive)(PcSimDevice *self, PcSimWire *wire, const guint8 *data, gsize length);
    const void *variant;
} PcSimMake;

struct PcSimDevice {
    const PcSimMake *make;
    PcSimWorld *world;
    gboolean instant; /* served: answers, homing, moves and zeroing take no time */
};

PcSimDevice *pc_sim_device_new(const PcSimMake *make, PcSimWorld *world, gboolean instant);
void pc_sim_device_free(PcSimDevice *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcSimDevice, pc_sim_device_free)

/* Returns (transfer full): a new connection in memory, as a stream on @clock. */
PcStream *pc_sim_device_open(PcSimDevice *self, PcClock *clock);

/* For makes. The reply arrives whole, @delay_us from now (at once if instant), and never before an
 * earlier one. */
void pc_sim_reply(PcSimWire *wire, gint64 delay_us, const void *data, gsize length);
void pc_sim_reply_text(PcSimWire *wire, gint64 delay_us, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* For makes: copies the text before @terminator, less CR and LF at its ends and cut to fit, into @line.
 * Returns the bytes used, or 0 if there is no terminator yet. */
gsize pc_sim_take_line(const guint8 *data, gsize length, char terminator, char *line, gsize capacity);

/* For whoever carries the bytes. */
PcSimWire *pc_sim_wire_new(PcSimDevice *device);
void pc_sim_wire_free(PcSimWire *self);
void pc_sim_wire_feed(PcSimWire *self, const guint8 *data, gsize length);
/* When the next reply is due, or -1 if there is none. */
gint64 pc_sim_wire_next_due_us(const PcSimWire *self);
/* Returns (transfer full): the next reply, due or not. */
GBytes *pc_sim_wire_take_reply(PcSimWire *self);

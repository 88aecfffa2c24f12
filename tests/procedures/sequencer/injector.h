/* Stands between the drivers and the embedded simulated instruments, and spoils one exchange: a request and
 * whatever answers it. The GPIO, PWM, I2C, AUX, sensor and screen back ends are streams there too. */
#pragma once

#include "host.h"

typedef enum {
    WAY_NONE,
    /* These spoil the request. */
    WAY_LOST,
    WAY_REJECTED, /* the instrument gets an unknown command instead, and raises its own error code */
    WAY_CLOSED,
    /* These spoil the reply to a request that was carried out. */
    WAY_SILENT,
    WAY_LATE, /* after the time-out, just ahead of the answer to the next request */
    WAY_HALF,
    WAY_CUT,     /* the first half, and the line ending */
    WAY_TAIL,    /* the second half alone */
    WAY_GARBAGE, /* printable */
    WAY_NOISE,   /* binary, line ending and all */
    WAY_NACK,    /* a bus that does not acknowledge */
    N_WAYS,
} Way;

typedef struct {
    guint index; /* from 0, over all devices */
    const char *device;
    const char *request; /* escaped */
    gboolean by_watch;
} Exchange;

typedef struct {
    Way (*choose)(gpointer data, const Exchange *exchange);
    void (*answered)(gpointer data, guint index);
} InjectorHooks;

typedef struct Injector Injector;

/* Takes over @host's "sim://" addresses and its clock's tap, and must outlive the streams. */
Injector *injector_new(PcHost *host, const InjectorHooks *hooks, gpointer data);
void injector_free(Injector *self);

const char *way_name(Way way);
gboolean way_applies(Way way, const char *device, gboolean has_reply);

/* A QEMU guest, in software emulation and with no network. Any fault ends the test program. */
#pragma once

#include <gio/gio.h>

/* Generous, since a loaded machine must not fail a test. */
#define PC_GUEST_PATIENCE_US ((gint64)180 * G_USEC_PER_SEC)

typedef enum {
    PC_PORT_METER, /* a USB serial adapter */
    PC_PORT_STAGE, /* three UARTs */
    PC_PORT_SUPPLY,
    PC_PORT_SCOPE,
    PC_PORT_TRACE, /* the kernel's events */
    PC_PORT_MARKS, /* what is sent here comes back among those */
    PC_PORT_SHELL,
    PC_PORT_RUNS, /* the station's standard output */
    PC_PORT_QMP,
    PC_N_PORTS,
} PcPortId;

#define PC_N_CABLES PC_PORT_TRACE

typedef struct {
    const char *name;
    int fd;
    GString *inbox;
} PcPort;

typedef struct {
    GSubprocess *qemu;
    PcPort ports[PC_N_PORTS];
} PcGuest;

/* Boots vmlinuz and initrd of the current folder, with the USB adapter unplugged. */
PcGuest *pc_guest_new(void);
void pc_guest_free(PcGuest *self);

/* @arguments is a JSON object. Returns once QEMU has done it. */
void pc_guest_command(PcGuest *self, const char *command, const char *arguments);

void pc_port_write(PcPort *self, const void *data, gsize length);
void pc_port_print(PcPort *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Waits for more bytes, and adds them to the inbox. */
void pc_port_receive(PcPort *self);
/* Both return (transfer full). The first gives NULL if the inbox holds no whole line; the second waits. */
char *pc_port_take_line(PcPort *self);
char *pc_port_read_line(PcPort *self);

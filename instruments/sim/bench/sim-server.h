/* Serves one instant device on a loopback port, from the thread's default main context. */
#pragma once

#include "sim-device.h"

typedef struct PcSimServer PcSimServer;

/* Takes a free port. @device must outlive the server. */
PcSimServer *pc_sim_server_new(PcSimDevice *device, GError **error);
/* Closes the port and every connection. */
void pc_sim_server_free(PcSimServer *self);

/* "tcp://127.0.0.1:PORT" */
const char *pc_sim_server_address(const PcSimServer *self);

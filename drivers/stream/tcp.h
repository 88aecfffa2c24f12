/* A raw TCP connection, never through a proxy. Open it through pc_host_open_stream(). */
#pragma once

#include "stream.h"

PcStream *pc_tcp_open(PcClock *clock, const char *host, guint16 port, GCancellable *cancellable,
                      GError **error);

/* A serial port, held by this program alone. Open it through pc_host_open_stream(). */
#pragma once

#include "host.h"

PcStream *pc_serial_open(PcClock *clock, const char *path, const PcLineSettings *line, GError **error);

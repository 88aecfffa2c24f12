/* A stream to another of this project's programs, which has the far end of a socket pair as its standard
 * input. Freeing the stream ends the program. */
#pragma once

#include "stream.h"

/* Starts @program, with one @argument, from $PANELCHECK_LIBEXEC_DIR, beside the running one, or libexec. */
PcStream *pc_child_stream_open(PcClock *clock, const char *program, const char *argument, GError **error);

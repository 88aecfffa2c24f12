/* An instrument that plays a written dialogue, for holding a driver to replies from its protocol's sources.
 */
#pragma once

#include "host.h"

typedef struct {
    const char *command; /* exactly what must be written, ending included; "" for a greeting */
    const char *reply;   /* NULL: silence */
    gsize reply_length;  /* 0: it is text */
} PcExchange;

typedef struct {
    PcHost host; /* on a virtual clock; any "sim://" address opens the script where it stands */
    const PcExchange *exchanges;
    gsize count;
    gsize next;
    guint times_opened;
} PcScript;

/* A command that is not the next one fails the test. After the last, commands are met with silence. */
PcScript *pc_script_new(const PcExchange *exchanges, gsize count);
void pc_script_free(PcScript *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcScript, pc_script_free)

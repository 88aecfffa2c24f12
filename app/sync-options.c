#include "sync-options.h"

const PcOption pc_options_sync[] = {
    {"to", "CONNINFO", "The server: a postgresql:// URI, or libpq's key=value pairs"},
    {"follow", NULL, "Keep sending until stopped, and wait for a server that is away"},
    {"recheck", NULL, "Ask the server about every row, and send what it lacks"},
    {"setup", NULL, "Only create or migrate the central tables, as their owner"},
    {"timeout", "SECONDS", "How long the server may be silent (default: 30)"},
    {NULL},
};

/* The options of `panelcheck sync`, and of panelcheck-central, which it becomes. */
#pragma once

#include "command.h"
#include "options.h"

#define PC_SYNC_SUMMARY "Send this station's records to the plant's PostgreSQL server"
/* Carries --to across, which keeps a password out of the list of processes. */
#define PC_SYNC_ADDRESS_VARIABLE "PANELCHECK_SYNC_TO"

extern const PcOption pc_options_sync[];

/* Operands are refused by the command itself, without quoting them: one may be a password. */
#define PC_SYNC_SYNTAX                                                                                       \
    {                                                                                                        \
        .max_operands = G_MAXUINT,                                                                           \
        .details = "Passwords and TLS are libpq's: ~/.pgpass, ~/.pg_service.conf, sslmode, PG* variables.\n" \
                   "Exits with 3 if the server is away; nothing is lost, and the next sync carries on.",     \
        .groups = {pc_options_sync, pc_options_results, pc_options_json},                                    \
    }

/* Is a database whole? And a copy that is known to be. Both work beside a running inspection. */
#pragma once

#include "store.h"

#define PC_HEAD_DIGITS 64
#define PC_HEAD_MIN_DIGITS 16

typedef enum {
    PC_FLAW_FILE,   /* SQLite finds its pages or indexes damaged */
    PC_FLAW_SCHEMA, /* a table, view, index or trigger is not as panelcheck made it */
    PC_FLAW_ORPHAN, /* a row refers to one that is gone */
    PC_FLAW_EDITED,
    PC_FLAW_UNSEALED,
    PC_FLAW_ORDER, /* the run does not follow the one that it was stored after */
    PC_FLAW_HEAD,
    PC_N_FLAW_KINDS,
} PcFlawKind;

const char *pc_flaw_kind_name(PcFlawKind kind);

typedef struct {
    PcFlawKind kind;
    char *message;
} PcFlaw;

typedef struct {
    guint n_runs;
    guint n_bad_runs;
    char head[PC_HEAD_DIGITS + 1]; /* the chain's last value, in hexadecimal */
    guint noted_runs;              /* how many runs the noted head stands for */
    char *first_bad_id;            /* NULL if no run is bad */
    char *first_bad_serial;
    GPtrArray *flaws; /* PcFlaw: the first few of each kind; empty if the database is whole */
} PcCheck;

void pc_check_free(PcCheck *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcCheck, pc_check_free)

/* @noted_head (nullable) is an earlier check's head, or its first digits; other text is PC_ERROR_INVALID.
 *
 * Returns (transfer full): what was found; NULL if the check could not be made. */
PcCheck *pc_store_check(PcStore *self, const char *noted_head, GError **error);

/* Copies one snapshot to the new file @path, which appears whole or not at all. One that exists is refused
 * with PC_ERROR_INVALID.
 *
 * Returns (transfer full): the check of the copy. It has flaws only if the original has. */
PcCheck *pc_store_backup(PcStore *self, const char *path, GError **error);

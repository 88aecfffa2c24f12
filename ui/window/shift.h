/* The counts and the last panels of the shift, as the database has them. */
#pragma once

#include "store.h"

typedef struct {
    gint64 first_ms;                   /* its first run; 0 if it has none */
    guint panels[PC_OUTCOME_FAIL + 1]; /* by the verdict of each panel's latest run */
    GPtrArray *last_runs;              /* PcRecord without its parts, newest first */
} PcShift;

/* A shift begins at @begun_ms, after four hours without a run, or a day before @now_ms: whichever is last. */
PcShift *pc_shift_read(PcStore *store, gint64 begun_ms, gint64 now_ms, GError **error);
void pc_shift_free(PcShift *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcShift, pc_shift_free)

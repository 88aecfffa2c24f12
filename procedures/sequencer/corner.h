/* Takes a live rail to just inside one of its limits, as the panel's connector sees it. */
#pragma once

#include "run.h"

typedef enum {
    PC_END_LOW,
    PC_END_HIGH,
    PC_N_ENDS,
} PcEnd;

/* PC_ERROR_INVALID if @supply cannot take a panel of @model to every corner. */
gboolean pc_corner_check_supply(const PcModel *model, const PcSupply *supply, GError **error);

/* Records the voltage as a condition, the first time. One that cannot be reached is PC_ERROR_CONDITION. */
gboolean pc_corner_go(PcRun *run, PcRail rail, PcEnd end, GError **error);
/* Puts both rails back at their typical voltages, and waits for them. */
gboolean pc_corner_leave(PcRun *run, GError **error);

/* A stored run, on standard output. */
#pragma once

#include "console.h"
#include "record.h"

typedef enum {
    PC_VIEW_FULL,  /* every value against its limits, then the verdict */
    PC_VIEW_BRIEF, /* the verdict, and what went wrong */
    PC_VIEW_JSON,
} PcView;

void pc_run_view_print(const PcRecord *record, PcView view);

PcStyle pc_outcome_style(PcOutcome outcome);

/* The least time in which the default simulated instruments can do plan `standard` on a warm panel. It shares
 * no code with the sequencer, and sees no run. docs/performance.md gives its rules. */
#pragma once

#include "model.h"

/* The stretches of the critical path, in their order. */
typedef enum {
    FLOOR_SUPPLY,
    FLOOR_LOGIC,
    FLOOR_RESTART,
    FLOOR_STRAY,
    FLOOR_BACKLIGHT,
    FLOOR_CURRENTS,
    FLOOR_CENTRE,
    FLOOR_TRAVEL,
    FLOOR_POINTS,
    FLOOR_OFF,
    FLOOR_N_TERMS,
} FloorTerm;

extern const char *const floor_term_names[FLOOR_N_TERMS];

typedef struct {
    double term_ms[FLOOR_N_TERMS];
    double total_ms;
} Floor;

Floor floor_of(const PcModel *model);

/* The figures that a model file may set a limit on. */
#pragma once

#include <glib.h>

typedef struct {
    const char *id;
    const char *unit; /* "" for a pure number */
    double most;      /* a limit above this is a slip; 0 if any may be meant */
} PcQuantity;

/* NULL if unknown. "uniformity.N" is not here: its unit follows the model's formula. */
const PcQuantity *pc_quantity_find(const char *id);

/* Returns (transfer full): every id that pc_quantity_find() knows. */
GStrv pc_quantity_ids(void);

/* A condition binds the station: breaking one is an error, and never fails a panel. */
gboolean pc_quantity_is_condition(const char *id);

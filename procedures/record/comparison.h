/* Two runs of one panel, before and after a reliability test. */
#pragma once

#include "record.h"

typedef struct {
    const char *id;
    const char *unit;
    const PcMeasurement *before; /* NULL if that run lacks it */
    const PcMeasurement *after;
    double change;         /* in the unit; NAN unless both are numbers */
    double change_percent; /* of the value before; NAN if that is 0 */
    gboolean outcome_changed;
    gboolean text_changed;
} PcChange;

/* A circumstance that may explain a change as well as the panel does. */
typedef struct {
    char *what;   /* such as "plan", "model-file", a role, or a condition's id */
    char *before; /* nullable */
    char *after;
} PcDifference;

typedef struct {
    guint offset;
    int before; /* -1 beyond the end */
    int after;
} PcByteChange;

typedef struct {
    const PcRecord *before;
    const PcRecord *after;
    GArray *changes;     /* PcChange: those whose outcome or text changed come first; no earlier attempts */
    GArray *differences; /* PcDifference */
    GArray *edid;        /* PcByteChange; NULL unless both runs read the EDID */
} PcComparison;

/* Borrows both records. */
PcComparison *pc_comparison_new(const PcRecord *before, const PcRecord *after);
void pc_comparison_free(PcComparison *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcComparison, pc_comparison_free)

/* Returns (transfer full): the first changed bytes, as "0x10: 01 → 02, …". */
char *pc_comparison_edid_text(const PcComparison *self);
/* Returns (transfer full): "+1.5" or "-0.25", to three digits; "" for NAN. */
char *pc_change_text(double change);

/* Appends one line, without its line end. */
void pc_comparison_write_json(const PcComparison *self, GString *json);

/* The warm-up rack's books: when a panel came and left, and how much of that time can be proven. */
#pragma once

#include "model.h"

#include <math.h>

#define PC_MOMENT_ID_SIZE 72

/* Anybody can set the wall clock, so it is only shown. Time is counted on CLOCK_BOOTTIME. */
typedef struct {
    gint64 wall_ms;
    gint64 boot_ms;
    char boot_id[PC_MOMENT_ID_SIZE]; /* "" if unknown */
    char machine[PC_MOMENT_ID_SIZE];
} PcMoment;

PcMoment pc_moment_now(void);

typedef struct {
    char *serial;
    char *model;
    PcMoment added;
    gboolean has_left;
    PcMoment left;
} PcRackEntry;

void pc_rack_entry_free(PcRackEntry *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcRackEntry, pc_rack_entry_free)

typedef struct {
    gboolean racked; /* FALSE: the rack does not know the panel, and the rest is 0 */
    double rack_s;   /* at least */
    double gap_s;    /* since it left; INFINITY if that cannot be proven */
} PcRackStay;

PcRackStay pc_rack_entry_stay(const PcRackEntry *self, const PcMoment *now);

/* How much of @model's warm-up @stay stands for. */
double pc_rack_credit_s(PcRackStay stay, const PcModel *model);

typedef enum {
    PC_RACK_WARMING,
    PC_RACK_READY,
    PC_RACK_MOVING, /* off the rack, and its time still counts */
    PC_RACK_COLD,   /* off the rack for too long */
} PcRackState;

typedef struct {
    PcRackState state;
    PcRackStay stay;
    double ready_in_s;
} PcRackStatus;

PcRackStatus pc_rack_entry_status(const PcRackEntry *self, const PcModel *model, const PcMoment *now);

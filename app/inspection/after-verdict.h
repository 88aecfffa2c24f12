/* The site's command after each stored verdict, such as a label printer's. A thread of its own runs it, one
 * record at a time and in order. Each failure is told on standard error. */
#pragma once

#include "station.h"

typedef struct PcAfterVerdict PcAfterVerdict;

/* NULL if @station has no such command. It outlives @station. */
PcAfterVerdict *pc_after_verdict_new(const PcStation *station);
/* Waits for the records that are still queued; but gives them up once one has run out of time, or a blocked
 * SIGINT or SIGTERM has come. */
void pc_after_verdict_free(PcAfterVerdict *self);

/* Never waits. */
void pc_after_verdict_hand_over(PcAfterVerdict *self, const PcRecord *record);
/* Returns (transfer full): the latest failure, once; else NULL. Any thread may ask. */
GError *pc_after_verdict_take_failure(PcAfterVerdict *self);

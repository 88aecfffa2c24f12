/* Does again what a trace recorded, through the same drivers and sequencer, with no device. */
#pragma once

#include "station.h"

typedef struct PcReplay PcReplay;

PcReplay *pc_replay_open(const char *path, GError **error);
void pc_replay_free(PcReplay *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcReplay, pc_replay_free)

typedef enum {
    PC_REPLAY_RUN,     /* sets @record (transfer full), which is marked simulated */
    PC_REPLAY_REFUSED, /* a run or a loading was given up, as it was at the bench; @error says why */
    PC_REPLAY_END,
    PC_REPLAY_DIVERGED, /* this and the next set @error, and nothing can follow them */
    PC_REPLAY_BROKEN,   /* the file is damaged or cut short */
} PcReplayStatus;

/* Goes on until there is something to tell. */
PcReplayStatus pc_replay_next(PcReplay *self, PcRecord **record, GError **error);

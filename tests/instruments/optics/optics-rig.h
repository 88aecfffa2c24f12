/* One instrument, made from station file keys, at the end of a scripted dialogue. */
#pragma once

#include "instrument.h"
#include "scripted-stream.h"

typedef struct {
    GArray *exchanges;
    PcScript *script;
    PcInstrument *instrument;
} PcRig;

/* Its port is "sim://device". NULL if @keys are faulty. */
PcInstrument *pc_rig_instrument(const PcRoleClass *role, PcHost *host, const char *keys, GError **error);

PcRig *pc_rig_new(const PcRoleClass *role, const char *keys);
void pc_rig_free(PcRig *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcRig, pc_rig_free)

/* Adds to the dialogue. Both texts must outlive the rig; a NULL @reply is silence. */
void pc_rig_expect(PcRig *self, const char *command, const char *reply);
void pc_rig_assert_played(const PcRig *self);

/* Reads the EDID from the panel itself, never from the kernel's cached copy, and never writes to it. */
#pragma once

#include "instrument.h"

typedef struct PcEdidSource PcEdidSource; /* begins with a PcInstrument */

extern const PcRoleClass pc_edid_source_role;

/* Returns (transfer full): the base block and the extensions that it declares, as far as they answer. The
 * bytes are read twice, and a difference is PC_ERROR_GARBLED: a bad contact, not bad content. A panel that
 * does not acknowledge is PC_ERROR_NO_ANSWER. */
GBytes *pc_edid_source_read(PcEdidSource *self, GCancellable *cancellable, GError **error);

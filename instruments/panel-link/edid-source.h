/* Reads the EDID from the panel itself, never from the kernel's cached copy, and never writes to it. */
#pragma once

#include "instrument.h"

#define PC_EDID_SOURCE_BLOCK_BYTES 128

typedef struct PcEdidSource {
    PcInstrument base;
    gboolean has_aux; /* it also reaches the DPCD: see dpcd.h */
} PcEdidSource;

typedef struct {
    /* PC_ERROR_NO_ANSWER if the panel does not acknowledge. */
    gboolean (*read_block)(PcEdidSource *self, guint8 block, guint8 bytes[PC_EDID_SOURCE_BLOCK_BYTES],
                           GCancellable *cancellable, GError **error);
    /* The same. Called only with has_aux. */
    gboolean (*read_dpcd)(PcEdidSource *self, guint32 address, guint8 *bytes, gsize count,
                          GCancellable *cancellable, GError **error);
} PcEdidSourceOps;

extern const PcRoleClass pc_edid_source_role;

/* Returns (transfer full): the base block and the extensions that it declares, as far as they answer. The
 * bytes are read twice, and a difference is PC_ERROR_GARBLED: a bad contact, not bad content. A panel that
 * does not acknowledge is PC_ERROR_NO_ANSWER. */
GBytes *pc_edid_source_read(PcEdidSource *self, GCancellable *cancellable, GError **error);

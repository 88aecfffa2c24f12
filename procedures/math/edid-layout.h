/* The base block's layout (VESA E-EDID release A, revision 2), for the code that reads its bytes. */
#pragma once

#include "edid.h"

#define PC_EDID_HEADER "\x00\xff\xff\xff\xff\xff\xff\x00"

enum {
    PC_EDID_HEADER_BYTES = 8,
    PC_EDID_AT_SERIAL = 12,
    PC_EDID_AT_VERSION = 18,
    PC_EDID_AT_DESCRIPTORS = 54,
    PC_EDID_AT_EXTENSION_COUNT = 126,
    PC_EDID_AT_CHECKSUM = 127,
    PC_EDID_DESCRIPTORS = 4,
    PC_EDID_DESCRIPTOR_BYTES = 18,
};

/* The offset of the first detailed timing; 0 if there is none. */
gsize pc_edid_first_timing_offset(const guint8 *block);

/* pixel_clock_khz is 0 if the descriptor is not a timing. */
PcEdidTiming pc_edid_descriptor_timing(const guint8 *descriptor);

/* Returns (transfer full): a name, serial or text descriptor's text; NULL for any other kind. */
char *pc_edid_descriptor_text(const guint8 *descriptor);

/* The structured codes that can carry a serial among other fields. */
#pragma once

#include "scan.h"

/* As pc_fail(), in the domain of scans. */
gboolean pc_scan_fail(GError **error, PcScanError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Both fill @label from ASCII @text, and on success it has a serial, not yet checked. */
gboolean pc_scan_read_gs1(const char *text, PcLabel *label, GError **error);
/* ISO/IEC 15434 format 06, with ANSI MH10.8.2 data identifiers. */
gboolean pc_scan_read_envelope(const char *text, PcLabel *label, GError **error);

/* TRUE if @data holds only spaces and framing bytes. */
gboolean pc_scan_is_blank(const char *data, gsize length);
gboolean pc_scan_ends_frame(char byte);

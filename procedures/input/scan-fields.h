/* The structured codes that can carry a serial among other fields. */
#pragma once

#include "scan.h"

/* As pc_fail(), in the domain of scans. */
gboolean pc_scan_fail(GError **error, PcScanError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Both fill @label from ASCII @text, and on success it has a serial, not yet checked. */
gboolean pc_scan_read_gs1(const char *text, PcLabel *label, GError **error);
/* ISO/IEC 15434 format 06, with ANSI MH10.8.2 data identifiers. */
gboolean pc_scan_read_envelope(const char *text, PcLabel *label, GError **error);

/* Returns (transfer full): the fields of a whole format 06 envelope; NULL for anything else. */
GStrv pc_scan_split_envelope(const char *text);
/* TRUE if the last of @length @digits is their GS1 check digit. */
gboolean pc_scan_gs1_checks(const char *digits, gsize length);

/* TRUE if @data holds only spaces and framing bytes. */
gboolean pc_scan_is_blank(const char *data, gsize length);
gboolean pc_scan_ends_frame(char byte);

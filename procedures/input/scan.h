/* The one parser for what a scanner sends or a person types as a panel's serial. */
#pragma once

#include "errors.h"

#define PC_SCAN_MAX_BYTES 512

#define PC_SCAN_ERROR (pc_scan_error_quark())

typedef enum {
    PC_SCAN_ERROR_FORMAT,
    PC_SCAN_ERROR_LAYOUT,
    PC_SCAN_ERROR_SYMBOLOGY,
    PC_SCAN_ERROR_STRUCTURE,
    PC_SCAN_ERROR_CHECK,
    PC_SCAN_ERROR_NO_SERIAL,
    PC_SCAN_ERROR_MULTIPLE,
    PC_SCAN_ERROR_DUPLICATE,
} PcScanError;

GQuark pc_scan_error_quark(void);

/* The shape that a model demands of its serials. */
typedef struct {
    GRegex *regex; /* matches the whole serial; the groups hw, fw and date_code are taken if it has them */
    char *description; /* in words, for a refusal */
} PcSerialShape;

/* All but serial and raw are NULL where the code did not carry them. */
typedef struct {
    char *serial;
    char *raw; /* the frame, with control bytes escaped */
    char *part;
    char *lot;
    char *hw;
    char *fw;
    char *date_code;
    gboolean folded; /* letter case or full-width characters were changed: worth a warning */
} PcLabel;

void pc_label_free(PcLabel *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcLabel, pc_label_free)

/* Parses one scan, with or without its prefix and suffix. With no @shape, any serial of 1 to 64 capitals,
 * digits, hyphens, dots and underscores that starts with a capital or digit is taken, as for a lookup. */
PcLabel *pc_scan_parse(const char *data, gsize length, const PcSerialShape *shape, GError **error);

/* Cuts a stream of bytes into scans, and notices a double scan. */
typedef struct PcScanReader PcScanReader;

PcScanReader *pc_scan_reader_new(void);
void pc_scan_reader_free(PcScanReader *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcScanReader, pc_scan_reader_free)

void pc_scan_reader_feed(PcScanReader *self, const char *data, gsize length);
/* The input has paused or ended: what has come is a whole frame. */
void pc_scan_reader_flush(PcScanReader *self);
/* Returns (transfer full): the next frame that is not blank, or NULL. An endless frame is cut just past
 * the limit, so that the parser refuses it. */
GBytes *pc_scan_reader_next(PcScanReader *self);
/* FALSE with PC_SCAN_ERROR_DUPLICATE if @serial was also the last one accepted, under two seconds ago. */
gboolean pc_scan_reader_accept(PcScanReader *self, const char *serial, gint64 now_us, GError **error);

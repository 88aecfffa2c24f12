/* Decodes an EDID's base block, and compares two. */
#pragma once

#include "colour.h"
#include "errors.h"

#define PC_EDID_BLOCK_BYTES 128

typedef struct {
    int pixel_clock_khz; /* 0: there is no detailed timing */
    int width_px;
    int h_front_porch;
    int h_sync_width;
    int h_total;
    int height_px;
    int v_front_porch;
    int v_sync_width;
    int v_total;
    gboolean h_sync_positive;
    gboolean v_sync_positive;
    int width_mm;
    int height_mm;
} PcEdidTiming;

typedef struct {
    gboolean header_ok;
    gboolean checksum_ok; /* of every block present */
    char manufacturer[4];
    guint16 product_code;
    guint32 serial_number;
    int week; /* 0: not given */
    int year;
    int version;
    int revision;
    PcEdidTiming timing; /* the first detailed timing */
    PcGamut primaries;
    PcChroma white;
    double gamma;        /* NAN: not given */
    int extension_count; /* as declared */
    char text[4 * 56];   /* the text descriptors joined by " | ", unprintable bytes as \xNN */
} PcEdid;

/* Decodes whatever the bytes say, sound or not. FALSE only for less than one block. */
gboolean pc_edid_decode(GBytes *bytes, PcEdid *edid, GError **error);

/* NULL if sound; else why not: cut off, all zeros, all 0xFF, a wrong header or a wrong checksum. */
char *pc_edid_describe_damage(GBytes *bytes);

/* Equal but for the serial, the date (bytes 12 to 17) and the checksum. */
gboolean pc_edid_same_content(GBytes *a, GBytes *b);

typedef struct {
    const char *id;    /* stable, such as "pixel_clock" */
    const char *title; /* in English */
    char *found;
    char *expected;   /* NULL with no reference */
    gboolean differs; /* never for the serial, the date and the checksum */
} PcEdidField;

/* Returns (transfer full): PcEdidField for every field of @found, beside @expected's (nullable). Between
 * them the fields cover every byte, so content that differs always shows in one. */
GPtrArray *pc_edid_fields(GBytes *found, GBytes *expected);

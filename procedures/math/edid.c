#include "edid-layout.h"

#include <math.h>
#include <string.h>

enum {
    TAG_NAME = 0xfc,
    TAG_TEXT = 0xfe,
    TAG_SERIAL = 0xff,
};

static guint8
block_sum(const guint8 *block)
{
    guint sum = 0;
    for (gsize i = 0; i < PC_EDID_BLOCK_BYTES; i++)
        sum += block[i];
    return (guint8)sum;
}

/* -1 if every whole block sums to zero. */
static int
first_bad_block(const guint8 *data, gsize size)
{
    for (gsize block = 0; block < size / PC_EDID_BLOCK_BYTES; block++) {
        if (block_sum(data + block * PC_EDID_BLOCK_BYTES) != 0)
            return (int)block;
    }
    return -1;
}

static gboolean
is_timing(const guint8 *descriptor)
{
    return descriptor[0] != 0 || descriptor[1] != 0;
}

gsize
pc_edid_first_timing_offset(const guint8 *block)
{
    for (gsize i = 0; i < PC_EDID_DESCRIPTORS; i++) {
        gsize offset = PC_EDID_AT_DESCRIPTORS + i * PC_EDID_DESCRIPTOR_BYTES;
        if (is_timing(block + offset))
            return offset;
    }
    return 0;
}

/* Section 3.10.2: each figure's upper bits share a byte with its neighbours'. */
PcEdidTiming
pc_edid_descriptor_timing(const guint8 *descriptor)
{
    const guint8 *d = descriptor;
    if (!is_timing(d))
        return (PcEdidTiming){0};

    PcEdidTiming timing = {
        .pixel_clock_khz = 10 * (d[0] | d[1] << 8),
        .width_px = d[2] | (d[4] >> 4) << 8,
        .height_px = d[5] | (d[7] >> 4) << 8,
        .h_front_porch = d[8] | (d[11] >> 6) << 8,
        .h_sync_width = d[9] | (d[11] >> 4 & 3) << 8,
        .v_front_porch = d[10] >> 4 | (d[11] >> 2 & 3) << 4,
        .v_sync_width = (d[10] & 15) | (d[11] & 3) << 4,
        .width_mm = d[12] | (d[14] >> 4) << 8,
        .height_mm = d[13] | (d[14] & 15) << 8,
        /* The polarity bits mean something else with analogue or composite sync. */
        .h_sync_positive = (d[17] & 0x12) == 0x12,
        .v_sync_positive = (d[17] & 0x1c) == 0x1c,
    };
    timing.h_total = timing.width_px + (d[3] | (d[4] & 15) << 8);
    timing.v_total = timing.height_px + (d[6] | (d[7] & 15) << 8);
    if (d[17] & 0x80) { /* interlaced: the descriptor gives one field */
        timing.height_px *= 2;
        timing.v_total = 2 * timing.v_total + 1;
    }
    return timing;
}

char *
pc_edid_descriptor_text(const guint8 *descriptor)
{
    guint8 tag = descriptor[3];
    if (is_timing(descriptor) || (tag != TAG_NAME && tag != TAG_TEXT && tag != TAG_SERIAL))
        return NULL;

    GString *text = g_string_new(NULL);
    for (gsize i = 5; i < PC_EDID_DESCRIPTOR_BYTES && descriptor[i] != '\n'; i++) {
        if (g_ascii_isprint(descriptor[i]))
            g_string_append_c(text, (char)descriptor[i]);
        else
            g_string_append_printf(text, "\\x%02x", descriptor[i]);
    }
    return g_strchomp(g_string_free(text, FALSE));
}

static void
join_texts(const guint8 *block, char *joined, gsize size)
{
    for (gsize i = 0; i < PC_EDID_DESCRIPTORS; i++) {
        g_autofree char *text =
            pc_edid_descriptor_text(block + PC_EDID_AT_DESCRIPTORS + i * PC_EDID_DESCRIPTOR_BYTES);
        if (text == NULL || *text == '\0')
            continue;
        if (*joined != '\0')
            g_strlcat(joined, " | ", size);
        g_strlcat(joined, text, size);
    }
}

/* Section 3.7: ten bits each; the low two of all eight coordinates are packed into bytes 25 and 26. */
static PcChroma
chroma_at(const guint8 *block, int colour)
{
    int low_bits = block[25 + colour / 2] >> (colour % 2 == 0 ? 4 : 0);
    return (PcChroma){
        .x = (block[27 + 2 * colour] << 2 | (low_bits >> 2 & 3)) / 1024.0,
        .y = (block[28 + 2 * colour] << 2 | (low_bits & 3)) / 1024.0,
    };
}

gboolean
pc_edid_decode(GBytes *bytes, PcEdid *edid, GError **error)
{
    gsize size = 0;
    const guint8 *data = g_bytes_get_data(bytes, &size);
    if (size < PC_EDID_BLOCK_BYTES) {
        g_autofree char *damage = pc_edid_describe_damage(bytes);
        return pc_fail(error, PC_ERROR_INVALID, "%s", damage);
    }

    int maker = data[8] << 8 | data[9];
    *edid = (PcEdid){
        .header_ok = memcmp(data, PC_EDID_HEADER, PC_EDID_HEADER_BYTES) == 0,
        .checksum_ok = first_bad_block(data, size) < 0,
        .manufacturer = {(char)('@' + (maker >> 10 & 31)), (char)('@' + (maker >> 5 & 31)),
                         (char)('@' + (maker & 31))},
        .product_code = (guint16)(data[10] | data[11] << 8),
        .serial_number = (guint32)(data[12] | data[13] << 8 | data[14] << 16) | (guint32)data[15] << 24,
        .week = data[16] == 0xff ? 0 : data[16], /* 0xFF marks a model year */
        .year = 1990 + data[17],
        .version = data[18],
        .revision = data[19],
        .primaries = {chroma_at(data, 0), chroma_at(data, 1), chroma_at(data, 2)},
        .white = chroma_at(data, 3),
        .gamma = data[23] == 0xff ? NAN : (data[23] + 100) / 100.0,
        .extension_count = data[PC_EDID_AT_EXTENSION_COUNT],
    };
    gsize timing_offset = pc_edid_first_timing_offset(data);
    if (timing_offset != 0)
        edid->timing = pc_edid_descriptor_timing(data + timing_offset);
    join_texts(data, edid->text, sizeof edid->text);
    return TRUE;
}

static gboolean
is_all(const guint8 *data, gsize size, guint8 value)
{
    return data[0] == value && memcmp(data, data + 1, size - 1) == 0;
}

static char *
describe_bad_checksum(const guint8 *data, int index)
{
    const guint8 *block = data + (gsize)index * PC_EDID_BLOCK_BYTES;
    g_autofree char *where =
        index == 0 ? g_strdup("the base block") : g_strdup_printf("extension block %d", index);
    return g_strdup_printf("the EDID has a wrong checksum in %s: 0x%02X, where its bytes call for 0x%02X",
                           where, block[PC_EDID_AT_CHECKSUM],
                           (guint8)(block[PC_EDID_AT_CHECKSUM] - block_sum(block)));
}

char *
pc_edid_describe_damage(GBytes *bytes)
{
    gsize size = 0;
    const guint8 *data = g_bytes_get_data(bytes, &size);
    if (size >= PC_EDID_HEADER_BYTES && is_all(data, size, 0x00))
        return g_strdup("the EDID is all zeros: the memory was cleared, or the data line is held low");
    if (size >= PC_EDID_HEADER_BYTES && is_all(data, size, 0xff))
        return g_strdup("the EDID is all 0xFF: the memory is blank, or nothing answered on the bus");
    if (size < PC_EDID_BLOCK_BYTES)
        return g_strdup_printf("the EDID is cut off after %zu of %d bytes", size, PC_EDID_BLOCK_BYTES);
    if (memcmp(data, PC_EDID_HEADER, PC_EDID_HEADER_BYTES) != 0)
        return g_strdup("the EDID has a wrong header: it does not start with 00 FF FF FF FF FF FF 00");

    int bad_block = first_bad_block(data, size);
    if (bad_block >= 0)
        return describe_bad_checksum(data, bad_block);

    gsize blocks = MAX((gsize)data[PC_EDID_AT_EXTENSION_COUNT] + 1, (size - 1) / PC_EDID_BLOCK_BYTES + 1);
    if (size < blocks * PC_EDID_BLOCK_BYTES)
        return g_strdup_printf("the EDID is cut off after %zu of %zu bytes: an extension block is missing or "
                               "incomplete",
                               size, blocks * PC_EDID_BLOCK_BYTES);
    return NULL;
}

gboolean
pc_edid_same_content(GBytes *a, GBytes *b)
{
    gsize size = 0;
    gsize other_size = 0;
    const guint8 *data = g_bytes_get_data(a, &size);
    const guint8 *other = g_bytes_get_data(b, &other_size);
    if (size != other_size)
        return FALSE;
    for (gsize i = 0; i < size; i++) {
        gboolean counts = i != PC_EDID_AT_CHECKSUM && (i < PC_EDID_AT_SERIAL || i >= PC_EDID_AT_VERSION);
        if (counts && data[i] != other[i])
            return FALSE;
    }
    return TRUE;
}

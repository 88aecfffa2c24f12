/* An EDID field by field, in words, for showing one and for saying how two differ. */
#include "edid-layout.h"
#include "number.h"

#include <math.h>
#include <string.h>

typedef struct {
    guint8 block[PC_EDID_BLOCK_BYTES]; /* padded with zeros if the dump is shorter */
    const guint8 *data;
    gsize size;
    gsize timing_offset;
    PcEdid edid;
} Dump;

typedef struct Field Field;
struct Field {
    const char *id;
    const char *title;
    char *(*describe)(const Dump *dump, const Field *field);
    /* The bytes that are the field's alone; none where the words say every bit. */
    gsize offset;
    gsize length;
    gboolean per_unit;
};

static char *
describe_bytes(const Dump *dump, const Field *field)
{
    GString *text = g_string_new(NULL);
    for (gsize i = 0; i < field->length; i++) {
        guint8 byte = dump->block[field->offset + i];
        if (i > 0)
            g_string_append_c(text, ' ');
        g_string_append_c(text, "0123456789ABCDEF"[byte >> 4]);
        g_string_append_c(text, "0123456789ABCDEF"[byte & 15]);
    }
    return g_string_free(text, FALSE);
}

static char *
describe_manufacturer(const Dump *dump, const Field *field)
{
    return g_strdup(dump->edid.manufacturer);
}

static char *
describe_product(const Dump *dump, const Field *field)
{
    return g_strdup_printf("%04X", dump->edid.product_code);
}

static char *
describe_serial(const Dump *dump, const Field *field)
{
    return g_strdup_printf("%u", dump->edid.serial_number);
}

static char *
describe_date(const Dump *dump, const Field *field)
{
    return dump->edid.week == 0 ? g_strdup_printf("%d", dump->edid.year)
                                : g_strdup_printf("%d, week %d", dump->edid.year, dump->edid.week);
}

static char *
describe_version(const Dump *dump, const Field *field)
{
    return g_strdup_printf("%d.%d", dump->edid.version, dump->edid.revision);
}

/* Section 3.6.1. Depth and interface came with revision 4. */
static char *
describe_input(const Dump *dump, const Field *field)
{
    static const char *const interfaces[16] = {NULL,       ", DVI",  ", HDMI-a",
                                               ", HDMI-b", ", MDDI", ", DisplayPort"};
    int input = dump->block[field->offset];
    int depth = input >> 4 & 7;
    if (input < 0x80 || dump->edid.revision < 4)
        return g_strdup(input < 0x80 ? "analogue" : "digital");
    if (depth == 0 || depth == 7)
        return g_strconcat("digital", interfaces[input & 15], NULL);
    g_autofree char *bits = g_strdup_printf("digital, %d bit", 4 + 2 * depth);
    return g_strconcat(bits, interfaces[input & 15], NULL);
}

static char *
describe_screen_size(const Dump *dump, const Field *field)
{
    const guint8 *size_cm = dump->block + field->offset;
    return size_cm[0] == 0 || size_cm[1] == 0 ? g_strdup("not given")
                                              : g_strdup_printf("%dx%d cm", size_cm[0], size_cm[1]);
}

static char *
describe_gamma(const Dump *dump, const Field *field)
{
    return g_strdup(isnan(dump->edid.gamma) ? "not given" : pc_number_fixed(dump->edid.gamma, 2).text);
}

static char *
describe_chroma(PcChroma chroma)
{
    return g_strconcat(pc_number_fixed(chroma.x, 4).text, ", ", pc_number_fixed(chroma.y, 4).text, NULL);
}

static char *
describe_red(const Dump *dump, const Field *field)
{
    return describe_chroma(dump->edid.primaries.red);
}

static char *
describe_green(const Dump *dump, const Field *field)
{
    return describe_chroma(dump->edid.primaries.green);
}

static char *
describe_blue(const Dump *dump, const Field *field)
{
    return describe_chroma(dump->edid.primaries.blue);
}

static char *
describe_white(const Dump *dump, const Field *field)
{
    return describe_chroma(dump->edid.white);
}

static char *
describe_resolution(const Dump *dump, const Field *field)
{
    return g_strdup_printf("%dx%d", dump->edid.timing.width_px, dump->edid.timing.height_px);
}

static char *
describe_clock(const Dump *dump, const Field *field)
{
    return g_strconcat(pc_number_text(dump->edid.timing.pixel_clock_khz / 1000.0).text, " MHz", NULL);
}

static char *
describe_line(const Dump *dump, const Field *field)
{
    const PcEdidTiming *timing = &dump->edid.timing;
    return g_strdup_printf("%d clocks, front porch %d, sync %d", timing->h_total, timing->h_front_porch,
                           timing->h_sync_width);
}

static char *
describe_frame(const Dump *dump, const Field *field)
{
    const PcEdidTiming *timing = &dump->edid.timing;
    return g_strdup_printf("%d lines, front porch %d, sync %d", timing->v_total, timing->v_front_porch,
                           timing->v_sync_width);
}

static char *
describe_image_size(const Dump *dump, const Field *field)
{
    return g_strdup_printf("%dx%d mm", dump->edid.timing.width_mm, dump->edid.timing.height_mm);
}

static char *
describe_descriptor(const Dump *dump, const Field *field)
{
    const guint8 *descriptor = dump->block + field->offset;
    if (field->offset == dump->timing_offset)
        return g_strdup_printf("native timing, border %dx%d, flags %02X", descriptor[15], descriptor[16],
                               descriptor[17]);

    PcEdidTiming timing = pc_edid_descriptor_timing(descriptor);
    if (timing.pixel_clock_khz != 0)
        return g_strdup_printf("timing %dx%d, %s MHz", timing.width_px, timing.height_px,
                               pc_number_text(timing.pixel_clock_khz / 1000.0).text);

    g_autofree char *text = pc_edid_descriptor_text(descriptor);
    if (text != NULL)
        return g_strdup_printf("text \"%s\"", text);
    return g_strdup_printf("%s, tag %02X", descriptor[3] <= 0x0f ? "maker's data" : "data", descriptor[3]);
}

static char *
describe_extension_count(const Dump *dump, const Field *field)
{
    return g_strdup_printf("%d", dump->edid.extension_count);
}

static char *
describe_extensions(const Dump *dump, const Field *field)
{
    if (dump->size < PC_EDID_BLOCK_BYTES)
        return g_strdup_printf("none; cut off after %zu bytes", dump->size);
    if (dump->size == PC_EDID_BLOCK_BYTES)
        return g_strdup("none");
    gsize size = dump->size - PC_EDID_BLOCK_BYTES;
    g_autofree char *digest =
        g_compute_checksum_for_data(G_CHECKSUM_SHA256, dump->data + PC_EDID_BLOCK_BYTES, size);
    return g_strdup_printf("%zu bytes, SHA-256 %.16s", size, digest);
}

static const Field fields[] = {
    {"header", "header", describe_bytes, 0, 8},
    {"manufacturer", "manufacturer", describe_manufacturer, 8, 2},
    {"product_code", "product code", describe_product},
    {"serial_number", "serial number", describe_serial, .per_unit = TRUE},
    {"date", "date", describe_date, .per_unit = TRUE},
    {"version", "EDID version", describe_version},
    {"video_input", "video input", describe_input, 20, 1},
    {"screen_size", "screen size", describe_screen_size, 21, 2},
    {"gamma", "gamma", describe_gamma},
    {"features", "features", describe_bytes, 24, 1},
    {"red", "red x, y", describe_red},
    {"green", "green x, y", describe_green},
    {"blue", "blue x, y", describe_blue},
    {"white", "white x, y", describe_white},
    {"established_timings", "established timings", describe_bytes, 35, 3},
    {"standard_timings", "standard timings", describe_bytes, 38, 16},
    {"resolution", "resolution", describe_resolution},
    {"pixel_clock", "pixel clock", describe_clock},
    {"horizontal_timing", "horizontal timing", describe_line},
    {"vertical_timing", "vertical timing", describe_frame},
    {"image_size", "image size", describe_image_size},
    {"descriptor_1", "descriptor 1", describe_descriptor, 54, PC_EDID_DESCRIPTOR_BYTES},
    {"descriptor_2", "descriptor 2", describe_descriptor, 72, PC_EDID_DESCRIPTOR_BYTES},
    {"descriptor_3", "descriptor 3", describe_descriptor, 90, PC_EDID_DESCRIPTOR_BYTES},
    {"descriptor_4", "descriptor 4", describe_descriptor, 108, PC_EDID_DESCRIPTOR_BYTES},
    {"extension_count", "extension count", describe_extension_count},
    {"extensions", "extension blocks", describe_extensions},
    {"checksum", "checksum", describe_bytes, PC_EDID_AT_CHECKSUM, 1, .per_unit = TRUE},
};

static void
dump_init(Dump *self, GBytes *bytes)
{
    *self = (Dump){0};
    self->data = g_bytes_get_data(bytes, &self->size);
    if (self->size > 0)
        memcpy(self->block, self->data, MIN(self->size, sizeof self->block));
    g_autoptr(GBytes) block = g_bytes_new_static(self->block, sizeof self->block);
    pc_edid_decode(block, &self->edid, NULL);
    self->timing_offset = pc_edid_first_timing_offset(self->block);
}

static void
append_bytes(char **words, const Dump *dump, const Field *field)
{
    g_autofree char *bytes = describe_bytes(dump, field);
    g_autofree char *before = *words;
    *words = g_strdup_printf("%s (%s)", before, bytes);
}

static void
compare(PcEdidField *result, const Field *field, const Dump *found, const Dump *expected)
{
    result->expected = field->describe(expected, field);
    if (field->per_unit)
        return;
    result->differs = strcmp(result->found, result->expected) != 0;

    /* The native timing has fields of its own. Elsewhere, show the bytes when the words hide a difference. */
    gboolean told_elsewhere = field->describe == describe_descriptor && field->offset == found->timing_offset;
    if (!result->differs && !told_elsewhere &&
        memcmp(found->block + field->offset, expected->block + field->offset, field->length) != 0) {
        append_bytes(&result->found, found, field);
        append_bytes(&result->expected, expected, field);
        result->differs = TRUE;
    }
}

static void
field_free(gpointer data)
{
    PcEdidField *field = data;
    g_free(field->found);
    g_free(field->expected);
    g_free(field);
}

GPtrArray *
pc_edid_fields(GBytes *found, GBytes *expected)
{
    Dump found_dump;
    Dump expected_dump;
    dump_init(&found_dump, found);
    dump_init(&expected_dump, expected != NULL ? expected : found);

    GPtrArray *results = g_ptr_array_new_full(G_N_ELEMENTS(fields), field_free);
    for (const Field *field = fields; field < fields + G_N_ELEMENTS(fields); field++) {
        PcEdidField *result = g_new0(PcEdidField, 1);
        result->id = field->id;
        result->title = field->title;
        result->found = field->describe(&found_dump, field);
        if (expected != NULL)
            compare(result, field, &found_dump, &expected_dump);
        g_ptr_array_add(results, result);
    }
    return results;
}

#include "edid-file.h"
#include "edid.h"
#include "sample-edid.h"
#include "support.h"

#include <unistd.h>

/* The sample, cut or padded with zeros to @size, with some bits of one byte flipped. */
static GBytes *
altered(gsize size, gsize offset, guint8 flipped)
{
    g_autoptr(GBytes) sample = pc_edid_from_hex(SAMPLE_EDID_HEX);
    guint8 data[256] = {0};
    memcpy(data, g_bytes_get_data(sample, NULL), PC_EDID_BLOCK_BYTES);
    data[offset] ^= flipped;
    return g_bytes_new(data, size);
}

/* The figures are edid-decode's. */
static void
test_decode(void)
{
    g_autoptr(GBytes) bytes = pc_edid_from_hex(SAMPLE_EDID_HEX);
    const PcEdidTiming timing = {76300, 1366, 38, 22, 1592, 768, 3, 6, 798, FALSE, FALSE, 309, 173};
    PcEdid edid;
    g_assert_true(pc_edid_decode(bytes, &edid, NULL));
    g_assert_true(edid.header_ok && edid.checksum_ok);
    g_assert_cmpstr(edid.manufacturer, ==, "AUO");
    g_assert_cmpint(edid.product_code, ==, 11836);
    g_assert_cmpint(edid.year, ==, 2013);
    g_assert_cmpfloat(edid.gamma, ==, 2.2);
    g_assert_cmpmem(&edid.timing, sizeof timing, &timing, sizeof timing);
    g_assert_cmpstr(edid.text, ==, "AUO | B140XTN02.E");
    g_assert_null(pc_edid_describe_damage(bytes));
}

static void
assert_damage(GBytes *taken, const char *words, gboolean decodes)
{
    g_autoptr(GBytes) bytes = taken;
    g_autofree char *damage = pc_edid_describe_damage(bytes);
    g_autoptr(GPtrArray) fields = pc_edid_fields(bytes, NULL);
    PcEdid edid;
    pc_assert_contains(damage, words);
    g_assert_cmpint(pc_edid_decode(bytes, &edid, NULL), ==, decodes);
    g_assert_null(((PcEdidField *)fields->pdata[0])->expected);
}

static void
test_damage(void)
{
    guint8 blank[PC_EDID_BLOCK_BYTES] = {0};
    assert_damage(g_bytes_new(blank, sizeof blank), "all zeros", TRUE);
    memset(blank, 0xff, sizeof blank);
    assert_damage(g_bytes_new(blank, sizeof blank), "all 0xFF", TRUE);
    assert_damage(altered(0, 0, 0), "cut off after 0 of 128", FALSE);
    assert_damage(altered(127, 0, 0), "cut off after 127 of 128", FALSE);
    assert_damage(altered(200, 0, 0), "cut off after 200 of 256", TRUE);
    assert_damage(altered(128, 3, 1), "wrong header", TRUE);
    assert_damage(altered(128, 127, 1), "checksum in the base block: 0xCB, where its bytes call for 0xCA",
                  TRUE);
    assert_damage(altered(256, 130, 1), "checksum in extension block 1", TRUE);
}

static char *
differing_ids(GBytes *found, GBytes *expected)
{
    g_autoptr(GPtrArray) fields = pc_edid_fields(found, expected);
    GString *ids = g_string_new(NULL);
    for (guint i = 0; i < fields->len; i++) {
        const PcEdidField *field = fields->pdata[i];
        if (field->differs) {
            g_assert_cmpstr(field->found, !=, field->expected);
            g_string_append_printf(ids, "%s ", field->id);
        }
    }
    return g_strchomp(g_string_free(ids, FALSE));
}

static void
test_every_bit_shows(void)
{
    g_autoptr(GBytes) sample = altered(256, 0, 0);
    for (gsize bit = 0; bit < 8 * 256; bit++) {
        gsize offset = bit / 8;
        g_autoptr(GBytes) other = altered(256, offset, (guint8)(1 << bit % 8));
        g_autofree char *ids = differing_ids(other, sample);
        gboolean ignored = (offset >= 12 && offset <= 17) || offset == 127;
        g_assert_cmpint(pc_edid_same_content(other, sample), ==, ignored);
        g_assert_cmpint(*ids == '\0', ==, ignored);
    }
}

static void
test_names_the_field(void)
{
    static const struct {
        gsize size, offset;
        const char *ids;
    } cases[] = {{128, 10, "product_code"},
                 {128, 29, "green"},
                 {128, 54, "pixel_clock"},
                 {128, 115, "descriptor_4"},
                 {256, 200, "extensions"}};
    g_autoptr(GBytes) sample = altered(128, 0, 0);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GBytes) other = altered(cases[i].size, cases[i].offset, 1);
        g_autofree char *ids = differing_ids(other, sample);
        g_assert_cmpstr(ids, ==, cases[i].ids);
        g_assert_false(pc_edid_same_content(other, sample));
    }
}

static void
check_corpus_row(const char *line)
{
    g_auto(GStrv) cells = g_strsplit(line, ",", -1);
    g_assert_cmpuint(g_strv_length(cells), ==, 22);
    g_autofree char *path = pc_test_write("dump.txt", cells[1], -1);
    g_autoptr(GBytes) bytes = pc_edid_file_load(path, NULL, NULL);
    unlink(path); /* overwriting it would wait for the disk */
    PcEdid e;
    g_assert_cmpuint(2 * g_bytes_get_size(bytes), ==, strlen(cells[1]));
    g_assert_true(pc_edid_decode(bytes, &e, NULL));

    g_autofree char *version = g_strdup_printf("%d.%d", e.version, e.revision);
    g_assert_cmpstr(e.manufacturer, ==, cells[2]);
    g_assert_cmpstr(version, ==, cells[6]);
    g_assert_cmpstr(e.checksum_ok ? "true" : "false", ==, cells[21]);

    /* By column. An empty cell is 0, and chromaticities are cut off at four decimals. */
    const double numbers[] = {
        [3] = e.product_code,
        e.week,
        e.year,
        [7] = e.timing.width_px,
        e.timing.height_px,
        e.timing.pixel_clock_khz,
        e.timing.width_mm,
        e.timing.height_mm,
        e.primaries.red.x,
        e.primaries.red.y,
        e.primaries.green.x,
        e.primaries.green.y,
        e.primaries.blue.x,
        e.primaries.blue.y,
        e.white.x,
        e.white.y,
        e.extension_count,
    };
    for (gsize i = 3; i < G_N_ELEMENTS(numbers); i++) {
        if (i != 6 && !G_APPROX_VALUE(numbers[i], g_ascii_strtod(cells[i], NULL), 1e-4))
            g_test_fail_printf("%s, column %zu: %g, expected \"%s\"", cells[0], i + 1, numbers[i], cells[i]);
    }
}

/* Real dumps, beside what edid-decode printed for each. */
static void
test_corpus(void)
{
    g_autofree char *path = pc_test_reference("edid/corpus.csv");
    g_autofree char *text = NULL;
    if (path == NULL)
        return;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_auto(GStrv) lines = g_strsplit_set(g_strchomp(text), "\n", -1);
    g_assert_cmpuint(g_strv_length(lines), ==, 1 + 2019);
    for (char **line = lines + 1; *line != NULL; line++)
        check_corpus_row(g_strchomp(*line));
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/edid/decode", test_decode);
    g_test_add_func("/edid/damage", test_damage);
    g_test_add_func("/edid/every-bit-shows", test_every_bit_shows);
    g_test_add_func("/edid/names-the-field", test_names_the_field);
    g_test_add_func("/edid/corpus", test_corpus);
    return g_test_run();
}

/* A scanner's bytes: cut into frames, and parsed with and without a model's shape. */
#include "fuzz.h"
#include "scan.h"

#define SERIAL_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._"

static void
check_label(const PcLabel *label)
{
    const char *const texts[] = {label->raw, label->part, label->lot, label->hw, label->fw, label->date_code};
    const gsize length = strlen(label->serial);
    g_autoptr(PcLabel) again = pc_scan_parse(label->serial, length, NULL, NULL);

    g_assert_true(g_ascii_isalnum(label->serial[0]) && length <= 64);
    g_assert_cmpuint(strspn(label->serial, SERIAL_CHARACTERS), ==, length);
    g_assert_cmpstr(again != NULL ? again->serial : NULL, ==, label->serial);
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
        fuzz_check_text(texts[i]);
}

/* The shape is held to a rule written without a regular expression. */
static gboolean
parse(const char *data, gsize size, const PcSerialShape *shape)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcLabel) any = pc_scan_parse(data, size, NULL, &error);

    if (fuzz_check_outcome(any != NULL, &error) && any != NULL)
        check_label(any);

    g_autoptr(PcLabel) shaped = pc_scan_parse(data, size, shape, &error);
    const gboolean fits = any != NULL && strlen(any->serial) == 6 && strspn(any->serial, "0123456789") == 6;

    g_assert_cmpint(fuzz_check_outcome(shaped != NULL, &error), ==, fits);
    if (shaped != NULL && any != NULL)
        g_assert_cmpstr(shaped->serial, ==, any->serial);
    return any != NULL;
}

static PcScanReader *
read_in_pieces(const char *data, gsize size, gsize piece)
{
    PcScanReader *reader = pc_scan_reader_new();

    for (gsize at = 0; at < size; at += piece)
        pc_scan_reader_feed(reader, data + at, MIN(piece, size - at));
    pc_scan_reader_flush(reader);
    return reader;
}

static gboolean
run(const char *data, gsize size)
{
    g_autoptr(GRegex) regex = g_regex_new("(?<hw>[0-9]{2})[0-9]{4}", 0, 0, NULL);
    const PcSerialShape shape = {.regex = regex};
    g_autoptr(PcScanReader) whole = read_in_pieces(data, size, size);
    g_autoptr(PcScanReader) trickled = read_in_pieces(data, size, 1);
    gboolean accepted = parse(data, size, &shape);

    for (;;) {
        g_autoptr(GBytes) frame = pc_scan_reader_next(whole);
        g_autoptr(GBytes) same = pc_scan_reader_next(trickled);

        if (frame == NULL && same == NULL)
            return accepted;
        g_assert_true(frame != NULL && same != NULL && g_bytes_equal(frame, same));
        accepted |= parse(g_bytes_get_data(frame, NULL), g_bytes_get_size(frame), &shape);
    }
}

static void
add_seeds(GPtrArray *seeds)
{
    fuzz_add_text(seeds, "001234\r\n*ab12-cd.3*\t\002ＡＢ１２\003");
    fuzz_add_text(seeds, "]A1ABCX\r");
    fuzz_add_text(seeds, "]d2112612211727010110L2\03521A1\r");
    fuzz_add_text(seeds, "]d1[)>\03606\0351PP14\0351TLot7\0359D2651\035S123456\036\004\r\n");
}

const FuzzTarget fuzz_scan = {"scan", run, add_seeds};

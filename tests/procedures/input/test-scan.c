#include "scan.h"
#include "support.h"

#define SERIAL "AY12Z3W4M567-Q8B9C0"
#define BYTES(literal) literal, sizeof(literal) - 1

typedef struct {
    const char *data;
    gsize length;
    const char *results;
} ScanCase;

/* Against the B140XTN02.4's shape. Escapes are octal, since a hex escape would swallow the next digit. */
static const ScanCase shaped_cases[] = {
    {BYTES("*" SERIAL "\r"), SERIAL},
    {BYTES(SERIAL "\n"), SERIAL},
    {BYTES("*" SERIAL "\r\n"), SERIAL},
    {BYTES(SERIAL "\t"), SERIAL},
    {BYTES("\002*" SERIAL "\003"), SERIAL},
    {BYTES("*" SERIAL), SERIAL},
    {BYTES(" *" SERIAL "* \r"), SERIAL},
    {BYTES("]C0*" SERIAL "\r"), SERIAL},
    {BYTES("]A0" SERIAL "\r"), SERIAL},
    {BYTES("]A1" SERIAL "5\r"), SERIAL},
    {BYTES("]A1" SERIAL "6\r"), "CHECK"},
    {BYTES(SERIAL "5\r"), "FORMAT"},
    {BYTES("]Q1*" SERIAL "\r"), SERIAL},
    {BYTES("]C1010952123456789921" SERIAL "\r"), SERIAL},
    {BYTES("]d2010952123456789910LOT42\03521" SERIAL "\r"), SERIAL},
    {BYTES("]d2010952123456789910LOT4221" SERIAL "\r"), "STRUCTURE"},
    {BYTES("]C1010952123456789021" SERIAL "\r"), "CHECK"},
    {BYTES("]C1010952123456789910LOT42\r"), "NO_SERIAL"},
    {BYTES("010952123456789921" SERIAL "\r"), "FORMAT"},
    {BYTES("]d1[)>\03606\0351PPANEL-14\0351TLOT42\035Q1\035S" SERIAL "\036\004\r"), SERIAL},
    {BYTES("[)>\03606\0351PPANEL-14\035Q40\0353SBOX7\036\004\r"), "NO_SERIAL"},
    {BYTES("[)>\03606\035S" SERIAL "\035SAY12Z3W4M568-Q8B9C0\036\004\r"), "MULTIPLE"},
    {BYTES("[)>061PPANEL-14Q1S" SERIAL "\r"), "STRUCTURE"},
    {BYTES("[)>\03606\035S" SERIAL "\r"), "STRUCTURE"},
    {BYTES("*ay12z3w4m567-q8b9c0\r"), SERIAL},
    {BYTES("]c0*ay12z3w4m567-q8b9c0\r"), "SYMBOLOGY"},
    {BYTES("8QY&éW\"Z'?(-è)A_BçCà\r"), "LAYOUT"},
    {BYTES("(AZ12Y3W4M567ßQ8B9C0\r"), "LAYOUT"},
    {BYTES("*ФН12Я3Ц4Ь567-Й8И9С0\r"), "LAYOUT"},
    {BYTES("(AY12Z3W4M567'Q8B9C0\r"), "FORMAT"},
    {BYTES("*啊2Z3W4M567-Q8B9C0\r"), "LAYOUT"},
    {BYTES("＊ＡＹ１２Ｚ３Ｗ４Ｍ５６７－Ｑ８Ｂ９Ｃ０\r"), SERIAL},
    {BYTES("*" SERIAL "\r*" SERIAL "\r"), SERIAL " DUPLICATE"},
    {BYTES("*" SERIAL "*" SERIAL "\r"), "FORMAT"},
    {BYTES("*AY12Z3W4M567-Q8B9C\r"), "FORMAT"},
    {BYTES("*" SERIAL "\000X\r"), "FORMAT"},
    {BYTES("]E09521234567899\r"), "SYMBOLOGY"},
    {BYTES("\r\n"), ""},
};

static const ScanCase shapeless_cases[] = {
    {BYTES("000123\n1e5\na_b.c-d"), "000123 1E5 A_B.C-D"},
    {BYTES("AB/12 34\n../x\n-rf\n=1+1\n*\n**\nA*\n"), "FORMAT FORMAT FORMAT FORMAT FORMAT FORMAT FORMAT"},
    {BYTES("\ufeffA1\u00a0\r\n \n\u3000\n\002\003B2"), "A1 B2"},
    {BYTES("A\u2013B\nA\377\n"), "LAYOUT LAYOUT"},
    {BYTES("]A1Z3 \r]A1Z3\r]A1\r]\r"), "Z3 CHECK CHECK SYMBOLOGY"}, /* 35 + 3 is the value of a space */
    {BYTES("]C1\r]C121\r]C10109\r]C199X\r]C121A\03521B\r"),
     "NO_SERIAL STRUCTURE STRUCTURE STRUCTURE MULTIPLE"},
    {BYTES("[)>\03606\035\036\004\r[)>\03605\035SA\036\004\r"), "NO_SERIAL STRUCTURE"},
};

static char *
results_of(const char *data, gsize length, gsize piece, const PcSerialShape *shape)
{
    static const char *const names[] = {"FORMAT", "LAYOUT",    "SYMBOLOGY", "STRUCTURE",
                                        "CHECK",  "NO_SERIAL", "MULTIPLE",  "DUPLICATE"};
    g_autoptr(PcScanReader) reader = pc_scan_reader_new();
    GString *results = g_string_new(NULL);
    for (gsize i = 0; i < length; i += piece)
        pc_scan_reader_feed(reader, data + i, MIN(piece, length - i));
    pc_scan_reader_flush(reader);
    for (;;) {
        g_autoptr(GBytes) frame = pc_scan_reader_next(reader);
        g_autoptr(GError) error = NULL;
        if (frame == NULL)
            return g_strchomp(g_string_free(results, FALSE));
        g_autoptr(PcLabel) label =
            pc_scan_parse(g_bytes_get_data(frame, NULL), g_bytes_get_size(frame), shape, &error);
        gboolean accepted = label != NULL && pc_scan_reader_accept(reader, label->serial, 0, &error);
        g_assert_true(accepted ||
                      (error->domain == PC_SCAN_ERROR && g_utf8_validate(error->message, -1, NULL)));
        g_string_append_printf(results, "%s ", accepted ? label->serial : names[error->code]);
    }
}

static void
check_cases(const ScanCase *cases, gsize count, const PcSerialShape *shape)
{
    for (const ScanCase *row = cases; row < cases + count; row++) {
        g_autofree char *at_once = results_of(row->data, row->length, row->length, shape);
        g_autofree char *bytewise = results_of(row->data, row->length, 1, shape);
        g_test_message("case %td", row - cases + 1);
        g_assert_cmpstr(at_once, ==, row->results);
        g_assert_cmpstr(bytewise, ==, row->results);
    }
}

static void
test_shaped(void)
{
    g_autoptr(GRegex) regex = g_regex_new("[A-Z0-9]{12}-[A-Z0-9]{6}", 0, 0, NULL);
    check_cases(shaped_cases, G_N_ELEMENTS(shaped_cases), &(PcSerialShape){.regex = regex});
}

static void
test_shapeless(void)
{
    check_cases(shapeless_cases, G_N_ELEMENTS(shapeless_cases), NULL);
}

static void
test_fields(void)
{
    g_autoptr(GRegex) regex = g_regex_new("^(?<hw>[A-Z])(?<fw>\\d)\\d+$", 0, 0, NULL);
    g_autoptr(PcLabel) label =
        pc_scan_parse(BYTES("[)>\03606\0351PP14\0351TLot7\0359D2651\035Sb234\036\004\r\n"),
                      &(PcSerialShape){.regex = regex}, NULL);
    g_autofree char *fields =
        g_strjoin(" ", label->serial, label->part, label->lot, label->date_code, label->hw, label->fw, NULL);
    g_assert_cmpstr(fields, ==, "B234 P14 Lot7 2651 B 2");
    g_assert_true(label->folded);
    g_assert_true(g_str_has_suffix(label->raw, "Sb234\\x1e\\x04"));

    g_autoptr(PcLabel) gs1 = pc_scan_parse(BYTES("]d2112612211727010110L2\03521A1"), NULL, NULL);
    g_assert_cmpstr(gs1->date_code, ==, "261221");
    g_assert_cmpstr(gs1->lot, ==, "L2");
    g_assert_false(gs1->folded);
}

static void
test_lengths(void)
{
    g_autofree char *letters = g_strnfill(300, 'A');
    g_autoptr(PcLabel) longest = pc_scan_parse(letters, 64, NULL, NULL);
    g_assert_nonnull(longest);
    g_assert_null(pc_scan_parse(letters, 65, NULL, NULL));
    g_assert_null(pc_scan_parse(letters, 300, NULL, NULL));
    g_assert_null(pc_scan_parse(letters, 0, NULL, NULL));

    /* Neither end of an endless frame may pass for a scan. */
    g_autofree char *endless = g_strdup_printf("A1%100000s\nC3", "B2");
    g_autofree char *results = results_of(endless, strlen(endless), 100, NULL);
    g_assert_cmpstr(results, ==, "FORMAT C3");
}

static void
test_duplicate_window(void)
{
    g_autoptr(PcScanReader) reader = pc_scan_reader_new();
    g_assert_true(pc_scan_reader_accept(reader, "A", 0, NULL));
    g_assert_false(pc_scan_reader_accept(reader, "A", 1999999, NULL));
    g_assert_true(pc_scan_reader_accept(reader, "A", 2000000, NULL));
    g_assert_true(pc_scan_reader_accept(reader, "B", 2000001, NULL));
}

/* Whatever is taken from a damaged scan is safe as a file name, and a lookup finds it again. */
static void
test_damaged_scans(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint trial = 0; trial < 20000; trial++) {
        const ScanCase *row = &shaped_cases[trial % G_N_ELEMENTS(shaped_cases)];
        gint32 length = g_rand_int_range(random, 1, (gint32)row->length + 1);
        g_autofree char *data = g_memdup2(row->data, length);
        data[g_rand_int_range(random, 0, length)] = (char)g_rand_int(random);
        g_autoptr(PcLabel) label = pc_scan_parse(data, length, NULL, NULL);
        if (label == NULL)
            continue;
        g_autoptr(PcLabel) again = pc_scan_parse(label->serial, strlen(label->serial), NULL, NULL);
        g_assert_cmpstr(again->serial, ==, label->serial);
        g_assert_null(strpbrk(label->serial, "/ *"));
    }
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/scan/shaped", test_shaped);
    g_test_add_func("/scan/shapeless", test_shapeless);
    g_test_add_func("/scan/fields", test_fields);
    g_test_add_func("/scan/lengths", test_lengths);
    g_test_add_func("/scan/duplicate-window", test_duplicate_window);
    g_test_add_func("/scan/damaged", test_damaged_scans);
    return g_test_run();
}

/* The PDFs are read back by Poppler and ZBar. */
#include "cli.h"
#include "store-lots.h"

#include <cairo.h>
#include <string.h>

#define MARK "SIMULATED: no real panel was measured"
#define RUN PC_CLI_RUN " --sim --db runs.db"
#define REPORT "report --db runs.db --output out.pdf "
#define ASSERT_LACKS(text, part) g_assert_null(strstr(text, part))

static gboolean
has_readers(void)
{
    g_autofree char *poppler = g_find_program_in_path("pdftotext");
    g_autofree char *zbar = g_find_program_in_path("zbarimg");

    if (poppler == NULL || zbar == NULL)
        g_test_skip("needs poppler-utils and zbar-tools");
    return poppler != NULL && zbar != NULL;
}

/* Returns (transfer full): the standard output of @command, which must succeed. */
static char *
output_of(const char *command)
{
    g_autofree char *folder = pc_test_path(".");
    g_auto(GStrv) argv = g_strsplit(command, " ", -1);
    char *out = NULL;
    int status = 0;

    g_assert_true(g_spawn_sync(folder, argv, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL, NULL,
                               NULL, &out, NULL, &status, NULL));
    g_assert_cmpint(status, ==, 0);
    return out;
}

/* Returns (transfer full): the text of @name on one line. Every page must be numbered, and bear the mark if
 * and only if it is @simulated. */
static char *
read_pdf(const char *name, gboolean simulated, guint least_pages, guint most_pages)
{
    g_autofree char *command = g_strdup_printf("pdftotext -raw %s -", name);
    char *text = output_of(command);
    g_auto(GStrv) pages = g_strsplit(text, "\f", -1);
    const guint n_pages = g_strv_length(pages) - 1;

    g_assert_cmpuint(n_pages, >=, least_pages);
    g_assert_cmpuint(n_pages, <=, most_pages);
    for (guint i = 0; i < n_pages; i++) {
        g_autofree char *number = g_strdup_printf("Page %u of %u", i + 1, n_pages);

        pc_assert_contains(pages[i], number);
        g_assert_cmpint(strstr(pages[i], MARK) != NULL, ==, simulated);
    }
    return g_strdelimit(text, "\n", ' ');
}

static void
assert_barcode(const char *expected)
{
    g_free(output_of("pdftoppm -r 200 -H 400 -gray -singlefile out.pdf top"));

    g_autofree char *read = output_of("zbarimg --quiet --nodbus top.pgm");
    g_assert_cmpstr(g_strchomp(read), ==, expected);
}

static void
assert_all(const char *text, const char *const *parts)
{
    for (; *parts != NULL; parts++)
        pc_assert_contains(text, *parts);
}

static void
test_full_plan(void)
{
    if (!has_readers())
        return;
    pc_cli_expect(RUN " --warmup none --lot EARLIER", 0);
    pc_cli_expect(RUN " --plan full --operator '王小明 <b>&'", 0);
    pc_cli_expect(REPORT "--serial " PC_CLI_SERIAL, 0);

    g_autofree char *text = read_pdf("out.pdf", TRUE, 2, 2);
    assert_all(text, (const char *[]){PC_CLI_SERIAL, PC_CLI_MODEL, "王小明", "<b>&", "1.1, final",
                                      "at most 250 mA", "Viewing angle, down", "a calculated reference value",
                                      "Simple acceptance", "DP832", "Luminance map", "Earlier tests",
                                      "EARLIER", "Warm-up skipped", NULL});
    assert_barcode("CODE-128:" PC_CLI_SERIAL);

    g_setenv("LANGUAGE", "zh_CN", TRUE);
    pc_cli_expect(REPORT "--serial " PC_CLI_SERIAL, 0);
    g_unsetenv("LANGUAGE");

    g_autofree char *chinese = output_of("pdftotext -raw out.pdf -");
    pc_assert_contains(chinese, "浪涌电流");
}

static cairo_status_t
append_bytes(void *bytes, const unsigned char *data, unsigned int length)
{
    g_byte_array_append(bytes, data, length);
    return CAIRO_STATUS_SUCCESS;
}

static void
add_photos(PcRecord *record)
{
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 40, 10);
    GByteArray *png = g_byte_array_new();

    cairo_surface_write_to_png_stream(image, append_bytes, png);
    cairo_surface_destroy(image);

    g_autoptr(GBytes) whole = g_byte_array_free_to_bytes(png);
    g_autoptr(GBytes) torn = g_bytes_new_from_bytes(whole, 0, 20);
    pc_photos_add(record->photos, "whole.png", "white", whole);
    pc_photos_add(record->photos, "torn.png", "white", torn);
}

/* A run as a real station would store it, which only has a weight. */
static void
add_run(PcStore *store, const char *serial, const char *lot, double weight_g, gint64 second)
{
    g_autoptr(PcRecord) record = pc_record_new();
    g_autoptr(GError) error = NULL;
    PcMeasurement *weight = pc_record_add_measurement(record, "weight", "outline", "g");

    weight->value = weight_g;
    weight->limit = (PcLimit){NAN, NAN, 285};
    weight->guard_band = 2;
    weight->outcome = record->verdict = pc_limit_judge(weight->limit, weight_g);
    pc_record_add_step(record, "outline")->outcome = record->verdict;
    record->marginal = pc_record_judge_marginal(record);
    record->id = g_uuid_string_random();
    record->serial = g_strdup(serial);
    record->lot = g_strdup(lot);
    record->started_ms = g_get_real_time() / 1000 + second * 1000;
    pc_source_set(&record->model, "M", "1", "");
    pc_source_set(&record->plan, "P", "2", "");
    pc_record_set_fact(record, "decision_rule", "ilac-g8 (w = 1 U)");
    pc_record_add_instrument(record, "supply", "manual", "Unit 7")->calibration_due = g_strdup("2031-05-06");
    if (record->verdict == PC_OUTCOME_FAIL)
        add_photos(record);
    pc_store_add(store, record, &error);
    g_assert_no_error(error);
}

static PcStore *
open_store(void)
{
    g_autofree char *path = pc_test_path("runs.db");

    return pc_store_open(path, FALSE, NULL);
}

static void
test_marginal_panel(void)
{
    g_autoptr(PcStore) store = open_store();

    if (!has_readers())
        return;
    add_run(store, "ABCDEFGHIJKLMNOPQRSTUVWXYZABCDEFGHIJKLMN", NULL, 284, 0);
    pc_cli_expect(REPORT "--serial ABCDEFGHIJKLMNOPQRSTUVWXYZABCDEFGHIJKLMN", 0);

    g_autofree char *text = read_pdf("out.pdf", FALSE, 1, 1);
    assert_all(text,
               (const char *[]){"Marginal pass", "284 g at most 285 g", "marginal, within 2 g of the limit",
                                "ilac-g8", "Unit 7; calibration due 2031-05-06", NULL});
    ASSERT_LACKS(text, "Simple acceptance");
    assert_barcode("QR-Code:ABCDEFGHIJKLMNOPQRSTUVWXYZABCDEFGHIJKLMN");
}

static void
test_unopened_lot(void)
{
    g_autoptr(PcStore) store = open_store();

    if (!has_readers())
        return;
    add_run(store, "GOOD", "L", 250, 0);
    add_run(store, "HEAVY", "L", 300, 1);
    add_run(store, "HEAVY", "L", 260, 2);
    add_run(store, "STRANGER", "K", 310, 3);
    pc_cli_expect(REPORT "--lot L", 0);

    g_autofree char *text = read_pdf("out.pdf", FALSE, 2, 2);
    g_autofree char *images = output_of("pdfimages -list out.pdf");
    assert_all(text, (const char *[]){"no sampling plan", "Panels tested 2", "Distributions", "Fail: HEAVY",
                                      "300 g at most 285 g", "Later tests", "whole.png",
                                      "This photo cannot be shown.", NULL});
    ASSERT_LACKS(text, "STRANGER");
    ASSERT_LACKS(text, "Fail: GOOD");
    pc_assert_contains(images, "1400   350");
}

static void
test_demo_lot(void)
{
    if (!has_readers())
        return;

    g_autoptr(PcCli) demo = pc_cli_run("demo --db runs.db --output pdf", 0);
    g_autofree char *path = pc_test_path("runs.db");
    g_autoptr(PcStore) store = pc_store_open(path, TRUE, NULL);
    g_autofree char *panel = read_pdf("pdf/demo-panel.pdf", TRUE, 1, 2);
    g_autofree char *lot = read_pdf("pdf/demo-lot.pdf", TRUE, 5, 6);

    assert_all(demo->out, (const char *[]){"pdf/demo-panel.pdf", "pdf/demo-lot.pdf", NULL});
    pc_assert_contains(panel, "DEMO00000006-SIM001");
    /* MIL-STD-105E, tables I and II-A: 90 at level II is E, 13 panels, with 0/1 at AQL 1.0 and 1/2 at 4.0. */
    assert_all(lot, (const char *[]){"Rejected", "Major 1 E 13 0 / 1 4", "Minor 4 E 13 1 / 2 0",
                                     "Disposition None", "Fail: DEMO00000006", "Fail: DEMO00000010",
                                     "Luminance map", "Colour (CIE 1931)", NULL});
    g_assert_true(pc_store_dispose_lot(store, "DEMO", PC_DISPOSITION_RETURN, "claim 17", NULL, NULL));
    pc_cli_expect(REPORT "--lot DEMO", 0);

    g_autofree char *disposed = read_pdf("out.pdf", TRUE, 5, 6);
    assert_all(disposed, (const char *[]){"Return to the supplier", "claim 17", NULL});
}

static void
test_refusals(void)
{
    g_autoptr(PcStore) store = open_store();

    add_run(store, "GOOD", "L", 250, 0);
    pc_cli_write("out.pdf", "kept");
    pc_cli_expect(REPORT, 2);
    pc_cli_expect(REPORT "--serial GOOD --lot L", 2);
    pc_cli_expect(REPORT "--lot ' '", 2);
    pc_cli_expect(REPORT "--serial OTHER", 1);
    pc_cli_expect(REPORT "--lot OTHER", 1);
    pc_cli_expect("report --db runs.db --lot L", 2);
    pc_cli_expect("report --db runs.db --lot L --output runs.db", 2);
    pc_cli_expect("report --db runs.db --lot L --output no/folder.pdf", 2);

    g_autofree char *kept = pc_cli_read("out.pdf");
    g_assert_cmpstr(kept, ==, "kept");

    g_autoptr(PcCli) full = pc_cli_start("report --db runs.db --lot L --output -", PC_CLI_DISK_FULL);
    pc_cli_finish(full, 3);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/report/full-plan", test_full_plan);
    g_test_add_func("/report/marginal-panel", test_marginal_panel);
    g_test_add_func("/report/unopened-lot", test_unopened_lot);
    g_test_add_func("/report/demo-lot", test_demo_lot);
    g_test_add_func("/report/refusals", test_refusals);
    return g_test_run();
}

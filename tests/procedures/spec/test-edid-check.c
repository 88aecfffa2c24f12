#include "edid-check.h"
#include "spec-support.h"

#define CHECKSUM_OFFSET 127

/* Offsets are those of VESA's E-EDID 1.4 base block. */
static const struct Change {
    const char *name;
    guint offset;
    int failing; /* the first check that fails; -1 for none */
    gboolean identified;
    const char *words;
} changes[] = {
    {"serial", 12, -1, TRUE},
    {"year", 17, -1, TRUE},
    {"header", 1, PC_EDID_CHECKSUM, FALSE, "damaged"},
    {"checksum", CHECKSUM_OFFSET, PC_EDID_CHECKSUM, FALSE, "damaged"},
    {"vendor", 9, PC_EDID_VENDOR, FALSE, "AUN, expected AUO"},
    {"product", 10, PC_EDID_PRODUCT, FALSE, "differs"},
    {"width", 56, PC_EDID_RESOLUTION, FALSE, "1367"},
    {"version", 18, PC_EDID_CONTENT, TRUE, "differs"},
    {"text", 113, PC_EDID_CONTENT, TRUE, "C140XTN02.4"},
};

/* Flips a byte's lowest bit, and mends the checksum unless that is the byte. */
static GBytes *
flip(GBytes *edid, guint offset)
{
    guint8 *data = g_memdup2(g_bytes_get_data(edid, NULL), PC_EDID_BLOCK_BYTES);
    const guint8 before = data[offset];

    data[offset] ^= 1;
    if (offset != CHECKSUM_OFFSET)
        data[CHECKSUM_OFFSET] = (guint8)(data[CHECKSUM_OFFSET] + before - data[offset]);
    return g_bytes_new_take(data, PC_EDID_BLOCK_BYTES);
}

static void
test_change(gconstpointer data)
{
    const struct Change *row = data;
    g_autoptr(PcCatalog) catalog = pc_test_catalog();
    const PcModel *model = pc_test_model(catalog, "B140XTN02.4");
    g_autoptr(GBytes) edid = flip(model->edids->pdata[0], row->offset);
    g_auto(PcEdidCheck) check = {0};
    int failing = -1;

    pc_edid_check(&check, edid, model, catalog);
    for (int i = PC_N_EDID_CHECKS - 1; i >= 0; i--)
        failing = check.findings[i].passed ? failing : i;
    g_assert_cmpint(failing, ==, row->failing);
    g_assert_cmpint(check.identified, ==, row->identified);
    g_assert_cmpint(check.passed, ==, row->failing < 0);
    if (!check.passed)
        pc_assert_contains(check.message, row->words);
}

static void
test_cut_off(void)
{
    g_autoptr(PcCatalog) catalog = pc_test_catalog();
    const PcModel *model = pc_test_model(catalog, "B140XTN02.4");

    for (gsize length = 0; length < PC_EDID_BLOCK_BYTES; length++) {
        g_autoptr(GBytes) edid = g_bytes_new(g_bytes_get_data(model->edids->pdata[0], NULL), length);
        g_auto(PcEdidCheck) check = {0};

        pc_edid_check(&check, edid, model, NULL);
        g_assert_false(check.identified);
        for (int i = 0; i < PC_N_EDID_CHECKS; i++)
            g_assert_false(check.findings[i].passed);
    }
}

static void
test_second_approved_image(void)
{
    g_autoptr(PcCatalog) catalog = pc_test_catalog();
    const PcModel *other = pc_test_model(catalog, "B140XTN02.E");
    g_autoptr(PcModel) model = pc_test_parse_model(pc_test_model(catalog, "B140XTN02.4")->source.text, NULL);
    g_auto(PcEdidCheck) before = {0};
    g_auto(PcEdidCheck) after = {0};

    pc_edid_check(&before, other->edids->pdata[0], model, catalog);
    pc_assert_contains(before.message, "the panel is a B140XTN02.E");
    g_assert_cmpstr(before.findings[PC_EDID_PRODUCT].found, ==, "0x2E3C");
    g_assert_cmpstr(before.findings[PC_EDID_PRODUCT].expected, ==, "0x243C");

    g_ptr_array_add(model->edids, g_bytes_ref(other->edids->pdata[0]));
    pc_edid_check(&after, other->edids->pdata[0], model, catalog);
    g_assert_true(after.passed);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(changes); i++) {
        g_autofree char *path = g_strconcat("/edid-check/changed/", changes[i].name, NULL);
        g_test_add_data_func(path, &changes[i], test_change);
    }
    g_test_add_func("/edid-check/cut-off", test_cut_off);
    g_test_add_func("/edid-check/second-approved-image", test_second_approved_image);
    return g_test_run();
}

/* Holds the built-in models against the specifications' tables, and against dumps from real panels. */
#include "edid-check.h"
#include "spec-support.h"

/* Returns (transfer full): the rows after the header, each a GStrv. These tables have no quoting. */
static GPtrArray *
read_table(const char *name)
{
    g_autofree char *path = pc_test_reference(name);
    g_autofree char *text = NULL;

    if (path == NULL)
        return NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));

    g_auto(GStrv) lines = g_strsplit(g_strstrip(text), "\n", -1);
    GPtrArray *rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (guint i = 1; lines[i] != NULL; i++)
        g_ptr_array_add(rows, g_strsplit(g_strchomp(lines[i]), ",", -1));
    return rows;
}

static void
assert_figure(double found, const char *cell)
{
    if (*cell == '\0')
        g_assert_true(isnan(found));
    else
        g_assert_cmpfloat(found, ==, g_ascii_strtod(cell, NULL));
}

static void
test_limits(void)
{
    g_autoptr(GPtrArray) rows = read_table("panels/limits.csv");
    g_autoptr(PcCatalog) catalog = pc_test_catalog();
    guint in_files = 0;

    if (rows == NULL)
        return;
    for (guint i = 0; i < rows->len; i++) {
        char **row = rows->pdata[i];
        const PcModel *model = pc_test_model(catalog, row[0]);
        const PcLimit limit = pc_model_limit(model, row[1]);

        g_test_message("%s %s", row[0], row[1]);
        g_assert_cmpstr(pc_model_unit(model, row[1]), ==, row[2]);
        assert_figure(limit.min, row[3]);
        assert_figure(limit.typ, row[4]);
        assert_figure(limit.max, row[5]);
    }
    for (guint i = 0; i < pc_catalog_models(catalog)->len; i++) {
        const GPtrArray *limits = ((const PcModel *)pc_catalog_models(catalog)->pdata[i])->limits;

        /* The table has no rows for the video timing. */
        for (guint k = 0; k < limits->len; k++)
            in_files += !g_str_has_prefix(((const PcModelLimit *)limits->pdata[k])->id, "timing.");
    }
    /* Each file adds a tolerance for the room, which no specification gives. */
    g_assert_cmpuint(in_files, ==, rows->len + pc_catalog_models(catalog)->len);
}

static void
test_edids(void)
{
    g_autoptr(GPtrArray) rows = read_table("panels/edid.csv");
    g_autoptr(PcCatalog) catalog = pc_test_catalog();

    if (rows == NULL)
        return;
    g_assert_cmpuint(rows->len, ==, pc_catalog_models(catalog)->len);
    for (guint i = 0; i < rows->len; i++) {
        char **row = rows->pdata[i];
        const PcModel *model = pc_test_model(catalog, row[0]);
        g_autoptr(GString) hex = g_string_new(NULL);
        gsize length = 0;

        g_assert_cmpuint(model->edids->len, ==, 1);
        const guint8 *data = g_bytes_get_data(model->edids->pdata[0], &length);
        for (gsize k = 0; k < length; k++)
            g_string_append_printf(hex, "%02x", data[k]);
        g_assert_cmpstr(hex->str, ==, row[2]);
    }
}

/* The one dump, beyond the specifications' own, that a byte comparison finds to differ in its date alone. */
#define REDATED_DUMP "AUO2E3C-EE9ECEE1E89C.bin"
#define REDATED_MODEL "B140XTN02.E"

static const struct {
    const char *model;
    const char *code;
} products[] = {
    {"B140XTN02.E", "AUO2E3C"}, {"B140XTN02.4", "AUO243C"}, {"B140HAN01.2", "AUO123D"},
    {"B140RTN03.2", "AUO323E"}, {"G156HAN01.0", "AUO30ED"},
};

static void
judge_dump(const PcCatalog *catalog, const char *file, const char *code, const char *really)
{
    g_autofree char *name = g_build_filename("edid", "field", file, NULL);
    g_autofree char *path = pc_test_reference(name);
    char *data = NULL;
    gsize length = 0;

    g_assert_true(g_file_get_contents(path, &data, &length, NULL));
    g_autoptr(GBytes) dump = g_bytes_new_take(data, length);
    for (gsize i = 0; i < G_N_ELEMENTS(products); i++) {
        g_auto(PcEdidCheck) check = {0};

        g_test_message("%s as %s", file, products[i].model);
        pc_edid_check(&check, dump, pc_test_model(catalog, products[i].model), catalog);
        g_assert_cmpint(check.passed, ==, g_str_equal(really, products[i].model));
        g_assert_cmpint(check.identified, ==, g_str_equal(code, products[i].code));
        if (check.passed) {
            g_assert_null(check.message);
            continue;
        }

        g_autofree char *claim = g_strconcat("the panel is a ", really, NULL);
        pc_assert_contains(check.message, " in: ");
        g_assert_cmpint(g_str_has_prefix(check.message, claim), ==, *really != '\0');
    }
}

static void
test_field_dumps(void)
{
    g_autoptr(GPtrArray) rows = read_table("edid/field/index.csv");
    g_autoptr(PcCatalog) catalog = pc_test_catalog();

    if (rows == NULL)
        return;
    g_assert_cmpuint(rows->len, ==, 31);
    for (guint i = 0; i < rows->len; i++) {
        char **row = rows->pdata[i];
        judge_dump(catalog, row[0], row[1], g_str_equal(row[0], REDATED_DUMP) ? REDATED_MODEL : row[7]);
    }
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/reference/limits", test_limits);
    g_test_add_func("/reference/edids", test_edids);
    g_test_add_func("/reference/field-dumps", test_field_dumps);
    return g_test_run();
}

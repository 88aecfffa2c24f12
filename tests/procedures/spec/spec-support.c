#include "spec-support.h"

#include "sequencer.h"

const char *const *
pc_test_steps(void)
{
    static GStrv ids;

    if (ids == NULL)
        ids = pc_sequencer_step_ids();
    return (const char *const *)ids;
}

PcCatalog *
pc_test_catalog(void)
{
    const char *const no_folders[] = {NULL};
    g_autoptr(GError) error = NULL;
    PcCatalog *catalog = pc_catalog_load(no_folders, pc_test_steps(), NULL, &error);

    g_assert_no_error(error);
    return catalog;
}

const PcModel *
pc_test_model(const PcCatalog *catalog, const char *name)
{
    g_autoptr(GError) error = NULL;
    const PcModel *model = pc_catalog_model(catalog, name, &error);

    g_assert_no_error(error);
    return model;
}

char *
pc_test_sixth_model_text(void)
{
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "procedures", "spec", "sixth-model.ini", NULL);
    char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

PcModel *
pc_test_parse_model(const char *text, GError **error)
{
    g_autoptr(PcIni) ini = pc_ini_parse("model.ini", text, error);

    return ini != NULL ? pc_model_read(ini, error) : NULL;
}

char *
pc_test_edit(const char *text, const char *old, const char *replacement)
{
    GString *edited = g_string_new(text);

    g_assert_cmpuint(g_string_replace(edited, old, replacement, 1), ==, 1);
    return g_string_free(edited, FALSE);
}

void
pc_test_assert_refusal(const GError *error, const char *file, const char *text, const char *marker,
                       const char *words)
{
    const char *at = strstr(text, marker);
    guint line = 1;

    g_assert_nonnull(at);
    for (const char *c = text; c < at; c++)
        line += *c == '\n';

    g_autofree char *place = g_strdup_printf("%s:%u: ", file, line);
    g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
    pc_assert_contains(error->message, place);
    pc_assert_contains(error->message, words);
}

/* The translations are whole, and are found. */
#include "support.h"
#include "words-tests.h"
#include "words.h"

#include <locale.h>

int
speak(void)
{
    pc_words_init();
    /* As GTK does when it starts. */
    (void)setlocale(LC_ALL, "");
    g_print("%s", pc_words_role("supply"));
    return 0;
}

static void
test_language_is_found(void)
{
    static const struct {
        const char *environment[3];
        const char *said;
    } rows[] = {
        {{NULL}, "Power supply"},
        {{"LANGUAGE=zh_CN"}, "电源"},
        {{"LANG=zh_CN.UTF-8"}, "电源"},
        {{"LANG=zh_TW.UTF-8"}, "電源供應器"},
        {{"LANG=C.UTF-8", "LANGUAGE=fr:zh_TW"}, "電源供應器"},
        {{"LANG=zh_CN.UTF-8", "LC_ALL=C"}, "Power supply"},
        {{"LANG=de_DE.UTF-8"}, "Power supply"},
    };
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        const char *argv[] = {program, "--speak", NULL};
        g_autofree char *said = NULL;

        g_assert_true(g_spawn_sync("/", (char **)argv, (char **)rows[i].environment, G_SPAWN_DEFAULT, NULL,
                                   NULL, &said, NULL, NULL, NULL));
        g_assert_cmpstr(said, ==, rows[i].said);
    }
}

/* Returns (transfer full): what the check holds against @tree (nullable: ours); NULL if it passes. */
static char *
complaints_about(const char *tree)
{
    g_autofree char *script = g_test_build_filename(G_TEST_DIST, "..", "ui", "po", "update", NULL);
    const char *argv[] = {script, "--check", tree, NULL};
    g_autofree char *complaints = NULL;
    int status = 0;

    g_assert_true(g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_DEFAULT, NULL, NULL, NULL, &complaints,
                               &status, NULL));
    return status != 0 ? g_steal_pointer(&complaints) : NULL;
}

static void
test_translations_are_whole(void)
{
    g_autofree char *complaints = complaints_about(NULL);

    g_assert_cmpstr(complaints, ==, NULL);
}

static void
test_check_finds_faults(void)
{
    static const char *const rows[][2] = {
        {"msgid \"%u of %s\"\nmsgstr \"%2$s: %1$u\"\n", NULL},
        {"msgid \"other\"\nmsgstr \"x\"\n", "msgid \"%u of %s\""},
        {"msgid \"%u of %s\"\nmsgstr \"\"\n", "msgid \"%u of %s\""},
        {"#, fuzzy\nmsgid \"%u of %s\"\nmsgstr \"%u/%s\"\n", "msgid \"%u of %s\""},
        {"#, c-format\nmsgid \"%u of %s\"\nmsgstr \"%s: %u\"\n", "format specifications"},
    };
    g_autofree char *tree = pc_test_path(".");

    g_free(pc_test_write("app/new/source.c", "_(\"%u of %s\");\n", -1));
    g_free(pc_test_write("ui/po/LINGUAS", "xx\n", -1));
    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autofree char *po = g_strconcat(
            "msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=UTF-8\\n\"\n\n", rows[i][0], NULL);

        g_free(pc_test_write("ui/po/xx.po", po, -1));

        g_autofree char *complaints = complaints_about(tree);
        if (rows[i][1] == NULL)
            g_assert_cmpstr(complaints, ==, NULL);
        else
            pc_assert_contains(complaints, rows[i][1]);
    }
}

void
add_language_tests(void)
{
    g_test_add_func("/language/found", test_language_is_found);
    g_test_add_func("/language/check-finds-faults", test_check_finds_faults);
    g_test_add_func("/language/whole", test_translations_are_whole);
}

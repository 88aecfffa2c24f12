#include "words.h"

#include <locale.h>

#define DOMAIN "panelcheck"
/* How far below the build folder a program may lie: app/gui/panelcheck-gui. */
#define MOST_BUILD_DEPTH 3

static gboolean
is_plain_locale(const char *name)
{
    return name == NULL || g_str_equal(name, "C") || g_str_has_prefix(name, "C.") ||
           g_str_equal(name, "POSIX");
}

/* Returns (transfer full): the language that the environment asks for, by gettext's order; NULL if none. */
static char *
wanted_language(void)
{
    static const char *const variables[] = {"LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"};

    for (gsize i = 0; i < G_N_ELEMENTS(variables); i++) {
        const char *value = g_getenv(variables[i]);

        if (value != NULL && *value != '\0')
            return is_plain_locale(value) ? NULL : g_strdup(value);
    }
    return NULL;
}

/* gettext translates nothing in the C locale, which is where a locale that was never generated leaves us. In
 * any other it follows LANGUAGE. This goes through the environment since GTK sets the locale once more. */
static void
borrow_locale(const char *language)
{
    /* From glibc 2.39 on, C.UTF-8 ignores LANGUAGE too. */
    static const char *const spares[] = {"en_US.UTF-8", "en_GB.UTF-8", "C.UTF-8"};

    for (gsize i = 0; i < G_N_ELEMENTS(spares); i++) {
        if (setlocale(LC_ALL, spares[i]) != NULL) {
            g_setenv("LC_ALL", spares[i], TRUE);
            g_setenv("LANGUAGE", language, TRUE);
            return;
        }
    }
}

/* Returns (transfer full): the translations of the build that this program lies in, else the installed ones.
 */
static char *
find_translations(void)
{
    g_autofree char *path = g_file_read_link("/proc/self/exe", NULL);

    for (int depth = 0; path != NULL && depth < MOST_BUILD_DEPTH; depth++) {
        g_autofree char *folder = g_path_get_dirname(path);
        g_autofree char *mark = g_build_filename(folder, "meson-info", NULL);

        if (g_file_test(mark, G_FILE_TEST_IS_DIR))
            return g_build_filename(folder, "ui", "po", NULL);
        g_free(path);
        path = g_steal_pointer(&folder);
    }
    return g_strdup(PC_LOCALE_DIR);
}

void
pc_words_init(void)
{
    g_autofree char *language = wanted_language();
    g_autofree char *folder = find_translations();

    (void)setlocale(LC_ALL, "");
    if (language != NULL && is_plain_locale(setlocale(LC_MESSAGES, NULL)))
        borrow_locale(language);
    bindtextdomain(DOMAIN, folder);
    bind_textdomain_codeset(DOMAIN, "UTF-8");
    textdomain(DOMAIN);
}

#include "cli.h"

gboolean
pc_cli_make_locale(const char *name, const char *charset)
{
    g_autofree char *folder = pc_test_path("locales");
    g_autofree char *relative = g_strconcat("locales/", name, NULL);
    g_autofree char *path = pc_test_path(relative);
    g_autofree char *ask = g_strdup_printf("env LC_ALL=%s locale decimal_point", name);
    g_autofree char *sign = NULL;
    g_autoptr(GSubprocess) process =
        g_subprocess_new(G_SUBPROCESS_FLAGS_NONE, NULL, "localedef", "-i", name, "-f", charset, path, NULL);

    if (process == NULL || !g_subprocess_wait_check(process, NULL, NULL)) {
        g_test_skip("the package locales is missing");
        return FALSE;
    }
    g_setenv("LOCPATH", folder, TRUE);
    g_assert_true(g_spawn_command_line_sync(ask, &sign, NULL, NULL, NULL));
    g_assert_cmpstr(sign, ==, ",\n");
    return TRUE;
}

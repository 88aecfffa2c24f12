#include "figure.h"

#include "number.h"

#include <string.h>

/* The inch and the avoirdupois ounce are exact, by the international agreement of 1959. */
static const struct {
    const char *names; /* with a space at each end */
    const char *base;
    double factor;
} units[] = {
    {" mm 毫米 公釐 公厘 ", "mm", 1},
    {" cm 厘米 公分 ", "mm", 10},
    {" in inch \" 英寸 英吋 吋 ", "mm", 25.4},
    {" g 克 公克 ", "g", 1},
    {" kg 千克 公斤 ", "g", 1000},
    {" oz 盎司 ", "g", 28.349523125},
};

/* 0 if @name is no unit of @base. */
static double
factor_of(const char *name, const char *base)
{
    g_autofree char *word = g_strconcat(" ", name, " ", NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(units) && strchr(name, ' ') == NULL; i++) {
        if (g_str_equal(units[i].base, base) && strstr(units[i].names, word) != NULL)
            return units[i].factor;
    }
    return 0;
}

/* Returns (transfer full): @text with what a Chinese input method makes of digits and points undone. */
static char *
make_plain(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *narrow = g_utf8_normalize(valid, -1, G_NORMALIZE_NFKC);
    GString *plain = g_string_ascii_down(g_string_new(narrow));

    g_string_replace(plain, "。", ".", 0);
    return g_strstrip(g_string_free(plain, FALSE));
}

const char *
pc_figure_parse(const char *text, const char *unit, double *value)
{
    g_autofree char *plain = make_plain(text);
    const gsize length = strspn(plain, "0123456789.,");
    g_autofree char *digits = g_strndup(plain, length);
    const char *name = g_strchug(plain + length);
    double number = 0;

    if (!pc_number_parse_typed(digits, &number))
        return pc_number_parse(g_strdelimit(digits, ",", '.'), &number) ? "ambiguous" : "no-number";
    if (*name == '\0')
        return "no-unit";

    const double factor = factor_of(name, unit);
    if (factor == 0)
        return "wrong-unit";
    *value = number * factor;
    return NULL;
}

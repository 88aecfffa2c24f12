/* Numbers, JSON and suggestions. */
#include "json-writer.h"
#include "number.h"
#include "suggest.h"
#include "support.h"

#include <math.h>

static void
test_number_parse(void)
{
    static const char *const refused[] = {"", " ", "1.2.3", "12 V", "nan", "inf", "1e999", "0x10", "1,5"};
    double value = 0;

    for (gsize i = 0; i < G_N_ELEMENTS(refused); i++)
        g_assert_false(pc_number_parse(refused[i], &value));
    g_assert_true(pc_number_parse(" -2.5E-1 ", &value));
    g_assert_cmpfloat(value, ==, -0.25);
    g_assert_true(pc_number_parse_typed("0,313", &value));
    g_assert_cmpfloat(value, ==, 0.313);
    g_assert_false(pc_number_parse_typed("1,000", &value));
}

static void
test_number_text(void)
{
    g_assert_cmpstr(pc_number_text(0.329).text, ==, "0.329");
    g_assert_cmpstr(pc_number_text(250).text, ==, "250");
    g_assert_cmpstr(pc_number_fixed(3.14159, 2).text, ==, "3.14");
    g_assert_cmpfloat(pc_number_round(0.1 + 0.2, 6), ==, 0.3);
    g_assert_cmpfloat(pc_number_round(1234567, 3), ==, 1230000);
    g_assert_cmpfloat(pc_number_round(0, 6), ==, 0);
}

static void
assert_as_libc(double value, guint decimals)
{
    g_autofree char *fixed = g_strdup_printf("%.*f", (int)decimals, value);
    g_autofree char *general = g_strdup_printf("%.10g", value + 0.0);
    const double expected = g_ascii_strtod(fixed, NULL);
    double parsed = NAN;

    g_assert_cmpstr(pc_number_text(value).text, ==, general);
    if (fabs(value) < 1e15)
        g_assert_cmpstr(pc_number_fixed(value, decimals).text, ==, fixed + (*fixed == '-' && expected == 0));
    g_assert_true(pc_number_parse(fixed, &parsed));
    g_assert_cmpmem(&parsed, sizeof parsed, &expected, sizeof expected);
}

/* Numbers of every length, and the doubles around halves and powers of ten, where rounding is closest. */
static void
test_number_as_libc(void)
{
    const char *asked = g_getenv("PANELCHECK_NUMBER_CASES");
    const guint64 count = asked != NULL ? g_ascii_strtoull(asked, NULL, 10) : 2000;
    g_autoptr(GRand) dice = g_rand_new_with_seed(1);

    for (guint64 i = 0; i < count; i++) {
        const guint decimals = (guint)g_rand_int_range(dice, 0, 10);
        const double size = (g_rand_boolean(dice) ? 1 : -1) * pow(10, g_rand_int_range(dice, -6, 18));
        const double any = g_rand_double(dice) * size;
        const double values[] = {any, size, size * (1 - 5e-11), (floor(any) + 0.5) / pow(10, decimals), 0};

        for (gsize j = 0; j < G_N_ELEMENTS(values); j++) {
            assert_as_libc(values[j], decimals);
            assert_as_libc(nextafter(values[j], INFINITY), decimals);
            assert_as_libc(nextafter(values[j], -INFINITY), decimals);
        }
    }
}

static void
test_json(void)
{
    g_autoptr(GString) json = g_string_new(NULL);

    pc_json_open(json, NULL, '{');
    pc_json_text(json, "a", "\"q\" \\ \n\x01");
    pc_json_open(json, "b", '[');
    pc_json_number(json, NULL, 0.329);
    pc_json_number(json, NULL, NAN);
    pc_json_close(json, ']');
    pc_json_close(json, '}');
    g_string_replace(json, ", ", ",", 0);
    g_string_replace(json, ": ", ":", 0);
    g_string_replace(json, "\\u000a", "\\n", 0);
    g_assert_cmpstr(json->str, ==, "{\"a\":\"\\\"q\\\" \\\\ \\n\\u0001\",\"b\":[0.329,null]}");
}

static void
test_suggest(void)
{
    static const char *const known[] = {"standard", "quick", "basic", NULL};
    g_autofree char *near = pc_suggest("Standart", known);

    g_assert_cmpstr(near, ==, "standard");
    g_assert_null(pc_suggest("zzzzzzzzzz", known));
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/number/parse", test_number_parse);
    g_test_add_func("/number/text", test_number_text);
    g_test_add_func("/number/as-libc", test_number_as_libc);
    g_test_add_func("/json/write", test_json);
    g_test_add_func("/suggest/nearest", test_suggest);
    return g_test_run();
}

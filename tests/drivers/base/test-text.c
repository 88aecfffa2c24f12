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
    g_test_add_func("/json/write", test_json);
    g_test_add_func("/suggest/nearest", test_suggest);
    return g_test_run();
}

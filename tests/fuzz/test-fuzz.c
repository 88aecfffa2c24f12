/* The fuzz targets as seeded property tests. */
#include "fuzz.h"
#include "support.h"

#define DEFAULT_ROUNDS 1200

/* Keeps the syntax whole, so that the value gets as far as the checks of its range. */
static void
replace_number(GString *input, gsize from, GRand *random)
{
    static const char *const numbers[] = {"0",          "-1",         "0.5",   "1e-320", "1e-30",
                                          "1e30",       "9.9E37",     "1e308", "-1e308", "65536",
                                          "2147483648", "4294967297", "nan"};
    gsize start = from;

    while (start < input->len && !g_ascii_isdigit(input->str[start]))
        start++;
    while (start > 0 && (g_ascii_isdigit(input->str[start - 1]) || input->str[start - 1] == '.'))
        start--;
    g_string_erase(input, (gssize)start, (gssize)strspn(input->str + start, "0123456789.eE+-"));
    g_string_insert(input, (gssize)start, numbers[g_rand_int_range(random, 0, G_N_ELEMENTS(numbers))]);
}

static void
mutate(GString *input, GRand *random)
{
    static const char *const words[] = {"nan",         "inf", "9.9E37", "e308", "-",   "0",
                                        "99999999999", ",",   ";",      "\"",   "=",   "[",
                                        "\n",          "\r",  "\xff",   "液",   "\035"};
    const gssize at = g_rand_int_range(random, 0, (gint32)input->len + 1);
    const gssize wanted = g_rand_int_range(random, 1, 20);
    const gssize span = MIN(wanted, (gssize)input->len - at);

    switch (g_rand_int_range(random, 0, 6)) {
    case 0:
        g_string_insert(input, at, words[g_rand_int_range(random, 0, G_N_ELEMENTS(words))]);
        break;
    case 1:
        g_string_erase(input, at, span);
        break;
    case 2:
        g_string_insert_len(input, at, input->str + at, span);
        break;
    case 3:
        if (span > 0)
            input->str[at] = (char)(input->str[at] ^ (1 << g_rand_int_range(random, 0, 8)));
        break;
    default:
        replace_number(input, (gsize)at, random);
    }
}

static gboolean
run_mutant(const FuzzTarget *target, GBytes *seed, GRand *random)
{
    g_autoptr(GString) input = g_string_new_len(g_bytes_get_data(seed, NULL), (gssize)g_bytes_get_size(seed));

    for (int count = g_rand_int_range(random, 1, 4); count > 0; count--)
        mutate(input, random);
    return target->run(input->str, input->len);
}

static void
test_target(gconstpointer data)
{
    const FuzzTarget *target = data;
    const char *asked = g_getenv("PANELCHECK_FUZZ_ROUNDS");
    const guint64 rounds = asked != NULL ? g_ascii_strtoull(asked, NULL, 10) : DEFAULT_ROUNDS;
    g_autoptr(GPtrArray) seeds = fuzz_seeds(target);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    guint64 accepted = 0;

    g_assert_true(seeds->len > 0);
    for (guint i = 0; i < seeds->len; i++) {
        if (!target->run(g_bytes_get_data(seeds->pdata[i], NULL), g_bytes_get_size(seeds->pdata[i])))
            g_error("seed %u of %s is refused", i, target->name);
    }
    for (guint64 i = 0; i < rounds; i++)
        accepted += run_mutant(target, seeds->pdata[i % seeds->len], random);
    /* Both kinds of property were put to the test. */
    g_assert_cmpuint(accepted, >, 0);
    g_assert_cmpuint(accepted, <, rounds);
    g_test_message("%u seeds; %" G_GUINT64_FORMAT " mutants accepted", seeds->len, accepted);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (const FuzzTarget *const *target = fuzz_targets; *target != NULL; target++) {
        g_autofree char *path = g_strconcat("/fuzz/", (*target)->name, NULL);

        g_test_add_data_func(path, *target, test_target);
    }
    return g_test_run();
}

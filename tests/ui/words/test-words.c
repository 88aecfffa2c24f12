/* Names, figures, advice and prompts, in English. */
#include "quantity.h"
#include "scan.h"
#include "support.h"
#include "words-tests.h"
#include "words.h"

static void
assert_taken(char *text, const char *expected)
{
    g_assert_cmpstr(text, ==, expected);
    g_free(text);
}

static void
test_every_id_has_a_name(void)
{
    g_auto(GStrv) quantities = pc_quantity_ids();
    g_auto(GStrv) steps = pc_sequencer_step_ids();

    for (GStrv id = quantities; *id != NULL; id++) {
        g_autofree char *name = pc_words_quantity(*id);
        g_assert_cmpstr(name, !=, *id);
    }
    for (GStrv id = steps; *id != NULL; id++)
        g_assert_cmpstr(pc_words_step(*id), !=, *id);
    for (PcRole role = 0; role < PC_N_ROLES; role++)
        g_assert_cmpstr(pc_words_role(pc_role_name(role)), !=, pc_role_name(role));
}

static void
test_quantities(void)
{
    static const char *const rows[][2] = {
        {"power.idd", "Logic current"},
        {"uniformity.13", "Uniformity, 13 points"},
        {"point.13.4.luminance", "Luminance at point 4 of 13"},
        {"point.5.2.y", "White y at point 2 of 5"},
        {"point.5.2.z", "point.5.2.z"},
        {"uniformity.%s", "uniformity.%s"},
        {"", ""},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++)
        assert_taken(pc_words_quantity(rows[i][0]), rows[i][1]);
}

static void
test_values(void)
{
    static const struct {
        double value;
        const char *unit;
        PcLimit limit;
        const char *shown;
        const char *required;
    } rows[] = {
        {221.347, "cd/m2", {187, 220, NAN}, "221.3 cd/m²", "at least 187 cd/m²"},
        {186.999, "cd/m2", {187, 220, NAN}, "186.999 cd/m²", "at least 187 cd/m²"},
        {250.01, "mA", {NAN, NAN, 250}, "250.01 mA", "at most 250 mA"},
        {3.3, "V", {3, 3.3, 3.6}, "3.3 V", "3 to 3.6 V"},
        {2, "", {2, NAN, 2}, "2", "exactly 2"},
        {45, "deg", {40, NAN, NAN}, "45°", "at least 40°"},
        {0.00005, "cd/m2", {NAN, 1, NAN}, "0.00005 cd/m²", ""},
        {0, "W", {NAN, NAN, NAN}, "0 W", ""},
        {NAN, "K", {NAN, NAN, NAN}, "–", ""},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(PcRecord) record = pc_record_new();
        PcMeasurement *measurement = pc_record_add_measurement(record, "id", "step", rows[i].unit);

        measurement->value = rows[i].value;
        measurement->limit = rows[i].limit;
        assert_taken(pc_words_value(measurement), rows[i].shown);
        assert_taken(pc_words_requirement(measurement), rows[i].required);
    }
}

static void
test_times(void)
{
    assert_taken(pc_words_duration(-3), "0 s");
    assert_taken(pc_words_duration(59.6), "1 min 0 s");
    assert_taken(pc_words_duration(1780), "29 min 40 s");
    assert_taken(pc_words_duration(7380), "2 h 3 min");
    assert_taken(pc_words_duration(NAN), "–");
    /* TZ=Asia/Taipei date -d @1700000000 */
    assert_taken(pc_words_time(1700000000000), "2023-11-15 06:13:20");
    assert_taken(pc_words_time(G_MAXINT64), "–");
}

static void
test_every_cause_has_words(void)
{
    g_autoptr(GHashTable) faults = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    g_hash_table_add(faults, pc_words_fault("from-a-later-version", NULL));
    for (PcError code = 0; code < PC_N_ERRORS; code++) {
        g_autofree char *advice = pc_words_advice(pc_error_name(code), NULL);
        char *fault = pc_words_fault(pc_error_name(code), NULL);

        g_assert_nonnull(fault);
        g_assert_true(g_hash_table_add(faults, fault));
        g_assert_true(g_str_has_suffix(advice, "."));
    }
    for (PcScanError code = 0; code <= PC_SCAN_ERROR_DUPLICATE; code++) {
        g_autoptr(GError) error = g_error_new_literal(PC_SCAN_ERROR, code, "detail");
        char *refusal = pc_words_error(error);

        pc_assert_contains(refusal, "can");
        g_assert_true(g_hash_table_add(faults, refusal));
    }
}

static void
test_errors(void)
{
    g_autoptr(GError) lost = g_error_new_literal(PC_ERROR, PC_ERROR_TIMEOUT, "colorimeter (ca410): silent");
    g_autoptr(GError) busy = g_error_new_literal(PC_ERROR, PC_ERROR_BUSY, "results (old).db: locked");
    g_autoptr(GError) foreign = g_error_new_literal(G_IO_ERROR, G_IO_ERROR_NOT_FOUND, "gone");

    assert_taken(pc_words_error(lost),
                 "Colorimeter: No answer in time. Check the colorimeter's cable and its "
                 "power, then try again.");
    assert_taken(pc_words_error(busy), "In use by another program. Close the other program, then try again.");
    assert_taken(pc_words_error(foreign),
                 "Unexpected fault. Try again. If it happens again, call the station's engineer.");
}

static void
test_every_prompt_has_words(void)
{
    for (PcPromptKind kind = 0; kind < PC_N_PROMPTS; kind++) {
        const PcPrompt prompt = {kind, "<b>%s", NULL, 2, 13, 77.4, 43.6};
        g_autofree char *text = pc_words_prompt(&prompt);
        g_autofree char *terminal = pc_prompt_describe(&prompt);

        g_assert_true(g_str_has_suffix(text, pc_prompt_is_question(kind) ? "?" : "."));
        if (strstr(terminal, prompt.subject) != NULL)
            pc_assert_contains(text, prompt.subject);
        if (kind == PC_PROMPT_PLACE_PROBE)
            pc_assert_contains(text, "2 of 13: 77 mm from the left, 44 mm from the top");
    }
}

int
main(int argc, char **argv)
{
    if (g_strcmp0(argv[1], "--speak") == 0)
        return speak();
    g_setenv("TZ", "Asia/Taipei", TRUE);
    pc_test_init(&argc, &argv);
    g_test_add_func("/names/every-id", test_every_id_has_a_name);
    g_test_add_func("/names/quantities", test_quantities);
    g_test_add_func("/figures/values", test_values);
    g_test_add_func("/figures/times", test_times);
    g_test_add_func("/advice/every-cause", test_every_cause_has_words);
    g_test_add_func("/advice/errors", test_errors);
    g_test_add_func("/prompts/every-kind", test_every_prompt_has_words);
    add_reason_tests();
    add_language_tests();
    return g_test_run();
}

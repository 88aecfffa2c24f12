/* The reasons for records that the sequencer really makes. */
#include "rig.h"
#include "words-tests.h"
#include "words.h"

static const struct Case {
    const char *path;
    const char *panel;
    const char *reasons; /* a glob, with "|" between reasons */
} cases[] = {
    {"/reasons/good", NULL, ""},
    {"/reasons/dim", "noise=0\nluminance=171", "Too dim: 171 cd/m², needs at least 187"},
    {"/reasons/inrush", "inrush=2400", "Inrush current too high: 2??? mA, may be at most 2000"},
    {"/reasons/shorted", "idd=900", "Logic current too high: * mA, may be at most ???"},
    {"/reasons/no-edid", "edid=none", "The panel gives no EDID, though its cable is seated"},
    {"/reasons/no-light", "luminance=0", "Wrong picture: the panel does not show white"},
    {"/reasons/cable-loose", "[bench]\ncable_loose=true", "No current reaches the panel"},
    {"/reasons/slow-ramp", "[bench]\nvdd_rise=0.7", "Test conditions not met"},
    {"/reasons/panel-before-station", "inrush=2400\n[bench]\nstray_light=3",
     "Inrush current too high: *|Too much stray light"},
};

static char *
joined_reasons(const PcRecord *record)
{
    g_auto(GStrv) reasons = pc_words_reasons(record);

    return g_strjoinv("|", reasons);
}

static void
assert_no_raw_ids(const PcRecord *record)
{
    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *measurement = record->measurements->pdata[i];
        g_autofree char *name = pc_words_quantity(measurement->id);

        g_assert_cmpstr(name, !=, measurement->id);
    }
    for (guint i = 0; i < record->steps->len; i++) {
        const PcStepResult *step = record->steps->pdata[i];
        g_assert_cmpstr(pc_words_step(step->id), !=, step->id);
    }
    for (guint i = 0; i < record->deviations->len; i++)
        g_assert_cmpstr(pc_words_deviation(record->deviations->pdata[i]), !=, record->deviations->pdata[i]);
}

static void
test_case(gconstpointer data)
{
    const struct Case *row = data;
    g_autoptr(Rig) rig = rig_new("B140XTN02.4", NULL);
    g_autoptr(PcRecord) record = rig_inspect(rig, row->panel);
    g_autofree char *reasons = joined_reasons(record);

    if (!g_pattern_match_simple(row->reasons, reasons))
        g_assert_cmpstr(reasons, ==, row->reasons);
    assert_no_raw_ids(record);
}

static void
test_wrong_model_is_one_reason(void)
{
    g_autoptr(Rig) rig = rig_new("B140XTN02.4", NULL);
    GBytes *other = pc_catalog_model(rig->catalog, "B140HAN01.2", NULL)->edids->pdata[0];
    g_autofree char *path = pc_test_write("other.bin", g_bytes_get_data(other, NULL), 128);
    g_autofree char *panel = g_strconcat("edid=", path, NULL);
    g_autoptr(PcRecord) record = rig_inspect(rig, panel);
    g_auto(GStrv) reasons = pc_words_reasons(record);

    g_assert_cmpuint(g_strv_length(reasons), ==, 1);
    pc_assert_contains(reasons[0], "Not this model: EDID product code is 0x");
}

static void
test_live_connector_comes_first(void)
{
    g_autoptr(Rig) rig = rig_new("B140XTN02.4", NULL);
    g_autoptr(PcRecord) record = rig_inspect(rig, "luminance=171");
    PcStepResult *last = record->steps->pdata[record->steps->len - 1];

    last->outcome = PC_OUTCOME_ERROR;
    last->cause = g_strdup("still-powered");

    g_auto(GStrv) reasons = pc_words_reasons(record);
    g_assert_cmpuint(g_strv_length(reasons), ==, 2);
    g_assert_cmpstr(reasons[0], ==, "The panel may still be powered");
}

static void
test_empty_record(void)
{
    g_autoptr(PcRecord) record = pc_record_new();
    g_autofree char *reasons = joined_reasons(record);

    g_assert_cmpstr(reasons, ==, "The test did not reach a verdict");
}

void
add_reason_tests(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        g_test_add_data_func(cases[i].path, &cases[i], test_case);
    g_test_add_func("/reasons/wrong-model", test_wrong_model_is_one_reason);
    g_test_add_func("/reasons/live-connector", test_live_connector_comes_first);
    g_test_add_func("/reasons/empty-record", test_empty_record);
}

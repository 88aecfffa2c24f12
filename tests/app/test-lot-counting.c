/* Plans are MIL-STD-105E's at level II, for AQL 0.65 major and 1.5 minor:
 *   200 panels, normal:  major 20, 0/1; minor 32, 1/2
 *   200 panels, reduced: major  8, 0/1; minor 13, 0/2
 *   400 panels, normal:  major 80, 1/2; minor 50, 2/3 */
#include "test-lot-counting.h"

#include "lot-count.h"
#include "support.h"

#define PASS .verdict = PC_OUTCOME_PASS
#define MAJOR .verdict = PC_OUTCOME_FAIL, .severity = PC_SEVERITY_MAJOR
#define MINOR .verdict = PC_OUTCOME_FAIL, .severity = PC_SEVERITY_MINOR
#define ADD(count, name, ...) add(count, (PcLotRun){.serial = (name), __VA_ARGS__})

static PcLot *
new_lot(guint size)
{
    PcLot *lot = pc_lot_new();

    lot->id = g_strdup("L");
    lot->model = g_strdup("M");
    lot->size = size;
    return lot;
}

static PcLot *
new_listed_lot(guint size)
{
    PcLot *lot = new_lot(size);

    lot->serials = g_new0(char *, size + 1);
    for (guint i = 0; i < size; i++)
        lot->serials[i] = g_strdup_printf("%u", i);
    return lot;
}

static void
add(PcLotCount *count, PcLotRun run)
{
    run.id = "run";
    run.started_ms = MAX(run.started_ms, 1);
    if (run.model == NULL)
        run.model = "m";
    pc_lot_count_add(count, &run);
}

static void
add_passes(PcLotCount *count, guint n)
{
    for (guint i = 0; i < n; i++) {
        g_autofree char *serial = g_strdup_printf("P%u", pc_lot_count_status(count)->panels->len);

        ADD(count, serial, PASS);
    }
}

/* @expected: the state, then the panels inspected, the major and the minor defectives. */
static void
expect(const PcLotCount *count, const char *expected)
{
    const PcLotStatus *status = pc_lot_count_status(count);
    g_autofree char *found =
        g_strdup_printf("%s %u %u %u", pc_lot_state_name(status->state), status->inspected,
                        status->major_defectives, status->minor_defectives);

    g_assert_cmpstr(found, ==, expected);
}

static void
test_two_plans(void)
{
    g_autoptr(PcLotCount) count = pc_lot_count_new(new_lot(200), NULL);

    add_passes(count, 20);
    ADD(count, "beyond the major plan", MAJOR);
    add_passes(count, 9);
    expect(count, "open 30 0 0");
    ADD(count, "31st", PASS, .started_ms = 77);
    expect(count, "accepted 31 0 0");
    ADD(count, "32nd", MINOR);
    ADD(count, "33rd", MINOR);
    expect(count, "accepted 32 0 1");
    g_assert_cmpstr(pc_lot_count_panel(count, "33rd")->left_out, ==, "beyond-sample");
    g_assert_cmpint(pc_lot_count_status(count)->decided_ms, ==, 77);
}

static void
test_gap(void)
{
    for (int last_is_bad = 0; last_is_bad < 2; last_is_bad++) {
        PcLot *lot = new_lot(200);

        lot->sampling.stringency = PC_STRINGENCY_REDUCED;
        g_autoptr(PcLotCount) count = pc_lot_count_new(lot, NULL);

        add_passes(count, 11);
        expect(count, "open 11 0 0");
        add_passes(count, 1);
        expect(count, "accepted 12 0 0");
        g_assert_true(pc_lot_count_status(count)->in_gap);
        add(count, last_is_bad ? (PcLotRun){.serial = "last", MINOR} : (PcLotRun){.serial = "last", PASS});
        expect(count, last_is_bad ? "accepted 13 0 1" : "accepted 13 0 0");
        g_assert_cmpint(pc_lot_count_status(count)->in_gap, ==, last_is_bad);
    }
}

static void
test_invalid_runs(void)
{
    PcLot *lot = new_lot(200);

    lot->allowed_deviations = g_strsplit("points", ";", -1);
    g_autoptr(PcLotCount) count = pc_lot_count_new(lot, NULL);

    ADD(count, "error", .verdict = PC_OUTCOME_ERROR);
    ADD(count, "aborted", .verdict = PC_OUTCOME_ABORTED);
    ADD(count, "model", MAJOR, .model = "N");
    ADD(count, "deviation", MAJOR, .deviations = (const char *[]){"points", "warmup", NULL});
    expect(count, "open 0 0 0");
    for (guint i = 0; i < 4; i++) {
        const PcLotPanel *panel = pc_lot_count_status(count)->panels->pdata[i];

        g_assert_cmpstr(panel->left_out, ==, panel->serial);
    }
    ADD(count, "error", PASS, .deviations = (const char *[]){"points", NULL});
    expect(count, "open 1 0 0");
}

static void
test_retests(void)
{
    g_autoptr(PcLotCount) count = pc_lot_count_new(new_lot(200), NULL);

    ADD(count, "A", PASS);
    ADD(count, "A", MAJOR);
    expect(count, "open 1 0 0");
    g_assert_true(pc_lot_count_panel(count, "A")->failed_later);
    ADD(count, "B", MAJOR);
    ADD(count, "B", PASS);
    ADD(count, "B", .verdict = PC_OUTCOME_ERROR, .retest_reason = "cable");
    ADD(count, "B", PASS, .retest_reason = "reworked", .after_disposition = TRUE);
    expect(count, "rejected 2 1 0");
    g_assert_false(pc_lot_count_status(count)->revised);
    ADD(count, "B", PASS, .retest_reason = "cable");
    expect(count, "open 2 0 0");
    g_assert_true(pc_lot_count_status(count)->revised);
    g_assert_cmpstr(pc_lot_count_panel(count, "B")->retest_reason, ==, "cable");
}

static void
test_cut_short(void)
{
    for (int hides_major = 0; hides_major < 2; hides_major++) {
        g_autoptr(PcLotCount) count = pc_lot_count_new(new_lot(200), NULL);

        ADD(count, "A", MINOR, .cut_short = TRUE);
        add_passes(count, 40);
        expect(count, "open 31 0 1");
        g_assert_cmpstr(pc_lot_count_panel(count, "A")->left_out, ==, "cut-short");
        add(count, hides_major ? (PcLotRun){.serial = "A", MAJOR} : (PcLotRun){.serial = "A", PASS});
        expect(count, hides_major ? "rejected 32 1 1" : "accepted 32 0 1");
    }
}

static void
test_drawn_sample(void)
{
    g_autoptr(GRand) dice = g_rand_new_with_seed(1);
    PcLot *lot = new_listed_lot(200);

    g_assert_true(pc_lot_draw(lot, dice, NULL));
    g_assert_cmpuint(g_strv_length(lot->sample), ==, 32);
    g_autoptr(PcLotCount) count = pc_lot_count_new(lot, NULL);

    for (char **serial = lot->serials; *serial != NULL; serial++) {
        if (g_strv_contains((const char *const *)lot->sample, *serial))
            continue;
        ADD(count, *serial, MAJOR);
        g_assert_cmpstr(pc_lot_count_panel(count, *serial)->left_out, ==, "not-drawn");
    }
    g_assert_cmpuint(pc_lot_count_status(count)->panels->len, ==, 200 - 32);
    ADD(count, "stranger", PASS);
    g_assert_cmpstr(pc_lot_count_panel(count, "stranger")->left_out, ==, "not-listed");
    ADD(count, lot->sample[20], MAJOR);
    expect(count, "open 1 0 0");
    ADD(count, lot->sample[19], MAJOR);
    expect(count, "rejected 2 1 0");
}

/* Each of 10 serials should come first in a tenth of 5,000 draws; the band is 4.7 standard deviations. */
static void
test_fair_draw(void)
{
    g_autoptr(GRand) dice = g_rand_new_with_seed(2);
    g_autoptr(PcLot) lot = new_listed_lot(10);
    guint firsts[10] = {0};

    for (int i = 0; i < 5000; i++) {
        g_assert_true(pc_lot_draw(lot, dice, NULL));
        firsts[lot->sample[0][0] - '0']++;
    }
    for (int i = 0; i < 10; i++)
        g_assert_cmpfloat_with_epsilon(firsts[i], 500, 100);
    lot->size = 11;
    g_assert_false(pc_lot_draw(lot, dice, NULL));
}

/* The textbook rule for 400 panels, on a whole sample whose panels from @known on are all like @rest. */
static gboolean
would_accept(const PcSeverity *panels, guint known, PcSeverity rest)
{
    guint major = 0;
    guint minor = 0;

    for (guint i = 0; i < 80; i++) {
        major += (i < known ? panels[i] : rest) == PC_SEVERITY_MAJOR;
        minor += (i < known ? panels[i] : rest) == PC_SEVERITY_MINOR && i < 50;
    }
    return major <= 1 && minor <= 2;
}

static void
test_as_soon_as_certain(void)
{
    g_autoptr(GRand) dice = g_rand_new_with_seed(3);
    guint endings[PC_LOT_REJECTED + 1] = {0};

    for (int trial = 0; trial < 300; trial++) {
        g_autoptr(PcLotCount) count = pc_lot_count_new(new_lot(400), NULL);
        PcSeverity panels[100];

        for (guint i = 0; i < G_N_ELEMENTS(panels); i++) {
            const double roll = g_rand_double(dice);
            g_autofree char *serial = g_strdup_printf("%u", i);

            panels[i] = roll < 0.012 ? PC_SEVERITY_MAJOR : roll < 0.05 ? PC_SEVERITY_MINOR : PC_SEVERITY_NONE;
            ADD(count, serial, .severity = panels[i],
                .verdict = panels[i] == PC_SEVERITY_NONE ? PC_OUTCOME_PASS : PC_OUTCOME_FAIL);
            const PcLotState state = pc_lot_count_status(count)->state;

            g_assert_cmpint(state == PC_LOT_REJECTED, ==, !would_accept(panels, i + 1, PC_SEVERITY_NONE));
            g_assert_cmpint(state == PC_LOT_ACCEPTED, ==,
                            would_accept(panels, i + 1, PC_SEVERITY_MAJOR) &&
                                would_accept(panels, i + 1, PC_SEVERITY_MINOR));
        }
        g_assert_false(pc_lot_count_status(count)->revised);
        endings[pc_lot_count_status(count)->state]++;
    }
    g_assert_cmpuint(MIN(endings[PC_LOT_ACCEPTED], endings[PC_LOT_REJECTED]), >, 50);
}

void
pc_add_lot_counting_tests(void)
{
    g_test_add_func("/lots/count/two-plans", test_two_plans);
    g_test_add_func("/lots/count/gap", test_gap);
    g_test_add_func("/lots/count/invalid-runs", test_invalid_runs);
    g_test_add_func("/lots/count/retests", test_retests);
    g_test_add_func("/lots/count/cut-short", test_cut_short);
    g_test_add_func("/lots/count/drawn-sample", test_drawn_sample);
    g_test_add_func("/lots/count/fair-draw", test_fair_draw);
    g_test_add_func("/lots/count/as-soon-as-certain", test_as_soon_as_certain);
}

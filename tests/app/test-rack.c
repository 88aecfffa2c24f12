/* Warm-up `rack`: its books, its credit, and that it passes no panel that the full time fails. */
#include "cli.h"
#include "rig.h"
#include "store-rack.h"

#define ADD "rack add " PC_CLI_SERIAL " --sim --model " PC_CLI_MODEL
#define RUN PC_CLI_RUN " --sim --warmup rack --json"
#define FULL_S 1800
#define HANDLING_S 20

static void
test_proof(void)
{
    static const struct {
        PcMoment left; /* none without a machine */
        PcMoment now;
        double rack_s;
        double gap_s;
    } cases[] = {
        {{0}, {0, 700000, "a", "pc"}, 600, 0},                           /* the clock was set back */
        {{0}, {G_MAXINT32, 101000, "a", "pc"}, 1, 0},                    /* and forward */
        {{0}, {G_MAXINT32, 300000, "b", "pc"}, 300, 0},                  /* a restart */
        {{0}, {G_MAXINT32, 900000, "b", "other"}, 0, 0},                 /* a copied database */
        {{0}, {G_MAXINT32, 0, "", "pc"}, 0, 0},                          /* no boot id */
        {{0, 400000, "a", "pc"}, {0, 420000, "a", "pc"}, 300, 20},       /* a move */
        {{0, 400000, "a", "pc"}, {0, 420000, "b", "pc"}, 300, INFINITY}, /* a restart in it */
        {{0, 400000, "a", "pc"}, {0, 390000, "a", "pc"}, 300, INFINITY},
    };
    g_autofree char *path = pc_test_path("rack.db");
    g_autoptr(PcStore) store = pc_store_open(path, FALSE, NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PcRackEntry) entry = NULL;
        g_autoptr(PcRackEntry) second = NULL;

        g_assert_true(
            pc_store_rack_add(store, "S", "M", &(PcMoment){5000000, 100000, "a", "pc"}, NULL, NULL));
        /* Only the first leaving counts. */
        if (*cases[i].left.machine != '\0')
            g_assert_true(pc_store_rack_leave(store, "S", &cases[i].left, NULL, NULL) &&
                          pc_store_rack_leave(store, "S", &cases[i].now, NULL, NULL));
        g_assert_true(pc_store_rack_claim(store, "S", &entry, NULL) &&
                      pc_store_rack_claim(store, "S", &second, NULL));
        g_assert_null(second);
        g_assert_cmpfloat(pc_rack_entry_stay(entry, &cases[i].now).rack_s, ==, cases[i].rack_s);
        g_assert_cmpfloat(pc_rack_entry_stay(entry, &cases[i].now).gap_s, ==, cases[i].gap_s);
    }
    g_assert_false(pc_store_rack_skip(store, 60, NULL));
}

/* @warmed_s is how long the rack really lit the panel. */
static PcRecord *
inspect(Rig *rig, const char *panel, PcRackStay stay, double warmed_s)
{
    rig->job.warmup = PC_WARMUP_RACK;
    rig->job.rack = stay;
    rig_load(rig, panel);
    pc_sim_world_warm(rig->world, warmed_s, stay.gap_s);

    PcRecord *record = rig_try(rig, NULL);
    g_assert_nonnull(record);
    g_assert_null(strchr(rig->log->str, '!'));
    return record;
}

static void
test_fifty_an_hour(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(rig_models); i++) {
        g_autoptr(Rig) rig = rig_new(rig_models[i], NULL);
        g_autoptr(PcRecord) record = inspect(rig, "", (PcRackStay){TRUE, FULL_S, HANDLING_S}, FULL_S);

        g_test_message("%s: %.1f s", rig_models[i], record->duration_s);
        assert_verdict(record, PC_OUTCOME_PASS);
        g_assert_cmpuint(record->deviations->len, ==, 0);
        g_assert_cmpfloat(record->duration_s + HANDLING_S, <=, 3600.0 / 50);
    }
}

static void
test_credit(void)
{
    g_autoptr(Rig) rig = rig_new(PC_CLI_MODEL, NULL);
    g_autoptr(PcRecord) first = inspect(rig, "noise=0", (PcRackStay){TRUE, FULL_S, 0}, FULL_S);
    g_autoptr(PcRecord) second = inspect(rig, "noise=0", (PcRackStay){TRUE, FULL_S, 0}, FULL_S);
    const double dark_s = measured(second, "rack.gap")->value;
    const struct {
        PcRackStay stay;
        double warmed_s;
        const char *fact;
        double least_s;
        double most_s;
    } cases[] = {
        {{TRUE, FULL_S, 59.5 - dark_s}, FULL_S, "credited", 15, 60},
        {{TRUE, FULL_S, 60.5 - dark_s}, FULL_S, "gap-too-long", FULL_S, 1860},
        {{TRUE, FULL_S, INFINITY}, FULL_S, "gap-unknown", FULL_S, 1860},
        {{TRUE, 1500, 20}, 1500, "credited", 300, 360},
        {{TRUE, FULL_S, 20}, 0, "credited", 120, FULL_S}, /* a dead place on the rack */
    };

    g_assert_cmpfloat(measured(first, "rack.gap")->value, >, 1);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PcRecord) record = inspect(rig, "noise=0\nwarmup_sag=4", cases[i].stay, cases[i].warmed_s);

        assert_verdict(record, PC_OUTCOME_PASS);
        g_assert_cmpstr(pc_record_fact(record, "rack"), ==, cases[i].fact);
        g_assert_cmpfloat(record->duration_s, >=, cases[i].least_s);
        g_assert_cmpfloat(record->duration_s, <=, cases[i].most_s);
    }
}

/* Half the heat is gone after ln 2 time constants: 200 (1 + 0.1 (0.5 - e^-1.8)) is 206.7. */
static void
test_virtual_panel_cools(void)
{
    g_autoptr(Rig) rig = rig_new(PC_CLI_MODEL, NULL);

    rig_load(rig, "noise=0\nluminance=200\nwarmup_sag=10\nwarmup_time_constant=1000");
    pc_sim_world_warm(rig->world, 1e5, 693);

    g_autoptr(PcRecord) record = rig_try(rig, NULL);
    g_assert_cmpfloat_with_epsilon(measured(record, "white.luminance")->value, 206.7, 0.3);
}

/* Within 0.01 to 1 times @reach of @limit, on either side. */
static double
near(GRand *dice, double limit, double reach)
{
    return limit + (g_rand_boolean(dice) ? reach : -reach) * pow(10, g_rand_double_range(dice, -2, 0));
}

static char *
make_panel(GRand *dice, const PcModel *model)
{
    const PcLimit x = pc_model_limit(model, "white.x");
    const PcLimit y = pc_model_limit(model, "white.y");
    const PcLimit contrast = pc_model_limit(model, "contrast");
    const double least_cd_m2 = pc_model_limit(model, "white.luminance").min;
    GString *text = g_string_new("noise=0\n");

    g_string_append_printf(text, "warmup_sag=%f\n", g_rand_double_range(dice, 0, 10));
    g_string_append_printf(text, "warmup_time_constant=%f\n", g_rand_double_range(dice, 30, 600));
    g_string_append_printf(text, "warmup_x=%f\n", g_rand_double_range(dice, -0.01, 0.01));
    g_string_append_printf(text, "warmup_y=%f\n", g_rand_double_range(dice, -0.01, 0.01));
    switch (g_rand_int_range(dice, 0, 4)) {
    case 0:
        g_string_append_printf(text, "white=%f;0.329\n",
                               near(dice, g_rand_boolean(dice) ? x.min : x.max, 0.015));
        break;
    case 1:
        g_string_append_printf(text, "white=0.313;%f\n",
                               near(dice, g_rand_boolean(dice) ? y.min : y.max, 0.015));
        break;
    case 2:
        g_string_append_printf(text, "contrast=%f\n", fmin(contrast.min, contrast.typ) * near(dice, 1, 0.2));
        break;
    default:
        g_string_append_printf(text, "luminance=%f\n", least_cd_m2 * near(dice, 1, 0.12));
    }
    return g_string_free(text, FALSE);
}

static void
test_no_false_pass(void)
{
    const char *size = g_getenv("PANELCHECK_RACK_PANELS");
    const guint count = size != NULL ? (guint)g_ascii_strtoull(size, NULL, 10) : 8;
    guint failed = 0;
    guint early = 0;

    for (guint seed = 0; seed < count; seed++) {
        g_autoptr(GRand) dice = g_rand_new_with_seed(seed);
        g_autoptr(Rig) rig = rig_new(rig_models[seed % G_N_ELEMENTS(rig_models)], NULL);
        g_autofree char *panel = make_panel(dice, rig->job.model);
        const double rack_s = g_rand_double_range(dice, 1200, 3600);
        const PcRackStay stay = {TRUE, rack_s, g_rand_double_range(dice, 5, 55)};
        /* One place in ten has no power. */
        g_autoptr(PcRecord) racked = inspect(rig, panel, stay, seed % 10 == 7 ? 0 : rack_s);

        rig->job.warmup = PC_WARMUP_FULL;
        g_autoptr(PcRecord) full = rig_inspect(rig, panel);
        if (racked->verdict != full->verdict)
            g_error("seed %u: %s with rack, %s with full:\n%s", seed, pc_outcome_name(racked->verdict),
                    pc_outcome_name(full->verdict), panel);
        failed += full->verdict == PC_OUTCOME_FAIL;
        early += racked->duration_s < FULL_S;
    }
    g_test_message("%u panels: %u failed, %u ended early", count, failed, early);
    g_assert_cmpuint(failed, >, 0);
}

static double
figure(const GPtrArray *runs, const char *id)
{
    return json_object_get_double_member(pc_json_item(runs->pdata[0], "measurements", id), "value");
}

static double
duration_s(const GPtrArray *runs)
{
    return json_object_get_double_member(runs->pdata[0], "duration_s");
}

static void
test_commands(void)
{
    g_autoptr(GPtrArray) added = pc_cli_json(ADD " --json", 0);
    pc_assert_member(added->pdata[0], "state", "warming");
    g_autoptr(GPtrArray) later = pc_cli_json("rack skip 30 --sim --json", 0);
    pc_assert_member(later->pdata[0], "state", "ready");

    g_autoptr(GPtrArray) run = pc_cli_json(RUN " --trace run.trace", 0);
    g_assert_cmpfloat(duration_s(run), <, 100);
    g_assert_cmpfloat(figure(run, "rack.time"), >=, FULL_S);
    g_autoptr(GPtrArray) replayed = pc_cli_json("replay run.trace --json", 0);
    g_assert_cmpfloat(figure(replayed, "rack.gap"), ==, figure(run, "rack.gap"));

    g_autoptr(GPtrArray) left = pc_cli_json("rack list --sim --json", 0);
    g_assert_cmpuint(left->len, ==, 0);
    g_autoptr(GPtrArray) again = pc_cli_json(RUN, 0);
    g_assert_cmpfloat(duration_s(again), >, FULL_S);

    pc_cli_expect(ADD, 0);
    pc_cli_expect("rack skip 30 --sim", 0);
    pc_cli_expect("rack remove --sim " PC_CLI_SERIAL, 0);
    pc_cli_expect("rack skip 2 --sim", 0);
    g_autoptr(GPtrArray) slow = pc_cli_json(RUN, 0);
    g_assert_cmpfloat(figure(slow, "rack.gap"), >, 120);
    g_assert_cmpfloat(duration_s(slow), >, FULL_S);
}

static void
test_refusals(void)
{
    pc_cli_expect("rack list", 0);
    pc_cli_expect("rack remove " PC_CLI_SERIAL, 1);
    pc_cli_expect("rack add " PC_CLI_SERIAL, 2);
    pc_cli_expect("rack add x --model " PC_CLI_MODEL, 2);
    pc_cli_expect("rack skip 30", 2);
    pc_cli_expect("rack list --db missing.db", 2);
    pc_cli_expect("rack clear", 2);
    g_assert_false(pc_cli_exists("data/panelcheck/results.db"));
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/rack/proof", test_proof);
    g_test_add_func("/rack/fifty-an-hour", test_fifty_an_hour);
    g_test_add_func("/rack/credit", test_credit);
    g_test_add_func("/rack/virtual-panel-cools", test_virtual_panel_cools);
    g_test_add_func("/rack/no-false-pass", test_no_false_pass);
    g_test_add_func("/rack/commands", test_commands);
    g_test_add_func("/rack/refusals", test_refusals);
    return g_test_run();
}

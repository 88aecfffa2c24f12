/* The same cases for every driver in the supply role's table, each against its simulator. */
#include "supply-rig.h"

#include <math.h>

typedef struct {
    const char *driver;
    const char *model;
    gboolean has_protection;
    const char *trip[3]; /* what makes VDD trip; the SPD3303X cannot, and is switched off instead */
} Make;

static const Make makes[] = {
    {"rigol-dp800", "DP832", TRUE, {":OUTP:OVP:VAL CH3,3\n"}},
    {"siglent-spd3303x", "SPD3303X", FALSE, {"OUTP CH1,OFF\n"}},
    {"keysight-e36300", "E36312A", TRUE, {"INST:NSEL 1\n", "VOLT:PROT 3\n"}},
    {"rs-hmp", "HMP4040", TRUE, {"INST:NSEL 1\n", "VOLT:PROT:LEV 3\n"}},
    {"rs-nge", "NGE103B", TRUE, {"INST:NSEL 1\n", "VOLT:PROT:LEV 3\n"}},
    {"korad-ka3005p", "KA3005P", FALSE, {"OCP1", "ISET1:0.100"}},
};

static const Make *
make_of(const char *driver)
{
    for (gsize i = 0; i < G_N_ELEMENTS(makes); i++) {
        if (g_str_equal(makes[i].driver, driver))
            return &makes[i];
    }
    g_error("%s needs a row in this test's table", driver);
}

static void
assert_reads(SupplyRig *rig, PcRail rail, double voltage_v, double current_a)
{
    const PcRailReading reading = supply_rig_read(rig, rail);

    g_assert_true(reading.regulating);
    g_assert_cmpfloat_with_epsilon(reading.voltage_v, voltage_v, 0.001);
    g_assert_cmpfloat_with_epsilon(reading.current_a, current_a, 0.001);
}

static void
assert_lit(SupplyRig *rig)
{
    assert_reads(rig, PC_RAIL_VDD, 3.3, SUPPLY_RIG_IDD_A);
    assert_reads(rig, PC_RAIL_VLED, 12, SUPPLY_RIG_ILED_A);
}

static void
test_identity(gconstpointer driver)
{
    g_autoptr(SupplyRig) rig = supply_rig_new(driver);

    g_assert_true(pc_instrument_connect(&rig->supply->base, NULL, NULL));
    pc_assert_contains(rig->supply->base.identity, make_of(driver)->model);
    g_assert_false(supply_rig_is_live(rig, PC_RAIL_VDD) || supply_rig_is_live(rig, PC_RAIL_VLED));

    supply_rig_light(rig);
    pc_instrument_disconnect(&rig->supply->base);
    g_assert_true(pc_instrument_connect(&rig->supply->base, NULL, NULL));
    assert_lit(rig);
}

/* The panel takes the same power at any voltage in its range. */
static void
test_values(gconstpointer driver)
{
    static const double voltages_v[] = {3.6, 3.0};
    g_autoptr(SupplyRig) rig = supply_rig_new(driver);

    supply_rig_light(rig);
    assert_lit(rig);
    for (gsize i = 0; i < G_N_ELEMENTS(voltages_v); i++) {
        g_assert_true(
            pc_supply_set(rig->supply, PC_RAIL_VDD, voltages_v[i], voltages_v[i] + 0.1, NULL, NULL));
        supply_rig_wait(rig);
        assert_reads(rig, PC_RAIL_VDD, voltages_v[i], SUPPLY_RIG_IDD_A * 3.3 / voltages_v[i]);
        assert_reads(rig, PC_RAIL_VLED, 12, SUPPLY_RIG_ILED_A);
    }
}

/* Also when the limit is only just reached, and the voltage has hardly sagged. */
static void
test_current_limit(gconstpointer driver)
{
    static const double draws_a[PC_N_RAILS] = {SUPPLY_RIG_IDD_A, SUPPLY_RIG_ILED_A};
    static const double shortfalls_a[] = {0.05, 0.001};
    g_autoptr(SupplyRig) rig = supply_rig_new(driver);

    for (PcRail rail = 0; rail < PC_N_RAILS; rail++) {
        for (gsize i = 0; i < G_N_ELEMENTS(shortfalls_a); i++) {
            rig->supply->current_limit_a[rail] = draws_a[rail] - shortfalls_a[i];
            rig->supply->current_limit_a[1 - rail] = 1;
            supply_rig_light(rig);

            const PcRailReading reading = supply_rig_read(rig, rail);

            g_assert_false(reading.regulating);
            g_assert_cmpfloat_with_epsilon(reading.current_a, draws_a[rail] - shortfalls_a[i], 0.0005);
            g_assert_true(supply_rig_read(rig, 1 - rail).regulating);
        }
    }
}

static void
test_off(gconstpointer driver)
{
    g_autoptr(SupplyRig) rig = supply_rig_new(driver);

    for (PcRail rail = 0; rail < PC_N_RAILS; rail++) {
        supply_rig_light(rig);
        g_assert_true(pc_supply_output(rig->supply, rail, FALSE, NULL, NULL));
        g_assert_false(supply_rig_is_live(rig, rail));
        g_assert_true(supply_rig_is_live(rig, 1 - rail));
        g_assert_false(supply_rig_read(rig, rail).regulating);
    }
}

static void
test_mute_is_switched_off(gconstpointer driver)
{
    g_autoptr(SupplyRig) rig = supply_rig_new(driver);

    supply_rig_light(rig);
    rig->mute = TRUE;
    /* The first is on the open link, and the second after that was dropped. */
    for (PcRail rail = 0; rail < PC_N_RAILS; rail++) {
        g_assert_false(pc_supply_output(rig->supply, rail, FALSE, NULL, NULL));
        g_assert_false(supply_rig_is_live(rig, rail));
    }
}

static void
test_trip(gconstpointer driver)
{
    g_autoptr(SupplyRig) rig = supply_rig_new(driver);

    supply_rig_light(rig);
    supply_rig_meddle(rig, make_of(driver)->trip);
    g_assert_false(supply_rig_read(rig, PC_RAIL_VDD).regulating);
    g_assert_true(pc_supply_output(rig->supply, PC_RAIL_VDD, FALSE, NULL, NULL));
    g_assert_true(pc_supply_set(rig->supply, PC_RAIL_VDD, 3.3, 3.6, NULL, NULL));
    g_assert_false(supply_rig_is_live(rig, PC_RAIL_VDD));

    g_autoptr(GError) error = NULL;
    const gboolean is_on = pc_supply_output(rig->supply, PC_RAIL_VDD, TRUE, NULL, &error);

    g_assert_cmpint(is_on, ==, supply_rig_is_live(rig, PC_RAIL_VDD));
    if (!is_on)
        pc_assert_contains(error->message, "clear it on the supply");
}

/* Somebody turns the voltage up. A make with no protection must not claim a level either. */
static void
test_protection(gconstpointer driver)
{
    static const char *const turn_up[] = {"INST:NSEL 1\n", "VOLT 5\n", ":SOUR3:VOLT 5\n", NULL};
    g_autoptr(SupplyRig) rig = supply_rig_new(driver);
    const PcSupplyOps *ops = rig->supply->base.driver->ops;

    g_assert_cmpint(ops->ratings->max[0].protect_v > 0, ==, make_of(driver)->has_protection);
    if (!make_of(driver)->has_protection)
        return;
    supply_rig_light(rig);
    supply_rig_meddle(rig, turn_up);
    g_assert_false(supply_rig_is_live(rig, PC_RAIL_VDD));
}

typedef enum {
    DO_CONNECT,
    DO_SET,
    DO_READ,
    DO_OFF,
    DO_ON,
    N_OPERATIONS,
} Operation;

/* Works VDD while VLED is the selected channel. If the driver says that it worked, it must have. */
static gboolean
attempt(SupplyRig *rig, Operation operation, CableFault fault, int countdown, GError **error)
{
    PcRailReading reading = {0};
    gboolean ok = FALSE;

    if (operation == DO_ON)
        g_assert_true(pc_supply_output(rig->supply, PC_RAIL_VDD, FALSE, NULL, NULL));
    supply_rig_read(rig, PC_RAIL_VLED);
    rig->fault = fault;
    rig->countdown = countdown;
    rig->struck = FALSE;
    if (operation == DO_CONNECT) {
        pc_instrument_disconnect(&rig->supply->base);
        ok = pc_instrument_connect(&rig->supply->base, NULL, error);
    } else if (operation == DO_SET) {
        ok = pc_supply_set(rig->supply, PC_RAIL_VDD, 3.1, 3.5, NULL, error);
        g_assert_true(!ok || pc_sim_world_read_supply(rig->rig->world, PC_RAIL_VDD).voltage_v == 3.1);
    } else if (operation == DO_READ) {
        ok = pc_supply_read(rig->supply, PC_RAIL_VDD, &reading, NULL, error);
        g_assert_true(!ok || fabs(reading.current_a - SUPPLY_RIG_IDD_A) < 0.001);
    } else {
        ok = pc_supply_output(rig->supply, PC_RAIL_VDD, operation == DO_ON, NULL, error);
        g_assert_true(!ok || supply_rig_is_live(rig, PC_RAIL_VDD) == (operation == DO_ON));
    }
    rig->fault = CABLE_SOUND;
    g_assert_true(operation == DO_OFF ||
                  pc_sim_world_read_supply(rig->rig->world, PC_RAIL_VLED).voltage_v == 12);
    return ok;
}

/* Lets @fault strike each reply, or command, of each operation in turn. The supply must work afterwards. */
static void
sweep(const char *driver, CableFault fault)
{
    g_autoptr(SupplyRig) rig = supply_rig_new(driver);

    for (Operation operation = 0; operation < N_OPERATIONS; operation++) {
        for (int countdown = 0;; countdown++) {
            g_autoptr(GError) error = NULL;

            supply_rig_light(rig);
            assert_lit(rig);

            const gboolean ok = attempt(rig, operation, fault, countdown, &error);

            if (!rig->struck) {
                g_assert_no_error(error);
                g_assert_cmpint(countdown, >, 0);
                break;
            }
            if (fault == CABLE_LOST_COMMAND)
                continue;
            g_assert_false(ok);
            g_assert_true(operation != DO_OFF || !supply_rig_is_live(rig, PC_RAIL_VDD));
            /* Half of an identity that has no ending is another identity. */
            if (operation != DO_CONNECT || !pc_error_is(error, PC_ERROR_WRONG_INSTRUMENT))
                g_assert_error(error, PC_ERROR,
                               (fault == CABLE_GARBAGE ? PC_ERROR_GARBLED : PC_ERROR_TIMEOUT));
        }
    }
}

static void
test_silence(gconstpointer driver)
{
    sweep(driver, CABLE_SILENCE);
}

static void
test_half_reply(gconstpointer driver)
{
    sweep(driver, CABLE_HALF_REPLY);
}

static void
test_garbage(gconstpointer driver)
{
    sweep(driver, CABLE_GARBAGE);
}

static void
test_lost_command(gconstpointer driver)
{
    sweep(driver, CABLE_LOST_COMMAND);
}

/* A Korad and a SCPI instrument each wait for the other to finish. Either way, a stranger hears only *IDN?.
 */
static void
test_other_make(gconstpointer driver)
{
    g_autoptr(SupplyRig) rig = supply_rig_new(driver);

    for (gsize i = 0; i <= G_N_ELEMENTS(makes); i++) {
        g_autoptr(GError) error = NULL;

        rig->impostor = i < G_N_ELEMENTS(makes) ? makes[i].driver : "rigol-ds1000z";
        if (g_str_equal(rig->impostor, driver))
            continue;

        const gboolean has_korad =
            g_str_has_prefix(driver, "korad") || g_str_has_prefix(rig->impostor, "korad");

        g_assert_false(pc_supply_set(rig->supply, PC_RAIL_VDD, 3.3, 3.6, NULL, &error));
        g_assert_error(error, PC_ERROR, (has_korad ? PC_ERROR_TIMEOUT : PC_ERROR_WRONG_INSTRUMENT));
        g_assert_false(pc_supply_output(rig->supply, PC_RAIL_VDD, FALSE, NULL, NULL));
    }
    g_assert_true(g_regex_match_simple("^(\\*IDN\\?\n?)+$", rig->sent->str, 0, 0));
    rig->impostor = NULL;
    supply_rig_light(rig);
    assert_lit(rig);
}

static void
assert_good(const PcRecord *good)
{
    assert_verdict(good, PC_OUTCOME_PASS);
    g_assert_cmpfloat_with_epsilon(measured(good, "power.idd")->value, 200, 1);
    g_assert_cmpfloat_with_epsilon(measured(good, "power.pled")->value, 1.8, 0.012);
}

static void
test_inspection(gconstpointer driver)
{
    g_autoptr(SupplyRig) rig = supply_rig_new(driver);
    g_autoptr(PcRecord) good = rig_inspect(rig->rig, SUPPLY_RIG_PANEL);

    assert_good(good);
    g_assert_false(supply_rig_is_live(rig, PC_RAIL_VDD) || supply_rig_is_live(rig, PC_RAIL_VLED));

    g_autoptr(PcRecord) shorted = rig_inspect(rig->rig, "idd=9000\n");

    assert_verdict(shorted, PC_OUTCOME_FAIL);

    rig->supply->current_limit_a[PC_RAIL_VLED] = 0.1;
    g_autoptr(PcRecord) starved = rig_inspect(rig->rig, SUPPLY_RIG_PANEL);

    assert_verdict(starved, PC_OUTCOME_ERROR);
}

/* A monitor on fixed supplies sets and switches nothing, so only its readings can be held to the role. */
static void
test_fixed(gconstpointer driver)
{
    g_autoptr(Rig) rig = rig_new_with("B140XTN02.4", NULL, driver);
    g_autoptr(PcRecord) good = rig_inspect(rig, SUPPLY_RIG_PANEL);

    assert_good(good);

    g_autoptr(PcRecord) shorted = rig_inspect(rig, "idd=9000\n");

    assert_verdict(shorted, PC_OUTCOME_FAIL);
}

static void
test_one_of_two_unplugged(void)
{
    static const char *const units[PC_N_RAILS] = {"korad-ka3005p", "korad-ka3005p-vled"};

    for (PcRail lost = 0; lost < PC_N_RAILS; lost++) {
        g_autoptr(SupplyRig) rig = supply_rig_new("korad-ka3005p");
        g_autoptr(GError) error = NULL;

        supply_rig_light(rig);
        pc_instrument_disconnect(&rig->supply->base);
        g_clear_pointer(&rig->supply->base.identity, g_free); /* as after a restart */
        rig->unplugged = units[lost];
        g_assert_false(pc_supply_output(rig->supply, 1 - lost, FALSE, NULL, &error));
        g_assert_cmpint(strstr(error->message, "vled_port") != NULL, ==, lost == PC_RAIL_VLED);
        g_assert_false(supply_rig_is_live(rig, 1 - lost));
    }
}

static void
test_siglent_coupling(void)
{
    g_autoptr(SupplyRig) rig = supply_rig_new("siglent-spd3303x");
    g_autoptr(GError) error = NULL;

    supply_rig_meddle(rig, (const char *[]){"OUTP:TRACK 2\n", NULL});
    g_assert_false(pc_supply_set(rig->supply, PC_RAIL_VLED, 12, 13, NULL, &error));
    pc_assert_contains(error->message, "tracking");
}

int
main(int argc, char **argv)
{
    static const struct {
        const char *name;
        GTestDataFunc run;
    } cases[] = {
        {"identity", test_identity},
        {"values", test_values},
        {"current-limit", test_current_limit},
        {"off", test_off},
        {"mute-is-switched-off", test_mute_is_switched_off},
        {"trip", test_trip},
        {"protection", test_protection},
        {"silence", test_silence},
        {"half-reply", test_half_reply},
        {"garbage", test_garbage},
        {"lost-command", test_lost_command},
        {"other-make", test_other_make},
        {"inspection", test_inspection},
    };

    pc_test_init(&argc, &argv);
    for (const PcDriver *const *driver = pc_supply_role.drivers; *driver != NULL; driver++) {
        if (((const PcSupplyOps *)(*driver)->ops)->ratings->fixed) {
            g_autofree char *path = g_strdup_printf("/supply/%s/inspection", (*driver)->name);

            g_test_add_data_func(path, (*driver)->name, test_fixed);
            continue;
        }
        for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
            g_autofree char *path = g_strdup_printf("/supply/%s/%s", (*driver)->name, cases[i].name);

            g_test_add_data_func(path, (*driver)->name, cases[i].run);
        }
    }
    g_test_add_func("/supply/korad-ka3005p/one-of-two-unplugged", test_one_of_two_unplugged);
    g_test_add_func("/supply/siglent-spd3303x/coupling", test_siglent_coupling);
    return g_test_run();
}

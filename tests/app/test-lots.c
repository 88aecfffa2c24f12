/* Lots in the database and on the command line. */
#include "cli.h"
#include "samples.h"
#include "store-lots.h"
#include "test-lot-counting.h"

#define OPEN "lot open --db l.db --model " PC_CLI_MODEL " "
#define QUICK " --sim --db l.db --plan quick "

static PcStore *
open_store(void)
{
    g_autofree char *path = pc_test_path("l.db");

    return pc_store_open(path, TRUE, NULL);
}

static PcRecord *
new_run(const char *lot, const char *serial, PcOutcome verdict)
{
    PcRecord *record = pc_record_new();

    record->id = g_uuid_string_random();
    record->serial = g_strdup(serial);
    record->lot = g_strdup(lot);
    record->model.name = g_strdup(PC_CLI_MODEL);
    record->simulated = TRUE;
    record->started_ms = g_get_real_time() / 1000;
    record->verdict = verdict;
    return record;
}

static void
add_run(PcStore *store, const char *lot, const char *serial, PcOutcome verdict)
{
    g_autoptr(PcRecord) record = new_run(lot, serial, verdict);

    g_assert_true(pc_store_add(store, record, NULL));
}

/* Returns (transfer full): the one object that @arguments print. */
static JsonObject *
ask(const char *arguments)
{
    g_autoptr(GPtrArray) lines = pc_cli_json(arguments, 0);

    g_assert_cmpuint(lines->len, ==, 1);
    return json_object_ref(lines->pdata[0]);
}

static void
expect_said(const char *arguments, int code, const char *text)
{
    g_autoptr(PcCli) cli = pc_cli_run(arguments, code);

    pc_assert_contains(cli->err, text);
}

static void
test_life_of_a_lot(void)
{
    pc_cli_write("bad.ini", "[panel]\nidd=400\n");
    pc_cli_expect(OPEN "L1 --size 2 --allow warmup,points", 0);
    expect_said(PC_CLI_RUN QUICK "--lot L1 --sim-panel bad.ini", 1, "lot L1 is REJECTED: 1 of 2");
    expect_said(PC_CLI_RUN QUICK "--lot L1", 0, "the earlier result of " PC_CLI_SERIAL " stands (fail)");
    expect_said(PC_CLI_RUN QUICK "--lot L1 --retest-reason cable", 0, "lot L1 is open: 1 of 2");
    pc_cli_write("two.csv", "serial\n" PC_CLI_OTHER_SERIAL "\n");
    expect_said("batch two.csv --model " PC_CLI_MODEL QUICK "--lot L1", 0, "lot L1 is ACCEPTED: 2 of 2");
    pc_cli_expect("lot dispose L1 use-as-is --reason \"it's fine\" --db l.db", 0);

    g_autofree char *path = pc_test_path("l.db");
    pc_assert_sql(path, "SELECT act, detail FROM audit WHERE subject = 'L1' ORDER BY key",
                  "allowed-deviations|warmup, points\ndisposition|use-as-is: it's fine\n");

    pc_cli_expect(OPEN "L2 --size 50", 0);
    g_autoptr(PcCli) again = pc_cli_run(PC_CLI_RUN QUICK "--lot L2", 0);
    pc_assert_contains(again->err, "was seen in lot L1 too");
    pc_assert_contains(again->err, "a deviation that the lot does not allow");

    g_autoptr(PcCli) shown = pc_cli_run("lot show L2 --db l.db", 0);
    pc_assert_contains(shown->out, "Seen in another lot:\n  " PC_CLI_SERIAL "  L1");

    pc_cli_expect("export --format sqlite --lot L1 --db l.db --output copy.db", 0);
    g_autoptr(JsonObject) copy = ask("lot list --db copy.db --json");
    pc_assert_member(copy, "state", "accepted");
    pc_assert_member(copy, "disposition_reason", "it's fine");
    g_assert_cmpint(json_object_get_int_member(copy, "sample_size"), ==, 2);
    g_assert_cmpint(json_object_get_int_member(copy, "inspected"), ==, 2);
    g_assert_true(json_object_get_boolean_member(copy, "revised"));
    pc_cli_expect("db check --db copy.db", 0);
}

static void
test_packing_list(void)
{
    g_autoptr(PcStore) store = open_store();

    add_run(store, "label", PC_CLI_SERIAL, PC_OUTCOME_PASS);
    pc_cli_write("list.csv", "serial\n" PC_CLI_SERIAL "\n" PC_CLI_OTHER_SERIAL "\n");
    g_autoptr(JsonObject) lot = ask(OPEN "L1 --list list.csv --json");

    g_assert_cmpint(json_object_get_int_member(lot, "size"), ==, 2);
    g_assert_cmpuint(json_array_get_length(json_object_get_array_member(lot, "to_test")), ==, 2);
    pc_assert_member(json_array_get_object_element(json_object_get_array_member(lot, "repeats"), 0),
                     "other_lot", "label");
}

static void
test_refusals(void)
{
    static const char *const cases[][2] = {
        {"lot", "name an action"},
        {OPEN "L1", "--size is missing"},
        {OPEN "--size 5", "has no id"},
        {OPEN "L1 --size 0", "not a count"},
        {OPEN "L1 --size 5 --aql-major 0.7", "0.65"},
        {OPEN "L1 --size 5 --allow warmpu", "did you mean warmup"},
        {OPEN "L1 --size 5 --reason x", "has no --reason"},
        {"lot dispose L1 sort --db l.db", "--reason is missing"},
        {"lot dispose L1 burn --reason x --db l.db", "unknown disposition"},
        {"lot dispose L1 sort --reason x --db l.db", "no database"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        expect_said(cases[i][0], 2, cases[i][1]);
    g_assert_false(pc_cli_exists("l.db"));

    g_autoptr(PcStore) store = open_store();
    g_autoptr(PcLot) lot = pc_lot_new();

    lot->id = g_strdup("L1");
    lot->model = g_strdup("Other");
    lot->size = 5;
    g_assert_true(pc_store_open_lot(store, lot, NULL));
    expect_said(OPEN "L1 --size 5", 2, "opened before");
    expect_said("lot show L9 --db l.db", 2, "no lot L9");
    expect_said(PC_CLI_RUN QUICK "--lot L1", 2, "lot L1 is of Other");
    pc_cli_write("list.csv", "serial,lot\n" PC_CLI_OTHER_SERIAL ",free\n" PC_CLI_SERIAL ",L1\n");
    expect_said("batch list.csv --model " PC_CLI_MODEL QUICK, 2, "lot L1 is of Other");

    PcRunCounts counts;
    g_assert_true(pc_store_count(store, NULL, &counts, NULL));
    g_assert_cmpuint(counts.total, ==, 0);
}

static void
decide_next_lot(PcStore *store, const char *supplier, const char *inspection, PcOutcome verdict)
{
    g_autofree char *id = g_uuid_string_random();
    g_autofree char *arguments = g_strdup_printf(OPEN "%s --size 2 --supplier %s --json", id, supplier);
    g_autoptr(JsonObject) lot = ask(arguments);

    pc_assert_member(lot, "inspection", inspection);
    add_run(store, id, "A", verdict);
    add_run(store, id, "B", verdict);
}

static void
test_switching(void)
{
    g_autoptr(PcStore) store = open_store();

    decide_next_lot(store, "Acme", "normal", PC_OUTCOME_FAIL);
    decide_next_lot(store, "Other", "normal", PC_OUTCOME_FAIL);
    decide_next_lot(store, "Acme", "normal", PC_OUTCOME_ERROR);
    decide_next_lot(store, "ACME", "normal", PC_OUTCOME_FAIL);
    for (int i = 0; i < 5; i++)
        decide_next_lot(store, "Acme", "tightened", PC_OUTCOME_FAIL);
    expect_said(OPEN "L --size 2 --supplier Acme", 2, "sampling has stopped");
    expect_said(OPEN "L --size 2 --supplier Acme --inspection tightened", 0, "calls for a stop");
    decide_next_lot(store, "Other", "normal", PC_OUTCOME_PASS);
}

/* One station watches while another stores, and what it reads of a failed run decides its class. */
static void
test_watch(void)
{
    g_autoptr(PcStore) store = open_store();
    g_autoptr(PcStore) other = open_store();
    g_autoptr(PcLotWatch) watch = pc_lot_watch_new(store, "L1");
    g_autoptr(PcRecord) record = new_run("L1", "B", PC_OUTCOME_FAIL);

    add_run(other, "L1", "A", PC_OUTCOME_PASS);
    g_assert_null(pc_lot_watch_look(watch, NULL));
    pc_cli_expect(OPEN "L1 --size 200", 0);
    g_assert_cmpuint(pc_lot_watch_look(watch, NULL)->inspected, ==, 1);

    pc_record_add_step(record, "visual")->outcome = PC_OUTCOME_FAIL;
    pc_record_add_step(record, "contrast")->outcome = PC_OUTCOME_NOT_RUN;
    pc_record_add_measurement(record, "visual.major", "visual", "")->value = 0;
    pc_record_add_measurement(record, "visual.minor", "visual", "")->value = 1;
    g_assert_true(pc_store_add(other, record, NULL));
    add_run(other, "L2", "C", PC_OUTCOME_FAIL);

    const PcLotStatus *status = pc_lot_watch_look(watch, NULL);
    g_assert_cmpint(status->state, ==, PC_LOT_OPEN);
    g_assert_cmpuint(status->minor_defectives, ==, 1);
    g_assert_cmpstr(pc_lot_watch_panel(watch, "B")->left_out, ==, "cut-short");

    add_run(other, "L1", "D", PC_OUTCOME_FAIL);
    g_assert_true(pc_store_dispose_lot(other, "L1", PC_DISPOSITION_SORT, "needed", NULL, NULL));
    g_autoptr(PcRecord) reworked = new_run("L1", "D", PC_OUTCOME_PASS);
    pc_record_set_fact(reworked, "retest_reason", "reworked");
    g_assert_true(pc_store_add(other, reworked, NULL));
    g_assert_cmpint(pc_lot_watch_look(watch, NULL)->state, ==, PC_LOT_REJECTED);
}

static void
test_plan(void)
{
    g_autoptr(JsonObject) plan = ask("lot plan --size 1000 --aql 1.0 --inspection reduced --json");
    g_autoptr(PcCli) text =
        pc_cli_run("lot plan --size 1000 --aql 1,0 --level iii --scheme zero-acceptance", 0);

    pc_assert_member(plan, "code_letter", "J");
    g_assert_cmpint(json_object_get_int_member(plan, "sample_size"), ==, 32);
    g_assert_cmpint(json_object_get_int_member(plan, "ac"), ==, 1);
    g_assert_cmpint(json_object_get_int_member(plan, "re"), ==, 3);
    pc_assert_contains(text->out, "code letter K\nInspect  125, drawn at random\nAccept   with none");
    pc_cli_expect("lot plan --size 1000", 2);
    pc_cli_expect("lot plan --size 1000 --aql 2", 2);
    pc_cli_expect("lot plan --size -5 --aql 1", 2);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    pc_add_lot_counting_tests();
    g_test_add_func("/lots/life", test_life_of_a_lot);
    g_test_add_func("/lots/packing-list", test_packing_list);
    g_test_add_func("/lots/plan", test_plan);
    g_test_add_func("/lots/refusals", test_refusals);
    g_test_add_func("/lots/switching", test_switching);
    g_test_add_func("/lots/watch", test_watch);
    return g_test_run();
}

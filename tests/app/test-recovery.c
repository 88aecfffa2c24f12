/* Crashes and full disks. PANELCHECK_SWEEP=1 tries every write and sync, and 200 kills. */
#include "cli.h"
#include "journal.h"
#include "record-pack.h"
#include "recovery.h"
#include "results.h"
#include "samples.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#define DB "disk/runs.db"
#define OPTIONS " --sim --plan quick --json --db " DB " --model " PC_CLI_MODEL
#define BATCH "batch list.csv" OPTIONS
#define SERIAL "AY12Z3W4M56%u-Q8B9C0"
#define SEED 2651

static gboolean
is_sweep(void)
{
    return g_getenv("PANELCHECK_SWEEP") != NULL;
}

static PcRecord *
rich_record(void)
{
    PcRecord *record = pc_sample_record("A");
    g_autoptr(GBytes) photo = g_bytes_new_static("\x89PNG\0\1", 6);
    const PcDefect scratch = {PC_DEFECT_SCRATCH, 1.5, 2.5, 0.05, 7, "white"};

    g_array_append_val(record->defects, scratch);
    pc_photos_add(record->photos, "a.png", "white", photo);
    return record;
}

static void
assert_unpacks(PcRecord *state, const PcRecord *record)
{
    g_autoptr(GString) bytes = g_string_new(NULL);

    pc_record_pack(record, state, bytes);
    g_assert_true(pc_record_unpack(state, bytes->str, bytes->len));
    pc_assert_same_record(state, record);
}

static void
test_pack(void)
{
    g_autoptr(PcRecord) record = rich_record();
    g_autoptr(PcRecord) state = pc_record_new();
    g_autoptr(GString) bytes = g_string_new(NULL);

    record->purpose = PC_PURPOSE_CHECK;
    assert_unpacks(state, record);
    g_assert_cmpint(state->purpose, ==, PC_PURPOSE_CHECK);
    g_assert_cmpfloat(g_array_index(state->defects, PcDefect, state->defects->len - 1).length_mm, ==, 7);
    g_assert_true(g_bytes_equal(((PcPhoto *)state->photos->pdata[state->photos->len - 1])->data,
                                ((PcPhoto *)record->photos->pdata[record->photos->len - 1])->data));
    pc_record_pack(record, state, bytes);
    g_assert_cmpuint(bytes->len, ==, 0);
    pc_record_retract_step(record, ((PcMeasurement *)record->measurements->pdata[0])->step);
    pc_record_set_fact(record, "scan", NULL);
    g_ptr_array_remove_index(record->deviations, 0);
    assert_unpacks(state, record);
}

static void
test_pack_of_damaged_bytes(void)
{
    g_autoptr(PcRecord) record = rich_record();
    g_autoptr(PcRecord) blank = pc_record_new();
    g_autoptr(GString) bytes = g_string_new(NULL);
    guint refused = 0;

    pc_record_pack(record, blank, bytes);
    for (gsize i = 0; i < bytes->len; i++) {
        g_autoptr(PcRecord) state = pc_record_new();
        g_autofree guint8 *damaged = g_memdup2(bytes->str, bytes->len);

        damaged[i] ^= 0xc1;
        if (pc_record_unpack(state, (const char *)damaged, bytes->len))
            pc_record_free(pc_record_copy(state));
        else
            refused++;
    }
    g_assert_cmpuint(refused, >, 0);
}

static PcJournal *
new_journal(PcStore *store)
{
    g_autoptr(PcRecord) endorsement = pc_record_new();

    pc_record_set_fact(endorsement, "daily_check", "today");
    return pc_journal_new(pc_store_path(store), endorsement);
}

static GPtrArray *
recover(PcStore *store)
{
    g_autoptr(GError) error = NULL;

    pc_recover_runs(store, NULL, &error);
    g_assert_no_error(error);
    return pc_sample_read(store, &(PcFilter){0});
}

/* In the middle of its luminance step. */
static PcRecord *
record_under_way(PcOutcome outcome)
{
    PcRecord *record = pc_record_new();
    PcMeasurement *measurement = pc_record_add_measurement(record, "luminance.average", "luminance", "cd/m2");

    record->id = g_uuid_string_random();
    record->serial = g_strdup("A");
    record->simulated = TRUE;
    pc_record_add_step(record, "setup")->outcome = PC_OUTCOME_PASS;
    pc_record_add_step(record, "luminance");
    pc_record_add_step(record, "power-off");
    measurement->value = 180;
    measurement->outcome = outcome;
    return record;
}

typedef struct {
    PcOutcome measured;
    const char *fact;
    const char *id;
    PcOutcome verdict;
} CutOff;

static void
test_cut_off(gconstpointer data)
{
    const CutOff *cut = data;
    g_autoptr(PcStore) store = pc_sample_store(DB);
    g_autoptr(PcRecord) record = record_under_way(cut->measured);
    PcJournal *journal = new_journal(store);

    pc_record_set_fact(record, cut->fact, "0.001");
    pc_journal_note(journal, record, 12.5);
    g_autoptr(GPtrArray) while_alive = recover(store);
    g_assert_cmpuint(while_alive->len, ==, 0);

    pc_journal_free(journal);
    g_autoptr(GPtrArray) runs = recover(store);
    g_assert_cmpuint(runs->len, ==, 1);

    const PcRecord *stored = runs->pdata[0];
    g_assert_cmpint(stored->verdict, ==, cut->verdict);
    g_assert_cmpfloat(stored->duration_s, ==, 12.5);
    g_assert_cmpfloat(pc_record_measurement(stored, cut->id)->value, ==, 180);
    g_assert_cmpstr(pc_record_step(stored, "luminance")->cause, ==, "cancelled");
    g_assert_cmpstr(pc_record_fact(stored, "daily_check"), ==, "today");
}

/* A passed run whose journal is cut at any byte is absent or aborted, never passed. */
static void
test_torn_tail(void)
{
    g_autoptr(PcStore) store = pc_sample_store(DB);
    g_autoptr(PcRecord) record = record_under_way(PC_OUTCOME_PASS);
    PcJournal *journal = new_journal(store);
    guint with_record = 0;

    pc_journal_note(journal, record, 1);
    record->verdict = PC_OUTCOME_PASS;
    pc_journal_finish(journal, record);
    g_autofree char *path = g_strdup(pc_journal_secure(journal, record));
    g_autoptr(GBytes) whole = pc_sample_bytes(path);
    pc_journal_free(journal);
    for (gsize length = g_bytes_get_size(whole); length-- > 0;) {
        g_assert_cmpint(truncate(path, (off_t)length), ==, 0);
        g_autoptr(GPtrArray) found = pc_journals_left(pc_store_path(store));
        const PcLeftJournal *left = found->pdata[0];

        g_assert_no_error(left->fault);
        g_assert_false(left->finished);
        with_record += left->record != NULL;
    }
    g_assert_cmpuint(with_record, >, 0);
    g_ptr_array_unref(recover(store));
    g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
}

static void
test_newer_journal_is_left(void)
{
    g_autoptr(PcStore) store = pc_sample_store(DB);
    g_autoptr(GError) error = NULL;
    const char *name = DB "-run-0b7c5a52-3f0e-4d0c-9a55-6f1f0c6f7e11";

    pc_cli_write(name, "panelcheck journal 2.1\n");
    g_assert_false(pc_recover_runs(store, NULL, &error));
    pc_assert_contains(error->message, "not a journal of this version");
    g_assert_true(pc_cli_exists(name));
}

/* The journal comes back once, as if the program had died before removing it. */
static void
test_kept_whole_and_stored_once(void)
{
    g_autoptr(PcStore) store = pc_sample_store(DB);
    g_autoptr(PcStore) reader = pc_store_open_to_read(pc_store_path(store), NULL);
    g_autoptr(PcStore) control = pc_sample_store("control.db");
    g_autoptr(PcRecord) record = rich_record();
    g_autoptr(GError) error = NULL;
    PcJournal *journal = new_journal(store);

    g_assert_false(pc_results_keep(reader, journal, record, &error));
    g_autofree char *path = g_strdup(pc_journal_secure(journal, record));
    g_autoptr(GBytes) kept = pc_sample_bytes(path);
    pc_assert_contains(error->message, path);
    pc_journal_free(journal);
    g_assert_false(pc_recover_runs(reader, NULL, NULL));
    pc_sample_add(control, record);

    g_autoptr(GPtrArray) expected = pc_sample_read(control, &(PcFilter){0});
    for (int i = 0; i < 2; i++) {
        g_autoptr(GPtrArray) runs = recover(store);

        g_assert_cmpuint(runs->len, ==, 1);
        pc_assert_same_record(runs->pdata[0], expected->pdata[0]);
        g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
        g_file_set_contents(path, g_bytes_get_data(kept, NULL), (gssize)g_bytes_get_size(kept), NULL);
    }
}

static void
write_list(guint n_panels)
{
    g_autoptr(GString) list = g_string_new("serial\n");

    for (guint i = 0; i < n_panels; i++)
        g_string_append_printf(list, SERIAL "\n", i);
    pc_cli_write("list.csv", list->str);
}

/* Whatever its exit code, which is -1 if it was killed. A @call of 0 never comes. */
static PcCli *
run_with_fault(const char *arguments, guint call, const char *way)
{
    g_autofree char *fault = g_strdup_printf("%u %s", call, way);

    setenv("LD_PRELOAD", PC_DISK_SHIM, TRUE);
    setenv("DISK_FAULT", fault, TRUE);
    PcCli *cli = pc_cli_start(arguments, PC_CLI_PIPED);
    unsetenv("LD_PRELOAD");
    g_assert_true(g_subprocess_wait(cli->process, NULL, NULL));
    pc_cli_finish(cli,
                  g_subprocess_get_if_exited(cli->process) ? g_subprocess_get_exit_status(cli->process) : -1);
    if (cli->code < 0)
        g_assert_cmpint(g_subprocess_get_term_sig(cli->process), ==, SIGKILL);
    return cli;
}

static void
assert_query(const char *query, const char *expected)
{
    g_autofree char *path = pc_test_path(DB);

    pc_assert_sql(path, query, expected);
}

/* On a copy, so that the next start finds the files as the fault left them. */
static void
assert_printed_are_stored(const PcCli *cli)
{
    g_autoptr(GPtrArray) printed = pc_json_lines(cli->out);
    g_autofree char *copy = pc_test_path("copy.db");

    for (int i = 0; i < 3; i++) {
        const char *suffix = (const char *[]){"", "-wal", "-journal"}[i];
        g_autofree char *name = g_strconcat(DB, suffix, NULL);
        g_autofree char *from_path = pc_test_path(name);
        g_autofree char *to_path = g_strconcat(copy, suffix, NULL);
        g_autoptr(GBytes) bytes = pc_cli_exists(name) ? pc_sample_bytes(from_path) : g_bytes_new("", 0);

        g_assert_true(g_file_set_contents_full(to_path, g_bytes_get_data(bytes, NULL),
                                               (gssize)g_bytes_get_size(bytes), G_FILE_SET_CONTENTS_NONE,
                                               0600, NULL));
    }
    pc_assert_sql(copy, "PRAGMA integrity_check", "ok\n");
    for (guint i = 0; i < printed->len; i++) {
        g_autofree char *query = g_strdup_printf("SELECT verdict FROM run WHERE id = '%s'",
                                                 json_object_get_string_member(printed->pdata[i], "id"));

        pc_assert_sql(copy, query, "pass\n");
    }
}

/* Each panel has passed once, with as many values as the others, and no journal is left. Removes the file. */
static void
assert_complete(guint n_panels)
{
    g_autofree char *path = pc_test_path(DB);
    g_autofree char *expected = g_strdup_printf("%u|%u|1\n", n_panels, n_panels);

    assert_query("SELECT count(*), count(DISTINCT serial),"
                 " count(DISTINCT (SELECT count(*) FROM measurement WHERE measurement.run = run.key))"
                 " FROM run WHERE verdict <> 'aborted'",
                 expected);
    pc_assert_folder(path, "runs.db");
    g_assert_cmpint(g_unlink(path), ==, 0);
}

static void
test_each_write_fails(gconstpointer way)
{
    guint tried = 0;
    guint kept = 0;

    write_list(2);
    for (guint call = 1;; call += is_sweep() ? 1 : 23, tried++) {
        g_autoptr(PcCli) cli = run_with_fault(BATCH, call, way);

        if (strstr(cli->err, "disk fault") == NULL)
            break;
        g_assert_true(cli->code == 0 || cli->code == 2 || cli->code == 3);
        g_assert_true((cli->code == 3) == (strstr(cli->err, "It is kept in") != NULL));
        kept += cli->code == 3;
        assert_printed_are_stored(cli);

        g_autoptr(PcCli) next = run_with_fault(BATCH " --resume", 0, "once");
        g_assert_cmpint(next->code, ==, 0);
        if (cli->code == 3)
            g_assert_null(strstr(next->out, "AY12Z3W4M560"));
        assert_query("SELECT count(*) FROM run", "2\n");
        assert_complete(2);
    }
    g_test_message("%u calls failed; %u runs were kept and stored later", tried, kept);
    g_assert_cmpuint(kept, >, 0);
}

/* Each start resumes the one before, so that kills fall in recoveries too. */
static void
test_kills(void)
{
    const guint n_panels = 6;
    g_autoptr(GRand) dice = g_rand_new_with_seed(SEED);
    guint kills = 0;
    guint cut_off = 0;
    guint finished = 0;

    write_list(n_panels);
    for (gboolean complete = FALSE; !complete || kills < (is_sweep() ? 200U : 25U);) {
        const guint call = (guint)g_rand_int_range(dice, 1, 300);
        g_autoptr(PcCli) cli =
            run_with_fault(BATCH " --resume", call, g_rand_boolean(dice) ? "kill" : "tear");

        assert_printed_are_stored(cli);
        cut_off += strstr(cli->err, "was cut off; it is now stored as aborted") != NULL;
        finished += strstr(cli->err, "it is now stored as pass") != NULL;
        complete = cli->code == 0;
        kills += !complete;
        if (complete)
            assert_complete(n_panels);
        else
            g_assert_cmpint(cli->code, ==, -1);
    }
    g_test_message("%u kills; recovered %u cut-off and %u finished runs", kills, cut_off, finished);
    g_assert_cmpuint(cut_off, >, 0);
    g_assert_cmpuint(finished, >, 0);
}

static void
test_resume(void)
{
    g_autoptr(PcCli) cli = NULL;

    pc_cli_write("panel.ini", "[panel]\ncontrast=120\n");
    write_list(3);
    pc_cli_expect(BATCH, 0);
    write_list(1);
    pc_cli_expect(BATCH " --sim-panel panel.ini", 1);
    write_list(3);
    /* The first batch's passes do not count, and the second's failure does. */
    cli = pc_cli_run(BATCH " --resume", 1);
    pc_assert_contains(cli->err, "0 passed, 1 failed, 2 left");
    assert_query("SELECT count(*) FROM run GROUP BY serial", "2\n2\n2\n");
    pc_cli_expect(BATCH " --resume --lot other", 0);
    assert_query("SELECT count(*) FROM run WHERE lot = 'other'", "3\n");
    pc_cli_expect("batch - --resume" OPTIONS, 2);
}

int
main(int argc, char **argv)
{
    static const CutOff sound = {PC_OUTCOME_PASS, "note", "luminance.average", PC_OUTCOME_ABORTED};
    static const CutOff broken = {PC_OUTCOME_FAIL, "note", "luminance.average", PC_OUTCOME_FAIL};
    static const CutOff cold = {PC_OUTCOME_FAIL, "drift_x", "attempt.1.luminance.average",
                                PC_OUTCOME_ABORTED};

    pc_test_init(&argc, &argv);
    g_test_add_func("/recovery/pack", test_pack);
    g_test_add_func("/recovery/pack-of-damaged-bytes", test_pack_of_damaged_bytes);
    g_test_add_data_func("/recovery/cut-off/sound", &sound, test_cut_off);
    g_test_add_data_func("/recovery/cut-off/limit-broken", &broken, test_cut_off);
    g_test_add_data_func("/recovery/cut-off/never-warm", &cold, test_cut_off);
    g_test_add_func("/recovery/torn-tail", test_torn_tail);
    g_test_add_func("/recovery/newer-journal-is-left", test_newer_journal_is_left);
    g_test_add_func("/recovery/kept-whole-and-stored-once", test_kept_whole_and_stored_once);
    g_test_add_func("/recovery/resume", test_resume);
    g_test_add_data_func("/recovery/each-write-fails/once", "once", test_each_write_fails);
    g_test_add_data_func("/recovery/each-write-fails/full", "full", test_each_write_fails);
    g_test_add_func("/recovery/kills", test_kills);
    return g_test_run();
}

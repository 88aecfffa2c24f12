/* The exports are read back by read-back.py, which shares no code with their writers. */
#include "cli.h"
#include "export-format.h"
#include "export.h"
#include "samples.h"
#include "suites.h"

static void
add_run(PcStore *store, const char *serial, PcOutcome verdict, int second)
{
    g_autoptr(PcRecord) record = pc_sample_record(serial);

    if (verdict == PC_OUTCOME_ABORTED) {
        g_free(record->lot);
        g_free(record->operator_name);
        record->lot = g_strdup("=1+1");
        record->operator_name = g_strdup("<r>&\"'\x01\x1b\t\n]]>\xef\xbf\xbf夜</r>");
        pc_record_retract_step(record, "power");
        ((PcStepResult *)record->steps->pdata[0])->outcome = PC_OUTCOME_ABORTED;
    }
    if (second == 1)
        ((PcMeasurement *)record->measurements->pdata[0])->guard_band = 20;
    record->verdict = verdict;
    record->started_ms += second * G_GINT64_CONSTANT(1000);
    pc_sample_add(store, record);
}

static void
export_as(PcStore *store, const char *format, const char *name)
{
    g_autofree char *path = pc_test_path(name);
    g_autoptr(GError) error = NULL;
    guint count = 0;

    pc_export(store, &(PcFilter){0}, format, path, &count, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(count, ==, 3);
}

static void
export_short_sheets(PcStore *store)
{
    g_autofree char *path = pc_test_path("short.xlsx");
    g_autoptr(PcOutput) output = pc_output_open(path, pc_store_path(store), NULL);
    PcExport export = {.store = store, .filter = &(PcFilter){0}, .output = output, .sheet_rows = 4};

    g_assert_true(pc_export_xlsx(&export, NULL));
    g_assert_true(pc_output_commit(output, NULL));
}

static void
test_read_back(void)
{
    g_autoptr(PcStore) store = pc_sample_store("runs.db");
    g_autofree char *script = g_test_build_filename(G_TEST_DIST, "db", "formats", "read-back.py", NULL);
    g_autofree char *folder = pc_test_path(".");

    add_run(store, "000123", PC_OUTCOME_FAIL, 0);
    add_run(store, "1234567890123456789", PC_OUTCOME_FAIL, 1);
    add_run(store, "../a/b", PC_OUTCOME_ABORTED, 2);
    export_as(store, "xlsx", "runs.xlsx");
    export_as(store, "junit", "runs.xml");
    export_as(store, "openhtf", "new/htf");
    export_short_sheets(store);
    pc_cli_expect("export --db runs.db --format xlsx --lot none --output empty.xlsx", 0);
    pc_cli_expect("export --db runs.db --format openhtf", 2);
    pc_cli_expect("export --db runs.db --format openhtf --output runs.xml", 2);

    g_autoptr(GSubprocess) reader = g_subprocess_new(0, NULL, "/usr/bin/python3", script, folder, NULL);
    g_assert_nonnull(reader);
    g_assert_true(g_subprocess_wait_check(reader, NULL, NULL));
}

static void
test_stopped_workbook(void)
{
    g_autoptr(PcStore) store = pc_sample_store("runs.db");
    g_autoptr(GCancellable) stop = g_cancellable_new();
    g_autofree char *path = pc_test_path("out/runs.xlsx");
    g_autoptr(GError) error = NULL;

    pc_sample_add_four(store);
    g_autoptr(PcStore) reader = pc_store_open_to_read(pc_store_path(store), NULL);
    pc_store_set_cancellable(reader, stop);
    g_cancellable_cancel(stop);
    g_assert_false(pc_export(reader, &(PcFilter){0}, "xlsx", path, NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_CANCELLED);
    pc_assert_folder(path, "");
}

void
pc_add_format_tests(void)
{
    g_test_add_func("/formats/read-back", test_read_back);
    g_test_add_func("/formats/stopped-workbook", test_stopped_workbook);
}

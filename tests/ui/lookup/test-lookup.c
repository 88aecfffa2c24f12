#include "page-rig.h"
#include "samples.h"

static void
type(const PcPageRig *rig, const char *name, const char *text)
{
    gtk_editable_set_text(pc_page_rig_find(rig, name), text);
}

static void
choose(const PcPageRig *rig, const char *name, const char *option)
{
    GtkDropDown *choice = pc_page_rig_find(rig, name);
    GtkStringList *options = GTK_STRING_LIST(gtk_drop_down_get_model(choice));
    guint position = 0;

    while (g_ascii_strcasecmp(gtk_string_list_get_string(options, position), option) != 0)
        position++;
    gtk_drop_down_set_selected(choice, position);
}

static void
press(const PcPageRig *rig, const char *name)
{
    g_signal_emit_by_name(pc_page_rig_find(rig, name), "clicked");
}

static void
add_run(PcStore *store, const char *serial, int day)
{
    g_autoptr(PcRecord) record = pc_sample_record(serial);

    record->started_ms += day * G_TIME_SPAN_DAY / 1000;
    pc_record_set_fact(record, "retest_reason", "<b>cable & probe");
    pc_sample_add(store, record);
}

static void
test_filters(void)
{
    g_autoptr(PcStore) store = pc_sample_store("runs.db");

    pc_sample_add_four(store);
    add_run(store, "XB7", 1);
    g_auto(PcPageRig) rig = pc_page_rig_open();

    pc_page_rig_await_list(&rig, "XB7 A C B A");
    type(&rig, "lookup-serial", " ｂ ");
    pc_page_rig_await_list(&rig, "XB7 B");
    type(&rig, "lookup-lot", "L2");
    pc_page_rig_await_list(&rig, "B");
    choose(&rig, "lookup-verdict", "fail");
    pc_page_rig_await_text(&rig, "lookup-notice", "No run matches");
    press(&rig, "lookup-clear");
    choose(&rig, "lookup-model", "M2");
    pc_page_rig_await_list(&rig, "C");
    press(&rig, "lookup-clear");
    type(&rig, "lookup-until", "2026-12-21");
    pc_page_rig_await_list(&rig, "A C B A");
    type(&rig, "lookup-until", "01/02/2026");
    pc_page_rig_await_text(&rig, "lookup-notice", "The date cannot be read");
    g_assert_false(gtk_widget_is_sensitive(pc_page_rig_find(&rig, "lookup-export-list-csv")));
    type(&rig, "lookup-until", "");
    type(&rig, "lookup-since", "2026/12/22");
    pc_page_rig_await_list(&rig, "XB7");
}

static void
test_scan_and_refresh(void)
{
    g_auto(PcPageRig) rig = pc_page_rig_open();

    pc_page_rig_await_text(&rig, "lookup-notice", "No runs yet");
    g_autoptr(PcStore) store = pc_sample_store("runs.db");

    pc_sample_add_four(store);
    add_run(store, "A123", 1);
    pc_lookup_page_refresh(rig.page);
    press(&rig, "lookup-tab-facts");
    pc_page_rig_await_text(&rig, "lookup-detail", "<b>cable & probe");

    type(&rig, "lookup-lot", "L2");
    pc_lookup_page_show_panel(rig.page, "A", "id-0");
    pc_page_rig_await_list(&rig, "A A");
    pc_page_rig_await_text(&rig, "lookup-detail", "id-0");
    add_run(store, "A", 2);
    pc_lookup_page_refresh(rig.page);
    pc_page_rig_await_list(&rig, "A A A");
    g_assert_cmpuint(gtk_single_selection_get_selected(GTK_SINGLE_SELECTION(pc_page_rig_runs(&rig))), ==, 2);

    pc_lookup_page_show_panel(rig.page, "12", NULL);
    pc_page_rig_await_list(&rig, "A123");
    /* The page goes while this is under way. */
    pc_lookup_page_show_panel(rig.page, "B", NULL);
}

static void
test_compare(void)
{
    g_autoptr(PcStore) store = pc_sample_store("runs.db");
    g_autoptr(PcRecord) later = pc_sample_record("A");
    PcMeasurement *current = later->measurements->pdata[0];

    add_run(store, "A", -1);
    add_run(store, "B", -2);
    current->value = 248;
    current->guard_band = 5;
    current->outcome = later->verdict = PC_OUTCOME_PASS;
    later->marginal = TRUE;
    pc_record_add_measurement(later, "attempt.1.power.idd", "power", "mA")->outcome = PC_OUTCOME_INFO;
    pc_record_add_deviation(later, "retry");
    pc_sample_add(store, later);
    g_auto(PcPageRig) rig = pc_page_rig_open();

    pc_page_rig_await_text(&rig, "lookup-list", "Marginal pass");
    pc_page_rig_await_text(&rig, "lookup-detail", "Logic current: marginal, within 5 mA of the limit");
    pc_page_rig_await_text(&rig, "lookup-detail", "Logic current (attempt 1)");
    press(&rig, "lookup-tab-compare");
    pc_page_rig_await_text(&rig, "lookup-compare", "-15.5");
    pc_page_rig_await_text(&rig, "lookup-compare",
                           "The conditions differ, so a change may not be the panel's.");
    pc_lookup_page_show_panel(rig.page, "B", NULL);
    pc_page_rig_await_text(&rig, "lookup-compare", "This panel has no other run.");
}

static void
test_foreign_file(void)
{
    g_autofree char *path = pc_test_write("runs.db", "not a database", -1);
    g_auto(PcPageRig) rig = pc_page_rig_open();

    pc_page_rig_await_text(&rig, "lookup-notice", "The records cannot be read");
}

static void
export_list_and_run(void)
{
    g_autoptr(PcStore) store = pc_sample_store("runs.db");
    g_autofree char *path = pc_test_path("list.db");
    g_autofree char *csv_path = pc_test_path("run.csv");
    g_autofree char *csv = NULL;

    pc_sample_add_four(store);
    g_auto(PcPageRig) rig = pc_page_rig_open();

    type(&rig, "lookup-lot", "L2");
    pc_page_rig_await_list(&rig, "A B");
    pc_page_rig_export(&rig, "lookup-export-list-sqlite", "list.db");
    pc_page_rig_await_text(&rig, "lookup-export-status", "Exported 2 runs to list.db");
    pc_assert_sql(path, "SELECT run_id FROM runs ORDER BY 1", "id-1\nid-3\n");
    pc_page_rig_export(&rig, "lookup-export-run-csv", "run.csv");
    pc_page_rig_await_text(&rig, "lookup-export-status", "Exported 1 run to run.csv");
    g_assert_true(g_file_get_contents(csv_path, &csv, NULL, NULL));
    pc_assert_contains(csv, "\nid-3,");
    g_assert_null(strstr(csv, "id-1"));
    pc_page_rig_export(&rig, "lookup-export-run-pdf", "run.pdf");
    pc_page_rig_await_text(&rig, "lookup-export-status", "Exported 1 run to run.pdf");

    g_autofree char *pdf_path = pc_test_path("run.pdf");
    g_autofree char *pdf = NULL;
    g_assert_true(g_file_get_contents(pdf_path, &pdf, NULL, NULL));
    g_assert_true(g_str_has_prefix(pdf, "%PDF-"));
}

/* GTK's file chooser leaks, so this runs in a process of its own, where leaks are not looked for. */
static void
test_export(void)
{
    if (g_test_subprocess()) {
        export_list_and_run();
        return;
    }
    g_setenv("LSAN_OPTIONS", "detect_leaks=0", TRUE);
    g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
    g_test_trap_assert_passed();
}

static void
note_time(const char *what, gint64 *since_us)
{
    g_test_message("%s: %" G_GINT64_FORMAT " ms", what, (g_get_monotonic_time() - *since_us) / 1000);
    *since_us = g_get_monotonic_time();
}

static void
test_many_runs(void)
{
    g_autoptr(PcStore) store = pc_sample_store("runs.db");

    pc_assert_sql(
        pc_store_path(store),
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 100000)"
        " INSERT INTO run (id, started_ms, serial, model, lot, simulated, verdict, edid)"
        " SELECT printf('%036d', i), i * 60000, printf('S%06d', i), 'M1', 'L1', 1, 'pass', zeroblob(128)"
        " FROM n",
        "");
    g_auto(PcPageRig) rig = pc_page_rig_open();
    GtkAdjustment *scrolled = gtk_scrollable_get_vadjustment(pc_page_rig_find(&rig, "lookup-list"));
    gint64 since_us = g_get_monotonic_time();

    /* The list can be scrolled only once it has been laid out. */
    PC_AWAIT(gtk_adjustment_get_upper(scrolled) > 100000, "the list's height");
    pc_page_rig_await_text(&rig, "lookup-list", "S100000");
    note_time("the newest of 100,000 runs in view", &since_us);
    pc_page_rig_await_text(&rig, "lookup-total", "100000 runs");
    gtk_adjustment_set_value(scrolled, gtk_adjustment_get_upper(scrolled));
    pc_page_rig_await_text(&rig, "lookup-list", "S000001");
    note_time("the oldest in view", &since_us);
    pc_lookup_page_show_panel(rig.page, "S", NULL);
    type(&rig, "lookup-serial", "54321");
    pc_page_rig_await_list(&rig, "S054321");
    note_time("part of a serial found, with the pause for typing", &since_us);
}

int
main(int argc, char **argv)
{
    g_setenv("TZ", "UTC", TRUE);
    pc_test_init(&argc, &argv);
    PcDisplay *display = pc_page_rig_start_gtk();

    g_test_add_func("/lookup/filters", test_filters);
    g_test_add_func("/lookup/scan-and-refresh", test_scan_and_refresh);
    g_test_add_func("/lookup/compare", test_compare);
    g_test_add_func("/lookup/foreign-file", test_foreign_file);
    g_test_add_func("/lookup/export", test_export);
    g_test_add_func("/lookup/many-runs", test_many_runs);
    const int status = g_test_run();

    pc_display_free(display);
    return status;
}

/* The flow on the embedded simulated bench, through the program's own port. */
#include "flow.h"
#include "inspection-port.h"
#include "support.h"
#include "test-key-sorter.h"

#define FIRST "AY12Z3W4M567-Q8B9C0"
#define SECOND "AY12Z3W4M568-Q8B9C0"
#define HOUR_MS (G_TIME_SPAN_HOUR / 1000)

typedef struct {
    PcInspection *inspection;
    PcPort *port;
    PcFlow *flow;
    const PcScene *scene;
} Rig;

static void
set_up(Rig *rig, gconstpointer data)
{
    g_autofree char *db_path = pc_test_path("runs.db");
    const PcInspectionOptions options = {.simulated = TRUE, .builtin_only = TRUE, .db_path = db_path};

    rig->inspection = pc_inspection_new(&options, NULL);
    rig->port = pc_inspection_port_new(rig->inspection);

    const PcChoices choices = {.model = pc_catalog_model(rig->port->catalog, "B140XTN02.4", NULL),
                               .plan = pc_inspection_plan(rig->inspection)};
    rig->flow = pc_flow_new(rig->port, &choices, FALSE);
    rig->scene = pc_flow_scene(rig->flow);
    while (rig->scene->instruments == NULL)
        g_main_context_iteration(NULL, TRUE);
}

static void
tear_down(Rig *rig, gconstpointer data)
{
    g_clear_object(&rig->flow);
    g_free(rig->port);
    pc_inspection_free(rig->inspection);
}

static void
scan(const Rig *rig, const char *text)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));

    pc_flow_scan(rig->flow, bytes);
    while (rig->scene->state == PC_FLOW_PREPARING)
        g_main_context_iteration(NULL, TRUE);
}

static void
start_and_await_power(const Rig *rig)
{
    pc_flow_start(rig->flow);
    while (rig->scene->power != PC_POWER_ON && pc_flow_is_running(rig->flow))
        g_main_context_iteration(NULL, TRUE);
    g_assert_cmpint(rig->scene->power, ==, PC_POWER_ON);
}

static void
stop(const Rig *rig)
{
    pc_flow_stop(rig->flow);
    while (pc_flow_is_running(rig->flow))
        g_main_context_iteration(NULL, TRUE);
    g_assert_cmpint(rig->scene->state, ==, PC_FLOW_VERDICT);
    g_assert_cmpint(rig->scene->run.record->verdict, ==, PC_OUTCOME_ABORTED);
    g_assert_cmpint(rig->scene->power, ==, PC_POWER_OFF);
}

static void
test_refused_scan_drops_panel(Rig *rig, gconstpointer data)
{
    scan(rig, FIRST);
    g_assert_cmpint(rig->scene->state, ==, PC_FLOW_SCANNED);
    scan(rig, "AY12Z3W4M568");
    g_assert_cmpint(rig->scene->notice, ==, PC_NOTICE_BAD_SCAN);
    pc_flow_start(rig->flow);
    g_assert_cmpint(rig->scene->state, ==, PC_FLOW_IDLE);
}

static void
test_model_label(Rig *rig, gconstpointer data)
{
    scan(rig, FIRST);
    scan(rig, "1Pg156han01.0");
    g_assert_cmpstr(rig->scene->choices.model->source.name, ==, "G156HAN01.0");
    g_assert_cmpint(rig->scene->state, ==, PC_FLOW_IDLE);
    scan(rig, "[)>\03606\0351PB140XTN02.4\035S" SECOND "\036\004");
    g_assert_cmpstr(rig->scene->order.model->source.name, ==, "B140XTN02.4");
    g_assert_cmpstr(rig->scene->order.serial, ==, SECOND);
}

static void
test_retest(Rig *rig, gconstpointer data)
{
    scan(rig, FIRST);
    start_and_await_power(rig);
    scan(rig, SECOND);
    g_assert_cmpint(rig->scene->notice, ==, PC_NOTICE_BUSY);
    stop(rig);
    g_assert_cmpstr(rig->scene->run.record->serial, ==, FIRST);

    scan(rig, FIRST);
    pc_flow_start(rig->flow);
    pc_flow_give_reason(rig->flow, "  ");
    g_assert_cmpint(rig->scene->state, ==, PC_FLOW_RETEST);
    g_assert_cmpuint(rig->scene->history->len, ==, 1);
    pc_flow_give_reason(rig->flow, " loose cable ");
    pc_flow_choose_operator(rig->flow, " A 7 ");
    pc_flow_choose_lot(rig->flow, "L-2");
    start_and_await_power(rig);
    stop(rig);
    g_assert_cmpstr(pc_record_fact(rig->scene->run.record, "retest_reason"), ==, "loose cable");
    g_assert_cmpstr(rig->scene->run.record->operator_name, ==, "A 7");
    g_assert_cmpstr(rig->scene->run.record->lot, ==, "L-2");
}

static void
test_dispose_stores_run(Rig *rig, gconstpointer data)
{
    scan(rig, FIRST);
    start_and_await_power(rig);
    g_clear_object(&rig->flow);

    g_autoptr(PcShift) shift =
        pc_shift_read(rig->port->store(rig->port, NULL), 0, g_get_real_time() / 1000, NULL);
    g_assert_cmpuint(shift->panels[PC_OUTCOME_ABORTED], ==, 1);
    g_assert_cmpint(pc_inspection_power(rig->inspection), ==, PC_POWER_OFF);
}

static PcPowerState
unknown_power(PcPort *port)
{
    return PC_POWER_UNKNOWN;
}

static void
test_unknown_power_takes_no_panel(Rig *rig, gconstpointer data)
{
    rig->port->power = unknown_power;
    scan(rig, FIRST);
    g_assert_cmpint(rig->scene->state, ==, PC_FLOW_IDLE);
    g_assert_cmpint(rig->scene->notice, ==, PC_NOTICE_MAY_BE_POWERED);
}

static void
add_run(PcStore *store, const char *serial, gint64 hour, PcOutcome verdict)
{
    g_autoptr(PcRecord) record = pc_record_new();
    g_autoptr(GError) error = NULL;

    record->id = g_uuid_string_random();
    record->serial = g_strdup(serial);
    pc_source_set(&record->model, "M", "1", "");
    pc_source_set(&record->plan, "P", "2", "");
    record->station = g_strdup("S");
    record->software = g_strdup("0");
    record->simulated = TRUE;
    record->started_ms = hour * HOUR_MS;
    record->verdict = verdict;
    pc_store_add(store, record, &error);
    g_assert_no_error(error);
}

static void
test_shift(void)
{
    static const struct {
        gint64 begun_hour, now_hour;
        guint passed, failed, listed;
    } rows[] = {{0, 110, 1, 1, 3}, {109, 110, 0, 1, 1}, {0, 113, 0, 0, 0}};
    g_autofree char *path = pc_test_path("runs.db");
    g_autoptr(PcStore) store = pc_store_open(path, TRUE, NULL);

    add_run(store, "BEFORE-THE-PAUSE", 100, PC_OUTCOME_PASS);
    add_run(store, FIRST, 105, PC_OUTCOME_FAIL);
    add_run(store, FIRST, 106, PC_OUTCOME_PASS);
    add_run(store, SECOND, 109, PC_OUTCOME_FAIL);
    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(PcShift) shift =
            pc_shift_read(store, rows[i].begun_hour * HOUR_MS, rows[i].now_hour * HOUR_MS, NULL);

        g_assert_cmpuint(shift->panels[PC_OUTCOME_PASS], ==, rows[i].passed);
        g_assert_cmpuint(shift->panels[PC_OUTCOME_FAIL], ==, rows[i].failed);
        g_assert_cmpuint(shift->last_runs->len, ==, rows[i].listed);
    }
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add("/flow/refused-scan-drops-panel", Rig, NULL, set_up, test_refused_scan_drops_panel, tear_down);
    g_test_add("/flow/model-label", Rig, NULL, set_up, test_model_label, tear_down);
    g_test_add("/flow/retest", Rig, NULL, set_up, test_retest, tear_down);
    g_test_add("/flow/dispose-stores-run", Rig, NULL, set_up, test_dispose_stores_run, tear_down);
    g_test_add("/flow/unknown-power", Rig, NULL, set_up, test_unknown_power_takes_no_panel, tear_down);
    g_test_add_func("/flow/shift", test_shift);
    pc_add_key_sorter_tests();
    return g_test_run();
}

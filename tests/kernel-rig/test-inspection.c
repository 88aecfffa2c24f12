/* One `panelcheck batch` inspects all these panels, so whatever it kept from an earlier one would show. */
#include "cli.h"
#include "rig.h"

#define LID_OPEN "/lines/sim_gpio5/pull"
#define START "/lines/sim_gpio6/pull"
#define WHITE "solid FFFFFF "

static void
assert_switches(PcRig *rig, const char *expected)
{
    g_autofree char *levels = pc_rig_ask(rig, "cat /lines/sim_gpio[0-3]/value | xargs");

    g_assert_cmpstr(levels, ==, expected);
}

static void
start_run(PcRig *rig, const PcSimPanel *panel, const char *serial)
{
    const gint64 deadline_us = pc_rig_deadline_us();

    pc_rig_load(rig, panel);
    g_string_truncate(rig->bridge->pictures, 0);
    if (!rig->station_runs)
        pc_rig_do(rig, "rm -f scans; mkfifo scans; panelcheck batch - --model " PC_RIG_MODEL
                       " --plan quick --json <scans >/dev/runs & exec 3>scans");
    rig->station_runs = TRUE;
    pc_rig_do(rig, "echo %s >&3", serial);
    /* Only a press that begins after the prompt counts. */
    while (!pc_sim_world_is_powered(rig->bridge->world) && rig->guest->ports[PC_PORT_RUNS].inbox->len == 0) {
        g_assert_cmpint(g_get_monotonic_time(), <, deadline_us);
        pc_rig_do(rig, "sleep 0.2; echo pull-up >" START "; sleep 0.2; echo pull-down >" START);
        pc_bridge_catch_up(rig->bridge);
    }
}

/* Returns in the middle of the optical steps. */
static void
await_white(PcRig *rig)
{
    const gint64 deadline_us = pc_rig_deadline_us();

    while (!rig->bridge->lit || strstr(rig->bridge->pictures->str, WHITE) == NULL) {
        g_assert_cmpstr(rig->guest->ports[PC_PORT_RUNS].inbox->str, ==, "");
        pc_bridge_serve(rig->bridge, deadline_us);
    }
}

/* Returns (transfer full): the run. However it ended, the panel must be off, and its sequence kept. */
static JsonObject *
finish_run(PcRig *rig, const char *verdict)
{
    g_autofree char *line = pc_rig_read_line(rig, PC_PORT_RUNS);
    g_autoptr(JsonNode) node = json_from_string(line, NULL);
    JsonObject *run = json_node_get_object(node);

    if (g_strcmp0(json_object_get_string_member(run, "verdict"), verdict) != 0)
        g_error("the verdict is not \"%s\": %s", verdict, line);
    pc_bridge_catch_up(rig->bridge);
    assert_switches(rig, "0 0 0 0");
    g_assert_false(rig->bridge->video_on);
    g_assert_false(pc_sim_world_is_powered(rig->bridge->world));
    g_assert_cmpstr(rig->bridge->breaches->str, ==, "");
    return json_object_ref(run);
}

static void
assert_value(JsonObject *run, const char *id, double expected, double tolerance, const char *outcome)
{
    JsonObject *measurement = pc_json_item(run, "measurements", id);

    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(measurement, "value"), expected, tolerance);
    g_assert_cmpstr(json_object_get_string_member(measurement, "outcome"), ==, outcome);
}

/* The first step that met a fault names it. */
static void
assert_cause(JsonObject *run, const char *cause)
{
    JsonArray *steps = json_object_get_array_member(run, "steps");
    const char *found = NULL;

    for (guint i = 0; found == NULL && i < json_array_get_length(steps); i++)
        found = json_object_get_string_member_with_default(json_array_get_object_element(steps, i), "cause",
                                                           NULL);
    g_assert_cmpstr(found, ==, cause);
}

static void
assert_stored_edid(PcRig *rig, const PcSimPanel *panel)
{
    g_autoptr(GString) hex = g_string_new(NULL);

    for (gsize i = 0; i < panel->edid_length; i++)
        g_string_append_printf(hex, "%02x", panel->edid[i]);
    pc_rig_do(rig, "cat .local/share/panelcheck/*.db* | xxd -p | tr -d '\\n' | grep -q %s", hex->str);
}

static PcSimPanel
even_panel(PcRig *rig, double luminance_cd_m2)
{
    PcSimPanel panel = pc_rig_panel(rig, PC_RIG_MODEL);

    for (gsize i = 0; i < G_N_ELEMENTS(panel.luminance_cd_m2); i++)
        panel.luminance_cd_m2[i] = luminance_cd_m2;
    return panel;
}

static void
test_pass(gconstpointer data)
{
    static const char *const pictures[] = {
        "solid 000000 ", WHITE,           "solid FF0000 ",
        "solid 00FF00 ", "solid 0000FF ", "chessboard 000000 FFFFFF 0 0 32 32",
    };
    PcRig *rig = (PcRig *)data;
    const PcSimPanel panel = even_panel(rig, 311);

    start_run(rig, &panel, "GOOD-1");
    await_white(rig);
    assert_switches(rig, "1 1 1 1");

    g_autoptr(JsonObject) run = finish_run(rig, "pass");

    assert_value(run, "white.luminance", 311, 0.1, "pass");
    assert_value(run, "contrast", panel.contrast, panel.contrast * 0.01, "info");
    assert_value(run, "red.x", panel.red.x, 0.002, "pass");
    assert_value(run, "green.y", panel.green.y, 0.002, "pass");
    assert_value(run, "blue.y", panel.blue.y, 0.002, "pass");
    assert_value(run, "power.idd", panel.idd_ma, 1, "pass");
    assert_value(run, "power.pled", panel.pled_w, 0.02, "pass");
    assert_value(run, "power.inrush", panel.inrush_ma, panel.inrush_ma * 0.03, "pass");
    assert_stored_edid(rig, &panel);
    for (gsize i = 0; i < G_N_ELEMENTS(pictures); i++)
        pc_assert_contains(rig->bridge->pictures->str, pictures[i]);
}

static void
test_swapped_panel(gconstpointer data)
{
    PcRig *rig = (PcRig *)data;
    const PcSimPanel panel = pc_rig_panel(rig, "G156HAN01.0");

    start_run(rig, &panel, "OTHER-2");

    g_autoptr(JsonObject) run = finish_run(rig, "fail");

    g_assert_cmpstr(
        json_object_get_string_member(pc_json_item(run, "measurements", "edid.product"), "outcome"), ==,
        "fail");
    assert_stored_edid(rig, &panel);
    g_assert_cmpstr(rig->bridge->pictures->str, ==, "");
}

static void
test_dim_corner(gconstpointer data)
{
    PcRig *rig = (PcRig *)data;
    PcSimPanel panel = even_panel(rig, 300);

    panel.luminance_cd_m2[4] = 200; /* at 75 %, 25 %: the second of five points */
    start_run(rig, &panel, "DIMMED-3");

    g_autoptr(JsonObject) run = finish_run(rig, "fail");

    assert_value(run, "point.5.2.luminance", 200, 0.5, "info");
    assert_value(run, "uniformity.5", 1.5, 0.005, "fail");
}

static void
test_lid(gconstpointer data)
{
    PcRig *rig = (PcRig *)data;
    const PcSimPanel panel = even_panel(rig, 300);

    start_run(rig, &panel, "OPENED-4");
    await_white(rig);
    pc_rig_do(rig, "echo pull-up >" LID_OPEN);

    g_autoptr(JsonObject) run = finish_run(rig, "aborted");

    assert_cause(run, "lid-open");
    pc_rig_do(rig, "echo pull-down >" LID_OPEN);
}

static void
test_usb_pulled(gconstpointer data)
{
    PcRig *rig = (PcRig *)data;
    const PcSimPanel panel = even_panel(rig, 287);

    start_run(rig, &panel, "PULLED-5");
    await_white(rig);
    pc_rig_pull_meter(rig);

    g_autoptr(JsonObject) broken = finish_run(rig, "error");

    assert_cause(broken, "disconnected");
    /* The probe draws its power from USB, so it comes back without its zero. */
    pc_bridge_connect(rig->bridge, PC_PORT_METER, rig->bridge->devices[PC_PORT_METER]->make);
    pc_rig_plug_meter(rig);
    start_run(rig, &panel, "PULLED-5");

    g_autoptr(JsonObject) whole = finish_run(rig, "pass");

    assert_value(whole, "white.luminance", 287, 0.1, "pass");
}

void
pc_rig_add_inspection_tests(PcRig *self)
{
    g_test_add_data_func("/kernel/inspection/pass", self, test_pass);
    g_test_add_data_func("/kernel/inspection/swapped-panel", self, test_swapped_panel);
    g_test_add_data_func("/kernel/inspection/dim-corner", self, test_dim_corner);
    g_test_add_data_func("/kernel/inspection/lid-opened", self, test_lid);
    g_test_add_data_func("/kernel/inspection/usb-pulled-and-plugged-back", self, test_usb_pulled);
}

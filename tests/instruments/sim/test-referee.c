/* Each rule stays quiet on its limit, and fires just past it. */
#include "rig.h"

#include <math.h>

static const PcSimInterval intervals[PC_SIM_N_INTERVALS] = {
    [PC_SIM_VDD_RISE] = {"rise", 0.5, 10},
    [PC_SIM_VDD_TO_VIDEO] = {"video", 20, 400},
    [PC_SIM_VIDEO_TO_ENABLE] = {"light", 200, NAN},
    [PC_SIM_VLED_TO_PWM] = {"pwm", 10, NAN},
    [PC_SIM_PWM_TO_ENABLE] = {"enable", 11, NAN},
    [PC_SIM_DISABLE_TO_PWM_OFF] = {"-pwm", 12, NAN},
    [PC_SIM_PWM_OFF_TO_VLED_OFF] = {"-vled", 13, NAN},
    [PC_SIM_DISABLE_TO_VIDEO_OFF] = {"-video", 100, NAN},
    [PC_SIM_VIDEO_OFF_TO_VDD_OFF] = {"-vdd", 0, 500},
    [PC_SIM_OFF_TIME] = {"off", 500, NAN},
};

#define VIDEO "+vdd 20 +video "
#define UP VIDEO "179 +vled 10 +pwm 11 +enable "
#define DARK UP "-enable 12 -pwm 13 -vled "
#define DOWN DARK "75 -video -vdd "

/* A script's bare numbers are waits in milliseconds. */
static const struct Case {
    const char *name;
    const char *script;
    const char *rules;
} cases[] = {
    {"every-least-time", DOWN "500 " DOWN, ""},
    {"every-longest-time", "+vdd 400 +video -video 500 -vdd", ""},
    {"first-switch-on-is-free", "+vdd", ""},
    {"opening-open-switches", "-enable -pwm -vled -video -vdd +vdd", ""},
    {"video-never-started", "+vdd 9000 -video 9000 -vdd", ""},
    {"backlight-never-lit", VIDEO "-enable -pwm -vled -video -vdd", ""},
    {"video-came-back", VIDEO "-video 600 +video -video -vdd", ""},
    {"backlight-blinks", UP "-enable 1 +enable", ""},
    {"off-time", DOWN "499.9 +vdd", "off"},
    {"off-time-is-the-panel's-own", DOWN "load +vdd", ""},
    {"off-time-outlasts-replugging", DOWN "replug +vdd", "off"},
    {"rise-on-limits", "rise=0.5 +vdd -vdd rise=10 +vdd", ""},
    {"rise-too-fast", "rise=0.49 +vdd", "rise"},
    {"rise-too-slow", "rise=10.1 +vdd", "rise"},
    {"rise-by-the-supply", "vdd=0 +vdd vdd=3.3", "rise"},
    {"video-early", "+vdd 19.9 +video", "video"},
    {"video-late", "+vdd 400.1 +video", "video"},
    {"light-early", VIDEO "178.9 +vled 10 +pwm 11 +enable", "light"},
    {"pwm-early", VIDEO "+vled 9.9 +pwm", "pwm"},
    {"pwm-before-vled", VIDEO "+pwm 50 +vled", "pwm"},
    {"enable-early", VIDEO "200 +vled 10 +pwm 10.9 +enable", "enable"},
    {"enable-before-pwm", VIDEO "200 +vled 10 +enable 50 +pwm", "enable"},
    {"pwm-off-early", UP "-enable 11.9 -pwm", "-pwm"},
    {"pwm-off-first", UP "-pwm", "-pwm"},
    {"vled-off-early", UP "-enable 12 -pwm 12.9 -vled", "-vled"},
    {"video-off-early", DARK "74.9 -video", "-video"},
    {"vdd-off-late", DARK "75 -video 500.1 -vdd", "-vdd"},
    {"video-before-vdd", "-vdd +video", "video-without-vdd"},
    {"vdd-off-under-video", VIDEO "-vdd", "video-without-vdd"},
    {"pwm-before-vdd", "+pwm", "pwm-without-vdd"},
    {"enable-before-vdd", "+vled +enable", "enable-without-vdd"},
    {"enable-before-vled", "+vdd +enable", "enable-without-vled"},
    {"lit-before-video", "+vdd +vled 10 +pwm 11 +enable", "backlight-without-video"},
    {"video-off-while-lit", UP "-video", "backlight-without-video -video"},
    {"voltages-on-limits", "vdd=3 vled=6 +vdd +vled vdd=3.6 vled=21", ""},
    {"voltages-behind-open-switches", "-vdd vdd=9 vled=30", ""},
    {"vdd-low", "vdd=2.99 +vdd", "vdd-voltage"},
    {"vdd-raised-under-load", "+vdd vdd=3.61", "vdd-voltage"},
    {"vled-high", "vled=21.1 +vled", "vled-voltage"},
    {"vled-lowered-under-load", "+vled vled=5.9", "vled-voltage"},
    {"right-adapter", "wrong-adapter right-adapter +vdd", ""},
    {"wrong-adapter", "wrong-adapter +vdd", "wrong-adapter"},
    {"load-under-vdd", "+vdd load", "plugged-under-power"},
    {"replug-under-vled", "+vled replug", "plugged-under-power"},
    {"no-fixture", "+video by-hand -video load", ""},
};

static void
note_rule(gpointer data, double t_ms, const char *event, gboolean on, const char *rule)
{
    GString *rules = data;

    if (g_str_equal(event, "violation"))
        g_string_append_printf(rules, "%s%s", rules->len > 0 ? " " : "", rule);
}

static void
switch_input(PcSimWorld *world, const char *name, gboolean on)
{
    const PcPicture black = pc_picture_solid(PC_RGB_BLACK);

    if (g_str_equal(name, "video") && on)
        pc_sim_world_start_video(world, 1500, 1000, &black);
    else if (g_str_equal(name, "video"))
        pc_sim_world_stop_video(world);
    else if (g_str_equal(name, "pwm"))
        pc_sim_world_set_duty(world, on);
    else if (g_str_equal(name, "enable"))
        pc_sim_world_set_line(world, PC_LINE_ENABLE, on);
    else
        pc_sim_world_set_line(world, g_str_equal(name, "vdd") ? PC_LINE_VDD : PC_LINE_VLED, on);
}

static void
act(Rig *rig, PcSimPanel *panel, const char *word)
{
    const char *equals = strchr(word, '=');
    const double number = g_ascii_strtod(equals != NULL ? equals + 1 : word, NULL);

    if (*word == '+' || *word == '-') {
        switch_input(rig->world, word + 1, *word == '+');
    } else if (g_str_has_prefix(word, "rise=")) {
        panel->faults.vdd_rise_ms = number;
        pc_sim_world_load(rig->world, panel);
    } else if (equals != NULL) {
        const PcRail rail = g_str_has_prefix(word, "vdd") ? PC_RAIL_VDD : PC_RAIL_VLED;
        pc_sim_world_set_supply(rig->world, rail, TRUE, number, 1);
    } else if (g_str_has_suffix(word, "-adapter")) {
        pc_sim_world_fit_adapter(rig->world, g_str_has_prefix(word, "right") ? "eDP 30" : "LVDS 40");
    } else if (g_str_equal(word, "load")) {
        pc_sim_world_load(rig->world, panel);
    } else if (g_str_equal(word, "replug")) {
        pc_sim_world_replug(rig->world);
    } else if (g_str_equal(word, "by-hand")) {
        pc_sim_world_power_by_hand(rig->world, TRUE);
    } else {
        g_assert_true(*word == '\0' || number > 0);
        rig_wait_ms(rig, number);
    }
}

static void
test_script(gconstpointer data)
{
    const struct Case *row = data;
    PcSimPanel panel = rig_panel();
    memcpy(panel.design.intervals, intervals, sizeof intervals);
    g_auto(Rig) rig = rig_open(&panel);
    g_autoptr(GString) rules = g_string_new(NULL);
    g_auto(GStrv) words = g_strsplit(row->script, " ", -1);
    g_auto(GStrv) expected = g_strsplit(row->rules, " ", -1);

    pc_sim_world_set_log(rig.world, note_rule, rules);
    for (char **word = words; *word != NULL; word++)
        act(&rig, &panel, *word);
    g_assert_cmpstr(rules->str, ==, row->rules);
    g_assert_cmpuint(pc_sim_world_violations(rig.world), ==, g_strv_length(expected));
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/referee/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test_script);
    }
    return g_test_run();
}

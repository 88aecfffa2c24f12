/* The requests of remote.h, and the station file that leads to them. */
#include "bench.h"
#include "remote.h"
#include "rig.h"

#define WHITE "solid FFFFFF 000000 0 0 0 0"

static void
test_lights_the_panel(void)
{
    const PcSimPanel panel = rig_panel();
    g_auto(Rig) rig = rig_open(&panel);
    g_autoptr(PcStream) gpio = rig_connect(rig.bench, rig.host, "fixture", "chip");
    g_autoptr(PcStream) pwm = rig_connect(rig.bench, rig.host, "fixture", "pwm");
    g_autoptr(PcStream) screen = rig_connect(rig.bench, rig.host, "pattern", "device");

    rig_assert_reply(gpio, "gpio find VDD", "ok");
    rig_assert_reply(gpio, "gpio set VDD 1", "ok");
    rig_assert_reply(screen, "screen on 1500 1000 solid 000000 000000 0 0 0 0", "ok");
    rig_assert_reply(gpio, "gpio set VLED 1", "ok");
    rig_assert_reply(pwm, "pwm 1000000 500000", "ok");
    rig_assert_reply(gpio, "gpio set ENABLE 1", "ok");
    rig_assert_reply(screen, "screen show " WHITE, "ok");
    g_assert_cmpfloat_with_epsilon(pc_sim_world_light(rig.world).Y, 100, 1e-6);
    g_assert_cmpuint(pc_sim_world_violations(rig.world), ==, 0);
    rig_assert_reply(screen, "screen off", "ok");
    g_assert_cmpuint(pc_sim_world_violations(rig.world), ==, 1);
}

static void
test_link(void)
{
    const PcSimPanel panel = rig_panel();
    g_auto(Rig) rig = rig_open(&panel);
    g_autoptr(PcStream) stream = rig_connect(rig.bench, rig.host, "edid", "device");

    rig_assert_reply(stream, "gpio set VDD 1", "ok");
    rig_wait_ms(&rig, 60);
    rig_assert_reply(stream, "gpio get HPD", "ok 0");
    rig_assert_reply(stream, "i2c 0", "nack");
    rig_assert_reply(stream, "aux 0 1", "nack");
    rig_wait_ms(&rig, 1);
    rig_assert_reply(stream, "gpio get HPD", "ok 1");
    rig_assert_reply(stream, "aux 1 3", "ok 0a0200");

    g_autofree char *base = pc_remote_ask(stream, "i2c 0", NULL, NULL);
    g_assert_cmpuint(strlen(base), ==, 256);
    g_assert_true(g_str_has_prefix(base, "00ff00") && g_str_has_suffix(base, "005a"));
    g_autofree char *partial = pc_remote_ask(stream, "i2c 1", NULL, NULL);
    g_assert_true(g_str_has_prefix(partial, "02ffff"));
    rig_assert_reply(stream, "i2c 2", "nack");

    rig_assert_reply(stream, "gpio set VDD 0", "ok");
    rig_assert_reply(stream, "i2c 0", "nack");
}

static void
test_refusals(void)
{
    static const char *const requests[] = {
        "",
        "gpio",
        "gpio find VDDX",
        "gpio get VDD 1",
        "gpio set VDD",
        "gpio set VDD 2",
        "gpio set VDD 1x",
        "gpio set VDD 1 1",
        "gpio set HPD 1",
        "pwm 10 11",
        "pwm 18446744073709551617 1",
        "i2c -1",
        "i2c 256",
        "aux 0 0",
        "aux 0 257",
        "screen on 0 1000 solid FFFFFF 000000 0 0 0 0",
        "screen on 1500 1000 plaid",
        "screen show solid FFFFFF 000000 0 0 0 0",
    };
    const PcSimPanel panel = rig_panel();
    g_auto(Rig) rig = rig_open(&panel);
    g_autoptr(PcStream) stream = rig_connect(rig.bench, rig.host, "fixture", "chip");

    for (gsize i = 0; i < G_N_ELEMENTS(requests); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_false(pc_remote_tell(stream, requests[i], NULL, &error));
        g_assert_error(error, PC_ERROR, PC_ERROR_REFUSED);
    }
    g_autofree char *flood = g_strnfill(1000, 'x');
    rig_assert_reply(stream, flood, "error too long");
    g_assert_false(pc_sim_world_is_powered(rig.world));
}

static void
test_requests_in_pieces(void)
{
    const PcSimPanel panel = rig_panel();
    g_auto(Rig) rig = rig_open(&panel);
    g_autoptr(PcStream) stream = rig_connect(rig.bench, rig.host, "fixture", "chip");
    const char *pieces[] = {"gpio get LID_SHUT\ngpio se", "t LID_", "SHUT 0\r\ngpio get LID_SHUT\n"};
    const char expected[] = "ok 1\nok\nok 0\n";
    char replies[sizeof expected] = "";

    for (gsize i = 0; i < G_N_ELEMENTS(pieces); i++)
        g_assert_true(pc_stream_write(stream, pieces[i], strlen(pieces[i]), NULL, NULL));
    g_assert_true(pc_stream_read_exactly(stream, replies, strlen(expected), 0, NULL, NULL));
    g_assert_cmpstr(replies, ==, expected);
}

static void
test_station_file(void)
{
    const PcSimPanel panel = rig_panel();
    g_auto(Rig) rig = rig_open(&panel);
    g_autoptr(GError) error = NULL;
    g_autofree char *text = pc_sim_bench_station_text(rig.bench);
    g_autoptr(PcIni) ini = pc_ini_parse("station.ini", text, &error);
    g_assert_no_error(error);
    g_autoptr(PcBench) bench = pc_bench_new(rig.host, ini);

    pc_ini_check_format(ini, "station", 1);
    g_assert_true(pc_ini_require(ini, "station", "name"));
    g_assert_true(pc_ini_require(ini, "station", "simulated_operator"));
    g_assert_true(pc_ini_boolean(ini, "station", "simulated", FALSE));
    pc_ini_finish(ini, &error);
    g_assert_no_error(error);
    for (int role = 0; role < PC_N_ROLES; role++) {
        g_assert_nonnull(bench->instruments[role]);
        pc_instrument_connect(bench->instruments[role], NULL, &error);
        g_assert_no_error(error);
    }
    g_assert_false(pc_sim_world_is_powered(rig.world));

    const PcLineSettings unused = {0};
    g_assert_null(pc_host_open_stream(rig.host, "sim://toaster", &unused, NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_NOT_FOUND);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/io/lights-the-panel", test_lights_the_panel);
    g_test_add_func("/io/link", test_link);
    g_test_add_func("/io/refusals", test_refusals);
    g_test_add_func("/io/requests-in-pieces", test_requests_in_pieces);
    g_test_add_func("/io/station-file", test_station_file);
    return g_test_run();
}

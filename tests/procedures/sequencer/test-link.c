/* The steps link and timing: their limits, whom they blame, and the DPCD as the kernel's device gives it. */
#include "dp-aux.h"
#include "dpcd.h"
#include "number.h"
#include "rig.h"

#include <glib/gstdio.h>

#define TWO_LANES "B140HAN01.2"
#define DESCRIPTOR 54

static void
take_error(GError **error, PcError code, const char *words)
{
    g_assert_error(*error, PC_ERROR, (int)code);
    pc_assert_contains((*error)->message, words);
    g_clear_error(error);
}

static Rig *
link_rig_with(const char *model, const char *steps, const char *driver)
{
    g_autofree char *folder = pc_test_path("site/plans");
    g_autofree char *plan = g_strdup_printf("[plan]\nname=mine\ndescription=Mine\nsteps=%s\n", steps);

    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    g_free(pc_test_write("site/plans/mine.ini", plan, -1));

    Rig *rig = rig_new_with(model, NULL, driver);
    rig_use_plan(rig, "mine");
    return rig;
}

static Rig *
link_rig(const char *model, const char *steps)
{
    return link_rig_with(model, steps, NULL);
}

/* An edge this late takes both captures. */
static void
test_other_scopes(void)
{
    static const char *const drivers[] = {"rigol-dho800", "siglent-sds1000x-e"};

    for (gsize i = 0; i < G_N_ELEMENTS(drivers); i++) {
        g_autoptr(Rig) rig = link_rig_with(TWO_LANES, "link", drivers[i]);
        g_autoptr(PcRecord) record = rig_inspect(rig, "hpd_delay=2000\nhpd_voltage=2.2");

        g_assert_cmpfloat_with_epsilon(measured(record, "link.hpd_delay")->value, 2000, 0.3);
        g_assert_cmpfloat_with_epsilon(measured(record, "link.hpd_voltage")->value, 2.2, 0.02);
        assert_verdict(record, PC_OUTCOME_FAIL);
    }
}

static void
test_good_panels(void)
{
    /* The typical figures of the specifications, but where the EDID that they print has others. */
    static const double expected[][4] = {
        {76.3, 798, 1592, 1}, {76.3, 798, 1592, 1}, {141, 1116, 2104, 2},
        {56.3, 930, 1008, 0}, {141, 1116, 2104, 2},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(rig_models); i++) {
        g_autoptr(Rig) rig = link_rig(rig_models[i], "edid; timing; link; power");
        g_autoptr(PcRecord) record = rig_inspect(rig, "");

        assert_verdict(record, PC_OUTCOME_PASS);
        g_assert_cmpfloat(measured(record, "timing.pixel_clock")->value, ==, expected[i][0]);
        g_assert_cmpfloat(measured(record, "timing.v_total")->value, ==, expected[i][1]);
        g_assert_cmpfloat(measured(record, "timing.h_total")->value, ==, expected[i][2]);
        if (expected[i][3] == 0) {
            g_assert_null(pc_record_measurement(record, "link.hpd_delay"));
            continue;
        }
        g_assert_cmpfloat(measured(record, "link.lanes")->value, ==, expected[i][3]);
        g_assert_cmpfloat(measured(record, "link.rate_used")->value, ==, 2.7);
        g_assert_cmpstr(measured(record, "link.status")->text, ==, "locked");
        g_assert_nonnull(pc_record_trace(record, "link.hpd"));
    }
}

static void
test_link_limits(void)
{
    static const struct {
        const char *key;
        double value;
        double tolerance;
        PcOutcome outcome;
    } cases[] = {
        {"hpd_delay", 0.2, 0.1, PC_OUTCOME_PASS},     {"hpd_delay", 199.8, 0.1, PC_OUTCOME_PASS},
        {"hpd_delay", 200.2, 0.1, PC_OUTCOME_FAIL},   {"hpd_delay", 900, 0.3, PC_OUTCOME_FAIL},
        {"hpd_voltage", 1.98, 0.01, PC_OUTCOME_FAIL}, {"hpd_voltage", 2.02, 0.01, PC_OUTCOME_PASS},
        {"hpd_voltage", 2.48, 0.01, PC_OUTCOME_PASS}, {"hpd_voltage", 2.52, 0.01, PC_OUTCOME_FAIL},
        {"hpd_voltage", 12, 0.05, PC_OUTCOME_FAIL},   {"lanes", 1, 0.01, PC_OUTCOME_FAIL},
        {"lanes", 2, 0.01, PC_OUTCOME_PASS},
    };
    g_autoptr(Rig) rig = link_rig(TWO_LANES, "link");

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strdup_printf("%s=%s\n", cases[i].key, pc_number_text(cases[i].value).text);
        g_autofree char *id = g_strconcat("link.", cases[i].key, NULL);
        g_autoptr(PcRecord) record = rig_inspect(rig, text);

        g_test_message("%s read %g", text, measured(record, id)->value);
        g_assert_cmpfloat_with_epsilon(measured(record, id)->value, cases[i].value, cases[i].tolerance);
        g_assert_cmpint(measured(record, id)->outcome, ==, cases[i].outcome);
        assert_verdict(record, cases[i].outcome);
    }
}

static void
test_blame(void)
{
    static const struct {
        const char *panel;
        PcOutcome verdict;
        const char *words;
    } cases[] = {
        {"hpd_voltage=0", PC_OUTCOME_FAIL, "HPD never rises"},
        {"hpd_voltage=0\n[bench]\nunattended=true", PC_OUTCOME_ERROR, "seat the panel's cable"},
        {"[bench]\nhpd_probe_off=true", PC_OUTCOME_ERROR, "the fixture sees HPD"},
        {"[bench]\ncable_loose=true", PC_OUTCOME_ERROR, "current"},
        {"[bench]\naux_elsewhere=true", PC_OUTCOME_ERROR, "while the panel is off"},
        {"dead_lanes=1", PC_OUTCOME_FAIL, "1 of 2 lanes lock"},
        {"dead_lanes=1\n[bench]\nunattended=true", PC_OUTCOME_ERROR, "1 of 2 lanes lock"},
        {"lanes=3", PC_OUTCOME_ERROR, "makes no sense"},
    };
    g_autoptr(Rig) rig = link_rig(TWO_LANES, "link");

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PcRecord) record = rig_inspect(rig, cases[i].panel);

        assert_verdict(record, cases[i].verdict);
        pc_assert_contains(pc_record_step(record, "link")->message, cases[i].words);
    }
}

static void
test_refusals(void)
{
    g_autoptr(Rig) rig = link_rig(TWO_LANES, "link");
    g_autoptr(GError) error = NULL;

    rig->bench->edid->has_aux = FALSE;
    g_assert_null(rig_try(rig, &error));
    take_error(&error, PC_ERROR_INVALID, "add aux under [edid]");
    rig->bench->scope->channel[PC_SIGNAL_HPD] = 0;
    g_assert_null(rig_try(rig, &error));
    take_error(&error, PC_ERROR_INVALID, "VDD and HPD on the scope");
    g_assert_cmpstr(rig->log->str, ==, "");
}

/* Rewrites one figure of the first descriptor, as VESA E-EDID lays it out. @count is in its own units. */
static void
set_timing(guint8 *edid, const char *id, int count)
{
    guint8 *bytes = edid + DESCRIPTOR;

    if (g_str_equal(id, "timing.pixel_clock")) {
        bytes[0] = (guint8)count;
        bytes[1] = (guint8)(count >> 8);
    } else {
        guint8 *axis = bytes + (g_str_equal(id, "timing.h_total") ? 2 : 5);
        const int blanking = count - axis[0] - (axis[2] >> 4) * 256;

        axis[1] = (guint8)blanking;
        axis[2] = (guint8)((axis[2] & 0xF0) | blanking >> 8);
    }
    edid[PC_EDID_BLOCK_BYTES - 1] = 0;
    for (int i = 0; i < PC_EDID_BLOCK_BYTES - 1; i++)
        edid[PC_EDID_BLOCK_BYTES - 1] = (guint8)(edid[PC_EDID_BLOCK_BYTES - 1] - edid[i]);
}

static void
try_timing(Rig *rig, const char *id, int count, PcOutcome verdict)
{
    g_autofree guint8 *edid =
        g_memdup2(g_bytes_get_data(rig->job.model->edids->pdata[0], NULL), PC_EDID_BLOCK_BYTES);

    set_timing(edid, id, count);
    g_free(pc_test_write("edid.bin", (const char *)edid, PC_EDID_BLOCK_BYTES));

    g_autoptr(PcRecord) record = rig_inspect(rig, "edid=edid.bin");
    g_assert_cmpint(measured(record, id)->outcome, ==, verdict);
    assert_verdict(record, verdict);
}

static void
test_timing_limits(void)
{
    static const struct {
        const char *model;
        const char *id;
        int last_inside;
        int outward;
    } cases[] = {
        {"B140XTN02.E", "timing.pixel_clock", 7240, -1}, {"B140XTN02.E", "timing.pixel_clock", 8000, 1},
        {"B140XTN02.E", "timing.v_total", 790, -1},      {"B140XTN02.E", "timing.h_total", 1526, -1},
        {"B140XTN02.4", "timing.pixel_clock", 8000, 1},  {"B140XTN02.4", "timing.v_total", 788, -1},
        {"B140XTN02.4", "timing.h_total", 1416, -1},     {"B140RTN03.2", "timing.v_total", 908, -1},
        {"B140RTN03.2", "timing.h_total", 2 * 830, -1},  {"B140HAN01.2", "timing.v_total", 1090, -1},
        {"B140HAN01.2", "timing.v_total", 3080, 1},      {"B140HAN01.2", "timing.h_total", 2000, -1},
        {"B140HAN01.2", "timing.h_total", 2320, 1},      {"G156HAN01.0", "timing.v_total", 1090, -1},
        {"G156HAN01.0", "timing.v_total", 3080, 1},      {"G156HAN01.0", "timing.h_total", 2000, -1},
        {"G156HAN01.0", "timing.h_total", 2320, 1},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Rig) rig = link_rig(cases[i].model, "timing");

        try_timing(rig, cases[i].id, cases[i].last_inside, PC_OUTCOME_PASS);
        try_timing(rig, cases[i].id, cases[i].last_inside + cases[i].outward, PC_OUTCOME_FAIL);
    }
}

/* A file stands in for the kernel's device: in both, the offset is the register's address. */
static gboolean
read_file_as_dpcd(Rig *rig, const char *name, const guint8 *registers, gsize count, PcDpcdLink *link,
                  GError **error)
{
    g_autofree char *path = pc_test_write(name, (const char *)registers, (gssize)count);
    g_autofree char *text = g_strdup_printf("[edid]\ndriver=i2c\ndevice=sim://i2c\naux=%s\n", path);
    g_autoptr(PcIni) ini = pc_ini_parse("station.ini", text, NULL);
    g_autoptr(PcInstrument) source = pc_instrument_new(&pc_edid_source_role, rig->bench->host, ini);

    return pc_dpcd_read_link((PcEdidSource *)source, link, NULL, error);
}

static void
test_device(void)
{
    /* Four lanes in the extended capabilities; a table of 2.7 and 4.32 Gbit/s; no symbol lock on lane 2. */
    guint8 registers[0x2210] = {
        [0x000] = 0x12, [0x002] = 0x82,  [0x00E] = 0x80,  [0x010] = 0xBC, [0x011] = 0x34,
        [0x012] = 0x60, [0x013] = 0x54,  [0x101] = 0x84,  [0x202] = 0x77, [0x203] = 0x73,
        [0x204] = 0x81, [0x2200] = 0x14, [0x2202] = 0xC4,
    };
    g_autoptr(Rig) rig = rig_new(TWO_LANES, NULL);
    g_autoptr(GError) error = NULL;
    PcDpcdLink link = {0};

    g_assert_true(read_file_as_dpcd(rig, "drm_dp_aux0", registers, sizeof registers, &link, NULL));
    g_assert_cmpuint(link.lanes, ==, 4);
    g_assert_cmpuint(link.lanes_used, ==, 4);
    g_assert_cmpuint(link.lanes_locked, ==, 3);
    g_assert_true(link.aligned);
    g_assert_cmpfloat_with_epsilon(link.rate_gbit_s, 4.32, 1e-9);
    g_assert_cmpfloat_with_epsilon(link.rate_used_gbit_s, 2.7, 1e-9);

    g_assert_false(read_file_as_dpcd(rig, "drm_dp_aux0", registers, 8, &link, &error));
    take_error(&error, PC_ERROR_GARBLED, "cut short");
    g_assert_false(read_file_as_dpcd(rig, "notes", registers, sizeof registers, &link, &error));
    take_error(&error, PC_ERROR_NOT_FOUND, "is not a drm_dp_aux device");
    registers[0x2205] = 1;
    g_assert_false(read_file_as_dpcd(rig, "drm_dp_aux0", registers, sizeof registers, &link, &error));
    take_error(&error, PC_ERROR_CONDITION, "a converter");
}

static void
test_connector(void)
{
    g_autofree char *folder = pc_test_path("card9-DP-1");
    g_autofree char *child = g_build_filename(folder, "drm_dp_aux7", NULL);
    g_autoptr(GError) error = NULL;

    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    g_assert_null(pc_dp_aux_of_connector(folder, &error));
    take_error(&error, PC_ERROR_NOT_FOUND, "has no AUX channel");
    g_assert_cmpint(g_mkdir(child, 0700), ==, 0);

    g_autofree char *path = pc_dp_aux_of_connector(folder, NULL);
    g_assert_cmpstr(path, ==, "/dev/drm_dp_aux7");
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/link/good-panels", test_good_panels);
    g_test_add_func("/link/limits", test_link_limits);
    g_test_add_func("/link/other-scopes", test_other_scopes);
    g_test_add_func("/link/blame", test_blame);
    g_test_add_func("/link/refusals", test_refusals);
    g_test_add_func("/link/device", test_device);
    g_test_add_func("/link/connector", test_connector);
    g_test_add_func("/timing/limits", test_timing_limits);
    return g_test_run();
}

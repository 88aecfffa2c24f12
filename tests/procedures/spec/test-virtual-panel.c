#include "spec-support.h"
#include "virtual-panel.h"

static void
assert_meets(const PcModel *model, const char *id, double value)
{
    const PcOutcome outcome = pc_limit_judge(pc_model_limit(model, id), value);

    if (outcome != PC_OUTCOME_PASS && outcome != PC_OUTCOME_INFO)
        g_error("%s: %s is %g", model->source.name, id, value);
}

static void
assert_good(const PcModel *model, const PcSimPanel *panel)
{
    const guint count = pc_model_largest_set(model)->count;
    g_autofree char *uniformity = g_strdup_printf("uniformity.%u", count);
    const double pdd_w = panel->idd_ma * panel->design.vdd_v / 1000;
    const struct {
        const char *id;
        double value;
    } figures[] = {
        {"power.inrush", panel->inrush_ma},
        {"power.idd", panel->idd_ma},
        {"power.pdd", pdd_w},
        {"power.pled", panel->pled_w},
        {"power.total", pdd_w + panel->pled_w},
        {"white.luminance", panel->luminance_cd_m2[count / 2]},
        {uniformity, pc_model_uniformity(model, panel->luminance_cd_m2, count)},
        {"contrast", panel->contrast},
        {"white.x", panel->white.x},
        {"red.x", panel->red.x},
        {"green.y", panel->green.y},
        {"blue.y", panel->blue.y},
        {"crosstalk", panel->crosstalk_percent},
        {"response.total", panel->rise_ms + panel->fall_ms},
        {"link.hpd_delay", panel->hpd_delay_ms},
        {"link.hpd_voltage", panel->hpd_voltage_v},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(figures); i++)
        assert_meets(model, figures[i].id, figures[i].value);
}

static void
assert_always_good(const PcModel *model)
{
    for (guint i = 0; i < 300; i++) {
        g_autofree char *serial = g_strdup_printf("SN%06u", i);
        PcSimPanel panel;

        g_assert_true(pc_virtual_panel_fill(NULL, model, serial, &panel, NULL));
        assert_good(model, &panel);
    }
}

static void
test_good(void)
{
    g_autoptr(PcCatalog) catalog = pc_test_catalog();
    g_autofree char *text = pc_test_sixth_model_text();
    g_autoptr(PcModel) sixth = pc_test_parse_model(text, NULL);

    for (guint i = 0; i < pc_catalog_models(catalog)->len; i++)
        assert_always_good(pc_catalog_models(catalog)->pdata[i]);
    assert_always_good(sixth);
}

static gboolean
fill(const char *text, const PcModel *model, const char *serial, PcSimPanel *panel, GError **error)
{
    g_autofree char *path = pc_test_write("panel.ini", text, -1);
    g_autoptr(PcVirtualPanel) file = pc_virtual_panel_load(path, NULL, error);

    return file != NULL && pc_virtual_panel_fill(file, model, serial, panel, error);
}

static double
contrast_of(const char *text, const char *serial)
{
    g_autoptr(PcCatalog) catalog = pc_test_catalog();
    PcSimPanel panel = {0};

    g_assert_true(fill(text, pc_test_model(catalog, "B140XTN02.4"), serial, &panel, NULL));
    return panel.contrast;
}

static void
test_spread(void)
{
    g_assert_cmpfloat(contrast_of("", "ONE"), ==, contrast_of("[panel]", "ONE"));
    g_assert_cmpfloat(contrast_of("", "ONE"), !=, contrast_of("", "TWO"));
    g_assert_cmpfloat_with_epsilon(contrast_of("[panel]\nnoise=0", "ONE"), 500, 1e-9);
}

static void
test_file_is_exact(void)
{
    g_autoptr(PcCatalog) catalog = pc_test_catalog();
    GBytes *other = pc_test_model(catalog, "G156HAN01.0")->edids->pdata[0];
    g_autofree char *dump = pc_test_write("dump.bin", g_bytes_get_data(other, NULL), PC_EDID_BLOCK_BYTES);
    g_autoptr(GError) error = NULL;
    PcSimPanel panel = {0};

    fill("[panel]\nidd=263\ninrush=2100\npled=1.9\nluminance=150\ncontrast=90\nwhite=0.2;0.4\nblue=0.1;0.2\n"
         "edid=dump.bin\ncrosstalk=5\nrise=3\nfall=50\nhpd_delay=260\n"
         "[bench]\nstray_light=2\nvdd_rise=0.9\nprobe_capped=true\nunattended=true\n",
         pc_test_model(catalog, "B140XTN02.4"), "ONE", &panel, &error);
    g_assert_no_error(error);

    const double found[] = {panel.idd_ma,
                            panel.inrush_ma,
                            panel.pled_w,
                            panel.luminance_cd_m2[0],
                            panel.luminance_cd_m2[12],
                            panel.contrast,
                            panel.white.x,
                            panel.blue.y,
                            panel.crosstalk_percent,
                            panel.rise_ms,
                            panel.fall_ms,
                            panel.hpd_delay_ms,
                            panel.faults.stray_light_cd_m2,
                            panel.faults.vdd_rise_ms};
    const double written[] = {263, 2100, 1.9, 150, 150, 90, 0.2, 0.2, 5, 3, 50, 260, 2, 0.9};
    g_assert_cmpmem(found, sizeof found, written, sizeof written);
    g_assert_cmpmem(panel.edid, (int)panel.edid_length, g_bytes_get_data(other, NULL), PC_EDID_BLOCK_BYTES);
    g_assert_true(panel.faults.probe_capped && panel.faults.unattended);
    g_assert_false(panel.faults.cable_loose || panel.faults.video_stuck);

    g_assert_true(fill("[panel]\nedid=none", pc_test_model(catalog, "B140XTN02.4"), "ONE", &panel, NULL));
    g_assert_cmpuint(panel.edid_length, ==, 0);
}

static void
test_centre_is_added(void)
{
    g_autofree char *text = pc_test_sixth_model_text();
    g_autoptr(PcModel) sixth = pc_test_parse_model(text, NULL);
    PcSimPanel panel = {0};

    g_assert_true(fill("[panel]\nluminance=100;200;300;400", sixth, "ONE", &panel, NULL));
    g_assert_cmpuint(panel.design.n_points, ==, 5);
    g_assert_cmpfloat(panel.design.points_mm[4].x, ==, 75);
    g_assert_cmpfloat(panel.luminance_cd_m2[1], ==, 200);
    g_assert_cmpfloat(panel.luminance_cd_m2[4], ==, 250);
}

static const struct Fault {
    const char *name;
    const char *text;
    const char *words;
} faults[] = {
    {"key", "[panel]\ninrsuh=3", "panel.ini:2: unknown key \"inrsuh\"; did you mean inrush"},
    {"group", "[bnech]\nunattended=true", "did you mean bench"},
    {"negative", "[panel]\nidd=-1", "panel.ini:2: "},
    {"colour", "[panel]\nred=0.7;0.6", "no colour"},
    {"half-colour", "[panel]\nred=0.7", "2 numbers"},
    {"no-dump", "[panel]\nedid=absent.bin", "absent.bin"},
    {"no-luminance", "[panel]\nluminance=", "empty"},
    {"count", "[panel]\nluminance=1;2;3;4;5", "write 1 or 13"},
};

static void
test_fault(gconstpointer data)
{
    const struct Fault *row = data;
    g_autoptr(PcCatalog) catalog = pc_test_catalog();
    g_autoptr(GError) error = NULL;
    PcSimPanel panel;

    g_assert_false(fill(row->text, pc_test_model(catalog, "B140XTN02.4"), "ONE", &panel, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
    pc_assert_contains(error->message, row->words);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/virtual-panel/good", test_good);
    g_test_add_func("/virtual-panel/spread", test_spread);
    g_test_add_func("/virtual-panel/file-is-exact", test_file_is_exact);
    g_test_add_func("/virtual-panel/centre-is-added", test_centre_is_added);
    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autofree char *path = g_strconcat("/virtual-panel/refuses/", faults[i].name, NULL);
        g_test_add_data_func(path, &faults[i], test_fault);
    }
    return g_test_run();
}

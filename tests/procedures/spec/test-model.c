#include "spec-support.h"

/* Each row spoils a sound file in one way. The refusal must point at the line of @marker. */
static const struct Fault {
    const char *name;
    const char *old;
    const char *replacement;
    const char *marker; /* NULL: the replacement */
    const char *words;
} faults[] = {
    {"newer-format", "format=1", "format=2", NULL, "upgrade"},
    {"misspelt-key", "refresh_hz", "refesh_hz", NULL, "did you mean refresh_hz"},
    {"misspelt-required-key", "warmup_s", "warmpu_s", NULL, "did you mean warmup_s"},
    {"misspelt-group", "[notes]", "[ntoes]", NULL, "did you mean notes"},
    {"misspelt-limits-group", "[limits]", "[limit]", NULL, "did you mean limits"},
    {"misspelt-power-group", "[power]", "[powr]", NULL, "did you mean power"},
    {"misspelt-quantity", "power.idd=", "power.id=", NULL, "power.idd"},
    {"note-without-limit", "power.pled=The", "power.led=The", NULL, "power.pled"},
    {"name", "name=B140", "name==B140", NULL, "start with a letter"},
    {"min-above-max", "idd=max 250", "idd=min 260; max 250", NULL, "min 260 is above max 250"},
    {"typ-below-min", "min 187; typ 220", "min 187; typ 22", NULL, "above typ 22"},
    {"typ-above-max", "typ 8; max 16", "typ 80; max 16", NULL, "above max 16"},
    {"bound-twice", "idd=max 250", "idd=max 240; max 250", NULL, "twice"},
    {"bare-number", "idd=max 250 mA", "idd=250", NULL, "write min, typ or max"},
    {"other-unit", "idd=max 250 mA", "idd=max 0.25 A", NULL, "in mA"},
    {"empty-limit", "idd=max 250 mA", "idd=", NULL, "empty"},
    {"not-a-number", "idd=max 250", "idd=max nan", NULL, "plain number"},
    {"negative", "luminance=min 187", "luminance=min -187", NULL, "from 0"},
    {"lost-point", "max 0.343", "max 343", NULL, "from 0 to 1"},
    {"percent-on-ratio", "uniformity.5=max 1.25", "uniformity.5=max 80", NULL, "max/min"},
    {"ratio-on-percent", "uniformity=max/min", "uniformity=min/max", "uniformity.5", "min from 10"},
    {"no-such-set", "uniformity.5=", "uniformity.7=", NULL, "[points.7]"},
    {"unmeasured-set", "uniformity.5=", "uniformity.9=", NULL, "specified=false"},
    {"luminance-set", "luminance=points.5", "luminance=points.9", NULL, "write centre"},
    {"set-name", "[points.9]", "[points.999]", NULL, "1 to 128"},
    {"point-missing", "3=50%; 50%\n", "", "[points.5]", "has no 3"},
    {"point-extra", "5=75%; 75%\n", "5=75%; 75%\n66=9; 9\n", "66=", "unknown key"},
    {"point-outside", "1=10; 10", "1=10; 180", NULL, "active area"},
    {"point-twice", "2=75%; 25%", "2=25%;  25%", NULL, "same place as point 1"},
    {"point-garbled", "1=10; 10", "1=W/4; 10", NULL, "x; y"},
    {"serial-pattern", "pattern=", "pattern=a)|(", NULL, "regular expression"},
    {"edid-checksum", "200a00e6", "200a00e7", "specification=00ff", "checksum"},
    {"edid-not-hex", "specification=00ff", "specification=zzff", NULL, "hex"},
    {"edid-resolution", "pixels=1366", "pixels=1280", "specification=00ff", "1366x768"},
    {"rail-incomplete", "vdd=min 3; typ 3.3;", "vdd=typ 3.3;", NULL, "needs all"},
    {"gap-missing", "off_time=T12; min 500\n", "", "[sequence]", "has no off_time"},
    {"gap-unnamed", "off_time=T12; min 500", "off_time=min500", NULL, "name"},
    {"picture", "pictures=black", "pictures=blak", NULL, "did you mean black"},
    {"rise-conflict", "vdd_rise=min 0.5", "vdd_rise=min 1", "inrush_rise_ms", "no run could be valid"},
};

static void
test_fault(gconstpointer data)
{
    const struct Fault *row = data;
    g_autoptr(PcCatalog) catalog = pc_test_catalog();
    g_autofree char *text =
        pc_test_edit(pc_test_model(catalog, "B140XTN02.4")->source.text, row->old, row->replacement);
    g_autoptr(GError) error = NULL;

    g_assert_null(pc_test_parse_model(text, &error));
    pc_test_assert_refusal(error, "model.ini", text, row->marker != NULL ? row->marker : row->replacement,
                           row->words);
}

static void
test_nothing_to_judge(void)
{
    g_autofree char *sixth = pc_test_sixth_model_text();
    g_autofree char *text = g_strdup_printf("%.*s[limits]\ncontrast=typ 500\ncondition.ripple=max 100\n",
                                            (int)(strstr(sixth, "[limits]") - sixth), sixth);
    g_autoptr(GError) error = NULL;

    g_assert_null(pc_test_parse_model(text, &error));
    pc_test_assert_refusal(error, "model.ini", text, "[limits]", "nothing to judge");
}

static void
assert_point(const PcPointSet *set, guint number, double x_mm, double y_mm)
{
    g_assert_cmpfloat_with_epsilon(set->points[number - 1].x_mm, x_mm, 1e-9);
    g_assert_cmpfloat_with_epsilon(set->points[number - 1].y_mm, y_mm, 1e-9);
}

static void
test_points(void)
{
    g_autoptr(PcCatalog) catalog = pc_test_catalog();
    const PcModel *model = pc_test_model(catalog, "B140XTN02.4");
    const PcPointSet *thirteen = pc_model_largest_set(model);
    const PcPointSet *five = pc_model_smallest_set(model);
    static const guint five_among_thirteen[] = {4, 5, 7, 9, 10};

    g_assert_cmpuint(thirteen->count, ==, 13);
    g_assert_cmpuint(five->count, ==, 5);
    g_assert_cmpuint(model->luminance_set, ==, 5);
    assert_point(thirteen, 1, 10, 10);
    assert_point(thirteen, 4, 77.35, 43.4875);
    assert_point(thirteen, 7, 154.7, 86.975);
    assert_point(thirteen, 13, 299.4, 163.95);
    for (guint i = 0; i < 5; i++)
        assert_point(thirteen, five_among_thirteen[i], five->points[i].x_mm, five->points[i].y_mm);

    model = pc_test_model(catalog, "G156HAN01.0");
    g_assert_cmpuint(pc_model_largest_set(model)->count, ==, 9);
    g_assert_cmpuint(pc_model_smallest_set(model)->count, ==, 9);
    g_assert_cmpuint(model->luminance_set, ==, 0);
    assert_point(pc_model_largest_set(model), 3, 309.744, 19.359);
    g_assert_false(pc_model_point_set(model, 13)->specified);
}

static void
test_power(void)
{
    g_autoptr(PcCatalog) catalog = pc_test_catalog();
    const PcModel *edp = pc_test_model(catalog, "B140HAN01.2");
    const PcModel *lvds = pc_test_model(catalog, "B140RTN03.2");
    const PcModel *wide = pc_test_model(catalog, "G156HAN01.0");

    g_assert_cmpstr(edp->gaps[PC_GAP_OFF_TIME].rule, ==, "T12");
    g_assert_cmpfloat(edp->gaps[PC_GAP_OFF_TIME].min_ms, ==, 500);
    g_assert_true(isnan(edp->gaps[PC_GAP_OFF_TIME].max_ms));
    g_assert_cmpfloat(edp->gaps[PC_GAP_VIDEO_OFF_TO_VDD_OFF].min_ms, ==, 0);
    g_assert_cmpfloat(edp->gaps[PC_GAP_VIDEO_OFF_TO_VDD_OFF].max_ms, ==, 500);
    g_assert_cmpfloat(lvds->gaps[PC_GAP_VIDEO_TO_ENABLE].min_ms, ==, 200);
    g_assert_cmpuint(edp->current_loads, ==, 1U << PC_LOAD_BLACK);
    g_assert_cmpuint(edp->total_loads, ==, 1U << PC_LOAD_CHESSBOARD);
    g_assert_cmpuint(wide->total_loads, ==, 1U << PC_LOAD_BLACK | 1U << PC_LOAD_WHITE | 1U << PC_LOAD_ROWS);
    /* One connector, two pin-outs. */
    g_assert_cmpstr(lvds->adapter, !=, wide->adapter);
}

static void
test_serial_matches_whole(void)
{
    g_autoptr(PcCatalog) catalog = pc_test_catalog();
    const GRegex *shape = pc_test_model(catalog, "B140XTN02.4")->serial.regex;

    g_assert_true(g_regex_match(shape, "AY12Z3W4M567-Q8B9C0", G_REGEX_MATCH_DEFAULT, NULL));
    g_assert_false(g_regex_match(shape, "AY12Z3W4M567-Q8B9C01", G_REGEX_MATCH_DEFAULT, NULL));
    g_assert_false(g_regex_match(shape, "XAY12Z3W4M567-Q8B9C0", G_REGEX_MATCH_DEFAULT, NULL));
    g_assert_false(g_regex_match(shape, "AY12Z3W4M567-Q8B9C0\n", G_REGEX_MATCH_DEFAULT, NULL));
}

static void
test_uniformity(void)
{
    const double field[] = {200, 250, 210, 220};
    const double holed[] = {200, NAN, 210, 220};
    PcModel model = {.uniformity = PC_UNIFORMITY_MAX_OVER_MIN};

    g_assert_cmpfloat(pc_model_uniformity(&model, field, 4), ==, 1.25);
    g_assert_true(isnan(pc_model_uniformity(&model, holed, 4)));
    model.uniformity = PC_UNIFORMITY_MIN_OVER_MAX;
    g_assert_cmpfloat(pc_model_uniformity(&model, field, 4), ==, 80);
    model.uniformity = PC_UNIFORMITY_MIN_OVER_MEAN;
    g_assert_cmpfloat_with_epsilon(pc_model_uniformity(&model, field, 4), 90.909, 0.001);
}

static void
test_sixth_model(void)
{
    g_autofree char *text = pc_test_sixth_model_text();
    g_autoptr(GError) error = NULL;
    g_autoptr(PcModel) model = pc_test_parse_model(text, &error);

    g_assert_no_error(error);
    g_assert_false(model->has_power);
    assert_point(pc_model_largest_set(model), 1, 135, 75);
    assert_point(pc_model_largest_set(model), 3, 15, 18);
    g_assert_cmpstr(pc_model_unit(model, "uniformity.4"), ==, "%");
    g_assert_false(pc_limit_judges(pc_model_limit(model, "white.x")));
}

static void
test_as_typed(void)
{
    g_autofree char *sixth = pc_test_sixth_model_text();
    g_autofree char *text =
        pc_test_edit(sixth, "white.luminance=min 350 cd/m2", "White.Luminance = MAX 500;Min 350,5cd/m2;");
    g_autoptr(GError) error = NULL;
    g_autoptr(PcModel) model = pc_test_parse_model(text, &error);

    g_assert_no_error(error);
    g_assert_cmpfloat(pc_model_limit(model, "white.luminance").min, ==, 350.5);
    g_assert_cmpfloat(pc_model_limit(model, "white.luminance").max, ==, 500);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autofree char *path = g_strconcat("/model/refuses/", faults[i].name, NULL);
        g_test_add_data_func(path, &faults[i], test_fault);
    }
    g_test_add_func("/model/refuses/nothing-to-judge", test_nothing_to_judge);
    g_test_add_func("/model/points", test_points);
    g_test_add_func("/model/power", test_power);
    g_test_add_func("/model/serial-matches-whole", test_serial_matches_whole);
    g_test_add_func("/model/uniformity", test_uniformity);
    g_test_add_func("/model/sixth", test_sixth_model);
    g_test_add_func("/model/as-typed", test_as_typed);
    return g_test_run();
}

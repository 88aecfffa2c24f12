#include "picture.h"
#include "support.h"

#define WIDTH 900
#define HEIGHT 600
#define TEXT_PX 32

typedef struct {
    PcRecord *record;
    PcModel *model;
} Run;

static void
run_clear(Run *run)
{
    pc_record_free(run->record);
    pc_model_free(run->model);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, run_clear)

static const char model_text[] =
    "[model]\nname=T1\nmaker=Test\nspecification=1\n"
    "[display]\npixels=1366; 768\nactive_area_mm=320; "
    "180\nrefresh_hz=60\ncolour_bits=6\nunpowered=white\nlink=edp\n"
    "[optics]\nwarmup_s=0\nluminance=points.5\nuniformity=max/min\n"
    "[points.5]\n1=15%; 20%\n2=85%; 20%\n3=50%; 50%\n4=15%; 80%\n5=85%; 80%\n"
    "[limits]\nuniformity.5=max 1.25\nred.x=min 0.55; max 0.61\nred.y=min 0.305; max 0.365\n";

/* Sound, and otherwise empty. */
static GBytes *
new_edid(guint8 product_code, guint8 serial)
{
    guint8 bytes[PC_EDID_BLOCK_BYTES] = {0, 255,  255,  255,          255, 255,   255,
                                         0, 0x06, 0xaf, product_code, 0,   serial};

    for (int i = 0; i < PC_EDID_BLOCK_BYTES - 1; i++)
        bytes[PC_EDID_BLOCK_BYTES - 1] = (guint8)(bytes[PC_EDID_BLOCK_BYTES - 1] - bytes[i]);
    return g_bytes_new(bytes, sizeof bytes);
}

static Run
new_run(void)
{
    Run run = {pc_record_new()};

    pc_source_set(&run.record->model, "T1", "hash", model_text);
    run.model = pc_plot_model_of(run.record);
    g_assert_nonnull(run.model);
    g_ptr_array_add(run.model->edids, new_edid(1, 0));
    g_ptr_array_add(run.model->edids, new_edid(2, 0));
    return run;
}

static void
measure(Run *run, const char *id, double value, PcLimit limit)
{
    PcMeasurement *item = pc_record_add_measurement(run->record, id, "step", "");

    item->value = value;
    item->limit = limit;
    item->outcome = pc_limit_judge(limit, value);
}

static void
judge(Run *run, const char *id, double value)
{
    measure(run, id, value, pc_model_limit(run->model, id));
}

/* 200 cd/m2 but at the point @odd. */
static void
add_points(Run *run, guint count, guint odd, double odd_cd_m2)
{
    for (guint number = 1; number <= count; number++) {
        g_autofree char *id = g_strdup_printf("point.5.%u.luminance", number);

        judge(run, id, number == odd ? odd_cd_m2 : 200);
    }
    if (count == 5)
        judge(run, "uniformity.5", fmax(odd_cd_m2, 200) / fmin(odd_cd_m2, 200));
}

static void
add_inrush(Run *run, float peak_ma)
{
    PcTrace *trace = pc_record_add_trace(run->record, "inrush.current", "mA");

    trace->start_ms = -2;
    trace->interval_ms = 0.2;
    for (int i = 0; i < 500; i++) {
        const float value = i >= 12 && i <= 16 ? peak_ma : 0;

        g_array_append_val(trace->values, value);
    }
    measure(run, "power.inrush", peak_ma, (PcLimit){NAN, NAN, 2000});
}

/* Exponential edges: a rise of 10 ms, and a fall of @fall_ms. */
static void
add_response(Run *run, double fall_ms)
{
    for (int falling = 0; falling < 2; falling++) {
        const char *id = falling ? "response.fall" : "response.rise";
        const double time_ms = falling ? fall_ms : 10;
        PcTrace *trace = pc_record_add_trace(run->record, id, "%");

        trace->start_ms = -time_ms;
        trace->interval_ms = time_ms / 100;
        for (int i = 0; i < 300; i++) {
            const double left = fmin(100, 90 * pow(9, 1 - i / 100.0));
            const float value = (float)(falling ? left : 100 - left);

            g_array_append_val(trace->values, value);
        }
        measure(run, id, time_ms, PC_LIMIT_NONE);
    }
    measure(run, "response.total", 10 + fall_ms, (PcLimit){NAN, NAN, 16});
}

static cairo_surface_t *
draw(const PcPlot *plot, const Run *run)
{
    return pc_picture_draw(plot, WIDTH, HEIGHT, &(PcPlotInput){run->record, run->model, TRUE, TEXT_PX});
}

static PcPatch
crosses(const PcPlot *plot, const Run *run)
{
    g_autoptr(cairo_surface_t) picture = draw(plot, run);

    return pc_picture_find_crosses(picture, TEXT_PX * 7 / 8);
}

static gboolean
is_painted(PcPixel pixel)
{
    return pixel.alpha > 0;
}

static gboolean
is_navy(PcPixel pixel)
{
    return pixel.alpha == 255 && pixel.red < 40 && pixel.blue > pixel.red + 40;
}

static gboolean
is_trace_blue(PcPixel pixel)
{
    return pixel.alpha == 255 && pixel.blue > pixel.red + 80;
}

static void
test_dim_corner(void)
{
    static const struct {
        guint point;
        gboolean right;
        gboolean low;
    } corners[] = {{1, FALSE, FALSE}, {2, TRUE, FALSE}, {4, FALSE, TRUE}, {5, TRUE, TRUE}};

    for (gsize i = 0; i < G_N_ELEMENTS(corners); i++) {
        g_auto(Run) run = new_run();

        add_points(&run, 5, corners[i].point, 100);
        g_autoptr(cairo_surface_t) picture = draw(&pc_plot_luminance, &run);
        /* The rows below hold the key and the figures. */
        const int map_height = HEIGHT * 7 / 10;
        g_autoptr(cairo_surface_t) map =
            cairo_image_surface_create_for_data(cairo_image_surface_get_data(picture), CAIRO_FORMAT_ARGB32,
                                                WIDTH, map_height, cairo_image_surface_get_stride(picture));
        const PcPatch patches[] = {pc_picture_find(map, is_navy),
                                   pc_picture_find_crosses(map, TEXT_PX * 7 / 8)};

        for (gsize j = 0; j < G_N_ELEMENTS(patches); j++) {
            g_assert_cmpint(patches[j].count, >, 0);
            g_assert_true(corners[i].right ? patches[j].left > WIDTH / 2 : patches[j].right < WIDTH / 2);
            g_assert_true(corners[i].low ? patches[j].top > map_height / 2
                                         : patches[j].bottom < map_height / 2);
        }
    }
}

static void
test_hot_spot(void)
{
    g_auto(Run) run = new_run();

    add_points(&run, 5, 5, 300);
    const PcPatch marks = crosses(&pc_plot_luminance, &run);

    g_assert_cmpint(marks.right, >, WIDTH * 2 / 3);
    g_assert_cmpint(marks.top, >, HEIGHT / 2);
}

static void
test_even_panel(void)
{
    g_auto(Run) run = new_run();

    add_points(&run, 5, 1, 190);
    g_autoptr(cairo_surface_t) picture = draw(&pc_plot_luminance, &run);

    g_assert_cmpint(pc_picture_find(picture, is_navy).top, >, HEIGHT * 7 / 10);
    g_assert_cmpint(crosses(&pc_plot_luminance, &run).count, ==, 0);
}

static void
test_colour_outside_its_box(void)
{
    g_auto(Run) inside = new_run();
    g_auto(Run) outside = new_run();

    judge(&inside, "red.x", 0.58);
    judge(&inside, "red.y", 0.33);
    judge(&outside, "red.x", 0.58);
    judge(&outside, "red.y", 0.40);
    g_assert_cmpint(crosses(&pc_plot_chromaticity, &inside).count, ==, 0);
    g_assert_cmpint(crosses(&pc_plot_chromaticity, &outside).count, >, 0);
}

static void
test_inrush(void)
{
    g_auto(Run) low = new_run();
    g_auto(Run) high = new_run();

    add_inrush(&low, 900);
    add_inrush(&high, 2600);
    g_assert_cmpint(crosses(&pc_plot_inrush, &low).count, ==, 0);
    /* One sign is on the peak, high in the frame, and another beside the figure below it. */
    g_assert_cmpint(crosses(&pc_plot_inrush, &high).top, <, HEIGHT / 3);
    g_assert_cmpint(crosses(&pc_plot_inrush, &high).bottom, >, HEIGHT * 5 / 6);

    g_autoptr(cairo_surface_t) picture = draw(&pc_plot_inrush, &low);

    g_assert_cmpint(pc_picture_find(picture, is_trace_blue).right, >, WIDTH * 5 / 6);
}

/* Returns where the first curve lies. */
static PcPatch
draw_dimming(double least_percent, gboolean fails)
{
    static const int duties[] = {5, 25, 50, 75, 100};
    g_auto(Run) run = new_run();

    for (gsize i = 0; i < G_N_ELEMENTS(duties); i++) {
        g_autofree char *id = g_strdup_printf("dimming.200.%d", duties[i]);

        judge(&run, id, fmax(duties[i], least_percent));
    }
    measure(&run, "backlight.slope", fails ? 0 : 100, (PcLimit){10, NAN, NAN});
    g_assert_cmpint(crosses(&pc_plot_dimming, &run).count > 0, ==, fails);

    g_autoptr(cairo_surface_t) picture = draw(&pc_plot_dimming, &run);
    return pc_picture_find(picture, is_trace_blue);
}

static void
test_dimming(void)
{
    g_assert_cmpint(draw_dimming(0, FALSE).bottom, >, HEIGHT * 2 / 3);
    g_assert_cmpint(draw_dimming(100, TRUE).bottom, <, HEIGHT / 3);
}

static void
test_response(void)
{
    g_auto(Run) quick = new_run();
    g_auto(Run) slow = new_run();

    add_response(&quick, 4);
    add_response(&slow, 20);
    g_assert_cmpint(crosses(&pc_plot_response, &quick).count, ==, 0);
    g_assert_cmpint(crosses(&pc_plot_response, &slow).top, >, HEIGHT * 5 / 6);

    g_autoptr(cairo_surface_t) picture = draw(&pc_plot_response, &quick);
    const PcPatch rise = pc_picture_find(picture, is_trace_blue);

    g_assert_cmpint(rise.right, >, WIDTH * 5 / 6);
    g_assert_cmpint(rise.bottom, >, HEIGHT * 2 / 3);
}

static void
test_edid(void)
{
    static const struct {
        guint8 product_code;
        guint8 serial;
        gboolean marked;
    } cases[] = {{1, 0, FALSE}, {1, 99, FALSE}, {2, 0, FALSE}, {3, 0, TRUE}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Run) run = new_run();

        run.record->edid = new_edid(cases[i].product_code, cases[i].serial);
        const PcPatch marks = crosses(&pc_plot_edid, &run);

        g_assert_cmpint(marks.count > 0, ==, cases[i].marked);
        /* The heading's, and the first row's. */
        if (cases[i].marked)
            g_assert_cmpfloat_with_epsilon(marks.bottom - marks.top, 1.6 * TEXT_PX, TEXT_PX / 2.0);
    }
}

static void
add_hpd(Run *run, double delay_ms)
{
    PcTrace *trace = pc_record_add_trace(run->record, "link.hpd", "V");

    trace->start_ms = -30;
    trace->interval_ms = 1;
    for (int i = 0; i < 600; i++) {
        const float value = trace->start_ms + i >= delay_ms ? 2.25F : 0;

        g_array_append_val(trace->values, value);
    }
    measure(run, "link.hpd_delay", delay_ms, (PcLimit){0, NAN, 200});
    measure(run, "link.hpd_voltage", 2.25, (PcLimit){2, NAN, 2.5});
}

static void
test_link(void)
{
    for (int late = 0; late <= 1; late++) {
        g_auto(Run) run = new_run();

        add_hpd(&run, late ? 260 : 60);

        const PcPlotInput input = {run.record, run.model, FALSE, TEXT_PX};
        g_autoptr(cairo_surface_t) picture = pc_picture_draw(&pc_plot_link, WIDTH, HEIGHT, &input);
        const PcPatch crosses = pc_picture_find_crosses(picture, TEXT_PX * 3 / 4);

        /* A late edge is marked where it rose, in the upper right. */
        g_assert_cmpint(crosses.count > 0, ==, late);
        g_assert_true(!late || (crosses.right > WIDTH / 2 && crosses.top < HEIGHT / 2));
    }
}

static void
assert_all_draw(const PcRecord *record, const PcModel *model, gboolean has_data)
{
    static const int sizes[][2] = {{0, 0}, {3, 200}, {300, 200}, {200, 400}, {700, 150}};

    for (const PcPlot *const *plot = pc_plots(); *plot != NULL; plot++) {
        for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++) {
            const PcPlotInput input = {record, model, i % 2 == 0, 14};
            g_autoptr(cairo_surface_t) picture = pc_picture_draw(*plot, sizes[i][0], sizes[i][1], &input);

            g_assert_cmpint((*plot)->has_data(&input), ==, has_data);
            if (sizes[i][0] >= 200)
                g_assert_cmpint(pc_picture_find(picture, is_painted).count, >, 100);
        }
    }
}

static void
add_warmup(Run *run)
{
    static const float values[] = {228, NAN, 224, 222};
    PcTrace *trace = pc_record_add_trace(run->record, "warmup.luminance", "cd/m2");

    trace->interval_ms = 10000;
    g_array_append_vals(trace->values, values, G_N_ELEMENTS(values));
    pc_record_set_fact(run->record, "drift_luminance_percent", "1.5");
}

static void
test_partial_records(void)
{
    g_auto(Run) run = new_run();

    assert_all_draw(NULL, NULL, FALSE);
    assert_all_draw(run.record, run.model, FALSE);
    add_points(&run, 2, 1, 0);
    g_array_append_vals(pc_record_add_trace(run.record, "viewing.right", "")->values,
                        (const float[]){400, NAN, 0}, 3);
    judge(&run, "gamma", 2.2);
    judge(&run, "white.x", 0.31);
    judge(&run, "dimming.200.5", 5);
    judge(&run, "white.y", 0.33);
    judge(&run, "red.x", 0.58);
    judge(&run, "red.y", NAN);
    add_inrush(&run, NAN);
    add_warmup(&run);
    add_hpd(&run, NAN);
    add_response(&run, NAN);
    for (int kind = 0; kind < PC_N_DEFECT_KINDS; kind++) {
        const PcDefect defect = {(PcDefectKind)kind, 30.0 * kind, 15.0 * kind, 0.1, 2};
        g_array_append_val(run.record->defects, defect);
    }
    run.record->edid = g_bytes_new_static("\0\xff\xff", 3);
    assert_all_draw(run.record, run.model, TRUE);
}

static void
test_unreadable_model(void)
{
    g_autoptr(PcRecord) record = pc_record_new();

    g_assert_null(pc_plot_model_of(record));
    pc_source_set(&record->model, "T1", "hash", "[model]\nformat=99\n");
    g_assert_null(pc_plot_model_of(record));
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/plots/luminance/dim-corner", test_dim_corner);
    g_test_add_func("/plots/luminance/hot-spot", test_hot_spot);
    g_test_add_func("/plots/luminance/even-panel", test_even_panel);
    g_test_add_func("/plots/chromaticity/outside-its-box", test_colour_outside_its_box);
    g_test_add_func("/plots/inrush", test_inrush);
    g_test_add_func("/plots/dimming", test_dimming);
    g_test_add_func("/plots/link", test_link);
    g_test_add_func("/plots/response", test_response);
    g_test_add_func("/plots/edid", test_edid);
    g_test_add_func("/plots/partial-records", test_partial_records);
    g_test_add_func("/plots/unreadable-model", test_unreadable_model);
    return g_test_run();
}

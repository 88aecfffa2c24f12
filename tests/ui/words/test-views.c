/* The widgets, given records that the sequencer makes. The program runs itself on a display of its own. */
#include "display.h"
#include "rig.h"
#include "tiles.h"
#include "views.h"

static void
collect_texts(GtkWidget *widget, GString *texts)
{
    if (!gtk_widget_get_visible(widget))
        return;
    if (GTK_IS_LABEL(widget))
        g_string_append_printf(texts, "%s|", gtk_label_get_text(GTK_LABEL(widget)));
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        collect_texts(child, texts);
}

/* @glob is held against every visible label, each followed by "|". */
static void
assert_shows(gpointer widget, const char *glob)
{
    g_autoptr(GString) texts = g_string_new(NULL);

    collect_texts(widget, texts);
    if (!g_pattern_match_simple(glob, texts->str))
        g_assert_cmpstr(texts->str, ==, glob);
}

static GtkWidget *
find(gpointer widget, const char *name)
{
    GtkWidget *found = g_str_equal(gtk_widget_get_name(widget), name) ? widget : NULL;

    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL && found == NULL;
         child = gtk_widget_get_next_sibling(child))
        found = find(child, name);
    return found;
}

static PcRecord *
inspect(const char *panel)
{
    g_autoptr(Rig) rig = rig_new("B140XTN02.4", NULL);

    return rig_inspect(rig, panel);
}

typedef struct {
    PcValueTable *table;
    PcStepList *steps;
    GtkWidget *first_row;
} Live;

static void
follow_event(Rig *rig, const PcEvent *event)
{
    Live *live = (Live *)rig->data;

    pc_value_table_set(live->table, event->record);
    pc_step_list_set(live->steps, event->record, event->step != NULL ? event->step->id : NULL);
    if (live->first_row == NULL && g_set_weak_pointer(&live->first_row, find(live->table, "power.inrush")))
        assert_shows(live->steps, "Preparation|*Inrush current|*Switching off|");
    else if (live->first_row != NULL)
        g_assert_true(live->first_row == find(live->table, "power.inrush"));
}

static void
test_live_run(void)
{
    g_autoptr(PcValueTable) table = g_object_ref_sink(PC_VALUE_TABLE(pc_value_table_new()));
    g_autoptr(PcStepList) steps = g_object_ref_sink(PC_STEP_LIST(pc_step_list_new()));
    g_autoptr(Rig) rig = rig_new("B140XTN02.4", NULL);
    Live live = {table, steps};

    rig->on_event = follow_event;
    rig->data = &live;

    g_autoptr(PcRecord) dim = rig_inspect(rig, "noise=0\nluminance=171");
    /* The failure came last, and stands first. */
    assert_shows(table, "Measurement|Value|Limit|White luminance|171 cd/m²|at least 187 cd/m²|*Inrush*");
    g_assert_nonnull(live.first_row);
    g_assert_null(find(table, "point.13.1.luminance"));

    g_autoptr(PcRecord) good = inspect(NULL);
    pc_value_table_set(table, good);
    g_assert_null(live.first_row);
    assert_shows(table, "Measurement|Value|Limit|Room temperature|*");
    pc_value_table_set(table, NULL);
    assert_shows(table, "Measurement|Value|Limit|Nothing measured|");
    pc_step_list_set(steps, NULL, NULL);
    assert_shows(steps, "");
}

static void
test_verdicts(void)
{
    static const char *const rows[][2] = {
        {"noise=0\nluminance=171",
         "FAIL|<b>&  ·  B140XTN02.4|SIMULATED  ·  Warm-up skipped|Too dim: 171 *187|"},
        {"[bench]\ncable_loose=true",
         "STATION ERROR|*|No current reaches the panel|Seat*no verdict*|*cable|"},
        {"luminance=171\ninrush=2400\nwhite=0.36;0.37\ncontrast=200", "FAIL|*|Inrush*\n*\n*\nand 2 more|"},
        {NULL, "PASS|<b>&  ·  B140XTN02.4|SIMULATED  ·  Warm-up skipped|"},
    };
    g_autoptr(PcVerdictView) view = g_object_ref_sink(PC_VERDICT_VIEW(pc_verdict_view_new(TRUE)));
    g_autoptr(GError) error = g_error_new_literal(PC_ERROR, PC_ERROR_STORE, "disk \xff full");

    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(PcRecord) record = inspect(rows[i][0]);

        g_free(record->serial);
        record->serial = g_strdup("<b>&");
        record->simulated = TRUE;
        pc_verdict_view_set(view, record);
        assert_shows(view, rows[i][1]);
    }
    /* Nothing of the pass may linger. */
    pc_verdict_view_set_fault(view, "Not stored", error);
    assert_shows(view, "STATION ERROR|Not stored|The file cannot be read or written. *|disk ? full|");
    g_assert_false(gtk_widget_has_css_class(adw_bin_get_child(ADW_BIN(view)), "pc-pass"));
    pc_verdict_view_set(view, NULL);
    assert_shows(view, "");
}

static void
test_plot_grid(void)
{
    g_autoptr(PcPlotGrid) grid = g_object_ref_sink(PC_PLOT_GRID(pc_plot_grid_new()));
    g_autoptr(PcRecord) whole = inspect(NULL);
    g_autoptr(PcRecord) cut_short = inspect("[bench]\nstray_light=3");
    GtkWidget *map = find(grid, "plot-luminance");
    GtkWidget *inrush = find(grid, "plot-inrush");

    pc_plot_grid_set(grid, whole);
    g_signal_emit_by_name(map, "clicked");
    g_assert_true(gtk_widget_get_visible(map));
    g_assert_false(gtk_widget_get_visible(inrush));
    g_signal_emit_by_name(map, "clicked");
    g_assert_true(gtk_widget_get_visible(inrush));

    /* The enlarged picture is one that this run lacks. */
    g_signal_emit_by_name(map, "clicked");
    pc_plot_grid_set(grid, cut_short);
    g_assert_false(gtk_widget_get_visible(map));
    g_assert_true(gtk_widget_get_visible(inrush));
}

static void
test_tiles(void)
{
    static const struct {
        int width;
        int height;
        int tile_width;
        int tile_height;
    } rows[] = {{808, 608, 400, 300}, {1624, 300, 400, 300}, {400, 1224, 400, 300}};
    g_autoptr(GtkWidget) tiles = g_object_ref_sink(pc_tiles_new());
    int least = 0;

    for (int i = 0; i < 4; i++)
        pc_tiles_append(PC_TILES(tiles),
                        g_object_new(ADW_TYPE_BIN, "width-request", 150, "height-request", 100, NULL));
    gtk_widget_measure(tiles, GTK_ORIENTATION_VERTICAL, 308, &least, NULL, NULL, NULL);
    g_assert_cmpint(least, ==, 208);
    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        gtk_widget_allocate(tiles, rows[i].width, rows[i].height, -1, NULL);
        g_assert_cmpint(gtk_widget_get_width(gtk_widget_get_last_child(tiles)), ==, rows[i].tile_width);
        g_assert_cmpint(gtk_widget_get_height(gtk_widget_get_last_child(tiles)), ==, rows[i].tile_height);
    }
}

static void
test_on_display(void)
{
    PcDisplay *display = pc_display_start("1366x768");
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autoptr(GSubprocessLauncher) launcher = pc_display_launcher(display, G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
    g_autoptr(GSubprocess) inner = g_subprocess_launcher_spawn(launcher, NULL, program, "on-display", NULL);

    g_assert_true(g_subprocess_wait_check(inner, NULL, NULL));
    pc_display_free(display);
}

static void
test_widgets(void)
{
    adw_init();
    pc_views_init();
    test_live_run();
    test_verdicts();
    test_plot_grid();
    test_tiles();
}

int
main(int argc, char **argv)
{
    const gboolean on_display = g_str_equal(argv[argc - 1], "on-display");

    pc_test_init(&argc, &argv);
    g_test_add_func("/views", on_display ? test_widgets : test_on_display);
    return g_test_run();
}

#include "cli.h"
#include "doctor.h"
#include "station-file.h"
#include "station.h"
#include "suites.h"

#include <sys/stat.h>
#include <unistd.h>

/* The examples are loaded, and none of their devices is opened. */
static void
test_examples(void)
{
    static const struct {
        const char *level;
        gboolean runs_standard;
        gboolean has_stage;
    } cases[] = {{"meter", FALSE, FALSE}, {"fixture", TRUE, FALSE}, {"automatic", TRUE, TRUE}};
    g_autoptr(PcCatalog) catalog = pc_builtin_catalog_load(NULL);
    const guint n_models = pc_catalog_models(catalog)->len;

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *command =
            g_strdup_printf("station new --level %s --station %s", cases[i].level, cases[i].level);
        g_autofree char *path = pc_test_path(cases[i].level);
        g_autoptr(GError) error = NULL;

        pc_cli_expect(command, 0);
        g_autoptr(PcStation) station = pc_station_open(path, NULL, &error);
        g_assert_no_error(error);

        const PcDoctor doctor = {.catalog = catalog, .bench = pc_station_bench(station)};
        g_auto(PcPlanFit) basic = pc_doctor_fit_plan(&doctor, pc_catalog_plan(catalog, "basic", NULL));
        g_auto(PcPlanFit) quick = pc_doctor_fit_plan(&doctor, pc_catalog_plan(catalog, "quick", NULL));
        g_auto(PcPlanFit) standard = pc_doctor_fit_plan(&doctor, pc_catalog_plan(catalog, "standard", NULL));
        g_assert_cmpuint(basic.models->len, ==, n_models);
        g_assert_cmpuint(quick.models->len, ==, cases[i].runs_standard ? n_models : 0);
        g_assert_cmpuint(standard.models->len, ==, cases[i].runs_standard ? n_models : 0);
        g_assert_cmpint(doctor.bench->stage != NULL, ==, cases[i].has_stage);
    }
}

static void
test_never_replaces(void)
{
    g_autofree char *link = pc_test_path("link.ini");

    pc_cli_write("mine.ini", "# mine\n");
    pc_cli_expect("station new --station mine.ini", 2);
    g_autofree char *mine = pc_cli_read("mine.ini");
    g_assert_cmpstr(mine, ==, "# mine\n");

    g_assert_no_errno(symlink("target.ini", link));
    pc_cli_expect("station new --station link.ini", 2);
    pc_cli_expect("station new --station target.ini --level automatc", 2);
    g_assert_false(pc_cli_exists("target.ini"));

    pc_cli_expect("station new", 0);
    g_assert_true(pc_cli_exists("config/panelcheck/station.ini"));
    pc_cli_expect("station new", 2);
    pc_cli_expect("station teach", 2);
}

static void
test_edit(void)
{
    static const struct {
        const char *before;
        const char *after;
        const char *saved_as;
    } cases[] = {
        {"[a]\norigin=9\n[ Stage ]\n#origin=7\n  Origin = 0;0\n",
         "[a]\norigin=9\n[ Stage ]\n#origin=7\n  Origin = 1;2\n"},
        {"[stage]\r\norigin.M=5;5\r\n\r\n# caf\xE9\r\n[b]\r\n",
         "[stage]\r\norigin.M=5;5\r\norigin=1;2\r\n\r\n# caf\xE9\r\n[b]\r\n"},
        {"[stage] # XY\norigin = 0;0  #taught\n", "[stage] # XY\norigin = 1;2  #taught\n"},
        {"[stage]\norigin= # to do\n", "[stage]\norigin=1;2 # to do\n"},
        {"\xEF\xBB\xBF[stage]", "\xEF\xBB\xBF[stage]\norigin=1;2"},
        {"\xEF\xBB\xBF# 原点\r\n[stage]\r\norigin=0;0\r\n", "\xEF\xBB\xBF# 原点\r\n[stage]\r\norigin=1;2\r\n",
         "UTF-16LE"},
        {"[stage]\norigin=\"0;0\"", "[stage]\norigin=1;2", "UTF-16BE"},
    };
    g_autofree char *link = pc_test_path("link.ini");

    g_assert_no_errno(symlink("file.ini", link));
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *from = cases[i].saved_as != NULL ? "UTF-8" : "LATIN1";
        const char *to = cases[i].saved_as != NULL ? cases[i].saved_as : "LATIN1";
        gsize sizes[3];
        g_autofree char *before = g_convert(cases[i].before, -1, to, from, NULL, &sizes[0], NULL);
        g_autofree char *after = g_convert(cases[i].after, -1, to, from, NULL, &sizes[1], NULL);
        g_autofree char *path = pc_test_write("file.ini", before, (gssize)sizes[0]);
        g_autofree char *found = NULL;
        g_autoptr(GError) error = NULL;
        struct stat status;

        g_assert_no_errno(chmod(path, 0640));
        pc_station_file_set(link, NULL, "stage", "origin", "1;2", &error);
        g_assert_no_error(error);
        g_assert_true(g_file_get_contents(path, &found, &sizes[2], NULL));
        g_assert_cmpmem(found, (int)sizes[2], after, (int)sizes[1]);
        g_assert_no_errno(stat(path, &status));
        g_assert_cmpuint(status.st_mode & 0777, ==, 0640);
    }
}

static void
assert_station(const GString *expected)
{
    g_autofree char *text = pc_cli_read("station.ini");

    g_assert_cmpstr(text, ==, expected->str);
}

/* The served stage has its origin at -780;-20, X to the right and Y up. It homes at X -799. */
static void
test_teach_lines(void)
{
    static const struct {
        const char *lines;
        int code;
        const char *message;
    } cases[] = {
        {"origin\nleft 21\nsave\n", 2, "input:2: \"left 21\" leaves the travel"},
        {"right nan\nsave\n", 2, "input:1: cannot read"},
        {"origin\nright 1\n", 3, "without saving"},
        {"origin\r\nRight 2,5\n\ndown 10\nleft 0.25\nup 1\nsave", 0, "saved origin=-777.75;-29.00"},
    };
    g_autoptr(PcCli) server = pc_served_start("");
    g_autofree char *served = pc_cli_read("station.ini");
    g_autoptr(GString) expected = g_string_new(served);

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PcCli) teach = pc_cli_start("station teach --station station.ini", PC_CLI_PIPED);

        pc_cli_type(teach, cases[i].lines, -1);
        pc_cli_finish(teach, cases[i].code);
        pc_assert_contains(teach->err, cases[i].message);
        if (cases[i].code == 0)
            g_string_replace(expected, "origin=-780;-20", "origin=-777.75;-29.00", 1);
        assert_station(expected);
    }
    g_assert_cmpuint(pc_served_stop(server), ==, 0);
}

static void
test_teach_keys(void)
{
    static const char *const moves[][2] = {
        {"o", "-780.00"}, {"3\033[C", "-770.00"}, {"1\033OB", "-20.10"}, {"4\033[D", "end of travel"}};
    g_autoptr(PcCli) server = pc_served_start("");
    g_autoptr(PcCli) teach =
        pc_cli_start("station teach --station station.ini --model b140han01.2", PC_CLI_TERMINAL);

    pc_cli_await(teach, "step   1 mm");
    for (gsize i = 0; i < G_N_ELEMENTS(moves); i++) {
        pc_cli_type(teach, moves[i][0], -1);
        pc_cli_await(teach, moves[i][1]);
    }
    pc_cli_type(teach, "\n", -1);
    pc_cli_finish(teach, 0);

    g_autofree char *text = pc_cli_read("station.ini");
    pc_assert_contains(text, "\norigin=-780;-20\n");
    pc_assert_contains(text, "\norigin.B140HAN01.2=-799.00;-20.10\n");
    g_assert_cmpuint(pc_served_stop(server), ==, 0);
}

void
add_station_command_tests(void)
{
    g_test_add_func("/station/examples", test_examples);
    g_test_add_func("/station/never-replaces", test_never_replaces);
    g_test_add_func("/station/edit", test_edit);
    g_test_add_func("/station/teach/lines", test_teach_lines);
    g_test_add_func("/station/teach/keys", test_teach_keys);
}

#include "ini.h"
#include "support.h"

static PcIni *
parse(const char *text, GError **error)
{
    return pc_ini_parse("station.ini", text, error);
}

static void
test_values(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcIni) ini =
        parse("# a note\n[Stage]\nSettle = 0,25\nways = 1; 2.5;\nhomed=Yes\nname=\"IQC 1\"\n", &error);
    double ways[2] = {0};

    g_assert_no_error(error);
    g_assert_cmpfloat(pc_ini_number(ini, "stage", "settle", 0, 0, 1), ==, 0.25);
    g_assert_true(pc_ini_numbers(ini, "stage", "ways", ways, 2, 0, 3));
    g_assert_cmpfloat(ways[1], ==, 2.5);
    g_assert_true(pc_ini_boolean(ini, "stage", "homed", FALSE));
    g_assert_cmpstr(pc_ini_text(ini, "stage", "name", NULL), ==, "IQC 1");
    g_assert_cmpint(pc_ini_integer(ini, "stage", "absent", 7, 0, 9), ==, 7);
    g_assert_true(pc_ini_finish(ini, &error));
}

static void
test_comments(void)
{
    static const char *const texts[][2] = {
        {"IQC-1 # by the door", "IQC-1"},
        {"IQC-1\t## by the door", "IQC-1"},
        {"IQC-1 #", "IQC-1"},
        {"Line #2", "Line #2"},
        {"Line #2 # new", "Line #2"},
        {"RESET# # active low", "RESET#"},
        {"#7", "#7"},
        {" # none yet", ""},
        {"\"Line # 2\" # \"new\"", "Line # 2"},
        {"a ; b", "a ; b"},
        {"14\" wide # inches", "14\" wide"},
        {"IQC-1 # \xef\xbf\xbd", "IQC-1"},
        {"Line # 2", NULL},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autofree char *text = g_strconcat("[a] # [b]\nx=0,5 #why\nn=3 # 4\non=yes # no\n[b] ; too\n"
                                            "list=HPD#; 2; #3; 4\nname=",
                                            texts[i][0], NULL);
        g_autoptr(PcIni) ini = parse(text, NULL);
        g_auto(GStrv) list = pc_ini_list(ini, "b", "list");

        g_assert_cmpstrv(list, ((const char *[]){"HPD#", "2", NULL}));
        g_assert_cmpfloat(pc_ini_number(ini, "a", "x", 0, 0, 1), ==, 0.5);
        g_assert_cmpint(pc_ini_integer(ini, "a", "n", 0, 0, 9), ==, 3);
        g_assert_true(pc_ini_boolean(ini, "a", "on", FALSE));
        g_assert_cmpstr(pc_ini_text(ini, "b", "name", NULL), ==, texts[i][1]);
        g_assert_cmpint(pc_ini_finish(ini, NULL), ==, texts[i][1] != NULL);
    }
}

static const struct Fault {
    const char *path;
    const char *text;
    const char *place;
    const char *words;
} faults[] = {
    {"/ini/no-group", "baud=9600\n", "station.ini:1:", "[group]"},
    {"/ini/open-bracket", "[meter\n", "station.ini:1:", "]"},
    {"/ini/key-beside-group", "[meter] baud=300\n", "station.ini:1:", "line of its own"},
    {"/ini/semicolon-comment", "[meter]\nbaud=300 ; slow\n", "station.ini:2:", "a space and #"},
    {"/ini/no-equals", "[meter]\n\nbaud 9600\n", "station.ini:3:", "key=value"},
    {"/ini/key-twice", "[meter]\nbaud=300\nBAUD=600\n", "station.ini:3:", "line 2"},
    {"/ini/group-twice", "[meter]\n[Meter]\n", "station.ini:2:", "line 1"},
    {"/ini/misspelt-key", "[meter]\nbuad=9600\n", "station.ini:2:", "baud"},
    {"/ini/misspelt-group", "[metre]\nbaud=9600\n", "station.ini:1:", "meter"},
    {"/ini/not-a-number", "[meter]\nbaud=fast\n", "station.ini:2:", "fast"},
    {"/ini/not-whole", "[meter]\nbaud=300.5\n", "station.ini:2:", "baud"},
    {"/ini/out-of-range", "[meter]\nbaud=1\n", "station.ini:2:", "300"},
    {"/ini/newer-format", "[meter]\nformat=2\n", "station.ini:2:", "format"},
};

static void
test_fault(gconstpointer data)
{
    const struct Fault *row = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(PcIni) ini = parse(row->text, &error);

    if (ini != NULL) {
        pc_ini_check_format(ini, "meter", 1);
        pc_ini_integer(ini, "meter", "baud", 9600, 300, 115200);
        g_assert_false(pc_ini_finish(ini, &error));
    }
    g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
    pc_assert_contains(error->message, row->place);
    pc_assert_contains(error->message, row->words);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/ini/values", test_values);
    g_test_add_func("/ini/comments", test_comments);
    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++)
        g_test_add_data_func(faults[i].path, &faults[i], test_fault);
    return g_test_run();
}

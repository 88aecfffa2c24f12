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

static const struct Fault {
    const char *path;
    const char *text;
    const char *place;
    const char *words;
} faults[] = {
    {"/ini/no-group", "baud=9600\n", "station.ini:1:", "[group]"},
    {"/ini/open-bracket", "[meter\n", "station.ini:1:", "]"},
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
    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++)
        g_test_add_data_func(faults[i].path, &faults[i], test_fault);
    return g_test_run();
}

/* models and edid. */
#include "cli.h"

/* The least that an EDID can be: the header, "ABC", product 0x1234, 2020, version 1.4, and the checksum. */
static void
write_bare_edid(guint8 checksum_offset)
{
    guint8 edid[128] = {0x00, 0xff, 0xff, 0xff, 0xff,      0xff, 0xff, 0x00,
                        0x04, 0x43, 0x34, 0x12, [17] = 30, 1,    4};

    edid[127] = checksum_offset;
    for (gsize i = 0; i < 127; i++)
        edid[127] = (guint8)(edid[127] - edid[i]);
    g_free(pc_test_write("edid.bin", edid, sizeof edid));
}

static void
test_models(void)
{
    g_autoptr(PcCli) list = pc_cli_run("models", 0);
    g_autoptr(PcCli) shown = pc_cli_run("models show g156han01.0", 0);
    g_autoptr(GPtrArray) all = pc_cli_json("models --json", 0);
    g_autoptr(GPtrArray) one = pc_cli_json("models show --json " PC_CLI_MODEL, 0);

    pc_assert_contains(list->out, "B140RTN03.2");
    pc_assert_contains(list->out, "standard");
    pc_assert_contains(shown->out, "uniformity.9");
    g_assert_cmpuint(all->len, ==, 5);
    g_assert_cmpfloat(
        json_object_get_double_member(pc_json_item(one->pdata[0], "limits", "power.idd"), "max"), ==, 250);
}

static void
test_new_model_from_an_old_one(void)
{
    g_autoptr(PcCli) source = pc_cli_run("models show --source " PC_CLI_MODEL, 0);
    g_autoptr(GString) text = g_string_new(source->out);

    g_string_replace(text, PC_CLI_MODEL, "NEW140", 0);
    pc_cli_write("NEW140.ini", text->str);
    pc_cli_expect("models check NEW140.ini", 0);
    pc_cli_write("config/panelcheck/models/NEW140.ini", text->str);
    pc_cli_expect("run --sim --model NEW140 --serial " PC_CLI_SERIAL, 0);
}

static void
test_bare_edid(void)
{
    g_autoptr(GPtrArray) sound = NULL;
    g_autoptr(GPtrArray) damaged = NULL;
    g_autoptr(PcCli) judged = NULL;

    write_bare_edid(0);
    sound = pc_cli_json("edid edid.bin --json", 0);
    pc_assert_member(sound->pdata[0], "manufacturer", "ABC");
    pc_assert_member(sound->pdata[0], "version", "1.4");
    g_assert_cmpint(json_object_get_int_member(sound->pdata[0], "product_code"), ==, 0x1234);
    g_assert_cmpint(json_object_get_int_member(sound->pdata[0], "year"), ==, 2020);
    g_assert_true(json_object_get_null_member(sound->pdata[0], "week"));
    g_assert_true(json_object_get_null_member(sound->pdata[0], "width_px"));
    g_assert_true(
        g_str_has_prefix(json_object_get_string_member(sound->pdata[0], "hex"), "00ffffffffffff000443"));
    judged = pc_cli_run("edid edid.bin --model " PC_CLI_MODEL, 1);
    pc_assert_contains(judged->out, "AUO");

    write_bare_edid(1);
    damaged = pc_cli_json("edid edid.bin --json", 1);
    g_assert_false(json_object_get_boolean_member(damaged->pdata[0], "checksum_ok"));
}

static void
test_pasted_edid(void)
{
    g_autofree char *path = pc_test_reference("edid/text/xrandr-verbose.txt");
    g_autofree char *text = NULL;
    g_autoptr(PcCli) wrong = NULL;

    if (path == NULL)
        return;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    pc_cli_write("pasted.txt", text);
    pc_cli_expect("edid pasted.txt --model B140XTN02.E", 0);
    wrong = pc_cli_run("edid pasted.txt --model " PC_CLI_MODEL, 1);
    pc_assert_contains(wrong->out, "B140XTN02.E");
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/files/models", test_models);
    g_test_add_func("/files/new-model-from-an-old-one", test_new_model_from_an_old_one);
    g_test_add_func("/files/bare-edid", test_bare_edid);
    g_test_add_func("/files/pasted-edid", test_pasted_edid);
    return g_test_run();
}

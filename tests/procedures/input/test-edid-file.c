#include "../math/sample-edid.h"
#include "edid-file.h"
#include "edid.h"
#include "support.h"

#include <unistd.h>

#define HEADER "00 ff ff ff ff ff ff 00"

static GBytes *
load(const void *data, gssize length, GError **error)
{
    g_autofree char *path = pc_test_write("dump", data, length);
    GBytes *dump = pc_edid_file_load(path, NULL, error);
    unlink(path); /* overwriting it would wait for the disk */
    return dump;
}

static void
assert_gives(const void *data, gssize length, GBytes *expected)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) dump = load(data, length, &error);
    g_assert_no_error(error);
    g_assert_cmpmem(g_bytes_get_data(dump, NULL), (int)g_bytes_get_size(dump),
                    g_bytes_get_data(expected, NULL), (int)g_bytes_get_size(expected));
}

static void
assert_refused(const void *data, gssize length, const char *words)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(load(data, length, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
    pc_assert_contains(error->message, words);
}

/* A sound dump, and those that must come back as they are for their damage to be named. */
static GPtrArray *
make_dumps(void)
{
    g_autoptr(GBytes) sample = pc_edid_from_hex(SAMPLE_EDID_HEX);
    GPtrArray *dumps = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    guint8 data[256] = {0};
    g_ptr_array_add(dumps, g_bytes_new(data, 128));
    memcpy(data, g_bytes_get_data(sample, NULL), 128);
    g_ptr_array_add(dumps, g_bytes_new(data, 128));
    g_ptr_array_add(dumps, g_bytes_new(data, 127));
    g_ptr_array_add(dumps, g_bytes_new(data, 20));
    data[126] = data[255] = 1; /* an extension with equal rows, which some tools print as "*" */
    g_ptr_array_add(dumps, g_bytes_new(data, 256));
    data[1] = 0x7f;
    g_ptr_array_add(dumps, g_bytes_new(data, 256));
    memset(data, 0xff, 128);
    g_ptr_array_add(dumps, g_bytes_new(data, 128));
    return dumps;
}

static void
test_tool(gconstpointer command)
{
    g_auto(GStrv) words = g_strsplit(command, " ", 2);
    g_autofree char *program = g_find_program_in_path(words[0]);
    if (program == NULL) {
        g_test_skip_printf("%s is not installed", words[0]);
        return;
    }
    g_autoptr(GPtrArray) dumps = make_dumps();
    for (guint i = 0; i < dumps->len; i++) {
        GBytes *dump = dumps->pdata[i];
        g_autofree char *path =
            pc_test_write("edid.bin", g_bytes_get_data(dump, NULL), (gssize)g_bytes_get_size(dump));
        g_autofree char *quoted = g_shell_quote(path);
        g_autofree char *line = g_strjoin(" ", command, quoted, NULL);
        g_autofree char *text = NULL;
        g_assert_true(g_spawn_command_line_sync(line, &text, NULL, NULL, NULL));
        g_test_message("dump %u", i);
        assert_gives(text, -1, dump);
    }
}

static void
test_binary(void)
{
    g_autoptr(GPtrArray) dumps = make_dumps();
    for (guint i = 0; i < dumps->len; i++)
        assert_gives(g_bytes_get_data(dumps->pdata[i], NULL), (gssize)g_bytes_get_size(dumps->pdata[i]),
                     dumps->pdata[i]);

    g_autoptr(GBytes) sample = pc_edid_from_hex(SAMPLE_EDID_HEX);
    g_autoptr(GBytes) twice = pc_edid_from_hex(SAMPLE_EDID_HEX SAMPLE_EDID_HEX);
    assert_gives(g_bytes_get_data(twice, NULL), 256, sample);
}

static void
test_pasted(void)
{
    /* Before all, before each row, before each byte, after each byte, after each row, after all. */
    static const char *const forms[][6] = {
        {"", "", "", "-", "", ""},
        {"$ cat edid\n", "", "", " ", "\r\n\r\n", "20\n"},
        {"00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n", "", "", "\t", "\n", ""},
        {"u8 edid[] = { ", "/* row */ ", "0x", ", ", "// a0\n", "};"},
        {"", "\"", "\\x", "", "\"\n", ""},
        {"", "", "", "h\n", "", ""},
        {"", "[  3.140] \t[00] BAD  ", "", " ", "\n", "[  3.150] done\n"},
        {"EDID:\n", "\t\t", "", "", "\n", "again: " SAMPLE_EDID_HEX},
    };
    g_autoptr(GBytes) sample = pc_edid_from_hex(SAMPLE_EDID_HEX);
    const guint8 *data = g_bytes_get_data(sample, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autoptr(GString) text = g_string_new(forms[i][0]);
        for (gsize at = 0; at < 128; at++)
            g_string_append_printf(text, "%s%s%02X%s%s", at % 16 == 0 ? forms[i][1] : "", forms[i][2],
                                   data[at], forms[i][3], at % 16 == 15 ? forms[i][4] : "");
        g_test_message("form %zu", i);
        assert_gives(g_string_append(text, forms[i][5])->str, -1, sample);
    }
}

static void
test_refusals(void)
{
    assert_refused("", 0, "empty");
    assert_refused("serial,model\nA1,B2\n", -1, "no EDID found");
    assert_refused("\211PNG\r\n\032\n\0\0\0\rIHDR", 16, "no EDID found");
    assert_refused("eDP-1\n" SAMPLE_EDID_HEX "\nHDMI-1\n" HEADER " 10 ac\n", -1, ":4: a second EDID");
    assert_refused("AP///////wAGrzw=\nAP///////wAQrNk=\n", -1, "a second EDID");
    assert_refused("00: " HEADER "\n08: " HEADER "\n18: " HEADER "\n", -1, ":3: the dump breaks off");
    assert_refused(HEADER "\n06 af 3c 2e 0O 00 00 00\n00 17 01 04 95 1f 11 78\n", -1,
                   ":2: the dump breaks off");
    assert_refused("00000000  " HEADER "\n*\nfffffff0  00\n", -1, ":3: the dump breaks off");

    g_autofree char *digits = g_strnfill(PC_EDID_FILE_MAX_BYTES + 1, '1');
    assert_refused(digits, 100000, "longer than");
    assert_refused(digits, -1, "limit");
}

static void
test_from_hex(void)
{
    g_autoptr(GBytes) bytes = pc_edid_from_hex(" 00Ff 1a\n");
    g_assert_cmpmem(g_bytes_get_data(bytes, NULL), (int)g_bytes_get_size(bytes), "\0\377\032", 3);
    g_assert_null(pc_edid_from_hex("00f"));
    g_assert_null(pc_edid_from_hex("0 0"));
    g_assert_null(pc_edid_from_hex(""));
}

/* Cut anywhere, a form is refused or gives the start of the dump. */
static void
check_cuts(const char *text, gsize size, GBytes *sample)
{
    for (gsize length = 1; length < size; length += 5) {
        g_autoptr(GBytes) dump = load(text, (gssize)length, NULL);
        if (dump != NULL && memcmp(g_bytes_get_data(dump, NULL), g_bytes_get_data(sample, NULL),
                                   MIN(g_bytes_get_size(dump), 128)) != 0)
            g_test_fail_printf("misread when cut at %zu", length);
    }
}

static void
test_reference_forms(void)
{
    g_autofree char *folder = pc_test_reference("edid/text");
    if (folder == NULL)
        return;
    g_autoptr(GBytes) sample = pc_edid_from_hex(SAMPLE_EDID_HEX);
    g_autoptr(GDir) names = g_dir_open(folder, 0, NULL);
    guint count = 0;
    for (const char *name = g_dir_read_name(names); name != NULL; name = g_dir_read_name(names), count++) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autofree char *text = NULL;
        gsize size = 0;
        g_assert_true(g_file_get_contents(path, &text, &size, NULL));
        g_test_message("%s", name);
        assert_gives(text, (gssize)size, sample);
        check_cuts(text, size, sample);
    }
    g_assert_cmpuint(count, ==, 19);
}

int
main(int argc, char **argv)
{
    static const char *const commands[] = {
        "od",
        "od -b",
        "od -x",
        "od -t x1",
        "od -A x -t x1z",
        "od -A d -t x1",
        "od -v -A n -t x1",
        "base64",
        "hexdump",
        "hexdump -C",
        "xxd",
        "xxd -p",
        "xxd -i",
        "xxd -u -g 1",
        "xxd -g 4",
    };
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autofree char *path = g_strconcat("/edid-file/tool/", commands[i], NULL);
        g_test_add_data_func(g_strdelimit(path, " ", '_'), commands[i], test_tool);
    }
    g_test_add_func("/edid-file/binary", test_binary);
    g_test_add_func("/edid-file/pasted", test_pasted);
    g_test_add_func("/edid-file/refusals", test_refusals);
    g_test_add_func("/edid-file/from-hex", test_from_hex);
    g_test_add_func("/edid-file/reference-forms", test_reference_forms);
    return g_test_run();
}

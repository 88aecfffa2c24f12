#include "support.h"
#include "text-file.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct DecodeCase {
    const char *path;
    const char *data;
    gsize length;
    const char *encoding;
    const char *text;
    const char *refusal;
} cases[] = {
    {"/text/empty", BYTES(""), NULL, ""},
    {"/text/line-ends", BYTES("a\r\nb\rc\r\r\nd\u2028e\n\032"), NULL, "a\nb\nc\nd\ne\n"},
    {"/text/spaces", BYTES("\ufeffa\u00a0b\u200bc\u3000"), NULL, "a bc "},
    {"/text/mark-beats-option", BYTES("\ufeffé"), "gbk", "é"},
    {"/text/utf-16le", BYTES("\377\376a\0\351\0"), NULL, "aé"},
    {"/text/utf-16be-unmarked", BYTES("\0a\0b\0\351"), NULL, "abé"},
    {"/text/utf-32", BYTES("\377\376\0\0a\0\0\0"), NULL, "a"},
    {"/text/windows-1252", BYTES("\200\351"), "windows-1252", "€é"},
    {"/text/gbk", BYTES("\305\372"), "gbk", "批"},
    {"/text/big5", BYTES("\247\345"), "big5", "批"},
    {"/text/in-doubt", BYTES("\303\251=\351"), NULL, "\ufffd=\ufffd"},
    {"/text/cut-off", BYTES("\377\376a\0b"), .refusal = "cut off"},
    {"/text/unknown-encoding", BYTES("a"), "klingon", .refusal = "unknown encoding"},
    {"/text/workbook", BYTES("PK\003\004"), .refusal = "workbook"},
    {"/text/binary", BYTES("abc\0\0\0defg"), .refusal = "not a text file"},
};

static void
test_decode(gconstpointer data)
{
    const struct DecodeCase *row = data;
    g_autofree char *path = pc_test_write("file.txt", row->data, (gssize)row->length);
    g_autoptr(GError) error = NULL;
    g_autofree char *text = pc_text_read(path, 100, row->encoding, &error);
    g_assert_cmpstr(text, ==, row->text);
    if (row->refusal != NULL) {
        pc_assert_contains(error->message, row->refusal);
        pc_assert_contains(error->message, path);
    }
}

static void
assert_unread(const char *path, const char *words)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(pc_file_read(path, 4, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
    pc_assert_contains(error->message, words);
}

static void
test_read(void)
{
    g_autofree char *path = pc_test_write("five", "12345", -1);
    g_autofree char *missing = pc_test_path("missing");
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GBytes) bytes = pc_file_read(path, 5, NULL);
    g_assert_cmpuint(g_bytes_get_size(bytes), ==, 5);
    assert_unread(path, "limit of 4 bytes");
    assert_unread(missing, "cannot be opened");
    assert_unread(folder, "folder");
}

static void
test_excerpt(void)
{
    g_autofree char *escaped = pc_text_excerpt(BYTES("é\033[0m\0\377\303"));
    g_autofree char *letters = g_strnfill(1000, 'a');
    g_autofree char *cut = pc_text_excerpt(letters, 1000);
    g_assert_cmpstr(escaped, ==, "é\\x1b[0m\\x00\\xff\\xc3");
    g_assert_true(strlen(cut) < 80 && g_str_has_suffix(cut, "..."));
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        g_test_add_data_func(cases[i].path, &cases[i], test_decode);
    g_test_add_func("/text/read", test_read);
    g_test_add_func("/text/excerpt", test_excerpt);
    return g_test_run();
}

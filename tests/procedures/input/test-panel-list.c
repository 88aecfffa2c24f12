#include "panel-list.h"
#include "support.h"

#include <unistd.h>

/* Rows are written as line:serial/model/lot. */
static const struct ListCase {
    const char *name;
    const char *text;
    const char *rows;
    const char *refusal;
    const char *saved_in;
    const char *read_in;
} cases[] = {
    {"clean", "serial,model,lot\n007,M,L\nB,,\n", "2:007/M/L 3:B//"},
    {"one-column", "Serial numbers\n\nserial\nA\nB", "4:A// 5:B//"},
    {"semicolons", "LOT;Model No.;S/N\r\n1,5;M;A\r\n", "2:A/M/1,5"},
    {"tabs", "n\tserial\tlot\tmodel\r1\tA\t\tM\r", "2:A/M/"},
    {"bars", "serial | model\nA | M\n", "2:A/M/"},
    {"sep-line", "sep=;\nserial;lot\nA;L\n", "3:A//L"},
    {"title", "Delivery, week 51\nLot:,L9\n,,\nserial,model,,\n\n A\u00a0, M ,,\n,,\n", "6:A/M/"},
    {"quotes", "serial,note,lot\n\"A\",\"two\nlines\",\"x, \"\"y\"\"\"\nB,14\" panel,L\n",
     "2:A//x, \"y\" 4:B//L"},
    {"text-guards", "serial\n=\"007\"\n\"=\"\"008\"\"\"\n'009\n", "2:007// 3:008// 4:009//"},
    {"text-stays-text", "serial,lot\nA,=1+1\nB,'; DROP\n", "2:A//=1+1 3:B//'; DROP"},
    {"joined-files", "serial,lot\nA,1\n\ufeffserial,lot\nB,2\n", "2:A//1 4:B//2"},
    {"best-name", "Barcode,Serial No. (label),Part No,Model\nA,B,P,M\n", "2:A/M/"},
    {"numbered-blanks", "n,serial\n1,A\n2,\n", "2:A//"},
    {"pasted-from-chat", "```csv\nserial\nA\n```\n", "3:A//"},
    {"footer", "n,serial\n1,A\nTotal:,1\n", "2:A//"},
    {"not-a-footer", "maker,serial\nTotal,A\nTotal,B\n", "2:A// 3:B//"},
    {"like-a-number", "serial\n12E345\n", "2:12E345//"},
    {"utf-16", "serial\tlot\r\nA\t批\r\n", "2:A//批", .saved_in = "UTF-16"},
    {"gbk", "序列号,批号\nA,批\n", "2:A//批", .saved_in = "GBK", .read_in = "gbk"},
    {"code-page-unused", "serial,Prüfer\nA,Jürgen\n", "2:A//", .saved_in = "CP1252"},
    {"code-page-used", "serial,lot\nA,März\n", .refusal = ":2: the lot is not in UTF-8", "CP1252"},
    {"gbk-heading", "serial,批号\nA,1\n", .refusal = "--encoding gbk", "GBK"},
    {"big5-heading", "序列號,型號\nA,1\n", .refusal = "--encoding big5", "BIG5"},
    {"empty", " \n", .refusal = "empty"},
    {"no-panel", "serial,model\n,\n", .refusal = "no panel"},
    {"no-header", "A1,M\n", .refusal = "no header"},
    {"no-serial-column", "\nmodel,lot\nM,L\n", .refusal = ":2: the header has no column \"serial\""},
    {"twin-columns", "serial,lot,Serial\nA,L,B\n", .refusal = "columns 1 and 3"},
    {"no-serial", "serial,model\nA,M\n,M\n", .refusal = ":3: the row has no serial"},
    {"lot-exponent", "serial;lot\nA;1,23457E+11\n", .refusal = ":2: a spreadsheet has turned the lot"},
    {"lot-like-a-number", "serial,lot\nA,2651.0\n", "2:A//2651.0"},
    {"exponent", "serial\n1.23457E+17\n", .refusal = ":2: a spreadsheet"},
    {"exponent-with-comma", "serial\n1,23457E+17\n", .refusal = ":2: a spreadsheet"},
    {"decimal", "serial\n123456.0\n", .refusal = ":2: a spreadsheet"},
    {"shifted", "lot,serial\n1,5,A\n", .refusal = ":2: 3 cells"},
    {"open-quote", "serial,note\nA,\"bent\nB,\n", .refusal = ":2: a cell opens with a quote"},
    {"two-open-quotes", "serial,note\nA,\"bent\nB,\nC,\"dim\"\n", .refusal = ":2: a cell opens with a quote"},
    {"line-break", "serial\n\"A\nB\"\n", .refusal = ":2: the serial has a line break"},
};

static char *
rows_of(const PcTable *table)
{
    GString *text = g_string_new(NULL);
    for (guint row = 0; row < pc_table_rows(table); row++) {
        g_string_append_printf(text, " %u", pc_table_line(table, row));
        for (guint column = PC_LIST_SERIAL; column <= PC_LIST_LOT; column++) {
            const char *cell = pc_table_cell(table, row, column);
            g_assert_cmpstr(cell, !=, "");
            g_string_append_printf(text, "%c%s", column == PC_LIST_SERIAL ? ':' : '/',
                                   cell != NULL ? cell : "");
        }
    }
    return g_strchug(g_string_free(text, FALSE));
}

static void
test_list(gconstpointer data)
{
    const struct ListCase *row = data;
    gsize size = 0;
    g_autofree char *saved =
        g_convert(row->text, -1, row->saved_in != NULL ? row->saved_in : "UTF-8", "UTF-8", NULL, &size, NULL);
    g_autofree char *path = pc_test_write("list.csv", saved, (gssize)size);
    g_autoptr(GError) error = NULL;
    g_autoptr(PcTable) table = pc_panel_list_load(path, row->read_in, &error);
    if (row->refusal != NULL) {
        g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
        pc_assert_contains(error->message, path);
        pc_assert_contains(error->message, row->refusal);
    } else {
        g_assert_no_error(error);
        g_autofree char *rows = rows_of(table);
        g_assert_cmpstr(rows, ==, row->rows);
    }
}

static void
assert_limit(const char *piece, guint limit)
{
    g_autoptr(GString) text = g_string_new("serial\n");
    for (guint i = 0; i < limit; i++)
        g_string_append(text, piece);
    g_autofree char *full = pc_test_write("full.csv", text->str, -1);
    g_autofree char *over = pc_test_write("over.csv", g_string_append(text, piece)->str, -1);
    g_autoptr(GError) error = NULL;
    g_autoptr(PcTable) table = pc_table_load(full, NULL, &(PcColumn){"serial"}, 1, &error);
    g_assert_no_error(error);
    g_assert_null(pc_panel_list_load(over, NULL, &error));
    pc_assert_contains(error->message, "the limit of");
}

static void
test_limits(void)
{
    assert_limit("A\n", PC_TABLE_MAX_ROWS);
    assert_limit("A", PC_TABLE_MAX_CELL_BYTES);
    assert_limit(";", 16383);
}

/* A damaged list is refused with a reason, or has a serial in every row. */
static void
test_damaged_lists(void)
{
    static const char marks[] = "\",;\t\n\r|='\377";
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint trial = 0; trial < 1000; trial++) {
        g_autofree char *text = g_strdup(cases[trial % G_N_ELEMENTS(cases)].text);
        gint32 length = (gint32)strlen(text);
        text[g_rand_int_range(random, 0, length)] = marks[g_rand_int_range(random, 0, sizeof marks)];
        g_autofree char *path = pc_test_write("list.csv", text, length);
        g_autoptr(GError) error = NULL;
        g_autoptr(PcTable) table = pc_panel_list_load(path, NULL, &error);
        unlink(path); /* overwriting it would wait for the disk */
        if (table == NULL)
            g_assert_true(g_str_has_prefix(error->message, path) &&
                          g_utf8_validate(error->message, -1, NULL));
        for (guint row = 0; table != NULL && row < pc_table_rows(table); row++)
            g_assert_nonnull(pc_table_cell(table, row, PC_LIST_SERIAL));
    }
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/panel-list/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test_list);
    }
    g_test_add_func("/panel-list/limits", test_limits);
    g_test_add_func("/panel-list/damaged", test_damaged_lists);
    return g_test_run();
}

/* A batch's list of panels. */
#include "fuzz.h"
#include "panel-list.h"
#include "text-file.h"

static void
check_cell(const char *cell)
{
    if (cell == NULL)
        return;

    const gsize length = strlen(cell);
    g_assert_true(length > 0 && length <= PC_TABLE_MAX_CELL_BYTES);
    g_assert_true(cell[0] != ' ' && cell[length - 1] != ' ');
    fuzz_check_text(cell);
    g_assert_true(pc_text_is_certain(cell));
}

static gboolean
load(const char *path, const char *encoding)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcTable) table = pc_panel_list_load(path, encoding, &error);

    if (error != NULL)
        g_assert_nonnull(strstr(error->message, path));
    if (!fuzz_check_outcome(table != NULL, &error))
        return FALSE;
    g_assert_cmpuint(pc_table_rows(table), >, 0);
    for (guint row = 0; row < pc_table_rows(table); row++) {
        g_assert_nonnull(pc_table_cell(table, row, PC_LIST_SERIAL));
        g_assert_cmpuint(pc_table_line(table, row), >, row > 0 ? pc_table_line(table, row - 1) : 0);
        for (guint column = PC_LIST_SERIAL; column <= PC_LIST_LOT; column++)
            check_cell(pc_table_cell(table, row, column));
    }
    return TRUE;
}

static gboolean
run(const char *data, gsize size)
{
    g_auto(FuzzFile) file = fuzz_file(data, size);

    return load(file.path, NULL) || load(file.path, "GBK");
}

static void
add_seeds(GPtrArray *seeds)
{
    fuzz_add_text(seeds, "serial,model,lot\nA1,M1,L1\n\"B2\",M1,\"L \"\"2\"\"\"\n");
    fuzz_add_text(seeds,
                  "\xEF\xBB\xBFsep=;\r\nDelivery 7;;\r\nS/N;Model No.;Note\r\n=\"007\";M1;1,5\r\n;;\r\n");
    fuzz_add_encoded(seeds, "Lot\tSerial No\r\nL1\tA1\r\n", "UTF-16");
    fuzz_add_encoded(seeds, "序列号,批号\nA1,批一\n", "GBK");
}

const FuzzTarget fuzz_list = {"list", run, add_seeds};

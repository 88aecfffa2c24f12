#include "panel-list.h"

#include "table-header.h"
#include "text-file.h"

#include <string.h>

/* Where a list has several of a column's names, the earliest here wins. */
static const char *const serial_names[] = {
    "serial number",
    "serial no",
    "serial nr",
    "serial num",
    "serial numbers",
    "serials",
    "panel serial",
    "panel serial number",
    "panel serial no",
    "panel s/n",
    "ser no",
    "s/n",
    "barcode",
    "panel id",
    "scan",
    "seriennummer",
    "numéro de série",
    "序列号",
    "序列號",
    "条码",
    "條碼",
    NULL,
};
static const char *const model_names[] = {
    "model number", "model no", "model nr", "model name", "panel model", "part number", "part no",
    "p/n",          "modell",   "modèle",   "型号",       "型號",        NULL,
};
static const char *const lot_names[] = {
    "lot number", "lot no",   "lot nr", "lot id", "lot code", "batch", "batch number",
    "batch no",   "batch id", "charge", "批号",   "批號",     "批次",  NULL,
};

static const PcColumn columns[] = {
    [PC_LIST_SERIAL] = {"serial", serial_names, TRUE},
    [PC_LIST_MODEL] = {"model", model_names, FALSE},
    [PC_LIST_LOT] = {"lot", lot_names, FALSE},
};

/* 1.23457E+17, 1E+17 and 123456.0; but 12E345 can be a serial. */
#define NUMBER_PATTERN "^(\\d[.,]\\d+E[-+]?\\d+|\\d+E\\+\\d+|\\d+[.,]0+)$"
/* Narrower, since 2651.0 and 2.5E1 can be lots. */
#define LOT_NUMBER_PATTERN "^\\d([.,]\\d+)?E\\+\\d\\d+$"

static gboolean
check_not_number(const PcTable *table, guint row, PcListColumn column, const GRegex *number, const char *path,
                 GError **error)
{
    const char *cell = pc_table_cell(table, row, column);

    if (cell == NULL || !g_regex_match(number, cell, 0, NULL))
        return TRUE;

    g_autofree char *excerpt = pc_text_excerpt(cell, strlen(cell));
    return pc_fail(error, PC_ERROR_INVALID,
                   "%s:%u: a spreadsheet has turned the %s into the number %s, and digits may be lost; "
                   "format the column as text, and enter the %ss again",
                   path, pc_table_line(table, row), columns[column].name, excerpt, columns[column].name);
}

static gboolean
check_rows(const PcTable *table, const char *path, GError **error)
{
    if (pc_table_rows(table) == 0)
        return pc_fail(error, PC_ERROR_INVALID,
                       "%s: the list has no panel; put one serial a row below the header", path);

    g_autoptr(GRegex) number = g_regex_new(NUMBER_PATTERN, G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GRegex) lot_number = g_regex_new(LOT_NUMBER_PATTERN, G_REGEX_CASELESS, 0, NULL);
    for (guint row = 0; row < pc_table_rows(table); row++) {
        const char *serial = pc_table_cell(table, row, PC_LIST_SERIAL);
        guint line = pc_table_line(table, row);
        if (serial == NULL)
            return pc_fail(error, PC_ERROR_INVALID,
                           "%s:%u: the row has no serial; fill it in, or remove the row", path, line);
        if (!check_not_number(table, row, PC_LIST_SERIAL, number, path, error) ||
            !check_not_number(table, row, PC_LIST_LOT, lot_number, path, error))
            return FALSE;
    }
    return TRUE;
}

PcTable *
pc_panel_list_load_with(const char *path, const char *encoding, const PcColumn *more, guint n_more,
                        GError **error)
{
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(PcColumn));
    g_array_append_vals(all, columns, G_N_ELEMENTS(columns));
    g_array_append_vals(all, more, n_more);

    g_autoptr(PcTable) table =
        pc_table_load(path, encoding, &g_array_index(all, PcColumn, 0), all->len, error);
    return table != NULL && check_rows(table, path, error) ? g_steal_pointer(&table) : NULL;
}

PcTable *
pc_panel_list_load(const char *path, const char *encoding, GError **error)
{
    return pc_panel_list_load_with(path, encoding, NULL, 0, error);
}

gboolean
pc_panel_list_is_heading(GBytes *scan)
{
    g_autofree char *text = pc_text_decode(scan, "scan", NULL, NULL);

    for (gsize i = 0; text != NULL && i < G_N_ELEMENTS(columns); i++) {
        if (pc_heading_names(text, &columns[i]))
            return TRUE;
    }
    return FALSE;
}

#include "packing-list.h"

#include "panel-list.h"
#include "papers.h"
#include "text-file.h"

#include <string.h>

enum {
    COLUMN_ORDER = PC_LIST_LOT + 1,
    COLUMN_SUPPLIER,
    COLUMN_QUANTITY,
};

static const char *const order_names[] = {
    "purchase order",
    "purchase order number",
    "purchase order no",
    "po",
    "po number",
    "po no",
    "customer po",
    "order number",
    "order no",
    "order nr",
    "bestellnummer",
    "commande",
    "订单号",
    "訂單號",
    "订单",
    "訂單",
    NULL,
};
static const char *const supplier_names[] = {
    "supplier name", "vendor", "vendor name", "lieferant", "fournisseur", "供应商", "供應商", NULL,
};
static const char *const quantity_names[] = {"qty", "pcs", "menge", "quantité", "数量", "數量", NULL};

static const PcColumn more_columns[] = {
    {"order", order_names, FALSE},
    {"supplier", supplier_names, FALSE},
    {"quantity", quantity_names, FALSE},
};

/* 40, 40.00, 1,200 and 40 pcs. Three digits after a mark are thousands; the count of serials exposes a
 * wrong guess. */
#define QUANTITY_PATTERN "^(\\d{1,6}|\\d{1,3}[ ,.']\\d{3})([.,]00?)? ?(pcs?\\.?|ea|片)?$"
#define ORDER_NUMBER_PATTERN "^\\d([.,]\\d+)?E\\+\\d\\d+$"

/* A quantity counts its own row and those that follow: it is 1, a carton's or the lot's, and is either
 * repeated on those rows or left empty. */
typedef struct {
    GRegex *pattern;
    guint quantity;
    guint end_row;
} Tally;

static guint
quantity_of(const Tally *tally, const char *cell)
{
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(tally->pattern, cell, 0, &match))
        return 0;

    g_autofree char *digits = g_match_info_fetch(match, 1);
    guint quantity = 0;
    for (const char *at = digits; *at != '\0'; at++) {
        if (g_ascii_isdigit(*at))
            quantity = quantity * 10 + (guint)(*at - '0');
    }
    return quantity;
}

static gboolean
count_row(Tally *tally, const PcTable *table, guint row, GError **error)
{
    const char *cell = pc_table_cell(table, row, COLUMN_QUANTITY);
    if (cell == NULL)
        return TRUE;

    guint quantity = quantity_of(tally, cell);
    guint rows_left = pc_table_rows(table) - row;
    if (quantity == 0) {
        g_autofree char *excerpt = pc_text_excerpt(cell, strlen(cell));
        return pc_fail(error, PC_ERROR_INVALID,
                       "the quantity \"%s\" is not a count of panels; write a whole number above 0", excerpt);
    }
    if (row < tally->end_row)
        return quantity == tally->quantity ||
               pc_fail(error, PC_ERROR_INVALID,
                       "a quantity of %u begins before the %u above have all their serials; list every "
                       "serial, or correct the quantity",
                       quantity, tally->quantity);
    if (quantity > rows_left)
        return pc_fail(error, PC_ERROR_INVALID,
                       "the quantity is %u, but the serials from here on number %u; list every serial, or "
                       "correct the quantity",
                       quantity, rows_left);
    tally->quantity = quantity;
    tally->end_row = row + quantity;
    return TRUE;
}

static gboolean
check_order(const char *order, GError **error)
{
    return order == NULL || strchr(order, '+') == NULL ||
           !g_regex_match_simple(ORDER_NUMBER_PATTERN, order, G_REGEX_CASELESS, 0) ||
           pc_fail(error, PC_ERROR_INVALID,
                   "a spreadsheet has turned the order into a number, and digits may be lost; format the "
                   "column as text, and enter the order again");
}

static gboolean
read_row(PcPapers *papers, const PcTable *table, guint row, GError **error)
{
    static const guint columns[] = {
        [PC_PAPER_MODEL] = PC_LIST_MODEL,
        [PC_PAPER_LOT] = PC_LIST_LOT,
        [PC_PAPER_ORDER] = COLUMN_ORDER,
        [PC_PAPER_SUPPLIER] = COLUMN_SUPPLIER,
    };
    if (!check_order(pc_table_cell(table, row, COLUMN_ORDER), error))
        return FALSE;
    for (PcPaperField field = 0; field < PC_N_PAPER_FIELDS; field++) {
        if (!pc_papers_note(papers, field, pc_table_cell(table, row, columns[field]), error))
            return FALSE;
    }
    return pc_papers_add_serial(papers, pc_table_cell(table, row, PC_LIST_SERIAL), pc_table_line(table, row),
                                error);
}

static gboolean
read_rows(PcPapers *papers, const PcTable *table, const char *path, GError **error)
{
    g_autoptr(GRegex) pattern = g_regex_new(QUANTITY_PATTERN, G_REGEX_CASELESS, 0, NULL);
    Tally tally = {.pattern = pattern};

    for (guint row = 0; row < pc_table_rows(table); row++) {
        if (!read_row(papers, table, row, error) || !count_row(&tally, table, row, error)) {
            g_prefix_error(error, "%s:%u: ", path, pc_table_line(table, row));
            return FALSE;
        }
    }
    return TRUE;
}

static gboolean
check_against(const PcPapers *papers, const PcLot *lot, GError **error)
{
    if (lot->size != 0 && lot->size != papers->serials->len)
        return pc_fail(
            error, PC_ERROR_INVALID,
            "its serials number %u, but a size of %u was given; list every serial, or leave the size out",
            papers->serials->len, lot->size);
    for (char **serial = lot->serials; serial != NULL && *serial != NULL; serial++) {
        if (!g_hash_table_contains(papers->places, *serial))
            return pc_fail(error, PC_ERROR_INVALID, "it lacks the lot's serial %s; use this lot's list",
                           *serial);
    }
    return TRUE;
}

gboolean
pc_packing_list_load(PcLot *lot, const char *path, const char *encoding, GError **error)
{
    g_autoptr(PcTable) table =
        pc_panel_list_load_with(path, encoding, more_columns, G_N_ELEMENTS(more_columns), error);
    g_autoptr(PcPapers) papers = pc_papers_new();

    if (table == NULL || !read_rows(papers, table, path, error))
        return FALSE;
    if (!check_against(papers, lot, error) || !pc_papers_fill(papers, lot, error)) {
        g_prefix_error(error, "%s: ", path);
        return FALSE;
    }
    g_strfreev(lot->serials);
    lot->serials = pc_papers_copy_serials(papers);
    lot->size = papers->serials->len;
    return TRUE;
}

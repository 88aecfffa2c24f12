#include "table.h"

#include "table-header.h"
#include "text-file.h"

#include <string.h>

struct PcTable {
    guint n_columns;
    char separator;
    GStringChunk *texts;
    GPtrArray *cells; /* row after row, pointing into texts */
    GArray *lines;
};

typedef struct {
    PcTable *table;
    const PcColumn *columns;
    const PcHeader *header;
    guint totals_at_end; /* how many of the latest rows are labelled as a total */
} Loader;

static gboolean
is_total(const PcCsvRow *row)
{
    static const char *const labels[] = {"total", "totals", "grand total", "sum",  "summe", "gesamt",
                                         "合计",  "合計",   "总计",        "總計", NULL};
    const char *const *first = row->cells;
    while (**first == '\0')
        first++;
    g_autofree char *label = g_ascii_strdown(*first, (gssize)strcspn(*first, ":"));
    return g_strv_contains(labels, label);
}

static gboolean
check_cell(const char *cell, const char *name, guint line, GError **error)
{
    if (strlen(cell) > PC_TABLE_MAX_CELL_BYTES)
        return pc_fail(error, PC_ERROR_INVALID, "%u: the %s is longer than the limit of %d bytes; shorten it",
                       line, name, PC_TABLE_MAX_CELL_BYTES);
    if (!pc_text_is_certain(cell))
        return pc_fail(
            error, PC_ERROR_INVALID,
            "%u: the %s is not in UTF-8; name the file's encoding, such as --encoding windows-1252, "
            "gbk or big5, or save it as CSV UTF-8",
            line, name);
    for (const char *at = cell; *at != '\0'; at++) {
        if (g_ascii_iscntrl(*at) && strchr("\t\004\035\036", *at) == NULL) /* scans may hold EOT, GS and RS */
            return pc_fail(error, PC_ERROR_INVALID,
                           "%u: the %s has a line break or control character in it; remove it", line, name);
    }
    return TRUE;
}

static gboolean
has_data(const Loader *loader, const PcCsvRow *row)
{
    gboolean is_markdown_fence = row->count == 1 && g_str_equal(row->cells[0], "```");
    if (row->line <= pc_header_line(loader->header) || is_markdown_fence)
        return FALSE;
    for (guint column = 0; column < loader->table->n_columns; column++) {
        if (*pc_header_cell(loader->header, row, column) != '\0')
            return !pc_header_repeats(loader->header, row);
    }
    return FALSE;
}

static gboolean
add_row(const PcCsvRow *row, gpointer user_data, GError **error)
{
    Loader *loader = user_data;
    PcTable *self = loader->table;
    if (!has_data(loader, row))
        return TRUE;
    if (self->lines->len == PC_TABLE_MAX_ROWS)
        return pc_fail(error, PC_ERROR_INVALID, "%u: more than the limit of %d rows; split the file",
                       row->line, PC_TABLE_MAX_ROWS);
    /* An unquoted separator, such as a decimal comma, has moved cells under the wrong headings. */
    if (row->count > pc_header_width(loader->header))
        return pc_fail(
            error, PC_ERROR_INVALID,
            "%u: %u cells under a header of %u; put quotes around a cell that holds the separator, "
            "or give every column a heading",
            row->line, row->count, pc_header_width(loader->header));

    for (guint column = 0; column < self->n_columns; column++) {
        const char *cell = pc_header_cell(loader->header, row, column);
        if (!check_cell(cell, loader->columns[column].name, row->line, error))
            return FALSE;
        g_ptr_array_add(self->cells, *cell != '\0' ? g_string_chunk_insert(self->texts, cell) : NULL);
    }
    g_array_append_val(self->lines, row->line);
    loader->totals_at_end = is_total(row) ? loader->totals_at_end + 1 : 0;
    return TRUE;
}

PcTable *
pc_table_load(const char *path, const char *encoding, const PcColumn *columns, guint n_columns,
              GError **error)
{
    g_autoptr(GBytes) bytes = pc_file_read(path, PC_TABLE_MAX_BYTES, error);
    g_autofree char *text = bytes != NULL ? pc_text_decode(bytes, path, encoding, error) : NULL;
    g_autoptr(PcHeader) header =
        text != NULL ? pc_header_find(path, bytes, text, columns, n_columns, error) : NULL;
    if (header == NULL)
        return NULL;
    g_clear_pointer(&bytes, g_bytes_unref);

    g_autoptr(PcTable) self = g_new(PcTable, 1);
    *self = (PcTable){
        .n_columns = n_columns,
        .separator = pc_header_separator(header),
        .texts = g_string_chunk_new(4096),
        .cells = g_ptr_array_new(),
        .lines = g_array_new(FALSE, FALSE, sizeof(guint)),
    };
    Loader loader = {self, columns, header};
    if (!pc_csv_each_row(text, strlen(text), pc_header_separator(header), add_row, &loader, error)) {
        g_prefix_error(error, "%s:", path);
        return NULL;
    }
    /* One such row is a footer. Several are data that happens to start with the word. */
    if (loader.totals_at_end == 1)
        g_array_set_size(self->lines, self->lines->len - 1);
    return g_steal_pointer(&self);
}

void
pc_table_free(PcTable *self)
{
    if (self == NULL)
        return;
    g_string_chunk_free(self->texts);
    g_ptr_array_unref(self->cells);
    g_array_unref(self->lines);
    g_free(self);
}

char
pc_table_separator(const PcTable *self)
{
    return self->separator;
}

guint
pc_table_rows(const PcTable *self)
{
    return self->lines->len;
}

guint
pc_table_line(const PcTable *self, guint row)
{
    g_return_val_if_fail(row < self->lines->len, 0);
    return g_array_index(self->lines, guint, row);
}

const char *
pc_table_cell(const PcTable *self, guint row, guint column)
{
    g_return_val_if_fail(row < self->lines->len && column < self->n_columns, NULL);
    return self->cells->pdata[row * self->n_columns + column];
}

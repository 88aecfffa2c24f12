#include "csv-rows.h"

#include <csv.h>
#include <string.h>

#define LENIENT CSV_REPALL_NL
#define STRICT (CSV_REPALL_NL | CSV_STRICT | CSV_STRICT_FINI)

typedef struct {
    struct csv_parser parser;
    GPtrArray *cells;
    gboolean too_wide;
    gboolean row_open;
} Reader;

static void
reader_clear(Reader *self)
{
    csv_free(&self->parser);
    g_ptr_array_unref(self->cells);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reader, reader_clear)

/* ="007" and '007 are how people stop a spreadsheet from taking text for a number. */
static void
remove_text_guard(char *cell)
{
    gsize length = strlen(cell);
    if (length >= 3 && g_str_has_prefix(cell, "=\"") && strchr(cell + 2, '"') == cell + length - 1) {
        cell[length - 1] = cell[0] = cell[1] = ' ';
    } else if (cell[0] == '\'' && (g_ascii_isalnum(cell[1]) || cell[1] == '*') &&
               strchr(cell + 1, '\'') == NULL) {
        cell[0] = ' ';
    }
    g_strstrip(cell);
}

static void
on_cell(void *data, size_t length, void *user_data)
{
    Reader *self = user_data;
    if (self->cells->len == PC_CSV_MAX_COLUMNS) {
        self->too_wide = TRUE;
        return;
    }
    char *cell = g_strstrip(g_strndup(length > 0 ? data : "", length));
    remove_text_guard(cell);
    g_ptr_array_add(self->cells, cell);
}

static void
on_row_end(int terminator, void *user_data)
{
    Reader *self = user_data;
    self->row_open = FALSE;
}

/* A quote inside a cell, as in 14" panel, is only text. But a cell that runs over a line end must be quoted
 * properly, or one stray quote would swallow the rows below it. */
static gboolean
feed_line(Reader *self, const char *line, gsize length)
{
    csv_set_opts(&self->parser, self->row_open ? STRICT : LENIENT);
    self->row_open = TRUE;
    return csv_parse(&self->parser, line, length, on_cell, on_row_end, self) == length &&
           csv_parse(&self->parser, "\n", 1, on_cell, on_row_end, self) == 1;
}

static gboolean
deliver(Reader *self, guint line, PcCsvRowFunc func, gpointer user_data, GError **error)
{
    PcCsvRow row = {line, (const char *const *)self->cells->pdata, self->cells->len, self->cells->len};
    while (row.count > 0 && *row.cells[row.count - 1] == '\0')
        row.count--;
    gboolean go_on = row.count == 0 || func(&row, user_data, error);
    g_ptr_array_set_size(self->cells, 0);
    return go_on;
}

static gboolean
refuse_quote(guint line, GError **error)
{
    return pc_fail(error, PC_ERROR_INVALID,
                   "%u: a cell opens with a quote that is not closed; remove or close it", line);
}

gboolean
pc_csv_each_row(const char *text, gsize length, char separator, PcCsvRowFunc func, gpointer user_data,
                GError **error)
{
    g_auto(Reader) reader = {.cells = g_ptr_array_new_with_free_func(g_free)};
    csv_init(&reader.parser, LENIENT);
    csv_set_delim(&reader.parser, (unsigned char)separator);
    csv_set_blk_size(&reader.parser, 64 * 1024);

    guint row_line = 1;
    for (guint line = 1; length > 0; line++) {
        const char *end = memchr(text, '\n', length);
        gsize used = end != NULL ? (gsize)(end - text) + 1 : length;
        if (!feed_line(&reader, text, used - (end != NULL)))
            return refuse_quote(row_line, error);
        if (reader.too_wide)
            return pc_fail(error, PC_ERROR_INVALID,
                           "%u: more than the limit of %d columns; check that it is the right file", row_line,
                           PC_CSV_MAX_COLUMNS);
        if (!reader.row_open) {
            if (!deliver(&reader, row_line, func, user_data, error))
                return FALSE;
            row_line = line + 1;
        }
        text += used;
        length -= used;
    }
    return !reader.row_open || refuse_quote(row_line, error);
}

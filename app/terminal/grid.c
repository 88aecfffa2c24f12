#include "grid.h"

#include <string.h>

typedef struct {
    char *text;
    PcStyle style;
    int width;
} Cell;

struct PcGrid {
    char *alignment;
    guint n_columns;
    int *widths;
    GArray *cells;
};

static void
clear_cell(gpointer cell)
{
    g_free(((Cell *)cell)->text);
}

PcGrid *
pc_grid_new(const char *alignment)
{
    PcGrid *self = g_new0(PcGrid, 1);

    self->alignment = g_strdup(alignment);
    self->n_columns = (guint)strlen(alignment);
    self->widths = g_new0(int, self->n_columns);
    self->cells = g_array_new(FALSE, FALSE, sizeof(Cell));
    g_array_set_clear_func(self->cells, clear_cell);
    return self;
}

void
pc_grid_free(PcGrid *self)
{
    g_array_unref(self->cells);
    g_free(self->widths);
    g_free(self->alignment);
    g_free(self);
}

static int
display_width(const char *text)
{
    int width = 0;

    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);

        if (!g_unichar_iszerowidth(c))
            width += g_unichar_iswide(c) ? 2 : 1;
    }
    return width;
}

void
pc_grid_add(PcGrid *self, PcStyle style, const char *text)
{
    Cell cell = {.text = g_utf8_make_valid(text != NULL ? text : "", -1), .style = style};
    int *widest = &self->widths[self->cells->len % self->n_columns];

    cell.width = display_width(cell.text);
    *widest = MAX(*widest, cell.width);
    g_array_append_val(self->cells, cell);
}

void
pc_grid_add_printf(PcGrid *self, PcStyle style, const char *format, ...)
{
    g_autofree char *text = NULL;
    va_list values;

    va_start(values, format);
    text = g_strdup_vprintf(format, values);
    va_end(values);
    pc_grid_add(self, style, text);
}

void
pc_grid_add_row(PcGrid *self, PcStyle style, const char *const *texts)
{
    for (guint i = 0; i < self->n_columns; i++)
        pc_grid_add(self, style, texts[i]);
}

void
pc_grid_write(const PcGrid *self, GString *out)
{
    int owed = 0; /* spaces, written only when text follows them */

    for (guint i = 0; i < self->cells->len; i++) {
        const Cell *cell = &g_array_index(self->cells, Cell, i);
        const guint column = i % self->n_columns;
        const int padding = self->widths[column] - cell->width;
        const int before = self->alignment[column] == 'r' ? padding : 0;

        owed += 2 + before;
        if (*cell->text != '\0') {
            g_string_append_printf(out, "%*s", owed, "");
            pc_append_styled(out, stdout, cell->style, cell->text);
            owed = 0;
        }
        owed += padding - before;
        if (column + 1 == self->n_columns || i + 1 == self->cells->len) {
            g_string_append_c(out, '\n');
            owed = 0;
        }
    }
}

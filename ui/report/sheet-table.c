#include "sheet-table.h"

#define PADDING_PX 1.5
#define GUTTER_PX 6.0

typedef struct {
    char *cells[PC_SHEET_TABLE_MAX_COLUMNS];
    PcOutcome outcome;
    gboolean is_head;
} Row;

struct PcSheetTable {
    guint n_blocks;
    guint n_columns;
    double shares[PC_SHEET_TABLE_MAX_COLUMNS];
    Row head;
    GArray *rows;
};

static void
clear_row(gpointer data)
{
    Row *row = data;

    for (guint i = 0; i < PC_SHEET_TABLE_MAX_COLUMNS; i++)
        g_free(row->cells[i]);
}

PcSheetTable *
pc_sheet_table_new(guint n_blocks, const PcSheetColumn columns[PC_SHEET_TABLE_MAX_COLUMNS])
{
    PcSheetTable *self = g_new0(PcSheetTable, 1);

    self->n_blocks = n_blocks;
    self->head.is_head = columns[0].head != NULL;
    for (guint i = 0; i < PC_SHEET_TABLE_MAX_COLUMNS && columns[i].share > 0; i++) {
        self->shares[self->n_columns++] = columns[i].share;
        self->head.cells[i] = g_strdup(columns[i].head);
    }
    self->rows = g_array_new(FALSE, FALSE, sizeof(Row));
    g_array_set_clear_func(self->rows, clear_row);
    return self;
}

PcSheetTable *
pc_sheet_table_new_facts(void)
{
    return pc_sheet_table_new(2, (PcSheetColumn[PC_SHEET_TABLE_MAX_COLUMNS]){{NULL, 0.33}, {NULL, 0.67}});
}

void
pc_sheet_table_free(PcSheetTable *self)
{
    clear_row(&self->head);
    g_array_unref(self->rows);
    g_free(self);
}

void
pc_sheet_table_add(PcSheetTable *self, PcOutcome outcome, const char *const cells[PC_SHEET_TABLE_MAX_COLUMNS])
{
    Row row = {.outcome = outcome};

    for (guint i = 0; i < self->n_columns; i++)
        row.cells[i] = g_strdup(cells[i]);
    g_array_append_val(self->rows, row);
}

void
pc_sheet_table_add_fact(PcSheetTable *self, const char *title, const char *value)
{
    if (value != NULL && *value != '\0')
        pc_sheet_table_add(self, PC_OUTCOME_INFO, (const char *[PC_SHEET_TABLE_MAX_COLUMNS]){title, value});
}

void
pc_sheet_table_take_fact(PcSheetTable *self, const char *title, char *value)
{
    pc_sheet_table_add_fact(self, title, value);
    g_free(value);
}

static double
block_width(const PcSheetTable *self, const PcSheet *sheet)
{
    return (sheet->room.width - PC_SHEET_GAP_PX * (self->n_blocks - 1)) / self->n_blocks;
}

static PcTextStyle
style_of(const PcSheetTable *self, const PcSheet *sheet, const Row *row, guint column)
{
    PcTextStyle style = {.ink = sheet->inks->text,
                         .size = self->n_blocks > 1 && self->head.is_head ? 0.88 : 1,
                         .max_width = self->shares[column] * block_width(self, sheet) - GUTTER_PX};

    if (row->is_head || (column == 0 && !self->head.is_head))
        style.ink = sheet->inks->faint;
    if (row->outcome > PC_OUTCOME_PASS)
        style.ink = pc_sheet_outcome_ink(sheet, row->outcome);
    style.bold = row->outcome > PC_OUTCOME_PASS && column == self->n_columns - 1;
    return style;
}

static double
row_height(const PcSheetTable *self, PcSheet *sheet, const Row *row)
{
    double height = 0;

    for (guint i = 0; i < self->n_columns; i++)
        height = fmax(height, pc_sheet_text_height(sheet, row->cells[i], style_of(self, sheet, row, i)));
    return height + 2 * PADDING_PX;
}

static void
draw_row(const PcSheetTable *self, PcSheet *sheet, const Row *row, PcBox box)
{
    double x = box.x;

    if (row->outcome > PC_OUTCOME_PASS)
        pc_sheet_fill(sheet, box, pc_ink_faded(pc_sheet_outcome_ink(sheet, row->outcome), 0.08));
    if (self->head.is_head)
        pc_sheet_fill(sheet, (PcBox){box.x, box.y + box.height - 0.5, box.width, 0.5}, sheet->inks->grid);
    for (guint i = 0; i < self->n_columns; i++) {
        pc_sheet_text(sheet, x, box.y + PADDING_PX, row->cells[i], style_of(self, sheet, row, i));
        x += self->shares[i] * box.width;
    }
}

/* Draws rows from *@next on while they fit in @box, until they make @enough. Returns the height used. */
static double
draw_block(const PcSheetTable *self, PcSheet *sheet, const double *heights, guint *next, PcBox box,
           double enough)
{
    const double top = box.y;
    double used = 0;

    if (self->head.is_head)
        draw_row(self, sheet, &self->head, pc_box_take_top(&box, row_height(self, sheet, &self->head)));
    for (; *next < self->rows->len; (*next)++) {
        if (used > 0 && (heights[*next] > box.height || used + heights[*next] / 2 > enough + 0.01))
            break;
        draw_row(self, sheet, &g_array_index(self->rows, Row, *next), pc_box_take_top(&box, heights[*next]));
        used += heights[*next];
    }
    return box.y - top;
}

static double
sum(const double *heights, guint from, guint count)
{
    double total = 0;

    for (guint i = from; i < count; i++)
        total += heights[i];
    return total;
}

void
pc_sheet_table_draw(const PcSheetTable *self, PcSheet *sheet, const char *heading)
{
    const guint count = self->rows->len;
    const double head_px = self->head.is_head ? row_height(self, sheet, &self->head) : 0;
    g_autofree double *heights = g_new0(double, count + 1);
    guint next = 0;

    for (guint i = 0; i < count; i++)
        heights[i] = row_height(self, sheet, &g_array_index(self->rows, Row, i));
    if (heading != NULL && count > 0)
        pc_sheet_heading(sheet, heading, head_px + fmax(heights[0], fmin(80, sum(heights, 0, count))));
    while (next < count) {
        double used = 0;

        pc_sheet_need(sheet, head_px + heights[next]);

        PcBox room = sheet->room;
        for (guint i = 0;
             i < self->n_blocks && next < count && (i == 0 || head_px + heights[next] <= room.height); i++) {
            const PcBox box = pc_box_take_left(&room, block_width(self, sheet));
            const double enough = sum(heights, next, count) / (self->n_blocks - i);

            used = fmax(used, draw_block(self, sheet, heights, &next, box, enough));
            pc_box_take_left(&room, PC_SHEET_GAP_PX);
        }
        pc_box_take_top(&sheet->room, used);
        if (next < count)
            pc_sheet_turn(sheet);
    }
}

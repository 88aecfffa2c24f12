/* Rows of text that run down a sheet, in one or more blocks side by side, and on to the next page. */
#pragma once

#include "sheet.h"

#define PC_SHEET_TABLE_MAX_COLUMNS 6

typedef struct {
    const char *head; /* nullable; a table without heads has its first column faint */
    double share;     /* of a block's width; 0 ends the columns */
} PcSheetColumn;

typedef struct PcSheetTable PcSheetTable;

PcSheetTable *pc_sheet_table_new(guint n_blocks, const PcSheetColumn columns[PC_SHEET_TABLE_MAX_COLUMNS]);
/* Two blocks of titles and their values. */
PcSheetTable *pc_sheet_table_new_facts(void);
void pc_sheet_table_free(PcSheetTable *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcSheetTable, pc_sheet_table_free)

/* Copies @cells, each of which is nullable. An @outcome worse than a pass makes the row stand out. */
void pc_sheet_table_add(PcSheetTable *self, PcOutcome outcome,
                        const char *const cells[PC_SHEET_TABLE_MAX_COLUMNS]);
/* Adds nothing for a @value that is NULL or empty. */
void pc_sheet_table_add_fact(PcSheetTable *self, const char *title, const char *value);
/* The same, and frees @value. */
void pc_sheet_table_take_fact(PcSheetTable *self, const char *title, char *value);

/* Draws nothing, not even the nullable @heading, if there are no rows. */
void pc_sheet_table_draw(const PcSheetTable *self, PcSheet *sheet, const char *heading);

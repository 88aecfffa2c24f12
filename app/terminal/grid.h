/* Text in aligned columns, for standard output. */
#pragma once

#include "console.h"

typedef struct PcGrid PcGrid;

/* @alignment has a letter for each column: 'l' for left, 'r' for right. */
PcGrid *pc_grid_new(const char *alignment);
void pc_grid_free(PcGrid *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcGrid, pc_grid_free)

/* Fills the next cell, row by row. @text is nullable. */
void pc_grid_add(PcGrid *self, PcStyle style, const char *text);
void pc_grid_add_printf(PcGrid *self, PcStyle style, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* A whole row: one text for each column. */
void pc_grid_add_row(PcGrid *self, PcStyle style, const char *const *texts);

void pc_grid_write(const PcGrid *self, GString *out);

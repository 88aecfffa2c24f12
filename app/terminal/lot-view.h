/* Lots, on standard output. */
#pragma once

#include "lot.h"

/* A serial of this lot that another lot has too. */
typedef struct {
    const char *serial;
    char *other_lot;
} PcLotRepeat;

/* @repeats holds PcLotRepeat. With @every_panel, the text also lists the panels that simply passed. */
void pc_lot_view_print(const PcLotStatus *status, const GArray *repeats, gboolean every_panel);
void pc_lot_view_print_json(const PcLotStatus *status, const GArray *repeats);
/* @lots holds PcLotStatus. */
void pc_lot_view_print_list(const GPtrArray *lots, gboolean json);

/* Returns (transfer full): "12 of 20 inspected; 0 major (reject at 1), 1 minor (reject at 2)". */
char *pc_lot_progress_text(const PcLotStatus *status);
/* Why a panel does not count, from its left_out. */
const char *pc_lot_left_out_text(const char *left_out);

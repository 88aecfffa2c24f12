/* What the views of a lot share. The conventions are those of parts.h. */
#pragma once

#include "lot.h"
#include "parts.h"

/* One line, which ends in an ellipsis if it must. */
GtkWidget *pc_lot_line(GtkWidget *parent, const char *text, const char *style);
/* Scrolls @child up and down. */
GtkWidget *pc_lot_scroller(GtkWidget *parent, GtkWidget *child, const char *style);
/* @control under its @title. Returns @control. */
GtkWidget *pc_lot_field(GtkWidget *parent, const char *name, const char *title, GtkWidget *control);
/* Returns (transfer full): what an entry holds, trimmed; NULL if that is nothing. */
char *pc_lot_entry_text(GtkWidget *entry);

/* A lot's state, told by word, shape and brightness as well as by colour. */
GtkWidget *pc_lot_decision(GtkWidget *parent, PcLotState state, const char *style);
/* The plans for major and minor defects. With @status (nullable), also what has been found. */
GtkWidget *pc_lot_plan_table(GtkWidget *parent, const PcLot *lot, const PcSamplePlan *major,
                             const PcSamplePlan *minor, const PcLotStatus *status);
/* Returns (transfer full): such as "12 of 32". */
char *pc_lot_progress_words(const PcLotStatus *status);
/* Returns (transfer full): why a panel that is left out does not count. */
char *pc_lot_left_out_words(const PcLotPanel *panel);

const char *pc_lot_scheme_words(PcScheme scheme);
const char *pc_lot_stringency_words(PcStringency stringency);
const char *pc_lot_disposition_words(PcDisposition disposition);

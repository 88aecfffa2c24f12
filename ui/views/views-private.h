#pragma once

#include "views.h"
#include "words.h"

/* Appends to @box a plain-text label that wraps rather than clips. @style is nullable. Returns the label. */
GtkWidget *pc_views_add_label(GtkWidget *box, const char *text, const char *style);
/* Returns the new box. Both @parent and @style are nullable. */
GtkWidget *pc_views_add_box(GtkWidget *parent, GtkOrientation orientation, const char *style);
void pc_views_empty_box(GtkWidget *box);
/* Hides a label that has nothing to say. */
void pc_views_set_text(GtkWidget *label, const char *text);
/* Gives @widget the style class "pc-pass", "pc-fail" and so on, in place of its last one. */
void pc_views_set_outcome_style(GtkWidget *widget, PcOutcome outcome);
void pc_views_set_style(GtkWidget *widget, const char *style, gboolean on);
void pc_views_set_accessible_name(GtkWidget *widget, const char *name);
/* Scrolls to @row, once it has been laid out. */
void pc_views_reveal(GtkWidget *row);
double pc_views_font_px(GtkWidget *widget);

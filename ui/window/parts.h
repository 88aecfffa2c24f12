/* What the window's pieces are built from. Every @style is a list of CSS classes with spaces between, and is
 * nullable; so is every @parent, a box that the new widget is appended to. No text is markup. */
#pragma once

#include "flow.h"
#include "plant.h"
#include "words.h"

#include <adwaita.h>

void pc_part_set_style(GtkWidget *widget, const char *style, gboolean on);
void pc_part_set_accessible_name(GtkWidget *widget, const char *name);
/* Hides a label that has nothing to say. */
void pc_part_set_text(GtkWidget *label, const char *text);
void pc_part_empty(GtkWidget *box);

GtkWidget *pc_part_add(GtkWidget *parent, GtkWidget *child, const char *style);
GtkWidget *pc_part_row(GtkWidget *parent, const char *style);
GtkWidget *pc_part_column(GtkWidget *parent, const char *style);
/* It wraps, and keeps to the start. */
GtkWidget *pc_part_text(GtkWidget *parent, const char *text, const char *style);
GtkWidget *pc_part_centred_text(GtkWidget *parent, const char *text, const char *style);
/* It never takes the keyboard's focus, so no key can press it. "clicked" calls @action with @data first. */
GtkWidget *pc_part_button(GtkWidget *parent, const char *name, const char *text, const char *style,
                          GCallback action, gpointer data);

/* Makes @widget insensitive for a moment, so that the second touch of a double tap does not press what the
 * first one brought up. */
void pc_part_guard(GtkWidget *widget);

typedef void (*PcRefresh)(gpointer view, PcFlow *flow);

/* Calls @refresh now, and at each change while @widget lives. @view is freed with @widget. Returns @widget.
 */
GtkWidget *pc_part_follow(GtkWidget *widget, PcFlow *flow, PcRefresh refresh, gpointer view);

/* Returns (transfer none): the one link of @flow's window; NULL if the station names no central server. */
PcPlant *pc_plant_of(PcFlow *flow);

typedef GtkWidget *(*PcBuild)(PcFlow *flow);

/* Shows a child of @stack, which is built when it is first needed. */
void pc_part_show(GtkWidget *stack, const char *name, PcBuild build, PcFlow *flow);

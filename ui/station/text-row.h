/* The rows and labels of the Station page. Their text is never markup, and wraps rather than clips. */
#pragma once

#include <adwaita.h>

/* @style is a CSS class, and nullable. */
GtkWidget *pc_text_label_new(const char *text, const char *style);
/* Adds a label to @box, unless @text is NULL or empty. */
void pc_text_append(GtkWidget *box, const char *text, const char *style);

GtkWidget *pc_text_list_new(const char *name, const char *accessible_name);
void pc_text_list_clear(GtkWidget *list);
/* Adds a row with @title, and @end (nullable) at its far end. Returns the box under the title. */
GtkWidget *pc_text_list_add(GtkWidget *list, const char *title, GtkWidget *end);

/* Drives the real `panelcheck gui` with xdotool, on a display of its own, and reads it through the probe.
 *
 * A widget is picked by @name, @text or both: its widget name (or its type, if it has no name), and a part of
 * the words in it. Whatever waits gives up after a minute, and prints what was on screen.
 *
 * With PANELCHECK_SCREENSHOTS=FOLDER, each pc_gui_check() and each failure leaves a picture there. */
#pragma once

#include "cli.h"

typedef struct PcGui PcGui;

typedef struct {
    const char *size;
    const char *theme;
    const char *language;
    /* For a test that opens GTK's file chooser. Its leaks can be told from ours only with the slow unwinder,
     * which triples the time. */
    gboolean allow_leaks;
    const char *locale; /* nullable: see pc_cli_make_locale() */
} PcGuiLook;

/* @arguments follow "gui". @look is NULL for dark and English at 1366x768. Returns once the window has the
 * focus. */
PcGui *pc_gui_start(const char *arguments, const PcGuiLook *look);
/* Closes the window as a window manager does. */
void pc_gui_ask_to_close(PcGui *self);
/* Waits for the program to end with @code, having logged no warning. */
void pc_gui_finish(PcGui *self, int code);
/* Closes the window, if the program still runs, and expects a clean end. */
void pc_gui_free(PcGui *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcGui, pc_gui_free)

void pc_gui_await(PcGui *self, const char *name, const char *text);
void pc_gui_await_gone(PcGui *self, const char *name, const char *text);
void pc_gui_await_focus(PcGui *self, const char *name);
/* Until a click would reach it. */
void pc_gui_await_ready(PcGui *self, const char *name);
gboolean pc_gui_shows(PcGui *self, const char *name, const char *text);
/* Returns (transfer full): the words in a widget, a label a line. */
char *pc_gui_text(PcGui *self, const char *name);
/* No label is cut off, nothing lies outside the window, and every control has an accessible name. */
void pc_gui_check(PcGui *self, const char *state);

/* Waits until the widget is sensitive, uncovered and at rest. */
void pc_gui_click(PcGui *self, const char *name, const char *text);
/* As a keyboard-wedge scanner: at once, and then Enter. */
void pc_gui_scan(PcGui *self, const char *text);
/* At a person's speed. */
void pc_gui_type(PcGui *self, const char *text);
/* @keys as xdotool names them, such as "ctrl+a". */
void pc_gui_press(PcGui *self, const char *keys);

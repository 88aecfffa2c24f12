/* An X server and a window manager of the test's own. */
#pragma once

#include <gio/gio.h>

typedef struct PcDisplay PcDisplay;

/* @size is such as "1366x768". */
PcDisplay *pc_display_start(const char *size);
void pc_display_free(PcDisplay *self);

/* Returns (transfer full): a launcher for programs on this display, which die with the test. They see the
 * scratch folder as pc_cli_start() arranges it, no session bus and no graphics card. */
GSubprocessLauncher *pc_display_launcher(const PcDisplay *self, GSubprocessFlags flags);
/* Runs a tool to its end, which must be a success. */
void pc_display_run(const PcDisplay *self, const char *const *argv);

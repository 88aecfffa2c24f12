/* The terminal as a front end: prompts, progress, signals and verdicts for one panel or a series. */
#pragma once

#include "command.h"
#include "inspection.h"
#include "run-view.h"

typedef struct PcTerminalRun PcTerminalRun;

/* Opens the database, and from then on turns signals into a cancellation. @inspection is borrowed. */
PcTerminalRun *pc_terminal_run_new(PcInspection *inspection, PcView view, GError **error);
void pc_terminal_run_free(PcTerminalRun *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcTerminalRun, pc_terminal_run_free)

GCancellable *pc_terminal_run_cancellable(const PcTerminalRun *self);

/* Each says what went wrong, raises the exit code to suit, and gives FALSE if no panel may follow. */
gboolean pc_terminal_run_await_load(PcTerminalRun *self, const PcSpecimen *specimen);
gboolean pc_terminal_run_test(PcTerminalRun *self, const PcSpecimen *specimen);

void pc_terminal_run_raise(PcTerminalRun *self, PcExit code);
PcExit pc_terminal_run_exit_code(const PcTerminalRun *self);

/* How many runs were stored. */
guint pc_terminal_run_count(const PcTerminalRun *self);
/* One line that counts their verdicts. Nothing in the JSON view. */
void pc_terminal_run_print_tally(const PcTerminalRun *self);
/* Tells standard error which figures of their models drift. */
void pc_terminal_run_say_drifts(const PcTerminalRun *self);

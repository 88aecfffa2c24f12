/* A trace file while it is written or replayed. (A PcTrace is a scope's waveform.)
 *
 * Whatever the bench's thread learns from outside goes through one call, which is written
 *
 *     g_autoptr(GError) fault = NULL;
 *     const gboolean ok = pc_tape_ask(tape, "gpio get %s", name) && read_the_device(value, &fault);
 *     return pc_tape_answer(tape, ok, value, &fault, error);
 *
 * In a replay pc_tape_ask() gives FALSE, so that no device is touched, and the answer comes from the file.
 * What happens inside a call is not recorded, except for the clock's watch and a stop. Those two and the
 * clock's readings are replayed where they happened, so the code above takes the same path again.
 *
 * Where there is no trace, @self is NULL: every function that does not say otherwise takes that. */
#pragma once

#include "stream.h"

typedef struct PcTape PcTape;

/* Replaces an earlier trace at @path, but no other file. @clock must outlive the tape. */
PcTape *pc_tape_record(const char *path, PcClock *clock, GError **error);
/* From then on @clock tells the trace's time. */
PcTape *pc_tape_play(const char *path, PcClock *clock, GError **error);
void pc_tape_free(PcTape *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcTape, pc_tape_free)

/* Returns (transfer none): why the tape stopped, or NULL. In a replay, PC_ERROR_INVALID is a file that is
 * damaged or cut short, and PC_ERROR_CONDITION a program that went another way; every later call fails. */
const GError *pc_tape_fault(const PcTape *self);

/* Returns whether the caller is to do the real thing. */
gboolean pc_tape_ask(PcTape *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* @value (nullable) is recorded, or filled in. @fault is taken. */
gboolean pc_tape_answer(PcTape *self, gboolean ok, GString *value, GError **fault, GError **error);
/* The same for a value of exactly @length bytes, which the file has in hexadecimal. */
gboolean pc_tape_answer_bytes(PcTape *self, gboolean ok, guint8 *bytes, gsize length, GError **fault,
                              GError **error);
/* The same for one of the NULL-terminated @words, given by its @index. */
gboolean pc_tape_answer_word(PcTape *self, gboolean ok, const char *const *words, int *index, GError **fault,
                             GError **error);
/* The same for text, such as a device's label: @found is NULL for a failure. Returns (transfer full). */
char *pc_tape_answer_text(PcTape *self, const char *found, GError **fault, GError **error);
/* The same for the opening of a stream, @opened (transfer full, nullable). Returns (transfer full): a stream
 * whose traffic goes through the tape under @name. */
PcStream *pc_tape_answer_stream(PcTape *self, const char *name, PcStream *opened, GError **fault,
                                GError **error);

/* Brackets one piece of work on the bench, such as a run. Returns (transfer none) what the work must take in
 * place of @cancellable (nullable): a stop reaches that only inside a call, where a replay can repeat it. */
GCancellable *pc_tape_begin(PcTape *self, const char *work, GCancellable *cancellable);
void pc_tape_end(PcTape *self);

/* Records a setting or a file's text. Nothing if @text is NULL. */
void pc_tape_put(PcTape *self, const char *key, const char *text);
/* Records a finding; a replay must come to the same. */
void pc_tape_check(PcTape *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* These three need a replay. Returns (transfer full): what was put, if @key comes next; else NULL. */
char *pc_tape_take(PcTape *self, const char *key);
/* Returns (transfer none): the work that begins next; NULL at the end, or with a fault. */
const char *pc_tape_next_work(PcTape *self);
/* Stops at the present line, as damaged. */
void pc_tape_refuse(PcTape *self, const char *what);

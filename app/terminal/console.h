/* Results go to standard output, and messages to standard error. */
#pragma once

#include <glib.h>
#include <stdio.h>

typedef enum {
    PC_STYLE_PLAIN,
    PC_STYLE_STRONG,
    PC_STYLE_FAINT,
    PC_STYLE_GOOD,
    PC_STYLE_BAD,
    PC_STYLE_CAUTION,
    PC_STYLE_ALARM,
} PcStyle;

/* Whether @stream is a terminal that understands escape sequences. */
gboolean pc_is_terminal(FILE *stream);

/* Appends @text with its control characters and stray bytes made harmless, in colour if @stream wants it. */
void pc_append_styled(GString *out, FILE *stream, PcStyle style, const char *text);
/* The same for standard output, from a format. */
void pc_append(GString *out, PcStyle style, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Writes @text as it is, and flushes. The first failure is reported on standard error. */
void pc_print(const char *text);
gboolean pc_output_failed(void);

/* A message of one or more lines, after the program's name. */
void pc_say(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Writes to @fd only if that will not block: for use while a panel is powered, when a paused terminal or a
 * full pipe must not hold up the bench. */
void pc_write_if_ready(int fd, const char *text);

/* Returns (transfer full): "42 s", "3 min 05 s" or "1 h 02 min". */
char *pc_duration_text(double duration_s);

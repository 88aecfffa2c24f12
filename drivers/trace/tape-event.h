/* One event of a trace file, as text: "SECONDS MARK TEXT". */
#pragma once

#include <glib.h>

#define PC_TAPE_MAGIC "panelcheck-trace "
#define PC_TAPE_FORMAT "1"
/* Between a call and an answer that follows it at once. */
#define PC_TAPE_JOINT " | "

typedef enum {
    PC_MARK_NONE = 0, /* the file has no more */
    PC_MARK_CALL = '>',
    PC_MARK_ANSWER = '<',
    PC_MARK_FLOW = '*', /* begin WORK, end, watch, watched, clock N, stop, closed */
    PC_MARK_SETTING = '=',
    PC_MARK_MORE = ':', /* a setting's next line */
    PC_MARK_FINDING = '!',
    PC_MARK_NOTE = '#', /* for the reader alone */
} PcMark;

typedef struct {
    gint64 time_us;
    PcMark mark;
    GString *text; /* any bytes */
} PcTapeEvent;

/* Appends printable ASCII, with no line end. */
void pc_tape_event_write(GString *out, gint64 time_us, PcMark mark, const char *text, gsize length);
gboolean pc_tape_event_parse(PcTapeEvent *self, const char *start, const char *end);

#include "tape-event.h"

#include <string.h>

#define MAX_SECOND_DIGITS 9
#define FRACTION_DIGITS 6

static const char marks[] = {PC_MARK_CALL, PC_MARK_ANSWER,  PC_MARK_FLOW, PC_MARK_SETTING,
                             PC_MARK_MORE, PC_MARK_FINDING, PC_MARK_NOTE};

void
pc_tape_event_write(GString *out, gint64 time_us, PcMark mark, const char *text, gsize length)
{
    g_string_append_printf(out, "%" G_GINT64_FORMAT ".%06d %c%s", time_us / G_USEC_PER_SEC,
                           (int)(time_us % G_USEC_PER_SEC), (char)mark, length > 0 ? " " : "");
    for (gsize i = 0; i < length; i++) {
        const char c = text[i];

        if (c == '\n' || c == '\r' || c == '\\')
            g_string_append(out, c == '\n' ? "\\n" : c == '\r' ? "\\r" : "\\\\");
        else if (!g_ascii_isprint(c) || c == '|' || (c == ' ' && i + 1 == length)) /* editors trim lines */
            g_string_append_printf(out, "\\x%02x", (guint8)c);
        else
            g_string_append_c(out, c);
    }
}

static gboolean
unescape(GString *out, const char *p, const char *end)
{
    g_string_truncate(out, 0);
    while (p < end) {
        if (*p != '\\' && g_ascii_isprint(*p)) {
            g_string_append_c(out, *p++);
        } else if (*p == '\\' && end - p >= 2 && (p[1] == 'n' || p[1] == 'r' || p[1] == '\\')) {
            g_string_append_c(out, (char)(p[1] == 'n' ? '\n' : p[1] == 'r' ? '\r' : '\\'));
            p += 2;
        } else if (*p == '\\' && end - p >= 4 && p[1] == 'x' && g_ascii_isxdigit(p[2]) &&
                   g_ascii_isxdigit(p[3])) {
            g_string_append_c(out, (char)(16 * g_ascii_xdigit_value(p[2]) + g_ascii_xdigit_value(p[3])));
            p += 4;
        } else {
            return FALSE;
        }
    }
    return TRUE;
}

/* Appends up to @most digits to @number, and returns their count. */
static int
take_digits(const char **p, const char *end, int most, gint64 *number)
{
    int count = 0;

    for (; count < most && *p < end && g_ascii_isdigit(**p); count++)
        *number = *number * 10 + (*(*p)++ - '0');
    return count;
}

static gboolean
take_char(const char **p, const char *end, char wanted)
{
    return *p < end && *(*p)++ == wanted;
}

gboolean
pc_tape_event_parse(PcTapeEvent *self, const char *start, const char *end)
{
    const char *p = start;

    self->time_us = 0;
    if (take_digits(&p, end, MAX_SECOND_DIGITS, &self->time_us) == 0 || !take_char(&p, end, '.') ||
        take_digits(&p, end, FRACTION_DIGITS, &self->time_us) != FRACTION_DIGITS ||
        !take_char(&p, end, ' ') || p == end || memchr(marks, *p, sizeof marks) == NULL)
        return FALSE;
    self->mark = (PcMark)*p++;
    return (p == end || take_char(&p, end, ' ')) && unescape(self->text, p, end);
}

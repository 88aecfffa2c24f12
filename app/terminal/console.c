#include "console.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

/* ECMA-48 graphic renditions. */
static const char *const renditions[] = {
    [PC_STYLE_STRONG] = "1", [PC_STYLE_FAINT] = "2",      [PC_STYLE_GOOD] = "1;32",
    [PC_STYLE_BAD] = "1;31", [PC_STYLE_CAUTION] = "1;33", [PC_STYLE_ALARM] = "1;37;41",
};

gboolean
pc_is_terminal(FILE *stream)
{
    return isatty(fileno(stream)) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

static gboolean
wants_colour(FILE *stream)
{
    const char *no_colour = g_getenv("NO_COLOR");

    return (no_colour == NULL || *no_colour == '\0') && pc_is_terminal(stream);
}

/* The overrides and isolates of direction would reorder the rest of the line. */
static gboolean
is_harmful(gunichar c)
{
    return g_unichar_iscntrl(c) || (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
}

static void
append_clean(GString *out, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);

        g_string_append_unichar(out, is_harmful(c) ? ' ' : c);
    }
}

void
pc_append_styled(GString *out, FILE *stream, PcStyle style, const char *text)
{
    const gboolean coloured = style != PC_STYLE_PLAIN && *text != '\0' && wants_colour(stream);

    if (coloured)
        g_string_append_printf(out, "\033[%sm", renditions[style]);
    append_clean(out, text);
    if (coloured)
        g_string_append(out, "\033[0m");
}

void
pc_append(GString *out, PcStyle style, const char *format, ...)
{
    g_autofree char *text = NULL;
    va_list values;

    va_start(values, format);
    text = g_strdup_vprintf(format, values);
    va_end(values);
    pc_append_styled(out, stdout, style, text);
}

void
pc_print(const char *text)
{
    if (!pc_output_failed() && (fputs(text, stdout) == EOF || fflush(stdout) == EOF))
        pc_say("cannot write to standard output: %s", g_strerror(errno));
}

gboolean
pc_output_failed(void)
{
    return ferror(stdout) != 0;
}

void
pc_say(const char *format, ...)
{
    g_autoptr(GString) out = g_string_new("panelcheck: ");
    g_autofree char *text = NULL;
    g_auto(GStrv) lines = NULL;
    va_list values;

    va_start(values, format);
    text = g_strdup_vprintf(format, values);
    va_end(values);
    lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line != NULL; line++) {
        append_clean(out, *line);
        g_string_append_c(out, '\n');
    }
    fputs(out->str, stderr);
}

void
pc_write_if_ready(int fd, const char *text)
{
    struct pollfd target = {.fd = fd, .events = POLLOUT};

    if (poll(&target, 1, 0) == 1 && target.revents == POLLOUT && write(fd, text, strlen(text)) < 0)
        g_debug("a progress message was lost: %s", g_strerror(errno));
}

char *
pc_duration_text(double duration_s)
{
    const long seconds = isfinite(duration_s) ? lround(CLAMP(duration_s, 0, 1e9)) : 0;

    if (seconds < 60)
        return g_strdup_printf("%ld s", seconds);
    if (seconds < 3600)
        return g_strdup_printf("%ld min %02ld s", seconds / 60, seconds % 60);
    return g_strdup_printf("%ld h %02ld min", seconds / 3600, seconds / 60 % 60);
}

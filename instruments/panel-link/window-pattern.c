#include "window-pattern.h"

#include "child-stream.h"

#include <string.h>

#define PROGRAM "panelcheck-pattern"
#define GREETING_TIMEOUT_MS 30000
/* Longer than the program waits for a frame, so that its own account of the fault comes first. */
#define REPLY_TIMEOUT_MS 10000

typedef struct {
    PcPatternSource source;
    char *monitor;
    PcPicture picture;
} WindowPattern;

static void
pattern_configure(PcInstrument *base, PcIni *ini, const char *group)
{
    /* It is never guessed: the wrong one would be the operator's screen. */
    pc_ini_require(ini, group, "monitor");
    ((WindowPattern *)base)->monitor = g_strdup(pc_ini_text(ini, group, "monitor", ""));
}

/* Returns (transfer full): the reply's value. A refusal becomes an error of code @refusal. */
static char *
read_reply(PcStream *stream, guint timeout_ms, PcError refusal, GCancellable *cancellable, GError **error)
{
    g_autofree char *line =
        pc_stream_read_line(stream, '\n', pc_stream_deadline(stream, timeout_ms), cancellable, error);

    if (line == NULL)
        return NULL;

    const char *space = strchr(line, ' ');
    g_autofree char *text = g_uri_unescape_string(space != NULL ? space + 1 : "", NULL);
    if (text != NULL && (g_str_equal(line, "ok") || g_str_has_prefix(line, "ok ")))
        return g_steal_pointer(&text);
    if (text != NULL && g_str_has_prefix(line, "error "))
        pc_fail(error, refusal, "%s", text);
    else
        pc_fail(error, PC_ERROR_GARBLED, PROGRAM " gave the reply \"%s\"; install panelcheck again", line);
    return NULL;
}

static gboolean
pattern_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    const char *monitor = ((WindowPattern *)base)->monitor;
    g_autoptr(GError) fault = NULL;
    PcStream *child = pc_tape_ask(base->host->tape, PROGRAM " open %s", monitor)
                          ? pc_child_stream_open(base->host->clock, PROGRAM, monitor, &fault)
                          : NULL;

    base->stream = pc_tape_answer_stream(base->host->tape, PROGRAM, child, &fault, error);
    if (base->stream == NULL)
        return FALSE;

    g_autofree char *identity =
        read_reply(base->stream, GREETING_TIMEOUT_MS, PC_ERROR_NOT_FOUND, cancellable, error);
    if (identity != NULL)
        pc_instrument_set_identity(base, "Window on %s", identity);
    return identity != NULL;
}

static void
pattern_clear(PcInstrument *base)
{
    g_free(((WindowPattern *)base)->monitor);
}

static gboolean
tell(PcPatternSource *source, const char *request, PcError refusal, GCancellable *cancellable, GError **error)
{
    PcStream *stream = source->base.stream;

    if (!pc_stream_write_line(stream, request, "\n", cancellable, error))
        return FALSE;

    g_autofree char *value = read_reply(stream, REPLY_TIMEOUT_MS, refusal, cancellable, error);
    return value != NULL;
}

static gboolean
pattern_start(PcPatternSource *source, const PcVideoMode *mode, const PcPicture *picture,
              GCancellable *cancellable, GError **error)
{
    g_autofree char *text = pc_picture_to_text(picture);
    g_autofree char *request =
        g_strdup_printf("screen on %d %d %s", mode->horizontal.active, mode->vertical.active, text);

    ((WindowPattern *)source)->picture = *picture;
    return tell(source, request, PC_ERROR_REFUSED, cancellable, error);
}

static gboolean
pattern_show(PcPatternSource *source, const PcPicture *picture, GCancellable *cancellable, GError **error)
{
    g_autofree char *text = pc_picture_to_text(picture);
    g_autofree char *request = g_strconcat("screen show ", text, NULL);

    ((WindowPattern *)source)->picture = *picture;
    return tell(source, request, PC_ERROR_DISCONNECTED, cancellable, error);
}

/* The program remembers any lapse since the picture went up, and refuses the next one for it. */
static gboolean
pattern_check(PcPatternSource *source, GCancellable *cancellable, GError **error)
{
    const PcPicture picture = ((WindowPattern *)source)->picture;

    return pattern_show(source, &picture, cancellable, error);
}

static gboolean
pattern_stop(PcPatternSource *source, GError **error)
{
    return tell(source, "screen off", PC_ERROR_DISCONNECTED, NULL, error);
}

static const PcPatternSourceOps ops = {
    .start = pattern_start,
    .show = pattern_show,
    .check = pattern_check,
    .stop = pattern_stop,
    .ends_with_link = TRUE,
};

const PcDriver pc_window_pattern_driver = {
    .name = "window",
    .size = sizeof(WindowPattern),
    .configure = pattern_configure,
    .connect = pattern_connect,
    .clear = pattern_clear,
    .ops = &ops,
};

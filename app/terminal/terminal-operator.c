/* A barcode scanner is a keyboard too, and ends each scan with Enter, or with two. So only a short line with
 * silence before and after it is an answer.
 *
 * `batch -` may be reading scans from the same terminal. Neither reader buffers, and they take turns: what is
 * typed during a prompt is the prompt's, and the operator is told of any scan that is dropped. */
#include "terminal-operator.h"

#include "console.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#define SILENCE_US PC_MS(300)
#define ANSWER_MAX_BYTES 8
#define ENTRY_MAX_BYTES 1000

typedef struct {
    PcOperator parent;
    PcProgress *progress;
    gboolean has_start_button;
    int fd; /* open only during a prompt */
    gboolean asking;
    gboolean is_question;
    gboolean is_entry;
    gboolean is_figure;
    char entry[ENTRY_MAX_BYTES + 1];
    gint64 heard_us;
    PcAnswer answer; /* counts once the silence after it has passed */
} Terminal;

static void
tell(const Terminal *self, const char *text)
{
    pc_write_if_ready(self->fd >= 0 ? self->fd : STDERR_FILENO, text);
}

static const char *
how_to_answer(const Terminal *self)
{
    if (self->fd < 0)
        return self->has_start_button && !self->is_question && !self->is_entry
                   ? "  Then press the start button.\n"
                   : "";
    if (self->is_figure)
        return *self->entry != '\0' ? "  Press Enter if that is right, or type it again: "
                                    : "  Type the number and its unit, then Enter: ";
    if (self->is_entry)
        return "  Type it, then Enter: ";
    if (self->is_question)
        return "  Type y or n, then Enter: ";
    return self->has_start_button ? "  Then press Enter, or the start button: " : "  Then press Enter: ";
}

static void
drop_type_ahead(const Terminal *self)
{
    int waiting = 0;

    /* One byte is the second half of a scanner's CR LF. */
    if (ioctl(self->fd, FIONREAD, &waiting) == 0 && waiting > 1)
        tell(self, "What was typed or scanned ahead has been dropped.\n");
    tcflush(self->fd, TCIFLUSH);
}

/* Returns (transfer full). */
static char *
word_request(const Terminal *self, const PcPrompt *prompt)
{
    if (prompt->kind == PC_PROMPT_PLACE_PROBE && self->progress->panel_is_dark)
        return g_strdup(
            "Put the probe near the middle of the panel. The backlight is off, so no target shows.");
    return pc_prompt_describe(prompt);
}

static void
explain_defects(GString *text, const PcPrompt *prompt)
{
    g_auto(GStrv) lines = g_strsplit(prompt->detail, "\n", 2);

    g_string_append_printf(text, " (%u of %u)", prompt->number, prompt->count);
    if (prompt->number == 1 || *lines[1] != '\0')
        g_string_append(
            text,
            "\n  Answer none, wrong (it is not that picture), or defects in mm from the top left:"
            "\n    bright 120 45; scratch X Y WIDTH LENGTH; dent X Y DIAMETER; photo PATH"
            "\n  Like bright: dark, bright-pair, dark-pair, bright-pixel, dark-pixel, line, mura, leak.");
    if (*lines[0] != '\0')
        g_string_append_printf(text, "\n  Noted already, and counted once: %s", lines[0]);
    if (*lines[1] != '\0')
        g_string_append_printf(text, "\n  Nothing of that answer was taken: %s", lines[1]);
}

static void
show(PcOperator *person, const PcPrompt *prompt)
{
    Terminal *self = (Terminal *)person;
    g_autofree char *request = word_request(self, prompt);
    g_autoptr(GString) text = g_string_new(NULL);

    pc_progress_clear(self->progress);
    if (self->fd < 0 && (isatty(STDIN_FILENO) || isatty(STDERR_FILENO)))
        self->fd = open("/dev/tty", O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (self->fd >= 0)
        drop_type_ahead(self);
    self->asking = TRUE;
    self->is_question = pc_prompt_is_question(prompt->kind);
    self->is_entry = pc_prompt_is_entry(prompt->kind);
    self->is_figure = prompt->kind == PC_PROMPT_ENTER_FIGURE;
    *self->entry = '\0';
    self->answer = PC_ANSWER_PENDING;
    self->heard_us = g_get_monotonic_time();
    pc_append_styled(text, stderr, PC_STYLE_STRONG, request);
    if (prompt->kind == PC_PROMPT_LIST_DEFECTS)
        explain_defects(text, prompt);
    if (prompt->kind == PC_PROMPT_PLACE_PROBE && prompt->count == 0)
        g_string_append(text, "\n  Keep it flat and still until the next request, or the verdict.");
    g_string_append_printf(text, "\n%s", how_to_answer(self));
    tell(self, text->str);
}

/* A label could read "270G". No scanner sends an empty line on its own, so that is what enters a figure. */
static PcAnswer
interpret_figure(Terminal *self, const char *word)
{
    if (*word == '\0')
        return *self->entry != '\0' ? PC_ANSWER_YES : PC_ANSWER_PENDING;
    g_strlcpy(self->entry, word, sizeof self->entry);
    return PC_ANSWER_PENDING;
}

static PcAnswer
interpret(Terminal *self, const char *word)
{
    if (self->is_figure)
        return interpret_figure(self, word);
    if (self->is_entry) {
        g_strlcpy(self->entry, word, sizeof self->entry);
        return PC_ANSWER_YES;
    }
    if (!self->is_question)
        return *word == '\0' ? PC_ANSWER_YES : PC_ANSWER_PENDING;
    if (g_ascii_strcasecmp(word, "y") == 0 || g_ascii_strcasecmp(word, "yes") == 0)
        return PC_ANSWER_YES;
    if (g_ascii_strcasecmp(word, "n") == 0 || g_ascii_strcasecmp(word, "no") == 0)
        return PC_ANSWER_NO;
    return PC_ANSWER_PENDING;
}

static void
hear(Terminal *self, char *line, gsize length)
{
    const gint64 now_us = g_get_monotonic_time();
    const gboolean stands_alone = now_us - self->heard_us >= SILENCE_US && self->answer == PC_ANSWER_PENDING;
    const gboolean is_short_line =
        length <= (self->is_entry ? ENTRY_MAX_BYTES : ANSWER_MAX_BYTES) && line[length - 1] == '\n';

    line[length] = '\0';
    self->heard_us = now_us;
    self->answer = stands_alone && is_short_line ? interpret(self, g_strstrip(line)) : PC_ANSWER_PENDING;
    if (self->answer != PC_ANSWER_PENDING)
        return;
    /* What was dropped may have been meant to replace the figure. */
    if (self->is_figure && (!is_short_line || (!stands_alone && *g_strstrip(line) != '\0')))
        *self->entry = '\0';
    if (!is_short_line)
        tell(self,
             "  That is not an answer, and was dropped. Scan the next panel after this one's verdict.\n");
    else if (!stands_alone)
        tell(self, "  That came too fast to tell from a scanner. Wait a moment.\n");
    tell(self, how_to_answer(self));
}

static PcAnswer
poll_answer(PcOperator *person)
{
    Terminal *self = (Terminal *)person;
    char line[4096];
    ssize_t length;

    if (self->fd < 0)
        return PC_ANSWER_NOBODY;
    length = read(self->fd, line, sizeof line - 1);
    if (length > 0) {
        hear(self, line, (gsize)length);
        return PC_ANSWER_PENDING;
    }
    if (length == 0 || (errno != EAGAIN && errno != EINTR))
        return PC_ANSWER_NOBODY;
    return g_get_monotonic_time() - self->heard_us >= SILENCE_US ? self->answer : PC_ANSWER_PENDING;
}

static void
hide(PcOperator *person)
{
    Terminal *self = (Terminal *)person;

    self->asking = FALSE;
    if (self->fd < 0)
        return;
    if (self->answer == PC_ANSWER_PENDING)
        tell(self, "\n");
    close(self->fd);
    self->fd = -1;
}

static char *
entry_text(PcOperator *person)
{
    return g_utf8_make_valid(((Terminal *)person)->entry, -1);
}

PcOperator *
pc_terminal_operator_new(PcProgress *progress, gboolean has_start_button)
{
    Terminal *self = g_new0(Terminal, 1);

    self->parent = (PcOperator){.show = show, .poll = poll_answer, .hide = hide, .text = entry_text};
    self->progress = progress;
    self->has_start_button = has_start_button;
    self->fd = -1;
    return &self->parent;
}

void
pc_terminal_operator_free(PcOperator *person)
{
    hide(person);
    g_free(person);
}

gboolean
pc_terminal_operator_is_asking(const PcOperator *person)
{
    return ((const Terminal *)person)->asking;
}

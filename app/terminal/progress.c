#include "progress.h"

#include "console.h"

#include <sys/ioctl.h>
#include <unistd.h>

#define ERASE_LINE "\r\033[K"
#define REDRAW_US PC_MS(100)
#define BAR_CELLS 12

static char *
describe_step(const PcEvent *event)
{
    g_autofree char *left = pc_duration_text(event->remaining_s);
    guint index = 0;

    g_ptr_array_find(event->record->steps, event->step, &index);
    return g_strdup_printf("%u/%u %s, %s left", index + 1, event->record->steps->len, event->step->id, left);
}

static guint
terminal_columns(void)
{
    struct winsize size;

    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

static void
redraw(PcProgress *self, const PcEvent *event)
{
    const double total_s = event->elapsed_s + event->remaining_s;
    const double done = total_s > 0 ? event->elapsed_s / total_s : 0;
    g_autofree char *step = describe_step(event);
    g_autoptr(GString) line = g_string_new("[");

    for (int cell = 0; cell < BAR_CELLS; cell++)
        g_string_append_c(line, cell + 0.5 < done * BAR_CELLS ? '#' : '.');
    g_string_append_printf(line, "] %s%s  %s", step, event->power == PC_POWER_ON ? "  POWERED" : "",
                           event->record->serial);
    /* A line that wraps cannot be drawn over. */
    g_string_truncate(line, terminal_columns() - 1);
    g_string_prepend(line, ERASE_LINE);
    pc_write_if_ready(STDERR_FILENO, line->str);
    self->drawn = TRUE;
    self->drawn_us = g_get_monotonic_time();
}

static void
log_step(const PcEvent *event)
{
    g_autofree char *step = describe_step(event);
    g_autofree char *line = g_strdup_printf("%s: %s\n", event->record->serial, step);

    pc_write_if_ready(STDERR_FILENO, line);
}

void
pc_progress_update(PcProgress *self, const PcEvent *event)
{
    const gboolean is_news = event->kind == PC_EVENT_STEP_STARTED || event->kind == PC_EVENT_POWER;

    self->panel_is_dark = event->step != NULL && g_str_equal(event->step->id, "stray-light");
    if (event->step == NULL || (!is_news && g_get_monotonic_time() - self->drawn_us < REDRAW_US))
        return;
    if (pc_is_terminal(stderr))
        redraw(self, event);
    else if (event->kind == PC_EVENT_STEP_STARTED && !self->silent_in_log)
        log_step(event);
}

void
pc_progress_clear(PcProgress *self)
{
    if (self->drawn)
        pc_write_if_ready(STDERR_FILENO, ERASE_LINE);
    self->drawn = FALSE;
}

/* panelcheck-pattern MONITOR: the far end of the `window` pattern driver, whose header gives the protocol.
 * Standard input is a socket. The program ends when that closes, as it does when the parent ends. */
#include "errors.h"
#include "monitors.h"
#include "screen.h"

#include <glib-unix.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>

#define MAX_REQUEST_BYTES 256
#define MAX_SCREEN_PX 16384

typedef struct {
    const char *monitor_name;
    GtkApplication *application;
    PcScreen *screen; /* NULL while off */
    char request[MAX_REQUEST_BYTES];
    gsize length;
    gboolean ended;
} Server;

/* @text is nullable. */
static void
reply(const char *word, const char *text)
{
    g_autofree char *escaped = text != NULL ? g_uri_escape_string(text, " ", FALSE) : NULL;
    g_autofree char *words = g_strjoin(" ", word, escaped, NULL);
    g_autofree char *line = g_strconcat(words, "\n", NULL);

    send(STDIN_FILENO, line, strlen(line), MSG_NOSIGNAL);
}

static gboolean
show(Server *self, const char *text, GError **error)
{
    PcPicture picture;

    if (self->screen == NULL)
        return pc_fail(error, PC_ERROR_REFUSED, "the picture's window has closed; test the panel again");
    if (!pc_picture_from_text(text, &picture))
        return pc_fail(error, PC_ERROR_INVALID, "no such picture");
    return pc_screen_show(self->screen, &picture, error);
}

static gboolean
switch_on(Server *self, const char *arguments, GError **error)
{
    g_auto(GStrv) words = g_strsplit(arguments, " ", 3);
    gint64 width_px = 0;
    gint64 height_px = 0;

    if (g_strv_length(words) != 3 ||
        !g_ascii_string_to_signed(words[0], 10, 1, MAX_SCREEN_PX, &width_px, NULL) ||
        !g_ascii_string_to_signed(words[1], 10, 1, MAX_SCREEN_PX, &height_px, NULL))
        return pc_fail(error, PC_ERROR_INVALID, "no such resolution");
    g_clear_pointer(&self->screen, pc_screen_free);
    self->screen =
        pc_screen_open(self->application, self->monitor_name, (int)width_px, (int)height_px, error);
    return self->screen != NULL && show(self, words[2], error);
}

static gboolean
obey(Server *self, const char *request, GError **error)
{
    if (g_str_has_prefix(request, "screen on "))
        return switch_on(self, request + strlen("screen on "), error);
    if (g_str_has_prefix(request, "screen show "))
        return show(self, request + strlen("screen show "), error);
    if (!g_str_equal(request, "screen off"))
        return pc_fail(error, PC_ERROR_INVALID, "no such request");
    g_clear_pointer(&self->screen, pc_screen_free);
    return TRUE;
}

/* A source is not dispatched from within itself, so no request is read while one waits for its frame. */
static gboolean
receive(int fd, GIOCondition condition, gpointer data)
{
    Server *self = data;
    g_autoptr(GError) fault = NULL;

    self->ended = self->length == sizeof self->request || read(fd, &self->request[self->length], 1) != 1;
    if (self->ended)
        return G_SOURCE_REMOVE;
    if (self->request[self->length++] != '\n')
        return G_SOURCE_CONTINUE;
    self->request[self->length - 1] = '\0';
    self->length = 0;
    if (obey(self, self->request, &fault))
        reply("ok", NULL);
    else
        reply("error", fault->message);
    return G_SOURCE_CONTINUE;
}

static gboolean
greet(Server *self, GError **error)
{
    /* The operator's window may be enlarged or drawn by a graphics card; these pixels must not be. */
    g_setenv("GDK_SCALE", "1", TRUE);
    g_setenv("GSK_RENDERER", "cairo", TRUE);
    g_setenv("GTK_A11Y", "none", TRUE);
    if (!gtk_init_check())
        return pc_fail(error, PC_ERROR_NOT_FOUND,
                       "there is no desktop; start panelcheck from one, or use driver=kms under [pattern]");

    GdkMonitor *monitor = pc_monitor_find(gdk_display_get_default(), self->monitor_name, 0, 0, error);
    if (monitor == NULL)
        return FALSE;
    self->application = gtk_application_new("panelcheck.Pattern", G_APPLICATION_NON_UNIQUE);
    if (!g_application_register(G_APPLICATION(self->application), NULL, error))
        return FALSE;
    reply("ok", self->monitor_name);
    return TRUE;
}

int
main(int argc, char **argv)
{
    Server self = {.monitor_name = argv[1]};
    g_autoptr(GError) fault = NULL;
    sigset_t none;

    if (argc != 2 || send(STDIN_FILENO, "", 0, MSG_NOSIGNAL) != 0) {
        g_printerr("panelcheck starts this program itself, for a station file with driver=window.\n");
        return 2;
    }
    /* Ctrl+C at the terminal is for the parent, which ends the video in its turn. */
    setsid();
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);

    if (greet(&self, &fault)) {
        g_unix_fd_add(STDIN_FILENO, G_IO_IN | G_IO_HUP | G_IO_ERR, receive, &self);
        while (!self.ended)
            g_main_context_iteration(NULL, TRUE);
    } else {
        reply("error", fault->message);
    }
    g_clear_pointer(&self.screen, pc_screen_free);
    g_clear_object(&self.application);
    return fault == NULL ? 0 : 2;
}

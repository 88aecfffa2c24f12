#include "signals.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

struct PcSignals {
    sigset_t stopping;
    GCancellable *cancellable;
    pthread_t thread;
    GThread *output_watch; /* nullable */
};

static void *
wait_for_signal(void *data)
{
    PcSignals *self = data;
    int number;

    sigwait(&self->stopping, &number);
    g_cancellable_cancel(self->cancellable);
    return NULL;
}

static gboolean
is_ignored(int number)
{
    struct sigaction action;

    return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

PcSignals *
pc_signals_new(void)
{
    PcSignals *self = g_new0(PcSignals, 1);
    sigset_t blocked;
    int fault;

    self->cancellable = g_cancellable_new();
    sigemptyset(&self->stopping);
    sigaddset(&self->stopping, SIGINT);
    sigaddset(&self->stopping, SIGTERM);
    sigaddset(&self->stopping, SIGQUIT);
    if (!is_ignored(SIGHUP)) /* as under nohup */
        sigaddset(&self->stopping, SIGHUP);

    /* A suspended program would leave its panel powered and unwatched. */
    blocked = self->stopping;
    sigaddset(&blocked, SIGTSTP);
    sigaddset(&blocked, SIGTTIN);
    sigaddset(&blocked, SIGTTOU);
    pthread_sigmask(SIG_BLOCK, &blocked, NULL);

    fault = pthread_create(&self->thread, NULL, wait_for_signal, self);
    if (fault != 0)
        g_error("cannot start a thread: %s", g_strerror(fault));
    return self;
}

/* Returns @fd if it leads to another program; otherwise one that poll() passes over. */
static int
if_piped(int fd)
{
    struct stat status;

    return fstat(fd, &status) == 0 && (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode)) ? fd : -1;
}

/* A run may write nothing for half an hour. With no event asked for, poll() reports only a reader's end. */
static gpointer
wait_for_closed_output(gpointer cancellable)
{
    struct pollfd fds[] = {
        {.fd = if_piped(STDOUT_FILENO)},
        {.fd = if_piped(STDERR_FILENO)},
        {.fd = g_cancellable_get_fd(cancellable), .events = POLLIN},
    };

    while (poll(fds, G_N_ELEMENTS(fds), -1) < 0 && errno == EINTR)
        continue;
    g_cancellable_release_fd(cancellable);
    g_cancellable_cancel(cancellable);
    return NULL;
}

void
pc_signals_watch_output(PcSignals *self)
{
    self->output_watch = g_thread_new("output", wait_for_closed_output, self->cancellable);
}

void
pc_signals_free(PcSignals *self)
{
    pthread_kill(self->thread, SIGINT);
    pthread_join(self->thread, NULL);
    if (self->output_watch != NULL)
        g_thread_join(self->output_watch);
    g_object_unref(self->cancellable);
    g_free(self);
}

GCancellable *
pc_signals_cancellable(const PcSignals *self)
{
    return self->cancellable;
}

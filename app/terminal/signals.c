#include "signals.h"

#include <pthread.h>
#include <signal.h>

struct PcSignals {
    sigset_t stopping;
    GCancellable *cancellable;
    pthread_t thread;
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

void
pc_signals_free(PcSignals *self)
{
    pthread_kill(self->thread, SIGINT);
    pthread_join(self->thread, NULL);
    g_object_unref(self->cancellable);
    g_free(self);
}

GCancellable *
pc_signals_cancellable(const PcSignals *self)
{
    return self->cancellable;
}

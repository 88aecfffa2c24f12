#include "after-verdict.h"

#include "record-json.h"

#include <errno.h>
#include <glib-unix.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define MAX_WAITING 10000
#define POLL_US 5000
#define KILL_WAIT_S 2
#define COMPLAINT_BYTES 200

typedef struct {
    char *serial;
    GString *json;
} Parcel;

struct PcAfterVerdict {
    GStrv argv;
    char *folder;
    double timeout_s;
    GThread *thread;
    /* The lock covers the rest, and is never held while waiting for the command. */
    GMutex lock;
    GCond changed;
    GQueue waiting; /* Parcel */
    guint overflowed;
    gboolean closing;
    GError *failure;
};

typedef struct {
    GPid pid;
    int error_fd;
    int status;
    char complaint[COMPLAINT_BYTES + 1]; /* how its standard error began */
    gsize complaint_length;
} Child;

static void
parcel_free(gpointer data)
{
    Parcel *parcel = data;

    g_free(parcel->serial);
    g_string_free(parcel->json, TRUE);
    g_free(parcel);
}

/* A session of its own keeps it from our terminal and its Ctrl-C, and lets its children be ended with it. */
static void
start_afresh(gpointer data)
{
    sigset_t none;

    setsid();
    /* Nobody would be left to keep its time limit. */
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (int number = 1; number < NSIG; number++)
        signal(number, SIG_DFL);
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
}

/* The input is a file in memory, so it does not matter whether it is read. GLib closes every other
 * descriptor.
 */
static gboolean
spawn(const PcAfterVerdict *self, const GString *json, Child *child, GError **error)
{
    const GSpawnFlags flags =
        G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_CLOEXEC_PIPES;
    const int input = memfd_create("record", MFD_CLOEXEC);
    gboolean started;

    if (input < 0 || pwrite(input, json->str, json->len, 0) != (gssize)json->len)
        started = pc_fail_errno(error, errno, "cannot pass the record on");
    else
        started = g_spawn_async_with_pipes_and_fds(self->folder, (const char *const *)self->argv, NULL, flags,
                                                   start_afresh, NULL, input, -1, -1, NULL, NULL, 0,
                                                   &child->pid, NULL, NULL, &child->error_fd, error);
    if (input >= 0)
        close(input);
    if (started)
        g_unix_set_fd_nonblocking(child->error_fd, TRUE, NULL);
    return started;
}

/* One block a turn, so that a flood costs us little. */
static void
listen_to(Child *child)
{
    char block[65536];
    const gssize length = read(child->error_fd, block, sizeof block);

    for (gssize i = 0; i < length && child->complaint_length < COMPLAINT_BYTES; i++)
        child->complaint[child->complaint_length++] = g_ascii_iscntrl(block[i]) ? ' ' : block[i];
}

/* Returns whether it has ended. */
static gboolean
await_end(Child *child, double timeout_s)
{
    const gint64 deadline_us = g_get_monotonic_time() + (gint64)(timeout_s * G_USEC_PER_SEC);

    for (;;) {
        const gboolean ended = waitpid(child->pid, &child->status, WNOHANG) != 0;

        listen_to(child);
        if (ended || g_get_monotonic_time() >= deadline_us)
            return ended;
        g_usleep(POLL_US);
    }
}

static gboolean
judge_end(Child *child, GError **error)
{
    g_autofree char *complaint = g_utf8_make_valid(g_strstrip(child->complaint), -1);
    const gboolean exited = WIFEXITED(child->status);

    return child->status == 0 ||
           pc_fail(error, PC_ERROR_REFUSED, "it ended with %s %d%s%s", exited ? "exit code" : "signal",
                   exited ? WEXITSTATUS(child->status) : WTERMSIG(child->status),
                   *complaint != '\0' ? ": " : "", complaint);
}

static gboolean
deliver(const PcAfterVerdict *self, const Parcel *parcel, GError **error)
{
    Child child = {0};

    if (!spawn(self, parcel->json, &child, error))
        return FALSE;

    const gboolean ended = await_end(&child, self->timeout_s);
    if (!ended) {
        kill(-child.pid, SIGKILL);
        await_end(&child, KILL_WAIT_S);
    }
    close(child.error_fd);
    return ended ? judge_end(&child, error)
                 : pc_fail(error, PC_ERROR_TIMEOUT,
                           "it was ended after %g s; mend it, or raise after_verdict_timeout_s",
                           self->timeout_s);
}

/* Takes @message. Not through stdio: if standard error is stuck, its lock must stay free for the bench. */
static void
report(PcAfterVerdict *self, char *message)
{
    g_autofree char *line = g_strdup_printf("panelcheck: warning: %s\n", message);

    g_mutex_lock(&self->lock);
    g_clear_error(&self->failure);
    self->failure = g_error_new_literal(PC_ERROR, PC_ERROR_REFUSED, message);
    g_mutex_unlock(&self->lock);
    g_free(message);
    while (write(STDERR_FILENO, line, strlen(line)) < 0 && errno == EINTR)
        continue;
}

/* Returns (transfer full); NULL once there will be no more. */
static Parcel *
take_parcel(PcAfterVerdict *self)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    while (self->waiting.length == 0 && !self->closing)
        g_cond_wait(&self->changed, &self->lock);
    return g_queue_pop_head(&self->waiting);
}

static gboolean
is_told_to_stop(void)
{
    sigset_t pending;

    return sigpending(&pending) == 0 && (sigismember(&pending, SIGINT) || sigismember(&pending, SIGTERM));
}

/* Returns how many records will never be handed over. */
static guint
take_losses(PcAfterVerdict *self, gboolean timed_out)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    guint lost = self->overflowed;

    self->overflowed = 0;
    if (self->closing && (timed_out || is_told_to_stop())) {
        lost += self->waiting.length;
        g_queue_clear_full(&self->waiting, parcel_free);
    }
    return lost;
}

static gpointer
work(gpointer data)
{
    PcAfterVerdict *self = data;

    for (Parcel *parcel; (parcel = take_parcel(self)) != NULL; parcel_free(parcel)) {
        g_autoptr(GError) fault = NULL;

        if (!deliver(self, parcel, &fault))
            report(self, g_strdup_printf("the after_verdict command failed for %s, whose run is stored: %s",
                                         parcel->serial, fault->message));

        const guint lost = take_losses(self, pc_error_is(fault, PC_ERROR_TIMEOUT));
        if (lost > 0)
            report(self, g_strdup_printf("the after_verdict command was not given %u stored %s after %s; "
                                         "`panelcheck export --format json` has every run",
                                         lost, lost == 1 ? "run" : "runs", parcel->serial));
    }
    return NULL;
}

PcAfterVerdict *
pc_after_verdict_new(const PcStation *station)
{
    const PcSiteCommand *command = pc_station_after_verdict(station);
    sigset_t all;
    sigset_t before;

    if (command->argv == NULL)
        return NULL;

    PcAfterVerdict *self = g_new0(PcAfterVerdict, 1);
    self->argv = g_strdupv(command->argv);
    self->folder = g_path_get_dirname(pc_station_path(station));
    self->timeout_s = command->timeout_s;
    g_mutex_init(&self->lock);
    g_cond_init(&self->changed);
    /* A signal that reached this thread would end the program with its panel powered. */
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    self->thread = g_thread_new("after-verdict", work, self);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return self;
}

void
pc_after_verdict_free(PcAfterVerdict *self)
{
    g_mutex_lock(&self->lock);
    self->closing = TRUE;
    g_cond_signal(&self->changed);
    g_mutex_unlock(&self->lock);
    g_thread_join(self->thread);
    g_mutex_clear(&self->lock);
    g_cond_clear(&self->changed);
    g_clear_error(&self->failure);
    g_strfreev(self->argv);
    g_free(self->folder);
    g_free(self);
}

void
pc_after_verdict_hand_over(PcAfterVerdict *self, const PcRecord *record)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    if (self->waiting.length >= MAX_WAITING) {
        self->overflowed++;
        return;
    }

    const Parcel parcel = {g_strdup(record->serial), g_string_new(NULL)};
    pc_record_write_json(record, parcel.json);
    g_string_append_c(parcel.json, '\n');
    g_queue_push_tail(&self->waiting, g_memdup2(&parcel, sizeof parcel));
    g_cond_signal(&self->changed);
}

GError *
pc_after_verdict_take_failure(PcAfterVerdict *self)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    return g_steal_pointer(&self->failure);
}

/* The guard's standard input is a socket to the program, which the kernel closes however that ends. It is
 * given the station's text and not its path, because the file may be edited meanwhile. */
#include "guard.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

/* Without "panelcheck" in it, so that killing the program by name spares the guard. */
#define NAME "panel-guard"
#define OPTION "--stand-guard"
#define STATION_FD 3 /* the claim's follow */
#define START_TIMEOUT_MS 20000
#define EXIT_WAIT_US PC_MS(500)
#define TRIES 3
#define RETRY_US PC_MS(200)

enum {
    WORD_READY = 'R',
    WORD_ARMED = 'A',
    WORD_SAFE = 'S'
};

struct PcGuard {
    GSubprocess *process;
    int fd;
    gboolean armed;
};

static gboolean
say(int fd, char word)
{
    return send(fd, &word, 1, MSG_NOSIGNAL | MSG_DONTWAIT) == 1;
}

/* Returns 0 once the other end is closed, or after @timeout_ms (-1: never). */
static int
hear(int fd, int timeout_ms)
{
    struct pollfd source = {.fd = fd, .events = POLLIN};
    unsigned char word = 0;
    int ready;

    do
        ready = poll(&source, 1, timeout_ms);
    while (ready < 0 && errno == EINTR);
    return ready == 1 && read(fd, &word, 1) == 1 ? word : 0;
}

/* What ends the program must not end the guard: neither its terminal, its group nor a shutdown's SIGTERM. */
static void
detach(gpointer data)
{
    static const int ignored[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGTSTP, SIGTTOU};

    setsid();
    for (gsize i = 0; i < G_N_ELEMENTS(ignored); i++)
        signal(ignored[i], SIG_IGN);
}

static gboolean
hand_over(GSubprocessLauncher *launcher, PcStation *station, GError **error)
{
    const GArray *claim = pc_station_claim_fds(station);
    const char *text = pc_station_text(station);
    const int text_fd = memfd_create("station", MFD_CLOEXEC);

    if (text_fd >= 0)
        g_subprocess_launcher_take_fd(launcher, text_fd, STATION_FD);
    if (text_fd < 0 || write(text_fd, text, strlen(text)) != (gssize)strlen(text))
        return pc_fail_errno(error, errno, "cannot pass the station on");
    for (guint i = 0; i < claim->len; i++) {
        const int copy = fcntl(g_array_index(claim, int, i), F_DUPFD_CLOEXEC, 0);

        if (copy < 0)
            return pc_fail_errno(error, errno, "cannot pass the claim on");
        g_subprocess_launcher_take_fd(launcher, copy, STATION_FD + 1 + (int)i);
    }
    return TRUE;
}

static gboolean
spawn(PcGuard *self, PcStation *station, GError **error)
{
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
    int ends[2];

    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return pc_fail_errno(error, errno, "cannot make a socket");
    self->fd = ends[0];
    g_subprocess_launcher_take_stdin_fd(launcher, ends[1]);
    g_subprocess_launcher_set_child_setup(launcher, detach, NULL, NULL);
    if (hand_over(launcher, station, error))
        self->process = g_subprocess_launcher_spawn(launcher, error, "/proc/self/exe", OPTION, NULL);
    return self->process != NULL;
}

PcGuard *
pc_guard_new(PcStation *station, GError **error)
{
    PcGuard *self = g_new0(PcGuard, 1);
    g_autoptr(GError) fault = NULL;

    self->fd = -1;
    if (spawn(self, station, &fault) && hear(self->fd, START_TIMEOUT_MS) == WORD_READY)
        return self;
    pc_guard_free(self);
    pc_fail(error, PC_ERROR_CONDITION,
            "nothing is powered without the guard process, which did not start (%s); check this computer's "
            "free memory and its limit on processes",
            fault != NULL ? fault->message : "it gave no answer");
    return NULL;
}

void
pc_guard_free(PcGuard *self)
{
    /* One with nothing to do must be gone, with its share in the claim, before the next program starts. */
    if (self->process != NULL && !self->armed) {
        g_subprocess_force_exit(self->process);
        g_subprocess_wait(self->process, NULL, NULL);
    }
    g_clear_object(&self->process);
    if (self->fd >= 0)
        close(self->fd);
    g_free(self);
}

gboolean
pc_guard_arm(PcGuard *self, gboolean armed)
{
    self->armed = armed;
    return say(self->fd, armed ? WORD_ARMED : WORD_SAFE);
}

gboolean
pc_guard_is_called(int argc, char **argv)
{
    return argc == 2 && g_str_equal(argv[1], OPTION);
}

/* Returns whether the program's last word was that the panel may be powered. */
static gboolean
outlive_program(void)
{
    const pid_t program = getppid();
    gboolean armed = FALSE;

    say(STDIN_FILENO, WORD_READY);
    for (int word = hear(STDIN_FILENO, -1); word != 0; word = hear(STDIN_FILENO, -1))
        armed = word == WORD_ARMED;

    /* A dying process may close the socket before its devices. */
    const gint64 deadline_us = g_get_monotonic_time() + EXIT_WAIT_US;
    while (armed && getppid() == program && g_get_monotonic_time() < deadline_us)
        g_usleep(PC_MS(2));
    return armed;
}

static gboolean
switch_off(PcBench *bench, GError **error)
{
    for (int tries = 1; tries < TRIES; tries++) {
        if (pc_sequencer_make_safe(bench, NULL))
            return TRUE;
        g_usleep(RETRY_US);
    }
    return pc_sequencer_make_safe(bench, error);
}

static PcStation *
receive_station(GError **error)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new_from_fd(STATION_FD, FALSE, error);
    g_autofree char *text =
        file != NULL ? g_strndup(g_mapped_file_get_contents(file), g_mapped_file_get_length(file)) : NULL;

    return text != NULL ? pc_station_open_text(text, error) : NULL;
}

int
pc_guard_main(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcStation) station = receive_station(&error);

    prctl(PR_SET_NAME, NAME);
    if (station == NULL) {
        g_printerr("panelcheck: the guard has no station: %s\n", error != NULL ? error->message : "no text");
        return EXIT_FAILURE;
    }
    if (!outlive_program())
        return EXIT_SUCCESS;

    PcBench *bench = pc_station_bench(station);
    if (!switch_off(bench, &error)) {
        g_printerr("panelcheck: DO NOT UNPLUG THE PANEL: %s\n", error->message);
        return EXIT_FAILURE;
    }
    pc_fixture_set(bench->fixture, PC_LINE_LAMP_BUSY, FALSE, NULL);
    g_printerr("panelcheck: the program ended during a run; its guard has switched the panel off\n");
    return EXIT_SUCCESS;
}

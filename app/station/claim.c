/* A claim is a name in the kernel's abstract socket namespace. Unlike a lock file, it is the same for every
 * user and every copy of the station file. Each device has two names: its lock, which the guard shares, and
 * its holder's, which ends with the program and tells who that is. */
#include "claim.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <unistd.h>

#define RETRY_US PC_MS(20)
/* For a program to switch off and store its run, before it is killed. */
#define GRACE_US PC_MS(2000)
/* For that, and for a guard to finish. */
#define PATIENCE_US PC_MS(5000)

struct PcClaim {
    GArray *locks;
    GArray *holders;
};

static void
add_device(GPtrArray *names, const char *address, const char *line)
{
    char resolved[PATH_MAX];
    g_autofree char *device = NULL;

    if (address == NULL || g_str_has_prefix(address, "sim://"))
        return;
    if (g_str_has_prefix(address, "tcp://"))
        device = g_ascii_strdown(address, -1);
    else
        device = g_strdup(realpath(address, resolved) != NULL ? resolved : address);

    g_autofree char *name = line != NULL ? g_strdup_printf("line %s of %s", line, device) : g_strdup(device);
    if (!g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
        g_ptr_array_add(names, g_steal_pointer(&name));
}

/* Returns (transfer full): one spelling for each. Lines go singly, as two fixtures may share a chip. */
static GPtrArray *
list_devices(const PcBench *bench, PcIni *ini)
{
    static const char *const power_keys[] = {"vdd", "vled", "enable"};
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);

    for (int role = 0; role < PC_N_ROLES; role++)
        add_device(names, bench->instruments[role] != NULL ? bench->instruments[role]->port : NULL, NULL);
    for (gsize i = 0; bench->fixture != NULL && i < G_N_ELEMENTS(power_keys); i++) {
        const char *line = pc_ini_text(ini, "fixture", power_keys[i], "");

        add_device(names, pc_ini_text(ini, "fixture", "chip", NULL), line + strspn(line, "! \t"));
    }
    return names;
}

static struct sockaddr_un
address_of(const char *kind, const char *name)
{
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, name, -1);
    struct sockaddr_un address = {.sun_family = AF_UNIX};

    g_snprintf(address.sun_path + 1, sizeof address.sun_path - 1, "panelcheck/%s/%s", kind, hash);
    return address;
}

/* A sandbox that forbids such sockets must not stop production, so only a rival is a failure. */
static gboolean
take(GArray *fds, const char *kind, const char *name)
{
    const struct sockaddr_un address = address_of(kind, name);
    const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);

    if (fd < 0)
        return TRUE;
    if (bind(fd, (const struct sockaddr *)&address, sizeof address) != 0) {
        const gboolean has_rival = errno == EADDRINUSE;

        close(fd);
        return !has_rival;
    }
    /* Nothing is ever accepted: listening only puts our process id on the name. */
    listen(fd, SOMAXCONN);
    g_array_append_val(fds, fd);
    return TRUE;
}

/* The kernel names the listener. @link hangs up when that ends, so if it is still whole once the process is
 * pinned, the id has not passed to another. */
static void
signal_listener(int link, int number)
{
    struct pollfd hang_up = {.fd = link, .events = POLLIN};
    struct ucred peer = {0};
    socklen_t size = sizeof peer;

    if (getsockopt(link, SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0 || peer.pid <= 0 || peer.pid == getpid())
        return;

    const int pinned = (int)syscall(SYS_pidfd_open, peer.pid, 0);
    const gboolean is_alive = poll(&hang_up, 1, 0) == 0;

    if (is_alive && pinned >= 0)
        syscall(SYS_pidfd_send_signal, pinned, number, NULL, 0);
    else if (is_alive)
        kill(peer.pid, number); /* before Linux 5.3 */
    if (pinned >= 0)
        close(pinned);
}

/* Returns whether a living program holds @name, and sends it the signal @number unless that is 0. */
static gboolean
reach_holder(const char *name, int number)
{
    const struct sockaddr_un address = address_of("holder", name);
    const int link = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);

    if (link < 0)
        return FALSE;

    const gboolean reached = connect(link, (const struct sockaddr *)&address, sizeof address) == 0;
    if (reached && number != 0)
        signal_listener(link, number);
    close(link);
    return reached;
}

static gboolean
take_device(PcClaim *self, const char *name, gboolean evict)
{
    const gint64 since_us = g_get_monotonic_time();
    gboolean asked = FALSE;

    while (!take(self->locks, "lock", name)) {
        const gint64 waited_us = g_get_monotonic_time() - since_us;

        if (waited_us > PATIENCE_US || (!evict && reach_holder(name, 0)))
            return FALSE;
        if (evict && !asked && reach_holder(name, SIGTERM)) {
            reach_holder(name, SIGCONT);
            asked = TRUE;
        } else if (asked && waited_us > GRACE_US) {
            reach_holder(name, SIGKILL);
        }
        g_usleep(RETRY_US);
    }
    take(self->holders, "holder", name);
    return TRUE;
}

static void
close_fd(gpointer fd)
{
    close(*(int *)fd);
}

static GArray *
new_fd_array(void)
{
    GArray *fds = g_array_new(FALSE, FALSE, sizeof(int));

    g_array_set_clear_func(fds, close_fd);
    return fds;
}

PcClaim *
pc_claim_new(const PcBench *bench, PcIni *ini, gboolean evict, GError **error)
{
    g_autoptr(GPtrArray) names = list_devices(bench, ini);
    PcClaim *self = g_new0(PcClaim, 1);

    *self = (PcClaim){new_fd_array(), new_fd_array()};
    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];

        if (!take_device(self, name, evict)) {
            pc_claim_free(self);
            pc_fail(error, PC_ERROR_BUSY,
                    "another panelcheck is using %s; let its run end, or close its window", name);
            return NULL;
        }
    }
    return self;
}

void
pc_claim_free(PcClaim *self)
{
    g_array_unref(self->holders);
    g_array_unref(self->locks);
    g_free(self);
}

const GArray *
pc_claim_fds(const PcClaim *self)
{
    return self->locks;
}

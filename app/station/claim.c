/* A claim is a name in the kernel's abstract socket namespace, bound and never listened on. Unlike a lock
 * file, it is the same for every user and every copy of the station file. */
#include "claim.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

struct PcClaim {
    int fds[PC_N_ROLES];
    guint count;
};

/* Returns (transfer full): one spelling for @port (nullable); NULL if there is nothing to claim. */
static char *
canonical(const char *port)
{
    char resolved[PATH_MAX];

    if (port == NULL)
        return NULL;
    if (g_str_has_prefix(port, "tcp://"))
        return g_ascii_strdown(port, -1);
    return realpath(port, resolved) != NULL ? g_strdup(resolved) : NULL;
}

/* A sandbox that forbids such sockets must not stop production, so only a rival is a failure. */
static gboolean
take(PcClaim *self, const char *name)
{
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, name, -1);
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);

    if (fd < 0)
        return TRUE;
    self->fds[self->count++] = fd;
    g_snprintf(address.sun_path + 1, sizeof address.sun_path - 1, "panelcheck/%s", hash);
    return bind(fd, (struct sockaddr *)&address, sizeof address) == 0 || errno != EADDRINUSE;
}

PcClaim *
pc_claim_new(const PcBench *bench, GError **error)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    PcClaim *self = g_new0(PcClaim, 1);

    for (int role = 0; role < PC_N_ROLES; role++) {
        const char *port = bench->instruments[role] != NULL ? bench->instruments[role]->port : NULL;
        char *name = canonical(port);

        if (name != NULL && g_hash_table_add(seen, name) && !take(self, name)) {
            pc_claim_free(self);
            pc_fail(error, PC_ERROR_BUSY,
                    "another panelcheck is using %s; let its run end, or close its window", port);
            return NULL;
        }
    }
    return self;
}

void
pc_claim_free(PcClaim *self)
{
    for (guint i = 0; i < self->count; i++)
        close(self->fds[i]);
    g_free(self);
}

#include "dp-aux.h"

#include "device-node.h"
#include "remote.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define GROUP "video"
#define NODE_PREFIX "drm_dp_aux"

struct PcDpAux {
    int fd; /* one of the two */
    PcStream *remote;
    PcTape *tape; /* nullable; in a replay it stands in for both */
    char *label;
};

char *
pc_dp_aux_of_connector(const char *folder, GError **error)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    const char *child = NULL;

    while (listing != NULL && (child = g_dir_read_name(listing)) != NULL) {
        if (g_str_has_prefix(child, NODE_PREFIX))
            return g_build_filename("/dev", child, NULL);
    }
    pc_fail(error, PC_ERROR_NOT_FOUND,
            "%s has no AUX channel; name a DisplayPort connector, or remove aux from the station file",
            folder);
    return NULL;
}

/* The device has no ioctl that would identify it, and any other file would read as registers. */
static gboolean
check_name(const char *path, GError **error)
{
    g_autofree char *target = realpath(path, NULL);

    if (target == NULL)
        return pc_device_fail(error, errno, path, GROUP);
    return g_str_has_prefix(strrchr(target, '/') + 1, NODE_PREFIX) ||
           pc_fail(error, PC_ERROR_NOT_FOUND,
                   "%s is not a " NODE_PREFIX " device; correct its path in the station file", path);
}

/* Returns (transfer full): its label. */
static char *
open_back_end(PcDpAux *self, PcHost *host, const char *address, GCancellable *cancellable, GError **error)
{
    if (pc_address_is_remote(address)) {
        self->remote = pc_host_open_stream(host, address, NULL, cancellable, error);
        return self->remote != NULL ? g_strdup(PC_REMOTE_LABEL) : NULL;
    }

    g_autofree char *path =
        g_file_test(address, G_FILE_TEST_IS_DIR) ? pc_dp_aux_of_connector(address, error) : g_strdup(address);
    if (path == NULL || !check_name(path, error))
        return NULL;
    self->fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (self->fd >= 0)
        return g_steal_pointer(&path);
    pc_device_fail(error, errno, path, GROUP);
    return NULL;
}

PcDpAux *
pc_dp_aux_open(PcHost *host, const char *address, GCancellable *cancellable, GError **error)
{
    g_autoptr(PcDpAux) self = g_new0(PcDpAux, 1);
    g_autoptr(GError) fault = NULL;

    self->fd = -1;
    self->tape = host->tape;

    g_autofree char *label = pc_tape_ask(self->tape, "aux open %s", address)
                                 ? open_back_end(self, host, address, cancellable, &fault)
                                 : NULL;
    self->label = pc_tape_answer_text(self->tape, label, &fault, error);
    return self->label != NULL ? g_steal_pointer(&self) : NULL;
}

void
pc_dp_aux_free(PcDpAux *self)
{
    if (self->fd >= 0)
        close(self->fd);
    pc_stream_free(self->remote);
    g_free(self->label);
    g_free(self);
}

const char *
pc_dp_aux_label(const PcDpAux *self)
{
    return self->label;
}

/* The offset in the file is the register's address. The kernel retries, and may return a short count. */
static gboolean
read_device(const PcDpAux *self, guint32 address, guint8 *bytes, gsize count, GError **error)
{
    for (gsize done = 0; done < count;) {
        const ssize_t got = pread(self->fd, bytes + done, count - done, (off_t)address + (off_t)done);
        const int cause = got < 0 ? errno : EPROTO;

        if (got > 0)
            done += (gsize)got;
        else if (cause == EIO || cause == ETIMEDOUT || cause == ENXIO || cause == EREMOTEIO)
            return pc_fail(error, PC_ERROR_NO_ANSWER, "nothing answers on %s (%s)", self->label,
                           g_strerror(cause));
        else if (cause == EPROTO)
            return pc_fail(error, PC_ERROR_GARBLED, "a reply on %s was cut short; reseat the panel's cable",
                           self->label);
        else if (cause != EINTR)
            return pc_fail_errno(error, cause, "cannot read from %s", self->label);
    }
    return TRUE;
}

gboolean
pc_dp_aux_read(PcDpAux *self, guint32 address, guint8 *bytes, gsize count, GCancellable *cancellable,
               GError **error)
{
    g_autofree char *request = g_strdup_printf("aux %u %zu", address, count);
    g_autoptr(GError) fault = NULL;
    const gboolean ok =
        pc_tape_ask(self->tape, "%s", request) && pc_check_cancelled(cancellable, &fault) &&
        (self->remote != NULL ? pc_remote_ask_bytes(self->remote, request, bytes, count, cancellable, &fault)
                              : read_device(self, address, bytes, count, &fault));

    return pc_tape_answer_bytes(self->tape, ok, bytes, count, &fault, error);
}

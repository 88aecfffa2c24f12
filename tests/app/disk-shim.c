/* Preloaded, it makes the Nth change to a file go wrong. DISK_FAULT is "N WAY", and WAY one of:
 *   once    that call fails
 *   full    it and all later writes and syncs fail, in folders whose path has "/disk/"
 *   kill    SIGKILL, before the call
 *   tear    SIGKILL, after half of a write or the whole of another call
 * A sync is counted and may fail, but is not passed on: no test cuts the power. */
#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

typedef enum {
    SOUND,
    FAILS,
    TEARS
} Fate;

static bool
is_on_disk(int fd)
{
    char link[32];
    char path[PATH_MAX] = "";

    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    return readlink(link, path, sizeof path - 1) > 0 && strstr(path, "/disk/") != NULL;
}

static Fate
fate_of(int fd)
{
    static const char notice[] = "disk fault\n";
    static long count;
    const char *fault = getenv("DISK_FAULT");
    char *way = NULL;
    struct stat status;

    if (fault == NULL || fd <= STDERR_FILENO || fstat(fd, &status) != 0 ||
        !(S_ISREG(status.st_mode) || S_ISDIR(status.st_mode)))
        return SOUND;

    const long due = strtol(fault, &way, 10);
    if (++count == due)
        syscall(SYS_write, STDERR_FILENO, notice, strlen(notice));
    if (strcmp(way, " full") == 0)
        return count >= due && is_on_disk(fd) ? FAILS : SOUND;
    if (count != due)
        return SOUND;
    if (strcmp(way, " kill") == 0)
        raise(SIGKILL);
    return strcmp(way, " tear") == 0 ? TEARS : FAILS;
}

/* @offset is -1 for the file's own. */
static ssize_t
put(int fd, const void *data, size_t length, off64_t offset)
{
    const Fate fate = fate_of(fd);

    if (fate == FAILS) {
        errno = ENOSPC;
        return -1;
    }
    length = fate == TEARS ? length / 2 : length;

    const ssize_t done =
        offset < 0 ? syscall(SYS_write, fd, data, length) : syscall(SYS_pwrite64, fd, data, length, offset);
    if (fate == TEARS)
        raise(SIGKILL);
    return done;
}

ssize_t
write(int fd, const void *buf, size_t n)
{
    return put(fd, buf, n, -1);
}

ssize_t
pwrite64(int fd, const void *buf, size_t n, off64_t offset)
{
    return put(fd, buf, n, offset);
}

int
fsync(int fd)
{
    const Fate fate = fate_of(fd);

    if (fate == TEARS)
        raise(SIGKILL);
    errno = EIO;
    return fate == FAILS ? -1 : 0;
}

int
fdatasync(int fildes)
{
    return fsync(fildes);
}

/* Preloaded in tests, so that libserialport takes a pty for a serial port. It supplies the three things that
 * a pty lacks: an entry under /sys/class/tty, modem lines, and a choice of data bits and parity. Every other
 * file is left alone. */

/* The functions below are defined under their own names, not under the C library's redirections. */
#undef _FILE_OFFSET_BITS
#undef _FORTIFY_SOURCE

#include <dlfcn.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#define SYSFS_PREFIX "/sys/class/tty/pts/"
#define SYSFS_TARGET "../../devices/virtual/tty/pts"
#define ANY_LINK "/proc/self"
#define PTY_MAJOR 136
#define MAX_PTYS 4096
#define FRAMING ((tcflag_t)(CSIZE | PARENB))

#define NEXT(function) ((__typeof__(function) *)dlsym(RTLD_NEXT, #function))

/* What was asked of each pty, as the bits that differ from the 8 bits without parity that it keeps. */
static _Atomic tcflag_t framing_changes[MAX_PTYS];

/* Libraries built against a C library before 2.33 call these in place of lstat(). */
int __lxstat(int version, const char *path, struct stat *status);
int __lxstat64(int version, const char *path, struct stat64 *status);

static bool
is_pty_entry(const char *path)
{
    return strncmp(path, SYSFS_PREFIX, strlen(SYSFS_PREFIX)) == 0;
}

/* -1 if @fd is not a pty's device end. */
static int
pty_number(int fd)
{
    struct stat status;

    if (fstat(fd, &status) != 0 || !S_ISCHR(status.st_mode) || major(status.st_rdev) != PTY_MAJOR)
        return -1;
    return (int)(minor(status.st_rdev) % MAX_PTYS);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's names are reserved */

int
lstat(const char *path, struct stat *status)
{
    return fstatat(AT_FDCWD, is_pty_entry(path) ? ANY_LINK : path, status, AT_SYMLINK_NOFOLLOW);
}

int
lstat64(const char *path, struct stat64 *status)
{
    return fstatat64(AT_FDCWD, is_pty_entry(path) ? ANY_LINK : path, status, AT_SYMLINK_NOFOLLOW);
}

int
__lxstat(int version, const char *path, struct stat *status)
{
    return lstat(path, status);
}

int
__lxstat64(int version, const char *path, struct stat64 *status)
{
    return lstat64(path, status);
}

ssize_t
readlink(const char *path, char *target, size_t capacity)
{
    const size_t length = capacity < strlen(SYSFS_TARGET) ? capacity : strlen(SYSFS_TARGET);

    if (!is_pty_entry(path))
        return readlinkat(AT_FDCWD, path, target, capacity);
    /* NOLINTNEXTLINE(bugprone-not-null-terminated-result): readlink() adds no terminator */
    memcpy(target, SYSFS_TARGET, length);
    return (ssize_t)length;
}

int
ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;

    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    if ((request != TIOCMGET && request != TIOCMBIS && request != TIOCMBIC) || pty_number(fd) < 0)
        return NEXT(ioctl)(fd, request, argument);
    if (request == TIOCMGET)
        *(int *)argument = TIOCM_DTR | TIOCM_RTS | TIOCM_CTS | TIOCM_DSR;
    return 0;
}

int
tcsetattr(int fd, int when, const struct termios *settings)
{
    const int pty = pty_number(fd);
    struct termios accepted = *settings;

    if (pty >= 0) {
        framing_changes[pty] = (settings->c_cflag & FRAMING) ^ CS8;
        accepted.c_cflag = (settings->c_cflag & ~FRAMING) | CS8;
    }
    return NEXT(tcsetattr)(fd, when, &accepted);
}

int
tcgetattr(int fd, struct termios *settings)
{
    const int pty = pty_number(fd);
    const int result = NEXT(tcgetattr)(fd, settings);

    if (result == 0 && pty >= 0)
        settings->c_cflag ^= framing_changes[pty];
    return result;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

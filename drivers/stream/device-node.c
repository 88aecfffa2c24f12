#include "device-node.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>

gboolean
pc_device_fail(GError **error, int errno_value, const char *path, const char *usual_group)
{
    switch (errno_value) {
    case ENOENT:
    case ENOTDIR:
    case ENODEV:
    case ENXIO:
        return pc_fail(error, PC_ERROR_NOT_FOUND,
                       "%s is not there; plug the device in, or correct its path in the station file", path);
    case EACCES:
    case EPERM:
        return pc_fail(
            error, PC_ERROR_PERMISSION,
            "no permission to use %s; join the group that owns it (usually \"%s\") and log in again", path,
            usual_group);
    case EBUSY:
    case EWOULDBLOCK:
        return pc_fail(error, PC_ERROR_BUSY,
                       "%s is in use; close the other program, or see that the station file names it once",
                       path);
    default:
        return pc_fail_errno(error, errno_value, "cannot open %s", path);
    }
}

int
pc_device_open(const char *path, const char *usual_group, GError **error)
{
    struct stat status;

    if (stat(path, &status) == 0 && !S_ISCHR(status.st_mode)) {
        pc_fail(error, PC_ERROR_NOT_FOUND, "%s is not a device; correct its path in the station file", path);
        return -1;
    }

    const int fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);

    if (fd < 0)
        pc_device_fail(error, errno, path, usual_group);
    return fd;
}

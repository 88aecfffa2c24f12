/* Opening a device file, with errors that say the cure. */
#pragma once

#include "errors.h"

/* Explains why @path would not open. @usual_group is the group that owns such devices. Returns FALSE. */
gboolean pc_device_fail(GError **error, int errno_value, const char *path, const char *usual_group);

/* Opens a character device to read and write, close-on-exec and without blocking. Returns -1 on failure. */
int pc_device_open(const char *path, const char *usual_group, GError **error);

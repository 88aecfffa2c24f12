/* The kernel back end of pwm.h. @folder is a channel's, such as /sys/class/pwm/pwmchip0/pwm1. */
#pragma once

#include "clock.h"

/* FALSE if @folder has not that form. */
gboolean pc_pwm_sysfs_channel(const char *folder, guint *channel);

gboolean pc_pwm_sysfs_export(const char *folder, PcClock *clock, GCancellable *cancellable, GError **error);
gboolean pc_pwm_sysfs_set(const char *folder, guint period_ns, guint high_ns, GError **error);

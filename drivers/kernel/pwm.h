/* One PWM output. Its setting belongs to no process, and outlives this one. */
#pragma once

#include "host.h"

typedef struct PcPwm PcPwm;

/* NULL if @address is a remote address or a channel's folder, such as /sys/class/pwm/pwmchip0/pwm1; else
 * what is wrong with it. */
const char *pc_pwm_address_fault(const char *address);

/* Exports the channel if need be, and leaves the output as it is. */
PcPwm *pc_pwm_open(PcHost *host, const char *address, GCancellable *cancellable, GError **error);
void pc_pwm_free(PcPwm *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcPwm, pc_pwm_free)

/* The pin is high for @high_ns of each period. */
gboolean pc_pwm_set(PcPwm *self, guint period_ns, guint high_ns, GError **error);

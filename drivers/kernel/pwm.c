#include "pwm.h"

#include "pwm-sysfs.h"
#include "remote.h"

struct PcPwm {
    char *address;
    PcStream *remote; /* NULL for a channel of the kernel's */
};

const char *
pc_pwm_address_fault(const char *address)
{
    guint channel = 0;

    if (pc_address_is_remote(address))
        return pc_address_fault(address);
    return pc_pwm_sysfs_channel(address, &channel)
               ? NULL
               : "give the channel's folder, such as /sys/class/pwm/pwmchip0/pwm0";
}

PcPwm *
pc_pwm_open(PcHost *host, const char *address, GCancellable *cancellable, GError **error)
{
    g_autoptr(PcPwm) self = g_new0(PcPwm, 1);

    self->address = g_strdup(address);
    if (!pc_address_is_remote(address))
        return pc_pwm_sysfs_export(address, host->clock, cancellable, error) ? g_steal_pointer(&self) : NULL;
    self->remote = pc_host_open_stream(host, address, NULL, cancellable, error);
    return self->remote != NULL ? g_steal_pointer(&self) : NULL;
}

void
pc_pwm_free(PcPwm *self)
{
    pc_stream_free(self->remote);
    g_free(self->address);
    g_free(self);
}

gboolean
pc_pwm_set(PcPwm *self, guint period_ns, guint high_ns, GError **error)
{
    g_return_val_if_fail(period_ns > 0 && high_ns <= period_ns, FALSE);
    if (self->remote == NULL)
        return pc_pwm_sysfs_set(self->address, period_ns, high_ns, error);

    g_autofree char *request = g_strdup_printf("pwm %u %u", period_ns, high_ns);

    return pc_remote_tell(self->remote, request, NULL, error);
}

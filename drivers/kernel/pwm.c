#include "pwm.h"

#include "pwm-sysfs.h"
#include "remote.h"

struct PcPwm {
    char *address;
    PcStream *remote; /* NULL for a channel of the kernel's */
    PcTape *tape;     /* nullable */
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

static gboolean
open_channel(PcPwm *self, PcHost *host, GCancellable *cancellable, GError **error)
{
    if (!pc_address_is_remote(self->address))
        return pc_pwm_sysfs_export(self->address, host->clock, cancellable, error);
    self->remote = pc_host_open_stream(host, self->address, NULL, cancellable, error);
    return self->remote != NULL;
}

PcPwm *
pc_pwm_open(PcHost *host, const char *address, GCancellable *cancellable, GError **error)
{
    g_autoptr(PcPwm) self = g_new0(PcPwm, 1);
    g_autoptr(GError) fault = NULL;

    self->address = g_strdup(address);
    self->tape = host->tape;

    const gboolean ok =
        pc_tape_ask(self->tape, "pwm open %s", address) && open_channel(self, host, cancellable, &fault);
    return pc_tape_answer(self->tape, ok, NULL, &fault, error) ? g_steal_pointer(&self) : NULL;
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

    g_autofree char *request = g_strdup_printf("pwm %u %u", period_ns, high_ns);
    g_autoptr(GError) fault = NULL;
    const gboolean ok = pc_tape_ask(self->tape, "%s", request) &&
                        (self->remote != NULL ? pc_remote_tell(self->remote, request, NULL, &fault)
                                              : pc_pwm_sysfs_set(self->address, period_ns, high_ns, &fault));

    return pc_tape_answer(self->tape, ok, NULL, &fault, error);
}

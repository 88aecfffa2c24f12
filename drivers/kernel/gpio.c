#include "gpio.h"

#include "gpio-chip.h"
#include "remote.h"

struct PcGpio {
    PcGpioChip *chip; /* either this, */
    PcStream *remote; /* or this and the names that line numbers stand for */
    GPtrArray *remote_names;
};

PcGpio *
pc_gpio_open(PcHost *host, const char *address, GCancellable *cancellable, GError **error)
{
    g_autoptr(PcGpio) self = g_new0(PcGpio, 1);

    self->remote_names = g_ptr_array_new_with_free_func(g_free);
    if (pc_address_is_remote(address))
        self->remote = pc_host_open_stream(host, address, NULL, cancellable, error);
    else
        self->chip = pc_gpio_chip_open(address, error);
    return self->remote != NULL || self->chip != NULL ? g_steal_pointer(&self) : NULL;
}

void
pc_gpio_free(PcGpio *self)
{
    g_clear_pointer(&self->chip, pc_gpio_chip_free);
    pc_stream_free(self->remote);
    g_ptr_array_unref(self->remote_names);
    g_free(self);
}

const char *
pc_gpio_label(const PcGpio *self)
{
    return self->chip != NULL ? pc_gpio_chip_label(self->chip) : PC_REMOTE_LABEL;
}

gboolean
pc_gpio_find(PcGpio *self, const char *name, gboolean is_output, guint *line, GCancellable *cancellable,
             GError **error)
{
    if (self->chip != NULL)
        return pc_gpio_chip_find(self->chip, name, is_output, line, error);

    g_autofree char *request = g_strconcat("gpio find ", name, NULL);
    g_autoptr(GError) fault = NULL;

    if (pc_remote_tell(self->remote, request, cancellable, &fault)) {
        *line = self->remote_names->len;
        g_ptr_array_add(self->remote_names, g_strdup(name));
        return TRUE;
    }
    if (pc_error_is(fault, PC_ERROR_REFUSED))
        return pc_fail(error, PC_ERROR_NOT_FOUND, "%s; correct the line's name in the station file",
                       fault->message);
    g_propagate_error(error, g_steal_pointer(&fault));
    return FALSE;
}

gboolean
pc_gpio_set(PcGpio *self, guint line, gboolean high, GError **error)
{
    if (self->chip != NULL)
        return pc_gpio_chip_set(self->chip, line, high, error);

    const char *name = self->remote_names->pdata[line];
    g_autofree char *request = g_strdup_printf("gpio set %s %d", name, high ? 1 : 0);

    return pc_remote_tell(self->remote, request, NULL, error);
}

gboolean
pc_gpio_get(PcGpio *self, guint line, gboolean *high, GError **error)
{
    if (self->chip != NULL)
        return pc_gpio_chip_get(self->chip, line, high, error);

    g_autofree char *request = g_strconcat("gpio get ", self->remote_names->pdata[line], NULL);

    return pc_remote_ask_level(self->remote, request, high, NULL, error);
}

#include "gpio.h"

#include "gpio-chip.h"
#include "remote.h"

struct PcGpio {
    GHashTable *names; /* that line numbers stand for */
    PcGpioChip *chip;  /* one of the two */
    PcStream *remote;
    PcTape *tape; /* nullable; in a replay it stands in for both */
    char *label;
};

PcGpio *
pc_gpio_open(PcHost *host, const char *address, GCancellable *cancellable, GError **error)
{
    g_autoptr(PcGpio) self = g_new0(PcGpio, 1);
    g_autoptr(GError) fault = NULL;
    const char *label = NULL;

    self->tape = host->tape;
    self->names = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    if (pc_tape_ask(self->tape, "gpio open %s", address)) {
        if (pc_address_is_remote(address))
            self->remote = pc_host_open_stream(host, address, NULL, cancellable, &fault);
        else
            self->chip = pc_gpio_chip_open(address, &fault);
        label = self->chip != NULL     ? pc_gpio_chip_label(self->chip)
                : self->remote != NULL ? PC_REMOTE_LABEL
                                       : NULL;
    }
    self->label = pc_tape_answer_text(self->tape, label, &fault, error);
    return self->label != NULL ? g_steal_pointer(&self) : NULL;
}

void
pc_gpio_free(PcGpio *self)
{
    g_clear_pointer(&self->chip, pc_gpio_chip_free);
    pc_stream_free(self->remote);
    g_hash_table_unref(self->names);
    g_free(self->label);
    g_free(self);
}

const char *
pc_gpio_label(const PcGpio *self)
{
    return self->label;
}

static gboolean
find_remote(PcGpio *self, const char *request, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;

    if (pc_remote_tell(self->remote, request, cancellable, &fault))
        return TRUE;
    if (pc_error_is(fault, PC_ERROR_REFUSED))
        return pc_fail(error, PC_ERROR_NOT_FOUND, "%s; correct the line's name in the station file",
                       fault->message);
    g_propagate_error(error, g_steal_pointer(&fault));
    return FALSE;
}

static const char *
name_of(const PcGpio *self, guint line)
{
    return g_hash_table_lookup(self->names, GUINT_TO_POINTER(line));
}

gboolean
pc_gpio_find(PcGpio *self, const char *name, gboolean is_output, guint *line, GCancellable *cancellable,
             GError **error)
{
    g_autofree char *request = g_strconcat("gpio find ", name, NULL);
    g_autoptr(GError) fault = NULL;

    *line = g_hash_table_size(self->names); /* unless a chip has its own number for it */
    const gboolean ok = pc_tape_ask(self->tape, "%s", request) &&
                        (self->chip != NULL ? pc_gpio_chip_find(self->chip, name, is_output, line, &fault)
                                            : find_remote(self, request, cancellable, &fault));

    if (!pc_tape_answer(self->tape, ok, NULL, &fault, error))
        return FALSE;
    g_hash_table_insert(self->names, GUINT_TO_POINTER(*line), g_strdup(name));
    return TRUE;
}

gboolean
pc_gpio_set(PcGpio *self, guint line, gboolean high, GError **error)
{
    g_autofree char *request = g_strconcat("gpio set ", name_of(self, line), high ? " 1" : " 0", NULL);
    g_autoptr(GError) fault = NULL;
    const gboolean ok = pc_tape_ask(self->tape, "%s", request) &&
                        (self->remote != NULL ? pc_remote_tell(self->remote, request, NULL, &fault)
                                              : pc_gpio_chip_set(self->chip, line, high, &fault));

    return pc_tape_answer(self->tape, ok, NULL, &fault, error);
}

gboolean
pc_gpio_get(PcGpio *self, guint line, gboolean *high, GError **error)
{
    static const char *const levels[] = {"0", "1", NULL};
    g_autofree char *request = g_strconcat("gpio get ", name_of(self, line), NULL);
    g_autoptr(GError) fault = NULL;
    const gboolean ok = pc_tape_ask(self->tape, "%s", request) &&
                        (self->remote != NULL ? pc_remote_ask_level(self->remote, request, high, NULL, &fault)
                                              : pc_gpio_chip_get(self->chip, line, high, &fault));
    int level = ok && *high;

    if (!pc_tape_answer_word(self->tape, ok, levels, &level, &fault, error))
        return FALSE;
    *high = level;
    return TRUE;
}

#include "instrument.h"

static const PcDriver *
read_driver(const PcRoleClass *role, PcIni *ini)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(0, NULL, TRUE);

    for (gsize i = 0; role->drivers[i] != NULL; i++)
        g_ptr_array_add(names, (gpointer)role->drivers[i]->name);
    if (!pc_ini_require(ini, role->name, "driver"))
        return NULL;

    const int index = pc_ini_choice(ini, role->name, "driver", -1, (const char *const *)names->pdata);
    return index >= 0 ? role->drivers[index] : NULL;
}

static void
read_port(PcInstrument *self, PcIni *ini, const char *group)
{
    static const char *const parities[] = {
        [PC_PARITY_NONE] = "none", [PC_PARITY_EVEN] = "even", [PC_PARITY_ODD] = "odd", NULL};
    PcLineSettings *line = &self->line;

    if (pc_ini_require(ini, group, "port")) {
        self->port = g_strdup(pc_ini_text(ini, group, "port", ""));
        if (pc_address_fault(self->port) != NULL)
            pc_ini_refuse(ini, group, "port", "port: %s", pc_address_fault(self->port));
    }
    *line = self->driver->line;
    line->baud = pc_ini_integer(ini, group, "baud", line->baud, 300, 4000000);
    line->data_bits = pc_ini_integer(ini, group, "data_bits", line->data_bits, 7, 8);
    line->parity = (PcParity)pc_ini_choice(ini, group, "parity", (int)line->parity, parities);
    line->stop_bits = pc_ini_integer(ini, group, "stop_bits", line->stop_bits, 1, 2);
    line->rts_cts = pc_ini_boolean(ini, group, "rts_cts", line->rts_cts);
}

PcInstrument *
pc_instrument_new(const PcRoleClass *role, PcHost *host, PcIni *ini)
{
    const PcDriver *driver = read_driver(role, ini);

    if (driver == NULL)
        return NULL;

    PcInstrument *self = g_malloc0(driver->size);
    self->role = role;
    self->driver = driver;
    self->host = host;
    if (driver->has_port)
        read_port(self, ini, role->name);
    pc_certificate_read(&self->certificate, ini, role->name);
    if (role->configure != NULL)
        role->configure(self, ini, role->name);
    if (driver->configure != NULL)
        driver->configure(self, ini, role->name);
    return self;
}

static void
drop_link(PcInstrument *self, gboolean in_step)
{
    if (self->driver->disconnect != NULL)
        self->driver->disconnect(self, in_step);
    g_clear_pointer(&self->stream, pc_stream_free);
    self->connected = FALSE;
}

void
pc_instrument_disconnect(PcInstrument *self)
{
    if (self->connected)
        drop_link(self, TRUE);
}

void
pc_instrument_free(PcInstrument *self)
{
    if (self == NULL)
        return;
    pc_instrument_disconnect(self);
    if (self->driver->clear != NULL)
        self->driver->clear(self);
    if (self->role->clear != NULL)
        self->role->clear(self);
    g_clear_error(&self->fault);
    pc_certificate_clear(&self->certificate);
    g_free(self->port);
    g_free(self->identity);
    g_free(self);
}

void
pc_instrument_set_identity(PcInstrument *self, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *identity = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_free(self->identity);
    self->identity = g_utf8_make_valid(identity, -1);
}

gboolean
pc_instrument_begin(PcInstrument *self, GCancellable *cancellable, GError **error)
{
    self->busy = TRUE;
    if (self->connected)
        return TRUE;
    if (self->driver->has_port) {
        self->stream = pc_host_open_stream(self->host, self->port, &self->line, cancellable, error);
        if (self->stream == NULL)
            return FALSE;
    }
    self->connected = self->driver->connect(self, cancellable, error);
    if (!self->connected)
        drop_link(self, FALSE);
    return self->connected;
}

static gboolean
leaves_link_in_doubt(const GError *fault)
{
    return pc_error_is(fault, PC_ERROR_TIMEOUT) || pc_error_is(fault, PC_ERROR_GARBLED) ||
           pc_error_is(fault, PC_ERROR_DISCONNECTED) || pc_error_is(fault, PC_ERROR_NOT_FOUND) ||
           pc_error_is(fault, PC_ERROR_CANCELLED);
}

gboolean
pc_instrument_end(PcInstrument *self, gboolean ok, GError *fault, GError **error)
{
    const gboolean cancelled = fault != NULL && pc_error_is(fault, PC_ERROR_CANCELLED);

    if (self->connected && fault != NULL && leaves_link_in_doubt(fault))
        drop_link(self, FALSE);
    self->busy = FALSE;
    self->failed = !ok && !cancelled;
    g_clear_error(&self->fault);
    if (self->failed && fault != NULL)
        self->fault = g_error_copy(fault);
    if (ok) {
        g_clear_error(&fault);
        return TRUE;
    }
    if (!cancelled)
        g_prefix_error(&fault, "%s (%s): ", self->role->name, self->driver->name);
    g_propagate_error(error, fault);
    return FALSE;
}

gboolean
pc_instrument_failed_at_once(const PcInstrument *self)
{
    return pc_error_is(self->fault, PC_ERROR_REFUSED) || pc_error_is(self->fault, PC_ERROR_GARBLED) ||
           pc_error_is(self->fault, PC_ERROR_DISCONNECTED);
}

gboolean
pc_instrument_connect(PcInstrument *self, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;
    const gboolean ok = pc_instrument_begin(self, cancellable, &fault);

    return pc_instrument_end(self, ok, g_steal_pointer(&fault), error);
}

#include "optics-rig.h"

PcInstrument *
pc_rig_instrument(const PcRoleClass *role, PcHost *host, const char *keys, GError **error)
{
    g_autofree char *text = g_strdup_printf("[%s]\nport=sim://device\n%s", role->name, keys);
    g_autoptr(PcIni) ini = pc_ini_parse("station.ini", text, NULL);
    g_autoptr(PcInstrument) instrument = pc_instrument_new(role, host, ini);

    return pc_ini_finish(ini, error) ? g_steal_pointer(&instrument) : NULL;
}

PcRig *
pc_rig_new(const PcRoleClass *role, const char *keys)
{
    PcRig *self = g_new0(PcRig, 1);
    g_autoptr(GError) error = NULL;

    self->exchanges = g_array_new(FALSE, FALSE, sizeof(PcExchange));
    self->script = pc_script_new(NULL, 0);
    self->instrument = pc_rig_instrument(role, &self->script->host, keys, &error);
    g_assert_no_error(error);
    return self;
}

void
pc_rig_free(PcRig *self)
{
    pc_instrument_free(self->instrument);
    pc_script_free(self->script);
    g_array_unref(self->exchanges);
    g_free(self);
}

void
pc_rig_expect(PcRig *self, const char *command, const char *reply)
{
    const PcExchange exchange = {command, reply};

    g_array_append_val(self->exchanges, exchange);
    self->script->exchanges = &g_array_index(self->exchanges, PcExchange, 0);
    self->script->count = self->exchanges->len;
}

void
pc_rig_assert_played(const PcRig *self)
{
    g_assert_cmpuint(self->script->next, ==, self->script->count);
}

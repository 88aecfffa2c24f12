#include "rig.h"

typedef struct {
    PcStream base;
    Rig *rig;
    PcStream *inner;
} Cable;

static gboolean
cable_write(PcStream *stream, const guint8 *data, gsize length, gint64 deadline_us, GCancellable *cancellable,
            GError **error)
{
    const Cable *self = (const Cable *)stream;
    const Rig *rig = self->rig;
    g_autofree char *text = g_strndup((const char *)data, length);

    if (rig->lost_command == NULL || !g_str_has_prefix(text, rig->lost_command))
        return pc_stream_write(self->inner, data, length, cancellable, error);
    if (rig->forged_reply != NULL)
        g_byte_array_append(stream->unread, (const guint8 *)rig->forged_reply,
                            (guint)strlen(rig->forged_reply));
    return TRUE;
}

static gssize
cable_read(PcStream *stream, guint8 *data, gsize capacity, gint64 deadline_us, GCancellable *cancellable,
           GError **error)
{
    const Cable *self = (const Cable *)stream;
    gssize count = 0;

    do
        count = self->inner->kind->read(self->inner, data, capacity, deadline_us, cancellable, error);
    while (count > 0 && self->rig->mute);
    return count;
}

static void
cable_close(PcStream *stream)
{
    pc_stream_free(((Cable *)stream)->inner);
}

static PcStream *
open_cable(gpointer data, const char *name, GError **error)
{
    static const PcStreamKind kind = {.write = cable_write, .read = cable_read, .close = cable_close};
    Rig *rig = data;
    Cable *self = pc_stream_alloc(&kind, sizeof *self, rig->host.clock);

    self->rig = rig;
    self->inner = pc_sim_device_open(rig->device, rig->host.clock);
    rig->times_opened++;
    return &self->base;
}

PcInstrument *
rig_instrument(const PcRoleClass *role, PcHost *host, const char *driver, const char *keys, GError **error)
{
    g_autofree char *text = g_strdup_printf("[%s]\ndriver=%s\nport=sim://it\n%s", role->name, driver, keys);
    g_autoptr(PcIni) ini = pc_ini_parse("station.ini", text, NULL);
    g_autoptr(PcInstrument) instrument = pc_instrument_new(role, host, ini);

    return pc_ini_finish(ini, error) ? g_steal_pointer(&instrument) : NULL;
}

static void
load_panel(PcSimWorld *world, double noise)
{
    const PcPicture worst = {.kind = PC_PICTURE_CHESSBOARD};
    PcSimPanel panel;

    pc_sim_panel_init(&panel);
    panel.noise = noise;
    panel.design.vdd_v = 3.3;
    panel.design.vdd_min_v = 3.0;
    panel.design.vdd_max_v = 3.6;
    panel.design.vled_v = 12;
    panel.design.vled_min_v = 6;
    panel.design.vled_max_v = 21;
    panel.idd_ma = RIG_IDD_A * 1000;
    panel.inrush_ma = RIG_INRUSH_A * 1000;
    panel.pled_w = RIG_BACKLIGHT_W;
    pc_sim_world_load(world, &panel);
    pc_sim_world_start_video(world, 1366, 768, &worst);
}

Rig *
rig_new(const PcSimMake *make, double noise, const char *keys)
{
    Rig *self = g_new0(Rig, 1);
    g_autoptr(GError) error = NULL;

    self->host =
        (PcHost){.clock = pc_clock_new_virtual(), .open_simulated = open_cable, .simulated_data = self};
    self->world = pc_sim_world_new(self->host.clock);
    load_panel(self->world, noise);
    self->device = pc_sim_device_new(make, self->world, FALSE);
    self->instrument = rig_instrument(strcmp(make->role, "scope") == 0 ? &pc_scope_role : &pc_supply_role,
                                      &self->host, make->driver, keys, &error);
    g_assert_no_error(error);
    return self;
}

void
rig_free(Rig *self)
{
    pc_instrument_free(self->instrument);
    pc_sim_device_free(self->device);
    pc_sim_world_free(self->world);
    pc_clock_free(self->host.clock);
    g_free(self);
}

void
rig_wait_ms(Rig *self, double duration_ms)
{
    g_assert_true(pc_clock_sleep_us(self->host.clock, PC_MS(duration_ms), NULL, NULL));
}

GBytes *
rig_ask(Rig *self, const char *line)
{
    PcSimWire *wire = pc_sim_wire_new(self->device);

    pc_sim_wire_feed(wire, (const guint8 *)line, strlen(line));
    pc_sim_wire_feed(wire, (const guint8 *)"\n", 1);

    GBytes *reply = pc_sim_wire_take_reply(wire);

    g_assert_cmpint(pc_sim_wire_next_due_us(wire), ==, -1);
    pc_sim_wire_free(wire);
    return reply;
}

void
rig_expect(Rig *self, const char *line, const char *reply)
{
    g_autoptr(GBytes) bytes = rig_ask(self, line);
    g_autofree char *actual =
        bytes != NULL ? g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)) : NULL;
    g_autofree char *expected = reply != NULL ? g_strconcat(reply, "\n", NULL) : NULL;

    if (g_strcmp0(actual, expected) != 0)
        g_error("%s gave \"%s\", not \"%s\"", line, actual != NULL ? actual : "(nothing)",
                expected != NULL ? expected : "(nothing)");
}

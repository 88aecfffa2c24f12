#include "supply-rig.h"

#define GARBAGE "\x13\xfe?\x81~\x07\xc3#\n"

typedef struct {
    PcStream base;
    SupplyRig *rig;
    PcStream *inner;
} Cable;

static gboolean
strikes(SupplyRig *rig)
{
    if (rig->fault == CABLE_SOUND || rig->countdown-- != 0)
        return FALSE;
    rig->struck = TRUE;
    return TRUE;
}

static gboolean
cable_write(PcStream *stream, const guint8 *data, gsize length, gint64 deadline_us, GCancellable *cancellable,
            GError **error)
{
    const Cable *self = (const Cable *)stream;

    g_string_append_len(self->rig->sent, (const char *)data, (gssize)length);
    return (self->rig->fault == CABLE_LOST_COMMAND && strikes(self->rig)) ||
           pc_stream_write(self->inner, data, length, cancellable, error);
}

/* A simulator's reply comes whole, in one read. */
static gssize
cable_read(PcStream *stream, guint8 *data, gsize capacity, gint64 deadline_us, GCancellable *cancellable,
           GError **error)
{
    const Cable *self = (const Cable *)stream;
    SupplyRig *rig = self->rig;

    for (;;) {
        const gssize count =
            self->inner->kind->read(self->inner, data, capacity, deadline_us, cancellable, error);

        if (count > 0 && rig->mute)
            continue;
        if (count < 0 || rig->fault == CABLE_LOST_COMMAND || !strikes(rig))
            return count;
        if (rig->fault == CABLE_GARBAGE)
            return (gssize)g_strlcpy((char *)data, GARBAGE, capacity);
        if (rig->fault == CABLE_HALF_REPLY && count > 1)
            return count / 2;
    }
}

static void
cable_close(PcStream *stream)
{
    pc_stream_free(((Cable *)stream)->inner);
}

static PcStream *
open_sound(const SupplyRig *self, const char *name, GError **error)
{
    return self->sound_host.open_simulated(self->sound_host.simulated_data, name, error);
}

static PcStream *
open_cable(gpointer data, const char *name, GError **error)
{
    static const PcStreamKind kind = {.write = cable_write, .read = cable_read, .close = cable_close};
    SupplyRig *rig = data;

    if (!g_str_has_prefix(name, rig->supply->base.driver->name))
        return open_sound(rig, name, error);
    if (g_strcmp0(name, rig->unplugged) == 0) {
        pc_fail(error, PC_ERROR_NOT_FOUND, "%s is unplugged", name);
        return NULL;
    }

    Cable *self = pc_stream_alloc(&kind, sizeof *self, rig->sound_host.clock);

    self->rig = rig;
    self->inner = open_sound(rig, rig->impostor != NULL ? rig->impostor : name, NULL);
    g_assert_nonnull(self->inner);
    return &self->base;
}

SupplyRig *
supply_rig_new(const char *driver)
{
    SupplyRig *self = g_new0(SupplyRig, 1);

    self->rig = rig_new_with("B140XTN02.4", NULL, driver);
    self->supply = self->rig->bench->supply;
    self->sent = g_string_new(NULL);
    g_assert_cmpstr(self->supply->base.driver->name, ==, driver);

    PcHost *host = pc_sim_bench_host(self->rig->sim);

    self->sound_host = *host;
    host->open_simulated = open_cable;
    host->simulated_data = self;
    rig_load(self->rig, SUPPLY_RIG_PANEL);
    return self;
}

void
supply_rig_free(SupplyRig *self)
{
    rig_free(self->rig);
    g_string_free(self->sent, TRUE);
    g_free(self);
}

void
supply_rig_wait(SupplyRig *self)
{
    g_assert_true(pc_clock_sleep_us(self->sound_host.clock, PC_MS(self->supply->settle_ms), NULL, NULL));
}

void
supply_rig_light(SupplyRig *self)
{
    static const double voltages_v[PC_N_RAILS] = {3.3, 12};
    PcSimWorld *world = self->rig->world;
    g_autoptr(GError) error = NULL;

    for (PcRail rail = 0; rail < PC_N_RAILS; rail++) {
        if (pc_supply_set(self->supply, rail, voltages_v[rail], voltages_v[rail] * 1.1, NULL, &error))
            pc_supply_output(self->supply, rail, TRUE, NULL, &error);
        g_assert_no_error(error);
    }
    pc_sim_world_set_line(world, PC_LINE_VDD, TRUE);
    pc_sim_world_start_video(world, 1366, 768, &(PcPicture){.kind = PC_PICTURE_CHESSBOARD});
    pc_sim_world_set_line(world, PC_LINE_VLED, TRUE);
    pc_sim_world_set_duty(world, 1);
    pc_sim_world_set_line(world, PC_LINE_ENABLE, TRUE);
    supply_rig_wait(self);
}

PcRailReading
supply_rig_read(SupplyRig *self, PcRail rail)
{
    g_autoptr(GError) error = NULL;
    PcRailReading reading = {0};

    pc_supply_read(self->supply, rail, &reading, NULL, &error);
    g_assert_no_error(error);
    return reading;
}

gboolean
supply_rig_is_live(const SupplyRig *self, PcRail rail)
{
    return pc_sim_world_read_supply(self->rig->world, rail).voltage_v > 0;
}

void
supply_rig_meddle(SupplyRig *self, const char *const *commands)
{
    g_autoptr(PcStream) stream = open_sound(self, self->supply->base.driver->name, NULL);

    for (; *commands != NULL; commands++) {
        supply_rig_wait(self);
        g_assert_true(pc_stream_write(stream, *commands, strlen(*commands), NULL, NULL));
    }
    supply_rig_wait(self);
}

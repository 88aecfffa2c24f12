#include "stage.h"

#include "grbl.h"

#include <string.h>

#define MODEL_ORIGIN_PREFIX "origin."
#define MAX_COORDINATE_MM 10000

static const PcDriver *const drivers[] = {&pc_grbl_driver, NULL};

static const PcStageOps *
ops_of(const PcStage *self)
{
    return self->base.driver->ops;
}

static PcStagePosition
read_position(PcIni *ini, const char *group, const char *key)
{
    double values[2] = {0};

    if (pc_ini_require(ini, group, key))
        pc_ini_numbers(ini, group, key, values, G_N_ELEMENTS(values), -MAX_COORDINATE_MM, MAX_COORDINATE_MM);
    return (PcStagePosition){values[0], values[1]};
}

static void
read_model_origins(PcStage *self, PcIni *ini, const char *group)
{
    const gsize prefix_length = strlen(MODEL_ORIGIN_PREFIX);
    g_auto(GStrv) keys = pc_ini_keys(ini, group);

    self->origins = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (char **key = keys; *key != NULL; key++) {
        if (g_ascii_strncasecmp(*key, MODEL_ORIGIN_PREFIX, prefix_length) != 0 ||
            (*key)[prefix_length] == '\0')
            continue;

        const PcStagePosition origin = read_position(ini, group, *key);
        g_hash_table_insert(self->origins, g_ascii_strup(*key + prefix_length, -1),
                            g_memdup2(&origin, sizeof origin));
    }
}

/* Each axis key says which way, seen on the panel, the probe goes as the machine's coordinate grows. */
static void
configure(PcInstrument *base, PcIni *ini, const char *group)
{
    static const char *const x_ways[] = {"right", "left", NULL};
    static const char *const y_ways[] = {"up", "down", NULL};
    PcStage *self = (PcStage *)base;

    self->default_origin = read_position(ini, group, "origin");
    self->origin = self->default_origin;
    read_model_origins(self, ini, group);
    self->x_sign = pc_ini_choice(ini, group, "x_axis", 0, x_ways) == 0 ? 1 : -1;
    self->y_sign = pc_ini_choice(ini, group, "y_axis", 0, y_ways) == 0 ? -1 : 1;
    self->settle_ms = (guint)pc_ini_integer(ini, group, "settle_ms", 200, 0, 10000);
}

static void
clear(PcInstrument *base)
{
    g_hash_table_unref(((PcStage *)base)->origins);
}

const PcRoleClass pc_stage_role = {
    .name = "stage", .drivers = drivers, .configure = configure, .clear = clear};

gboolean
pc_stage_prepare(PcStage *self, const char *model, GCancellable *cancellable, GError **error)
{
    g_autofree char *name = g_ascii_strup(model, -1);
    const PcStagePosition *origin = g_hash_table_lookup(self->origins, name);
    g_autoptr(GError) fault = NULL;
    const gboolean ok = pc_instrument_begin(&self->base, cancellable, &fault) &&
                        ops_of(self)->home(self, cancellable, &fault);

    self->origin = origin != NULL ? *origin : self->default_origin;
    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

gboolean
pc_stage_start_move(PcStage *self, double x_mm, double y_mm, GCancellable *cancellable, GError **error)
{
    const PcStagePosition target = {self->origin.x_mm + self->x_sign * x_mm,
                                    self->origin.y_mm + self->y_sign * y_mm};
    g_autoptr(GError) fault = NULL;
    const gboolean ok = pc_instrument_begin(&self->base, cancellable, &fault) &&
                        ops_of(self)->start_move(self, target, cancellable, &fault);

    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

gboolean
pc_stage_finish_move(PcStage *self, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;
    const gboolean ok =
        pc_instrument_begin(&self->base, cancellable, &fault) &&
        ops_of(self)->finish_move(self, cancellable, &fault) &&
        pc_clock_sleep_us(self->base.host->clock, PC_MS(self->settle_ms), cancellable, &fault);

    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

PcStageTravel
pc_stage_travel(const PcStage *self)
{
    return ops_of(self)->travel(self);
}

gboolean
pc_stage_go_to(PcStage *self, PcStagePosition target, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;
    const gboolean ok = pc_instrument_begin(&self->base, cancellable, &fault) &&
                        ops_of(self)->start_move(self, target, cancellable, &fault) &&
                        ops_of(self)->finish_move(self, cancellable, &fault);

    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

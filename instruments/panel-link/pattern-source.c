#include "pattern-source.h"

#include "kms-pattern.h"
#include "window-pattern.h"

/* A few frames for the picture to arrive, and the rest for the liquid crystal to follow. */
#define DEFAULT_SETTLE_MS 200

static const PcPatternSourceOps *
ops_of(const PcPatternSource *self)
{
    return self->base.driver->ops;
}

static void
configure(PcInstrument *base, PcIni *ini, const char *group)
{
    ((PcPatternSource *)base)->settle_ms =
        (guint)pc_ini_integer(ini, group, "settle_ms", DEFAULT_SETTLE_MS, 0, 10000);
}

static const PcDriver *const drivers[] = {&pc_kms_pattern_driver, &pc_window_pattern_driver, NULL};

const PcRoleClass pc_pattern_source_role = {.name = "pattern", .drivers = drivers, .configure = configure};

gboolean
pc_pattern_source_start(PcPatternSource *self, const PcVideoMode *mode, const PcPicture *picture,
                        GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;
    const gboolean ok = pc_instrument_begin(&self->base, cancellable, &fault) &&
                        ops_of(self)->start(self, mode, picture, cancellable, &fault);

    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

gboolean
pc_pattern_source_show(PcPatternSource *self, const PcPicture *picture, GCancellable *cancellable,
                       GError **error)
{
    g_autoptr(GError) fault = NULL;
    const gboolean ok = pc_instrument_begin(&self->base, cancellable, &fault) &&
                        ops_of(self)->show(self, picture, cancellable, &fault);

    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

gboolean
pc_pattern_source_check(PcPatternSource *self, GCancellable *cancellable, GError **error)
{
    if (ops_of(self)->check == NULL)
        return TRUE;

    g_autoptr(GError) fault = NULL;
    const gboolean ok = pc_instrument_begin(&self->base, cancellable, &fault) &&
                        ops_of(self)->check(self, cancellable, &fault);

    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

static gboolean
stop(PcPatternSource *self, GError **error)
{
    if (ops_of(self)->ends_with_link && !self->base.connected)
        return TRUE;

    g_autoptr(GError) fault = NULL;
    const gboolean ok = pc_instrument_begin(&self->base, NULL, &fault) && ops_of(self)->stop(self, &fault);

    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

gboolean
pc_pattern_source_stop(PcPatternSource *self, GError **error)
{
    if (stop(self, error))
        return TRUE;
    if (!pc_instrument_failed_at_once(&self->base))
        return FALSE;
    g_clear_error(error);
    return stop(self, error);
}

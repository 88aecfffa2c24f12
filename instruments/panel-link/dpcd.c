/* Addresses and bits are those of Linux's include/drm/display/drm_dp.h. */
#include "dpcd.h"

#include <math.h>
#include <string.h>

enum {
    REVISION = 0x000,
    MAX_RATE = 0x001,
    MAX_LANES = 0x002,
    DOWNSTREAM_PORT = 0x005,
    TRAINING_INTERVAL = 0x00E,
    RATE_TABLE = 0x010,
    RATE_SET = 0x100,
    LANES_SET = 0x101,
    RATE_INDEX = 0x115,
    LANE_STATUS = 0x202,
    ALIGNMENT = 0x204,
    EXTENDED_CAPABILITIES = 0x2200,
};

#define CAPABILITY_BYTES 16
#define TABLE_RATES 8
#define FIRST_REVISION 0x10
#define HAS_EXTENDED_CAPABILITIES 0x80
#define LANE_LOCKED 0x7
#define GBIT_S_PER_CODE 0.27
#define GBIT_S_PER_TABLE_UNIT 0.0002

typedef struct {
    guint8 capabilities[CAPABILITY_BYTES];
    guint8 rates[2 * TABLE_RATES];
    guint8 settings[LANES_SET - RATE_SET + 1];
    guint8 rate_index;
    guint8 status[ALIGNMENT - LANE_STATUS + 1];
} Registers;

static gboolean
read_at(PcEdidSource *self, guint32 address, guint8 *bytes, gsize count, GCancellable *cancellable,
        GError **error)
{
    const PcEdidSourceOps *ops = self->base.driver->ops;

    return ops->read_dpcd(self, address, bytes, count, cancellable, error);
}

static gboolean
read_capabilities(PcEdidSource *self, guint8 *bytes, GCancellable *cancellable, GError **error)
{
    guint8 extended[CAPABILITY_BYTES] = {0};

    if (!read_at(self, REVISION, bytes, CAPABILITY_BYTES, cancellable, error))
        return FALSE;
    if ((bytes[TRAINING_INTERVAL] & HAS_EXTENDED_CAPABILITIES) == 0)
        return TRUE;
    if (!read_at(self, EXTENDED_CAPABILITIES, extended, sizeof extended, cancellable, error))
        return FALSE;
    if (extended[REVISION] >= bytes[REVISION])
        memcpy(bytes, extended, sizeof extended);
    return TRUE;
}

static gboolean
read_registers(PcEdidSource *self, Registers *found, GCancellable *cancellable, GError **error)
{
    return read_capabilities(self, found->capabilities, cancellable, error) &&
           read_at(self, RATE_TABLE, found->rates, sizeof found->rates, cancellable, error) &&
           read_at(self, RATE_SET, found->settings, sizeof found->settings, cancellable, error) &&
           read_at(self, RATE_INDEX, &found->rate_index, 1, cancellable, error) &&
           read_at(self, LANE_STATUS, found->status, sizeof found->status, cancellable, error);
}

static double
table_rate_gbit_s(const Registers *found, gsize index)
{
    return (found->rates[2 * index] + 256 * found->rates[2 * index + 1]) * GBIT_S_PER_TABLE_UNIT;
}

/* An eDP 1.4 panel may list its rates, and the list then stands in for the code. */
static double
max_rate_gbit_s(const Registers *found)
{
    double most = 0;

    for (gsize i = 0; i < TABLE_RATES && table_rate_gbit_s(found, i) > 0; i++)
        most = fmax(most, table_rate_gbit_s(found, i));
    return most > 0 ? most : found->capabilities[MAX_RATE] * GBIT_S_PER_CODE;
}

static gboolean
is_lane_count(guint lanes)
{
    return lanes == 1 || lanes == 2 || lanes == 4;
}

static gboolean
decode(const Registers *found, PcDpcdLink *link, GError **error)
{
    *link = (PcDpcdLink){
        .lanes = found->capabilities[MAX_LANES] & 0x1F,
        .rate_gbit_s = max_rate_gbit_s(found),
        .lanes_used = found->settings[LANES_SET - RATE_SET] & 0x0F,
        .rate_used_gbit_s = found->settings[0] != 0 ? found->settings[0] * GBIT_S_PER_CODE
                                                    : table_rate_gbit_s(found, found->rate_index & 0x7),
        .aligned = found->status[ALIGNMENT - LANE_STATUS] & 1,
    };
    if (found->capabilities[REVISION] < FIRST_REVISION || !is_lane_count(link->lanes) ||
        link->rate_gbit_s == 0 || (link->lanes_used != 0 && !is_lane_count(link->lanes_used)))
        return pc_fail(
            error, PC_ERROR_GARBLED,
            "the DPCD makes no sense (revision 0x%02X, %u lanes, %u in use); reseat the panel's cable",
            found->capabilities[REVISION], link->lanes, link->lanes_used);
    if ((found->capabilities[DOWNSTREAM_PORT] & 1) != 0)
        return pc_fail(error, PC_ERROR_CONDITION,
                       "a converter or a hub answers on AUX; connect the panel straight to the port");
    for (guint lane = 0; lane < link->lanes_used; lane++)
        link->lanes_locked += ((found->status[lane / 2] >> (lane % 2 * 4)) & LANE_LOCKED) == LANE_LOCKED;
    return TRUE;
}

gboolean
pc_dpcd_read_link(PcEdidSource *self, PcDpcdLink *link, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;
    Registers found = {0};
    const gboolean ok = pc_instrument_begin(&self->base, cancellable, &fault) &&
                        read_registers(self, &found, cancellable, &fault) && decode(&found, link, &fault);

    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

gboolean
pc_dpcd_probe(PcEdidSource *self, gboolean *answers, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;
    guint8 revision = 0;

    *answers = pc_instrument_begin(&self->base, cancellable, &fault) &&
               read_at(self, REVISION, &revision, 1, cancellable, &fault);

    const gboolean ok = *answers || pc_error_is(fault, PC_ERROR_NO_ANSWER);
    return pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error);
}

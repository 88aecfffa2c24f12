/* The panel's DPCD, revision 1.1. The source trains every lane at the highest rate whenever it sends video.
 */
#include "sim-state.h"

#include <math.h>

#define USUAL_RATE_CODE 0x0A
#define GBIT_S_PER_CODE 0.27

guint8
pc_sim_world_dpcd(const PcSimWorld *self, guint32 address)
{
    const PcSimPanel *panel = &self->panel;
    const guint lanes = panel->lanes > 0 ? (guint)panel->lanes : MAX(panel->design.lanes, 1);
    const guint rate = panel->link_rate_gbit_s > 0 ? (guint)lround(panel->link_rate_gbit_s / GBIT_S_PER_CODE)
                                                   : USUAL_RATE_CODE;
    const guint used = self->video.on ? lanes : 0;
    const guint locked = used - MIN(used, (guint)panel->dead_lanes);
    const guint status = 0x7777 & ((1U << (4 * locked)) - 1);

    switch (address) {
    case 0x000:
        return 0x11;
    case 0x001:
        return (guint8)rate;
    case 0x002:
        return (guint8)lanes;
    case 0x100:
        return used > 0 ? (guint8)rate : 0;
    case 0x101:
        return (guint8)used;
    case 0x202:
        return (guint8)status;
    case 0x203:
        return (guint8)(status >> 8);
    case 0x204:
        return used > 0 && locked == used;
    default:
        return 0;
    }
}

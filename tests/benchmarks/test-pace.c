/* What the sequencer overlaps, on the simulated bench's own clock. */
#include "bench-floor.h"
#include "rig.h"

#define EDID_READ_S 0.0235 /* one block, twice */

static void
test_near_floor(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(rig_models); i++) {
        g_autoptr(Rig) rig = rig_new(rig_models[i], NULL);
        g_autoptr(PcRecord) first = rig_inspect(rig, "");
        g_autoptr(PcRecord) second = rig_inspect(rig, "");
        const double floor_s = floor_of(rig->job.model).total_ms / 1000;

        assert_verdict(first, PC_OUTCOME_PASS);
        assert_verdict(second, PC_OUTCOME_PASS);
        g_assert_cmpfloat(second->duration_s, >=, floor_s);
        g_assert_cmpfloat(second->duration_s, <=, 1.05 * floor_s);
    }
}

/* The model allows 250 mA, and the scope sees 60 % of idd, since there is no video yet. */
static void
test_edid_waits_for_doubtful_current(void)
{
    g_autoptr(Rig) rig = rig_new("B140XTN02.4", NULL);
    g_autoptr(PcRecord) good = rig_inspect(rig, "idd=200");
    g_autoptr(PcRecord) greedy = rig_inspect(rig, "idd=490");

    assert_step(good, "edid", PC_OUTCOME_PASS, NULL);
    assert_step(greedy, "edid", PC_OUTCOME_PASS, NULL);
    g_assert_cmpfloat(pc_record_step(good, "edid")->duration_s, <, EDID_READ_S);
    g_assert_cmpfloat(pc_record_step(greedy, "edid")->duration_s, >, EDID_READ_S);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/pace/near-floor", test_near_floor);
    g_test_add_func("/pace/edid-waits-for-doubtful-current", test_edid_waits_for_doubtful_current);
    return g_test_run();
}

/* Whole inspections with each make of scope. */
#include "rig.h"

static void
test_inspection(gconstpointer data)
{
    const PcDriver *driver = data;
    g_autoptr(Rig) rig = rig_new_with("B140XTN02.E", NULL, driver->name);

    g_autoptr(PcRecord) good = rig_inspect(rig, "noise=0\ninrush=900\n");
    g_autoptr(PcRecord) bad = rig_inspect(rig, "noise=0\ninrush=4200\n");

    g_assert_true(rig->bench->scope->base.driver == driver);
    assert_verdict(good, PC_OUTCOME_PASS);
    /* Within one code of 8 bits. */
    g_assert_cmpfloat_with_epsilon(measured(good, "power.inrush")->value, 900, 21);
    /* This one clips the first capture, and is measured on a wider range. */
    assert_verdict(bad, PC_OUTCOME_FAIL);
    g_assert_cmpfloat_with_epsilon(measured(bad, "power.inrush")->value, 4200, 81);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (const PcDriver *const *driver = pc_scope_role.drivers; *driver != NULL; driver++) {
        g_autofree char *path = g_strconcat("/scopes/inspection/", (*driver)->name, NULL);

        g_test_add_data_func(path, *driver, test_inspection);
    }
    return g_test_run();
}

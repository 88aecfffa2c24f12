#include "suites.h"
#include "support.h"

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    pc_add_inspect_tests();
    pc_add_scan_tests();
    pc_add_lookup_tests();
    pc_add_lot_tests();
    pc_add_plant_tests();
    pc_add_visual_tests();
    pc_add_trends_tests();
    pc_add_tour();
    return g_test_run();
}

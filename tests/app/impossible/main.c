/* No false pass and no panel blamed, where every exchange succeeds but what it says cannot be. */
#include "suites.h"
#include "support.h"

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    add_reading_tests();
    add_doubt_tests();
    add_setting_tests();
    return g_test_run();
}

#include "suites.h"
#include "support.h"

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    pc_add_instrument_tests();
    pc_add_hand_probing_tests();
#ifdef PC_HAVE_X11
    pc_add_window_pattern_tests();
#endif
    return g_test_run();
}

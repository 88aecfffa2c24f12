#include "suites.h"
#include "support.h"

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    pc_add_conformance_tests();
    pc_add_zero_tests();
    pc_add_k10_tests();
    return g_test_run();
}

#include "suites.h"
#include "support.h"

int
main(int argc, char **argv)
{
    g_setenv("TZ", "CST-8", TRUE);
    pc_test_init(&argc, &argv);
    pc_add_format_tests();
    pc_add_after_verdict_tests();
    return g_test_run();
}

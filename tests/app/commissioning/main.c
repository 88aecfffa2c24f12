#include "suites.h"
#include "support.h"

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    add_doctor_tests();
    add_station_command_tests();
    return g_test_run();
}

/* Stored runs stay whole: the hash chain, backups, migrations, and a station that runs for a long time. */
#include "suites.h"
#include "support.h"

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    pc_add_chain_tests();
    pc_add_migration_tests();
    pc_add_command_tests();
    return g_test_run();
}

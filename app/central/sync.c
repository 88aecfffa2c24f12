#include "jobs.h"

PcExit
pc_job_sync(char **argv, GError **error)
{
    pc_fail(error, PC_ERROR_INVALID, "this build cannot send yet");
    return PC_EXIT_REFUSED;
}

#include "mount.h"

#include "watch.h"

void
pc_mount_note(PcRecord *record, gboolean may_be_tilted)
{
    pc_record_set_fact(record, PC_FACT_MOUNT, may_be_tilted ? "may be tilted" : NULL);
}

gboolean
pc_mount_level(PcRun *run, GError **error)
{
    const PcPrompt prompt = {.kind = PC_PROMPT_SET_ANGLE};

    if (pc_record_fact(run->record, PC_FACT_MOUNT) == NULL || !pc_run_uses(run, PC_ROLE_COLORIMETER))
        return TRUE;
    if (!pc_watch_ask_lid_open(run, &prompt, NULL, error)) {
        g_prefix_error(error, "the mount may still be tilted, so set it to 0 deg: ");
        return FALSE;
    }
    pc_mount_note(run->record, FALSE);
    return pc_watch_shut_lid(run, error);
}

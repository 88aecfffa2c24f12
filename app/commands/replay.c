#include "replay.h"

#include "command.h"
#include "options.h"
#include "run-view.h"

static PcExit
replay_all(PcReplay *replay, PcStore *store, PcView view, GError **error)
{
    for (guint runs = 0;;) {
        g_autoptr(PcRecord) record = NULL;
        g_autoptr(GError) fault = NULL;
        const PcReplayStatus status = pc_replay_next(replay, &record, &fault);

        if (status == PC_REPLAY_END) {
            pc_say("replayed as recorded: %u %s", runs, runs == 1 ? "run" : "runs");
            return PC_EXIT_OK;
        }
        if (status == PC_REPLAY_REFUSED) {
            pc_say("as recorded: %s", fault->message);
        } else if (status == PC_REPLAY_RUN) {
            if (store != NULL && !pc_store_add(store, record, error))
                return PC_EXIT_ERROR;
            pc_run_view_print(record, view);
            runs++;
        } else {
            g_propagate_error(error, g_steal_pointer(&fault));
            return status == PC_REPLAY_DIVERGED ? PC_EXIT_FAILED : PC_EXIT_REFUSED;
        }
    }
}

static PcExit
run(const PcArgs *args, GError **error)
{
    const char *path = pc_args_operand(args, 0);
    const char *db_path = pc_args_value(args, "db");

    if (path == NULL) {
        pc_fail(error, PC_ERROR_INVALID, "name the trace, as `run --trace FILE` wrote it");
        return PC_EXIT_REFUSED;
    }

    g_autoptr(PcReplay) replay = pc_replay_open(path, error);
    g_autoptr(PcStore) store = replay != NULL && db_path != NULL ? pc_store_open(db_path, TRUE, error) : NULL;

    if (*error != NULL)
        return PC_EXIT_REFUSED;
    return replay_all(replay, store, pc_args_has(args, "json") ? PC_VIEW_JSON : PC_VIEW_FULL, error);
}

static const PcOption options[] = {
    {"db", "FILE", "Store the runs there, marked simulated (default: store nothing)"},
    {NULL},
};

const PcCommand pc_command_replay = {
    .name = "replay",
    .summary = "Repeat the runs of a trace, with no instruments",
    .syntax = {.operands = "FILE",
               .max_operands = 1,
               .details =
                   "FILE comes from --trace. Exits with 0 if all went as recorded, whatever the verdicts;\n"
                   "1 if the replay diverges; 2 if the trace is damaged or cut short.",
               .groups = {options, pc_options_json}},
    .run = run,
};

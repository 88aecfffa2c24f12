#include "command.h"
#include "options.h"
#include "run-view.h"

#include <string.h>

typedef struct {
    PcView view;
    guint count;
} Lookup;

static gboolean
show_run(const PcRecord *record, gpointer data, GError **error)
{
    Lookup *lookup = data;

    if (lookup->count++ > 0 && lookup->view != PC_VIEW_JSON)
        pc_print("\n");
    pc_run_view_print(record, lookup->view);
    return TRUE;
}

static PcExit
run(const PcArgs *args, GError **error)
{
    const char *scan = pc_args_operand(args, 0);
    Lookup lookup = {.view = pc_args_has(args, "json") ? PC_VIEW_JSON : PC_VIEW_FULL};
    g_autoptr(PcLabel) label = scan != NULL ? pc_scan_parse(scan, strlen(scan), NULL, error) : NULL;
    g_autoptr(PcStore) store = NULL;

    if (scan == NULL)
        pc_fail(error, PC_ERROR_INVALID, "give the panel's serial: panelcheck lookup SCAN");
    if (label == NULL)
        return PC_EXIT_REFUSED;
    store = pc_options_open_results(args, &(PcCentralQuery){.runs = {.serial = label->serial}}, error);
    /* A new station has no database yet; one that was named and is missing is a slip. */
    if (store == NULL)
        return pc_error_is(*error, PC_ERROR_NOT_FOUND) && !pc_args_has(args, "db") ? PC_EXIT_FAILED
                                                                                   : PC_EXIT_REFUSED;
    if (!pc_store_foreach(store, &(PcFilter){.serial = label->serial}, show_run, &lookup, error))
        return PC_EXIT_ERROR;
    if (lookup.count > 0)
        return PC_EXIT_OK;
    pc_say("no run of %s is in %s; give the whole serial, or name another database with --db", label->serial,
           pc_store_path(store));
    return PC_EXIT_FAILED;
}

const PcCommand pc_command_lookup = {
    .name = "lookup",
    .summary = "Show every run of one panel, oldest first",
    .syntax = {.operands = "SCAN",
               .max_operands = 1,
               .details =
                   "Exits with 0 if the panel has a run, whatever its verdict, and with 1 if it has none.",
               .groups = {pc_options_any_results, pc_options_json}},
    .run = run,
};

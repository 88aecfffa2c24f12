#include "export.h"
#include "command.h"
#include "console.h"
#include "filter-options.h"

static const char *
read_format(const PcArgs *args, GError **error)
{
    const char *format = pc_args_value(args, "format");

    if (!pc_args_has(args, "json"))
        return pc_args_require(args, "format", "use csv, wide-csv, json, sqlite, xlsx, openhtf or junit",
                               error);
    if (format == NULL || g_str_equal(format, "json"))
        return "json";
    pc_fail(error, PC_ERROR_INVALID, "--json and --format name two formats; keep one");
    return NULL;
}

static PcExit
write_runs(PcStore *store, const PcFilter *filter, const char *format, const char *output, GError **error)
{
    const char *path = g_strcmp0(output, "-") != 0 ? output : NULL;
    guint count = 0;

    if (!pc_export(store, filter, format, path, &count, error))
        return pc_error_is(*error, PC_ERROR_INVALID) ? PC_EXIT_REFUSED : PC_EXIT_ERROR;
    if (path != NULL)
        pc_say("wrote %u %s to %s", count, count == 1 ? "run" : "runs", path);
    else if (count == 0)
        pc_say("no run in %s matches", pc_store_path(store));
    return PC_EXIT_OK;
}

static PcExit
run(const PcArgs *args, GError **error)
{
    static const char *const verdicts[] = {"pass", "fail", "error", "aborted", NULL};
    const char *format = read_format(args, error);
    g_autoptr(GPtrArray) strings = g_ptr_array_new_with_free_func(g_free);
    PcCentralQuery query = {0};

    if (format == NULL || !pc_export_check_format(format, error))
        return PC_EXIT_REFUSED;
    g_autoptr(PcStore) store = pc_options_open_filtered(args, verdicts, &query, strings, error);

    if (store == NULL)
        return PC_EXIT_REFUSED;
    return write_runs(store, &query.runs, format, pc_args_value(args, "output"), error);
}

static const PcOption options[] = {
    {"format", "FORMAT", "csv, wide-csv (a row a run), json, sqlite, xlsx, openhtf or junit",
     "csv|wide-csv|json|sqlite|xlsx|openhtf|junit"},
    {"output", "PATH", "The file to write (default: standard output); for openhtf, a folder"},
    {"serial", "SCAN", "Only this panel"},
    {"model", "MODEL", "Only this model"},
    {"lot", "ID", "Only this lot"},
    {"verdict", "VERDICT", "Only pass, fail, error or aborted", "pass|fail|error|aborted"},
    {"since", "DATE", "From this local date on, such as 2026-12-21"},
    {"until", "DATE", "Up to and including this local date"},
    {NULL},
};

const PcCommand pc_command_export = {
    .name = "export",
    .summary = "Write stored runs as CSV, JSON, SQLite, a workbook, OpenHTF or JUnit",
    .syntax = {.details = "A run must pass every filter that is given. A file appears whole, or not at all.",
               .groups = {options, pc_options_any_results, pc_options_json, pc_options_encoding}},
    .run = run,
};

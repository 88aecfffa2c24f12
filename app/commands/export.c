#include "export.h"
#include "command.h"
#include "console.h"
#include "dates.h"
#include "options.h"

#include <string.h>

static gboolean
read_verdict(const char *word, PcOutcome *verdict, GError **error)
{
    static const char *const verdicts[] = {"pass", "fail", "error", "aborted", NULL};
    g_autofree char *name = g_ascii_strdown(word, -1);

    if (!g_strv_contains(verdicts, name))
        return pc_fail_unknown(error, "verdict", word, verdicts);
    return pc_outcome_from_name(name, verdict);
}

static gboolean
read_date(const PcArgs *args, const char *option, gint64 *start_ms, gint64 *end_ms, GError **error)
{
    const char *text = pc_args_value(args, option);

    if (text == NULL || pc_date_parse(text, start_ms, end_ms, error))
        return TRUE;
    g_prefix_error(error, "--%s: ", option);
    return FALSE;
}

static gboolean
read_period(const PcArgs *args, PcFilter *filter, GError **error)
{
    gint64 unused_ms;

    if (!read_date(args, "since", &filter->since_ms, &unused_ms, error) ||
        !read_date(args, "until", &unused_ms, &filter->before_ms, error))
        return FALSE;
    return filter->before_ms == 0 || filter->since_ms < filter->before_ms ||
           pc_fail(error, PC_ERROR_INVALID, "--since is later than --until; swap them");
}

static gboolean
stop_at_first(const PcRecord *record, gpointer found, GError **error)
{
    *(gboolean *)found = TRUE;
    return pc_fail(error, PC_ERROR_CANCELLED, "one run is enough");
}

/* Returns (transfer full): the name as runs have it. A model whose file is gone is still known by its runs.
 */
static char *
resolve_model(PcStore *store, const PcArgs *args, GError **error)
{
    const char *name = pc_args_value(args, "model");
    g_autoptr(PcCatalog) catalog = NULL;
    g_autoptr(GError) stopped = NULL;
    const PcModel *model;
    gboolean found = FALSE;

    pc_store_foreach(store, &(PcFilter){.model = name}, stop_at_first, &found, &stopped);
    if (found)
        return g_strdup(name);
    catalog = pc_site_catalog_load(pc_args_value(args, "encoding"), error);
    model = catalog != NULL ? pc_catalog_model(catalog, name, error) : NULL;
    return model != NULL ? g_strdup(model->source.name) : NULL;
}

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
    const char *format = read_format(args, error);
    const char *scan = pc_args_value(args, "serial");
    const char *verdict = pc_args_value(args, "verdict");
    g_autofree char *lot = pc_name_trim(pc_args_value(args, "lot"));
    g_autoptr(PcLabel) label = NULL;
    g_autoptr(PcStore) store = NULL;
    g_autofree char *model = NULL;
    PcFilter filter = {.lot = lot != NULL ? lot : pc_args_value(args, "lot")};

    if (format == NULL || !pc_export_check_format(format, error) || !read_period(args, &filter, error) ||
        (verdict != NULL && !read_verdict(verdict, &filter.verdict, error)))
        return PC_EXIT_REFUSED;
    if (scan != NULL) {
        label = pc_scan_parse(scan, strlen(scan), NULL, error);
        if (label == NULL)
            return PC_EXIT_REFUSED;
        filter.serial = label->serial;
    }
    filter.model = pc_args_value(args, "model");
    store = pc_options_open_results(args, &(PcCentralQuery){.runs = filter}, error);
    if (store == NULL)
        return PC_EXIT_REFUSED;
    if (pc_args_has(args, "model")) {
        model = resolve_model(store, args, error);
        if (model == NULL)
            return PC_EXIT_REFUSED;
        filter.model = model;
    }
    return write_runs(store, &filter, format, pc_args_value(args, "output"), error);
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

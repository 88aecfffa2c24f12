#include "options.h"

#include "results.h"

const PcOption pc_options_inspection[] = {
    {"station", "FILE", "The station file (default: station.ini in the configuration folder)"},
    {"sim", NULL, "Use the simulated bench"},
    {"sim-panel", "FILE", "With --sim: the virtual panel's true values"},
    {"model", "MODEL", "The panel's model; `panelcheck models` lists them"},
    {"plan", "NAME", "The test plan (default: standard)"},
    {"points", "5|9|13", "Measure this set of points (default: the plan's)"},
    {"warmup", "MODE", "full, rack, learn, stable or none (default: the plan's)"},
    {"lot", "ID", "The delivery that the panel belongs to"},
    {"operator", "NAME", "Who tests it"},
    {"db", "FILE", "The database (default: results.db or simulated.db in the data folder)"},
    {"trace", "FILE", "Record all instrument traffic, for `panelcheck replay`"},
    {NULL},
};

const PcOption pc_options_results[] = {
    {"db", "FILE", "The database (default: results.db in the data folder)"},
    {"sim", NULL, "Read simulated.db, in place of results.db"},
    {NULL},
};

const PcOption pc_options_json[] = {
    {"json", NULL, "Print one JSON object a line"},
    {NULL},
};

const PcOption pc_options_encoding[] = {
    {"encoding", "NAME", "The encoding of files that are not Unicode, such as GBK or CP1252"},
    {NULL},
};

gboolean
pc_options_check_encoding(const PcArgs *args, GError **error)
{
    const char *name = pc_args_value(args, "encoding");
    g_autoptr(GConverter) converter =
        name != NULL ? G_CONVERTER(g_charset_converter_new("UTF-8", name, NULL)) : NULL;

    return name == NULL || converter != NULL ||
           pc_fail(error, PC_ERROR_INVALID, "unknown encoding \"%s\"; `iconv --list` gives the names", name);
}

PcInspectionOptions
pc_options_read_inspection(const PcArgs *args)
{
    return (PcInspectionOptions){
        .station_path = pc_args_value(args, "station"),
        .simulated = pc_args_has(args, "sim"),
        .sim_panel_path = pc_args_value(args, "sim-panel"),
        .db_path = pc_args_value(args, "db"),
        .trace_path = pc_args_value(args, "trace"),
        .encoding = pc_args_value(args, "encoding"),
        .plan = pc_args_value(args, "plan"),
        .points = pc_args_value(args, "points"),
        .warmup = pc_args_value(args, "warmup"),
        .operator_name = pc_args_value(args, "operator"),
        .guarded = TRUE,
    };
}

PcInspection *
pc_options_open_inspection(const PcArgs *args, GError **error)
{
    const PcInspectionOptions options = pc_options_read_inspection(args);

    return pc_name_check("lot", pc_args_value(args, "lot"), error) ? pc_inspection_new(&options, error)
                                                                   : NULL;
}

PcStore *
pc_options_open_results(const PcArgs *args, GError **error)
{
    g_autofree char *simulated_path = pc_default_db_path(TRUE);
    g_autoptr(GError) fault = NULL;
    PcStore *store = pc_results_open(pc_args_value(args, "db"), pc_args_has(args, "sim"), &fault);

    if (store != NULL)
        return store;
    if (pc_error_is(fault, PC_ERROR_NOT_FOUND) && !pc_args_has(args, "db") &&
        g_file_test(simulated_path, G_FILE_TEST_EXISTS))
        pc_fail(error, PC_ERROR_NOT_FOUND,
                "no real run has been stored yet; add --sim to read the simulated ones");
    else
        g_propagate_error(error, g_steal_pointer(&fault));
    return NULL;
}

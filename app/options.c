#include "options.h"

#include "results.h"
#include "terminal/console.h"

const PcOption pc_options_inspection[] = {
    {"station", "FILE", "The station file (default: station.ini in the configuration folder)"},
    {"sim", NULL, "Use the simulated bench"},
    {"sim-panel", "FILE", "With --sim: the virtual panel's true values"},
    {"model", "MODEL", "The panel's model; `panelcheck models` lists them"},
    {"plan", "PLAN", "The test plan (default: standard)"},
    {"points", "5|9|13", "Measure this set of points (default: the plan's)"},
    {"warmup", "MODE", "full, rack, learn, stable or none (default: the plan's)",
     "full|rack|learn|stable|none"},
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

const PcOption pc_options_any_results[] = {
    {"db", "FILE|URI", "The database, or the server's postgresql:// URI (default: results.db)"},
    {"local", "FILE", "With a URI: this station's database (default: the one in the data folder)"},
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

static PcStore *
open_file(const PcArgs *args, GError **error)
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

static PcStore *
open_in_place_of_server(const PcArgs *args, const GError *away, GError **error)
{
    g_autoptr(GError) fault = NULL;
    PcStore *store = pc_results_open(pc_args_value(args, "local"), pc_args_has(args, "sim"), &fault);

    pc_say("%s", away->message);
    if (store != NULL)
        pc_say("showing only this station's own records, from %s", pc_store_path(store));
    else
        pc_fail(error, PC_ERROR_SERVER_AWAY, "there is nothing local to show: %s", fault->message);
    return store;
}

static PcStore *
open_server(const PcArgs *args, const PcCentralQuery *query, GError **error)
{
    const gboolean simulated = pc_args_has(args, "sim");
    const char *local = pc_args_value(args, "local");
    g_autofree char *real_path = local != NULL ? g_strdup(local) : pc_default_db_path(FALSE);
    g_autofree char *simulated_path = local != NULL ? g_strdup(local) : pc_default_db_path(TRUE);
    g_autoptr(GError) fault = NULL;
    g_autoptr(PcStore) store = pc_store_query_central(pc_args_value(args, "db"), simulated ? NULL : real_path,
                                                      simulated_path, query, NULL, &fault);

    if (store != NULL && (!simulated || pc_store_is_simulated(store)))
        return g_steal_pointer(&store);
    if (pc_error_is(fault, PC_ERROR_SERVER_AWAY) || pc_error_is(fault, PC_ERROR_STORE))
        pc_args_note_trouble(args);
    if (pc_error_is(fault, PC_ERROR_SERVER_AWAY))
        return open_in_place_of_server(args, fault, error);
    if (store != NULL)
        pc_fail(error, PC_ERROR_INVALID, "%s is for real runs; leave out --sim", pc_store_path(store));
    else
        g_propagate_error(error, g_steal_pointer(&fault));
    return NULL;
}

static gboolean
check_local(const PcArgs *args, GError **error)
{
    const char *local = pc_args_value(args, "local");

    if (local == NULL)
        return TRUE;
    if (!pc_store_is_central(pc_args_value(args, "db")) || pc_store_is_central(local))
        return pc_fail(error, PC_ERROR_INVALID,
                       "--local names a file to read with the server; give the server's URI to --db");
    return g_file_test(local, G_FILE_TEST_EXISTS) ||
           pc_fail(error, PC_ERROR_INVALID, "there is no database at %s; check --local", local);
}

PcStore *
pc_options_open_results(const PcArgs *args, const PcCentralQuery *query, GError **error)
{
    if (!check_local(args, error))
        return NULL;
    return query != NULL && pc_store_is_central(pc_args_value(args, "db")) ? open_server(args, query, error)
                                                                           : open_file(args, error);
}

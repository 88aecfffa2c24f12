#include "command.h"
#include "console.h"
#include "options.h"
#include "signals.h"
#include "text-file.h"

#include <string.h>

#define DEFAULT_MODEL "B140XTN02.4"
#define SEED_SERIAL "SERVED"

static gboolean
make_panel(const PcArgs *args, const char *model_name, PcSimPanel *panel, GError **error)
{
    const char *encoding = pc_args_value(args, "encoding");
    const char *path = pc_args_value(args, "sim-panel");
    g_autoptr(PcCatalog) catalog = pc_site_catalog_load(encoding, error);
    const PcModel *model = catalog != NULL ? pc_catalog_model(catalog, model_name, error) : NULL;
    g_autoptr(PcVirtualPanel) file = NULL;

    if (model == NULL)
        return FALSE;
    if (path != NULL) {
        file = pc_virtual_panel_load(path, encoding, error);
        if (file == NULL)
            return FALSE;
    }
    return pc_virtual_panel_fill(file, model, SEED_SERIAL, panel, error);
}

/* A station file is the only copy of a day's wiring work, and --station-out is one slip from --station. */
static gboolean
check_replaceable(const char *path, GError **error)
{
    g_autofree char *text = NULL;

    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return TRUE;
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return pc_fail(error, PC_ERROR_INVALID, "%s is not a plain file; give --station-out a file's name",
                       path);
    text = pc_text_read(path, PC_INI_MAX_BYTES, NULL, error);
    if (text == NULL)
        return FALSE;
    return strstr(text, "driver") == NULL ||
           g_regex_match_simple("^simulated *= *true", text, G_REGEX_MULTILINE, 0) ||
           pc_fail(error, PC_ERROR_INVALID, "%s describes a real station; give --station-out another name",
                   path);
}

static void
wake(GCancellable *cancellable, gpointer data)
{
    g_main_context_wakeup(NULL);
}

static gboolean
serve(PcSimBench *bench, const char *model_name, const char *station_path, GCancellable *stop, GError **error)
{
    g_autofree char *station = NULL;
    gulong handler;

    if (!pc_sim_bench_listen(bench, error))
        return FALSE;
    station = pc_sim_bench_station_text(bench);
    if (!g_file_set_contents(station_path, station, -1, error))
        return FALSE;
    pc_say("serving a simulated %s until Ctrl-C; test it with --station %s", model_name, station_path);
    handler = g_cancellable_connect(stop, G_CALLBACK(wake), NULL, NULL);
    while (!g_cancellable_is_cancelled(stop))
        g_main_context_iteration(NULL, TRUE);
    g_cancellable_disconnect(stop, handler);
    return TRUE;
}

static gboolean
choose_makes(PcSimBench *bench, const char *list, GError **error)
{
    g_auto(GStrv) drivers = g_strsplit(list != NULL ? list : "", ",", -1);

    for (gsize i = 0; drivers[i] != NULL; i++) {
        if (!pc_sim_bench_choose(bench, g_strstrip(drivers[i]), error))
            return FALSE;
    }
    return TRUE;
}

static PcExit
serve_panel(const PcArgs *args, const char *model_name, const PcSimPanel *panel, GError **error)
{
    const char *log_path = pc_args_value(args, "log");
    g_autoptr(PcSignals) signals = pc_signals_new();
    g_autoptr(PcSimBench) bench = pc_sim_bench_new_served();

    pc_sim_world_load(pc_sim_bench_world(bench), panel);
    if (!choose_makes(bench, pc_args_value(args, "drivers"), error) ||
        (log_path != NULL && !pc_sim_bench_log_to(bench, log_path, error)))
        return PC_EXIT_REFUSED;
    if (!serve(bench, model_name, pc_args_value(args, "station-out"), pc_signals_cancellable(signals), error))
        return PC_EXIT_REFUSED;
    if (pc_sim_bench_log_is_whole(bench))
        return PC_EXIT_OK;
    pc_fail(error, PC_ERROR_STORE, "%s lacks events, because a write failed", log_path);
    return PC_EXIT_ERROR;
}

static PcExit
run(const PcArgs *args, GError **error)
{
    const char *model_name = pc_args_has(args, "model") ? pc_args_value(args, "model") : DEFAULT_MODEL;
    PcSimPanel panel;

    if (g_strcmp0(pc_args_operand(args, 0), "serve") != 0) {
        pc_fail(error, PC_ERROR_INVALID, "use `panelcheck sim serve --station-out FILE`");
        return PC_EXIT_REFUSED;
    }
    if (pc_args_require(args, "station-out", "name the station file to write", error) == NULL ||
        !check_replaceable(pc_args_value(args, "station-out"), error) ||
        !make_panel(args, model_name, &panel, error))
        return PC_EXIT_REFUSED;
    return serve_panel(args, model_name, &panel, error);
}

static const PcOption options[] = {
    {"station-out", "FILE", "The station file to write, once the bench is ready"},
    {"model", "MODEL", "The panel in the fixture (default: " DEFAULT_MODEL ")"},
    {"sim-panel", "FILE", "The virtual panel's true values"},
    {"drivers", "NAME,...", "Serve these makes in place of the reference station's"},
    {"log", "FILE", "Write a JSON line for each power event and each violation"},
    {NULL},
};

const PcCommand pc_command_sim = {
    .name = "sim",
    .summary = "Serve the simulated bench on loopback ports",
    .syntax = {.operands = "serve",
               .max_operands = 1,
               .details =
                   "The served bench runs in real time, so give its runs --plan quick or --warmup none.",
               .groups = {options, pc_options_encoding}},
    .run = run,
};

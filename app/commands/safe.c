#include "command.h"
#include "console.h"
#include "json-writer.h"
#include "options.h"
#include "recovery.h"
#include "signals.h"

/* A program that could not be stopped may switch the panel on again, but off is still worth trying. */
static gboolean
switch_off(PcStation *station, GError **error)
{
    PcBench *bench = pc_station_bench(station);
    g_autoptr(GError) rival = NULL;
    const gboolean is_ours = pc_station_seize(station, &rival);

    if (bench->fixture == NULL && bench->supply == NULL)
        return pc_fail(error, PC_ERROR_STILL_POWERED,
                       "%s has no fixture and no supply to switch; switch the panel off by hand",
                       pc_station_path(station));
    if (!pc_sequencer_make_safe(bench, error))
        return FALSE;
    if (!is_ours)
        return pc_fail(error, PC_ERROR_STILL_POWERED,
                       "the power was switched off, but a program that could not be stopped may switch it on "
                       "again: %s",
                       rival->message);
    if (bench->fixture != NULL)
        pc_fixture_set(bench->fixture, PC_LINE_LAMP_BUSY, FALSE, NULL);
    return TRUE;
}

static gboolean
close_cut_off_runs(const char *given_path, gboolean simulated, GError **error)
{
    g_autofree char *path = given_path != NULL ? g_strdup(given_path) : pc_default_db_path(simulated);
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);

    /* A run opens its database before it powers anything. */
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return TRUE;

    g_autoptr(PcStore) store = pc_store_open(path, simulated, error);
    const gboolean ok = store != NULL && pc_recover_runs(store, notes, error);

    for (guint i = 0; i < notes->len; i++)
        pc_say("%s", (const char *)notes->pdata[i]);
    return ok;
}

/* @fault is NULL if the switching was confirmed. */
static void
print_result(const PcArgs *args, const GError *fault, gboolean has_fixture)
{
    g_autoptr(GString) json = g_string_new(NULL);

    if (pc_args_has(args, "json")) {
        pc_json_open(json, NULL, '{');
        pc_json_text(json, "off", fault != NULL ? NULL : has_fixture ? "panel" : "supply");
        pc_json_text(json, "fault", fault != NULL ? fault->message : NULL);
        pc_json_close(json, '}');
        g_string_append_c(json, '\n');
        pc_print(json->str);
    } else if (fault == NULL) {
        pc_print(has_fixture ? "The panel's power is off.\n"
                             : "The supply is off. Switch off by hand whatever else feeds the panel.\n");
    }
}

static PcExit
run(const PcArgs *args, GError **error)
{
    /* Nothing interrupts the switching. */
    g_autoptr(PcSignals) signals = pc_signals_new();
    g_autoptr(PcStation) station =
        pc_station_open(pc_args_value(args, "station"), pc_args_value(args, "encoding"), error);
    g_autoptr(GError) fault = NULL;

    if (station == NULL)
        return PC_EXIT_REFUSED;
    if (pc_args_has(args, "if-idle") && !pc_station_claim(station, error)) {
        g_prefix_error(error, "nothing was switched: ");
        return PC_EXIT_ERROR;
    }
    if (!switch_off(station, &fault))
        pc_say("DO NOT UNPLUG THE PANEL: %s", fault->message);
    print_result(args, fault, pc_station_bench(station)->fixture != NULL);
    if (!close_cut_off_runs(pc_args_value(args, "db"), pc_station_is_simulated(station), error))
        return PC_EXIT_ERROR;
    return fault == NULL ? PC_EXIT_OK : PC_EXIT_ERROR;
}

static const PcOption options[] = {
    {"station", "FILE", "The station file (default: station.ini in the configuration folder)"},
    {"db", "FILE", "The database (default: results.db or simulated.db in the data folder)"},
    {"if-idle", NULL, "Leave a bench that another panelcheck is using alone, and exit with 3"},
    {NULL},
};

const PcCommand pc_command_safe = {
    .name = "safe",
    .summary = "Stop a live run, and switch the panel off now",
    .syntax = {.details =
                   "A run that was cut off is stored as aborted. It exits with 3 if the power cannot be\n"
                   "confirmed off.",
               .groups = {options, pc_options_json, pc_options_encoding}},
    .run = run,
};

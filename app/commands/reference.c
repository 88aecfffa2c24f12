#include "console.h"
#include "dates.h"
#include "number.h"
#include "options.h"
#include "references.h"
#include "terminal-run.h"

#include <string.h>

static const char *const verbs[] = {"enrol", "check", "retire", "list", NULL};

static gint
by_time(gconstpointer a, gconstpointer b)
{
    const gint64 first_ms = (*(const PcRecord *const *)a)->started_ms;
    const gint64 second_ms = (*(const PcRecord *const *)b)->started_ms;

    return (first_ms > second_ms) - (first_ms < second_ms);
}

static void
print_line(const PcRecord *record)
{
    g_autoptr(GString) out = g_string_new(NULL);
    const PcMeasurement *white = pc_record_measurement(record, "white.luminance");

    pc_append(out, PC_STYLE_PLAIN, "%s  %-10s  ", pc_timestamp_text(record->started_ms).text,
              pc_purpose_name(record->purpose));
    pc_append(out, pc_outcome_style(record->verdict), "%-7s", pc_outcome_name(record->verdict));
    pc_append(out, PC_STYLE_PLAIN, "  %s  %s  %s", record->serial, record->model.name, record->station);
    if (white != NULL)
        pc_append(out, PC_STYLE_PLAIN, "  %s cd/m2", pc_number_fixed(white->value, 1).text);
    g_string_append_c(out, '\n');
    pc_print(out->str);
}

static PcExit
list(const PcArgs *args, const PcLabel *label, GError **error)
{
    g_autoptr(PcStore) store = pc_options_open_results(args, NULL, error);
    g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func((GDestroyNotify)pc_record_free);

    if (store == NULL)
        return pc_error_is(*error, PC_ERROR_NOT_FOUND) ? PC_EXIT_FAILED : PC_EXIT_REFUSED;
    for (PcPurpose purpose = PC_PURPOSE_ENROLMENT; purpose < PC_N_PURPOSES; purpose++) {
        const PcFilter filter = {.purpose = purpose, .serial = label != NULL ? label->serial : NULL};
        GPtrArray *runs = pc_store_newest(store, &filter, PC_PARTS_ALL, G_MAXUINT, error);

        if (runs == NULL)
            return PC_EXIT_REFUSED;
        g_ptr_array_extend_and_steal(all, runs);
    }
    g_ptr_array_sort(all, by_time);
    for (guint i = 0; i < all->len; i++) {
        if (pc_args_has(args, "json"))
            pc_run_view_print(all->pdata[i], PC_VIEW_JSON);
        else
            print_line(all->pdata[i]);
    }
    if (all->len == 0)
        pc_say("no such reference panel is in %s", pc_store_path(store));
    return all->len > 0 ? PC_EXIT_OK : PC_EXIT_FAILED;
}

static PcExit
measure(PcInspection *inspection, const PcArgs *args, const char *model_name, gboolean enrol, GError **error)
{
    const char *scan = pc_args_value(args, "serial");
    const PcModel *model = pc_inspection_model(inspection, model_name, error);
    g_autoptr(PcSpecimen) specimen =
        model != NULL ? pc_inspection_admit(model, scan, strlen(scan), NULL, error) : NULL;
    const PcView view = pc_args_has(args, "json") ? PC_VIEW_JSON : PC_VIEW_FULL;
    g_autoptr(PcTerminalRun) terminal =
        specimen != NULL ? pc_terminal_run_new(inspection, view, error) : NULL;

    if (terminal == NULL)
        return PC_EXIT_REFUSED;
    specimen->enrol = enrol;
    pc_terminal_run_test(terminal, specimen);
    return pc_terminal_run_exit_code(terminal);
}

static PcExit
act(const PcArgs *args, const char *verb, const char *serial, GError **error)
{
    g_autoptr(PcInspection) inspection = pc_options_open_inspection(args, error);
    PcStore *store = inspection != NULL ? pc_inspection_store(inspection, error) : NULL;
    const char *station = store != NULL ? pc_station_name(pc_inspection_station(inspection)) : NULL;
    g_autoptr(PcRecord) enrolment = NULL;

    if (store == NULL || !pc_references_find(store, serial, station, &enrolment, error))
        return PC_EXIT_REFUSED;
    pc_inspection_set_plan(inspection, pc_inspection_reference_plan(inspection));
    if (g_str_equal(verb, "enrol")) {
        if (enrolment == NULL || pc_args_has(args, "replace"))
            return measure(inspection, args, pc_args_value(args, "model"), TRUE, error);
        /* New values would make a station that has drifted look right. */
        pc_fail(error, PC_ERROR_INVALID,
                "%s is enrolled already; add --replace only if the station is known to read true", serial);
    } else if (enrolment == NULL) {
        pc_fail(error, PC_ERROR_INVALID, "%s is not a reference panel in %s; see `panelcheck reference list`",
                serial, pc_store_path(store));
    } else if (g_str_equal(verb, "check")) {
        return measure(inspection, args, enrolment->model.name, FALSE, error);
    } else if (pc_references_retire(store, enrolment, station, pc_args_value(args, "operator"), error)) {
        pc_say("%s is no longer a reference panel", serial);
        return PC_EXIT_OK;
    }
    return PC_EXIT_REFUSED;
}

static gboolean
check_options(const PcArgs *args, const char *verb, GError **error)
{
    static const char *const of_enrol[] = {"model", "warmup", "replace"};

    if (verb == NULL)
        return pc_fail(error, PC_ERROR_INVALID, "say what to do: enrol, check, retire or list");
    if (!g_strv_contains(verbs, verb))
        return pc_fail_unknown(error, "action", verb, verbs);
    for (gsize i = 0; i < G_N_ELEMENTS(of_enrol); i++) {
        if (pc_args_has(args, of_enrol[i]) && !g_str_equal(verb, "enrol"))
            return pc_fail(error, PC_ERROR_INVALID, "--%s is for `reference enrol` alone; leave it out",
                           of_enrol[i]);
    }
    return (!g_str_equal(verb, "enrol") ||
            pc_args_require(args, "model", "`panelcheck models` lists the models", error) != NULL) &&
           (g_str_equal(verb, "list") ||
            pc_args_require(args, "serial", "give the reference panel's serial", error) != NULL);
}

static PcExit
run(const PcArgs *args, GError **error)
{
    const char *verb = pc_args_operand(args, 0);
    const char *scan = pc_args_value(args, "serial");
    g_autoptr(PcLabel) label = NULL;

    if (!check_options(args, verb, error))
        return PC_EXIT_REFUSED;
    if (scan == NULL)
        return list(args, NULL, error);
    label = pc_scan_parse(scan, strlen(scan), NULL, error);
    if (label == NULL)
        return PC_EXIT_REFUSED;
    return g_str_equal(verb, "list") ? list(args, label, error) : act(args, verb, label->serial, error);
}

static const PcOption options[] = {
    {"serial", "SCAN", "The reference panel's serial, typed or scanned"},
    {"model", "MODEL", "To enrol: the panel's model"},
    {"warmup", "full|none", "To enrol: the warm-up, which every check then repeats (default: full)"},
    {"replace", NULL, "To enrol: take new values for a panel that has some"},
    {"station", "FILE", "The station file (default: station.ini in the configuration folder)"},
    {"sim", NULL, "Use the simulated bench"},
    {"sim-panel", "FILE", "With --sim: the virtual panel's true values"},
    {"operator", "NAME", "Who does it"},
    {"db", "FILE", "The database (default: results.db or simulated.db in the data folder)"},
    {NULL},
};

const PcCommand pc_command_reference = {
    .name = "reference",
    .summary = "Enrol a reference panel, and check the station against it",
    .syntax = {.operands = "enrol|check|retire|list",
               .max_operands = 1,
               .details =
                   "  enrol   measure the panel in the fixture, and store its values\n"
                   "  check   measure it again; a difference is the station's error, and exits with 3\n"
                   "  retire  make it an ordinary panel again\n"
                   "  list    show the enrolments and checks, oldest first",
               .groups = {options, pc_options_json, pc_options_encoding}},
    .run = run,
};

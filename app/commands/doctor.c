#include "doctor.h"
#include "command.h"
#include "console.h"
#include "json-writer.h"
#include "options.h"
#include "signals.h"

static const struct {
    const char *name;
    PcStyle style;
} levels[] = {
    [PC_FINDING_OK] = {"ok", PC_STYLE_GOOD},
    [PC_FINDING_WARNING] = {"warning", PC_STYLE_CAUTION},
    [PC_FINDING_FAULT] = {"fault", PC_STYLE_BAD},
};

static void
print_line(GString *line)
{
    pc_print(g_string_append_c(line, '\n')->str);
}

static void
print_finding_json(const PcFinding *finding, gpointer data)
{
    g_autoptr(GString) json = g_string_new(NULL);

    pc_json_open(json, NULL, '{');
    pc_json_text(json, "role", finding->role);
    pc_json_text(json, "check", finding->check);
    pc_json_text(json, "outcome", levels[finding->level].name);
    pc_json_text(json, "cause", finding->cause);
    pc_json_text(json, "message", finding->message);
    pc_json_text(json, "cure", finding->cure);
    pc_json_close(json, '}');
    print_line(json);
}

static void
print_finding(const PcFinding *finding, gpointer data)
{
    g_autoptr(GString) line = g_string_new(NULL);

    pc_append(line, levels[finding->level].style, "%-8s", levels[finding->level].name);
    pc_append(line, PC_STYLE_PLAIN, "%-12s %s", finding->role, finding->message);
    if (finding->cure != NULL) {
        g_string_append_c(line, '\n');
        pc_append(line, PC_STYLE_STRONG, "%21sCure: %s", "", finding->cure);
    }
    print_line(line);
}

static void
announce_search(const PcInstrument *instrument, gpointer data)
{
    pc_say("no %s found on %s; trying other settings and drivers there, which can take a minute or two",
           instrument->driver->name, instrument->port);
}

static void
write_plan_json(GString *json, const PcPlan *plan, const PcPlanFit *fit)
{
    pc_json_open(json, NULL, '{');
    pc_json_text(json, "plan", plan->source.name);
    pc_json_boolean(json, "ready", fit->models->len > 0 && fit->faulty_roles == 0);
    pc_json_open(json, "models", '[');
    for (guint i = 0; i < fit->models->len; i++)
        pc_json_text(json, NULL, fit->models->pdata[i]);
    pc_json_close(json, ']');
    pc_json_text(json, "obstacle", fit->obstacle);
    pc_json_close(json, '}');
}

static void
write_plan(GString *line, const PcPlan *plan, const PcPlanFit *fit)
{
    const char *joint = " once the faults are cured: ";

    pc_append(line, PC_STYLE_PLAIN, "plan    %-12s %s", plan->source.name,
              fit->models->len > 0 ? "can run" : "cannot run");
    for (PcRole role = 0; role < PC_N_ROLES; role++) {
        if ((fit->faulty_roles & PC_ROLE_BIT(role)) != 0) {
            pc_append(line, PC_STYLE_PLAIN, "%s%s", joint, pc_role_name(role));
            joint = ", ";
        }
    }
    if (fit->obstacle == NULL)
        return;
    for (guint i = 0; i < fit->models->len; i++)
        pc_append(line, PC_STYLE_PLAIN, "%s%s", i == 0 ? "; only for " : ", ", (char *)fit->models->pdata[i]);
    pc_append(line, PC_STYLE_PLAIN, ": %s", fit->obstacle);
}

static void
print_plans(const PcDoctor *doctor, gboolean as_json)
{
    const GPtrArray *plans = pc_catalog_plans(doctor->catalog);

    if (!as_json)
        pc_print("\n");
    for (guint i = 0; i < plans->len; i++) {
        g_auto(PcPlanFit) fit = pc_doctor_fit_plan(doctor, plans->pdata[i]);
        g_autoptr(GString) line = g_string_new(NULL);

        (as_json ? write_plan_json : write_plan)(line, plans->pdata[i], &fit);
        print_line(line);
    }
}

static PcExit
examine(PcStation *station, const PcCatalog *catalog, gboolean as_json, GError **error)
{
    g_autoptr(PcSignals) signals = pc_signals_new();
    g_autoptr(GError) rival = NULL;
    PcDoctor doctor = {
        .catalog = catalog,
        .bench = pc_station_bench(station),
        .scanner = pc_station_scanner(station),
        .cancellable = pc_signals_cancellable(signals),
        .on_finding = as_json ? print_finding_json : print_finding,
        .on_search = announce_search,
    };

    if (!pc_station_claim(station, &rival)) {
        const PcFinding finding = {
            "station", "link", PC_FINDING_FAULT, rival->message, pc_error_name(PC_ERROR_BUSY), NULL};

        doctor.on_finding(&finding, NULL);
        pc_say("nothing was checked, so as not to disturb a run");
        return PC_EXIT_FAILED;
    }
    pc_doctor_examine(&doctor);
    if (!pc_check_cancelled(doctor.cancellable, error))
        return PC_EXIT_ERROR;
    print_plans(&doctor, as_json);
    if (doctor.n_faults == 0)
        return PC_EXIT_OK;
    pc_say("%u %s found", doctor.n_faults, doctor.n_faults == 1 ? "fault" : "faults");
    return PC_EXIT_FAILED;
}

static PcExit
run(const PcArgs *args, GError **error)
{
    const char *encoding = pc_args_value(args, "encoding");
    g_autoptr(PcCatalog) catalog = pc_site_catalog_load(encoding, error);
    g_autoptr(PcStation) station = NULL;

    if (catalog == NULL)
        return PC_EXIT_REFUSED;
    if (pc_args_has(args, "sim") && pc_args_has(args, "station")) {
        pc_fail(error, PC_ERROR_INVALID, "--sim and --station name two benches; keep one");
        return PC_EXIT_REFUSED;
    }
    station = pc_args_has(args, "sim") ? pc_station_open_simulated(error)
                                       : pc_station_open(pc_args_value(args, "station"), encoding, error);
    if (station == NULL || !pc_station_check_models(station, catalog, error) ||
        !pc_station_record_trace(station, pc_args_value(args, "trace"), error))
        return PC_EXIT_REFUSED;
    return examine(station, catalog, pc_args_has(args, "json"), error);
}

static const PcOption options[] = {
    {"station", "FILE", "The station file (default: station.ini in the configuration folder)"},
    {"sim", NULL, "Check the simulated bench"},
    {"trace", "FILE", "Record all instrument traffic"},
    {NULL},
};

const PcCommand pc_command_doctor = {
    .name = "doctor",
    .summary = "Check a station's devices, and say how to cure what is wrong",
    .syntax = {.details =
                   "It opens only the devices that the file names, switches nothing and moves nothing.\n"
                   "It exits with 1 if it finds a fault.",
               .groups = {options, pc_options_json, pc_options_encoding}},
    .run = run,
};

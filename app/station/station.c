#include "station.h"

#include "claim.h"
#include <string.h>

#define STATION_FORMAT 1
#define ORIGIN_PREFIX "origin."

struct PcStation {
    PcSimBench *sim_bench; /* NULL unless embedded */
    PcHost real_host;      /* unused when embedded */
    PcIni *ini;            /* kept to give the line of a later fault */
    PcBench *bench;
    PcClaim *claim;
    PcScanner *scanner;
    PcCalibration *calibration;
    PcOperator *simulated_operator;
    PcTape *recording; /* nullable */
    PcTape *replay;    /* nullable */
    PcSiteCommand after_verdict;
    char *name;
    char *central;
    gboolean simulated;
    gboolean text_only; /* the files that it names are not read */
};

static void
read_simulated_operator(PcStation *self, PcHost *host, PcIni *ini)
{
    const char *address = pc_ini_text(ini, "station", "simulated_operator", NULL);

    if (address == NULL)
        return;
    /* It would vouch for an adapter or a dark panel that it cannot see. */
    if (!self->simulated)
        pc_ini_refuse(ini, "station", "simulated_operator",
                      "a real station cannot have a simulated operator; remove this line");
    else if (!pc_address_is_remote(address) || pc_address_fault(address) != NULL)
        pc_ini_refuse(ini, "station", "simulated_operator",
                      "cannot read simulated_operator; write tcp://HOST:PORT, as `sim serve` does");
    else
        self->simulated_operator = pc_sim_operator_new(host, address);
}

static void
read_after_verdict(PcSiteCommand *command, PcIni *ini)
{
    const char *line = pc_ini_text(ini, "station", "after_verdict", "");

    command->timeout_s = pc_ini_number(ini, "station", "after_verdict_timeout_s", 10, 0.1, 600);
    if (*line != '\0' && !g_shell_parse_argv(line, NULL, &command->argv, NULL))
        pc_ini_refuse(ini, "station", "after_verdict",
                      "cannot read after_verdict; write a program and its arguments, and close every quote");
}

/* Traces and the journal hold the station file's text, and any user can list a program's arguments. */
const char *
pc_central_address_fault(const char *address)
{
    if (!g_regex_match_simple("^postgres(ql)?://", address, 0, 0))
        return "is no server's address; write postgresql://USER@HOST/DATABASE";
    if (g_regex_match_simple("^[^/]*//[^/@]*:[^/]*@|[?&](ssl)?password=", address, 0, 0))
        return "holds a password; put that in ~/.pgpass";
    return NULL;
}

static void
read_central(PcStation *self, PcIni *ini)
{
    const char *address = pc_ini_text(ini, "station", "central", "");

    if (*address == '\0')
        return;
    self->central = g_strdup(address);
    if (pc_central_address_fault(address) != NULL)
        pc_ini_refuse(ini, "station", "central", "central %s", pc_central_address_fault(address));
}

static gboolean
has_instrument(const PcBench *bench)
{
    for (int role = 0; role < PC_N_ROLES; role++) {
        if (bench->instruments[role] != NULL)
            return TRUE;
    }
    return FALSE;
}

static gboolean
read_station(PcStation *self, PcHost *host, PcIni *ini, GError **error)
{
    pc_ini_check_format(ini, "station", STATION_FORMAT);

    const char *name = pc_ini_text(ini, "station", "name", "");
    self->name = g_strdup(*name != '\0' ? name : g_get_host_name());
    self->simulated = pc_ini_boolean(ini, "station", "simulated", FALSE);
    read_simulated_operator(self, host, ini);
    read_after_verdict(&self->after_verdict, ini);
    read_central(self, ini);
    self->bench = pc_bench_new(host, ini);
    self->scanner = pc_scanner_new(ini);
    /* A trace holds each run's matrix itself. */
    self->calibration = pc_calibration_new(ini, self->replay == NULL && !self->text_only);
    if (!pc_ini_finish(ini, error))
        return FALSE;
    return has_instrument(self->bench) ||
           pc_fail(error, PC_ERROR_INVALID,
                   "%s:1: the station has no instrument; add a group such as [colorimeter], with its driver",
                   pc_ini_name(ini));
}

static char *
find_station_file(GError **error)
{
    char *path = pc_default_station_path();

    if (path == NULL) {
        g_auto(GStrv) folders = pc_config_folders();
        g_autofree char *places = g_strjoinv(" or ", folders);
        pc_fail(error, PC_ERROR_INVALID,
                "there is no station.ini in %s; write one with `panelcheck station new`, name one with "
                "--station, or use the simulated bench with "
                "--sim",
                places);
    }
    return path;
}

PcStation *
pc_station_open(const char *path, const char *encoding, GError **error)
{
    g_autofree char *found = path != NULL ? g_strdup(path) : find_station_file(error);
    g_autoptr(PcIni) ini = found != NULL ? pc_ini_load(found, encoding, error) : NULL;

    if (ini == NULL)
        return NULL;

    g_autoptr(PcStation) self = g_new0(PcStation, 1);
    self->real_host.clock = pc_clock_new_real();
    self->ini = g_steal_pointer(&ini);
    return read_station(self, &self->real_host, self->ini, error) ? g_steal_pointer(&self) : NULL;
}

PcStation *
pc_station_open_text(const char *text, GError **error)
{
    g_autoptr(PcStation) self = g_new0(PcStation, 1);

    self->text_only = TRUE;
    self->real_host.clock = pc_clock_new_real();
    self->ini = pc_ini_parse("the station", text, error);
    if (self->ini == NULL || !read_station(self, &self->real_host, self->ini, error))
        return NULL;
    return g_steal_pointer(&self);
}

PcStation *
pc_station_open_simulated(GError **error)
{
    g_autoptr(PcStation) self = g_new0(PcStation, 1);

    self->sim_bench = pc_sim_bench_new();

    g_autofree char *text = pc_sim_bench_station_text(self->sim_bench);
    self->ini = pc_ini_parse("the simulated station", text, error);
    if (self->ini == NULL || !read_station(self, pc_sim_bench_host(self->sim_bench), self->ini, error))
        return NULL;
    return g_steal_pointer(&self);
}

PcStation *
pc_station_open_trace(const char *path, GError **error)
{
    g_autoptr(PcStation) self = g_new0(PcStation, 1);

    self->real_host.clock = pc_clock_new_virtual();
    self->real_host.tape = self->replay = pc_tape_play(path, self->real_host.clock, error);
    if (self->replay == NULL)
        return NULL;
    g_free(pc_tape_take(self->replay, "software"));

    g_autofree char *text = pc_tape_take(self->replay, "station");
    if (text == NULL)
        pc_tape_refuse(self->replay, "the station is missing");
    if (pc_tape_fault(self->replay) != NULL) {
        g_propagate_error(error, g_error_copy(pc_tape_fault(self->replay)));
        return NULL;
    }
    self->ini = pc_ini_parse("the trace's station", text, error);
    return self->ini != NULL && read_station(self, &self->real_host, self->ini, error)
               ? g_steal_pointer(&self)
               : NULL;
}

gboolean
pc_station_record_trace(PcStation *self, const char *path, GError **error)
{
    PcHost *host = self->bench->host;

    if (path == NULL)
        return TRUE;
    host->tape = self->recording = pc_tape_record(path, host->clock, error);
    pc_tape_put(host->tape, "software", PC_VERSION);
    pc_tape_put(host->tape, "station", pc_ini_source(self->ini));
    return host->tape != NULL;
}

void
pc_station_free(PcStation *self)
{
    if (self == NULL)
        return;
    /* The users of the host go before it. */
    g_clear_pointer(&self->bench, pc_bench_free);
    g_clear_pointer(&self->scanner, pc_scanner_free);
    g_clear_pointer(&self->simulated_operator, pc_sim_operator_free);
    if (pc_tape_fault(self->recording) != NULL)
        g_printerr("panelcheck: %s; it is cut short\n", pc_tape_fault(self->recording)->message);
    g_clear_pointer(&self->recording, pc_tape_free);
    g_clear_pointer(&self->replay, pc_tape_free);
    g_clear_pointer(&self->sim_bench, pc_sim_bench_free);
    g_clear_pointer(&self->real_host.clock, pc_clock_free);
    g_clear_pointer(&self->calibration, pc_calibration_free);
    g_clear_pointer(&self->ini, pc_ini_free);
    g_clear_pointer(&self->claim, pc_claim_free);
    g_strfreev(self->after_verdict.argv);
    g_free(self->name);
    g_free(self->central);
    g_free(self);
}

gboolean
pc_station_check_models(PcStation *self, const PcCatalog *catalog, GError **error)
{
    g_auto(GStrv) keys = pc_ini_keys(self->ini, "stage");

    for (char **key = keys; *key != NULL; key++) {
        g_autoptr(GError) fault = NULL;

        if (g_ascii_strncasecmp(*key, ORIGIN_PREFIX, strlen(ORIGIN_PREFIX)) == 0 &&
            pc_catalog_model(catalog, *key + strlen(ORIGIN_PREFIX), &fault) == NULL)
            pc_ini_refuse(self->ini, "stage", *key, "%s: %s", *key, fault->message);
    }
    pc_calibration_find_models(self->calibration, self->ini, catalog);
    return pc_ini_finish(self->ini, error);
}

const PcCalibration *
pc_station_calibration(const PcStation *self)
{
    return self->calibration;
}

gboolean
pc_station_claim(PcStation *self, GError **error)
{
    if (self->claim == NULL)
        self->claim = pc_claim_new(self->bench, self->ini, FALSE, error);
    return self->claim != NULL;
}

gboolean
pc_station_seize(PcStation *self, GError **error)
{
    if (self->claim == NULL)
        self->claim = pc_claim_new(self->bench, self->ini, TRUE, error);
    return self->claim != NULL;
}

const GArray *
pc_station_claim_fds(const PcStation *self)
{
    return pc_claim_fds(self->claim);
}

const char *
pc_station_text(const PcStation *self)
{
    return pc_ini_source(self->ini);
}

const char *
pc_station_path(const PcStation *self)
{
    return pc_ini_name(self->ini);
}

PcBench *
pc_station_bench(PcStation *self)
{
    return self->bench;
}

const char *
pc_station_name(const PcStation *self)
{
    return self->name;
}

gboolean
pc_station_is_simulated(const PcStation *self)
{
    return self->simulated;
}

const char *
pc_station_central(const PcStation *self)
{
    return self->central;
}

const PcSiteCommand *
pc_station_after_verdict(const PcStation *self)
{
    return &self->after_verdict;
}

PcOperator *
pc_station_simulated_operator(PcStation *self)
{
    return self->simulated_operator;
}

PcScanner *
pc_station_scanner(PcStation *self)
{
    return self->scanner;
}

PcSimBench *
pc_station_sim_bench(PcStation *self)
{
    return self->sim_bench;
}

gboolean
pc_station_insert_panel(PcStation *self, const PcModel *model, const char *serial, const PcVirtualPanel *file,
                        GError **error)
{
    PcSimPanel panel;

    if (self->sim_bench == NULL)
        return TRUE;
    if (!pc_virtual_panel_fill(file, model, serial, &panel, error))
        return FALSE;
    pc_sim_world_load(pc_sim_bench_world(self->sim_bench), &panel);
    return TRUE;
}

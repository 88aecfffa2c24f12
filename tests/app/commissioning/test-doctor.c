#include "cli.h"
#include "cures.h"
#include "doctor.h"
#include "station.h"
#include "suites.h"

#include <fcntl.h>
#include <grp.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

/* The doctor on the embedded bench, whose timeouts cost no time. */
typedef struct {
    PcSimBench *sim;
    PcSimWorld *world;
    GString *station;
    GString *faults; /* "role/check cause: message | cure", a line each */
    guint n_faults;
    gboolean basic_is_ready;
    gboolean standard_is_ready;
} Clinic;

static void
set_up(Clinic *self, gconstpointer data)
{
    self->sim = pc_sim_bench_new();
    self->world = pc_sim_bench_world(self->sim);
    self->station = g_string_new(NULL);
    self->faults = g_string_new(NULL);

    g_autofree char *text = pc_sim_bench_station_text(self->sim);
    g_string_assign(self->station, text);
}

static void
tear_down(Clinic *self, gconstpointer data)
{
    g_string_free(self->station, TRUE);
    g_string_free(self->faults, TRUE);
    pc_sim_bench_free(self->sim);
}

static void
note(const PcFinding *finding, gpointer data)
{
    if (finding->level != PC_FINDING_OK)
        g_string_append_printf(data, "%s/%s %s: %s | %s\n", finding->role, finding->check, finding->cause,
                               finding->message, finding->cure != NULL ? finding->cure : "");
}

static gboolean
is_ready(const PcDoctor *doctor, const char *plan)
{
    g_auto(PcPlanFit) fit = pc_doctor_fit_plan(doctor, pc_catalog_plan(doctor->catalog, plan, NULL));

    return fit.models->len > 0 && fit.faulty_roles == 0;
}

static void
examine(Clinic *self)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcCatalog) catalog = pc_builtin_catalog_load(NULL);
    g_autoptr(PcIni) ini = pc_ini_parse("station", self->station->str, &error);
    g_assert_no_error(error);

    g_autoptr(PcBench) bench = pc_bench_new(pc_sim_bench_host(self->sim), ini);
    PcDoctor doctor = {.catalog = catalog, .bench = bench, .on_finding = note, .data = self->faults};

    g_string_truncate(self->faults, 0);
    pc_doctor_examine(&doctor);
    g_test_message("%s", self->faults->str);
    self->n_faults = doctor.n_faults;
    self->basic_is_ready = is_ready(&doctor, "basic");
    self->standard_is_ready = is_ready(&doctor, "standard");
}

static void
change(Clinic *self, const char *from, const char *to)
{
    g_assert_cmpuint(g_string_replace(self->station, from, to, 1), ==, 1);
}

static void
test_many_faults(Clinic *self, gconstpointer data)
{
    examine(self);
    g_assert_cmpstr(self->faults->str, ==, "");
    g_assert_true(self->standard_is_ready);

    pc_sim_world_set_line(self->world, PC_LINE_LID_SHUT, FALSE);
    change(self, "start=START", "start=!START\nadapter=edp30");
    examine(self);
    pc_assert_contains(self->faults->str, "fixture/lid lid-open");
    pc_assert_contains(self->faults->str, "fixture/start condition");
    pc_assert_contains(self->faults->str, "adapter edp30 suits no model");
    g_assert_cmpuint(self->n_faults, ==, 3);
    g_assert_false(self->standard_is_ready);
}

static void
test_live_rail(Clinic *self, gconstpointer data)
{
    g_autoptr(PcIni) ini = pc_ini_parse("station", self->station->str, NULL);
    g_autoptr(PcBench) bench = pc_bench_new(pc_sim_bench_host(self->sim), ini);

    g_assert_true(pc_supply_set(bench->supply, PC_RAIL_VDD, 3.3, 4, NULL, NULL));
    g_assert_true(pc_supply_output(bench->supply, PC_RAIL_VDD, TRUE, NULL, NULL));
    g_assert_true(pc_fixture_set(bench->fixture, PC_LINE_VDD, TRUE, NULL));
    pc_clock_sleep_us(bench->clock, PC_MS(1000), NULL, NULL);
    pc_instrument_disconnect(&bench->supply->base);
    examine(self);
    pc_assert_contains(self->faults->str, "VDD (channel 3) is on, at 3.30 V");
    g_assert_null(strstr(self->faults->str, "supply/vled"));
    g_assert_true(pc_sim_world_is_powered(self->world));
}

static void
test_swapped_ports(Clinic *self, gconstpointer data)
{
    change(self, "sim://rigol-ds1000z", "sim://was-scope");
    change(self, "sim://rigol-dp800", "sim://rigol-ds1000z");
    change(self, "sim://was-scope", "sim://rigol-dp800");
    examine(self);
    pc_assert_contains(self->faults->str, "belongs under [scope], with driver=rigol-ds1000z");
    pc_assert_contains(self->faults->str, "belongs under [supply], with driver=rigol-dp800");
    g_assert_cmpuint(self->n_faults, ==, 2);
}

/* Every driver that has a port, against every other make of its role. */
static void
test_other_make(gconstpointer data)
{
    const PcRoleClass *role = data;

    for (const PcDriver *const *fitted = role->drivers; *fitted != NULL; fitted++) {
        for (const PcDriver *const *named = role->drivers; *named != NULL; named++) {
            if (!(*fitted)->has_port || !(*named)->has_port)
                continue;

            g_autoptr(PcSimBench) sim = pc_sim_bench_new();
            g_autofree char *text = g_strdup_printf("[%s]\ndriver=%s\nport=sim://%s\n", role->name,
                                                    (*named)->name, (*fitted)->name);
            g_autofree char *advice = g_strdup_printf("set driver=%s under", (*fitted)->name);
            g_autoptr(PcIni) ini = pc_ini_parse("station", text, NULL);

            g_assert_true(pc_sim_bench_choose(sim, (*fitted)->name, NULL));

            g_autoptr(PcInstrument) instrument = pc_instrument_new(role, pc_sim_bench_host(sim), ini);
            g_assert_cmpint(pc_instrument_connect(instrument, NULL, NULL), ==, named == fitted);
            if (named == fitted)
                continue;

            g_test_message("%s taken for %s", (*fitted)->name, (*named)->name);
            g_autofree char *cure = pc_cure_driver(instrument, NULL);
            pc_assert_contains(cure, advice);
        }
    }
}

static void
test_spare_fault(Clinic *self, gconstpointer data)
{
    change(self, "sim://rigol-ds1000z", "/nonexistent/scope");
    examine(self);
    pc_assert_contains(self->faults->str, "scope/link not-found: /nonexistent/scope is not there");
    g_assert_true(self->basic_is_ready);
    g_assert_false(self->standard_is_ready);
}

static void
test_calibration(Clinic *self, gconstpointer data)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autoptr(GDateTime) later = g_date_time_add_days(now, 2);
    g_autofree char *soon = g_date_time_format(later, "[colorimeter]\ncalibration_due=%F");

    change(self, "[colorimeter]", soon);
    change(self, "[scope]", "[scope]\ncalibration_due=2020-01-31");
    examine(self);
    pc_assert_contains(self->faults->str, "colorimeter/calibration");
    pc_assert_contains(self->faults->str, "was due on 2020-01-31");
    g_assert_cmpuint(self->n_faults, ==, 1);
    g_assert_true(self->basic_is_ready);

    change(self, "[supply]", "[supply]\ncalibration_due=2099-01-31\ncalibration_serial=DP8OTHER");
    examine(self);
    pc_assert_contains(self->faults->str, "serial DP8OTHER");
}

static void
test_permission(void)
{
    g_autofree char *path = pc_test_write("device", "", -1);

    g_assert_no_errno(chmod(path, 0600));
    g_autofree char *closed = pc_cure_permission(path);
    pc_assert_contains(closed, "udev rule");

    const struct group *group = getgrgid(getuid() == 0 ? 1 : getgid());
    if (group == NULL || group->gr_gid == 0 || chown(path, (uid_t)-1, group->gr_gid) != 0) {
        g_test_skip("no ordinary group to give the file");
        return;
    }
    g_autofree char *name = g_strdup(group->gr_name);
    g_assert_no_errno(chmod(path, 0660));
    g_autofree char *shared = pc_cure_permission(path);
    pc_assert_contains(shared, name);
    pc_assert_contains(shared, "log in again");
}

/* A supply on a pty that is set to 57600 baud: at any other speed its replies are noise. */
typedef struct {
    int pty;
    int device;
    int stop[2];
} Supply;

static gpointer
play_supply(gpointer data)
{
    Supply *self = data;
    struct pollfd ends[] = {{self->pty, POLLIN}, {self->stop[0], POLLIN}};
    struct termios line;
    char byte = 0;

    while (poll(ends, 2, -1) > 0 && ends[1].revents == 0 && read(self->pty, &byte, 1) == 1) {
        g_assert_no_errno(tcgetattr(self->device, &line));

        const char *reply =
            cfgetospeed(&line) == B57600 ? "RIGOL TECHNOLOGIES,DP832,DP8A000001,00.01.14\n" : "\xF8\x80\n";
        if (byte == '\n')
            g_assert_cmpint(write(self->pty, reply, strlen(reply)), >, 0);
    }
    return NULL;
}

static void
test_serial(void)
{
    Supply supply = {.pty = posix_openpt(O_RDWR | O_NOCTTY)};
    char device[64];

    g_assert_no_errno(unlockpt(supply.pty));
    g_assert_cmpint(ptsname_r(supply.pty, device, sizeof device), ==, 0);
    g_assert_no_errno(pipe(supply.stop));
    supply.device = open(device, O_RDWR | O_NOCTTY);

    GThread *thread = g_thread_new("supply", play_supply, &supply);
    g_autofree char *text = g_strdup_printf("[supply]\ndriver=rigol-dp800\nport=%s\n", device);
    pc_cli_write("serial.ini", text);

    g_autoptr(PcCli) slow = pc_cli_run("doctor --station serial.ini", 1);
    pc_assert_contains(slow->out, "set baud=57600 under [supply]");

    g_assert_no_errno(flock(supply.device, LOCK_EX));
    g_autoptr(GPtrArray) lines = pc_cli_json("doctor --station serial.ini --json", 1);
    pc_assert_member(lines->pdata[0], "cause", "busy");
    pc_assert_contains(json_object_get_string_member(lines->pdata[0], "cure"), "fuser");

    g_assert_cmpint(write(supply.stop[1], "", 1), ==, 1);
    g_thread_join(thread);
    close(supply.device);
    close(supply.pty);
    close(supply.stop[0]);
    close(supply.stop[1]);
}

static void
test_served(void)
{
    g_autoptr(PcCli) server = pc_served_start("");
    g_autoptr(PcCli) doctor = pc_cli_run("doctor --station station.ini", 0);

    pc_assert_contains(doctor->out, "DP832");
    pc_assert_contains(doctor->out, "standard     can run\n");
    pc_cli_expect("doctor --station absent.ini", 2);
    g_assert_cmpuint(pc_served_stop(server), ==, 0);
}

static void
test_during_run(void)
{
    g_autoptr(PcCli) server = pc_served_start("");
    g_autoptr(PcCli) run = pc_cli_start(PC_CLI_RUN " --station station.ini", PC_CLI_PIPED);
    g_autofree char *copy = pc_cli_read("station.ini");

    pc_cli_write("copy.ini", copy);
    pc_served_await("backlight");

    g_autoptr(GPtrArray) lines = pc_cli_json("doctor --station copy.ini --json", 1);
    g_assert_cmpuint(lines->len, ==, 1);
    pc_assert_member(lines->pdata[0], "cause", "busy");
    pc_cli_expect("station teach --station copy.ini", 2);
    pc_cli_expect(PC_CLI_RUN " --station copy.ini", 2);

    g_autofree char *log = pc_cli_read("bench.log");
    g_assert_null(strstr(log, "\"vdd\", \"on\": false"));
    g_assert_null(strstr(log, "\"vdd\",\"on\":false"));
    g_subprocess_send_signal(run->process, SIGTERM);
    pc_cli_finish(run, 3);
    pc_cli_expect("doctor --station copy.ini", 0);
    g_assert_cmpuint(pc_served_stop(server), ==, 1);
}

void
add_doctor_tests(void)
{
    g_test_add("/doctor/many-faults", Clinic, NULL, set_up, test_many_faults, tear_down);
    g_test_add("/doctor/live-rail", Clinic, NULL, set_up, test_live_rail, tear_down);
    g_test_add("/doctor/swapped-ports", Clinic, NULL, set_up, test_swapped_ports, tear_down);
    g_test_add("/doctor/calibration", Clinic, NULL, set_up, test_calibration, tear_down);
    g_test_add("/doctor/spare-fault", Clinic, NULL, set_up, test_spare_fault, tear_down);
    g_test_add_data_func("/doctor/other-make/supply", &pc_supply_role, test_other_make);
    g_test_add_data_func("/doctor/other-make/scope", &pc_scope_role, test_other_make);
    g_test_add_data_func("/doctor/other-make/colorimeter", &pc_colorimeter_role, test_other_make);
    g_test_add_func("/doctor/permission", test_permission);
    g_test_add_func("/doctor/serial", test_serial);
    g_test_add_func("/doctor/served", test_served);
    g_test_add_func("/doctor/during-run", test_during_run);
}

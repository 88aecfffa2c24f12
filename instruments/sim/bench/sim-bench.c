#include "sim-bench.h"

#include "json-writer.h"
#include "sim-electrics.h"
#include "sim-io.h"
#include "sim-operator.h"
#include "sim-optics.h"
#include "sim-sensors.h"
#include "sim-server.h"

#include <errno.h>
#include <stdio.h>

/* Each make answers at "sim://DRIVER". Unless another is chosen, the first make of a role serves it. */
static const struct {
    const PcSimMake *make;
    const char *address_keys[3]; /* the keys of its group that take its address */
    gboolean is_second_unit;     /* of the row above, and serves with it */
} makes[] = {
    {&pc_sim_operator, {"simulated_operator"}},
    {&pc_sim_gpio, {"chip", "pwm"}},
    /* Supplies */
    {&pc_sim_dp832, {"port"}},
    {&pc_sim_spd3303x, {"port"}},
    {&pc_sim_e36312a, {"port"}},
    {&pc_sim_hmp4040, {"port"}},
    {&pc_sim_nge103b, {"port"}},
    {&pc_sim_ka3005p_vdd, {"port"}},
    {&pc_sim_ka3005p_vled, {"vled_port"}, .is_second_unit = TRUE},
    /* Scopes */
    {&pc_sim_ds1000z, {"port"}},
    {&pc_sim_dho800, {"port"}},
    {&pc_sim_sds1000xe, {"port"}},
    /* The panel's link */
    {&pc_sim_i2c, {"device", "aux"}},
    {&pc_sim_kms, {"device"}},
    /* Colorimeters */
    {&pc_sim_ca410, {"port"}},
    {&pc_sim_ca310, {"port"}},
    {&pc_sim_k10, {"port"}},
    {&pc_sim_bm7a, {"port"}},
    {&pc_sim_sr3, {"port"}},
    {&pc_sim_pr655, {"port"}},
    {&pc_sim_pr670, {"port"}},
    {&pc_sim_cr100, {"port"}},
    /* Stages */
    {&pc_sim_grbl, {"port"}},
    /* Sensors */
    {&pc_sim_climate, {"device"}},
    {&pc_sim_ina226, {"vdd_device", "vled_device"}},
};

#define N_MAKES G_N_ELEMENTS(makes)

struct PcSimBench {
    PcHost host;
    PcSimWorld *world;
    gboolean instant;
    gboolean chosen[N_MAKES];
    PcSimDevice *devices[N_MAKES]; /* made when first needed */
    PcSimServer *servers[N_MAKES];
    FILE *log;
};

static PcSimDevice *
device_at(PcSimBench *self, gsize index)
{
    if (self->devices[index] == NULL)
        self->devices[index] = pc_sim_device_new(makes[index].make, self->world, self->instant);
    return self->devices[index];
}

static void
choose(PcSimBench *self, gsize index)
{
    for (gsize i = 0; i < N_MAKES; i++) {
        if (g_str_equal(makes[i].make->role, makes[index].make->role))
            self->chosen[i] = i == index || (i == index + 1 && makes[i].is_second_unit);
    }
}

gboolean
pc_sim_bench_choose(PcSimBench *self, const char *driver, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);

    for (gsize i = 0; i < N_MAKES; i++) {
        if (makes[i].is_second_unit)
            continue;
        if (g_ascii_strcasecmp(driver, makes[i].make->driver) == 0) {
            choose(self, i);
            return TRUE;
        }
        if (makes[i].make != &pc_sim_operator)
            g_string_append_printf(known, "%s%s", known->len > 0 ? ", " : "", makes[i].make->driver);
    }
    return pc_fail(error, PC_ERROR_INVALID, "there is no simulated \"%.60s\"; use one of %s", driver,
                   known->str);
}

static PcStream *
open_device(gpointer data, const char *name, GError **error)
{
    PcSimBench *self = data;

    for (gsize i = 0; i < N_MAKES; i++) {
        if (g_str_equal(name, makes[i].make->driver))
            return pc_sim_device_open(device_at(self, i), self->host.clock);
    }
    pc_fail(error, PC_ERROR_NOT_FOUND, "the simulated bench has no \"%s\"; put a driver's name after sim://",
            name);
    return NULL;
}

static PcSimBench *
bench_new(PcClock *clock, gboolean instant)
{
    PcSimBench *self = g_new0(PcSimBench, 1);

    self->host = (PcHost){.clock = clock, .open_simulated = open_device, .simulated_data = self};
    self->world = pc_sim_world_new(clock);
    self->instant = instant;
    for (gsize i = N_MAKES; i > 0; i--)
        choose(self, i - 1);
    return self;
}

PcSimBench *
pc_sim_bench_new(void)
{
    return bench_new(pc_clock_new_virtual(), FALSE);
}

PcSimBench *
pc_sim_bench_new_served(void)
{
    return bench_new(pc_clock_new_real(), TRUE);
}

static void
stop_listening(PcSimBench *self)
{
    for (gsize i = 0; i < N_MAKES; i++)
        g_clear_pointer(&self->servers[i], pc_sim_server_free);
}

void
pc_sim_bench_free(PcSimBench *self)
{
    if (self == NULL)
        return;
    stop_listening(self);
    for (gsize i = 0; i < N_MAKES; i++)
        g_clear_pointer(&self->devices[i], pc_sim_device_free);
    pc_sim_world_free(self->world);
    pc_clock_free(self->host.clock);
    g_clear_pointer(&self->log, fclose);
    g_free(self);
}

PcSimWorld *
pc_sim_bench_world(PcSimBench *self)
{
    return self->world;
}

PcHost *
pc_sim_bench_host(PcSimBench *self)
{
    return &self->host;
}

gboolean
pc_sim_bench_listen(PcSimBench *self, GError **error)
{
    stop_listening(self);
    for (gsize i = 0; i < N_MAKES; i++) {
        if (!self->chosen[i])
            continue;
        self->servers[i] = pc_sim_server_new(device_at(self, i), error);
        if (self->servers[i] == NULL) {
            stop_listening(self);
            return FALSE;
        }
    }
    return TRUE;
}

static void
log_event(gpointer data, double t_ms, const char *event, gboolean on, const char *rule)
{
    PcSimBench *self = data;
    g_autoptr(GString) json = g_string_new(NULL);

    pc_json_open(json, NULL, '{');
    pc_json_number(json, "t_ms", t_ms);
    pc_json_text(json, "event", event);
    if (rule != NULL)
        pc_json_text(json, "rule", rule);
    else
        pc_json_boolean(json, "on", on);
    pc_json_close(json, '}');

    /* A log with a gap could hide a breach, so it ends at the first failure. */
    if (fprintf(self->log, "%s\n", json->str) < 0 || fflush(self->log) != 0) {
        g_printerr("The event log ends here: %s\n", g_strerror(errno));
        pc_sim_world_set_log(self->world, NULL, NULL);
    }
}

gboolean
pc_sim_bench_log_to(PcSimBench *self, const char *path, GError **error)
{
    FILE *log = fopen(path, "we");

    if (log == NULL)
        return pc_fail(error, PC_ERROR_INVALID, "cannot write the log %s: %s", path, g_strerror(errno));
    g_clear_pointer(&self->log, fclose);
    self->log = log;
    pc_sim_world_set_log(self->world, log_event, self);
    return TRUE;
}

gboolean
pc_sim_bench_log_is_whole(const PcSimBench *self)
{
    return self->log == NULL || !ferror(self->log);
}

static void
append_group(GString *text, const PcSimBench *self, gsize index)
{
    const PcSimMake *make = makes[index].make;

    if (!makes[index].is_second_unit)
        g_string_append_printf(text, "\n[%s]\n", make->role);
    if (make != &pc_sim_operator && !makes[index].is_second_unit)
        g_string_append_printf(text, "driver=%s\n", make->driver);
    if (make->station_keys != NULL)
        g_string_append(text, make->station_keys);
    for (const char *const *key = makes[index].address_keys; *key != NULL; key++) {
        if (self->servers[index] != NULL)
            g_string_append_printf(text, "%s=%s\n", *key, pc_sim_server_address(self->servers[index]));
        else
            g_string_append_printf(text, "%s=sim://%s\n", *key, make->driver);
    }
}

char *
pc_sim_bench_station_text(const PcSimBench *self)
{
    GString *text = g_string_new("# The simulated bench of panelcheck.\n");

    for (gsize i = 0; i < N_MAKES; i++) {
        if (self->chosen[i])
            append_group(text, self, i);
    }
    return g_string_free(text, FALSE);
}

/* A Colorimetry Research CR-100 as a colorimeter. Flicker and response time are not simulated. */
#include "sim-optics.h"

#include "number.h"
#include "sim-meter.h"

#include <string.h>

#define REPLY_US PC_MS(10)
#define MEASURE_US PC_MS(300)
#define MIN_CD_M2 0.0007
#define MAX_CD_M2 5140.0
#define SYNC_AUTO 1
#define CODE_STEADY_SOURCE 101

typedef struct {
    PcSimDevice device;
    guint64 sync_mode;
    PcSimLight last; /* a failed measurement leaves it */
    int warning;
} Cr100;

static void
measure(Cr100 *self, PcSimWire *wire)
{
    const PcSimLight light = pc_sim_meter_sense(self->device.world);

    if (light.Y < MIN_CD_M2) {
        pc_sim_reply_text(wire, MEASURE_US, "ER:-305:M:Light intensity too low or unmeasurable\r\n");
    } else if (light.Y > MAX_CD_M2) {
        pc_sim_reply_text(wire, MEASURE_US, "ER:-306:M:Light intensity too high\r\n");
    } else {
        self->last = light;
        self->warning = self->sync_mode == SYNC_AUTO ? CODE_STEADY_SOURCE : 0;
        pc_sim_reply_text(wire, MEASURE_US, "OK:0:M:No errors\r\n");
    }
}

/* Returns (transfer full): the data that @line asks for, or NULL if it is no query. */
static char *
query(const Cr100 *self, const char *line)
{
    const double values[] = {self->last.X, self->last.Y, self->last.Z};
    char numbers[G_N_ELEMENTS(values)][G_ASCII_DTOSTR_BUF_SIZE];

    if (g_str_equal(line, "RM Warnings"))
        return g_strdup_printf("%d", self->warning);
    if (!g_str_equal(line, "RM XYZ"))
        return g_strdup(g_str_equal(line, "RC Model")      ? "CR-100"
                        : g_str_equal(line, "RC ID")       ? "SIMULATED"
                        : g_str_equal(line, "RC Firmware") ? "1.36"
                                                           : NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(values); i++)
        g_ascii_formatd(numbers[i], sizeof numbers[i], "%.3e", values[i]);
    return g_strjoin(",", numbers[0], numbers[1], numbers[2], NULL);
}

static const char *
after(const char *line, const char *prefix)
{
    return g_str_has_prefix(line, prefix) ? line + strlen(prefix) : "";
}

/* The name under which the setting is confirmed, or NULL if it is refused. */
static const char *
apply_setting(Cr100 *self, const char *line)
{
    double rate_hz = 0;

    if (g_ascii_string_to_unsigned(after(line, "SM SyncMode "), 10, 0, 5, &self->sync_mode, NULL))
        return "SyncMode";
    if (pc_number_parse(after(line, "SM SyncFreq "), &rate_hz) && rate_hz >= 10 && rate_hz <= 10000)
        return "SyncFreq";
    return g_str_equal(line, "SM Mode 0") ? "SM Mode" : NULL;
}

static gsize
receive(PcSimDevice *device, PcSimWire *wire, const guint8 *data, gsize length)
{
    Cr100 *self = (Cr100 *)device;
    const guint8 *cr = memchr(data, '\r', length);
    const gboolean ends_with_cr = cr != NULL && memchr(data, '\n', (gsize)(cr - data)) == NULL;
    char line[64];
    const gsize used = pc_sim_take_line(data, length, ends_with_cr ? '\r' : '\n', line, sizeof line);

    if (used == 0 || line[0] == '\0')
        return used;

    g_autofree char *answer = query(self, line);
    const char *setting = apply_setting(self, line);

    if (g_str_equal(line, "M"))
        measure(self, wire);
    else if (answer != NULL)
        pc_sim_reply_text(wire, REPLY_US, "OK:0:%s:%s\r\n", line, answer);
    else if (setting != NULL)
        pc_sim_reply_text(wire, REPLY_US, "OK:0:%s:No errors\r\n", setting);
    else
        pc_sim_reply_text(wire, REPLY_US, "ER:-500:Invalid command:%s\r\n", line);
    return used;
}

const PcSimMake pc_sim_cr100 = {
    .role = "colorimeter",
    .driver = "cr100",
    .station_keys = PC_SIM_METER_KEYS,
    .size = sizeof(Cr100),
    .receive = receive,
};

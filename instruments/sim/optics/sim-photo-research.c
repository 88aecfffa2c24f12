/* A Photo Research PR-655 or PR-670, with reports 1 and 2. The range and the times are a guess. */
#include "sim-optics.h"

#include "number.h"
#include "sim-meter.h"

#include <string.h>

#define REPLY_US PC_MS(10)
#define REMOTE_US PC_MS(500)
#define MEASURE_US PC_MS(1000)
#define MIN_CD_M2 0.01
#define MAX_CD_M2 30000.0
#define WAKE_WORD "PHOTO"

typedef struct {
    PcSimDevice device;
    gsize heard; /* letters of the wake word; all of them in remote mode */
    gboolean metric;
} PhotoResearch;

static PcNumberText
exponent(double value)
{
    PcNumberText number;

    g_ascii_formatd(number.text, sizeof number.text, "%.3e", value);
    return number;
}

static void
measure(PhotoResearch *self, PcSimWire *wire, gboolean tristimulus)
{
    const PcSimLight light = pc_sim_meter_sense(self->device.world);
    const PcSimLight shown = pc_sim_light_scale(light, self->metric ? 1 : 1 / PC_SIM_CD_M2_PER_FOOT_LAMBERT);
    const PcSimPair xy = pc_sim_light_xy(light);

    if (light.Y < MIN_CD_M2 || light.Y > MAX_CD_M2)
        pc_sim_reply_text(wire, MEASURE_US, "%s\r\n", light.Y < MIN_CD_M2 ? "-0008" : "-0002");
    else if (tristimulus)
        pc_sim_reply_text(wire, MEASURE_US, "00000,0,%s,%s,%s\r\n", exponent(shown.X).text,
                          exponent(shown.Y).text, exponent(shown.Z).text);
    else
        pc_sim_reply_text(wire, MEASURE_US, "00000,0,%s,%s,%s\r\n", exponent(shown.Y).text,
                          pc_number_fixed(xy.x, 4).text, pc_number_fixed(xy.y, 4).text);
}

static gboolean
apply_setting(PhotoResearch *self, const char *line)
{
    static const char *const plain[] = {"SO2", "SE0", "SS0", "SS1", "SS3", NULL};
    double rate_hz = 0;

    if (g_str_equal(line, "SU0") || g_str_equal(line, "SU1")) {
        self->metric = line[2] == '1';
        return TRUE;
    }
    return g_strv_contains(plain, line) ||
           (g_str_has_prefix(line, "SK") && pc_number_parse(line + 2, &rate_hz) && rate_hz >= 20 &&
            rate_hz <= 400);
}

static void
obey(PhotoResearch *self, PcSimWire *wire, const char *line)
{
    if (g_str_equal(line, "M1") || g_str_equal(line, "M2"))
        measure(self, wire, line[1] == '2');
    else if (g_str_equal(line, "D111"))
        pc_sim_reply_text(wire, REPLY_US, "00000,%s\r\n", (const char *)self->device.make->variant);
    else if (g_str_equal(line, "D110") || g_str_equal(line, "D114"))
        pc_sim_reply_text(wire, REPLY_US, "00000,%s\r\n", line[3] == '0' ? "SIMULATED" : "1.00");
    else if (g_str_equal(line, "D601"))
        pc_sim_reply_text(wire, REPLY_US, "00000,0,-1,-1,-1,0,%d,0,0,0,1,2,0,0,0,60.00\r\n", self->metric);
    else
        pc_sim_reply_text(wire, REPLY_US, "%s\r\n", apply_setting(self, line) ? "0000" : "-1000");
}

static gsize
receive(PcSimDevice *device, PcSimWire *wire, const guint8 *data, gsize length)
{
    PhotoResearch *self = (PhotoResearch *)device;
    char line[64];

    if (self->heard < strlen(WAKE_WORD)) {
        self->heard =
            data[0] == (guint8)WAKE_WORD[self->heard] ? self->heard + 1 : data[0] == (guint8)WAKE_WORD[0];
        if (self->heard == strlen(WAKE_WORD))
            pc_sim_reply_text(wire, REMOTE_US, "REMOTE MODE\r\n");
        return 1;
    }
    if (data[0] == 'Q') {
        self->heard = 0;
        return 1;
    }

    const gsize used = pc_sim_take_line(data, length, '\r', line, sizeof line);
    if (used > 0)
        obey(self, wire, line);
    return used;
}

#define MAKE(driver_name, model)                                                                             \
    {                                                                                                        \
        .role = "colorimeter", .driver = (driver_name), .station_keys = PC_SIM_METER_KEYS,                   \
        .size = sizeof(PhotoResearch), .receive = receive, .variant = (model),                               \
    }

const PcSimMake pc_sim_pr655 = MAKE("pr655", "PR-655");
const PcSimMake pc_sim_pr670 = MAKE("pr670", "PR-670");

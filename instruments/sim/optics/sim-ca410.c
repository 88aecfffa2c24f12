/* A CA-410 probe with the range and speed of a CA-P427. Flicker and colour temperature are not simulated,
 * and their commands are refused. */
#include "sim-optics.h"

#include "number.h"
#include "sim-meter.h"

#include <math.h>
#include <string.h>

#define REPLY_US PC_MS(10)
#define ZERO_US PC_MS(10000)
#define MIN_CD_M2 0.001
#define MAX_CD_M2 5000.0
#define VALUE_WIDTH 9

typedef enum {
    MODE_XY = 0,
    MODE_UV = 5,
    MODE_XYZ = 7
} DisplayMode;

typedef struct {
    PcSimDevice device;
    gboolean zeroed;
    gboolean foot_lamberts;
    gboolean external_sync; /* nothing is wired to that input */
    DisplayMode mode;
} Ca410;

/* Nine characters, wherever the point falls. */
static void
append_value(GString *text, double value)
{
    guint decimals = VALUE_WIDTH - 2 - (value < 0);

    for (guint power = 10; fabs(value) >= power && decimals > 1; power *= 10)
        decimals--;

    const PcNumberText number = pc_number_fixed(value, decimals);
    g_string_append_c(text, ',');
    g_string_append_len(text, number.text, (gssize)MIN(strlen(number.text), VALUE_WIDTH));
}

static void
append_displayed(GString *text, DisplayMode mode, PcSimLight light)
{
    const PcSimPair colour = mode == MODE_UV ? pc_sim_light_uv(light) : pc_sim_light_xy(light);

    if (mode == MODE_XYZ) {
        append_value(text, light.X);
        append_value(text, light.Y);
        append_value(text, light.Z);
        return;
    }
    append_value(text, colour.x);
    append_value(text, colour.y);
    append_value(text, light.Y);
}

/* @layout is MES's argument, or 0 for none. */
static void
append_reading(GString *text, const Ca410 *self, int layout, PcSimLight light)
{
    if (layout == 0) {
        const PcSimPair colour = pc_sim_light_xy(light);
        g_string_append_printf(text, " %03ld;%03ld;%s", lround(1000 * colour.x), lround(1000 * colour.y),
                               pc_number_text(pc_number_round(light.Y, 3)).text);
        return;
    }
    g_string_append_c(text, ',');
    g_string_append_c(text, (char)('0' + self->mode));
    append_displayed(text, self->mode, light);
    g_string_append(text, ",+0.00,-99999999");
    if (layout == 2)
        append_displayed(text, MODE_XYZ, light);
}

static void
measure(Ca410 *self, PcSimWire *wire, int layout)
{
    const PcSimLight light = pc_sim_meter_sense(self->device.world);
    const gint64 duration_us = light.Y >= 2 ? PC_MS(50) : light.Y >= 0.15 ? PC_MS(200) : PC_MS(1000);
    const char *refusal = !self->zeroed         ? "ER10"
                          : self->external_sync ? "ER20"
                          : light.Y > MAX_CD_M2 ? "ER22"
                                                : NULL;

    if (refusal != NULL) {
        pc_sim_reply_text(wire, REPLY_US, "%s\r", refusal);
        return;
    }

    const double unit = self->foot_lamberts ? PC_SIM_CD_M2_PER_FOOT_LAMBERT : 1;
    g_autoptr(GString) text = g_string_new(light.Y < MIN_CD_M2 ? "OK04,P1" : "OK00,P1");
    append_reading(text, self, layout, pc_sim_light_scale(light, 1 / unit));
    g_string_append_c(text, '\r');
    pc_sim_reply(wire, REPLY_US + duration_us, text->str, text->len);
}

static gboolean
has_number(const char *line, const char *prefix, double min, double max)
{
    double value = 0;

    return g_str_has_prefix(line, prefix) && pc_number_parse(line + strlen(prefix), &value) && value >= min &&
           value <= max;
}

/* The whole number after @prefix, or -1 if @line is anything else or it is above @max. */
static int
choice(const char *line, const char *prefix, guint max)
{
    guint64 value = 0;

    return g_str_has_prefix(line, prefix) &&
                   g_ascii_string_to_unsigned(line + strlen(prefix), 10, 0, max, &value, NULL)
               ? (int)value
               : -1;
}

static gboolean
apply_setting(Ca410 *self, const char *line)
{
    const int mode = choice(line, "MDS,", MODE_XYZ);
    const int unit = choice(line, "LUS,", 1);

    if (mode == MODE_XY || mode == MODE_UV || mode == MODE_XYZ)
        self->mode = (DisplayMode)mode;
    else if (unit >= 0)
        self->foot_lamberts = unit == 0;
    else if (has_number(line, "SCS,4,", 0.5, 240) || has_number(line, "SCS,5,", 4, 4000) ||
             choice(line, "SCS,", 3) >= 0)
        self->external_sync = strcmp(line, "SCS,2") == 0;
    else
        return choice(line, "COM,", 1) >= 0 || choice(line, "FSC,", 3) >= 0 || choice(line, "MMS,", 1) >= 0 ||
               choice(line, "MCH,", 99) >= 0;
    return TRUE;
}

static const char *
answer(Ca410 *self, const char *line)
{
    if (strcmp(line, "IDO,0,1") == 0 || strcmp(line, "IDO,1,1") == 0)
        return "OK00,CA-410,00800,CA-P427         ,Ver.1.80.0002,SIMULATED,\r";
    if (strcmp(line, "STR,6") == 0)
        return self->foot_lamberts ? "OK00,0\r" : "OK00,1\r";
    if (strcmp(line, "STR,23") == 0)
        return self->zeroed ? "OK00,2\r" : "OK00,0\r";
    return apply_setting(self, line) ? "OK00\r" : "ER10\r";
}

static gsize
receive(PcSimDevice *device, PcSimWire *wire, const guint8 *data, gsize length)
{
    Ca410 *self = (Ca410 *)device;
    char line[64];
    const gsize used = pc_sim_take_line(data, length, '\r', line, sizeof line);

    if (used == 0)
        return 0;

    const int layout = choice(line, "MES,", 2);
    if (layout > 0 || strcmp(line, "MES") == 0) {
        measure(self, wire, MAX(layout, 0));
    } else if (strcmp(line, "ZRC") == 0) {
        self->zeroed = TRUE;
        pc_sim_reply_text(wire, ZERO_US, "OK00\r");
    } else {
        const char *reply = answer(self, line);
        pc_sim_reply(wire, REPLY_US, reply, strlen(reply));
    }
    return used;
}

const PcSimMake pc_sim_ca410 = {
    .role = "colorimeter",
    .driver = "ca410",
    .station_keys = PC_SIM_METER_KEYS,
    .size = sizeof(Ca410),
    .receive = receive,
};

/* A CA-410 probe with the range and speed of a CA-P427, and a CA-310 that is assumed to have the same.
 * Flicker and colour temperature are not simulated, and their commands are refused. */
#include "sim-optics.h"

#include "number.h"
#include "sim-meter.h"

#include <math.h>
#include <string.h>

#define REPLY_US PC_MS(10)
#define ZERO_US PC_MS(10000)
#define MIN_CD_M2 0.001
#define MAX_CD_M2 5000.0
#define MAX_ZERO_CD_M2 0.01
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
    gboolean four_digits; /* in the short layout */
} Analyser;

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

static PcNumberText
short_luminance(double value, int digits)
{
    const int whole_digits = value < 10 ? 1 : (int)log10(value) + 1;

    return pc_number_fixed(value, (guint)MAX(digits - whole_digits, 0));
}

/* @layout is MES's argument, or 0 for none. */
static void
append_reading(GString *text, const Analyser *self, int layout, PcSimLight light)
{
    if (layout == 0) {
        const PcSimPair colour = pc_sim_light_xy(light);
        const int digits = self->four_digits ? 4 : 3;
        const double scale = pow(10, digits);
        g_string_append_printf(text, " %0*ld;%0*ld;%*s", digits, lround(scale * colour.x), digits,
                               lround(scale * colour.y), self->four_digits ? 6 : 0,
                               short_luminance(light.Y, digits).text);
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
measure(Analyser *self, PcSimWire *wire, int layout)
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
apply_setting(Analyser *self, const char *line)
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
answer(Analyser *self, const char *line)
{
    if (strcmp(line, "IDO,0,1") == 0 || strcmp(line, "IDO,1,1") == 0)
        return "OK00,CA-410,00800,CA-P427         ,Ver.1.80.0002,SIMULATED,\r";
    if (strcmp(line, "STR,6") == 0)
        return self->foot_lamberts ? "OK00,0\r" : "OK00,1\r";
    if (strcmp(line, "STR,23") == 0)
        return self->zeroed ? "OK00,2\r" : "OK00,0\r";
    return apply_setting(self, line) ? "OK00\r" : "ER10\r";
}

static const char *
answer_as_ca310(Analyser *self, const char *line)
{
    const int digits = choice(line, "SNF,", 1);
    const gboolean is_shared = choice(line, "SCS,", 3) >= 0 || choice(line, "FSC,", 2) >= 0 ||
                               choice(line, "MCH,", 99) >= 0 || choice(line, "LUS,", 1) >= 0 ||
                               strcmp(line, "MDS,0") == 0;

    if (strcmp(line, "IDO") == 0)
        return "OK00,CA-310          SIMULATED\r";
    if (digits >= 0)
        self->four_digits = digits == 1;
    else if (has_number(line, "SCS,", 40, 200))
        self->external_sync = FALSE;
    else if (choice(line, "COM,", 2) < 0 && !(is_shared && apply_setting(self, line)))
        return "ER10\r";
    return "OK00\r";
}

static gsize
receive(PcSimDevice *device, PcSimWire *wire, const guint8 *data, gsize length)
{
    Analyser *self = (Analyser *)device;
    char line[64];
    const gsize used = pc_sim_take_line(data, length, '\r', line, sizeof line);

    if (used == 0)
        return 0;

    const gboolean is_ca310 = device->make == &pc_sim_ca310;
    const int layout = is_ca310 ? -1 : choice(line, "MES,", 2);
    if (layout > 0 || strcmp(line, "MES") == 0) {
        measure(self, wire, MAX(layout, 0));
    } else if (strcmp(line, "ZRC") == 0) {
        /* Only the CA-410 works its own shutter. */
        self->zeroed = !is_ca310 || pc_sim_world_light(device->world).Y < MAX_ZERO_CD_M2;
        pc_sim_reply_text(wire, ZERO_US, "%s\r", self->zeroed ? "OK00" : "ER21");
    } else {
        const char *reply = is_ca310 ? answer_as_ca310(self, line) : answer(self, line);
        pc_sim_reply(wire, REPLY_US, reply, strlen(reply));
    }
    return used;
}

const PcSimMake pc_sim_ca410 = {
    .role = "colorimeter",
    .driver = "ca410",
    .station_keys = PC_SIM_METER_KEYS,
    .size = sizeof(Analyser),
    .receive = receive,
};

const PcSimMake pc_sim_ca310 = {
    .role = "colorimeter",
    .driver = "ca310",
    .station_keys = PC_SIM_METER_KEYS,
    .size = sizeof(Analyser),
    .receive = receive,
};

/* A Topcon BM-7AC and an SR-3AR. No captured reply was at hand: the order of the lines is documented, but the
 * number formats, ranges and times are a guess. Colour temperature is not simulated. */
#include "sim-optics.h"

#include "number.h"
#include "sim-meter.h"

#define REPLY_US PC_MS(10)
#define ZERO_US PC_MS(15000)
#define BM7A_MEASURE_US PC_MS(500)
#define BM7A_MIN_CD_M2 0.01
#define BM7A_MAX_CD_M2 30000.0
#define BM7A_FACTORS 15
#define SR3_MEASURE_US PC_MS(1000)
/* The spectrum is that of equal energy: 683 lm/W times the 106.857 nm under the photopic curve. */
#define CD_M2_PER_SPECTRAL_RADIANCE 72983.0
#define FIRST_NM 380
#define LAST_NM 780

typedef struct {
    PcSimDevice device;
    gboolean zeroed;
    gboolean slow;
    guint64 factor;
    gboolean remote;
    gboolean without_spectrum;
} Topcon;

static void
append_exponent(GString *text, double value)
{
    char number[G_ASCII_DTOSTR_BUF_SIZE];

    g_string_append_printf(text, "%s\r\n", g_ascii_formatd(number, sizeof number, "%.3E", value));
}

/* Luminance, X, Y, Z, x, y, u', v', and no colour temperature or deviation. */
static void
append_colour(GString *text, PcSimLight light)
{
    const double amounts[] = {light.Y, light.X, light.Y, light.Z};
    const PcSimPair pairs[] = {pc_sim_light_xy(light), pc_sim_light_uv(light)};

    for (gsize i = 0; i < G_N_ELEMENTS(amounts); i++)
        append_exponent(text, amounts[i]);
    for (gsize i = 0; i < G_N_ELEMENTS(pairs); i++)
        g_string_append_printf(text, "%s\r\n%s\r\n", pc_number_fixed(pairs[i].x, 4).text,
                               pc_number_fixed(pairs[i].y, 4).text);
    g_string_append(text, "-1\r\n-1\r\n");
}

static void
acknowledge(PcSimWire *wire, gboolean accepted)
{
    pc_sim_reply_text(wire, REPLY_US, "%s\r\n", accepted ? "OK" : "NO");
}

static gboolean
identify(PcSimWire *wire, const char *line, const char *model)
{
    const char *value = g_str_equal(line, "WHO")   ? model
                        : g_str_equal(line, "SRL") ? "SIMULATED"
                        : g_str_equal(line, "VER") ? "1.00"
                                                   : NULL;

    if (value != NULL)
        pc_sim_reply_text(wire, REPLY_US, "OK\r\n%s\r\nEND\r\n", value);
    return value != NULL;
}

static void
bm7a_measure(Topcon *self, PcSimWire *wire)
{
    const PcSimLight light = pc_sim_meter_sense(self->device.world);
    const int state = light.Y < BM7A_MIN_CD_M2 ? 1 : light.Y > BM7A_MAX_CD_M2 ? 2 : 0;
    g_autoptr(GString) text = g_string_new(NULL);

    g_string_printf(text, "D%d\r\nT%c\r\nMA\r\nX3\r\nY3\r\nZ3\r\nUC\r\nF4\r\nK%u\r\nFG0\r\nGK0\r\n", state,
                    self->slow ? 'S' : 'F', (guint)self->factor);
    append_colour(text, light);
    acknowledge(wire, TRUE);
    pc_sim_reply_text(wire, BM7A_MEASURE_US, "%sEND\r\n", text->str);
}

static void
bm7a_obey(Topcon *self, PcSimWire *wire, const char *line)
{
    if (g_str_equal(line, "ST") && !self->zeroed) {
        pc_sim_reply_text(wire, REPLY_US, "E004\r\n");
    } else if (g_str_equal(line, "ST")) {
        bm7a_measure(self, wire);
    } else if (g_str_equal(line, "CA")) {
        self->zeroed = TRUE;
        acknowledge(wire, TRUE);
        pc_sim_reply_text(wire, ZERO_US, "END\r\n");
    } else if (g_str_equal(line, "TS") || g_str_equal(line, "TF")) {
        self->slow = line[1] == 'S';
        acknowledge(wire, TRUE);
    } else if (!identify(wire, line, "BM-7AC")) {
        acknowledge(wire, g_str_equal(line, "MA") ||
                              (line[0] == 'F' && g_ascii_string_to_unsigned(line + 1, 10, 0, BM7A_FACTORS,
                                                                            &self->factor, NULL)));
    }
}

static void
sr3_measure(Topcon *self, PcSimWire *wire)
{
    const PcSimLight light = pc_sim_meter_sense(self->device.world);
    const double spectral_radiance = light.Y / CD_M2_PER_SPECTRAL_RADIANCE;
    g_autoptr(GString) text = g_string_new("1\r\n100\r\n");

    append_exponent(text, spectral_radiance * (LAST_NM - FIRST_NM + 1));
    append_colour(text, light);
    for (int nm = FIRST_NM; nm <= LAST_NM && !self->without_spectrum; nm++) {
        g_string_append_printf(text, "%d ", nm);
        append_exponent(text, spectral_radiance);
    }
    acknowledge(wire, TRUE);
    pc_sim_reply_text(wire, SR3_MEASURE_US, "%sEND\r\n", text->str);
}

static void
sr3_obey(Topcon *self, PcSimWire *wire, const char *line)
{
    if (g_str_equal(line, "RM") || g_str_equal(line, "LM")) {
        self->remote = line[0] == 'R';
        acknowledge(wire, TRUE);
    } else if (!self->remote) {
        acknowledge(wire, FALSE);
    } else if (g_str_equal(line, "ST")) {
        sr3_measure(self, wire);
    } else if (g_str_equal(line, "D0") || g_str_equal(line, "D1")) {
        self->without_spectrum = line[1] == '1';
        acknowledge(wire, TRUE);
    } else if (!identify(wire, line, "SR-3AR")) {
        acknowledge(wire, g_str_equal(line, "A0") ||
                              (g_str_has_prefix(line, "A1 ") &&
                               g_ascii_string_to_unsigned(line + 3, 10, 10, 250, NULL, NULL)));
    }
}

static gsize
receive(PcSimDevice *device, PcSimWire *wire, const guint8 *data, gsize length)
{
    char line[64];
    const gsize used = pc_sim_take_line(data, length, '\n', line, sizeof line);

    if (used > 0)
        (device->make == &pc_sim_bm7a ? bm7a_obey : sr3_obey)((Topcon *)device, wire, line);
    return used;
}

const PcSimMake pc_sim_bm7a = {
    .role = "colorimeter",
    .driver = "bm7a",
    .station_keys = PC_SIM_METER_KEYS,
    .size = sizeof(Topcon),
    .receive = receive,
};

const PcSimMake pc_sim_sr3 = {
    .role = "colorimeter",
    .driver = "sr3",
    .station_keys = PC_SIM_METER_KEYS,
    .size = sizeof(Topcon),
    .receive = receive,
};

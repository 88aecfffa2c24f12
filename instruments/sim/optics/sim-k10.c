/* A Klein K-10A with no stored matrices. All three channels share one range. It is silent to what it does not
 * know, and that includes the commands that write its flash. */
#include "sim-meter.h"
#include "sim-optics.h"

#include <math.h>
#include <string.h>

#define REPLY_US PC_MS(20)
#define SAMPLE_US PC_MS(125)
#define ZERO_US PC_MS(8000)

#define N_RANGES 6
/* A range is left for a lower one only well inside that one, so that noise does not switch to and fro. */
#define DOWN_SHARE 0.8
#define BLACK_WORDS 19
#define COUNTS_BYTES 15
#define BLACK_COUNT 1200
#define FULL_COUNT 60000
#define MAX_BLACK_CD_M2 0.5
#define NAME_LIST_BYTES (96 * 20)
#define BLOCK_SAMPLES 32
/* A real waveform runs until the next command. This one ends by itself. */
#define WAVEFORM_BLOCKS 10

/* Only the first three are documented. */
static const double range_tops_cd_m2[N_RANGES] = {20, 240, 800, 2500, 5000, 10000};

typedef struct {
    PcSimDevice device;
    int range; /* from 0 */
    gboolean range_is_fixed;
    gboolean aiming_lights;
    gboolean black_is_bad;
    PcSimLight black;
} K10;

static void
append_word(GString *reply, long word)
{
    g_string_append_c(reply, (char)(word >> 8));
    g_string_append_c(reply, (char)(word & 0xFF));
}

static void
append_number(GString *reply, double value)
{
    int exponent = 0;
    const long mantissa = MIN(lround(frexp(fabs(value), &exponent) * 0x8000), 0x7FFF);

    append_word(reply, mantissa | (value < 0 ? 0x8000 : 0));
    g_string_append_c(reply, (char)CLAMP(exponent + 1, -128, 127));
}

static void
append_status(GString *reply, char status)
{
    g_string_append_printf(reply, "<%c>", status);
}

/* Returns the status of a sample of that luminance, having switched range if need be. */
static char
follow_range(K10 *self, double luminance_cd_m2)
{
    const int before = self->range;

    if (!self->range_is_fixed) {
        while (self->range < N_RANGES - 1 && luminance_cd_m2 > range_tops_cd_m2[self->range])
            self->range++;
        while (self->range > 0 && luminance_cd_m2 < DOWN_SHARE * range_tops_cd_m2[self->range - 1])
            self->range--;
    }
    if (luminance_cd_m2 > range_tops_cd_m2[before])
        return before == N_RANGES - 1 ? 'w' : 'v';
    return self->range < before ? 'u' : '0';
}

/* Returns the share of the range's full scale. */
static double
append_sample(K10 *self, GString *reply)
{
    const PcSimLight light = pc_sim_meter_sense(self->device.world);
    const double top_cd_m2 = range_tops_cd_m2[self->range];
    const char status = follow_range(self, light.Y);

    append_number(reply, fmin(light.X, 2 * top_cd_m2) - self->black.X);
    append_number(reply, fmin(light.Y, top_cd_m2) - self->black.Y);
    append_number(reply, (status == '0' ? light.Z : fmin(light.Z, top_cd_m2)) - self->black.Z);
    /* A bit for each channel's odd or even range, and a digit to base three for its pair of ranges. */
    g_string_append_c(reply, (char)(self->range % 2 * 0xE0 + self->range / 2 * (9 + 3 + 1)));
    append_status(reply, (char)(self->aiming_lights ? 'L' : self->black_is_bad ? 'b' : status));
    return fmin(light.Y / top_cd_m2, 1);
}

/* Each sample of the waveform follows one byte of an ordinary reading. The light does not flicker. */
static void
send_waveform(K10 *self, PcSimWire *wire)
{
    for (int block = 1; block <= WAVEFORM_BLOCKS; block++) {
        g_autoptr(GString) side = g_string_new("T2");
        g_autoptr(GString) reply = g_string_new(NULL);
        const long count = BLACK_COUNT + lround(append_sample(self, side) * (FULL_COUNT - BLACK_COUNT));

        for (gsize i = 0; i < BLOCK_SAMPLES; i++) {
            g_string_append_c(reply, (char)(i < side->len ? side->str[i] : '_'));
            append_word(reply, count);
        }
        pc_sim_reply(wire, block * SAMPLE_US, reply->str, reply->len);
    }
}

static void
append_zero(K10 *self, GString *reply)
{
    self->black = pc_sim_world_light(self->device.world);
    self->black_is_bad = self->black.Y > MAX_BLACK_CD_M2;
    for (int i = 0; i < BLACK_WORDS; i++)
        append_word(reply, self->black_is_bad ? FULL_COUNT : BLACK_COUNT);
    append_status(reply, self->black_is_bad ? 'b' : '0');
}

static gboolean
append_answer(K10 *self, const char *command, GString *reply)
{
    if (strcmp(command, "P0") == 0) {
        g_string_append(reply, "K-10-A SIMULATED");
    } else if (strcmp(command, "P2") == 0) {
        g_string_append(reply, "v01.09fh");
    } else if (strcmp(command, "M6") == 0) {
        /* No counts: only the two thermal constants are simulated. */
        g_string_append_len(reply, (const char[COUNTS_BYTES]){[12] = 100, [13] = 100}, COUNTS_BYTES);
    } else if (strcmp(command, "D7") == 0 || strcmp(command, "D4") == 0) {
        for (int i = 0; i < NAME_LIST_BYTES; i++)
            g_string_append_c(reply, '\xFF');
    } else if (strcmp(command, "L0") == 0 || strcmp(command, "L1") == 0) {
        self->aiming_lights = command[1] == '1';
    } else if (strcmp(command, "J7") == 0 || strcmp(command, "J8") == 0) {
        self->range_is_fixed = command[1] == '7';
    } else if (command[0] == 'J' && command[1] >= '1' && command[1] <= '6') {
        self->range = command[1] - '1';
    } else {
        return FALSE;
    }
    append_status(reply, '0');
    return TRUE;
}

static void
obey(K10 *self, PcSimWire *wire, const char *command)
{
    g_autoptr(GString) reply = g_string_new(command);

    if (command[0] == 'N' && command[1] >= '4' && command[1] <= '7') {
        append_sample(self, reply);
        pc_sim_reply(wire, SAMPLE_US / 2 * (1 << (command[1] - '4')), reply->str, reply->len);
    } else if (strcmp(command, "B9") == 0) {
        append_zero(self, reply);
        pc_sim_reply(wire, ZERO_US, reply->str, reply->len);
    } else if (strcmp(command, "T2") == 0) {
        send_waveform(self, wire);
    } else if (append_answer(self, command, reply)) {
        pc_sim_reply(wire, REPLY_US, reply->str, reply->len);
    }
}

/* ArgyllCMS finds a real one by its answer to ";D024", which is "D4" and the list of names. So a command is
 * taken to be the first capital of a line and its last character. */
static gsize
receive(PcSimDevice *device, PcSimWire *wire, const guint8 *data, gsize length)
{
    char line[64] = "";
    const gsize used = pc_sim_take_line(data, length, '\r', line, sizeof line);
    const char *start = line;

    while (*start != '\0' && !g_ascii_isupper(*start))
        start++;
    if (used > 0 && strlen(start) >= 2)
        obey((K10 *)device, wire, (const char[]){start[0], start[strlen(start) - 1], '\0'});
    return used;
}

const PcSimMake pc_sim_k10 = {
    .role = "colorimeter",
    .driver = "k10",
    .station_keys = PC_SIM_METER_KEYS,
    .size = sizeof(K10),
    .receive = receive,
};

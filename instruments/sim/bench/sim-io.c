#include "sim-io.h"

#include <string.h>

#define MAX_REQUEST_BYTES 256
#define MAX_SCREEN_PX 16384
#define EDID_BLOCK_BYTES 128
#define MAX_EDID_BLOCK 255
#define MAX_DPCD_ADDRESS 0xFFFFF
#define MAX_HEX_BYTES 256

/* Nine clocks a byte at 100 kHz, with three bytes of addressing. */
#define EDID_BLOCK_US ((gint64)(EDID_BLOCK_BYTES + 3) * 90)
/* A new picture waits for the next of 60 frames a second. */
#define FRAME_US (G_USEC_PER_SEC / 60)

#define REPLY(wire, delay_us, literal) pc_sim_reply(wire, delay_us, literal "\n", sizeof(literal))

/* The two that are polled all through a run come first. */
static const struct {
    const char *name;
    PcLine line;
} lines[] = {
    {"HEARTBEAT", PC_LINE_HEARTBEAT}, {"LID_SHUT", PC_LINE_LID_SHUT},   {"VDD", PC_LINE_VDD},
    {"VLED", PC_LINE_VLED},           {"ENABLE", PC_LINE_ENABLE},       {"HPD", PC_LINE_HPD},
    {"START", PC_LINE_START},         {"LAMP_BUSY", PC_LINE_LAMP_BUSY}, {"LAMP_PASS", PC_LINE_LAMP_PASS},
    {"LAMP_FAIL", PC_LINE_LAMP_FAIL},
};

/* Each take_ function moves @rest past a whole word and its space, or leaves it and returns FALSE. */
static gboolean
take_until(const char **rest, const char *end)
{
    if (*end != ' ' && *end != '\0')
        return FALSE;
    *rest = *end == ' ' ? end + 1 : end;
    return TRUE;
}

static gboolean
take_words(const char **rest, const char *words)
{
    const char *at = *rest;

    for (; *words != '\0'; words++, at++) {
        if (*at != *words)
            return FALSE;
    }
    return take_until(rest, at);
}

static gboolean
take_number(const char **rest, guint32 max, guint32 *number)
{
    const char *at = *rest;
    guint64 value = 0;

    for (; *at >= '0' && *at <= '9' && value <= max; at++)
        value = value * 10 + (guint64)(*at - '0');
    *number = (guint32)value;
    return at != *rest && value <= max && take_until(rest, at);
}

static gboolean
take_line(const char **rest, PcLine *line)
{
    for (gsize i = 0; i < G_N_ELEMENTS(lines); i++) {
        if (take_words(rest, lines[i].name)) {
            *line = lines[i].line;
            return TRUE;
        }
    }
    return FALSE;
}

static void
reply_hex(PcSimWire *wire, gint64 delay_us, const guint8 *bytes, gsize count)
{
    static const char digits[] = "0123456789abcdef";
    char text[sizeof "ok " + (gsize)2 * MAX_HEX_BYTES] = "ok ";
    gsize length = strlen("ok ");

    for (gsize i = 0; i < count; i++) {
        text[length++] = digits[bytes[i] >> 4];
        text[length++] = digits[bytes[i] & 0xF];
    }
    text[length++] = '\n';
    pc_sim_reply(wire, delay_us, text, length);
}

/* Each request's function returns NULL once it has replied, or else why it refuses. */

static const char *
gpio_set(PcSimWorld *world, PcSimWire *wire, const char *rest)
{
    PcLine line = PC_N_LINES;
    guint32 level = 0;

    if (!take_line(&rest, &line))
        return "no such line";
    if (!take_number(&rest, 1, &level) || *rest != '\0')
        return "a level is 0 or 1";
    if (line == PC_LINE_HPD)
        return "the panel drives HPD";
    pc_sim_world_set_line(world, line, level == 1);
    REPLY(wire, 0, "ok");
    return NULL;
}

static const char *
gpio_get(PcSimWorld *world, PcSimWire *wire, const char *rest)
{
    PcLine line = PC_N_LINES;

    if (!take_line(&rest, &line) || *rest != '\0')
        return "no such line";
    if (pc_sim_world_line(world, line))
        REPLY(wire, 0, "ok 1");
    else
        REPLY(wire, 0, "ok 0");
    return NULL;
}

static const char *
gpio_find(PcSimWorld *world, PcSimWire *wire, const char *rest)
{
    PcLine line = PC_N_LINES;

    if (!take_line(&rest, &line) || *rest != '\0')
        return "no such line";
    if (line == PC_LINE_VDD)
        pc_sim_world_attach_fixture(world);
    REPLY(wire, 0, "ok");
    return NULL;
}

static const char *
pwm(PcSimWorld *world, PcSimWire *wire, const char *rest)
{
    guint32 period_ns = 0;
    guint32 duty_ns = 0;

    if (!take_number(&rest, G_MAXUINT32, &period_ns) || !take_number(&rest, period_ns, &duty_ns) ||
        *rest != '\0')
        return "give a period, and a duty no longer than it";
    pc_sim_world_set_pwm(world, period_ns / 1000.0, duty_ns > 0 ? (double)duty_ns / period_ns : 0);
    REPLY(wire, 0, "ok");
    return NULL;
}

static const char *
i2c(PcSimWorld *world, PcSimWire *wire, const char *rest)
{
    const PcSimPanel *panel = pc_sim_world_panel(world);
    guint32 block = 0;

    if (!take_number(&rest, MAX_EDID_BLOCK, &block) || *rest != '\0')
        return "a block is 0 to 255";

    const gsize start = (gsize)block * EDID_BLOCK_BYTES;
    if (!pc_sim_world_link_is_ready(world) || start >= panel->edid_length) {
        REPLY(wire, 0, "nack");
        return NULL;
    }
    guint8 bytes[EDID_BLOCK_BYTES];
    memset(bytes, 0xFF, sizeof bytes); /* as an unwritten EEPROM reads */
    memcpy(bytes, panel->edid + start, MIN(sizeof bytes, panel->edid_length - start));
    reply_hex(wire, EDID_BLOCK_US, bytes, sizeof bytes);
    return NULL;
}

static const char *
aux(PcSimWorld *world, PcSimWire *wire, const char *rest)
{
    const PcSimPanel *panel = pc_sim_world_panel(world);
    guint32 address = 0;
    guint32 count = 0;

    if (!take_number(&rest, MAX_DPCD_ADDRESS, &address) || !take_number(&rest, MAX_HEX_BYTES, &count) ||
        count == 0 || *rest != '\0')
        return "give a 20-bit address, and a count of 1 to 256";
    if (!panel->faults.aux_elsewhere && !(panel->design.has_hpd && pc_sim_world_link_is_ready(world))) {
        REPLY(wire, 0, "nack");
        return NULL;
    }
    guint8 bytes[MAX_HEX_BYTES] = {0};
    for (guint32 i = 0; i < count; i++)
        bytes[i] = pc_sim_world_dpcd(world, address + i);
    reply_hex(wire, 0, bytes, count);
    return NULL;
}

static const char *
screen_on(PcSimWorld *world, PcSimWire *wire, const char *rest)
{
    guint32 width_px = 0;
    guint32 height_px = 0;
    PcPicture picture;

    if (!take_number(&rest, MAX_SCREEN_PX, &width_px) || !take_number(&rest, MAX_SCREEN_PX, &height_px) ||
        width_px == 0 || height_px == 0)
        return "no such mode";
    if (!pc_picture_from_text(rest, &picture))
        return "no such picture";
    pc_sim_world_start_video(world, (int)width_px, (int)height_px, &picture);
    REPLY(wire, 0, "ok");
    return NULL;
}

static const char *
screen_show(PcSimWorld *world, PcSimWire *wire, const char *rest)
{
    PcPicture picture;

    if (!pc_picture_from_text(rest, &picture))
        return "no such picture";
    if (!pc_sim_world_show(world, &picture))
        return "the screen is off";
    REPLY(wire, FRAME_US, "ok");
    return NULL;
}

static const char *
screen_off(PcSimWorld *world, PcSimWire *wire, const char *rest)
{
    if (*rest != '\0')
        return "no such request";
    pc_sim_world_stop_video(world);
    REPLY(wire, 0, "ok");
    return NULL;
}

static const char *
answer(PcSimWorld *world, PcSimWire *wire, const char *request)
{
    static const struct {
        const char *words;
        const char *(*run)(PcSimWorld *world, PcSimWire *wire, const char *rest);
    } requests[] = {
        {"gpio set", gpio_set},
        {"gpio get", gpio_get},
        {"gpio find", gpio_find},
        {"pwm", pwm},
        {"i2c", i2c},
        {"aux", aux},
        {"screen on", screen_on},
        {"screen show", screen_show},
        {"screen off", screen_off},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(requests); i++) {
        if (take_words(&request, requests[i].words))
            return requests[i].run(world, wire, request);
    }
    return "no such request";
}

static gsize
receive(PcSimDevice *self, PcSimWire *wire, const guint8 *data, gsize length)
{
    char request[MAX_REQUEST_BYTES];
    const gsize used = pc_sim_take_line(data, length, '\n', request, sizeof request);

    if (used == 0)
        return 0;

    const char *refusal = used > sizeof request ? "too long" : answer(self->world, wire, request);
    if (refusal != NULL)
        pc_sim_reply_text(wire, 0, "error %s\n", refusal);
    return used;
}

/* No `adapter` is named: the bench takes every model, so the operator is asked to fit the right one. */
const PcSimMake pc_sim_gpio = {
    .role = "fixture",
    .driver = "gpio",
    .station_keys = "vdd=VDD\nvled=VLED\nenable=ENABLE\nheartbeat=HEARTBEAT\n"
                    "lamp_busy=LAMP_BUSY\nlamp_pass=LAMP_PASS\nlamp_fail=LAMP_FAIL\n"
                    "hpd=HPD\nlid_shut=LID_SHUT\nstart=START\n",
    .size = sizeof(PcSimDevice),
    .receive = receive,
};

const PcSimMake pc_sim_i2c = {
    .role = "edid",
    .driver = "i2c",
    .size = sizeof(PcSimDevice),
    .receive = receive,
};

const PcSimMake pc_sim_kms = {
    .role = "pattern",
    .driver = "kms",
    .station_keys = "connector=eDP-1\nsettle_ms=100\n",
    .size = sizeof(PcSimDevice),
    .receive = receive,
};

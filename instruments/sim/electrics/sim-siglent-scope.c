/* A Siglent SDS1104X-E, with the short forms of its commands.
 *
 * Assumed: the times of replies and arming; clipping at the first and last code; that a setting out of range
 * is ignored; and an empty block for a channel without a record. A waveform's descriptor holds only its
 * lengths. The delay has the sign of the guide's formula for the time of the first point. */
#include "number.h"
#include "sim-acquisition.h"
#include "sim-electrics.h"
#include "sim-scpi.h"

#include <math.h>
#include <string.h>

#define TIME_DIVISIONS 14
#define CODES_PER_DIVISION 25
#define MAX_RATE_HZ 5e8 /* of a channel that shares its converter */
#define REPLY_US 2000
#define ARMING_S 0.05
#define READY_BIT 8192
#define DESCRIPTOR_BYTES 346
#define DESCRIPTOR_LENGTH_AT 36
#define DATA_LENGTH_AT 60
#define CHANNELS "C1|C2|C3|C4"
#define DEPTHS "7K|70K|700K|7M|14K|140K|1.4M|14M" /* the last four are the first, interleaved */
#define N_DEPTHS 4

typedef struct {
    gboolean bare; /* replies have neither header nor unit */
    int bandwidth_limit[PC_SCOPE_CHANNELS];
    int trigger_coupling[PC_SCOPE_CHANNELS];
    int acquire_way;
    int window[3]; /* every how many points, how many, and from which */
    gboolean reports_ready;
} Options;

typedef struct {
    PcSimScpi scpi;
    PcSimAcquisition acquisition;
    Options options;
    int depth;
} Siglent;

#define OPTION(name) offsetof(Siglent, options.name)
#define SETTING(name) offsetof(Siglent, acquisition.settings.name)

static Siglent *
scope_of(const PcSimScpiCall *call)
{
    return (Siglent *)call->device;
}

static PcSimScopeSettings *
settings_of(const PcSimScpiCall *call)
{
    return &scope_of(call)->acquisition.settings;
}

static int
channel_of(const PcSimScpiCall *call)
{
    return MAX(call->suffix - 1, 0);
}

static gboolean
is_interleaved(const PcSimScopeSettings *settings)
{
    return !(settings->shown[0] && settings->shown[1]) && !(settings->shown[2] && settings->shown[3]);
}

static void
start(Siglent *self)
{
    PcSimScopeSettings *settings = &self->acquisition.settings;
    const double points = fmin(7000 * pow(10, self->depth), MAX_RATE_HZ * settings->span_s);

    settings->points = (int)lround(points * (is_interleaved(settings) ? 2 : 1));
    pc_sim_acquisition_start(&self->acquisition, self->scpi.base.instant ? 0 : ARMING_S);
}

static void
catch_up(PcSimScpi *scpi)
{
    pc_sim_acquisition_catch_up(&((Siglent *)scpi)->acquisition);
}

/* A change to what is acquired begins the sweep again. */
static void
changed(PcSimScpiCall *call)
{
    const gsize field = call->command->field;

    if (field >= SETTING(probe_ratio) && field <= SETTING(level_v) &&
        scope_of(call)->acquisition.state != PC_SIM_SCOPE_STOPPED)
        start(scope_of(call));
    catch_up(call->device);
}

static void
give_header(PcSimScpiCall *call)
{
    if (scope_of(call)->options.bare)
        return;
    if (strchr(call->command->header, '#') != NULL)
        g_string_append_printf(call->reply, "C%d:", channel_of(call) + 1);
    g_string_append_printf(call->reply, "%s ", strrchr(call->command->header, ':') + 1);
}

static void
give_text(PcSimScpiCall *call, const char *words, int index)
{
    g_auto(GStrv) list = g_strsplit(words, "|", 0);

    give_header(call);
    g_string_append(call->reply, list[index]);
}

/* The command's words are its unit. */
static void
give_real(PcSimScpiCall *call, double value)
{
    give_header(call);
    pc_sim_scpi_give_number(call, "%.2E", value);
    g_string_append(call->reply, scope_of(call)->options.bare ? "" : call->command->words);
}

/* Takes "0.005", "5MS" and "500MV". */
static gboolean
take_real(PcSimScpiCall *call, double min, double max, double *value)
{
    if (call->n_taken >= call->n_arguments)
        return pc_sim_scpi_fail(call, PC_SIM_SCPI_MISSING_PARAMETER);

    const char *text = call->arguments[call->n_taken++];
    char *unit = NULL;
    double number = g_ascii_strtod(text, &unit);

    if (unit != text && *unit != '\0' && strchr("MUN", *unit) != NULL) {
        number *= *unit == 'M' ? 1e-3 : *unit == 'U' ? 1e-6 : 1e-9;
        unit++;
    }
    if (unit == text || (*unit != '\0' && strcmp(unit, call->command->words) != 0) ||
        !(number >= min - 1e-9 * fabs(min) && number <= max + 1e-9 * fabs(max)))
        return pc_sim_scpi_fail(call, PC_SIM_SCPI_RANGE);
    *value = number;
    return TRUE;
}

static void
query_word(PcSimScpiCall *call)
{
    give_text(call, call->command->words, *pc_sim_scpi_int_field(call));
}

static void
query_real(PcSimScpiCall *call)
{
    give_real(call, *pc_sim_scpi_double_field(call));
}

static void
set_probe(PcSimScpiCall *call)
{
    double ratio = 0;

    if (take_real(call, 0.1, 10000, &ratio) && fabs(pc_sim_scope_nearest_step(ratio) / ratio - 1) < 1e-6)
        pc_sim_scope_set_probe(settings_of(call), channel_of(call), ratio);
}

static void
query_probe(PcSimScpiCall *call)
{
    give_text(call, pc_number_text(*pc_sim_scpi_double_field(call)).text, 0);
}

static void
set_scale(PcSimScpiCall *call)
{
    const double ratio = settings_of(call)->probe_ratio[channel_of(call)];

    take_real(call, 0.0005 * ratio, 10 * ratio, pc_sim_scpi_double_field(call));
}

static void
set_offset(PcSimScpiCall *call)
{
    const double ratio = settings_of(call)->probe_ratio[channel_of(call)];
    const double reach_v = ratio * (settings_of(call)->scale_v[channel_of(call)] / ratio < 0.12 ? 2 : 20);

    take_real(call, -reach_v, reach_v, pc_sim_scpi_double_field(call));
}

/* One level and one slope serve all channels. */
static void
set_level(PcSimScpiCall *call)
{
    PcSimScopeSettings *settings = settings_of(call);
    const double middle_v = -settings->offset_v[channel_of(call)];
    const double reach_v = 4.5 * settings->scale_v[channel_of(call)];

    take_real(call, middle_v - reach_v, middle_v + reach_v, &settings->level_v);
}

static void
query_level(PcSimScpiCall *call)
{
    give_real(call, settings_of(call)->level_v);
}

static void
set_slope(PcSimScpiCall *call)
{
    pc_sim_scpi_take_word(call, call->command->words, &settings_of(call)->falling);
}

static void
query_slope(PcSimScpiCall *call)
{
    give_text(call, call->command->words, settings_of(call)->falling);
}

static void
set_source(PcSimScpiCall *call)
{
    int word = 0;

    if (pc_sim_scpi_take_word(call, "EDGE", &word) && pc_sim_scpi_take_word(call, "SR", &word) &&
        pc_sim_scpi_take_word(call, CHANNELS, &settings_of(call)->source) &&
        pc_sim_scpi_try_word(call, "HT", &word))
        pc_sim_scpi_take_word(call, "OFF", &word);
}

static void
query_source(PcSimScpiCall *call)
{
    give_header(call);
    g_string_append_printf(call->reply, "EDGE,SR,C%d,HT,OFF", settings_of(call)->source + 1);
}

static void
set_bandwidth(PcSimScpiCall *call)
{
    int channel = 0;

    if (pc_sim_scpi_take_word(call, CHANNELS, &channel))
        pc_sim_scpi_take_switch(call, &scope_of(call)->options.bandwidth_limit[channel]);
}

static void
query_bandwidth(PcSimScpiCall *call)
{
    give_header(call);
    for (int channel = 0; channel < PC_SCOPE_CHANNELS; channel++)
        g_string_append_printf(call->reply, "%sC%d,%s", channel > 0 ? "," : "", channel + 1,
                               scope_of(call)->options.bandwidth_limit[channel] ? "ON" : "OFF");
}

static void
set_time_base(PcSimScpiCall *call)
{
    double time_base_s = 0;

    if (take_real(call, 1e-9, 100, &time_base_s))
        settings_of(call)->span_s = TIME_DIVISIONS * pc_sim_scope_nearest_step(time_base_s);
}

static void
query_time_base(PcSimScpiCall *call)
{
    give_real(call, settings_of(call)->span_s / TIME_DIVISIONS);
}

static void
set_delay(PcSimScpiCall *call)
{
    take_real(call, -settings_of(call)->span_s / 2, 100, &settings_of(call)->centre_s);
}

static void
set_depth(PcSimScpiCall *call)
{
    int index = 0;

    if (pc_sim_scpi_take_word(call, DEPTHS, &index) &&
        index / N_DEPTHS == is_interleaved(settings_of(call)) &&
        scope_of(call)->acquisition.state == PC_SIM_SCOPE_FREE_RUNNING)
        scope_of(call)->depth = index % N_DEPTHS;
}

static void
query_depth(PcSimScpiCall *call)
{
    give_text(call, DEPTHS, scope_of(call)->depth + N_DEPTHS * is_interleaved(settings_of(call)));
}

static void
query_rate(PcSimScpiCall *call)
{
    give_real(call, settings_of(call)->points / settings_of(call)->span_s);
}

static void
query_points(PcSimScpiCall *call)
{
    int channel = 0;

    if (pc_sim_scpi_take_word(call, CHANNELS "|D0", &channel))
        give_real(call, settings_of(call)->points);
}

static void
stop(PcSimScpiCall *call)
{
    scope_of(call)->acquisition.state = PC_SIM_SCOPE_STOPPED;
}

static void
sweep(PcSimScpiCall *call, PcSimSweep mode)
{
    settings_of(call)->sweep = (int)mode;
    scope_of(call)->options.reports_ready = TRUE;
    start(scope_of(call));
}

static void
arm(PcSimScpiCall *call)
{
    sweep(call, PC_SIM_SWEEP_SINGLE);
}

static void
set_mode(PcSimScpiCall *call)
{
    int mode = 0;

    if (pc_sim_scpi_try_word(call, "STOP", &mode))
        stop(call);
    else if (pc_sim_scpi_take_word(call, call->command->words, &mode))
        sweep(call, (PcSimSweep)mode);
}

static void
query_mode(PcSimScpiCall *call)
{
    if (scope_of(call)->acquisition.state == PC_SIM_SCOPE_STOPPED)
        give_text(call, "STOP", 0);
    else
        give_text(call, call->command->words, settings_of(call)->sweep);
}

static void
query_status(PcSimScpiCall *call)
{
    give_text(call, "Stop|Arm|Ready|Trig'd|Auto", (int)scope_of(call)->acquisition.state);
}

/* Reading clears it. */
static void
query_news(PcSimScpiCall *call)
{
    Siglent *self = scope_of(call);

    give_header(call);
    g_string_append_printf(call->reply, "%d",
                           self->options.reports_ready * READY_BIT + self->acquisition.has_news);
    self->options.reports_ready = self->acquisition.has_news = FALSE;
}

static void
set_window(PcSimScpiCall *call)
{
    int key = 0;
    double value = 0;

    while (pc_sim_scpi_try_word(call, "SP|NP|FP|TYPE", &key) &&
           pc_sim_scpi_take_number(call, 0, 14e6, &value)) {
        if (key < (int)G_N_ELEMENTS(scope_of(call)->options.window))
            scope_of(call)->options.window[key] = (int)value;
    }
}

static void
give_descriptor(PcSimScpiCall *call, int count)
{
    const guint32 lengths[] = {GUINT32_TO_LE(DESCRIPTOR_BYTES), GUINT32_TO_LE((guint32)count)};
    char descriptor[DESCRIPTOR_BYTES] = "WAVEDESC";

    memcpy(descriptor + DESCRIPTOR_LENGTH_AT, &lengths[0], sizeof *lengths);
    memcpy(descriptor + DATA_LENGTH_AT, &lengths[1], sizeof *lengths);
    g_string_append_len(call->reply, descriptor, sizeof descriptor);
}

/* The codes are signed, and a second LF follows the block. */
static void
query_waveform(PcSimScpiCall *call)
{
    const Siglent *self = scope_of(call);
    const PcSimScopeRecord *record = &self->acquisition.record;
    const int *window = self->options.window;
    const int channel = channel_of(call);
    const int points = record->exists && record->settings.shown[channel] ? record->settings.points : 0;
    const int left = MAX(points - window[2], 0);
    const int stride = MAX(window[0], 1);
    const int count = MIN(left / stride, window[1] > 0 ? window[1] : G_MAXINT);
    gboolean whole = FALSE;

    if (!pc_sim_scpi_take_word(call, "DAT2|ALL", &whole))
        return;
    give_header(call);
    g_string_append_printf(call->reply, "%s,#9%09d", whole ? "ALL" : "DAT2",
                           count + whole * DESCRIPTOR_BYTES);
    if (whole)
        give_descriptor(call, count);
    if (count > 0) {
        const double step_v = record->settings.scale_v[channel] / CODES_PER_DIVISION;
        const PcSimConverter converter = {step_v, 128 + record->settings.offset_v[channel] / step_v,
                                          G_MAXUINT8};
        g_autofree guint16 *codes = g_new(guint16, (gsize)left);

        pc_sim_acquisition_digitise(&self->acquisition, channel, &converter, points, (gsize)window[2],
                                    (gsize)left, codes);
        for (int i = 0; i < count; i++)
            g_string_append_c(call->reply, (char)(codes[i * stride] ^ 0x80));
    }
    g_string_append_c(call->reply, '\n');
    call->delay_us += count;
}

#define WORD pc_sim_scpi_set_word, query_word

static const PcSimScpiCommand commands[] = {
    {":CHDR", WORD, OPTION(bare), "SHORT|OFF"},
    {":C#:TRA", WORD, SETTING(shown), "OFF|ON"},
    {":C#:ATTN", set_probe, query_probe, SETTING(probe_ratio), ""},
    {":C#:CPL", WORD, SETTING(coupling), "D1M|A1M|GND"},
    {":C#:INVS", WORD, SETTING(inverted), "OFF|ON"},
    {":C#:VDIV", set_scale, query_real, SETTING(scale_v), "V"},
    {":C#:OFST", set_offset, query_real, SETTING(offset_v), "V"},
    {":C#:TRLV", set_level, query_level, SETTING(level_v), "V"},
    {":C#:TRSL", set_slope, query_slope, SETTING(falling), "POS|NEG"},
    {":C#:TRCP", WORD, OPTION(trigger_coupling), "DC|AC|HFREJ|LFREJ"},
    {":C#:WF", NULL, query_waveform},
    {":BWL", set_bandwidth, query_bandwidth},
    {":TRSE", set_source, query_source, SETTING(source)},
    {":TRMD", set_mode, query_mode, 0, "AUTO|NORM|SINGLE"},
    {":TDIV", set_time_base, query_time_base, SETTING(span_s), "S"},
    {":TRDL", set_delay, query_real, SETTING(centre_s), "S"},
    {":ACQW", WORD, OPTION(acquire_way), "SAMPLING|AVERAGE"},
    {":MSIZ", set_depth, query_depth, SETTING(points)},
    {":SARA", NULL, query_rate, 0, "Sa/s"},
    {":SANU", NULL, query_points, 0, "pts"},
    {":SAST", NULL, query_status},
    {":INR", NULL, query_news},
    {":ARM", arm},
    {":STOP", stop},
    {":WFSU", set_window},
    {":DI:SW", NULL, pc_sim_scpi_query_constant, 0, "OFF"},
    {":SYSTem:ERRor[:NEXT]"}, /* it has no error queue */
    {NULL},
};

static void
init(PcSimDevice *device)
{
    Siglent *self = (Siglent *)device;
    PcSimScopeSettings settings = {.shown = {TRUE}, .span_s = TIME_DIVISIONS * 1e-6};

    for (int channel = 0; channel < PC_SCOPE_CHANNELS; channel++) {
        settings.probe_ratio[channel] = 1;
        settings.scale_v[channel] = 1;
    }
    self->acquisition = (PcSimAcquisition){.world = device->world, .settings = settings};
    self->options = (Options){0};
    self->depth = N_DEPTHS - 1;
    start(self);
}

static const PcSimScpiDialect dialect = {
    .identity = "Siglent Technologies,SDS1104X-E,SDSSIMULATED01,8.1.6.1.35R2",
    .undefined_header = "",
    .n_channels = PC_SCOPE_CHANNELS,
    .reply_us = REPLY_US,
    .commands = commands,
    .catch_up = catch_up,
    .changed = changed,
};

const PcSimMake pc_sim_sds1000xe = {
    .role = "scope",
    .driver = "siglent-sds1000x-e",
    .station_keys = "shunt_v_per_a=" G_STRINGIFY(PC_SIM_SHUNT_V_PER_A) "\n",
    .size = sizeof(Siglent),
    .init = init,
    .receive = pc_sim_scpi_receive,
    .variant = &dialect,
};

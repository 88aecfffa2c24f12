/* Commands are those of the MSO1000Z/DS1000Z Programming Guide. */
#include "ds1000z.h"

#include "number.h"
#include "scpi.h"

#include <math.h>

#define TIME_DIVISIONS 12
#define VOLT_DIVISIONS 8
#define CODES_PER_DIVISION 25
/* The converter spans about five divisions either way, but the codes at which it saturates are not
 * published. */
#define CLIP_DIVISIONS 4.8
#define MAX_CHUNK_POINTS 250000
#define MAX_RECORD_POINTS 24000000
#define STATE_MARGIN_MS 2000
#define POLL_MS 10

typedef struct {
    PcScope scope;
    double scale_v[PC_N_SIGNALS];
    double time_base_s;
} Ds1000z;

/* The channels on show share the memory, so showing a spare one gives a shorter record. */
typedef struct {
    int points;
    int channels;
} Depth;

static const Depth depths[] = {
    {3000, 4},   {6000, 2},   {12000, 1},   {30000, 4},   {60000, 2},   {120000, 1},
    {300000, 4}, {600000, 2}, {1200000, 1}, {3000000, 4}, {6000000, 2}, {12000000, 1},
};

typedef enum {
    PRE_FORMAT,
    PRE_TYPE,
    PRE_POINTS,
    PRE_AVERAGES,
    PRE_X_INCREMENT,
    PRE_X_ORIGIN,
    PRE_X_REFERENCE,
    PRE_Y_INCREMENT,
    PRE_Y_ORIGIN,
    PRE_Y_REFERENCE,
    N_PREAMBLE_FIELDS,
} PreambleField;

typedef enum {
    STATE_WAIT,
    STATE_STOP,
} State;

static PcScpi
scpi_of(const PcInstrument *base, GCancellable *cancellable)
{
    return (PcScpi){base->stream, "\n", cancellable};
}

/* The least of 1, 2, 5, 10, 20... times @unit that reaches @value. */
static double
step_up(double value, double unit)
{
    static const double steps[] = {1, 2, 5};

    for (gsize i = 0;; i++) {
        const double step = unit * steps[i % 3];

        if (!(step < value * (1 - 1e-9)))
            return step;
        if (i % 3 == 2)
            unit *= 10;
    }
}

/* A setting's header is @group followed by @node. */
static gboolean
set_word(const PcScpi *scpi, const char *group, const char *node, const char *word, GError **error)
{
    g_autofree char *command = g_strconcat(group, node, " ", word, NULL);
    g_autofree char *query = g_strconcat(group, node, "?", NULL);

    return pc_scpi_set_word(scpi, command, query, word, error);
}

static gboolean
set_number(const PcScpi *scpi, const char *group, const char *node, double value, double tolerance,
           GError **error)
{
    g_autofree char *command = g_strconcat(group, node, " ", pc_number_text(value).text, NULL);
    g_autofree char *query = g_strconcat(group, node, "?", NULL);

    return pc_scpi_set_number(scpi, command, query, value, tolerance, error);
}

/* As a header; without its colon, as a parameter. */
static const char *
channel_header(int channel)
{
    static const char *const headers[PC_SCOPE_CHANNELS] = {":CHAN1", ":CHAN2", ":CHAN3", ":CHAN4"};

    return headers[channel - 1];
}

static const Depth *
choose_depth(const Ds1000z *self, int n_wanted, GError **error)
{
    const double span_s = TIME_DIVISIONS * self->time_base_s;
    const double max_interval_s = self->scope.armed.max_interval_s;

    for (gsize i = 0; i < G_N_ELEMENTS(depths); i++) {
        if (depths[i].channels >= n_wanted && span_s / depths[i].points <= max_interval_s * (1 + 1e-9))
            return &depths[i];
    }
    pc_fail(error, PC_ERROR_RANGE, "the memory cannot hold %s s at one sample in %s s",
            pc_number_text(span_s).text, pc_number_text(max_interval_s).text);
    return NULL;
}

static gboolean
set_depth(const Ds1000z *self, const PcScpi *scpi, GError **error)
{
    gboolean wanted[PC_SCOPE_CHANNELS + 1] = {FALSE};
    int n_wanted = 0;

    for (PcSignal signal = 0; signal < PC_N_SIGNALS; signal++) {
        if (self->scope.armed.ranges[signal].wanted) {
            wanted[self->scope.channel[signal]] = TRUE;
            n_wanted++;
        }
    }

    const Depth *depth = choose_depth(self, n_wanted, error);

    if (depth == NULL)
        return FALSE;
    for (int channel = 1, spare = depth->channels - n_wanted; channel <= PC_SCOPE_CHANNELS; channel++) {
        const gboolean shown = wanted[channel] || spare-- > 0;

        if (!set_word(scpi, channel_header(channel), ":DISP", shown ? "1" : "0", error))
            return FALSE;
    }
    return set_number(scpi, ":ACQ", ":MDEP", depth->points, 0, error);
}

static double
centre_v(const PcSignalRange *range)
{
    return (range->low + range->high) / 2;
}

/* The probe's ratio goes first: the ranges of scale and offset follow it. */
static gboolean
set_channel(Ds1000z *self, const PcScpi *scpi, PcSignal signal, GError **error)
{
    const PcSignalRange *range = &self->scope.armed.ranges[signal];
    const char *group = channel_header(self->scope.channel[signal]);
    const double ratio = self->scope.probe_ratio[signal];
    /* The offset reaches past 2 V only from 500 mV a division. */
    const double finest_v = ratio * (fabs(centre_v(range)) > 2 * ratio ? 0.5 : 0.001);
    const double scale_v = step_up(MAX((range->high - range->low) / VOLT_DIVISIONS, finest_v), 0.001 * ratio);

    self->scale_v[signal] = scale_v;
    return set_number(scpi, group, ":PROB", ratio, ratio / 1000, error) &&
           set_word(scpi, group, ":COUP", range->ac_coupled ? "AC" : "DC", error) &&
           set_word(scpi, group, ":BWL", "20M", error) && set_word(scpi, group, ":INV", "0", error) &&
           set_number(scpi, group, ":SCAL", scale_v, scale_v / 100, error) &&
           set_number(scpi, group, ":OFFS", 0 - centre_v(range), scale_v / 10, error);
}

static gboolean
set_channels(Ds1000z *self, const PcScpi *scpi, GError **error)
{
    for (PcSignal signal = 0; signal < PC_N_SIGNALS; signal++) {
        if (self->scope.armed.ranges[signal].wanted && !set_channel(self, scpi, signal, error))
            return FALSE;
    }
    return TRUE;
}

/* The offset is the time at the middle of the screen. */
static gboolean
set_time_base(Ds1000z *self, const PcScpi *scpi, GError **error)
{
    const PcCaptureSetup *setup = &self->scope.armed;
    const double spare = 1.01; /* for the scope's rounding of the offset */

    self->time_base_s = step_up(MAX(spare * (setup->before_s + setup->after_s) / TIME_DIVISIONS, 5e-9), 1e-9);
    return set_word(scpi, ":TIM", ":MODE", "MAIN", error) &&
           set_number(scpi, ":TIM", ":SCAL", self->time_base_s, self->time_base_s / 100, error) &&
           set_number(scpi, ":TIM", ":OFFS", (setup->after_s - setup->before_s) / 2, self->time_base_s / 25,
                      error);
}

static gboolean
set_trigger(const Ds1000z *self, const PcScpi *scpi, GError **error)
{
    const PcCaptureSetup *setup = &self->scope.armed;
    const double scale_v = self->scale_v[setup->trigger];
    const double out_of_reach_v = centre_v(&setup->ranges[setup->trigger]) + CLIP_DIVISIONS * scale_v;

    return set_word(scpi, ":TRIG", ":MODE", "EDGE", error) && set_word(scpi, ":TRIG", ":COUP", "DC", error) &&
           set_word(scpi, ":TRIG:EDGE", ":SOUR", channel_header(self->scope.channel[setup->trigger]) + 1,
                    error) &&
           set_word(scpi, ":TRIG:EDGE", ":SLOP", setup->falling ? "NEG" : "POS", error) &&
           set_number(scpi, ":TRIG:EDGE", ":LEV", setup->untriggered ? out_of_reach_v : setup->level,
                      scale_v / 10, error);
}

static gboolean
await_state(const Ds1000z *self, const PcScpi *scpi, State wanted, GError **error)
{
    static const char *const states[] = {
        [STATE_WAIT] = "WAIT", [STATE_STOP] = "STOP", "RUN", "TD", "AUTO", NULL};
    PcClock *clock = scpi->stream->clock;
    const gint64 deadline_us =
        pc_clock_now_us(clock) + PC_MS(TIME_DIVISIONS * self->time_base_s * 1000 + STATE_MARGIN_MS);
    int state = 0;

    while (pc_scpi_query_choice(scpi, ":TRIG:STAT?", states, &state, error)) {
        if (state == (int)wanted)
            return TRUE;
        if (pc_clock_now_us(clock) >= deadline_us)
            return pc_fail(error, PC_ERROR_CONDITION, "%s (its state is %s); check the probe on channel %d",
                           wanted == STATE_WAIT ? "it did not come to wait for a trigger" : "no trigger came",
                           states[state], self->scope.channel[self->scope.armed.trigger]);
        if (!pc_clock_sleep_us(clock, PC_MS(MAX(POLL_MS, self->time_base_s * 1000)), scpi->cancellable,
                               error))
            break;
    }
    return FALSE;
}

/* The depth can be set only while running. :CLE leaves no old record to be read if somebody stops the
 * scope. RUN after :SING means that an edge would still be missed, and STOP is left from before. */
static gboolean
scope_arm(PcScope *scope, GCancellable *cancellable, GError **error)
{
    Ds1000z *self = (Ds1000z *)scope;
    const PcScpi scpi = scpi_of(&scope->base, cancellable);

    return pc_scpi_forget_errors(&scpi, error) && set_word(&scpi, ":TRIG", ":SWE", "AUTO", error) &&
           pc_scpi_run(&scpi, ":RUN", error) && set_word(&scpi, ":ACQ", ":TYPE", "NORM", error) &&
           set_time_base(self, &scpi, error) && set_depth(self, &scpi, error) &&
           set_channels(self, &scpi, error) && set_trigger(self, &scpi, error) &&
           pc_scpi_run(&scpi, ":STOP", error) && pc_scpi_run(&scpi, ":CLE", error) &&
           pc_scpi_run(&scpi, ":SING", error) && pc_scpi_check_errors(&scpi, error) &&
           await_state(self, &scpi, STATE_WAIT, error);
}

static gboolean
check_preamble(const Ds1000z *self, PcSignal signal, const double *preamble, GError **error)
{
    const double codes_per_division = self->scale_v[signal] / preamble[PRE_Y_INCREMENT];
    const double middle_v = -preamble[PRE_Y_ORIGIN] * preamble[PRE_Y_INCREMENT];

    if (preamble[PRE_POINTS] == 0)
        return pc_fail(error, PC_ERROR_CONDITION, "channel %d holds no record; leave the scope's keys alone",
                       self->scope.channel[signal]);
    if (preamble[PRE_FORMAT] != 0 || preamble[PRE_TYPE] != 2 || preamble[PRE_POINTS] < 1 ||
        preamble[PRE_POINTS] > MAX_RECORD_POINTS || preamble[PRE_X_INCREMENT] <= 0 ||
        preamble[PRE_Y_INCREMENT] <= 0 || fabs(preamble[PRE_Y_REFERENCE] - 127) > CODES_PER_DIVISION)
        return pc_fail(error, PC_ERROR_GARBLED, ":WAV:PRE?: the reply describes no record of raw bytes");
    if (fabs(codes_per_division / CODES_PER_DIVISION - 1) > 0.25 ||
        fabs(middle_v - centre_v(&self->scope.armed.ranges[signal])) > self->scale_v[signal])
        return pc_fail(error, PC_ERROR_CONDITION, "channel %d's record is not on the range that was set",
                       self->scope.channel[signal]);
    if (preamble[PRE_X_INCREMENT] > self->scope.armed.max_interval_s * (1 + 1e-6))
        return pc_fail(error, PC_ERROR_CONDITION, "the record's samples are %s s apart, which is too coarse",
                       pc_number_text(preamble[PRE_X_INCREMENT]).text);
    return TRUE;
}

/* Gives @wave the part of the record that was asked for, which begins at point @first, from 0. */
static gboolean
place_wave(const PcCaptureSetup *setup, const double *preamble, PcWave *wave, gsize *first, GError **error)
{
    const double interval_s = preamble[PRE_X_INCREMENT];
    const double origin_s = preamble[PRE_X_ORIGIN] - preamble[PRE_X_REFERENCE] * interval_s;
    const double from = floor((-setup->before_s - origin_s) / interval_s);
    const double to = ceil((setup->after_s - origin_s) / interval_s);

    if (!(from >= 0 && to < preamble[PRE_POINTS]))
        return pc_fail(error, PC_ERROR_CONDITION, "the record, from %s s, does not cover the time asked for",
                       pc_number_text(origin_s).text);
    *first = (gsize)from;
    wave->count = (gsize)(to - from) + 1;
    wave->start_s = origin_s + from * interval_s;
    wave->interval_s = interval_s;
    return TRUE;
}

/* The window is first opened at 1, so that its start never lies beyond its end. */
static gboolean
read_codes(const PcScpi *scpi, gsize first, gsize count, guint8 *codes, GError **error)
{
    if (!pc_scpi_send(scpi, ":WAV:STAR 1", error))
        return FALSE;
    for (gsize done = 0; done < count; done += MAX_CHUNK_POINTS) {
        const gsize length = MIN(count - done, MAX_CHUNK_POINTS);

        if (!set_number(scpi, ":WAV", ":STOP", (double)(first + done + length), 0, error) ||
            !set_number(scpi, ":WAV", ":STAR", (double)(first + done + 1), 0, error) ||
            !pc_scpi_query_block(scpi, ":WAV:DATA?", codes + done, length, error))
            return FALSE;
    }
    return TRUE;
}

static void
decode(const guint8 *codes, const double *preamble, double scale_v, PcWave *wave)
{
    const float zero = (float)(preamble[PRE_Y_ORIGIN] + preamble[PRE_Y_REFERENCE]);
    const float step_v = (float)preamble[PRE_Y_INCREMENT];
    const double reach = CLIP_DIVISIONS * scale_v / step_v;
    float *values = g_new(float, wave->count);
    guint8 lowest = G_MAXUINT8;
    guint8 highest = 0;

    for (gsize i = 0; i < wave->count; i++) {
        values[i] = ((float)codes[i] - zero) * step_v;
        lowest = MIN(lowest, codes[i]);
        highest = MAX(highest, codes[i]);
    }
    wave->values = values;
    wave->resolution = preamble[PRE_Y_INCREMENT];
    wave->clipped = lowest <= MAX(0, preamble[PRE_Y_REFERENCE] - reach) ||
                    highest >= MIN(G_MAXUINT8, preamble[PRE_Y_REFERENCE] + reach);
}

static gboolean
read_wave(const Ds1000z *self, const PcScpi *scpi, PcSignal signal, PcWave *wave, GError **error)
{
    double preamble[N_PREAMBLE_FIELDS];
    gsize first = 0;

    if (!set_word(scpi, ":WAV", ":SOUR", channel_header(self->scope.channel[signal]) + 1, error) ||
        !set_word(scpi, ":WAV", ":MODE", "RAW", error) || !set_word(scpi, ":WAV", ":FORM", "BYTE", error) ||
        !pc_scpi_query_numbers(scpi, ":WAV:PRE?", preamble, N_PREAMBLE_FIELDS, error) ||
        !check_preamble(self, signal, preamble, error) ||
        !place_wave(&self->scope.armed, preamble, wave, &first, error))
        return FALSE;

    g_autofree guint8 *codes = g_malloc(wave->count);

    if (!read_codes(scpi, first, wave->count, codes, error))
        return FALSE;
    decode(codes, preamble, self->scale_v[signal], wave);
    return TRUE;
}

static gboolean
scope_fetch(PcScope *scope, PcCapture *capture, GCancellable *cancellable, GError **error)
{
    const Ds1000z *self = (const Ds1000z *)scope;
    const PcScpi scpi = scpi_of(&scope->base, cancellable);

    if (scope->armed.untriggered && !pc_scpi_run(&scpi, ":TFOR", error))
        return FALSE;
    if (!await_state(self, &scpi, STATE_STOP, error))
        return FALSE;
    for (PcSignal signal = 0; signal < PC_N_SIGNALS; signal++) {
        if (scope->armed.ranges[signal].wanted &&
            !read_wave(self, &scpi, signal, &capture->waves[signal], error))
            return FALSE;
    }
    return pc_scpi_check_errors(&scpi, error);
}

static gboolean
scope_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    const PcScpi scpi = scpi_of(base, cancellable);
    g_autofree char *identity = pc_scpi_identify(&scpi, "RIGOL*,*1??4Z*", "Rigol DS1000Z", error);

    if (identity != NULL)
        pc_instrument_set_identity(base, "%s", identity);
    return identity != NULL;
}

static const PcScopeOps ops = {.arm = scope_arm, .fetch = scope_fetch};

const PcDriver pc_rigol_ds1000z_driver = {
    .name = "rigol-ds1000z",
    .size = sizeof(Ds1000z),
    .has_port = TRUE,
    .line = {.baud = 9600, .data_bits = 8, .parity = PC_PARITY_NONE, .stop_bits = 1},
    .connect = scope_connect,
    .ops = &ops,
};

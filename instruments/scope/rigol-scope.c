/* Rigol DS1000Z, MSO1000Z and DHO800, after their programming guides. */
#include "number.h"
#include "scope-drivers.h"
#include "sweep.h"

#include <math.h>

#define MAX_CHUNK_BYTES 250000
#define MAX_RECORD_POINTS 25000000
/* Some DS1000Z firmware counts these in every preamble. No depth of memory is the same. */
#define SCREEN_POINTS 1200

typedef struct {
    PcScope scope;
    double scale_v[PC_N_SIGNALS];
    double span_s;
    gboolean set_off; /* by a steady signal that left its range */
} Rigol;

/* A depth, and how many channels are on show for it; 0: those that are wanted. */
typedef struct {
    int points;
    int channels;
} Depth;

typedef struct {
    const char *identity;
    const char *name;
    int time_divisions;
    const Depth *depths; /* rising, and ended by 0 points */
    gboolean words;      /* two bytes a point */
    double codes_per_division;
    double middle_code;
    double
        clip_divisions; /* short of the converter's span: the codes at which it saturates are not published */
    double near_offset_v;
    gboolean preamble_counts_chunk; /* its count of points may be that of the last block read */
    gboolean rolls;                 /* by itself on a slow time base, and then has no trigger */
} Model;

/* The channels on show share the memory, so showing a spare one gives a shorter record. */
static const Depth ds1000z_depths[] = {
    {3000, 4},   {6000, 2},    {12000, 1},   {30000, 4},   {60000, 2},    {120000, 1}, {300000, 4},
    {600000, 2}, {1200000, 1}, {3000000, 4}, {6000000, 2}, {12000000, 1}, {0},
};

static const Depth dho800_depths[] = {{1000},    {10000},       {100000},      {1000000},
                                      {5000000}, {10000000, 2}, {25000000, 1}, {0}};

static const Model ds1000z = {
    .identity = "RIGOL*,*1??4Z*",
    .name = "Rigol DS1000Z",
    .time_divisions = 12,
    .depths = ds1000z_depths,
    .codes_per_division = 25,
    .middle_code = 127,
    .clip_divisions = 4.8,
    .near_offset_v = 2,
};

static const Model dho800 = {
    .identity = "RIGOL*,DHO8?4*",
    .name = "Rigol DHO800 with four channels",
    .time_divisions = 10,
    .depths = dho800_depths,
    .words = TRUE,
    .codes_per_division = 7500,
    .middle_code = 32768,
    .clip_divisions = 4, /* the data sheet's dynamic range */
    .near_offset_v = 1,
    .preamble_counts_chunk = TRUE,
    .rolls = TRUE,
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

static const Model *
model_of(const Rigol *self)
{
    return self->scope.base.driver->variant;
}

static PcScpi
scpi_of(const PcInstrument *base, GCancellable *cancellable)
{
    return (PcScpi){base->stream, "\n", cancellable};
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
choose_depth(const Rigol *self, int n_wanted, GError **error)
{
    const double max_interval_s = self->scope.armed.max_interval_s;

    for (const Depth *depth = model_of(self)->depths; depth->points > 0; depth++) {
        if ((depth->channels == 0 || depth->channels >= n_wanted) &&
            self->span_s / depth->points <= max_interval_s * (1 + 1e-9))
            return depth;
    }
    pc_fail(error, PC_ERROR_RANGE, "the memory cannot hold %s s at one sample in %s s",
            pc_number_text(self->span_s).text, pc_number_text(max_interval_s).text);
    return NULL;
}

static gboolean
set_depth(const Rigol *self, const PcScpi *scpi, GError **error)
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

/* The probe's ratio goes first: the ranges of scale and offset follow it. */
static gboolean
set_channel(Rigol *self, const PcScpi *scpi, PcSignal signal, GError **error)
{
    const PcSignalRange *range = &self->scope.armed.ranges[signal];
    const char *group = channel_header(self->scope.channel[signal]);
    const double ratio = self->scope.probe_ratio[signal];
    const double scale_v = pc_sweep_scale_v(&self->scope, signal, model_of(self)->near_offset_v);

    self->scale_v[signal] = scale_v;
    return set_number(scpi, group, ":PROB", ratio, ratio / 1000, error) &&
           set_word(scpi, group, ":COUP", range->ac_coupled ? "AC" : "DC", error) &&
           set_word(scpi, group, ":BWL", "20M", error) && set_word(scpi, group, ":INV", "0", error) &&
           set_number(scpi, group, ":SCAL", scale_v, scale_v / 100, error) &&
           set_number(scpi, group, ":OFFS", 0 - pc_sweep_centre_v(range), scale_v / 10, error);
}

static gboolean
set_channels(Rigol *self, const PcScpi *scpi, GError **error)
{
    for (PcSignal signal = 0; signal < PC_N_SIGNALS; signal++) {
        if (self->scope.armed.ranges[signal].wanted && !set_channel(self, scpi, signal, error))
            return FALSE;
    }
    return TRUE;
}

/* The offset is the time at the middle of the screen. */
static gboolean
set_time_base(Rigol *self, const PcScpi *scpi, GError **error)
{
    const PcCaptureSetup *setup = &self->scope.armed;
    const double spare = 1.01; /* for the scope's rounding of the offset */
    const Model *model = model_of(self);
    const double time_base_s =
        pc_sweep_step_up(MAX(spare * (setup->before_s + setup->after_s) / model->time_divisions, 5e-9), 1e-9);

    self->span_s = model->time_divisions * time_base_s;
    return (!model->rolls || set_word(scpi, ":TIM", ":ROLL", "0", error)) &&
           set_word(scpi, ":TIM", ":MODE", "MAIN", error) &&
           set_number(scpi, ":TIM", ":SCAL", time_base_s, time_base_s / 100, error) &&
           set_number(scpi, ":TIM", ":OFFS", (setup->after_s - setup->before_s) / 2, time_base_s / 25, error);
}

static gboolean
set_trigger(const Rigol *self, const PcScpi *scpi, GError **error)
{
    const PcCaptureSetup *setup = &self->scope.armed;
    const double scale_v = self->scale_v[setup->trigger];
    const double level_v = pc_sweep_level_v(&self->scope, model_of(self)->clip_divisions * scale_v);

    return set_word(scpi, ":TRIG", ":MODE", "EDGE", error) && set_word(scpi, ":TRIG", ":COUP", "DC", error) &&
           set_word(scpi, ":TRIG:EDGE", ":SOUR", channel_header(self->scope.channel[setup->trigger]) + 1,
                    error) &&
           set_word(scpi, ":TRIG:EDGE", ":SLOP", setup->falling ? "NEG" : "POS", error) &&
           set_number(scpi, ":TRIG:EDGE", ":LEV", level_v, scale_v / 10, error);
}

static gboolean
await_state(const Rigol *self, const PcScpi *scpi, PcSweepState wanted, gboolean *set_off, GError **error)
{
    static const char *const states[] = {
        [PC_SWEEP_WAITING] = "WAIT", [PC_SWEEP_STOPPED] = "STOP", "RUN", "TD", "AUTO", NULL};

    return pc_sweep_await(&self->scope, scpi, ":TRIG:STAT?", states, wanted, self->span_s, set_off, error);
}

/* The depth can be set only while running. :CLE leaves no old record to be read if somebody stops the
 * scope. RUN after :SING means that an edge would still be missed, and STOP is left from before. */
static gboolean
scope_arm(PcScope *scope, GCancellable *cancellable, GError **error)
{
    Rigol *self = (Rigol *)scope;
    const PcScpi scpi = scpi_of(&scope->base, cancellable);

    return pc_scpi_forget_errors(&scpi, error) && set_word(&scpi, ":TRIG", ":SWE", "AUTO", error) &&
           pc_scpi_run(&scpi, ":RUN", error) && set_word(&scpi, ":ACQ", ":TYPE", "NORM", error) &&
           set_time_base(self, &scpi, error) && set_depth(self, &scpi, error) &&
           set_channels(self, &scpi, error) && set_trigger(self, &scpi, error) &&
           pc_scpi_run(&scpi, ":STOP", error) && pc_scpi_run(&scpi, ":CLE", error) &&
           pc_scpi_run(&scpi, ":SING", error) && pc_scpi_check_errors(&scpi, error) &&
           await_state(self, &scpi, PC_SWEEP_WAITING, &self->set_off, error);
}

static gboolean
check_preamble(const Rigol *self, PcSignal signal, const double *preamble, GError **error)
{
    const Model *model = model_of(self);
    const double codes_per_division = self->scale_v[signal] / preamble[PRE_Y_INCREMENT];
    const double middle_v = -preamble[PRE_Y_ORIGIN] * preamble[PRE_Y_INCREMENT];

    if (preamble[PRE_POINTS] == 0)
        return pc_fail(error, PC_ERROR_CONDITION, "channel %d holds no record; leave the scope's keys alone",
                       self->scope.channel[signal]);
    if (preamble[PRE_FORMAT] != model->words || preamble[PRE_TYPE] != 2 || preamble[PRE_POINTS] < 1 ||
        preamble[PRE_POINTS] > MAX_RECORD_POINTS || preamble[PRE_X_INCREMENT] <= 0 ||
        preamble[PRE_Y_INCREMENT] <= 0 ||
        fabs(preamble[PRE_Y_REFERENCE] - model->middle_code) > model->codes_per_division)
        return pc_fail(error, PC_ERROR_GARBLED, ":WAV:PRE?: the reply describes no record of raw codes");
    if (fabs(codes_per_division / model->codes_per_division - 1) > 0.25 ||
        fabs(middle_v - pc_sweep_centre_v(&self->scope.armed.ranges[signal])) > self->scale_v[signal])
        return pc_fail(error, PC_ERROR_CONDITION, "channel %d's record is not on the range that was set",
                       self->scope.channel[signal]);
    return TRUE;
}

/* Passing through the screen's mode makes the preamble forget the last block. Its scaling follows the format.
 */
static gboolean
read_preamble(const Rigol *self, const PcScpi *scpi, PcSignal signal, double *preamble, GError **error)
{
    const Model *model = model_of(self);

    if (!set_word(scpi, ":WAV", ":SOUR", channel_header(self->scope.channel[signal]) + 1, error) ||
        (model->preamble_counts_chunk && !set_word(scpi, ":WAV", ":MODE", "NORM", error)) ||
        !set_word(scpi, ":WAV", ":MODE", "RAW", error) ||
        !set_word(scpi, ":WAV", ":FORM", model->words ? "WORD" : "BYTE", error) ||
        !pc_scpi_query_numbers(scpi, ":WAV:PRE?", preamble, N_PREAMBLE_FIELDS, error))
        return FALSE;
    if ((model->preamble_counts_chunk ? preamble[PRE_POINTS] != 0 : preamble[PRE_POINTS] == SCREEN_POINTS) &&
        !pc_scpi_query_numbers(scpi, ":ACQ:MDEP?", &preamble[PRE_POINTS], 1, error))
        return FALSE;
    return check_preamble(self, signal, preamble, error);
}

/* The window is first opened at 1, so that its start never lies beyond its end. */
static gboolean
read_codes(const PcScpi *scpi, gsize first, gsize count, gsize width, guint8 *bytes, GError **error)
{
    const gsize chunk = MAX_CHUNK_BYTES / width;

    if (!pc_scpi_send(scpi, ":WAV:STAR 1", error))
        return FALSE;
    for (gsize done = 0; done < count; done += chunk) {
        const gsize length = MIN(count - done, chunk);

        if (!set_number(scpi, ":WAV", ":STOP", (double)(first + done + length), 0, error) ||
            !set_number(scpi, ":WAV", ":STAR", (double)(first + done + 1), 0, error) ||
            !pc_scpi_query_block(scpi, ":WAV:DATA?", bytes + done * width, length * width, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean
read_wave(const Rigol *self, const PcScpi *scpi, PcSignal signal, PcWave *wave, GError **error)
{
    const Model *model = model_of(self);
    const gsize width = model->words ? 2 : 1;
    double preamble[N_PREAMBLE_FIELDS];
    gsize first = 0;

    if (!read_preamble(self, scpi, signal, preamble, error))
        return FALSE;

    const PcSweepAxis axis = {
        .points = preamble[PRE_POINTS],
        .origin_s = preamble[PRE_X_ORIGIN] - preamble[PRE_X_REFERENCE] * preamble[PRE_X_INCREMENT],
        .interval_s = preamble[PRE_X_INCREMENT],
    };
    const PcSweepCoding coding = {
        .format = model->words ? PC_CODES_UNSIGNED_16 : PC_CODES_UNSIGNED_8,
        .zero = preamble[PRE_Y_ORIGIN] + preamble[PRE_Y_REFERENCE],
        .step_v = preamble[PRE_Y_INCREMENT],
        .middle = preamble[PRE_Y_REFERENCE],
        .clip_v = model->clip_divisions * self->scale_v[signal],
    };

    if (!pc_sweep_place(&self->scope.armed, &axis, wave, &first, error))
        return FALSE;

    g_autofree guint8 *bytes = g_malloc_n(wave->count, width);

    if (!read_codes(scpi, first, wave->count, width, bytes, error))
        return FALSE;
    pc_sweep_decode(&coding, bytes, wave);
    return TRUE;
}

static gboolean
scope_fetch(PcScope *scope, PcCapture *capture, GCancellable *cancellable, GError **error)
{
    const Rigol *self = (const Rigol *)scope;
    const PcScpi scpi = scpi_of(&scope->base, cancellable);

    if (scope->armed.untriggered && !self->set_off && !pc_scpi_run(&scpi, ":TFOR", error))
        return FALSE;
    if (!await_state(self, &scpi, PC_SWEEP_STOPPED, NULL, error))
        return FALSE;
    for (PcSignal signal = 0; signal < PC_N_SIGNALS; signal++) {
        if (scope->armed.ranges[signal].wanted &&
            !read_wave(self, &scpi, signal, &capture->waves[signal], error))
            return FALSE;
    }
    /* That record was not taken when it was asked for, so nothing may pass on it. */
    capture->waves[scope->armed.trigger].clipped |= self->set_off;
    return pc_scpi_check_errors(&scpi, error);
}

static gboolean
scope_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    const PcScpi scpi = scpi_of(base, cancellable);
    const Model *model = base->driver->variant;
    g_autofree char *identity = pc_scpi_identify(&scpi, model->identity, model->name, error);

    if (identity != NULL)
        pc_instrument_set_identity(base, "%s", identity);
    return identity != NULL;
}

static const PcScopeOps ops = {.arm = scope_arm, .fetch = scope_fetch};

const PcDriver pc_rigol_ds1000z_driver = {
    .name = "rigol-ds1000z",
    .size = sizeof(Rigol),
    .has_port = TRUE,
    .line = {.baud = 9600, .data_bits = 8, .parity = PC_PARITY_NONE, .stop_bits = 1},
    .connect = scope_connect,
    .ops = &ops,
    .variant = &ds1000z,
};

const PcDriver pc_rigol_dho800_driver = {
    .name = "rigol-dho800",
    .size = sizeof(Rigol),
    .has_port = TRUE,
    .line = {.baud = 9600, .data_bits = 8, .parity = PC_PARITY_NONE, .stop_bits = 1},
    .connect = scope_connect,
    .ops = &ops,
    .variant = &dho800,
};

/* Siglent SDS1104X-E and SDS1204X-E. Sources disagree on the sign of the trigger's delay, so the trigger
 * stays in the middle of the screen, where the sign does not matter. */
#include "number.h"
#include "scope-drivers.h"
#include "siglent-link.h"
#include "sweep.h"

#include <math.h>
#include <string.h>

#define TIME_DIVISIONS 14
#define CODES_PER_DIVISION 25
#define CLIP_DIVISIONS 4.8 /* the codes at which it saturates are not published */
#define LEVEL_DIVISIONS 4
#define NEAR_OFFSET_V 2
#define REPLY_DIGITS 3
#define MAX_RECORD_POINTS 14000000
#define NEW_RECORD_BIT 1 /* of INR?, which clears when it is read */
#define FREE_RUN_MS 200
#define FREE_RUN_TRIES 10

typedef struct {
    PcScope scope;
    double scale_v[PC_N_SIGNALS];
    double span_s;
} Siglent;

typedef struct {
    char text[16];
} Header;

static const char *const states[] = {
    [PC_SWEEP_WAITING] = "Ready", [PC_SWEEP_STOPPED] = "Stop", "Arm", "Trig'd", "Auto", "Roll", NULL};

static PcScpi
scpi_of(const PcInstrument *base, GCancellable *cancellable)
{
    return (PcScpi){base->stream, "\n", cancellable};
}

static Header
header(int channel, const char *node)
{
    Header made;

    g_snprintf(made.text, sizeof made.text, "C%d:%s", channel, node);
    return made;
}

static gboolean
set_number(const PcScpi *scpi, const char *name, double value, double tolerance, GError **error)
{
    return pc_siglent_set_number(scpi, name, pc_number_text(value).text, value, tolerance, error);
}

/* With all channels on, the converters never interleave, which would change the list of depths. */
static gboolean
set_depth(const Siglent *self, const PcScpi *scpi, GError **error)
{
    static const struct {
        double points;
        const char *word;
    } depths[] = {{7e3, "7K"}, {7e4, "70K"}, {7e5, "700K"}, {7e6, "7M"}};
    const double max_interval_s = self->scope.armed.max_interval_s;

    for (int channel = 1; channel <= PC_SCOPE_CHANNELS; channel++) {
        if (!pc_siglent_set_word(scpi, header(channel, "TRA").text, "ON", error))
            return FALSE;
    }
    for (gsize i = 0; i < G_N_ELEMENTS(depths); i++) {
        if (self->span_s / depths[i].points <= max_interval_s * (1 + 1e-9))
            return pc_siglent_set_number(scpi, "MSIZ", depths[i].word, depths[i].points, 0.5, error);
    }
    return pc_fail(error, PC_ERROR_RANGE, "the memory cannot hold %s s at one sample in %s s",
                   pc_number_text(self->span_s).text, pc_number_text(max_interval_s).text);
}

static gboolean
set_time_base(Siglent *self, const PcScpi *scpi, GError **error)
{
    const double half_s = 1.01 * MAX(self->scope.armed.before_s, self->scope.armed.after_s);
    const double time_base_s = pc_sweep_step_up(2 * half_s / TIME_DIVISIONS, 1e-9);

    self->span_s = TIME_DIVISIONS * time_base_s;
    return set_number(scpi, "TDIV", time_base_s, time_base_s / 100, error) &&
           set_number(scpi, "TRDL", 0, time_base_s / 1e4, error);
}

/* The query lists all channels. */
static gboolean
limit_bandwidth(const PcScpi *scpi, int channel, GError **error)
{
    g_autofree char *command = g_strdup_printf("BWL C%d,ON", channel);
    g_autofree char *reply =
        pc_siglent_send(scpi, command, error) ? pc_scpi_query(scpi, "BWL?", error) : NULL;

    return reply != NULL && (strstr(reply, command + strlen("BWL ")) != NULL ||
                             pc_fail(error, PC_ERROR_GARBLED, "%s did not take", command));
}

/* The offset enters every value, so it has no more digits than can be read back. On a fine scale that moves
 * the middle by whole divisions, so the range grows to hold what was asked for. */
static void
round_centre(PcSignalRange *range)
{
    const double centre_v = pc_number_round(pc_sweep_centre_v(range), REPLY_DIGITS);
    const double reach_v = fmax(range->high - centre_v, centre_v - range->low);

    range->low = centre_v - reach_v;
    range->high = centre_v + reach_v;
}

static double
offset_v(const Siglent *self, PcSignal signal)
{
    return 0 - pc_sweep_centre_v(&self->scope.armed.ranges[signal]);
}

static gboolean
set_channel(Siglent *self, const PcScpi *scpi, PcSignal signal, GError **error)
{
    round_centre(&self->scope.armed.ranges[signal]);

    const int channel = self->scope.channel[signal];
    const double ratio = self->scope.probe_ratio[signal];
    const double scale_v = pc_sweep_scale_v(&self->scope, signal, NEAR_OFFSET_V);
    const char *coupling = self->scope.armed.ranges[signal].ac_coupled ? "A1M" : "D1M";

    self->scale_v[signal] = scale_v;
    return set_number(scpi, header(channel, "ATTN").text, ratio, ratio / 1000, error) &&
           pc_siglent_set_word(scpi, header(channel, "CPL").text, coupling, error) &&
           pc_siglent_set_word(scpi, header(channel, "INVS").text, "OFF", error) &&
           limit_bandwidth(scpi, channel, error) &&
           set_number(scpi, header(channel, "VDIV").text, scale_v, scale_v / 100, error) &&
           set_number(scpi, header(channel, "OFST").text, offset_v(self, signal), scale_v / 10, error);
}

/* Some firmware takes the level at the input, and reports it at the probe's tip. */
static gboolean
set_level(const Siglent *self, const PcScpi *scpi, GError **error)
{
    const PcSignal signal = self->scope.armed.trigger;
    const Header name = header(self->scope.channel[signal], "TRLV");
    const double level_v = pc_sweep_level_v(&self->scope, LEVEL_DIVISIONS * self->scale_v[signal]);
    const double tolerance_v = MAX(self->scale_v[signal] / 10, fabs(level_v) / 200);
    g_autoptr(GError) fault = NULL;

    if (set_number(scpi, name.text, level_v, tolerance_v, &fault))
        return TRUE;
    if (pc_error_is(fault, PC_ERROR_REFUSED))
        return pc_siglent_set_number(scpi, name.text,
                                     pc_number_text(level_v / self->scope.probe_ratio[signal]).text, level_v,
                                     tolerance_v, error);
    g_propagate_error(error, g_steal_pointer(&fault));
    return FALSE;
}

static gboolean
set_trigger(const Siglent *self, const PcScpi *scpi, GError **error)
{
    const PcCaptureSetup *setup = &self->scope.armed;
    const int channel = self->scope.channel[setup->trigger];
    g_autofree char *edge = g_strdup_printf("EDGE,SR,C%d,HT,OFF", channel);

    return pc_siglent_set_word(scpi, "TRSE", edge, error) &&
           pc_siglent_set_word(scpi, header(channel, "TRCP").text, "DC", error) &&
           pc_siglent_set_word(scpi, header(channel, "TRSL").text, setup->falling ? "NEG" : "POS", error) &&
           set_level(self, scpi, error);
}

static gboolean
take_news(const PcScpi *scpi, gboolean *has_new_record, GError **error)
{
    double bits = 0;

    if (!pc_siglent_query_number(scpi, "INR", &bits, error))
        return FALSE;
    if (bits < 0 || bits > G_MAXUINT16)
        return pc_fail(error, PC_ERROR_GARBLED, "INR?: the reply is not a register");
    *has_new_record = ((guint)bits & NEW_RECORD_BIT) != 0;
    return TRUE;
}

/* The depth can be set only in AUTO. No command wipes the old record, so INR? is cleared last: whatever it
 * reports later was taken after arming. */
static gboolean
scope_arm(PcScope *scope, GCancellable *cancellable, GError **error)
{
    Siglent *self = (Siglent *)scope;
    const PcScpi scpi = scpi_of(&scope->base, cancellable);
    gboolean ignored = FALSE;

    if (!pc_siglent_set_word(&scpi, "CHDR", "OFF", error) ||
        !pc_siglent_set_word(&scpi, "TRMD", "AUTO", error) ||
        !pc_siglent_set_word(&scpi, "ACQW", "SAMPLING", error) || !set_time_base(self, &scpi, error) ||
        !set_depth(self, &scpi, error))
        return FALSE;
    for (PcSignal signal = 0; signal < PC_N_SIGNALS; signal++) {
        if (scope->armed.ranges[signal].wanted && !set_channel(self, &scpi, signal, error))
            return FALSE;
    }
    return set_trigger(self, &scpi, error) && pc_siglent_send(&scpi, "STOP", error) &&
           pc_siglent_send(&scpi, "TRMD SINGLE", error) &&
           pc_sweep_await(scope, &scpi, "SAST?", states, PC_SWEEP_WAITING, self->span_s, &ignored, error) &&
           take_news(&scpi, &ignored, error);
}

/* No command forces a trigger, so the scope runs free until it has a record. */
static gboolean
run_free(const Siglent *self, const PcScpi *scpi, gboolean *has_new_record, GError **error)
{
    if (!pc_siglent_set_word(scpi, "TRMD", "AUTO", error))
        return FALSE;
    for (int i = 0; i < FREE_RUN_TRIES && !*has_new_record; i++) {
        if (!pc_clock_sleep_us(scpi->stream->clock, PC_MS(self->span_s * 1000 + FREE_RUN_MS),
                               scpi->cancellable, error) ||
            !take_news(scpi, has_new_record, error))
            return FALSE;
    }
    return pc_siglent_send(scpi, "STOP", error);
}

static gboolean
read_axis(const Siglent *self, const PcScpi *scpi, PcSweepAxis *axis, GError **error)
{
    double rate_hz = 0;
    double delay_s = 0;

    if (!pc_siglent_query_number(scpi, "SANU? C1", &axis->points, error) ||
        !pc_siglent_query_number(scpi, "SARA", &rate_hz, error) ||
        !pc_siglent_query_number(scpi, "TRDL", &delay_s, error))
        return FALSE;
    if (axis->points < 1 || axis->points > MAX_RECORD_POINTS || rate_hz <= 0)
        return pc_fail(error, PC_ERROR_GARBLED, "SANU? and SARA? describe no record");
    axis->points = round(axis->points);
    axis->interval_s = 1 / rate_hz;
    axis->origin_s = -self->span_s / 2;
    return (fabs(axis->points / rate_hz / self->span_s - 1) < 0.01 && fabs(delay_s) < self->span_s / 1e4) ||
           pc_fail(error, PC_ERROR_CONDITION, "the record is not on the time base that was set");
}

static gboolean
read_wave(const Siglent *self, const PcScpi *scpi, const PcSweepAxis *axis, PcSignal signal, PcWave *wave,
          GError **error)
{
    const int channel = self->scope.channel[signal];
    double scale_v = 0;
    double shift_v = 0;
    gsize first = 0;

    if (!pc_siglent_query_number(scpi, header(channel, "VDIV").text, &scale_v, error) ||
        !pc_siglent_query_number(scpi, header(channel, "OFST").text, &shift_v, error) ||
        !pc_sweep_place(&self->scope.armed, axis, wave, &first, error))
        return FALSE;
    if (fabs(scale_v / self->scale_v[signal] - 1) > 0.01 ||
        fabs(shift_v - offset_v(self, signal)) > scale_v / 10)
        return pc_fail(error, PC_ERROR_CONDITION, "channel %d's record is not on the range that was set",
                       channel);

    g_autofree guint8 *bytes = g_malloc((gsize)axis->points);
    const double step_v = scale_v / CODES_PER_DIVISION;
    const PcSweepCoding coding = {PC_CODES_SIGNED_8, shift_v / step_v, step_v, 0, CLIP_DIVISIONS * scale_v};

    if (!pc_siglent_query_block(scpi, header(channel, "WF? DAT2").text, bytes, (gsize)axis->points, error))
        return FALSE;
    pc_sweep_decode(&coding, bytes + first, wave);
    return TRUE;
}

static gboolean
scope_fetch(PcScope *scope, PcCapture *capture, GCancellable *cancellable, GError **error)
{
    const Siglent *self = (const Siglent *)scope;
    const PcScpi scpi = scpi_of(&scope->base, cancellable);
    gboolean has_new_record = FALSE;
    PcSweepAxis axis = {0};

    if ((scope->armed.untriggered && !run_free(self, &scpi, &has_new_record, error)) ||
        !pc_sweep_await(scope, &scpi, "SAST?", states, PC_SWEEP_STOPPED, self->span_s, NULL, error) ||
        (!has_new_record && !take_news(&scpi, &has_new_record, error)))
        return FALSE;
    if (!has_new_record)
        return pc_fail(error, PC_ERROR_CONDITION, "it holds no record of this capture; leave its keys alone");
    /* Every point, from the first: a thinned record would have another length. */
    if (!pc_siglent_send(&scpi, "WFSU SP,0,NP,0,FP,0", error) || !read_axis(self, &scpi, &axis, error))
        return FALSE;
    for (PcSignal signal = 0; signal < PC_N_SIGNALS; signal++) {
        if (scope->armed.ranges[signal].wanted &&
            !read_wave(self, &scpi, &axis, signal, &capture->waves[signal], error))
            return FALSE;
    }
    return TRUE;
}

static gboolean
scope_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    const PcScpi scpi = scpi_of(base, cancellable);
    g_autofree char *identity =
        pc_scpi_identify(&scpi, "*,SDS1?04X-E", "Siglent SDS1000X-E with four channels", error);

    if (identity != NULL)
        pc_instrument_set_identity(base, "%s", identity);
    return identity != NULL;
}

static const PcScopeOps ops = {.arm = scope_arm, .fetch = scope_fetch};

const PcDriver pc_siglent_sds1000xe_driver = {
    .name = "siglent-sds1000x-e",
    .size = sizeof(Siglent),
    .has_port = TRUE,
    .line = {.baud = 9600, .data_bits = 8, .parity = PC_PARITY_NONE, .stop_bits = 1},
    .connect = scope_connect,
    .ops = &ops,
};

#include "envelope.h"

#include "number.h"

/* The slope is fitted to the last tenth of the warm-up time. */
#define WINDOW_SLOTS (PC_CURVE_SLOTS / 10)
#define LEAST_READINGS 6
#define STANDARD_ERRORS 2
/* A few panels do not show the worst of a model. */
#define ENVELOPE_MARGIN 1.5
#define TEXT_FORMAT "1"

static const struct {
    const char *trace_id;
    double least_scatter; /* a meter's last digit can hide a slow drift */
    double small;
} channels[PC_N_CHANNELS] = {
    [PC_CHANNEL_LUMINANCE] = {"warmup.luminance", 0.0003, 0.02},
    [PC_CHANNEL_X] = {"warmup.x", 0.0001, 0.003},
    [PC_CHANNEL_Y] = {"warmup.y", 0.0001, 0.003},
};

const char *
pc_curve_trace_id(PcChannel channel)
{
    return channels[channel].trace_id;
}

/* NAN where a slow meter missed its turn. */
static double
value_at(const PcTrace *curve, guint index)
{
    return g_array_index(curve->values, float, index);
}

static double
unit_of(const PcTrace *curve, PcChannel channel)
{
    return channel == PC_CHANNEL_LUMINANCE ? value_at(curve, curve->values->len - 1) : 1;
}

/* A straight line by least squares. A drift that slows stays under its own past slope, whatever its time
 * constant. */
double
pc_curve_drift_ahead(const PcTrace *curve, PcChannel channel, double ahead_s)
{
    const guint count = curve->values->len;
    struct {
        double n, t, v, tt, tv, vv;
    } sum = {0};

    if (count <= WINDOW_SLOTS)
        return PC_DRIFT_UNKNOWN;
    for (guint back = 0; back <= WINDOW_SLOTS; back++) {
        const double t = back * curve->interval_ms / 1000;
        const double v =
            (value_at(curve, count - 1 - back) - value_at(curve, count - 1)) / unit_of(curve, channel);

        if (!isfinite(v))
            continue;
        sum.n += 1;
        sum.t += t;
        sum.v += v;
        sum.tt += t * t;
        sum.tv += t * v;
        sum.vv += v * v;
    }
    if (sum.n < LEAST_READINGS)
        return PC_DRIFT_UNKNOWN;

    const double spread = sum.tt - sum.t * sum.t / sum.n;
    const double slope = (sum.tv - sum.t * sum.v / sum.n) / spread;
    const double residue = fmax(sum.vv - sum.v * sum.v / sum.n - slope * slope * spread, 0);
    const double scatter = fmax(sqrt(residue / (sum.n - 2)), channels[channel].least_scatter);

    return fmin((fabs(slope) + STANDARD_ERRORS * scatter / sqrt(spread)) * ahead_s, PC_DRIFT_UNKNOWN);
}

/* A curve of another warm-up time, from before the model's file was changed, is not. */
static gboolean
is_whole(const PcTrace *curve, const PcModel *model)
{
    if (curve == NULL || curve->values->len < 2 || curve->values->len > PC_CURVE_SLOTS + 1)
        return FALSE;

    const guint last = curve->values->len - 1;
    return fabs(curve->interval_ms * PC_CURVE_SLOTS - model->warmup_s * 1000) < 1 &&
           fabs(curve->start_ms + last * curve->interval_ms - model->warmup_s * 1000) < 1 &&
           value_at(curve, last) > 0;
}

static gboolean
teaches(const PcRecord *run, const PcModel *model)
{
    for (int channel = 0; channel < PC_N_CHANNELS; channel++) {
        if (!is_whole(pc_record_trace(run, channels[channel].trace_id), model))
            return FALSE;
    }
    return pc_record_fact(run, PC_CURVE_FACT) != NULL &&
           (run->verdict == PC_OUTCOME_PASS || run->verdict == PC_OUTCOME_FAIL);
}

/* Widens the envelope by a whole curve, and counts it in @seen at each knot that it reaches back to. */
static void
add_curve(PcEnvelope *self, const PcTrace *curve, PcChannel channel, guint *seen)
{
    const guint per_knot = PC_CURVE_SLOTS / PC_ENVELOPE_KNOTS;
    const guint first_slot = PC_CURVE_SLOTS + 1 - curve->values->len;
    double low = INFINITY;
    double high = -INFINITY;

    for (guint i = curve->values->len; i-- > 0;) {
        const guint knot = (first_slot + i) / per_knot;

        low = fmin(low, value_at(curve, i));
        high = fmax(high, value_at(curve, i));
        if ((first_slot + i) % per_knot != 0 || knot == PC_ENVELOPE_KNOTS)
            continue;
        self->drift[knot][channel] = fmax(self->drift[knot][channel], (high - low) / unit_of(curve, channel));
        seen[knot]++;
    }
}

void
pc_envelope_learn(PcEnvelope *self, const PcModel *model, const GPtrArray *runs)
{
    g_autoptr(GHashTable) serials = g_hash_table_new(g_str_hash, g_str_equal);
    guint seen[PC_N_CHANNELS][PC_ENVELOPE_KNOTS] = {{0}};

    *self = (PcEnvelope){0};
    for (guint i = 0; i < runs->len && self->panels < PC_ENVELOPE_MOST_PANELS; i++) {
        const PcRecord *run = runs->pdata[i];

        if (!teaches(run, model) || !g_hash_table_add(serials, run->serial))
            continue;
        self->panels++;
        for (PcChannel channel = 0; channel < PC_N_CHANNELS; channel++)
            add_curve(self, pc_record_trace(run, channels[channel].trace_id), channel, seen[channel]);
    }
    /* Rounded, so that a trace file holds exactly what the run used. */
    for (int knot = 0; knot < PC_ENVELOPE_KNOTS; knot++) {
        for (int channel = 0; channel < PC_N_CHANNELS; channel++) {
            double *drift = &self->drift[knot][channel];

            *drift = seen[channel][knot] >= PC_ENVELOPE_LEAST_PANELS ? pc_number_round(*drift, 4)
                                                                     : PC_DRIFT_UNKNOWN;
        }
    }
}

gboolean
pc_envelope_check(const PcEnvelope *self, const PcModel *model, GError **error)
{
    const guint panels = self != NULL ? self->panels : 0;

    return panels >= PC_ENVELOPE_LEAST_PANELS ||
           pc_fail(error, PC_ERROR_INVALID,
                   "warm-up stable needs the full curves of %d panels of %s, and the database has %u; test "
                   "%u more with --warmup learn, or use --warmup full",
                   PC_ENVELOPE_LEAST_PANELS, model->source.name, panels, PC_ENVELOPE_LEAST_PANELS - panels);
}

double
pc_envelope_bound(const PcEnvelope *self, PcChannel channel, double share)
{
    const int knot = (int)CLAMP(share * PC_ENVELOPE_KNOTS + 1e-9, 0, PC_ENVELOPE_KNOTS - 1);

    return fmin(ENVELOPE_MARGIN * self->drift[knot][channel], PC_DRIFT_UNKNOWN);
}

gboolean
pc_drift_is_small(const double *drift)
{
    gboolean small = TRUE;

    for (int channel = 0; channel < PC_N_CHANNELS; channel++)
        small = small && drift[channel] <= channels[channel].small;
    return small;
}

double
pc_envelope_earliest_share(const PcEnvelope *self)
{
    for (int knot = 0; knot < PC_ENVELOPE_KNOTS; knot++) {
        const double share = (double)knot / PC_ENVELOPE_KNOTS;
        double drift[PC_N_CHANNELS];

        for (PcChannel channel = 0; channel < PC_N_CHANNELS; channel++)
            drift[channel] = pc_envelope_bound(self, channel, share);
        if (pc_drift_is_small(drift))
            return share;
    }
    return 1;
}

char *
pc_envelope_to_text(const PcEnvelope *self)
{
    GString *text = g_string_new(NULL);

    g_string_printf(text, TEXT_FORMAT " %u", self->panels);
    for (int knot = 0; knot < PC_ENVELOPE_KNOTS; knot++) {
        for (int channel = 0; channel < PC_N_CHANNELS; channel++)
            g_string_append_printf(text, " %s", pc_number_text(self->drift[knot][channel]).text);
    }
    return g_string_free(text, FALSE);
}

gboolean
pc_envelope_from_text(PcEnvelope *self, const char *text, GError **error)
{
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    guint64 panels = 0;
    gboolean ok = g_strv_length(words) == 2 + PC_ENVELOPE_KNOTS * PC_N_CHANNELS &&
                  g_str_equal(words[0], TEXT_FORMAT) &&
                  g_ascii_string_to_unsigned(words[1], 10, 0, PC_ENVELOPE_MOST_PANELS, &panels, NULL);

    self->panels = (guint)panels;
    for (int i = 0; ok && i < PC_ENVELOPE_KNOTS * PC_N_CHANNELS; i++) {
        double *drift = &self->drift[i / PC_N_CHANNELS][i % PC_N_CHANNELS];

        ok = pc_number_parse(words[2 + i], drift) && *drift >= 0;
    }
    return ok ||
           pc_fail(error, PC_ERROR_INVALID, "the run's warm-up envelope is damaged; record the run again");
}

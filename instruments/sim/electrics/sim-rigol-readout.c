/* The simulated Rigol scopes' record, as waveforms and as measurements. */
#include "sim-rigol-scope.h"

#include <math.h>

#define CODES_PER_DIVISION 25
#define SCREEN_REFERENCE 127
#define DHO_WORDS_PER_DIVISION 7500
#define DHO_REFERENCE 32768
#define MAX_BLOCK_BYTES 250000
#define TRANSFER_US_PER_BYTE 1
#define NO_RESULT 9.9e37

typedef enum {
    MODE_NORMAL,
    MODE_MAXIMUM,
    MODE_RAW,
} Mode;

typedef enum {
    ITEM_VMAX,
    ITEM_VMIN,
    ITEM_VPP,
    ITEM_VAVG,
    ITEM_RISE,
    ITEM_FALL,
} Item;

/* One channel's record as the waveform commands give it. */
typedef struct {
    int points;
    int reference;
    int origin;
    double step_v;
    int shift; /* from the converter's codes to those that are sent */
    PcSimConverter converter;
} View;

/* A DS1054Z's memory holds the converters' own codes, which differ from the screen's and from each other. The
 * first row is from the guide's example. */
static const struct {
    double gain;
    int reference;
} converters[PC_SCOPE_CHANNELS] = {{1.033203, 122}, {1.007813, 130}, {0.992188, 127}, {1.019531, 125}};

const PcSimRigolModel *
pc_sim_rigol_model(const PcSimRigol *self)
{
    return self->scpi.base.make->variant;
}

/* A DHO800 writes 2.000000E-6. */
void
pc_sim_rigol_give_real(PcSimScpiCall *call, double value)
{
    const gboolean is_dho = pc_sim_rigol_model((const PcSimRigol *)call->device)->is_dho;

    pc_sim_scpi_give_number(call, is_dho ? "%.6E" : "%.6e", value);
    if (is_dho && call->reply->str[call->reply->len - 2] == '0')
        g_string_erase(call->reply, (gssize)call->reply->len - 2, 1);
}

static View
view_of(const PcSimRigol *self, int channel, Mode mode, gboolean words)
{
    const PcSimRigolModel *model = pc_sim_rigol_model(self);
    const PcSimScopeRecord *record = &self->acquisition.record;
    const PcSimScopeSettings *settings = &record->settings;
    const gboolean raw =
        mode == MODE_RAW || (mode == MODE_MAXIMUM && self->acquisition.state == PC_SIM_SCOPE_STOPPED);
    View view = {.points = raw ? settings->points : model->screen_points};

    if (!record->exists || !settings->shown[channel])
        view.points = 0;
    if (model->is_dho) {
        const int words_per_code = words ? 1 : 256;

        view.step_v = settings->scale_v[channel] / DHO_WORDS_PER_DIVISION * words_per_code;
        view.reference = DHO_REFERENCE / words_per_code;
        view.shift = words ? 4 : 0;
    } else {
        view.step_v = settings->scale_v[channel] / CODES_PER_DIVISION * (raw ? converters[channel].gain : 1);
        view.reference = raw ? converters[channel].reference : SCREEN_REFERENCE;
    }

    const int coarser = 1 << view.shift;

    view.origin = (int)lround(settings->offset_v[channel] / view.step_v);
    view.converter = (PcSimConverter){view.step_v * coarser, (double)(view.reference + view.origin) / coarser,
                                      256 * coarser - 1};
    return view;
}

/* Its words are the numbers, from 0, of the preamble's fields that it gives. */
void
pc_sim_rigol_preamble(PcSimScpiCall *call)
{
    const PcSimRigol *self = (const PcSimRigol *)call->device;
    const PcSimScopeSettings *settings = &self->acquisition.record.settings;
    const View view = view_of(self, self->options.source, (Mode)self->options.mode, self->options.words);
    const struct {
        double value;
        gboolean is_real;
    } fields[] = {
        {self->options.words},
        {self->options.mode},
        {view.points > 0 && self->last_block > 0 ? self->last_block : view.points},
        {1},
        {settings->span_s / (view.points > 0 ? view.points : pc_sim_rigol_model(self)->screen_points), TRUE},
        {pc_sim_scope_origin_s(settings), TRUE},
        {0},
        {view.step_v, TRUE},
        {view.origin},
        {view.reference},
    };

    for (const char *digit = call->command->words; *digit != '\0'; digit++) {
        const int index = *digit - '0';

        g_string_append(call->reply, digit == call->command->words ? "" : ",");
        if (fields[index].is_real)
            pc_sim_rigol_give_real(call, fields[index].value);
        else
            pc_sim_scpi_give_number(call, "%.0f", fields[index].value);
    }
}

static guint8 *
make_room(GString *reply, gsize length)
{
    g_string_set_size(reply, reply->len + length);
    return (guint8 *)reply->str + reply->len - length;
}

static void
append_bytes(GString *reply, const guint16 *codes, gsize count)
{
    guint8 *bytes = make_room(reply, count);

    for (gsize i = 0; i < count; i++)
        bytes[i] = (guint8)codes[i];
}

static void
append_words(GString *reply, const guint16 *codes, gsize count, int shift)
{
    guint8 *bytes = make_room(reply, 2 * count);

    for (gsize i = 0; i < count; i++) {
        bytes[2 * i] = (guint8)(codes[i] << shift);
        bytes[2 * i + 1] = (guint8)(codes[i] << shift >> 8);
    }
}

void
pc_sim_rigol_data(PcSimScpiCall *call)
{
    PcSimRigol *self = (PcSimRigol *)call->device;
    const PcSimRigolOptions *options = &self->options;
    const View view = view_of(self, options->source, (Mode)options->mode, options->words);
    const int width = options->words ? 2 : 1;
    const int count = MIN(options->last_point, view.points) - options->first_point + 1;

    if (count < 1 || count * width > MAX_BLOCK_BYTES ||
        (options->mode == MODE_RAW && self->acquisition.state != PC_SIM_SCOPE_STOPPED)) {
        g_string_append(call->reply, "#9000000000");
        pc_sim_scpi_fail(call, PC_SIM_SCPI_CONFLICT);
        return;
    }
    g_string_append_printf(call->reply, "#9%09d", count * width);

    g_autofree guint16 *codes = g_new(guint16, (gsize)count);

    pc_sim_acquisition_digitise(&self->acquisition, options->source, &view.converter, view.points,
                                (gsize)options->first_point - 1, (gsize)count, codes);
    if (options->words)
        append_words(call->reply, codes, (gsize)count, view.shift);
    else
        append_bytes(call->reply, codes, (gsize)count);
    if (pc_sim_rigol_model(self)->is_dho && options->mode == MODE_RAW)
        self->last_block = count;
    call->delay_us += count * width * TRANSFER_US_PER_BYTE;
}

/* In points, from 10 to 90 % of the way from code @from to code @to; or NAN if there is no such edge. */
static double
edge_points(const guint16 *codes, int count, int from, int to)
{
    int start = -1;

    for (int i = 0; i < count && ABS(to - from) >= CODES_PER_DIVISION / 2; i++) {
        const double share = (double)(codes[i] - from) / (to - from);

        if (share <= 0.1)
            start = i;
        else if (share >= 0.9 && start >= 0)
            return i - start - 0.5;
    }
    return NAN;
}

static double
measure(const PcSimRigol *self, Item item, int channel)
{
    const View view = view_of(self, channel, MODE_NORMAL, TRUE);
    int lowest = G_MAXINT;
    int highest = 0;
    double sum = 0;

    if (view.points == 0)
        return NAN;

    const double interval_s = self->acquisition.record.settings.span_s / view.points;
    g_autofree guint16 *codes = g_new(guint16, (gsize)view.points);

    pc_sim_acquisition_digitise(&self->acquisition, channel, &view.converter, view.points, 0,
                                (gsize)view.points, codes);
    for (int i = 0; i < view.points; i++) {
        lowest = MIN(lowest, codes[i]);
        highest = MAX(highest, codes[i]);
        sum += codes[i];
    }

    const double results[] = {
        [ITEM_VMAX] = (highest - view.converter.zero) * view.converter.step_v,
        [ITEM_VMIN] = (lowest - view.converter.zero) * view.converter.step_v,
        [ITEM_VPP] = (highest - lowest) * view.converter.step_v,
        [ITEM_VAVG] = (sum / view.points - view.converter.zero) * view.converter.step_v,
        [ITEM_RISE] = edge_points(codes, view.points, lowest, highest) * interval_s,
        [ITEM_FALL] = edge_points(codes, view.points, highest, lowest) * interval_s,
    };

    return lowest == 0 || highest == view.converter.most ? NAN : results[item];
}

void
pc_sim_rigol_measurement(PcSimScpiCall *call)
{
    int item = 0;
    int channel = 0;

    if (!pc_sim_scpi_take_word(call, "VMAX|VMIN|VPP|VAVG|RTIMe|FTIMe", &item))
        return;
    pc_sim_scpi_try_word(call, PC_SIM_RIGOL_CHANNELS, &channel);

    const double result = measure((const PcSimRigol *)call->device, (Item)item, channel);

    pc_sim_rigol_give_real(call, isnan(result) ? NO_RESULT : result);
}

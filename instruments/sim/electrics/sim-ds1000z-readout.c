/* The simulated DS1054Z's record, as waveforms and as measurements. */
#include "sim-ds1000z.h"

#include <math.h>

#define CODES_PER_DIVISION 25
#define SCREEN_REFERENCE 127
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
    PcSimConverter converter;
} View;

/* The memory holds the converters' own codes, which differ from the screen's and from each other. The first
 * row is from the guide's example. */
static const struct {
    double gain;
    int reference;
} converters[PC_SCOPE_CHANNELS] = {{1.033203, 122}, {1.007813, 130}, {0.992188, 127}, {1.019531, 125}};

static View
view_of(const PcSimDs1000z *self, int channel, Mode mode)
{
    const PcSimScopeRecord *record = &self->acquisition.record;
    const PcSimScopeSettings *settings = &record->settings;
    const gboolean raw =
        mode == MODE_RAW || (mode == MODE_MAXIMUM && self->acquisition.state == PC_SIM_SCOPE_STOPPED);
    const double step_v =
        settings->scale_v[channel] / CODES_PER_DIVISION * (raw ? converters[channel].gain : 1);
    const int reference = raw ? converters[channel].reference : SCREEN_REFERENCE;

    return (View){
        .points = !record->exists || !settings->shown[channel]
                      ? 0
                      : (raw ? settings->points : PC_SIM_DS1000Z_POINTS),
        .reference = reference,
        .converter = {step_v, reference + (int)lround(settings->offset_v[channel] / step_v)},
    };
}

/* Its words are the numbers, from 0, of the preamble's fields that it gives. */
void
pc_sim_ds1000z_preamble(PcSimScpiCall *call)
{
    const PcSimDs1000z *self = (const PcSimDs1000z *)call->device;
    const PcSimScopeSettings *settings = &self->acquisition.record.settings;
    const View view = view_of(self, self->options.source, (Mode)self->options.mode);
    const struct {
        double value;
        gboolean is_real;
    } fields[] = {
        {self->options.words},
        {self->options.mode},
        {view.points},
        {1},
        {settings->span_s / (view.points > 0 ? view.points : PC_SIM_DS1000Z_POINTS), TRUE},
        {pc_sim_scope_origin_s(settings), TRUE},
        {0},
        {view.converter.step_v, TRUE},
        {view.converter.zero - view.reference},
        {view.reference},
    };

    for (const char *digit = call->command->words; *digit != '\0'; digit++) {
        const int index = *digit - '0';

        g_string_append(call->reply, digit == call->command->words ? "" : ",");
        pc_sim_scpi_give_number(call, fields[index].is_real ? PC_SIM_DS1000Z_REAL : "%.0f",
                                fields[index].value);
    }
}

void
pc_sim_ds1000z_data(PcSimScpiCall *call)
{
    const PcSimDs1000z *self = (const PcSimDs1000z *)call->device;
    const PcSimDs1000zOptions *options = &self->options;
    const View view = view_of(self, options->source, (Mode)options->mode);
    const int width = options->words ? 2 : 1;
    const int count = MIN(options->last_point, view.points) - options->first_point + 1;

    if (count < 1 || count * width > MAX_BLOCK_BYTES ||
        (options->mode == MODE_RAW && self->acquisition.state != PC_SIM_SCOPE_STOPPED)) {
        g_string_append(call->reply, "#9000000000");
        pc_sim_scpi_fail(call, PC_SIM_SCPI_CONFLICT);
        return;
    }
    g_string_append_printf(call->reply, "#9%09d", count * width);
    g_string_set_size(call->reply, call->reply->len + (gsize)(count * width));

    guint8 *bytes = (guint8 *)call->reply->str + call->reply->len - (gsize)(count * width);

    pc_sim_acquisition_digitise(&self->acquisition, options->source, &view.converter, view.points,
                                (gsize)options->first_point - 1, (gsize)count, bytes);
    for (int i = count - 1; options->words && i >= 0; i--) {
        bytes[2 * i] = bytes[i];
        bytes[2 * i + 1] = 0;
    }
    call->delay_us += count * width * TRANSFER_US_PER_BYTE;
}

/* In points, from 10 to 90 % of the way from code @from to code @to; or NAN if there is no such edge. */
static double
edge_points(const guint8 *codes, int from, int to)
{
    int start = -1;

    for (int i = 0; i < PC_SIM_DS1000Z_POINTS && ABS(to - from) >= CODES_PER_DIVISION / 2; i++) {
        const double share = (double)(codes[i] - from) / (to - from);

        if (share <= 0.1)
            start = i;
        else if (share >= 0.9 && start >= 0)
            return i - start - 0.5;
    }
    return NAN;
}

static double
measure(const PcSimDs1000z *self, Item item, int channel)
{
    const View view = view_of(self, channel, MODE_NORMAL);
    const double interval_s = self->acquisition.record.settings.span_s / PC_SIM_DS1000Z_POINTS;
    guint8 codes[PC_SIM_DS1000Z_POINTS];
    int lowest = G_MAXUINT8;
    int highest = 0;
    double sum = 0;

    if (view.points == 0)
        return NAN;
    pc_sim_acquisition_digitise(&self->acquisition, channel, &view.converter, view.points, 0, sizeof codes,
                                codes);
    for (int i = 0; i < PC_SIM_DS1000Z_POINTS; i++) {
        lowest = MIN(lowest, codes[i]);
        highest = MAX(highest, codes[i]);
        sum += codes[i];
    }

    const double results[] = {
        [ITEM_VMAX] = (highest - view.converter.zero) * view.converter.step_v,
        [ITEM_VMIN] = (lowest - view.converter.zero) * view.converter.step_v,
        [ITEM_VPP] = (highest - lowest) * view.converter.step_v,
        [ITEM_VAVG] = (sum / PC_SIM_DS1000Z_POINTS - view.converter.zero) * view.converter.step_v,
        [ITEM_RISE] = edge_points(codes, lowest, highest) * interval_s,
        [ITEM_FALL] = edge_points(codes, highest, lowest) * interval_s,
    };

    return lowest == 0 || highest == G_MAXUINT8 ? NAN : results[item];
}

void
pc_sim_ds1000z_measurement(PcSimScpiCall *call)
{
    int item = 0;
    int channel = 0;

    if (!pc_sim_scpi_take_word(call, "VMAX|VMIN|VPP|VAVG|RTIMe|FTIMe", &item))
        return;
    pc_sim_scpi_try_word(call, PC_SIM_DS1000Z_CHANNELS, &channel);

    const double result = measure((const PcSimDs1000z *)call->device, (Item)item, channel);

    pc_sim_scpi_give_number(call, PC_SIM_DS1000Z_REAL, isnan(result) ? NO_RESULT : result);
}

/* A Rigol DS1054Z, after the MSO1000Z/DS1000Z Programming Guide.
 *
 * Assumed, because the guide does not say: the times of replies, transfers and arming; clipping at codes 0
 * and 255; that :TIM:OFFS is the time at the middle of the screen; the error numbers; and an empty block
 * for a read that cannot be served. The bandwidth limit, the trigger's coupling and the type of acquisition
 * are kept but do not shape the signal. */
#include "sim-electrics.h"

#include "sim-ds1000z.h"

#include <math.h>

#define TIME_DIVISIONS 12
#define LEAST_DEPTH 12000
#define MOST_DEPTH 12000000
#define MAX_RATE_HZ 1e9

#define REPLY_US 2000
#define STALE_STOP_US 20000
#define ARMING_S 0.05

#define OPTION(name) offsetof(PcSimDs1000z, options.name)
#define SETTING(name) offsetof(PcSimDs1000z, acquisition.settings.name)

static PcSimDs1000z *
scope_of(const PcSimScpiCall *call)
{
    return (PcSimDs1000z *)call->device;
}

static PcSimScopeSettings *
settings_of(const PcSimScpiCall *call)
{
    return &scope_of(call)->acquisition.settings;
}

static gboolean
is_stopped(const PcSimDs1000z *self)
{
    return self->acquisition.state == PC_SIM_SCOPE_STOPPED;
}

/* Into how many parts the memory and the sample rate are divided. */
static int
shares(const PcSimScopeSettings *settings)
{
    int shown = 0;

    for (int channel = 0; channel < PC_SCOPE_CHANNELS; channel++)
        shown += settings->shown[channel];
    return shown > 2 ? 4 : MAX(shown, 1);
}

static void
fit_depth(PcSimDs1000z *self)
{
    PcSimScopeSettings *settings = &self->acquisition.settings;
    const double points = fmin(self->depth > 0 ? self->depth : MOST_DEPTH, MAX_RATE_HZ * settings->span_s);

    settings->points = (int)lround(points / shares(settings));
}

static void
start(PcSimDs1000z *self)
{
    fit_depth(self);
    pc_sim_acquisition_start(&self->acquisition, self->scpi.base.instant ? 0 : ARMING_S);
}

static void
catch_up(PcSimScpi *scpi)
{
    pc_sim_acquisition_catch_up(&((PcSimDs1000z *)scpi)->acquisition);
}

/* A change to what is acquired begins the sweep again. */
static void
changed(PcSimScpiCall *call)
{
    PcSimDs1000z *self = scope_of(call);
    const gsize field = call->command->field;

    if (field >= SETTING(probe_ratio) && field <= SETTING(level_v)) {
        fit_depth(self);
        if (!is_stopped(self))
            start(self);
    }
    catch_up(call->device);
}

static void
run(PcSimScpiCall *call)
{
    if (settings_of(call)->sweep == PC_SIM_SWEEP_SINGLE)
        settings_of(call)->sweep = PC_SIM_SWEEP_AUTO;
    start(scope_of(call));
}

/* For a moment the status is still that of the last capture. */
static void
single(PcSimScpiCall *call)
{
    PcSimDs1000z *self = scope_of(call);

    if (is_stopped(self) && !self->scpi.base.instant)
        self->shows_stop_until_us = pc_sim_world_now_us(self->scpi.base.world) + STALE_STOP_US;
    settings_of(call)->sweep = PC_SIM_SWEEP_SINGLE;
    start(self);
}

static void
stop(PcSimScpiCall *call)
{
    scope_of(call)->acquisition.state = PC_SIM_SCOPE_STOPPED;
}

static void
clear(PcSimScpiCall *call)
{
    scope_of(call)->acquisition.record.exists = FALSE;
}

static void
force(PcSimScpiCall *call)
{
    pc_sim_acquisition_force(&scope_of(call)->acquisition);
}

static void
query_status(PcSimScpiCall *call)
{
    const PcSimDs1000z *self = scope_of(call);
    const gboolean is_stale = pc_sim_world_now_us(self->scpi.base.world) < self->shows_stop_until_us;

    pc_sim_scpi_give_word(call, "STOP|RUN|WAIT|TD|AUTO",
                          (int)(is_stale ? PC_SIM_SCOPE_STOPPED : self->acquisition.state));
}

static void
query_real(PcSimScpiCall *call)
{
    pc_sim_scpi_give_number(call, PC_SIM_DS1000Z_REAL, *pc_sim_scpi_double_field(call));
}

static double
nearest_1_2_5(double value)
{
    const double decade = pow(10, floor(log10(value)));
    const double digit = value / decade;

    return decade * (digit < 1.5 ? 1 : digit < 3.5 ? 2 : digit < 7.5 ? 5 : 10);
}

static int
channel_of(const PcSimScpiCall *call)
{
    return MAX(call->suffix - 1, 0);
}

/* The input's own gain stays, so the numbers on the screen follow the ratio. */
static void
set_probe(PcSimScpiCall *call)
{
    PcSimScopeSettings *settings = settings_of(call);
    const int channel = channel_of(call);
    double ratio = 0;

    if (!pc_sim_scpi_take_number(call, 0.01, 1000, &ratio))
        return;
    if (fabs(nearest_1_2_5(ratio) / ratio - 1) > 1e-6) {
        pc_sim_scpi_fail(call, PC_SIM_SCPI_ILLEGAL_VALUE);
        return;
    }

    const double change = ratio / settings->probe_ratio[channel];

    settings->probe_ratio[channel] = ratio;
    settings->scale_v[channel] *= change;
    settings->offset_v[channel] *= change;
    if (settings->source == channel)
        settings->level_v *= change;
}

static double
offset_reach_v(const PcSimScopeSettings *settings, int channel)
{
    const double ratio = settings->probe_ratio[channel];

    return ratio * (settings->scale_v[channel] / ratio < 0.499 ? 2 : 100);
}

static void
set_scale(PcSimScpiCall *call)
{
    PcSimScopeSettings *settings = settings_of(call);
    const int channel = channel_of(call);
    const double ratio = settings->probe_ratio[channel];
    double scale_v = 0;

    if (!pc_sim_scpi_take_number(call, 0.001 * ratio, 10 * ratio, &scale_v))
        return;
    settings->scale_v[channel] = ratio * nearest_1_2_5(scale_v / ratio);

    const double reach_v = offset_reach_v(settings, channel);

    settings->offset_v[channel] = CLAMP(settings->offset_v[channel], -reach_v, reach_v);
}

static void
set_offset(PcSimScpiCall *call)
{
    const double reach_v = offset_reach_v(settings_of(call), channel_of(call));

    pc_sim_scpi_take_number(call, -reach_v, reach_v, pc_sim_scpi_double_field(call));
}

static void
set_level(PcSimScpiCall *call)
{
    PcSimScopeSettings *settings = settings_of(call);
    const double middle_v = -settings->offset_v[settings->source];
    const double reach_v = 5 * settings->scale_v[settings->source];

    pc_sim_scpi_take_number(call, middle_v - reach_v, middle_v + reach_v, &settings->level_v);
}

static void
set_time_base(PcSimScpiCall *call)
{
    double time_base_s = 0;

    if (pc_sim_scpi_take_number(call, 5e-9, 50, &time_base_s))
        settings_of(call)->span_s = TIME_DIVISIONS * nearest_1_2_5(time_base_s);
}

static void
query_time_base(PcSimScpiCall *call)
{
    pc_sim_scpi_give_number(call, PC_SIM_DS1000Z_REAL, settings_of(call)->span_s / TIME_DIVISIONS);
}

static void
set_time_offset(PcSimScpiCall *call)
{
    PcSimScopeSettings *settings = settings_of(call);

    pc_sim_scpi_take_number(call, -settings->span_s / 2, fmax(1, 10 * settings->span_s), &settings->centre_s);
}

static void
set_depth(PcSimScpiCall *call)
{
    PcSimDs1000z *self = scope_of(call);
    double points = 0;
    int word = 0;

    if (!pc_sim_scpi_try_word(call, "AUTO", &word) && !pc_sim_scpi_take_number(call, 1, MOST_DEPTH, &points))
        return;

    const double wanted = points * shares(settings_of(call));
    int depth = 0;

    while (depth < wanted && depth < MOST_DEPTH)
        depth = MAX(10 * depth, LEAST_DEPTH);
    if (is_stopped(self))
        pc_sim_scpi_fail(call, PC_SIM_SCPI_CONFLICT);
    else if (depth != wanted)
        pc_sim_scpi_fail(call, PC_SIM_SCPI_ILLEGAL_VALUE);
    else
        self->depth = depth;
}

static void
query_depth(PcSimScpiCall *call)
{
    if (scope_of(call)->depth == 0)
        g_string_append(call->reply, "AUTO");
    else
        g_string_append_printf(call->reply, "%d", scope_of(call)->depth / shares(settings_of(call)));
}

static void
query_rate(PcSimScpiCall *call)
{
    pc_sim_scpi_give_number(call, PC_SIM_DS1000Z_REAL, settings_of(call)->points / settings_of(call)->span_s);
}

static void
set_point(PcSimScpiCall *call)
{
    double point = 0;

    if (pc_sim_scpi_take_number(call, 1, MOST_DEPTH, &point))
        *pc_sim_scpi_int_field(call) = (int)lround(point);
}

static void
query_point(PcSimScpiCall *call)
{
    g_string_append_printf(call->reply, "%d", *pc_sim_scpi_int_field(call));
}

#define WORD pc_sim_scpi_set_word, pc_sim_scpi_query_word
#define SWITCH pc_sim_scpi_set_switch, pc_sim_scpi_query_word

static const PcSimScpiCommand commands[] = {
    {":CHANnel#:DISPlay", SWITCH, SETTING(shown), "0|1"},
    {":CHANnel#:PROBe", set_probe, query_real, SETTING(probe_ratio)},
    {":CHANnel#:COUPling", WORD, SETTING(coupling), "DC|AC|GND"},
    {":CHANnel#:BWLimit", WORD, OPTION(bandwidth_limit), "OFF|20M"},
    {":CHANnel#:INVert", SWITCH, SETTING(inverted), "0|1"},
    {":CHANnel#:SCALe", set_scale, query_real, SETTING(scale_v)},
    {":CHANnel#:OFFSet", set_offset, query_real, SETTING(offset_v)},
    {":TRIGger:STATus", NULL, query_status},
    {":TRIGger:MODE", WORD, OPTION(trigger_mode), "EDGE"},
    {":TRIGger:COUPling", WORD, OPTION(trigger_coupling), "DC|AC|LFReject|HFReject"},
    {":TRIGger:SWEep", WORD, SETTING(sweep), "AUTO|NORMal|SINGle"},
    {":TRIGger:EDGe:SOURce", WORD, SETTING(source), PC_SIM_DS1000Z_CHANNELS},
    {":TRIGger:EDGe:SLOPe", WORD, SETTING(falling), "POSitive|NEGative"},
    {":TRIGger:EDGe:LEVel", set_level, query_real, SETTING(level_v)},
    {":TIMebase:MODE", WORD, OPTION(time_mode), "MAIN"},
    {":TIMebase[:MAIN]:SCALe", set_time_base, query_time_base, SETTING(span_s)},
    {":TIMebase[:MAIN]:OFFSet", set_time_offset, query_real, SETTING(centre_s)},
    {":ACQuire:TYPE", WORD, OPTION(acquire_type), "NORMal|AVERages|PEAK|HRESolution"},
    {":ACQuire:MDEPth", set_depth, query_depth, SETTING(points)},
    {":ACQuire:SRATe", NULL, query_rate},
    {":RUN", run},
    {":STOP", stop},
    {":SINGle", single},
    {":CLEar", clear},
    {":TFORce", force},
    {":WAVeform:SOURce", WORD, OPTION(source), PC_SIM_DS1000Z_CHANNELS},
    {":WAVeform:MODE", WORD, OPTION(mode), "NORMal|MAXimum|RAW"},
    {":WAVeform:FORMat", WORD, OPTION(words), "BYTE|WORD"},
    {":WAVeform:STARt", set_point, query_point, OPTION(first_point)},
    {":WAVeform:STOP", set_point, query_point, OPTION(last_point)},
    {":WAVeform:DATA", NULL, pc_sim_ds1000z_data},
    {":WAVeform:PREamble", NULL, pc_sim_ds1000z_preamble, 0, "0123456789"},
    {":WAVeform:XINCrement", NULL, pc_sim_ds1000z_preamble, 0, "4"},
    {":WAVeform:XORigin", NULL, pc_sim_ds1000z_preamble, 0, "5"},
    {":WAVeform:XREFerence", NULL, pc_sim_ds1000z_preamble, 0, "6"},
    {":WAVeform:YINCrement", NULL, pc_sim_ds1000z_preamble, 0, "7"},
    {":WAVeform:YORigin", NULL, pc_sim_ds1000z_preamble, 0, "8"},
    {":WAVeform:YREFerence", NULL, pc_sim_ds1000z_preamble, 0, "9"},
    {":MEASure:ITEM", NULL, pc_sim_ds1000z_measurement},
    {NULL},
};

static void
init(PcSimDevice *device)
{
    PcSimDs1000z *self = (PcSimDs1000z *)device;
    PcSimScopeSettings settings = {.shown = {TRUE}, .span_s = TIME_DIVISIONS * 1e-6};

    for (int channel = 0; channel < PC_SCOPE_CHANNELS; channel++) {
        settings.probe_ratio[channel] = PC_SIM_PROBE_RATIO;
        settings.scale_v[channel] = 1;
    }
    self->acquisition = (PcSimAcquisition){.world = device->world, .settings = settings};
    self->options = (PcSimDs1000zOptions){.first_point = 1, .last_point = PC_SIM_DS1000Z_POINTS};
    self->depth = 0;
    self->shows_stop_until_us = 0;
    start(self);
}

static const PcSimScpiDialect dialect = {
    .identity = "RIGOL TECHNOLOGIES,DS1054Z,DS1ZSIMULATED1,00.04.04.SP4",
    .undefined_header = "Undefined header; command cannot be found",
    .n_channels = PC_SCOPE_CHANNELS,
    .reply_us = REPLY_US,
    .commands = commands,
    .catch_up = catch_up,
    .changed = changed,
};

const PcSimMake pc_sim_ds1000z = {
    .role = "scope",
    .driver = "rigol-ds1000z",
    .station_keys = "shunt_v_per_a=" G_STRINGIFY(PC_SIM_SHUNT_V_PER_A) "\n",
    .size = sizeof(PcSimDs1000z),
    .init = init,
    .receive = pc_sim_scpi_receive,
    .variant = &dialect,
};

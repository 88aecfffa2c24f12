/* A Rigol DS1054Z and a DHO804, after their programming guides.
 *
 * Assumed, because the guides do not say: the times of replies, transfers and arming; clipping at the first
 * and last code; that :TIM:OFFS is the time at the middle of the screen; the error numbers; and an empty
 * block for a read that cannot be served. The bandwidth limit, the trigger's coupling and the type of
 * acquisition are kept but do not shape the signal. */
#include "sim-electrics.h"

#include "sim-rigol-scope.h"

#include <math.h>

#define LEAST_DEPTH 12000
#define MOST_DEPTH 12000000
#define DHO_DEFAULT_DEPTH 10000
#define DHO_MOST_DEPTH 25000000
#define DHO_ROLLS_FROM_S 0.499

#define REPLY_US 2000
#define STALE_STOP_US 20000
#define DHO_BUSY_US 30000
#define ARMING_S 0.05

#define OPTION(name) offsetof(PcSimRigol, options.name)
#define SETTING(name) offsetof(PcSimRigol, acquisition.settings.name)

static PcSimRigol *
scope_of(const PcSimScpiCall *call)
{
    return (PcSimRigol *)call->device;
}

static const PcSimRigolModel *
model_of(const PcSimScpiCall *call)
{
    return pc_sim_rigol_model(scope_of(call));
}

static PcSimScopeSettings *
settings_of(const PcSimScpiCall *call)
{
    return &scope_of(call)->acquisition.settings;
}

static gboolean
is_stopped(const PcSimRigol *self)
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

static int
most_points(const PcSimRigol *self)
{
    const int parts = shares(&self->acquisition.settings);

    if (!pc_sim_rigol_model(self)->is_dho)
        return MOST_DEPTH / parts;
    return parts == 1 ? DHO_MOST_DEPTH : 20000000 / parts;
}

static int
depth_points(const PcSimRigol *self)
{
    const int parts = pc_sim_rigol_model(self)->is_dho ? 1 : shares(&self->acquisition.settings);

    return self->depth > 0 ? MIN(self->depth / parts, most_points(self)) : most_points(self);
}

static void
fit_depth(PcSimRigol *self)
{
    PcSimScopeSettings *settings = &self->acquisition.settings;
    const double rate_hz = pc_sim_rigol_model(self)->max_rate_hz / shares(settings);

    settings->points = (int)lround(fmin(depth_points(self), rate_hz * settings->span_s));
}

/* A scope that rolls has no trigger. */
static void
start(PcSimRigol *self)
{
    if (self->options.rolls && self->acquisition.settings.span_s > DHO_ROLLS_FROM_S)
        self->acquisition.settings.sweep = PC_SIM_SWEEP_AUTO;
    if (pc_sim_rigol_model(self)->is_dho && !self->scpi.base.instant)
        self->busy_until_us = pc_sim_world_now_us(self->scpi.base.world) + DHO_BUSY_US;
    fit_depth(self);
    pc_sim_acquisition_start(&self->acquisition, self->scpi.base.instant ? 0 : ARMING_S);
}

static void
catch_up(PcSimScpi *scpi)
{
    pc_sim_acquisition_catch_up(&((PcSimRigol *)scpi)->acquisition);
}

/* A change to what is acquired begins the sweep again. */
static void
changed(PcSimScpiCall *call)
{
    PcSimRigol *self = scope_of(call);
    const gsize field = call->command->field;

    if (field >= SETTING(probe_ratio) && field <= SETTING(level_v)) {
        fit_depth(self);
        if (!is_stopped(self))
            start(self);
    }
    if (self->options.mode == 0)
        self->last_block = 0;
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
    PcSimRigol *self = scope_of(call);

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
    const PcSimRigol *self = scope_of(call);
    const gboolean is_stale = pc_sim_world_now_us(self->scpi.base.world) < self->shows_stop_until_us;

    pc_sim_scpi_give_word(call, "STOP|RUN|WAIT|TD|AUTO",
                          (int)(is_stale ? PC_SIM_SCOPE_STOPPED : self->acquisition.state));
}

static void
query_real(PcSimScpiCall *call)
{
    pc_sim_rigol_give_real(call, *pc_sim_scpi_double_field(call));
}

static void
query_done(PcSimScpiCall *call)
{
    g_string_append_c(call->reply,
                      pc_sim_world_now_us(call->device->base.world) < scope_of(call)->busy_until_us ? '0'
                                                                                                    : '1');
}

static void
set_acquire_type(PcSimScpiCall *call)
{
    pc_sim_scpi_take_word(call, model_of(call)->acquire_types, pc_sim_scpi_int_field(call));
}

static void
query_acquire_type(PcSimScpiCall *call)
{
    pc_sim_scpi_give_word(call, model_of(call)->acquire_types, *pc_sim_scpi_int_field(call));
}

static void
set_roll(PcSimScpiCall *call)
{
    if (model_of(call)->is_dho)
        pc_sim_scpi_set_switch(call);
    else
        pc_sim_scpi_fail(call, PC_SIM_SCPI_UNDEFINED_HEADER);
}

static int
channel_of(const PcSimScpiCall *call)
{
    return MAX(call->suffix - 1, 0);
}

static void
set_probe(PcSimScpiCall *call)
{
    double ratio = 0;

    if (!pc_sim_scpi_take_number(call, 0.01, 1000, &ratio))
        return;
    if (fabs(pc_sim_scope_nearest_step(ratio) / ratio - 1) > 1e-6)
        pc_sim_scpi_fail(call, PC_SIM_SCPI_ILLEGAL_VALUE);
    else
        pc_sim_scope_set_probe(settings_of(call), channel_of(call), ratio);
}

static double
offset_reach_v(const PcSimScpiCall *call)
{
    const double ratio = settings_of(call)->probe_ratio[channel_of(call)];

    return ratio * (settings_of(call)->scale_v[channel_of(call)] / ratio < 0.499
                        ? model_of(call)->near_offset_v
                        : 100);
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
    settings->scale_v[channel] = ratio * pc_sim_scope_nearest_step(scale_v / ratio);

    const double reach_v = offset_reach_v(call);

    settings->offset_v[channel] = CLAMP(settings->offset_v[channel], -reach_v, reach_v);
}

static void
set_offset(PcSimScpiCall *call)
{
    const double reach_v = offset_reach_v(call);

    pc_sim_scpi_take_number(call, -reach_v, reach_v, pc_sim_scpi_double_field(call));
}

static void
set_level(PcSimScpiCall *call)
{
    PcSimScopeSettings *settings = settings_of(call);
    const double middle_v = -settings->offset_v[settings->source];
    const double reach_v = model_of(call)->level_divisions * settings->scale_v[settings->source];

    pc_sim_scpi_take_number(call, middle_v - reach_v, middle_v + reach_v, &settings->level_v);
}

static void
set_time_base(PcSimScpiCall *call)
{
    double time_base_s = 0;

    if (pc_sim_scpi_take_number(call, 5e-9, 50, &time_base_s))
        settings_of(call)->span_s = model_of(call)->time_divisions * pc_sim_scope_nearest_step(time_base_s);
}

static void
query_time_base(PcSimScpiCall *call)
{
    pc_sim_rigol_give_real(call, settings_of(call)->span_s / model_of(call)->time_divisions);
}

static void
set_time_offset(PcSimScpiCall *call)
{
    PcSimScopeSettings *settings = settings_of(call);

    pc_sim_scpi_take_number(call, -settings->span_s / 2, fmax(1, 10 * settings->span_s), &settings->centre_s);
}

static gboolean
is_depth(const PcSimRigolModel *model, double depth)
{
    static const int ds1000z[] = {LEAST_DEPTH, 120000, 1200000, MOST_DEPTH, 0};
    static const int dho800[] = {1000, 10000, 100000, 1000000, 5000000, 10000000, DHO_MOST_DEPTH, 0};
    const int *known = model->is_dho ? dho800 : ds1000z;

    while (*known != 0 && *known != depth)
        known++;
    return *known == depth;
}

static void
set_depth(PcSimScpiCall *call)
{
    PcSimRigol *self = scope_of(call);
    double points = 0;
    int word = 0;

    if (!pc_sim_scpi_try_word(call, "AUTO", &word) &&
        !pc_sim_scpi_take_number(call, 1, DHO_MOST_DEPTH, &points))
        return;

    const double depth = points * (model_of(call)->is_dho ? 1 : shares(settings_of(call)));

    if (is_stopped(self))
        pc_sim_scpi_fail(call, PC_SIM_SCPI_CONFLICT);
    else if (!is_depth(model_of(call), depth) || points > most_points(self))
        pc_sim_scpi_fail(call, PC_SIM_SCPI_ILLEGAL_VALUE);
    else
        self->depth = (int)depth;
}

static void
query_depth(PcSimScpiCall *call)
{
    if (scope_of(call)->depth == 0)
        g_string_append(call->reply, "AUTO");
    else if (model_of(call)->is_dho)
        pc_sim_rigol_give_real(call, depth_points(scope_of(call)));
    else
        g_string_append_printf(call->reply, "%d", depth_points(scope_of(call)));
}

static void
query_rate(PcSimScpiCall *call)
{
    pc_sim_rigol_give_real(call, settings_of(call)->points / settings_of(call)->span_s);
}

static void
set_point(PcSimScpiCall *call)
{
    double point = 0;

    if (pc_sim_scpi_take_number(call, 1, DHO_MOST_DEPTH, &point))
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
    {":TRIGger:EDGe:SOURce", WORD, SETTING(source), PC_SIM_RIGOL_CHANNELS},
    {":TRIGger:EDGe:SLOPe", WORD, SETTING(falling), "POSitive|NEGative"},
    {":TRIGger:EDGe:LEVel", set_level, query_real, SETTING(level_v)},
    {":TIMebase:MODE", WORD, OPTION(time_mode), "MAIN"},
    {":TIMebase[:MAIN]:SCALe", set_time_base, query_time_base, SETTING(span_s)},
    {":TIMebase[:MAIN]:OFFSet", set_time_offset, query_real, SETTING(centre_s)},
    {":ACQuire:TYPE", set_acquire_type, query_acquire_type, OPTION(acquire_type)},
    {":ACQuire:MDEPth", set_depth, query_depth, SETTING(points)},
    {":ACQuire:SRATe", NULL, query_rate},
    {":TIMebase:ROLL", set_roll, pc_sim_scpi_query_word, OPTION(rolls), "0|1"},
    {"*OPC", pc_sim_scpi_accept, query_done},
    {":RUN", run},
    {":STOP", stop},
    {":SINGle", single},
    {":CLEar", clear},
    {":TFORce", force},
    {":WAVeform:SOURce", WORD, OPTION(source), PC_SIM_RIGOL_CHANNELS},
    {":WAVeform:MODE", WORD, OPTION(mode), "NORMal|MAXimum|RAW"},
    {":WAVeform:FORMat", WORD, OPTION(words), "BYTE|WORD"},
    {":WAVeform:STARt", set_point, query_point, OPTION(first_point)},
    {":WAVeform:STOP", set_point, query_point, OPTION(last_point)},
    {":WAVeform:DATA", NULL, pc_sim_rigol_data},
    {":WAVeform:PREamble", NULL, pc_sim_rigol_preamble, 0, "0123456789"},
    {":WAVeform:XINCrement", NULL, pc_sim_rigol_preamble, 0, "4"},
    {":WAVeform:XORigin", NULL, pc_sim_rigol_preamble, 0, "5"},
    {":WAVeform:XREFerence", NULL, pc_sim_rigol_preamble, 0, "6"},
    {":WAVeform:YINCrement", NULL, pc_sim_rigol_preamble, 0, "7"},
    {":WAVeform:YORigin", NULL, pc_sim_rigol_preamble, 0, "8"},
    {":WAVeform:YREFerence", NULL, pc_sim_rigol_preamble, 0, "9"},
    {":MEASure:ITEM", NULL, pc_sim_rigol_measurement},
    {NULL},
};

static void
init(PcSimDevice *device)
{
    PcSimRigol *self = (PcSimRigol *)device;
    const PcSimRigolModel *model = pc_sim_rigol_model(self);
    PcSimScopeSettings settings = {.shown = {TRUE}, .span_s = model->time_divisions * 1e-6};

    for (int channel = 0; channel < PC_SCOPE_CHANNELS; channel++) {
        settings.probe_ratio[channel] = PC_SIM_PROBE_RATIO;
        settings.scale_v[channel] = 1;
    }
    self->acquisition = (PcSimAcquisition){.world = device->world, .settings = settings};
    self->options =
        (PcSimRigolOptions){.first_point = 1, .last_point = model->screen_points, .rolls = model->is_dho};
    self->depth = model->is_dho ? DHO_DEFAULT_DEPTH : 0;
    self->last_block = 0;
    self->shows_stop_until_us = 0;
    start(self);
}

#define DIALECT(who)                                                                                         \
    {                                                                                                        \
        .identity = "RIGOL TECHNOLOGIES," who,                                                               \
        .undefined_header = "Undefined header; command cannot be found", .n_channels = PC_SCOPE_CHANNELS,    \
        .reply_us = REPLY_US, .commands = commands, .catch_up = catch_up, .changed = changed                 \
    }

static const PcSimRigolModel ds1000z = {
    .dialect = DIALECT("DS1054Z,DS1ZSIMULATED1,00.04.04.SP4"),
    .time_divisions = 12,
    .screen_points = 1200,
    .max_rate_hz = 1e9,
    .near_offset_v = 2,
    .level_divisions = 5,
    .acquire_types = "NORMal|AVERages|PEAK|HRESolution",
};

static const PcSimRigolModel dho800 = {
    .dialect = DIALECT("DHO804,DHO8SIMULATED1,00.01.02.00.00"),
    .is_dho = TRUE,
    .time_divisions = 10,
    .screen_points = 1000,
    .max_rate_hz = 1.25e9,
    .near_offset_v = 1,
    .level_divisions = 4.5,
    .acquire_types = "NORMal|AVERages|PEAK|ULTRa",
};

const PcSimMake pc_sim_ds1000z = {
    .role = "scope",
    .driver = "rigol-ds1000z",
    .station_keys = "shunt_v_per_a=" G_STRINGIFY(PC_SIM_SHUNT_V_PER_A) "\n",
    .size = sizeof(PcSimRigol),
    .init = init,
    .receive = pc_sim_scpi_receive,
    .variant = &ds1000z,
};

const PcSimMake pc_sim_dho800 = {
    .role = "scope",
    .driver = "rigol-dho800",
    .station_keys = "shunt_v_per_a=" G_STRINGIFY(PC_SIM_SHUNT_V_PER_A) "\n",
    .size = sizeof(PcSimRigol),
    .init = init,
    .receive = pc_sim_scpi_receive,
    .variant = &dho800,
};

/* A Rigol DP832 with the high-resolution option, after the DP800 Programming Guide.
 *
 * Assumed, because the guides do not say: the time of a reply, the readback's noise, the error numbers other
 * than -113, UR as the mode of an output that is off, exact protection levels, and that an output can be
 * switched on while a trip is flagged. */
#include "sim-electrics.h"

#include "sim-scpi.h"

#include <math.h>

#define N_CHANNELS 3
#define CHANNELS "CH1|CH2|CH3"
#define REPLY_US 5000
#define FOLLOW_US 118000
#define NOISE_V 0.0003
#define NOISE_A 0.0002

typedef enum {
    VOLTAGE,
    CURRENT,
    N_QUANTITIES,
} Quantity;

typedef struct {
    double setting;
    double protect_level;
    gboolean protect;
    gboolean tripped;
} Control;

typedef struct {
    Control controls[N_QUANTITIES];
    gboolean on;
    gboolean tracking;
    /* What the world was last told. */
    gboolean given_on;
    double given[N_QUANTITIES];
    /* The world takes a change at once, but the readback follows only in the guide's time. */
    PcRailReading stale;
    gint64 stale_until_us;
} Channel;

typedef struct {
    PcSimScpi scpi;
    Channel channels[N_CHANNELS];
    int selected;
    gboolean beeper;
    gboolean heat_protect;
} Dp832;

static const struct {
    PcRail rail; /* PC_N_RAILS: nothing is wired */
    const char *rating;
    double max[N_QUANTITIES];
    double max_protect[N_QUANTITIES];
    gint64 rise_us;
} outputs[N_CHANNELS] = {
    {PC_RAIL_VLED, "CH1:30V/3A", {32, 3.2}, {33, 3.3}, 50000},
    {PC_N_RAILS, "CH2:30V/3A", {32, 3.2}, {33, 3.3}, 50000},
    {PC_RAIL_VDD, "CH3:5V/3A", {5.3, 3.2}, {5.5, 3.3}, 15000},
};

static const double min_protect[N_QUANTITIES] = {0.01, 0.001};
static const char *const setting_formats[N_QUANTITIES] = {"%.3f", "%.4f"};

static PcRailReading
terminals(const Dp832 *self, int index)
{
    const Channel *channel = &self->channels[index];

    if (outputs[index].rail != PC_N_RAILS)
        return pc_sim_world_read_supply(self->scpi.base.world, outputs[index].rail);
    return (PcRailReading){channel->given_on ? channel->given[VOLTAGE] : 0, 0, channel->given_on};
}

static PcRailReading
readback(const Dp832 *self, int index)
{
    const Channel *channel = &self->channels[index];

    return pc_sim_world_now_us(self->scpi.base.world) < channel->stale_until_us ? channel->stale
                                                                                : terminals(self, index);
}

static void
drive(Dp832 *self, int index)
{
    Channel *channel = &self->channels[index];
    PcSimWorld *world = self->scpi.base.world;
    const double voltage_v = channel->controls[VOLTAGE].setting;
    const double limit_a = channel->controls[CURRENT].setting;

    if (channel->on == channel->given_on &&
        (!channel->on || (voltage_v == channel->given[VOLTAGE] && limit_a == channel->given[CURRENT])))
        return;
    if (!self->scpi.base.instant) {
        channel->stale = readback(self, index);
        channel->stale_until_us = pc_sim_world_now_us(world) + FOLLOW_US + outputs[index].rise_us;
    }
    channel->given_on = channel->on;
    channel->given[VOLTAGE] = voltage_v;
    channel->given[CURRENT] = limit_a;
    if (outputs[index].rail != PC_N_RAILS)
        pc_sim_world_set_supply(world, outputs[index].rail, channel->on, voltage_v, limit_a);
}

static void
protect(Dp832 *self, int index)
{
    Channel *channel = &self->channels[index];
    const PcRailReading reading = terminals(self, index);
    const double actual[N_QUANTITIES] = {reading.voltage_v, reading.current_a};

    for (Quantity quantity = 0; quantity < N_QUANTITIES; quantity++) {
        Control *control = &channel->controls[quantity];

        if (control->protect && actual[quantity] > control->protect_level) {
            control->tripped = TRUE;
            channel->on = FALSE;
            drive(self, index);
        }
    }
}

static void
catch_up(PcSimScpi *scpi)
{
    Dp832 *self = (Dp832 *)scpi;

    for (int index = 0; index < N_CHANNELS; index++) {
        drive(self, index);
        if (self->channels[index].on)
            protect(self, index);
    }
}

static void
changed(PcSimScpiCall *call)
{
    catch_up(call->device);
}

static Dp832 *
supply_of(const PcSimScpiCall *call)
{
    return (Dp832 *)call->device;
}

/* The channel that the header or the first argument names, or else the selected one. */
static int
take_index(PcSimScpiCall *call)
{
    int index = supply_of(call)->selected;

    if (call->suffix > 0)
        return call->suffix - 1;
    pc_sim_scpi_try_word(call, CHANNELS, &index);
    return index;
}

static Channel *
take_channel(PcSimScpiCall *call)
{
    return &supply_of(call)->channels[take_index(call)];
}

/* Rows that voltage and current share have the quantity as their field. */
static Quantity
quantity_of(const PcSimScpiCall *call)
{
    return (Quantity)call->command->field;
}

static Control *
take_control(PcSimScpiCall *call)
{
    return &take_channel(call)->controls[quantity_of(call)];
}

static void
give_switch(PcSimScpiCall *call, gboolean on)
{
    pc_sim_scpi_give_word(call, "OFF|ON", on);
}

static void
store_setting(Dp832 *self, int index, Quantity quantity, double value)
{
    const double setting = round(value * 1000) / 1000;

    self->channels[index].controls[quantity].setting = setting;
    if (quantity == VOLTAGE && self->channels[index].tracking)
        self->channels[1 - index].controls[VOLTAGE].setting = setting;
}

static void
set_level(PcSimScpiCall *call)
{
    const int index = take_index(call);
    double value = 0;

    if (pc_sim_scpi_take_number(call, 0, outputs[index].max[quantity_of(call)], &value))
        store_setting(supply_of(call), index, quantity_of(call), value);
}

static void
query_level(PcSimScpiCall *call)
{
    pc_sim_scpi_give_number(call, "%.3f", take_control(call)->setting);
}

static void
apply(PcSimScpiCall *call)
{
    const int index = take_index(call);
    double values[N_QUANTITIES];
    guint count = 0;

    for (; count < N_QUANTITIES && call->n_taken < call->n_arguments; count++) {
        if (!pc_sim_scpi_take_number(call, 0, outputs[index].max[count], &values[count]))
            return;
    }
    supply_of(call)->selected = index;
    for (Quantity quantity = 0; quantity < count; quantity++)
        store_setting(supply_of(call), index, quantity, values[quantity]);
}

static void
query_applied(PcSimScpiCall *call)
{
    const int index = take_index(call);

    if (call->n_taken > 0)
        g_string_append_printf(call->reply, "%s,", outputs[index].rating);
    for (Quantity quantity = 0; quantity < N_QUANTITIES; quantity++) {
        g_string_append(call->reply, quantity == VOLTAGE ? "" : ",");
        pc_sim_scpi_give_number(call, setting_formats[quantity],
                                supply_of(call)->channels[index].controls[quantity].setting);
    }
}

static void
select_number(PcSimScpiCall *call)
{
    double number = 0;

    if (pc_sim_scpi_take_number(call, 1, N_CHANNELS, &number))
        supply_of(call)->selected = (int)lround(number) - 1;
}

static void
query_selected(PcSimScpiCall *call)
{
    g_string_append(call->reply, outputs[supply_of(call)->selected].rating);
}

static void
set_output(PcSimScpiCall *call)
{
    pc_sim_scpi_take_switch(call, &take_channel(call)->on);
}

static void
query_output(PcSimScpiCall *call)
{
    give_switch(call, take_channel(call)->on);
}

static void
set_tracking(PcSimScpiCall *call)
{
    int index = 0;

    if (pc_sim_scpi_take_word(call, "CH1|CH2", &index))
        pc_sim_scpi_take_switch(call, &supply_of(call)->channels[index].tracking);
}

static void
query_tracking(PcSimScpiCall *call)
{
    const int index = take_index(call);

    pc_sim_scpi_give_word(call, "OFF|ON|NONE", index == 2 ? 2 : supply_of(call)->channels[index].tracking);
}

/* Its words are those for off, constant current and constant voltage. */
static void
query_mode(PcSimScpiCall *call)
{
    const Dp832 *self = supply_of(call);
    const int index = take_index(call);

    pc_sim_scpi_give_word(call, call->command->words,
                          self->channels[index].on ? 1 + terminals(self, index).regulating : 0);
}

static void
set_protect_level(PcSimScpiCall *call)
{
    const int index = take_index(call);
    const Quantity quantity = quantity_of(call);

    pc_sim_scpi_take_number(call, min_protect[quantity], outputs[index].max_protect[quantity],
                            &supply_of(call)->channels[index].controls[quantity].protect_level);
}

static void
query_protect_level(PcSimScpiCall *call)
{
    pc_sim_scpi_give_number(call, setting_formats[quantity_of(call)], take_control(call)->protect_level);
}

static void
set_protect(PcSimScpiCall *call)
{
    pc_sim_scpi_take_switch(call, &take_control(call)->protect);
}

static void
query_protect(PcSimScpiCall *call)
{
    give_switch(call, take_control(call)->protect);
}

static void
query_tripped(PcSimScpiCall *call)
{
    pc_sim_scpi_give_word(call, "NO|YES", take_control(call)->tripped);
}

static void
clear_trip(PcSimScpiCall *call)
{
    take_control(call)->tripped = FALSE;
}

static void
clear_trip_and_switch_on(PcSimScpiCall *call)
{
    Channel *channel = take_channel(call);

    channel->controls[quantity_of(call)].tripped = FALSE;
    channel->on = TRUE;
}

/* Its words spell the reply: V, A and W stand for the readings. */
static void
measure(PcSimScpiCall *call)
{
    PcSimWorld *world = call->device->base.world;
    PcRailReading reading = readback(supply_of(call), take_index(call));

    if (reading.voltage_v > 0)
        reading.voltage_v = fmax(0, reading.voltage_v + NOISE_V * pc_sim_world_noise(world));
    if (reading.current_a > 0)
        reading.current_a = fmax(0, reading.current_a + NOISE_A * pc_sim_world_noise(world));
    for (const char *part = call->command->words; *part != '\0'; part++) {
        if (*part == ',')
            g_string_append_c(call->reply, ',');
        else if (*part == 'W')
            pc_sim_scpi_give_number(call, "%.3f", reading.voltage_v * reading.current_a);
        else
            pc_sim_scpi_give_number(call, "%.4f", *part == 'V' ? reading.voltage_v : reading.current_a);
    }
}

#define FIELD(name) offsetof(Dp832, name)

static const PcSimScpiCommand commands[] = {
    {":OUTPut[:STATe]", set_output, query_output},
    {":OUTPut:MODE", NULL, query_mode, 0, "UR|CC|CV"},
    {":MEASure:ALL[:DC]", NULL, measure, 0, "V,A,W"},
    {":MEASure[:VOLTage][:DC]", NULL, measure, 0, "V"},
    {":MEASure:CURRent[:DC]", NULL, measure, 0, "A"},
    {":MEASure:POWEr[:DC]", NULL, measure, 0, "W"},
    {":OUTPut:OVP[:STATe]", set_protect, query_protect, VOLTAGE},
    {":OUTPut:OVP:VALue", set_protect_level, query_protect_level, VOLTAGE},
    {":OUTPut:OVP:CLEAR", clear_trip, NULL, VOLTAGE},
    {":OUTPut:OCP:CLEAR", clear_trip, NULL, CURRENT},
    {":OUTPut:TRACk", set_tracking, query_tracking},
    {":OUTPut:OVP:QUES", NULL, query_tripped, VOLTAGE},
    {":OUTPut:OVP:ALAR", NULL, query_tripped, VOLTAGE},
    {":OUTPut:OCP[:STATe]", set_protect, query_protect, CURRENT},
    {":OUTPut:OCP:VALue", set_protect_level, query_protect_level, CURRENT},
    {":OUTPut:OCP:QUES", NULL, query_tripped, CURRENT},
    {":OUTPut:OCP:ALAR", NULL, query_tripped, CURRENT},
    {":OUTPut:CVCC", NULL, query_mode, 0, "UR|CC|CV"},
    {"[:SOURce#]:VOLTage[:LEVel][:IMMediate][:AMPLitude]", set_level, query_level, VOLTAGE},
    {"[:SOURce#]:CURRent[:LEVel][:IMMediate][:AMPLitude]", set_level, query_level, CURRENT},
    {"[:SOURce#]:VOLTage:PROTection[:LEVel]", set_protect_level, query_protect_level, VOLTAGE},
    {"[:SOURce#]:VOLTage:PROTection:STATe", set_protect, query_protect, VOLTAGE},
    {"[:SOURce#]:VOLTage:PROTection:TRIPped", NULL, query_tripped, VOLTAGE},
    {"[:SOURce#]:VOLTage:PROTection:CLEar", clear_trip_and_switch_on, NULL, VOLTAGE},
    {"[:SOURce#]:CURRent:PROTection[:LEVel]", set_protect_level, query_protect_level, CURRENT},
    {"[:SOURce#]:CURRent:PROTection:STATe", set_protect, query_protect, CURRENT},
    {"[:SOURce#]:CURRent:PROTection:TRIPped", NULL, query_tripped, CURRENT},
    {"[:SOURce#]:CURRent:PROTection:CLEar", clear_trip_and_switch_on, NULL, CURRENT},
    {":APPLy", apply, query_applied},
    {":INSTrument:NSELect", select_number, pc_sim_scpi_query_word, FIELD(selected), "1|2|3"},
    {":INSTrument[:SELect]", pc_sim_scpi_set_word, query_selected, FIELD(selected), CHANNELS},
    {":STATus:QUEStionable:INSTrument:ISUMmary#:CONDition", NULL, query_mode, 0, "0|1|2"},
    {":SYSTem:BEEPer[:STATe]", pc_sim_scpi_set_switch, pc_sim_scpi_query_word, FIELD(beeper), "OFF|ON"},
    {":SYSTem:OTP", pc_sim_scpi_set_switch, pc_sim_scpi_query_word, FIELD(heat_protect), "OFF|ON"},
    {":SYSTem:ONOFFSync", NULL, pc_sim_scpi_query_constant, 0, "OFF"},
    {":SYSTem:REMote", pc_sim_scpi_accept},
    {":SYSTem:LOCal", pc_sim_scpi_accept},
    {"*OPT", NULL, pc_sim_scpi_query_constant, 0, "DP8-ACCURACY,0,0,DP8-LAN,DP8-RS232,0"},
    {NULL},
};

static void
init(PcSimDevice *device)
{
    Dp832 *self = (Dp832 *)device;

    self->selected = 0;
    self->beeper = TRUE;
    self->heat_protect = TRUE;
    for (int index = 0; index < N_CHANNELS; index++) {
        Channel *channel = &self->channels[index];

        channel->on = FALSE;
        channel->tracking = FALSE;
        channel->controls[VOLTAGE] = (Control){0, outputs[index].max_protect[VOLTAGE]};
        channel->controls[CURRENT] = (Control){3, outputs[index].max_protect[CURRENT]};
    }
}

static const PcSimScpiDialect dialect = {
    .identity = "RIGOL TECHNOLOGIES,DP832,DP8SIMULATED1,00.01.11",
    .undefined_header = "Undefined header; keyword cannot be found",
    .n_channels = N_CHANNELS,
    .reply_us = REPLY_US,
    .commands = commands,
    .catch_up = catch_up,
    .changed = changed,
};

const PcSimMake pc_sim_dp832 = {
    .role = "supply",
    .driver = "rigol-dp800",
    .size = sizeof(Dp832),
    .init = init,
    .receive = pc_sim_scpi_receive,
    .variant = &dialect,
};

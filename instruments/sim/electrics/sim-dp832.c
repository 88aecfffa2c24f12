/* A Rigol DP832 with the high-resolution option, after the DP800 Programming Guide.
 *
 * Assumed, because the guides do not say: the time of a reply, the readback's noise, the error numbers other
 * than -113, UR as the mode of an output that is off, exact protection levels, and that an output can be
 * switched on while a trip is flagged. */
#include "sim-electrics.h"

#include "sim-supply.h"

#define CHANNELS "CH1|CH2|CH3"
#define FOLLOW_US 118000

static const char *const ratings[] = {"CH1:30V/3A", "CH2:30V/3A", "CH3:5V/3A"};
static const char *const setting_formats[PC_SIM_N_UNITS] = {"%.3f", "%.4f"};

static PcSimSupply *
supply_of(const PcSimScpiCall *call)
{
    return (PcSimSupply *)call->device;
}

static void
apply(PcSimScpiCall *call)
{
    const int index = pc_sim_supply_take_index(call);
    const double *max = pc_sim_supply_model(supply_of(call))->outputs[index].max;
    double values[PC_SIM_N_UNITS];
    guint count = 0;

    for (; count < PC_SIM_N_UNITS && call->n_taken < call->n_arguments; count++) {
        if (!pc_sim_scpi_take_number(call, 0, max[count], &values[count]))
            return;
    }
    supply_of(call)->selected = index;
    for (PcSimUnit unit = 0; unit < count; unit++)
        pc_sim_supply_store(supply_of(call), index, unit, values[unit]);
}

static void
query_applied(PcSimScpiCall *call)
{
    const int index = pc_sim_supply_take_index(call);

    if (call->n_taken > 0)
        g_string_append_printf(call->reply, "%s,", ratings[index]);
    for (PcSimUnit unit = 0; unit < PC_SIM_N_UNITS; unit++) {
        g_string_append(call->reply, unit == PC_SIM_VOLTS ? "" : ",");
        pc_sim_scpi_give_number(call, setting_formats[unit],
                                supply_of(call)->channels[index].controls[unit].setting);
    }
}

static void
query_selected(PcSimScpiCall *call)
{
    g_string_append(call->reply, ratings[supply_of(call)->selected]);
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
    const int index = pc_sim_supply_take_index(call);

    pc_sim_scpi_give_word(call, "OFF|ON|NONE", index == 2 ? 2 : supply_of(call)->channels[index].tracking);
}

#define FIELD(name) offsetof(PcSimSupply, name)

static const PcSimScpiCommand commands[] = {
    {":OUTPut[:STATe]", pc_sim_supply_set_output, pc_sim_supply_query_output, 0, "OFF|ON"},
    {":OUTPut:MODE", NULL, pc_sim_supply_query_mode, 0, "UR|CC|CV"},
    {":MEASure:ALL[:DC]", NULL, pc_sim_supply_measure, 0, "V,A,W"},
    {":MEASure[:VOLTage][:DC]", NULL, pc_sim_supply_measure, 0, "V"},
    {":MEASure:CURRent[:DC]", NULL, pc_sim_supply_measure, 0, "A"},
    {":MEASure:POWEr[:DC]", NULL, pc_sim_supply_measure, 0, "W"},
    {":OUTPut:OVP[:STATe]", pc_sim_supply_set_protect, pc_sim_supply_query_protect, PC_SIM_VOLTS, "OFF|ON"},
    {":OUTPut:OVP:VALue", pc_sim_supply_set_trip_level, pc_sim_supply_query_trip_level, PC_SIM_VOLTS},
    {":OUTPut:OVP:CLEAR", pc_sim_supply_clear_trip, NULL, PC_SIM_VOLTS},
    {":OUTPut:OCP:CLEAR", pc_sim_supply_clear_trip, NULL, PC_SIM_AMPS},
    {":OUTPut:TRACk", set_tracking, query_tracking},
    {":OUTPut:OVP:QUES", NULL, pc_sim_supply_query_tripped, PC_SIM_VOLTS, "NO|YES"},
    {":OUTPut:OVP:ALAR", NULL, pc_sim_supply_query_tripped, PC_SIM_VOLTS, "NO|YES"},
    {":OUTPut:OCP[:STATe]", pc_sim_supply_set_protect, pc_sim_supply_query_protect, PC_SIM_AMPS, "OFF|ON"},
    {":OUTPut:OCP:VALue", pc_sim_supply_set_trip_level, pc_sim_supply_query_trip_level, PC_SIM_AMPS},
    {":OUTPut:OCP:QUES", NULL, pc_sim_supply_query_tripped, PC_SIM_AMPS, "NO|YES"},
    {":OUTPut:OCP:ALAR", NULL, pc_sim_supply_query_tripped, PC_SIM_AMPS, "NO|YES"},
    {":OUTPut:CVCC", NULL, pc_sim_supply_query_mode, 0, "UR|CC|CV"},
    {"[:SOURce#]:VOLTage[:LEVel][:IMMediate][:AMPLitude]", pc_sim_supply_set_level, pc_sim_supply_query_level,
     PC_SIM_VOLTS},
    {"[:SOURce#]:CURRent[:LEVel][:IMMediate][:AMPLitude]", pc_sim_supply_set_level, pc_sim_supply_query_level,
     PC_SIM_AMPS},
    {"[:SOURce#]:VOLTage:PROTection[:LEVel]", pc_sim_supply_set_trip_level, pc_sim_supply_query_trip_level,
     PC_SIM_VOLTS},
    {"[:SOURce#]:VOLTage:PROTection:STATe", pc_sim_supply_set_protect, pc_sim_supply_query_protect,
     PC_SIM_VOLTS, "OFF|ON"},
    {"[:SOURce#]:VOLTage:PROTection:TRIPped", NULL, pc_sim_supply_query_tripped, PC_SIM_VOLTS, "NO|YES"},
    {"[:SOURce#]:VOLTage:PROTection:CLEar", pc_sim_supply_clear_to_on, NULL, PC_SIM_VOLTS},
    {"[:SOURce#]:CURRent:PROTection[:LEVel]", pc_sim_supply_set_trip_level, pc_sim_supply_query_trip_level,
     PC_SIM_AMPS},
    {"[:SOURce#]:CURRent:PROTection:STATe", pc_sim_supply_set_protect, pc_sim_supply_query_protect,
     PC_SIM_AMPS, "OFF|ON"},
    {"[:SOURce#]:CURRent:PROTection:TRIPped", NULL, pc_sim_supply_query_tripped, PC_SIM_AMPS, "NO|YES"},
    {"[:SOURce#]:CURRent:PROTection:CLEar", pc_sim_supply_clear_to_on, NULL, PC_SIM_AMPS},
    {":APPLy", apply, query_applied},
    {":INSTrument:NSELect", pc_sim_supply_select, pc_sim_scpi_query_word, FIELD(selected), "1|2|3"},
    {":INSTrument[:SELect]", pc_sim_scpi_set_word, query_selected, FIELD(selected), CHANNELS},
    {":STATus:QUEStionable:INSTrument:ISUMmary#:CONDition", NULL, pc_sim_supply_query_mode, 0, "0|1|2"},
    {":SYSTem:BEEPer[:STATe]", pc_sim_scpi_set_switch, pc_sim_scpi_query_word, FIELD(beeper), "OFF|ON"},
    {":SYSTem:OTP", pc_sim_scpi_set_switch, pc_sim_scpi_query_word, FIELD(heat_protect), "OFF|ON"},
    {":SYSTem:ONOFFSync", NULL, pc_sim_scpi_query_constant, 0, "OFF"},
    {":SYSTem:REMote", pc_sim_scpi_accept},
    {":SYSTem:LOCal", pc_sim_scpi_accept},
    {"*OPT", NULL, pc_sim_scpi_query_constant, 0, "DP8-ACCURACY,0,0,DP8-LAN,DP8-RS232,0"},
    {NULL},
};

static const PcSimSupplyModel model = {
    .scpi =
        {
            .identity = "RIGOL TECHNOLOGIES,DP832,DP8SIMULATED1,00.01.11",
            .undefined_header = "Undefined header; keyword cannot be found",
            .n_channels = 3,
            .reply_us = 5000,
            .commands = commands,
            .catch_up = pc_sim_supply_catch_up,
            .changed = pc_sim_supply_changed,
        },
    .outputs =
        {
            {PC_RAIL_VLED, {32, 3.2}, {33, 3.3}, FOLLOW_US + 50000},
            {PC_N_RAILS, {32, 3.2}, {33, 3.3}, FOLLOW_US + 50000},
            {PC_RAIL_VDD, {5.3, 3.2}, {5.5, 3.3}, FOLLOW_US + 15000},
        },
    .channel_words = CHANNELS,
    .setting_format = "%.3f",
    .reading_formats = {"%.4f", "%.4f"},
};

const PcSimMake pc_sim_dp832 = {
    .role = "supply",
    .driver = "rigol-dp800",
    .size = sizeof(PcSimSupply),
    .init = pc_sim_supply_init,
    .receive = pc_sim_supply_receive,
    .variant = &model,
};

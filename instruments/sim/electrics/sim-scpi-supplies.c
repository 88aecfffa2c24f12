/* The Siglent SPD3303X after its quick start guide, and the Keysight E36312A and the R&S HMP4040 and NGE103B
 * after the commands that libsigrok and PyMeasure send them.
 *
 * Assumed: all times, the digits of replies, the error numbers, that a trip holds the output off until it is
 * cleared, and that clearing it switches the output on, which is the worse case for a panel. */
#include "sim-electrics.h"
#include "sim-supply.h"

#define FOLLOW_US 200000
#define FIELD(name) offsetof(PcSimSupply, name)

#define DIALECT(reply, count, table)                                                                         \
    {                                                                                                        \
        .identity = (reply), .undefined_header = "Undefined header", .n_channels = (count),                  \
        .reply_us = 5000, .commands = (table), .catch_up = pc_sim_supply_catch_up,                           \
        .changed = pc_sim_supply_changed,                                                                    \
    }

#define MAKE(name, model)                                                                                    \
    {                                                                                                        \
        .role = "supply", .driver = (name), .size = sizeof(PcSimSupply), .init = pc_sim_supply_init,         \
        .receive = pc_sim_supply_receive, .variant = &(model),                                               \
    }

/* 0 is independent; series and parallel both make CH2 follow CH1. */
static void
set_siglent_coupling(PcSimScpiCall *call)
{
    int coupling = 0;

    if (pc_sim_scpi_take_word(call, "0|1|2", &coupling))
        ((PcSimSupply *)call->device)->channels[0].tracking = coupling != 0;
}

static void
query_siglent_status(PcSimScpiCall *call)
{
    const PcSimSupply *self = (PcSimSupply *)call->device;
    guint status = self->channels[0].tracking ? 0x8 : 0x4;

    for (int index = 0; index < 2; index++) {
        if (self->channels[index].on)
            status |= (pc_sim_supply_regulates(self, index) ? 0x10U : 0x11U) << index;
    }
    g_string_append_printf(call->reply, "0x%04X", status);
}

static void
query_siglent_error(PcSimScpiCall *call)
{
    g_string_append(call->reply, call->device->n_errors > 0 ? "-113 Undefined header" : "0 No Error");
    call->device->n_errors = 0;
}

/* The rows without handlers are common commands that the guide does not list. */
static const PcSimScpiCommand spd3303x_commands[] = {
    {":CH#:VOLTage", pc_sim_supply_set_level, pc_sim_supply_query_level, PC_SIM_VOLTS},
    {":CH#:CURRent", pc_sim_supply_set_level, pc_sim_supply_query_level, PC_SIM_AMPS},
    {":MEASure:VOLTage", NULL, pc_sim_supply_measure, 0, "V"},
    {":MEASure:CURRent", NULL, pc_sim_supply_measure, 0, "A"},
    {":MEASure:POWEr", NULL, pc_sim_supply_measure, 0, "W"},
    {":OUTPut", pc_sim_supply_set_output},
    {":OUTPut:TRACK", set_siglent_coupling},
    {":INSTrument", pc_sim_scpi_set_word, pc_sim_scpi_query_word, FIELD(selected), "CH1|CH2"},
    {":SYSTem:STATus", NULL, query_siglent_status},
    {":SYSTem:ERRor", NULL, query_siglent_error},
    {"*OPC"},
    {"*CLS"},
    {"*RST"},
    {NULL},
};

static const PcSimSupplyModel spd3303x = {
    .scpi =
        DIALECT("Siglent Technologies, SPD3303X, SPDSIMULATED01, 1.01.01.01.02,V3.0", 2, spd3303x_commands),
    .outputs = {{PC_RAIL_VDD, {32, 3.2}, {0}, FOLLOW_US}, {PC_RAIL_VLED, {32, 3.2}, {0}, FOLLOW_US}},
    .channel_words = "CH1|CH2",
    .setting_format = "%.3f",
    .reading_formats = {"%.3f", "%.3f"},
    .gap_us = 10000,
};

const PcSimMake pc_sim_spd3303x = MAKE("siglent-spd3303x", spd3303x);

/* clang-format off */
#define STANDARD_COMMANDS \
    {":INSTrument:NSELect", pc_sim_supply_select, pc_sim_scpi_query_word, FIELD(selected), "1|2|3|4"}, \
    {":MEASure[:SCALar]:VOLTage[:DC]", NULL, pc_sim_supply_measure, 0, "V"}, \
    {":MEASure[:SCALar]:CURRent[:DC]", NULL, pc_sim_supply_measure, 0, "A"}, \
    {":OUTPut[:STATe]", pc_sim_supply_set_output, pc_sim_supply_query_output, 0, "0|1"}, \
    {"[:SOURce]:VOLTage[:LEVel]", pc_sim_supply_set_level, pc_sim_supply_query_level, PC_SIM_VOLTS}, \
    {"[:SOURce]:CURRent[:LEVel]", pc_sim_supply_set_level, pc_sim_supply_query_level, PC_SIM_AMPS}, \
    {"[:SOURce]:VOLTage:PROTection[:LEVel]", pc_sim_supply_set_trip_level, pc_sim_supply_query_trip_level, \
     PC_SIM_VOLTS}, \
    {"[:SOURce]:VOLTage:PROTection:TRIPped", NULL, pc_sim_supply_query_tripped, PC_SIM_VOLTS, "0|1"}, \
    {"[:SOURce]:VOLTage:PROTection:CLEar", pc_sim_supply_clear_to_on, NULL, PC_SIM_VOLTS}, \
    {":SYSTem:REMote", pc_sim_scpi_accept}, \
    {":SYSTem:LOCal", pc_sim_scpi_accept}
/* clang-format on */

static const PcSimScpiCommand commands_with_mode[] = {
    STANDARD_COMMANDS,
    {":STATus:QUEStionable:INSTrument:ISUMmary#:CONDition", NULL, pc_sim_supply_query_mode, 0, "0|1|2"},
    {NULL},
};

static const PcSimSupplyModel e36312a = {
    .scpi = DIALECT("Keysight Technologies,E36312A,MYSIMULATED,2.1.0-1.0.4-1.12", 3, commands_with_mode),
    .outputs = {{PC_RAIL_VDD, {6.18, 5.15}, {6.6}, FOLLOW_US},
                {PC_RAIL_VLED, {25.75, 1.03}, {27.5}, FOLLOW_US},
                {PC_N_RAILS, {25.75, 1.03}, {27.5}, FOLLOW_US}},
    .setting_format = "%+.8E",
    .reading_formats = {"%+.8E", "%+.8E"},
    .always_protects = TRUE,
    .trip_holds_off = TRUE,
};

const PcSimMake pc_sim_e36312a = MAKE("keysight-e36300", e36312a);

static const PcSimSupplyModel hmp4040 = {
    .scpi = DIALECT("ROHDE&SCHWARZ,HMP4040,SIMULATED,HW50020001/SW2.51", 4, commands_with_mode),
    .outputs = {{PC_RAIL_VDD, {32.05, 10.01}, {32.05}, FOLLOW_US},
                {PC_RAIL_VLED, {32.05, 10.01}, {32.05}, FOLLOW_US},
                {PC_N_RAILS, {32.05, 10.01}, {32.05}, FOLLOW_US},
                {PC_N_RAILS, {32.05, 10.01}, {32.05}, FOLLOW_US}},
    .setting_format = "%.3f",
    .reading_formats = {"%.3f", "%.4f"},
    .always_protects = TRUE,
    .trip_holds_off = TRUE,
};

const PcSimMake pc_sim_hmp4040 = MAKE("rs-hmp", hmp4040);

static const PcSimScpiCommand nge_commands[] = {
    STANDARD_COMMANDS,
    {"[:SOURce]:VOLTage:PROTection:STATe", pc_sim_supply_set_protect, pc_sim_supply_query_protect,
     PC_SIM_VOLTS, "0|1"},
    {NULL},
};

static const PcSimSupplyModel nge103b = {
    .scpi = DIALECT("Rohde&Schwarz,NGE103B,SIMULATED,1.54", 3, nge_commands),
    .outputs = {{PC_RAIL_VDD, {32.05, 3}, {32.05}, FOLLOW_US},
                {PC_RAIL_VLED, {32.05, 3}, {32.05}, FOLLOW_US},
                {PC_N_RAILS, {32.05, 3}, {32.05}, FOLLOW_US}},
    .setting_format = "%.3f",
    .reading_formats = {"%.2f", "%.3f"},
    .trip_holds_off = TRUE,
};

const PcSimMake pc_sim_nge103b = MAKE("rs-nge", nge103b);

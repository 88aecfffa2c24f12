/* The table of SCPI supplies. docs/instruments.md has each row's sources and assumptions. */
#include "scpi-supply-dialect.h"
#include "scpi-supply.h"

#define DRIVER(driver_name, make_dialect, make_ratings)                                                      \
    {                                                                                                        \
        .name = (driver_name), .size = sizeof(PcScpiSupply), .has_port = TRUE,                               \
        .line = {.baud = 9600, .data_bits = 8, .parity = PC_PARITY_NONE, .stop_bits = 1},                    \
        .configure = pc_scpi_supply_configure, .connect = pc_supply_connect,                                 \
        .disconnect = pc_supply_disconnect,                                                                  \
        .ops = &(const PcSupplyOps){pc_scpi_supply_identify, pc_scpi_supply_set,      pc_scpi_supply_output, \
                                    pc_scpi_supply_read,     pc_scpi_supply_send_off, &(make_ratings)},      \
        .variant = &(make_dialect),                                                                          \
    }

static const PcSupplyDialect dp800_dialect = {
    .identity_pattern = "RIGOL*,DP832*",
    .title = "Rigol DP832",
    .serial_needs_crlf = TRUE,
    .reports_errors = TRUE,
    .voltage = {":SOUR#:VOLT $", ":SOUR#:VOLT?", 0.01},
    .current_limit = {":SOUR#:CURR $", ":SOUR#:CURR?", 0.001},
    .protect_level = {":OUTP:OVP:VAL CH#,$", ":OUTP:OVP:VAL? CH#", 0.01},
    .protect = {":OUTP:OVP CH#,$", ":OUTP:OVP? CH#"},
    .output = {":OUTP CH#,$", ":OUTP? CH#"},
    .clear_trips = {":OUTP:OVP:CLEAR CH#", ":OUTP:OCP:CLEAR CH#"},
    .tracking_query = ":OUTP:TRAC? CH#",
    .measure_query = ":MEAS:ALL? CH#",
    .mode_query = ":OUTP:MODE? CH#",
    .mode_form = PC_SUPPLY_MODE_WORD,
};

/* VDD is on CH3, whose ceiling bounds a wrong setting. An output follows within 118 ms and rises within
 * 50 ms more; the rest of the settling time is for the readback, whose rate is not published. */
static const PcSupplyRatings dp832_ratings = {
    .n_channels = 3,
    .max = {{32, 3.2, 33}, {32, 3.2, 33}, {5.3, 3.2, 5.5}},
    .default_channel = {[PC_RAIL_VDD] = 3, [PC_RAIL_VLED] = 1},
    .settle_ms = 500,
};

const PcDriver pc_rigol_dp800_driver = DRIVER("rigol-dp800", dp800_dialect, dp832_ratings);

/* The steps are those of the SPD3303X-E. */
static const PcSupplyDialect spd3303x_dialect = {
    .identity_pattern = "Siglent*,SPD3303X*",
    .title = "Siglent SPD3303X",
    .voltage = {"CH#:VOLT $", "CH#:VOLT?", 0.01},
    .current_limit = {"CH#:CURR $", "CH#:CURR?", 0.01},
    .output = {"OUTP CH#,$"},
    .measure_voltage_query = "MEAS:VOLT? CH#",
    .measure_current_query = "MEAS:CURR? CH#",
    .mode_query = "SYST:STAT?",
    .mode_form = PC_SUPPLY_MODE_SIGLENT,
};

/* CH3 is set by a switch and has no readback, so it does not count. Commands in quick succession get lost. */
static const PcSupplyRatings spd3303x_ratings = {
    .n_channels = 2,
    .max = {{32, 3.2, 0}, {32, 3.2, 0}},
    .default_channel = {[PC_RAIL_VDD] = 1, [PC_RAIL_VLED] = 2},
    .settle_ms = 500,
    .gap_ms = 100,
};

const PcDriver pc_siglent_spd3303x_driver = DRIVER("siglent-spd3303x", spd3303x_dialect, spd3303x_ratings);

/* The SCPI standard's own commands for a supply. What clearing a trip does to the output is not known for
 * these makes, so that is left to a person. */
#define STANDARD_COMMANDS                                                                                    \
    .select = {"INST:NSEL #", "INST:NSEL?"}, .voltage = {"VOLT $", "VOLT?", 0.01},                           \
    .current_limit = {"CURR $", "CURR?", 0.001}, .output = {"OUTP $", "OUTP?"},                              \
    .tripped_query = "VOLT:PROT:TRIP?", .measure_voltage_query = "MEAS:VOLT?",                               \
    .measure_current_query = "MEAS:CURR?"

static const PcSupplyDialect e36300_dialect = {
    STANDARD_COMMANDS,
    .identity_pattern = "Keysight*,E3631?A",
    .title = "Keysight E36311A, E36312A or E36313A",
    .protect_level = {"VOLT:PROT $", "VOLT:PROT?", 0.01},
    .mode_query = "STAT:QUES:INST:ISUM#:COND?",
    .mode_form = PC_SUPPLY_MODE_REGISTER,
};

/* The E36313A's. The other two stop at half its currents. */
static const PcSupplyRatings e36300_ratings = {
    .n_channels = 3,
    .max = {{6.18, 10.3, 6.6}, {25.75, 2.06, 27.5}, {25.75, 2.06, 27.5}},
    .default_channel = {[PC_RAIL_VDD] = 1, [PC_RAIL_VLED] = 2},
    .default_limit_a = {[PC_RAIL_VLED] = 1.03},
    .settle_ms = 500,
};

const PcDriver pc_keysight_e36300_driver = DRIVER("keysight-e36300", e36300_dialect, e36300_ratings);

/* The maker is HAMEG, ROHDE&SCHWARZ or Rohde&Schwarz, by age. */
static const PcSupplyDialect hmp_dialect = {
    STANDARD_COMMANDS,
    .identity_pattern = "*,HMP?0?0",
    .title = "Rohde & Schwarz HMP",
    .protect_level = {"VOLT:PROT:LEV $", "VOLT:PROT:LEV?", 0.01},
    .mode_query = "STAT:QUES:INST:ISUM#:COND?",
    .mode_form = PC_SUPPLY_MODE_REGISTER,
};

/* The HMP4040's. A smaller model refuses what it lacks, and the readback shows that. */
static const PcSupplyRatings hmp_ratings = {
    .n_channels = 4,
    .max = {{32, 10, 32}, {32, 10, 32}, {32, 10, 32}, {32, 10, 32}},
    .default_channel = {[PC_RAIL_VDD] = 1, [PC_RAIL_VLED] = 2},
    .settle_ms = 500,
};

const PcDriver pc_rs_hmp_driver = DRIVER("rs-hmp", hmp_dialect, hmp_ratings);

static const PcSupplyDialect nge_dialect = {
    STANDARD_COMMANDS,
    .identity_pattern = "*,NGE10?B",
    .title = "Rohde & Schwarz NGE100B",
    .protect_level = {"VOLT:PROT:LEV $", "VOLT:PROT:LEV?", 0.01},
    .protect = {"VOLT:PROT:STAT $", "VOLT:PROT:STAT?"},
    .mode_form = PC_SUPPLY_MODE_UNTOLD,
};

static const PcSupplyRatings nge_ratings = {
    .n_channels = 3,
    .max = {{32, 3, 32}, {32, 3, 32}, {32, 3, 32}},
    .default_channel = {[PC_RAIL_VDD] = 1, [PC_RAIL_VLED] = 2},
    .settle_ms = 500,
};

const PcDriver pc_rs_nge_driver = DRIVER("rs-nge", nge_dialect, nge_ratings);

/* What a row of the table of SCPI supplies holds, and the code that all rows share. */
#pragma once

#include "supply.h"

/* In every command, '#' stands for the channel's number and '$' for the value. A NULL command is one that
 * the make lacks. */
typedef struct {
    const char *command;
    const char *query;
    double step; /* the coarsest that any model rounds the value to */
} PcSupplySetting;

/* How a make tells constant voltage from constant current. */
typedef enum {
    PC_SUPPLY_MODE_WORD,     /* CV, CC or UR */
    PC_SUPPLY_MODE_REGISTER, /* a decimal number: bit 0 is CC, bit 1 is CV */
    PC_SUPPLY_MODE_SIGLENT,  /* a hexadecimal word for all channels, with their outputs and tracking too */
    PC_SUPPLY_MODE_UNTOLD,   /* it does not: the readings are held against the settings */
} PcSupplyModeForm;

typedef struct {
    const char *identity_pattern;
    const char *title;
    gboolean serial_needs_crlf;
    gboolean reports_errors; /* *OPC?, *CLS and the error queue are documented */
    PcSupplySetting select;  /* for a make whose commands name no channel */
    PcSupplySetting voltage;
    PcSupplySetting current_limit;
    PcSupplySetting protect_level;
    PcSupplySetting protect;
    PcSupplySetting output;
    const char *clear_trips[2]; /* must not switch the output on */
    const char *tripped_query;  /* for a make whose trips only a person may clear */
    const char *tracking_query; /* ON, OFF or NONE */
    const char *measure_query;  /* volts, amperes, watts; or else the next two */
    const char *measure_voltage_query;
    const char *measure_current_query;
    const char *mode_query;
    PcSupplyModeForm mode_form;
} PcSupplyDialect;

typedef struct {
    PcSupply supply;
    const char *ending;
    /* Of the last trusted reply to each measuring query; 0 before the first. */
    gsize voltage_chars[PC_N_RAILS];
    gsize current_chars[PC_N_RAILS];
} PcScpiSupply;

void pc_scpi_supply_configure(PcInstrument *base, PcIni *ini, const char *group);
char *pc_scpi_supply_identify(PcSupply *self, PcStream *stream, GCancellable *cancellable, GError **error);
gboolean pc_scpi_supply_set(PcSupply *self, PcRail rail, double voltage_v, double protect_v,
                            GCancellable *cancellable, GError **error);
gboolean pc_scpi_supply_output(PcSupply *self, PcRail rail, gboolean on, GCancellable *cancellable,
                               GError **error);
gboolean pc_scpi_supply_read(PcSupply *self, PcRail rail, PcRailReading *reading, GCancellable *cancellable,
                             GError **error);
void pc_scpi_supply_send_off(PcSupply *self, PcRail rail, PcStream *stream);

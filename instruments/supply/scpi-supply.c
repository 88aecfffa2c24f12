#include "scpi-supply.h"

#include "number.h"
#include "scpi.h"

#include <math.h>

/* In every command of a dialect, '#' stands for the channel's number and '$' for the value. */
typedef struct {
    const char *command;
    const char *query;
    double step; /* the coarsest that any model rounds the value to */
} Setting;

typedef struct {
    const char *identity_pattern;
    const char *title;
    Setting voltage;
    Setting current_limit;
    Setting protect_level;
    Setting protect;
    Setting output;
    const char *clear_trips[2]; /* must not switch the output on */
    const char *tracking_query;
    const char *tracking_replies[4]; /* the first means that the channel follows another */
    const char *measure_query;       /* volts, amperes, watts */
    const char *mode_query;
    const char *mode_replies[4]; /* the first means constant voltage */
} Dialect;

typedef struct {
    PcSupply supply;
    const char *ending;
} ScpiSupply;

/* A conversation about one channel. */
typedef struct {
    PcScpi scpi;
    const Dialect *dialect;
    int channel;
} Link;

typedef struct {
    char text[96];
} Command;

static Link
link_to(const PcSupply *self, PcRail rail, GCancellable *cancellable)
{
    return (Link){
        .scpi = {self->base.stream, ((const ScpiSupply *)self)->ending, cancellable},
        .dialect = self->base.driver->variant,
        .channel = self->channel[rail],
    };
}

static Command
expand(const Link *link, const char *form, const char *value)
{
    Command command;
    char *end = command.text;

    for (; *form != '\0'; form++) {
        if (*form == '$')
            end = g_stpcpy(end, value);
        else
            *end++ = *form == '#' ? (char)('0' + link->channel) : *form;
    }
    *end = '\0';
    return command;
}

static gboolean
set_number(const Link *link, const Setting *setting, double value, GError **error)
{
    return pc_scpi_set_number(&link->scpi,
                              expand(link, setting->command, pc_number_fixed(value, 3).text).text,
                              expand(link, setting->query, "").text, value, setting->step, error);
}

static gboolean
set_switch(const Link *link, const Setting *setting, gboolean on, GError **error)
{
    const Command command = expand(link, setting->command, on ? "ON" : "OFF");
    gboolean is_on = FALSE;

    if (!pc_scpi_run(&link->scpi, command.text, error) ||
        !pc_scpi_query_boolean(&link->scpi, expand(link, setting->query, "").text, &is_on, error))
        return FALSE;
    return !is_on == !on || pc_fail(error, PC_ERROR_REFUSED, "%s did not take: it is %s", command.text,
                                    is_on ? "still on" : "off");
}

static gboolean
check_independent(const Link *link, GError **error)
{
    int reply = 0;

    if (!pc_scpi_query_choice(&link->scpi, expand(link, link->dialect->tracking_query, "").text,
                              link->dialect->tracking_replies, &reply, error))
        return FALSE;
    return reply != 0 ||
           pc_fail(error, PC_ERROR_CONDITION, "channel %d tracks another; switch tracking off on the supply",
                   link->channel);
}

/* In the order that keeps a live output under its protection level throughout. */
static gboolean
set_voltages(const Link *link, double voltage_v, double protect_v, GError **error)
{
    const Dialect *dialect = link->dialect;
    double present_v = NAN;

    if (!pc_scpi_query_numbers(&link->scpi, expand(link, dialect->voltage.query, "").text, &present_v, 1,
                               error))
        return FALSE;
    if (present_v > voltage_v)
        return set_number(link, &dialect->voltage, voltage_v, error) &&
               set_number(link, &dialect->protect_level, protect_v, error);
    return set_number(link, &dialect->protect_level, protect_v, error) &&
           set_number(link, &dialect->voltage, voltage_v, error);
}

static gboolean
supply_set(PcSupply *self, PcRail rail, double voltage_v, double protect_v, GCancellable *cancellable,
           GError **error)
{
    const Link link = link_to(self, rail, cancellable);

    return pc_scpi_forget_errors(&link.scpi, error) && check_independent(&link, error) &&
           set_voltages(&link, voltage_v, protect_v, error) &&
           set_number(&link, &link.dialect->current_limit, self->current_limit_a[rail], error) &&
           set_switch(&link, &link.dialect->protect, TRUE, error) && pc_scpi_check_errors(&link.scpi, error);
}

static gboolean
switch_on(const Link *link, GError **error)
{
    if (!pc_scpi_forget_errors(&link->scpi, error))
        return FALSE;
    for (gsize i = 0; i < G_N_ELEMENTS(link->dialect->clear_trips); i++) {
        if (!pc_scpi_send(&link->scpi, expand(link, link->dialect->clear_trips[i], "").text, error))
            return FALSE;
    }
    return set_switch(link, &link->dialect->output, TRUE, error) && pc_scpi_check_errors(&link->scpi, error);
}

static gboolean
supply_output(PcSupply *self, PcRail rail, gboolean on, GCancellable *cancellable, GError **error)
{
    const Link link = link_to(self, rail, cancellable);

    /* Nothing goes before the command to switch off, and the error queue has no say in it. */
    return on ? switch_on(&link, error) : set_switch(&link, &link.dialect->output, FALSE, error);
}

static void
supply_send_off(PcSupply *self, PcRail rail, PcStream *stream)
{
    Link link = link_to(self, rail, NULL);

    link.scpi.stream = stream;
    pc_scpi_send(&link.scpi, expand(&link, link.dialect->output.command, "OFF").text, NULL);
}

/* The words come after the numbers, so that replies that have slipped by one cannot parse. */
static gboolean
supply_read(PcSupply *self, PcRail rail, PcRailReading *reading, GCancellable *cancellable, GError **error)
{
    const Link link = link_to(self, rail, cancellable);
    const Dialect *dialect = link.dialect;
    double values[3];
    gboolean on = FALSE;
    int mode = 0;

    if (!pc_scpi_query_numbers(&link.scpi, expand(&link, dialect->measure_query, "").text, values,
                               G_N_ELEMENTS(values), error) ||
        !pc_scpi_query_boolean(&link.scpi, expand(&link, dialect->output.query, "").text, &on, error))
        return FALSE;
    if (on && !pc_scpi_query_choice(&link.scpi, expand(&link, dialect->mode_query, "").text,
                                    dialect->mode_replies, &mode, error))
        return FALSE;
    *reading = (PcRailReading){.voltage_v = values[0], .current_a = values[1], .regulating = on && mode == 0};
    return TRUE;
}

/* RS-232 needs CR LF. Only the station file can tell that a socket is a serial device server's. */
static void
supply_configure(PcInstrument *base, PcIni *ini, const char *group)
{
    const gboolean is_serial = !pc_address_is_remote(pc_ini_text(ini, group, "port", ""));

    ((ScpiSupply *)base)->ending = pc_ini_boolean(ini, group, "crlf", is_serial) ? "\r\n" : "\n";
}

static gboolean
supply_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    const Link link = link_to((PcSupply *)base, PC_RAIL_VDD, cancellable);
    g_autofree char *identity =
        pc_scpi_identify(&link.scpi, link.dialect->identity_pattern, link.dialect->title, error);

    if (identity != NULL)
        pc_instrument_set_identity(base, "%s", identity);
    return identity != NULL;
}

/* DP800 Programming Guide. */
static const Dialect dp800_dialect = {
    .identity_pattern = "RIGOL*,DP832*",
    .title = "Rigol DP832",
    .voltage = {":SOUR#:VOLT $", ":SOUR#:VOLT?", 0.01},
    .current_limit = {":SOUR#:CURR $", ":SOUR#:CURR?", 0.001},
    .protect_level = {":OUTP:OVP:VAL CH#,$", ":OUTP:OVP:VAL? CH#", 0.01},
    .protect = {":OUTP:OVP CH#,$", ":OUTP:OVP? CH#"},
    .output = {":OUTP CH#,$", ":OUTP? CH#"},
    .clear_trips = {":OUTP:OVP:CLEAR CH#", ":OUTP:OCP:CLEAR CH#"},
    .tracking_query = ":OUTP:TRAC? CH#",
    .tracking_replies = {"ON", "OFF", "NONE"},
    .measure_query = ":MEAS:ALL? CH#",
    .mode_query = ":OUTP:MODE? CH#",
    .mode_replies = {"CV", "CC", "UR"},
};

/* VDD is on CH3, whose ceiling bounds a wrong setting. An output follows within 118 ms and rises within
 * 50 ms more; the rest of the settling time is for the readback, whose rate is not published. */
static const PcSupplyRatings dp832_ratings = {
    .n_channels = 3,
    .max = {{32, 3.2, 33}, {32, 3.2, 33}, {5.3, 3.2, 5.5}},
    .default_channel = {[PC_RAIL_VDD] = 3, [PC_RAIL_VLED] = 1},
    .settle_ms = 500,
};

static const PcSupplyOps dp800_ops = {
    .set = supply_set,
    .output = supply_output,
    .read = supply_read,
    .send_off = supply_send_off,
    .ratings = &dp832_ratings,
};

const PcDriver pc_rigol_dp800_driver = {
    .name = "rigol-dp800",
    .size = sizeof(ScpiSupply),
    .has_port = TRUE,
    .line = {.baud = 9600, .data_bits = 8, .parity = PC_PARITY_NONE, .stop_bits = 1},
    .configure = supply_configure,
    .connect = supply_connect,
    .ops = &dp800_ops,
    .variant = &dp800_dialect,
};

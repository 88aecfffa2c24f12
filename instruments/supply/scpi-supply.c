#include "number.h"
#include "scpi-supply-dialect.h"
#include "scpi.h"
#include "text-file.h"

#include <math.h>
#include <string.h>

#define REGISTER_MODE_MASK 3
#define REGISTER_CV 2

#define SIGLENT_CC(channel) (1U << ((channel)-1))
#define SIGLENT_ON(channel) (1U << ((channel) + 3))
#define SIGLENT_COUPLING_MASK 0xCU
#define SIGLENT_INDEPENDENT 0x4U

/* Where the mode is untold, an output this near its limit, or this far under its voltage, is not holding it.
 */
#define UNTOLD_SHARE 0.99
#define UNTOLD_SAG_V 0.05

/* A conversation about one channel. */
typedef struct {
    PcSupply *supply;
    PcScpi scpi;
    const PcSupplyDialect *dialect;
    int channel;
} Link;

typedef struct {
    char text[96];
} Command;

static Link
link_on(PcSupply *self, PcRail rail, PcStream *stream, GCancellable *cancellable)
{
    return (Link){
        .supply = self,
        .scpi = {stream, ((const PcScpiSupply *)self)->ending, cancellable},
        .dialect = self->base.driver->variant,
        .channel = self->channel[rail],
    };
}

static Link
link_to(PcSupply *self, PcRail rail, GCancellable *cancellable)
{
    return link_on(self, rail, pc_supply_stream(self, rail), cancellable);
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
pace(const Link *link, GError **error)
{
    return pc_supply_pace(link->supply, link->scpi.cancellable, error);
}

/* Does nothing for a command that the make lacks. */
static gboolean
tell(const Link *link, const char *form, const char *value, GError **error)
{
    return form == NULL ||
           (pace(link, error) && pc_scpi_send(&link->scpi, expand(link, form, value).text, error));
}

static gboolean
ask_numbers(const Link *link, const char *form, double *values, guint count, GError **error)
{
    return pace(link, error) &&
           pc_scpi_query_numbers(&link->scpi, expand(link, form, "").text, values, count, error);
}

static gboolean
ask_boolean(const Link *link, const char *form, gboolean *value, GError **error)
{
    return pace(link, error) && pc_scpi_query_boolean(&link->scpi, expand(link, form, "").text, value, error);
}

static gboolean
ask_choice(const Link *link, const char *form, const char *const *choices, int *index, GError **error)
{
    return pace(link, error) &&
           pc_scpi_query_choice(&link->scpi, expand(link, form, "").text, choices, index, error);
}

static gboolean
ask_mode_bits(const Link *link, guint *bits, GError **error)
{
    const Command query = expand(link, link->dialect->mode_query, "");
    const gboolean is_hex = link->dialect->mode_form == PC_SUPPLY_MODE_SIGLENT;
    g_autofree char *reply = pace(link, error) ? pc_scpi_query(&link->scpi, query.text, error) : NULL;
    guint64 number = 0;

    if (reply == NULL)
        return FALSE;
    if (is_hex ? g_str_has_prefix(reply, "0x") &&
                     g_ascii_string_to_unsigned(reply + 2, 16, 0, G_MAXUINT16, &number, NULL)
               : g_ascii_string_to_unsigned(reply + (*reply == '+'), 10, 0, G_MAXUINT16, &number, NULL)) {
        *bits = (guint)number;
        return TRUE;
    }

    g_autofree char *excerpt = pc_text_excerpt(reply, strlen(reply));

    return pc_fail(error, PC_ERROR_GARBLED, "%s: cannot understand the reply \"%s\"", query.text, excerpt);
}

static gboolean
ask_output(const Link *link, gboolean *on, GError **error)
{
    guint bits = 0;

    if (link->dialect->mode_form != PC_SUPPLY_MODE_SIGLENT)
        return ask_boolean(link, link->dialect->output.query, on, error);
    if (!ask_mode_bits(link, &bits, error))
        return FALSE;
    *on = (bits & SIGLENT_ON(link->channel)) != 0;
    return TRUE;
}

static gboolean
check_selected(const Link *link, GError **error)
{
    double selected = NAN;

    if (link->dialect->select.query == NULL)
        return TRUE;
    if (!ask_numbers(link, link->dialect->select.query, &selected, 1, error))
        return FALSE;
    /* Any other number is the reply to another query. */
    return selected == link->channel ||
           pc_fail(error, PC_ERROR_GARBLED,
                   "channel %d was not selected: the supply says %s; check vdd_channel and vled_channel",
                   link->channel, pc_number_text(selected).text);
}

/* Afresh for each operation: the front panel, or another program, may have changed the selection. */
static gboolean
select_channel(const Link *link, GError **error)
{
    return tell(link, link->dialect->select.command, "", error) && check_selected(link, error);
}

static gboolean
forget_errors(const Link *link, GError **error)
{
    return !link->dialect->reports_errors || pc_scpi_forget_errors(&link->scpi, error);
}

static gboolean
check_errors(const Link *link, GError **error)
{
    return !link->dialect->reports_errors || pc_scpi_check_errors(&link->scpi, error);
}

static gboolean
set_number(const Link *link, const PcSupplySetting *setting, double value, GError **error)
{
    const PcNumberText number = pc_number_fixed(value, 3);
    double actual = NAN;

    if (setting->command == NULL)
        return TRUE;
    if (!tell(link, setting->command, number.text, error) ||
        !ask_numbers(link, setting->query, &actual, 1, error))
        return FALSE;
    return fabs(actual - value) <= setting->step ||
           pc_fail(error, PC_ERROR_REFUSED, "%s did not take: the setting is %s",
                   expand(link, setting->command, number.text).text, pc_number_text(actual).text);
}

static gboolean
set_switch(const Link *link, const PcSupplySetting *setting, gboolean on, GError **error)
{
    if (setting->command == NULL)
        return TRUE;

    const Command command = expand(link, setting->command, on ? "ON" : "OFF");
    const gboolean sent =
        pace(link, error) && (link->dialect->reports_errors ? pc_scpi_run(&link->scpi, command.text, error)
                                                            : pc_scpi_send(&link->scpi, command.text, error));
    gboolean is_on = FALSE;

    if (!sent || !(setting == &link->dialect->output ? ask_output(link, &is_on, error)
                                                     : ask_boolean(link, setting->query, &is_on, error)))
        return FALSE;
    return !is_on == !on || pc_fail(error, PC_ERROR_REFUSED, "%s did not take: it is %s", command.text,
                                    is_on ? "still on" : "off");
}

static gboolean
check_independent(const Link *link, GError **error)
{
    static const char *const replies[] = {"OFF", "NONE", "ON", NULL};
    const PcSupplyDialect *dialect = link->dialect;
    guint bits = SIGLENT_INDEPENDENT;
    int reply = 0;

    if (dialect->mode_form == PC_SUPPLY_MODE_SIGLENT && !ask_mode_bits(link, &bits, error))
        return FALSE;
    if (dialect->tracking_query != NULL && !ask_choice(link, dialect->tracking_query, replies, &reply, error))
        return FALSE;
    return (reply != 2 && (bits & SIGLENT_COUPLING_MASK) == SIGLENT_INDEPENDENT) ||
           pc_fail(error, PC_ERROR_CONDITION, "channel %d tracks another; switch tracking off on the supply",
                   link->channel);
}

/* In the order that keeps a live output under its protection level throughout. */
static gboolean
set_voltages(const Link *link, double voltage_v, double protect_v, GError **error)
{
    const PcSupplyDialect *dialect = link->dialect;
    double present_v = 0;

    if (dialect->protect_level.command != NULL &&
        !ask_numbers(link, dialect->voltage.query, &present_v, 1, error))
        return FALSE;
    if (present_v > voltage_v)
        return set_number(link, &dialect->voltage, voltage_v, error) &&
               set_number(link, &dialect->protect_level, protect_v, error);
    return set_number(link, &dialect->protect_level, protect_v, error) &&
           set_number(link, &dialect->voltage, voltage_v, error);
}

gboolean
pc_scpi_supply_set(PcSupply *self, PcRail rail, double voltage_v, double protect_v, GCancellable *cancellable,
                   GError **error)
{
    const Link link = link_to(self, rail, cancellable);

    return forget_errors(&link, error) && select_channel(&link, error) && check_independent(&link, error) &&
           set_voltages(&link, voltage_v, protect_v, error) &&
           set_number(&link, &link.dialect->current_limit, self->current_limit_a[rail], error) &&
           set_switch(&link, &link.dialect->protect, TRUE, error) && check_errors(&link, error);
}

static gboolean
clear_trips(const Link *link, GError **error)
{
    const PcSupplyDialect *dialect = link->dialect;
    gboolean tripped = FALSE;

    for (gsize i = 0; i < G_N_ELEMENTS(dialect->clear_trips); i++) {
        if (!tell(link, dialect->clear_trips[i], "", error))
            return FALSE;
    }
    if (dialect->tripped_query != NULL && !ask_boolean(link, dialect->tripped_query, &tripped, error))
        return FALSE;
    return !tripped || pc_fail(error, PC_ERROR_CONDITION,
                               "over-voltage protection has tripped on channel %d; find out why, then clear "
                               "it on the supply",
                               link->channel);
}

gboolean
pc_scpi_supply_output(PcSupply *self, PcRail rail, gboolean on, GCancellable *cancellable, GError **error)
{
    const Link link = link_to(self, rail, cancellable);

    /* No reply is awaited before the command to switch off, and the error queue has no say in it. */
    if (!on)
        return tell(&link, link.dialect->select.command, "", error) &&
               set_switch(&link, &link.dialect->output, FALSE, error) && check_selected(&link, error);
    return forget_errors(&link, error) && select_channel(&link, error) && clear_trips(&link, error) &&
           set_switch(&link, &link.dialect->output, TRUE, error) && check_errors(&link, error);
}

void
pc_scpi_supply_send_off(PcSupply *self, PcRail rail, PcStream *stream)
{
    const Link link = link_on(self, rail, stream, NULL);

    if (tell(&link, link.dialect->select.command, "", NULL))
        tell(&link, link.dialect->output.command, "OFF", NULL);
}

static gboolean
ask_figure(const Link *link, const char *form, double *value, gsize *chars, GError **error)
{
    const Command query = expand(link, form, "");
    g_autofree char *reply = pace(link, error) ? pc_scpi_query(&link->scpi, query.text, error) : NULL;

    if (reply == NULL)
        return FALSE;
    *chars = strlen(reply);
    if (pc_number_parse(reply, value))
        return TRUE;

    g_autofree char *excerpt = pc_text_excerpt(reply, *chars);

    return pc_fail(error, PC_ERROR_GARBLED, "%s: cannot understand the reply \"%s\"", query.text, excerpt);
}

/* A lone number that has lost bytes on the line is still a number: 2.000000E-01 becomes 2.0000. No maker
 * promises a format, so a reply of another length than the last is outvoted by two more, not refused. */
static gboolean
ask_measurement(const Link *link, const char *form, gsize *usual_chars, double *value, GError **error)
{
    double again[2];
    gsize chars[3];

    if (!ask_figure(link, form, value, &chars[0], error))
        return FALSE;
    if (chars[0] == *usual_chars)
        return TRUE;
    if (!ask_figure(link, form, &again[0], &chars[1], error) ||
        !ask_figure(link, form, &again[1], &chars[2], error))
        return FALSE;
    *value = fmax(fmin(again[0], again[1]), fmin(*value, fmax(again[0], again[1])));
    *usual_chars = MAX(chars[1], chars[2]);
    return TRUE;
}

static gboolean
measure(const Link *link, PcRail rail, PcRailReading *reading, GError **error)
{
    PcScpiSupply *self = (PcScpiSupply *)link->supply;
    const PcSupplyDialect *dialect = link->dialect;
    double values[3];

    if (dialect->measure_query == NULL)
        return ask_measurement(link, dialect->measure_voltage_query, &self->voltage_chars[rail],
                               &reading->voltage_v, error) &&
               ask_measurement(link, dialect->measure_current_query, &self->current_chars[rail],
                               &reading->current_a, error);
    if (!ask_numbers(link, dialect->measure_query, values, G_N_ELEMENTS(values), error))
        return FALSE;
    reading->voltage_v = values[0];
    reading->current_a = values[1];
    return TRUE;
}

/* For an output that is on. */
static gboolean
find_mode(const Link *link, double limit_a, PcRailReading *reading, GError **error)
{
    static const char *const words[] = {"CV", "CC", "UR", NULL};
    gboolean ok = FALSE;
    double setting_v = NAN;
    guint bits = 0;
    int word = 0;

    switch (link->dialect->mode_form) {
    case PC_SUPPLY_MODE_WORD:
        ok = ask_choice(link, link->dialect->mode_query, words, &word, error);
        reading->regulating = word == 0;
        break;
    case PC_SUPPLY_MODE_REGISTER:
        ok = ask_mode_bits(link, &bits, error);
        reading->regulating = (bits & REGISTER_MODE_MASK) == REGISTER_CV;
        break;
    case PC_SUPPLY_MODE_SIGLENT:
        ok = ask_mode_bits(link, &bits, error);
        reading->regulating = (bits & SIGLENT_CC(link->channel)) == 0;
        break;
    case PC_SUPPLY_MODE_UNTOLD:
        ok = ask_numbers(link, link->dialect->voltage.query, &setting_v, 1, error);
        reading->regulating = reading->voltage_v >= setting_v * UNTOLD_SHARE - UNTOLD_SAG_V &&
                              reading->current_a < limit_a * UNTOLD_SHARE;
        break;
    }
    return ok;
}

/* The words come after the numbers, so that replies that have slipped by one cannot parse. */
gboolean
pc_scpi_supply_read(PcSupply *self, PcRail rail, PcRailReading *reading, GCancellable *cancellable,
                    GError **error)
{
    const Link link = link_to(self, rail, cancellable);
    gboolean on = FALSE;

    reading->regulating = FALSE;
    return select_channel(&link, error) && measure(&link, rail, reading, error) &&
           ask_output(&link, &on, error) &&
           (!on || find_mode(&link, self->current_limit_a[rail], reading, error));
}

/* Only the station file can tell that a socket is a serial device server's. */
void
pc_scpi_supply_configure(PcInstrument *base, PcIni *ini, const char *group)
{
    const PcSupplyDialect *dialect = base->driver->variant;
    const gboolean is_serial = !pc_address_is_remote(pc_ini_text(ini, group, "port", ""));

    ((PcScpiSupply *)base)->ending =
        pc_ini_boolean(ini, group, "crlf", is_serial && dialect->serial_needs_crlf) ? "\r\n" : "\n";
}

char *
pc_scpi_supply_identify(PcSupply *self, PcStream *stream, GCancellable *cancellable, GError **error)
{
    const Link link = link_on(self, PC_RAIL_VDD, stream, cancellable);

    if (!pace(&link, error))
        return NULL;
    return pc_scpi_identify(&link.scpi, link.dialect->identity_pattern, link.dialect->title, error);
}

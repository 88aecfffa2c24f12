#include "corner.h"

#include "number.h"
#include "rails.h"

/* Shares of the limit. */
#define INSIDE 0.02
#define TOLERANCE 0.01
/* The terminals stay this far inside: when the load falls away, their voltage is the panel's. */
#define TERMINALS_INSIDE 0.005

#define TRIMS 2
/* A converter is less efficient at the end of its range than where its power is specified. */
#define CURRENT_HEADROOM 1.25

static const struct {
    const char *ids[PC_N_ENDS];
    const char *key; /* how its keys in the station file begin */
} rails[PC_N_RAILS] = {
    [PC_RAIL_VDD] = {{"condition.vdd_low", "condition.vdd_high"}, "vdd"},
    [PC_RAIL_VLED] = {{"condition.vled_low", "condition.vled_high"}, "vled"},
};

/* @share inside the limit, but never past the typical voltage. */
static double
inside_v(PcLimit volts, PcEnd end, double share)
{
    return end == PC_END_LOW ? fmin(volts.min * (1 + share), volts.typ)
                             : fmax(volts.max * (1 - share), volts.typ);
}

static PcLimit
window_of(PcLimit volts, PcEnd end)
{
    const double target_v = inside_v(volts, end, INSIDE);
    const double tolerance_v = TOLERANCE * (end == PC_END_LOW ? volts.min : volts.max);

    return (PcLimit){pc_number_round(fmax(target_v - tolerance_v, volts.min), 6),
                     pc_number_round(target_v, 6),
                     pc_number_round(fmin(target_v + tolerance_v, volts.max), 6)};
}

/* NAN if the model does not limit it. */
static double
most_power_w(const PcModel *model, PcRail rail)
{
    if (rail == PC_RAIL_VLED)
        return pc_model_limit(model, "power.pled").max;
    return pc_model_limit(model, "power.idd").max / 1000 * pc_rail_limit(model, rail).typ;
}

static gboolean
check_rail(const PcModel *model, const PcSupply *supply, PcRail rail, GError **error)
{
    const PcLimit volts = pc_rail_limit(model, rail);
    const double highest_v = pc_supply_highest_v(supply, rail);
    const double needed_a =
        CURRENT_HEADROOM * most_power_w(model, rail) / inside_v(volts, PC_END_LOW, INSIDE);

    if (isnan(highest_v))
        return pc_fail(error, PC_ERROR_INVALID,
                       "step corners sets the voltages, and those of supply %s are fixed; use a programmable "
                       "supply, or a plan without that step",
                       supply->base.driver->name);
    if (highest_v < volts.max)
        return pc_fail(error, PC_ERROR_INVALID,
                       "step corners needs %s V for %s, and channel %d gives %s V; change %s_channel under "
                       "[supply], or use a plan without that step",
                       pc_number_text(volts.max).text, pc_rail_name(rail), supply->channel[rail],
                       pc_number_text(highest_v).text, rails[rail].key);
    if (supply->current_limit_a[rail] < needed_a)
        return pc_fail(error, PC_ERROR_INVALID,
                       "step corners needs %s A at the lowest %s; raise %s_limit_a under [supply], or use a "
                       "plan without that step",
                       pc_number_fixed(ceil(needed_a * 100) / 100, 2).text, pc_rail_name(rail),
                       rails[rail].key);
    return TRUE;
}

gboolean
pc_corner_check_supply(const PcModel *model, const PcSupply *supply, GError **error)
{
    return check_rail(model, supply, PC_RAIL_VDD, error) && check_rail(model, supply, PC_RAIL_VLED, error);
}

/* The setting that leaves @target_v after the leads, if the panel goes on drawing the power of @reading. */
static double
setting_for(const PcRun *run, PcRail rail, double target_v, const PcRailReading *reading)
{
    const PcLimit volts = pc_rail_limit(run->model, rail);
    const double current_a = fmax(reading->current_a, 0) * reading->voltage_v / target_v;
    const double wanted_v = target_v + current_a * run->bench->supply->lead_ohm[rail];

    return fmin(round(wanted_v * 1000) / 1000, inside_v(volts, PC_END_HIGH, TERMINALS_INSIDE));
}

static gboolean
approach(PcRun *run, PcRail rail, PcLimit window, PcRailReading *reading, GError **error)
{
    const double least_v = pc_rail_limit(run->model, rail).min;

    if (!pc_rail_read(run, rail, reading, error))
        return FALSE;
    for (int i = 0; i <= TRIMS && fabs(reading->voltage_v - window.typ) > (window.max - window.min) / 4;
         i++) {
        if (!pc_rail_move(run, rail, fmax(setting_for(run, rail, window.typ, reading), least_v), error) ||
            !pc_rail_read(run, rail, reading, error))
            return FALSE;
    }
    return TRUE;
}

gboolean
pc_corner_go(PcRun *run, PcRail rail, PcEnd end, GError **error)
{
    const char *cure = "check the supply, and use shorter or thicker leads";
    const char *id = rails[rail].ids[end];
    const PcLimit window = window_of(pc_rail_limit(run->model, rail), end);
    PcRailReading reading;

    if (!approach(run, rail, window, &reading, error))
        return FALSE;
    if (pc_record_measurement(run->record, id) == NULL)
        return pc_run_measure_condition_against(run, id, reading.voltage_v, "V", window, cure, error);
    if (pc_limit_judge(window, reading.voltage_v) == PC_OUTCOME_PASS)
        return TRUE;
    return pc_fail(error, PC_ERROR_CONDITION, "%s is %s V at a corner of %s V; %s", pc_rail_name(rail),
                   pc_number_fixed(reading.voltage_v, 3).text, pc_number_text(window.typ).text, cure);
}

gboolean
pc_corner_leave(PcRun *run, GError **error)
{
    PcRailReading reading;

    for (PcRail rail = 0; rail < PC_N_RAILS; rail++) {
        if (!pc_rail_move(run, rail, pc_rail_limit(run->model, rail).typ, error))
            return FALSE;
    }
    return pc_rail_read(run, PC_RAIL_VDD, &reading, error) &&
           pc_rail_read(run, PC_RAIL_VLED, &reading, error);
}

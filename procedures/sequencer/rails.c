#include "rails.h"

#include "number.h"

/* Times the specification's limit: beyond any spread, so something on the panel is shorted. */
#define DANGER_FACTOR 2.0
/* Over-voltage protection stands this far above the highest voltage that the panel works at. */
#define PROTECT_FACTOR 1.05
/* Beyond a voltage limit. Nearer than this, the steps judge the voltage and keep the figure. */
#define STRAY_SHARE 0.05

static const struct {
    const char *name;
    const char *voltage_id;
    const char *draw_id;
    const char *danger_id; /* when draw_id is already in the record */
} rails[PC_N_RAILS] = {
    [PC_RAIL_VDD] = {"VDD", "condition.vdd", "power.idd", "power.idd.later"},
    [PC_RAIL_VLED] = {"VLED", "condition.vled", "power.pled", "power.pled.later"},
};

const char *
pc_rail_name(PcRail rail)
{
    return rails[rail].name;
}

PcLimit
pc_rail_limit(const PcModel *model, PcRail rail)
{
    return pc_model_limit(model, rails[rail].voltage_id);
}

static PcLimit
voltage_limit(const PcRun *run, PcRail rail)
{
    return pc_rail_limit(run->model, rail);
}

void
pc_rail_disturb(PcRun *run, PcRail rail)
{
    if (pc_run_uses(run, PC_ROLE_SUPPLY))
        run->rails[rail].settled_us = pc_run_now_us(run) + PC_MS(run->bench->supply->settle_ms);
}

gboolean
pc_rail_start(PcRun *run, PcRail rail, GError **error)
{
    const PcLimit volts = voltage_limit(run, rail);
    PcSupply *supply = run->bench->supply;

    if (!pc_run_uses(run, PC_ROLE_SUPPLY) || run->rails[rail].live)
        return TRUE;
    run->bench->known_off = FALSE;
    if (!pc_supply_set(supply, rail, volts.typ, volts.max * PROTECT_FACTOR, run->stop, error) ||
        !pc_supply_output(supply, rail, TRUE, run->stop, error))
        return FALSE;
    run->rails[rail].live = TRUE;
    run->rails[rail].set_v = volts.typ;
    pc_rail_disturb(run, rail);
    return TRUE;
}

gboolean
pc_rail_move(PcRun *run, PcRail rail, double voltage_v, GError **error)
{
    const PcLimit volts = voltage_limit(run, rail);
    PcRailState *state = &run->rails[rail];

    g_return_val_if_fail(pc_limit_judge(volts, voltage_v) == PC_OUTCOME_PASS, FALSE);
    if (voltage_v == state->set_v)
        return TRUE;
    /* Unknown until the supply confirms it. */
    state->set_v = NAN;
    state->live = state->verified = FALSE;
    if (!pc_supply_set(run->bench->supply, rail, voltage_v, volts.max * PROTECT_FACTOR, run->stop, error))
        return FALSE;
    state->set_v = voltage_v;
    /* Away from the typical voltage, the next switch-on must start the rail afresh. */
    state->live = voltage_v == volts.typ;
    pc_rail_disturb(run, rail);
    return TRUE;
}

static gboolean
read_settled(PcRun *run, PcRail rail, PcRailReading *reading, GError **error)
{
    return pc_run_wait_until(run, run->rails[rail].settled_us, error) &&
           pc_supply_read(run->bench->supply, rail, reading, run->stop, error);
}

gboolean
pc_rail_verify(PcRun *run, PcRail rail, GError **error)
{
    PcRailReading reading = {0};

    if (!pc_run_uses(run, PC_ROLE_SUPPLY) || run->rails[rail].verified)
        return TRUE;
    if (!pc_rail_start(run, rail, error) || !read_settled(run, rail, &reading, error))
        return FALSE;
    if (!reading.regulating || pc_limit_judge(voltage_limit(run, rail), reading.voltage_v) != PC_OUTCOME_PASS)
        return pc_fail(error, PC_ERROR_CONDITION,
                       "the supply gives %s V for %s with no panel switched on; check its channel and wiring",
                       pc_number_fixed(reading.voltage_v, 2).text, rails[rail].name);
    run->rails[rail].verified = TRUE;
    return TRUE;
}

/* In the unit of the rail's limit. A supply in current limit has dropped its voltage, and the panel would
 * take at least this much at the right one. */
static double
draw_of(const PcRun *run, PcRail rail, const PcRailReading *reading)
{
    if (rail == PC_RAIL_VDD)
        return reading->current_a * 1000;
    return reading->current_a * (reading->regulating ? reading->voltage_v : run->rails[rail].set_v);
}

static gboolean
reject_draw(PcRun *run, PcRail rail, double draw, GError **error)
{
    const char *id = rails[rail].draw_id;
    const char *unit = pc_model_unit(run->model, id);
    const gboolean taken = pc_record_measurement(run->record, id) != NULL;

    pc_run_measure_against(run, taken ? rails[rail].danger_id : id, draw, unit,
                           pc_model_limit(run->model, id));
    return pc_fail(error, PC_ERROR_BAD_PANEL,
                   "the panel draws a dangerous %s %s from %s, and was switched off",
                   pc_number_text(pc_number_round(draw, 3)).text, unit, rails[rail].name);
}

/* As when somebody turns the supply's knob: the panel then misbehaves for all to see, and is not to blame. */
static gboolean
has_strayed(const PcRun *run, PcRail rail, const PcRailReading *reading)
{
    const PcLimit volts = voltage_limit(run, rail);

    return reading->voltage_v < volts.min * (1 - STRAY_SHARE) ||
           reading->voltage_v > volts.max * (1 + STRAY_SHARE);
}

gboolean
pc_rail_read(PcRun *run, PcRail rail, PcRailReading *reading, GError **error)
{
    if (!read_settled(run, rail, reading, error))
        return FALSE;

    const double draw = draw_of(run, rail, reading);
    const double allowed = pc_model_limit(run->model, rails[rail].draw_id).max;
    if (draw > allowed * (reading->regulating ? DANGER_FACTOR : 1) &&
        !(reading->regulating && has_strayed(run, rail, reading)))
        return reject_draw(run, rail, draw, error);
    if (reading->regulating && !has_strayed(run, rail, reading))
        return TRUE;
    return pc_fail(error, PC_ERROR_CONDITION,
                   "the supply no longer holds %s: it gives %s V at %s A; check its output, and its current "
                   "limit in the station file",
                   rails[rail].name, pc_number_fixed(reading->voltage_v, 2).text,
                   pc_number_fixed(reading->current_a, 3).text);
}

gboolean
pc_rail_read_logic(PcRun *run, PcRailReading *reading, GError **error)
{
    PcRailReading found = {0};

    if (!pc_run_uses(run, PC_ROLE_SUPPLY))
        return TRUE;
    if (!pc_rail_read(run, PC_RAIL_VDD, &found, error))
        return FALSE;
    if (found.current_a < PC_RAIL_NO_CURRENT_A)
        return pc_fail(error, PC_ERROR_NO_CURRENT, "the panel draws no current from VDD; check its cable");
    if (reading != NULL)
        *reading = found;
    return TRUE;
}

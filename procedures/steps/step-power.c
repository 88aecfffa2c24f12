/* Steady currents: the logic's on the pictures that the specification names, and the backlight's. */
#include "light-check.h"
#include "rails.h"
#include "step.h"

static double
power_w(const PcRailReading *reading)
{
    return reading->voltage_v * reading->current_a;
}

static gboolean
read_loads(PcRun *run, PcRailReading *readings, GError **error)
{
    /* Video starts on black, and the steps that follow begin with white. */
    static const PcLoad order[] = {PC_LOAD_BLACK, PC_LOAD_ROWS, PC_LOAD_CHESSBOARD, PC_LOAD_WHITE};
    G_STATIC_ASSERT(G_N_ELEMENTS(order) == PC_N_LOADS);
    const guint wanted = run->model->current_loads | run->model->total_loads;

    for (gsize i = 0; i < G_N_ELEMENTS(order); i++) {
        const PcLoad load = order[i];

        if ((wanted & (1U << load)) != 0 && !(pc_probe_show(run, pc_load_picture(load), error) &&
                                              pc_run_wait_until(run, run->optics.picture_settled_us, error) &&
                                              pc_rail_read_logic(run, &readings[load], error)))
            return FALSE;
    }
    return TRUE;
}

static PcRailReading
worst_of(const PcRailReading *readings, guint among)
{
    PcRailReading worst = {0};

    for (int load = 0; load < PC_N_LOADS; load++) {
        if ((among & (1U << load)) != 0 && readings[load].current_a > worst.current_a)
            worst = readings[load];
    }
    return worst;
}

static gboolean
run_power(PcRun *run, GError **error)
{
    const char *cure = "check the supply's leads";
    PcRailReading readings[PC_N_LOADS] = {0};
    PcRailReading backlight;

    if (!read_loads(run, readings, error) || !pc_rail_read(run, PC_RAIL_VLED, &backlight, error))
        return FALSE;

    const PcRailReading logic = worst_of(readings, run->model->current_loads);
    const PcRailReading logic_in_total = worst_of(readings, run->model->total_loads);
    if (!pc_run_measure_condition(run, "condition.vdd", logic.voltage_v, cure, error) ||
        !pc_run_measure_condition(run, "condition.vled", backlight.voltage_v, cure, error))
        return FALSE;
    pc_run_measure(run, "power.idd", logic.current_a * 1000);
    pc_run_measure(run, "power.pdd", power_w(&logic));
    /* No power at all would pass any maximum. */
    if (backlight.current_a < PC_RAIL_NO_CURRENT_A)
        return pc_light_ask_operator(run, PC_COLOUR_WHITE, "the backlight draws no current", error);
    pc_run_measure(run, "power.pled", power_w(&backlight));
    pc_run_measure(run, "power.total", power_w(&logic_in_total) + power_w(&backlight));
    return TRUE;
}

static double
estimate_s(const PcRun *run)
{
    return 1.5;
}

const PcStep pc_step_power = {
    .id = "power",
    .roles = PC_ROLE_BIT(PC_ROLE_FIXTURE) | PC_ROLE_BIT(PC_ROLE_SUPPLY) | PC_ROLE_BIT(PC_ROLE_PATTERN),
    .level = PC_LEVEL_LIT,
    .judges = (const char *const[]){"power.idd", "power.pdd", "power.pled", "power.total", NULL},
    .estimate_s = estimate_s,
    .run = run_power,
};

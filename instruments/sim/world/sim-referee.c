/* Logs what the panel sees, and each breach of its power sequence or of a voltage limit. */
#include "sim-state.h"

/* Covers the rounding of a value that was set exactly on its limit. */
#define SLACK 1e-9

typedef struct {
    PcSimInput input;
    gboolean on;
} Edge;

static const struct {
    PcSimIntervalId id;
    Edge from;
    Edge to;
} timed[] = {
    {PC_SIM_VDD_TO_VIDEO, {PC_SIM_IN_VDD, TRUE}, {PC_SIM_IN_VIDEO, TRUE}},
    {PC_SIM_VIDEO_TO_ENABLE, {PC_SIM_IN_VIDEO, TRUE}, {PC_SIM_IN_ENABLE, TRUE}},
    {PC_SIM_VLED_TO_PWM, {PC_SIM_IN_VLED, TRUE}, {PC_SIM_IN_PWM, TRUE}},
    {PC_SIM_PWM_TO_ENABLE, {PC_SIM_IN_PWM, TRUE}, {PC_SIM_IN_ENABLE, TRUE}},
    {PC_SIM_DISABLE_TO_PWM_OFF, {PC_SIM_IN_ENABLE, FALSE}, {PC_SIM_IN_PWM, FALSE}},
    {PC_SIM_PWM_OFF_TO_VLED_OFF, {PC_SIM_IN_PWM, FALSE}, {PC_SIM_IN_VLED, FALSE}},
    {PC_SIM_DISABLE_TO_VIDEO_OFF, {PC_SIM_IN_ENABLE, FALSE}, {PC_SIM_IN_VIDEO, FALSE}},
    {PC_SIM_VIDEO_OFF_TO_VDD_OFF, {PC_SIM_IN_VIDEO, FALSE}, {PC_SIM_IN_VDD, FALSE}},
    {PC_SIM_OFF_TIME, {PC_SIM_IN_VDD, FALSE}, {PC_SIM_IN_VDD, TRUE}},
};

/* @input may be on only while @needs is. */
static const struct {
    PcSimInput input;
    PcSimInput needs;
    const char *rule;
} ordered[] = {
    {PC_SIM_IN_VIDEO, PC_SIM_IN_VDD, "video-without-vdd"},
    {PC_SIM_IN_PWM, PC_SIM_IN_VDD, "pwm-without-vdd"},
    {PC_SIM_IN_ENABLE, PC_SIM_IN_VDD, "enable-without-vdd"},
    {PC_SIM_IN_ENABLE, PC_SIM_IN_VLED, "enable-without-vled"},
};

void
pc_sim_world_set_log(PcSimWorld *self, PcSimLog log, gpointer data)
{
    self->log = log;
    self->log_data = data;
}

guint
pc_sim_world_violations(const PcSimWorld *self)
{
    return self->violations;
}

static double
ms_since(const PcSimWorld *self, gint64 then_us)
{
    return (double)(pc_sim_world_now_us(self) - then_us) / 1000;
}

static void
write_log(PcSimWorld *self, const char *event, gboolean on, const char *rule)
{
    if (self->log != NULL)
        self->log(self->log_data, ms_since(self, self->created_us), event, on, rule);
}

void
pc_sim_referee_log(PcSimWorld *self, const char *event, gboolean on)
{
    write_log(self, event, on, NULL);
}

static void
breach(PcSimWorld *self, const char *rule)
{
    if (self->power != PC_SIM_POWER_BY_FIXTURE)
        return;
    self->violations++;
    write_log(self, "violation", FALSE, rule);
}

/* A bound that is NAN holds for any value. */
static void
judge(PcSimWorld *self, const char *rule, double value, double min, double max)
{
    if (value < min - SLACK || value > max + SLACK)
        breach(self, rule);
}

static void
judge_interval(PcSimWorld *self, PcSimIntervalId id, double length_ms)
{
    const PcSimInterval *interval = &self->panel.design.intervals[id];
    judge(self, interval->rule, length_ms, interval->min_ms, interval->max_ms);
}

static gboolean
has_happened(const PcSimWorld *self, Edge edge)
{
    return self->inputs[edge.input] == edge.on;
}

/* Events in the wrong order leave no gap at all. Going on, that shows at the event that should have come
 * first; going off, at the one that should have waited. */
static gboolean
is_reversed(const PcSimWorld *self, PcSimInput changed, Edge from, Edge to)
{
    if (from.on != to.on)
        return FALSE;
    if (from.on)
        return changed == from.input && has_happened(self, from) && has_happened(self, to);
    return changed == to.input && has_happened(self, to) && !has_happened(self, from);
}

static void
check_intervals(PcSimWorld *self, PcSimInput changed)
{
    for (gsize i = 0; i < G_N_ELEMENTS(timed); i++) {
        const Edge from = timed[i].from;
        const Edge to = timed[i].to;
        PcSimStopwatch *watch = &self->stopwatches[timed[i].id];
        if (is_reversed(self, changed, from, to)) {
            judge_interval(self, timed[i].id, 0);
        } else if (changed == to.input && has_happened(self, to) && watch->running) {
            judge_interval(self, timed[i].id, ms_since(self, watch->since_us));
            watch->running = FALSE;
        }
        if (changed == from.input) {
            watch->running = has_happened(self, from) && !has_happened(self, to);
            watch->since_us = pc_sim_world_now_us(self);
        }
    }
}

static void
check_order(PcSimWorld *self, PcSimInput changed)
{
    for (gsize i = 0; i < G_N_ELEMENTS(ordered); i++) {
        if ((changed == ordered[i].input || changed == ordered[i].needs) && self->inputs[ordered[i].input] &&
            !self->inputs[ordered[i].needs])
            breach(self, ordered[i].rule);
    }
    if (changed != PC_SIM_IN_VDD && self->lit && !self->inputs[PC_SIM_IN_VIDEO])
        breach(self, "backlight-without-video");
}

void
pc_sim_referee_check_voltage(PcSimWorld *self, PcRail rail)
{
    const PcSimDesign *design = &self->panel.design;
    const double voltage_v = self->outputs[rail].voltage_v;
    if (rail == PC_RAIL_VDD)
        judge(self, "vdd-voltage", voltage_v, design->vdd_min_v, design->vdd_max_v);
    else
        judge(self, "vled-voltage", voltage_v, design->vled_min_v, design->vled_max_v);
}

static void
check_switch_on(PcSimWorld *self, PcRail rail)
{
    if (self->adapter != NULL && !g_str_equal(self->adapter, self->panel.design.adapter))
        breach(self, "wrong-adapter");
    pc_sim_referee_check_voltage(self, rail);
    if (rail == PC_RAIL_VDD)
        judge_interval(self, PC_SIM_VDD_RISE, self->vdd_rise_ms);
}

void
pc_sim_referee_input_changed(PcSimWorld *self, PcSimInput input)
{
    if (self->inputs[input] && (input == PC_SIM_IN_VDD || input == PC_SIM_IN_VLED))
        check_switch_on(self, input == PC_SIM_IN_VDD ? PC_RAIL_VDD : PC_RAIL_VLED);
    check_order(self, input);
    check_intervals(self, input);
}

void
pc_sim_referee_check_plugging(PcSimWorld *self)
{
    if (pc_sim_world_is_powered(self))
        breach(self, "plugged-under-power");
}

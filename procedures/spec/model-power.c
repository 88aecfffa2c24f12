/* Reads a model's [power] and [sequence] groups. What could harm a panel has no default. */
#include "model-private.h"

#include "bounds.h"
#include "name.h"

#define LONGEST_MS 60000

static const char *const gap_keys[PC_N_GAPS] = {
    [PC_GAP_VDD_TO_VIDEO] = "vdd_to_video",
    [PC_GAP_VIDEO_TO_ENABLE] = "video_to_enable",
    [PC_GAP_VLED_TO_PWM] = "vled_to_pwm",
    [PC_GAP_PWM_TO_ENABLE] = "pwm_to_enable",
    [PC_GAP_DISABLE_TO_PWM_OFF] = "disable_to_pwm_off",
    [PC_GAP_PWM_OFF_TO_VLED_OFF] = "pwm_off_to_vled_off",
    [PC_GAP_DISABLE_TO_VIDEO_OFF] = "disable_to_video_off",
    [PC_GAP_VIDEO_OFF_TO_VDD_OFF] = "video_off_to_vdd_off",
    [PC_GAP_OFF_TIME] = "off_time",
};

static void
read_gap(PcGap *gap, PcIni *ini, const char *key)
{
    g_auto(GStrv) items = pc_ini_list(ini, "sequence", key);

    if (!pc_ini_require(ini, "sequence", key))
        return;
    /* A bound in the name's place would be lost without a word. */
    if (items[0] == NULL || !g_regex_match_simple("^(?!min|typ|max)[a-z][a-z0-9_.+-]{0,6}$", items[0],
                                                  G_REGEX_CASELESS | G_REGEX_RAW, G_REGEX_MATCH_DEFAULT)) {
        pc_ini_refuse(ini, "sequence", key,
                      "%s lacks the interval's name; start with up to 7 characters, as in \"T12; min 500\"",
                      key);
        return;
    }
    g_strlcpy(gap->rule, items[0], sizeof gap->rule);

    const PcLimit limit = pc_bounds_read(ini, "sequence", key, 1, "ms", LONGEST_MS);
    gap->min_ms = isnan(limit.min) ? 0 : limit.min;
    gap->max_ms = limit.max;
}

static guint
read_loads(PcIni *ini, const char *key, guint fallback)
{
    static const char *const names[PC_N_LOADS + 1] = {
        [PC_LOAD_BLACK] = "black",
        [PC_LOAD_WHITE] = "white",
        [PC_LOAD_ROWS] = "rows",
        [PC_LOAD_CHESSBOARD] = "chessboard",
    };
    g_auto(GStrv) items = pc_ini_list(ini, "power", key);
    guint loads = 0;

    for (guint i = 0; items[i] != NULL; i++) {
        const int load = pc_name_choose(ini, "power", key, "picture", items[i], names);
        if (load >= 0)
            loads |= 1U << load;
    }
    return loads != 0 ? loads : fallback;
}

/* Both bounds are needed; the typical value is filled in. */
static PcLimit
read_range(PcIni *ini, const char *key, const char *unit, double most)
{
    PcLimit range = pc_bounds_read(ini, "power", key, 0, unit, most);

    if (pc_ini_require(ini, "power", key) && !(range.min > 0 && range.max > 0))
        pc_ini_refuse(ini, "power", key, "%s needs a min and a max above 0; write both", key);
    range.typ = pc_limit_nominal(range);
    return range;
}

static void
require_rail(const PcModel *self, PcIni *ini, const char *id)
{
    const PcLimit limit = pc_model_limit(self, id);

    if (!(limit.min > 0 && limit.typ > 0 && limit.max > 0))
        pc_ini_refuse(
            ini, "limits", id,
            "a model with [power] needs all of %s; write %s=min ...; typ ...; max ... under [limits]", id,
            id);
}

void
pc_model_read_power(PcModel *self, PcIni *ini)
{
    self->has_power = pc_ini_has_group(ini, "power");
    if (!self->has_power) {
        if (pc_ini_has_group(ini, "sequence"))
            pc_ini_refuse(ini, "sequence", NULL, "[sequence] needs a [power] group; add it, or remove both");
        return;
    }

    self->adapter = g_strdup(pc_name_read(ini, "power", "adapter"));
    pc_ini_require(ini, "power", "ready_ms");
    self->ready_ms = pc_ini_number(ini, "power", "ready_ms", 0, 0, LONGEST_MS);
    self->inrush_rise_ms = read_range(ini, "inrush_rise_ms", "ms", 100);
    self->inrush_window_ms = pc_ini_number(ini, "power", "inrush_window_ms", 100, 1, 1000);
    self->current_loads = read_loads(ini, "current_pictures", 1U << PC_LOAD_BLACK);
    self->total_loads = read_loads(ini, "total_pictures", self->current_loads);
    self->pwm_hz = read_range(ini, "pwm_hz", "Hz", 1e6);
    self->least_duty_percent = pc_ini_number(ini, "power", "least_duty_percent", 10, 0, 100);
    for (int i = 0; i < PC_N_GAPS; i++)
        read_gap(&self->gaps[i], ini, gap_keys[i]);

    require_rail(self, ini, "condition.vdd");
    require_rail(self, ini, "condition.vled");
    if (pc_limit_judge(pc_model_limit(self, "condition.vdd_rise"), self->inrush_rise_ms.typ) ==
        PC_OUTCOME_FAIL)
        pc_ini_refuse(
            ini, "power", "inrush_rise_ms",
            "inrush_rise_ms lies outside condition.vdd_rise, so no run could be valid; correct one");
}

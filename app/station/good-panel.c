/* Each value starts from the model's typical figure and is spread. It is then drawn back inside its limits,
 * since a site may have tightened them around, or right up to, the typical figure. */
#include "good-panel.h"

#include <string.h>

/* How far inside a limit a good panel stays: a share of a lone bound, or of the width between two. */
#define MARGIN_OF_BOUND 0.05
#define MARGIN_OF_WIDTH 0.15
/* Where a panel lies when the specification gives one bound and no typical figure. */
#define SHARE_OF_MAX 0.8
#define SHARE_OF_MIN 1.2

/* Assumptions, for figures that no specification gives. */
#define CORNER_FALLOFF 0.1
#define RISE_SHARE 0.4

static const PcSimIntervalId interval_of_gap[PC_N_GAPS] = {
    [PC_GAP_VDD_TO_VIDEO] = PC_SIM_VDD_TO_VIDEO,
    [PC_GAP_VIDEO_TO_ENABLE] = PC_SIM_VIDEO_TO_ENABLE,
    [PC_GAP_VLED_TO_PWM] = PC_SIM_VLED_TO_PWM,
    [PC_GAP_PWM_TO_ENABLE] = PC_SIM_PWM_TO_ENABLE,
    [PC_GAP_DISABLE_TO_PWM_OFF] = PC_SIM_DISABLE_TO_PWM_OFF,
    [PC_GAP_PWM_OFF_TO_VLED_OFF] = PC_SIM_PWM_OFF_TO_VLED_OFF,
    [PC_GAP_DISABLE_TO_VIDEO_OFF] = PC_SIM_DISABLE_TO_VIDEO_OFF,
    [PC_GAP_VIDEO_OFF_TO_VDD_OFF] = PC_SIM_VIDEO_OFF_TO_VDD_OFF,
    [PC_GAP_OFF_TIME] = PC_SIM_OFF_TIME,
};

static double
typical(const PcModel *model, const char *id, double fallback)
{
    const PcLimit limit = pc_model_limit(model, id);
    const double nominal = pc_limit_nominal(limit);

    if (isnan(nominal))
        return fallback;
    if (!isnan(limit.typ) || isnan(limit.min) == isnan(limit.max))
        return nominal;
    return nominal * (isnan(limit.min) ? SHARE_OF_MAX : SHARE_OF_MIN);
}

static double
inside(const PcModel *model, const char *id, double value)
{
    const PcLimit limit = pc_model_limit(model, id);
    const double margin = MARGIN_OF_WIDTH * (limit.max - limit.min);

    if (!isnan(margin))
        return CLAMP(value, limit.min + margin, limit.max - margin);
    /* fmin() and fmax() pass over the bound that is absent. */
    return fmin(fmax(value, limit.min * (1 + MARGIN_OF_BOUND)), limit.max * (1 - MARGIN_OF_BOUND));
}

static PcPicture
heaviest_picture(guint loads)
{
    if ((loads & (1U << PC_LOAD_ROWS)) != 0)
        return (PcPicture){.kind = PC_PICTURE_ROWS, .background = PC_RGB_BLACK, .foreground = PC_RGB_WHITE};
    return pc_picture_solid(loads == 1U << PC_LOAD_WHITE ? PC_RGB_WHITE : PC_RGB_BLACK);
}

static void
describe_power(PcSimDesign *design, const PcModel *model)
{
    const PcLimit vdd = pc_model_limit(model, "condition.vdd");
    const PcLimit vled = pc_model_limit(model, "condition.vled");
    const PcLimit rise = pc_model_limit(model, "condition.vdd_rise");

    g_strlcpy(design->adapter, model->has_power ? model->adapter : "", sizeof design->adapter);
    design->vdd_v = typical(model, "condition.vdd", 3.3);
    design->vdd_min_v = vdd.min;
    design->vdd_max_v = vdd.max;
    design->vled_v = typical(model, "condition.vled", 12);
    design->vled_min_v = vled.min;
    design->vled_max_v = vled.max;
    design->idd_picture = heaviest_picture(model->current_loads);
    design->intervals[PC_SIM_VDD_RISE] = (PcSimInterval){"T1", rise.min, rise.max};
    for (int i = 0; i < PC_N_GAPS; i++) {
        PcSimInterval *interval = &design->intervals[interval_of_gap[i]];

        g_strlcpy(interval->rule, model->gaps[i].rule, sizeof interval->rule);
        interval->min_ms = model->gaps[i].min_ms;
        interval->max_ms = model->gaps[i].max_ms;
    }
}

static double
distance_mm(PcSimPair a, PcPoint b)
{
    return hypot(a.x - b.x_mm, a.y - b.y_mm);
}

static guint
nearest_point(const PcSimDesign *design, PcPoint point)
{
    guint nearest = 0;

    for (guint i = 1; i < design->n_points; i++) {
        if (distance_mm(design->points_mm[i], point) < distance_mm(design->points_mm[nearest], point))
            nearest = i;
    }
    return nearest;
}

static void
describe_display(PcSimDesign *design, const PcModel *model)
{
    const PcPointSet *set = pc_model_largest_set(model);
    const PcPoint centre = pc_model_centre(model);

    design->has_hpd = model->link == PC_LINK_EDP;
    design->lanes = (guint)CLAMP(fmax(pc_limit_nominal(pc_model_limit(model, "link.lanes")), 1), 1, 4);
    design->normally_white = model->normally_white;
    design->width_px = model->width_px;
    design->height_px = model->height_px;
    design->width_mm = model->width_mm;
    design->height_mm = model->height_mm;

    G_STATIC_ASSERT(PC_MODEL_MAX_POINTS <= PC_SIM_MAX_POINTS);
    design->n_points = set->count;
    for (guint i = 0; i < set->count; i++)
        design->points_mm[i] = (PcSimPair){set->points[i].x_mm, set->points[i].y_mm};
    if (set->count < PC_SIM_MAX_POINTS &&
        distance_mm(design->points_mm[nearest_point(design, centre)], centre) > 0.5)
        design->points_mm[design->n_points++] = (PcSimPair){centre.x_mm, centre.y_mm};
}

/* White luminance, by the model's own method. */
static double
white_luminance(const PcSimPanel *panel, const PcModel *model)
{
    const PcPointSet *set = pc_model_point_set(model, model->luminance_set);
    double sum = 0;

    if (set == NULL)
        return panel->luminance_cd_m2[nearest_point(&panel->design, pc_model_centre(model))];
    for (guint i = 0; i < set->count; i++)
        sum += panel->luminance_cd_m2[nearest_point(&panel->design, set->points[i])];
    return sum / set->count;
}

static void
set_white_luminance(PcSimPanel *panel, const PcModel *model, double luminance_cd_m2)
{
    const double scale = luminance_cd_m2 / white_luminance(panel, model);

    for (guint i = 0; i < panel->design.n_points; i++)
        panel->luminance_cd_m2[i] *= scale;
}

static void
set_typical_light(PcSimPanel *panel, const PcModel *model)
{
    const PcPoint centre = pc_model_centre(model);

    for (guint i = 0; i < panel->design.n_points; i++) {
        const double radius =
            distance_mm(panel->design.points_mm[i], centre) / hypot(centre.x_mm, centre.y_mm);
        panel->luminance_cd_m2[i] = 1 - CORNER_FALLOFF * radius * radius;
    }
    set_white_luminance(panel, model, typical(model, "white.luminance", 250));
    panel->contrast = typical(model, "contrast", 600);
    panel->crosstalk_percent = typical(model, "crosstalk", 3) / 2;

    /* Where the model is silent, sRGB. */
    panel->white = (PcSimPair){typical(model, "white.x", 0.313), typical(model, "white.y", 0.329)};
    panel->red = (PcSimPair){typical(model, "red.x", 0.64), typical(model, "red.y", 0.33)};
    panel->green = (PcSimPair){typical(model, "green.x", 0.30), typical(model, "green.y", 0.60)};
    panel->blue = (PcSimPair){typical(model, "blue.x", 0.15), typical(model, "blue.y", 0.06)};

    const double response_ms = typical(model, "response.total", 16);
    panel->rise_ms = typical(model, "response.rise", RISE_SHARE * response_ms);
    panel->fall_ms = typical(model, "response.fall", (1 - RISE_SHARE) * response_ms);
    /* Assumed: no specification gives these. A sine's JEITA figure is at most that of its rms. */
    panel->backlight_ripple_percent = 4;
    panel->backlight_ripple_hz = 1130;
    panel->flicker_hz = model->refresh_hz / 2;
    panel->flicker_percent = fmin(fmin(1, pc_model_limit(model, "flicker.contrast").max / 2),
                                  100 * G_SQRT2 * pow(10, pc_model_limit(model, "flicker.jeita").max / 20));
}

static double
typical_inside(const PcModel *model, const char *id, double fallback)
{
    return inside(model, id, typical(model, id, fallback));
}

static void
set_outline_and_viewing(PcSimPanel *panel, const PcModel *model)
{
    panel->outline = (PcSimOutline){
        .length_mm = typical_inside(model, "size.length", model->width_mm),
        .width_mm = typical_inside(model, "size.width", model->height_mm),
        .thickness_mm = typical_inside(model, "size.thickness", 3),
        .weight_g = typical_inside(model, "weight", 300),
    };
    panel->viewing_deg[PC_SIM_RIGHT] = typical_inside(model, "viewing.right", 45);
    panel->viewing_deg[PC_SIM_LEFT] = typical_inside(model, "viewing.left", 45);
    panel->viewing_deg[PC_SIM_UP] = typical_inside(model, "viewing.up", 45);
    panel->viewing_deg[PC_SIM_DOWN] = typical_inside(model, "viewing.down", 45);
}

static void
set_typical_electrics(PcSimPanel *panel, const PcModel *model)
{
    const double idd_by_power_ma = 1000 * typical(model, "power.pdd", 0.8) / panel->design.vdd_v;

    panel->idd_ma = typical(model, "power.idd", idd_by_power_ma);
    panel->inrush_ma = fmax(typical(model, "power.inrush", 1200) * 0.6, 1.4 * panel->idd_ma);
    panel->pled_w = typical(model, "power.pled", 2.5);
    panel->hpd_delay_ms = 0.6 * typical(model, "link.hpd_delay", model->ready_ms / 2);
    panel->hpd_voltage_v = typical(model, "link.hpd_voltage", 2.5);
    panel->link_rate_gbit_s = fmax(pc_limit_nominal(pc_model_limit(model, "link.rate")), 0);

    if (model->edids->len > 0) {
        GBytes *edid = model->edids->pdata[0];
        panel->edid_length = MIN(g_bytes_get_size(edid), sizeof panel->edid);
        memcpy(panel->edid, g_bytes_get_data(edid, NULL), panel->edid_length);
    }
}

static void
keep_electrics_inside(PcSimPanel *panel, const PcModel *model)
{
    const double watts_per_ma = panel->design.vdd_v / 1000;
    const double pdd_w = inside(model, "power.pdd", inside(model, "power.idd", panel->idd_ma) * watts_per_ma);
    const double pled_w = inside(model, "power.pled", panel->pled_w);
    const double scale = inside(model, "power.total", pdd_w + pled_w) / (pdd_w + pled_w);

    panel->idd_ma = scale * pdd_w / watts_per_ma;
    panel->pled_w = scale * pled_w;
    panel->inrush_ma = inside(model, "power.inrush", panel->inrush_ma);
    panel->hpd_delay_ms = inside(model, "link.hpd_delay", panel->hpd_delay_ms);
    panel->hpd_voltage_v = inside(model, "link.hpd_voltage", panel->hpd_voltage_v);
}

/* The largest ratio of any two points that meets every set's limit; NAN if no set has one. */
static double
allowed_ratio(const PcModel *model)
{
    double ratio = NAN;

    for (guint i = 0; i < model->point_sets->len; i++) {
        const PcPointSet *set = model->point_sets->pdata[i];
        g_autofree char *id = g_strdup_printf("uniformity.%u", set->count);
        const PcLimit limit = pc_model_limit(model, id);

        ratio = fmin(ratio, model->uniformity == PC_UNIFORMITY_MAX_OVER_MIN ? limit.max : 100 / limit.min);
    }
    return ratio;
}

static void
keep_field_inside(PcSimPanel *panel, const PcModel *model)
{
    const double luminance_cd_m2 = inside(model, "white.luminance", white_luminance(panel, model));
    double least = INFINITY;
    double most = 0;

    for (guint i = 0; i < panel->design.n_points; i++) {
        least = fmin(least, panel->luminance_cd_m2[i]);
        most = fmax(most, panel->luminance_cd_m2[i]);
    }

    /* A power below one flattens the field and keeps its shape. */
    const double power = fmin(1, 0.7 * log(allowed_ratio(model)) / log(most / least));
    for (guint i = 0; i < panel->design.n_points; i++)
        panel->luminance_cd_m2[i] = pow(panel->luminance_cd_m2[i], power);
    set_white_luminance(panel, model, luminance_cd_m2);
}

static void
keep_light_inside(PcSimPanel *panel, const PcModel *model)
{
    keep_field_inside(panel, model);

    const double centre = panel->luminance_cd_m2[nearest_point(&panel->design, pc_model_centre(model))];
    const double black = inside(model, "black.luminance", centre / panel->contrast);
    panel->contrast = inside(model, "contrast", centre / black);
    panel->gamma = inside(model, "gamma", typical(model, "gamma", panel->gamma));
    panel->crosstalk_percent = inside(model, "crosstalk", panel->crosstalk_percent);

    panel->white =
        (PcSimPair){inside(model, "white.x", panel->white.x), inside(model, "white.y", panel->white.y)};
    panel->red = (PcSimPair){inside(model, "red.x", panel->red.x), inside(model, "red.y", panel->red.y)};
    panel->green =
        (PcSimPair){inside(model, "green.x", panel->green.x), inside(model, "green.y", panel->green.y)};
    panel->blue = (PcSimPair){inside(model, "blue.x", panel->blue.x), inside(model, "blue.y", panel->blue.y)};

    const double rise_ms = inside(model, "response.rise", panel->rise_ms);
    const double fall_ms = inside(model, "response.fall", panel->fall_ms);
    const double scale = inside(model, "response.total", rise_ms + fall_ms) / (rise_ms + fall_ms);
    panel->rise_ms = scale * rise_ms;
    panel->fall_ms = scale * fall_ms;
}

void
pc_good_panel_fill(PcSimPanel *panel, const PcModel *model, const char *serial, double noise)
{
    pc_sim_panel_init(panel);
    panel->noise = noise;
    if (model->has_power)
        panel->faults.vdd_rise_ms = model->inrush_rise_ms.typ;
    describe_display(&panel->design, model);
    describe_power(&panel->design, model);
    set_outline_and_viewing(panel, model);
    set_typical_electrics(panel, model);
    set_typical_light(panel, model);
    pc_sim_panel_spread(panel, serial);
    keep_electrics_inside(panel, model);
    keep_light_inside(panel, model);
}

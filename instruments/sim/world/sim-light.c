/* The light that leaves the panel, as the probe and the photodiode see it. */
#include "sim-state.h"

#include <math.h>

#define LEAST_PRIMARY_SHARE 0.01
#define ROOM_LIGHT_CD_M2 5.0

/* When the panel has its true values. */
#define WARM_AFTER_S 1800.0

/* What a person notices at a glance. */
#define DIM_CD_M2 20.0
#define WASHED_OUT_CONTRAST 20.0
#define COLOURLESS_AREA 0.01

/* The spot is sampled on a grid of this many points each way. */
#define GRID 4

static const PcSimPair room_colour = {0.3127, 0.3290};

static void
add_light(PcSimLight *sum, PcSimPair colour, double luminance)
{
    if (colour.y <= 0)
        return;
    sum->X += luminance * colour.x / colour.y;
    sum->Y += luminance;
    sum->Z += luminance * (1 - colour.x - colour.y) / colour.y;
}

static double
signed_area(PcSimPair a, PcSimPair b, PcSimPair c)
{
    return ((b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y)) / 2;
}

/* The share of white's luminance that @primary gives, from white's place in the triangle. A white outside
 * the triangle has no true answer, and gets a plausible one. */
static double
primary_share(PcSimPair white, PcSimPair primary, PcSimPair second, PcSimPair third)
{
    const double weight = signed_area(white, second, third) / signed_area(primary, second, third);
    const double share = weight * primary.y / white.y;
    return isfinite(share) ? CLAMP(share, LEAST_PRIMARY_SHARE, 1) : 1.0 / 3;
}

static double
transmission(const PcSimPanel *panel, guint32 level)
{
    level &= 0xFF;
    return level == 0 || level == 0xFF ? level / 255.0 : pow(level / 255.0, panel->gamma);
}

/* Splits a pixel into leakage, white and primaries, so that each full colour is exactly the panel's own. */
static void
add_pixel(PcSimLight *sum, const PcSimPanel *panel, guint32 rgb, double white_cd_m2)
{
    const PcSimPair primaries[] = {panel->red, panel->green, panel->blue};
    const double open[] = {transmission(panel, rgb >> 16), transmission(panel, rgb >> 8),
                           transmission(panel, rgb)};
    const double least = MIN(open[0], MIN(open[1], open[2]));
    const double most = MAX(open[0], MAX(open[1], open[2]));

    add_light(sum, panel->white, white_cd_m2 * (least + (1 - most) / fmax(panel->contrast, 1)));
    for (int i = 0; i < 3; i++) {
        if (open[i] == least)
            continue;
        const double share =
            primary_share(panel->white, primaries[i], primaries[(i + 1) % 3], primaries[(i + 2) % 3]);
        add_light(sum, primaries[i], white_cd_m2 * share * (open[i] - least));
    }
}

/* Shepard's interpolation, by the inverse square of the distance. */
static double
white_at(const PcSimPanel *panel, PcSimPair at_mm)
{
    double sum = 0;
    double weights = 0;
    for (guint i = 0; i < panel->design.n_points; i++) {
        const double dx = at_mm.x - panel->design.points_mm[i].x;
        const double dy = at_mm.y - panel->design.points_mm[i].y;
        const double square_mm2 = dx * dx + dy * dy;
        if (square_mm2 < 1e-4)
            return panel->luminance_cd_m2[i];
        sum += panel->luminance_cd_m2[i] / square_mm2;
        weights += 1 / square_mm2;
    }
    return weights > 0 ? sum / weights : 0;
}

/* The share of the round spot that lies inside an edge, with its centre @inside_mm from it. */
static double
share_inside(double inside_mm)
{
    const double d = inside_mm / (PC_SIM_SPOT_MM / 2);
    if (fabs(d) >= 1)
        return d > 0;
    return 0.5 + (d * sqrt(1 - d * d) + asin(d)) / G_PI;
}

static double
share_off_bezel(const PcSimDesign *design, PcSimPair at_mm)
{
    return share_inside(at_mm.x) * share_inside(design->width_mm - at_mm.x) * share_inside(at_mm.y) *
           share_inside(design->height_mm - at_mm.y);
}

/* An odd pitch meets even and odd lines equally often. */
static int
grid_pixel(double centre_mm, double length_mm, int length_px, int index)
{
    const double px_per_mm = length_px / length_mm;
    const int pitch_px = (int)(PC_SIM_SPOT_MM / (GRID + 1) * px_per_mm) | 1;
    const int pixel = (int)(centre_mm * px_per_mm) + pitch_px * index - pitch_px * (GRID - 1) / 2;
    return CLAMP(pixel, 0, length_px - 1);
}

static void
add_pattern(PcSimLight *sum, const PcSimWorld *self, PcSimPair at_mm, double white_cd_m2)
{
    const PcSimPanel *panel = &self->panel;
    const PcSimVideo *video = &self->video;
    const gboolean black_box =
        video->picture.kind == PC_PICTURE_BOX && video->picture.foreground == PC_RGB_BLACK;
    for (int i = 0; i < GRID * GRID; i++) {
        const int x = grid_pixel(at_mm.x, panel->design.width_mm, video->width_px, i % GRID);
        const int y = grid_pixel(at_mm.y, panel->design.height_mm, video->height_px, i / GRID);
        const guint32 rgb = pc_picture_pixel(&video->picture, video->width_px, video->height_px, x, y);
        const double crosstalk = black_box && rgb != PC_RGB_BLACK ? panel->crosstalk_percent / 100 : 0;
        add_pixel(sum, panel, rgb, white_cd_m2 * (1 + crosstalk) / (GRID * GRID));
    }
}

/* The warm panel's light in a spot at @at_mm, times @gain. */
static PcSimLight
panel_light(const PcSimWorld *self, PcSimPair at_mm, double gain)
{
    const PcSimPanel *panel = &self->panel;
    PcSimLight light = {0};
    gain *= pc_sim_power_backlight(self);
    if (gain <= 0)
        return light;
    const double white_cd_m2 = gain * share_off_bezel(&panel->design, at_mm) * white_at(panel, at_mm);
    if (white_cd_m2 <= 0)
        return light;

    if (!pc_sim_power_logic_works(self))
        add_pixel(&light, panel, panel->design.normally_white ? PC_RGB_WHITE : PC_RGB_BLACK, white_cd_m2);
    else if (!self->video.on)
        add_pixel(&light, panel, PC_RGB_BLACK, white_cd_m2);
    else if (self->video.picture.kind == PC_PICTURE_SOLID)
        add_pixel(&light, panel, self->video.picture.background, white_cd_m2);
    else
        add_pattern(&light, self, at_mm, white_cd_m2);
    return light;
}

static PcSimPair
centre_mm(const PcSimWorld *self)
{
    return (PcSimPair){self->panel.design.width_mm / 2, self->panel.design.height_mm / 2};
}

static PcSimPair
probe_mm(const PcSimWorld *self)
{
    const PcSimProbe *probe = &self->probe;
    const gint64 now_us = pc_sim_world_now_us(self);
    if (!probe->moved)
        return centre_mm(self);
    if (now_us >= probe->arrival_us)
        return probe->to_mm;
    const double done =
        (double)(now_us - probe->departure_us) / (double)(probe->arrival_us - probe->departure_us);
    return (PcSimPair){probe->from_mm.x + done * (probe->to_mm.x - probe->from_mm.x),
                       probe->from_mm.y + done * (probe->to_mm.y - probe->from_mm.y)};
}

void
pc_sim_world_move_probe(PcSimWorld *self, double x_mm, double y_mm, gint64 arrival_us)
{
    self->probe = (PcSimProbe){TRUE, probe_mm(self), {x_mm, y_mm}, pc_sim_world_now_us(self), arrival_us};
}

void
pc_sim_world_cap_probe(PcSimWorld *self, gboolean capped)
{
    self->probe_capped = capped;
}

void
pc_sim_world_warm(PcSimWorld *self, double rack_s, double gap_s)
{
    const double constant_s = self->panel.drift.time_constant_s;
    self->racked = TRUE;
    self->heat = (1 - exp(-rack_s / constant_s)) * exp(-gap_s / constant_s);
}

double
pc_sim_light_heat(const PcSimWorld *self)
{
    const double since_s = (double)(pc_sim_world_now_us(self) - self->lit_since_us) / G_USEC_PER_SEC;
    const double goal = self->lit ? 1 : 0;
    return goal + (self->heat - goal) * exp(-since_s / self->panel.drift.time_constant_s);
}

/* 1 at switch-on, less what is left when the panel counts as warm. From then on it holds still. */
static double
drift_to_come(const PcSimWorld *self)
{
    return fmax(1 - pc_sim_light_heat(self) - exp(-WARM_AFTER_S / self->panel.drift.time_constant_s), 0);
}

static double
or_usual(double given, double usual)
{
    return isnan(given) ? usual : given;
}

/* The panel's light at the probe, as far as it has warmed up. */
static PcSimLight
drifting_light(const PcSimWorld *self)
{
    const PcSimDrift *drift = &self->panel.drift;
    const double to_come = drift_to_come(self);
    const double sag = or_usual(drift->sag_percent, PC_SIM_USUAL_SAG_PERCENT * self->panel.noise) / 100;
    const PcSimLight light = panel_light(self, probe_mm(self), 1 + sag * to_come);
    const double sum = light.X + light.Y + light.Z;
    if (sum <= 0 || (drift->x == 0 && drift->y == 0))
        return light;

    PcSimLight shifted = {0};
    add_light(&shifted, (PcSimPair){light.X / sum - drift->x * to_come, light.Y / sum - drift->y * to_come},
              light.Y);
    return shifted;
}

void
pc_sim_world_tilt(PcSimWorld *self, PcSimSide side, double angle_deg)
{
    self->tilt_side = side;
    self->tilt_deg = angle_deg;
}

/* Assumed shapes. Off the normal the backlight dims, and shut pixels leak: the contrast's logarithm falls
 * with the angle to the power of 1.5, through 10 at the panel's viewing angle. */
static void
slant(PcSimLight *light, const PcSimWorld *self)
{
    const PcSimPanel *panel = &self->panel;
    const double normal = fmax(panel->contrast, 10);
    const double way = pow(self->tilt_deg / panel->viewing_deg[self->tilt_side], 1.5);
    const double contrast = fmax(normal * pow(10 / normal, way), 1);
    const double drift = light->Y / panel_light(self, probe_mm(self), 1).Y;
    const double white_cd_m2 = drift * pc_sim_power_backlight(self) * white_at(panel, probe_mm(self));
    const double gain = 0.15 + 0.85 * pow(cos(self->tilt_deg * G_PI / 180), 2);

    add_light(light, panel->white, (white_cd_m2 - light->Y) * (1 / contrast - 1 / normal) / (1 - 1 / normal));
    *light = (PcSimLight){gain * light->X, gain * light->Y, gain * light->Z};
}

PcSimLight
pc_sim_world_light(PcSimWorld *self)
{
    const PcSimFaults *faults = &self->panel.faults;
    if (faults->probe_capped || self->probe_capped)
        return (PcSimLight){0};
    PcSimLight light = drifting_light(self);
    if (self->tilt_deg > 0 && light.Y > 0)
        slant(&light, self);
    add_light(&light, room_colour,
              faults->stray_light_cd_m2 + (self->lines[PC_LINE_LID_SHUT] ? 0 : ROOM_LIGHT_CD_M2));
    return light;
}

void
pc_sim_light_follow(PcSimWorld *self, gboolean by_cell)
{
    /* A slow start and a long tail. Lengths are in response times: 10 and 90 % lie exactly one apart. */
    static const struct {
        double time;
        double share;
    } edge[] = {{0.15, 0.02}, {0.35, 0.18}, {0.6, 0.55}, {0.9, 0.77},
                {1.1, 0.86},  {1.4, 0.94},  {1.7, 0.98}, {2.3, 1}};

    PcSimTrace *trace = &self->traces[PC_SIGNAL_LIGHT];
    const double to_v = panel_light(self, centre_mm(self), PC_SIM_PHOTODIODE_V_PER_CD_M2).Y;
    if (fabs(to_v - pc_sim_trace_final(trace)) < 1e-9)
        return;

    const double now_s = pc_sim_now_s(self);
    const double from_v = pc_sim_trace_cut(trace, now_s);
    if (!by_cell) {
        pc_sim_trace_step(trace, now_s, to_v);
        return;
    }
    const double response_s = (to_v > from_v ? self->panel.rise_ms : self->panel.fall_ms) / 1000;
    for (gsize i = 0; i < G_N_ELEMENTS(edge); i++)
        pc_sim_trace_add(trace, now_s + edge[i].time * response_s, from_v + edge[i].share * (to_v - from_v));
}

/* An offset of the common electrode moves the greys. Black and white lie on the flat ends of the curve. */
static gboolean
shows_grey(const PcSimVideo *video)
{
    const PcPicture *picture = &video->picture;
    const guint32 rgb = picture->kind == PC_PICTURE_SOLID ? picture->background : picture->foreground;

    return video->on && rgb != PC_RGB_BLACK && rgb != PC_RGB_WHITE;
}

static double
photodiode_gain(const PcSimWorld *self)
{
    return 1 - self->panel.faults.photodiode_loss_percent / 100;
}

void
pc_sim_light_modulate(const PcSimWorld *self, double start_s, double interval_s, gsize count, float *volts)
{
    const PcSimPanel *panel = &self->panel;
    const double gain = photodiode_gain(self);
    const double ripple = panel->backlight_ripple_percent / 200;
    const double flicker = shows_grey(&self->video) ? panel->flicker_percent / 200 : 0;
    const double rail_v = panel->faults.photodiode_rail_v > 0 ? panel->faults.photodiode_rail_v : INFINITY;

    for (gsize i = 0; i < count; i++) {
        const double turn = 2 * G_PI * (start_s + interval_s * (double)i);
        double light_v = gain * volts[i] * (1 + ripple * sin(turn * panel->backlight_ripple_hz));

        if (flicker > 0)
            light_v *= 1 + flicker * sin(turn * panel->flicker_hz);
        volts[i] = (float)fmin(light_v + panel->faults.photodiode_offset_v, rail_v);
    }
}

double
pc_sim_light_level_v(const PcSimWorld *self, double output_v)
{
    return (output_v - self->panel.faults.photodiode_offset_v) / fmax(photodiode_gain(self), 1e-9);
}

gboolean
pc_sim_world_panel_looks_dead(const PcSimWorld *self)
{
    const PcSimPanel *panel = &self->panel;
    for (guint i = 0; i < panel->design.n_points; i++) {
        if (panel->luminance_cd_m2[i] < DIM_CD_M2)
            return TRUE;
    }
    return panel->contrast < WASHED_OUT_CONTRAST ||
           fabs(signed_area(panel->red, panel->green, panel->blue)) < COLOURLESS_AREA;
}

#include "bench-floor.h"

#include <math.h>

/* The table "Times" of docs/simulator.md. */
#define SUPPLY_REPLY_MS 5.0
#define SUPPLY_SETTLE_MS 500.0
#define EDID_BLOCK_MS 11.79
#define FRAME_MS (1000.0 / 60)
#define PICTURE_SETTLE_MS 100.0
#define METER_REPLY_MS 10.0
#define STAGE_REPLY_MS 2.0
#define STAGE_SETTLE_MS 50.0
#define STAGE_MM_S 200.0
#define STAGE_MM_S2 1000.0

#define PICTURE_MS (FRAME_MS + PICTURE_SETTLE_MS)
#define RAIL_READING_MS (SUPPLY_SETTLE_MS + SUPPLY_REPLY_MS)
#define MAX_STOPS 16

const char *const floor_term_names[FLOOR_N_TERMS] = {
    "supply", "logic", "restart", "stray", "backlight", "currents", "centre", "travel", "points", "off",
};

static double
reading_ms(double luminance_cd_m2)
{
    if (luminance_cd_m2 >= 2)
        return METER_REPLY_MS + 50;
    return METER_REPLY_MS + (luminance_cd_m2 >= 0.15 ? 200 : 1000);
}

/* From rest to rest. */
static double
move_ms(PcPoint from, PcPoint to)
{
    const double distance_mm = hypot(to.x_mm - from.x_mm, to.y_mm - from.y_mm);
    const double top_mm_s = fmin(STAGE_MM_S, sqrt(distance_mm * STAGE_MM_S2));

    return distance_mm > 0 ? 1000 * (distance_mm / top_mm_s + top_mm_s / STAGE_MM_S2) : 0;
}

/* Held and Karp's exact search, by time: best[visited][last]. */
static double
quickest_tour_ms(PcPoint start, const PcPoint *stops, guint count)
{
    const gsize all = ((gsize)1 << count) - 1;
    g_autofree double *best_ms = g_new0(double, (all + 1) * MAX_STOPS);
    double tour_ms = count > 0 ? INFINITY : 0;

    for (gsize visited = 1; visited <= all; visited++) {
        for (guint last = 0; last < count; last++) {
            const gsize before = visited & ~((gsize)1 << last);

            if (before == visited)
                continue;

            double least_ms = before == 0 ? move_ms(start, stops[last]) : INFINITY;
            for (guint i = 0; i < count; i++) {
                if ((before >> i & 1) != 0)
                    least_ms =
                        fmin(least_ms, best_ms[before * MAX_STOPS + i] + move_ms(stops[i], stops[last]));
            }
            best_ms[visited * MAX_STOPS + last] = least_ms;
            if (visited == all)
                tour_ms = fmin(tour_ms, least_ms);
        }
    }
    return tour_ms;
}

static gboolean
is_among(PcPoint point, const PcPoint *points, guint count)
{
    for (guint i = 0; i < count; i++) {
        if (hypot(point.x_mm - points[i].x_mm, point.y_mm - points[i].y_mm) < 0.01)
            return TRUE;
    }
    return FALSE;
}

/* Each place that the specification names, once, but for the centre. */
static guint
list_stops(const PcModel *model, PcPoint centre, PcPoint *stops)
{
    guint count = 0;

    for (guint i = 0; i < model->point_sets->len; i++) {
        const PcPointSet *set = model->point_sets->pdata[i];

        for (guint j = 0; j < set->count && (set->specified || set->count == model->luminance_set); j++) {
            if (is_among(set->points[j], &centre, 1) || is_among(set->points[j], stops, count))
                continue;
            g_assert_cmpuint(count, <, MAX_STOPS);
            stops[count++] = set->points[j];
        }
    }
    return count;
}

static double
gap_ms(const PcModel *model, PcGapId gap)
{
    return model->gaps[gap].min_ms;
}

/* Black's current is read in the dark. The other pictures follow each other from the end of the stray-light
 * reading, @head_start_ms before the backlight is on, while the backlight's own current settles. The first
 * picture for the meter is up by the end. */
static double
currents_ms(const PcModel *model, double head_start_ms)
{
    const guint loads = (model->current_loads | model->total_loads) & ~(1U << PC_LOAD_BLACK);
    const gboolean ends_on_meter_picture = loads == 0 || (loads & 1U << PC_LOAD_WHITE) != 0;
    const double pictures_ms =
        __builtin_popcount(loads) * (FRAME_MS + RAIL_READING_MS) + (ends_on_meter_picture ? 0 : PICTURE_MS);

    return fmax(RAIL_READING_MS, pictures_ms - head_start_ms);
}

Floor
floor_of(const PcModel *model)
{
    const double white_cd_m2 = pc_model_limit(model, "white.luminance").typ;
    const double black_cd_m2 = white_cd_m2 / pc_model_limit(model, "contrast").typ;
    const double bright_ms = reading_ms(white_cd_m2);
    const PcPoint centre = {model->width_mm / 2, model->height_mm / 2};
    PcPoint stops[MAX_STOPS];
    const guint count = list_stops(model, centre, stops);
    Floor self = {0};
    double *ms = self.term_ms;

    /* One confirmed setting. The scope is armed, the meter set and the probe centred meanwhile. */
    ms[FLOOR_SUPPLY] = SUPPLY_REPLY_MS + RAIL_READING_MS;
    ms[FLOOR_LOGIC] =
        fmax(RAIL_READING_MS, fmax(model->inrush_window_ms, model->ready_ms + 2 * EDID_BLOCK_MS));
    if (ms[FLOOR_LOGIC] > model->gaps[PC_GAP_VDD_TO_VIDEO].max_ms)
        ms[FLOOR_RESTART] = gap_ms(model, PC_GAP_OFF_TIME) + gap_ms(model, PC_GAP_VDD_TO_VIDEO);
    /* VLED is set, settles and is read behind its switch meanwhile. */
    ms[FLOOR_STRAY] = fmax(PICTURE_SETTLE_MS + reading_ms(0), gap_ms(model, PC_GAP_VIDEO_TO_ENABLE));
    ms[FLOOR_BACKLIGHT] = gap_ms(model, PC_GAP_VLED_TO_PWM) + gap_ms(model, PC_GAP_PWM_TO_ENABLE);
    ms[FLOOR_CURRENTS] = currents_ms(model, ms[FLOOR_BACKLIGHT]);
    /* White, black and three primaries. White comes back during the first move. */
    ms[FLOOR_CENTRE] = 4 * PICTURE_MS + 4 * bright_ms + reading_ms(black_cd_m2);
    ms[FLOOR_TRAVEL] = quickest_tour_ms(centre, stops, count);
    ms[FLOOR_POINTS] = count * (STAGE_REPLY_MS + STAGE_SETTLE_MS + bright_ms);
    ms[FLOOR_OFF] =
        fmax(gap_ms(model, PC_GAP_DISABLE_TO_PWM_OFF) + gap_ms(model, PC_GAP_PWM_OFF_TO_VLED_OFF),
             gap_ms(model, PC_GAP_DISABLE_TO_VIDEO_OFF) + gap_ms(model, PC_GAP_VIDEO_OFF_TO_VDD_OFF));
    for (int i = 0; i < FLOOR_N_TERMS; i++)
        self.total_ms += ms[i];
    return self;
}

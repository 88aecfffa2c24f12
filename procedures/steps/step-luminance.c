/* White at each point, once, by the shortest route; then the model's figures from those readings. */
#include "colour.h"
#include "light-check.h"
#include "number.h"
#include "points.h"
#include "step.h"

#include <string.h>

typedef struct {
    PcRun *run;
    PcPoints chosen;
    PcReading *readings; /* beside chosen.points */
} Survey;

static const PcReading *
reading_at(const Survey *survey, PcPoint point)
{
    return &survey->readings[pc_points_find(&survey->chosen, point)];
}

static void
measure_point_figure(PcRun *run, guint count, guint number, const char *name, double value, const char *unit)
{
    g_autofree char *id = g_strdup_printf("point.%u.%u.%s", count, number, name);

    pc_run_measure_against(run, id, value, unit, PC_LIMIT_NONE);
}

/* As each is read, so that a window can draw it, and a run cut short keeps it. */
static void
keep_reading(Survey *survey, PcPoint point, const PcReading *reading)
{
    const PcPointSet *set = survey->chosen.largest;

    survey->readings[pc_points_find(&survey->chosen, point)] = *reading;
    for (guint i = 0; i < set->count; i++) {
        if (!pc_points_coincide(set->points[i], point))
            continue;
        measure_point_figure(survey->run, set->count, i + 1, "luminance", reading->luminance_cd_m2, "cd/m2");
        measure_point_figure(survey->run, set->count, i + 1, "x", reading->x, "");
        measure_point_figure(survey->run, set->count, i + 1, "y", reading->y, "");
    }
}

/* The probe stands at the centre, whose white is known already. */
static gboolean
read_points(Survey *survey, GError **error)
{
    PcRun *run = survey->run;
    const PcPoint centre = pc_model_centre(run->model);
    g_autoptr(GArray) ahead = g_array_copy(survey->chosen.points);
    const int centre_index = pc_points_find(&survey->chosen, centre);

    if (centre_index >= 0) {
        keep_reading(survey, centre, &run->optics.white);
        g_array_remove_index(ahead, (guint)centre_index);
    }

    g_autofree guint *order = g_new(guint, ahead->len + 1);
    pc_route_shortest(centre, &g_array_index(ahead, PcPoint, 0), ahead->len, order);
    for (guint i = 0; i < ahead->len; i++) {
        const PcSpot spot = {g_array_index(ahead, PcPoint, order[i]), i + 1, ahead->len};
        PcReading reading;

        if (!pc_light_read(run, PC_COLOUR_WHITE, spot, &reading, error))
            return FALSE;
        keep_reading(survey, spot.point, &reading);
    }
    return TRUE;
}

static gint
compare_point_numbers(gconstpointer a, gconstpointer b, gpointer prefix_length)
{
    const char *a_number = (*(const PcMeasurement *const *)a)->id + GPOINTER_TO_SIZE(prefix_length);
    const char *b_number = (*(const PcMeasurement *const *)b)->id + GPOINTER_TO_SIZE(prefix_length);

    return (gint)(g_ascii_strtoll(a_number, NULL, 10) - g_ascii_strtoll(b_number, NULL, 10));
}

/* The record lists points by number, whatever route read them. The sort is stable. */
static void
sort_points(const Survey *survey, guint first)
{
    GPtrArray *measurements = survey->run->record->measurements;
    g_autofree char *prefix = g_strdup_printf("point.%u.", survey->chosen.largest->count);
    const guint count = 3 * survey->chosen.largest->count;

    g_qsort_with_data(measurements->pdata + first, (gint)count, sizeof(gpointer), compare_point_numbers,
                      GSIZE_TO_POINTER(strlen(prefix)));
}

static double
white_luminance_cd_m2(const Survey *survey)
{
    const PcModel *model = survey->run->model;
    const PcPointSet *set = pc_model_point_set(model, model->luminance_set);
    double sum_cd_m2 = 0;

    if (set == NULL)
        return survey->run->optics.white.luminance_cd_m2;
    for (guint i = 0; i < set->count; i++)
        sum_cd_m2 += reading_at(survey, set->points[i])->luminance_cd_m2;
    return sum_cd_m2 / set->count;
}

static void
judge_uniformity(const Survey *survey, const PcPointSet *set)
{
    g_autofree char *id = g_strdup_printf("uniformity.%u", set->count);
    double luminances[PC_MODEL_MAX_POINTS];

    for (guint i = 0; i < set->count; i++)
        luminances[i] = reading_at(survey, set->points[i])->luminance_cd_m2;
    pc_run_measure(survey->run, id, pc_model_uniformity(survey->run->model, luminances, set->count));
}

static void
judge_colour_uniformity(const Survey *survey)
{
    const PcPointSet *set = survey->chosen.largest;
    PcChroma chromas[PC_MODEL_MAX_POINTS];

    for (guint i = 0; i < set->count; i++) {
        const PcReading *reading = reading_at(survey, set->points[i]);
        chromas[i] = (PcChroma){reading->x, reading->y};
    }
    pc_run_measure(survey->run, "colour.uniformity", pc_chroma_spread_uv(chromas, set->count));
}

static void
judge_survey(const Survey *survey)
{
    const GPtrArray *sets = survey->run->model->point_sets;

    pc_run_measure(survey->run, "white.luminance", white_luminance_cd_m2(survey));
    for (guint i = 0; i < sets->len; i++) {
        if (pc_points_cover(&survey->chosen, g_ptr_array_index(sets, i)))
            judge_uniformity(survey, g_ptr_array_index(sets, i));
    }
    judge_colour_uniformity(survey);
}

static gboolean
run_luminance(PcRun *run, GError **error)
{
    g_auto(PcPoints) chosen = {0};

    if (!pc_points_choose(&chosen, run->job, error) || !pc_light_need_centre(run, error))
        return FALSE;

    g_autofree PcReading *readings = g_new0(PcReading, chosen.points->len);
    Survey survey = {run, chosen, readings};
    const guint first = run->record->measurements->len;
    if (!read_points(&survey, error))
        return FALSE;
    sort_points(&survey, first);
    judge_survey(&survey);
    return TRUE;
}

/* A spot that overlaps the bezel reads low, and would fail good panels. */
static gboolean
check(const PcJob *job, const PcBench *bench, GError **error)
{
    const PcModel *model = job->model;
    g_auto(PcPoints) chosen = {0};
    double room_mm = INFINITY;

    if (!pc_points_choose(&chosen, job, error))
        return FALSE;
    for (guint i = 0; i < chosen.points->len; i++) {
        const PcPoint point = g_array_index(chosen.points, PcPoint, i);

        room_mm = fmin(room_mm, fmin(point.x_mm, model->width_mm - point.x_mm));
        room_mm = fmin(room_mm, fmin(point.y_mm, model->height_mm - point.y_mm));
    }
    if (bench->colorimeter->spot_mm <= 2 * room_mm + 1e-6)
        return TRUE;
    return pc_fail(
        error, PC_ERROR_INVALID,
        "the probe's spot of %s mm leaves the active area of %s at a point %s mm from the edge; use a "
        "narrower probe, or --points with a set that lies further in",
        pc_number_text(bench->colorimeter->spot_mm).text, model->source.name,
        pc_number_fixed(room_mm, 1).text);
}

static void
declare(const PcJob *job, PcRecord *record)
{
    g_auto(PcPoints) chosen = {0};

    if (pc_points_choose(&chosen, job, NULL) && !pc_points_are_complete(&chosen, job->model))
        pc_record_add_deviation(record, "points");
}

static double
estimate_s(const PcRun *run)
{
    g_auto(PcPoints) chosen = {0};
    const guint count = pc_points_choose(&chosen, run->job, NULL) ? chosen.points->len - 1 : 0;

    return pc_probe_estimate_s(run, count, count);
}

const PcStep pc_step_luminance = {
    .id = "luminance",
    .roles = PC_ROLES_OPTICAL,
    .level = PC_LEVEL_LIT,
    .needs_warm_panel = TRUE,
    .judges = (const char *const[]){"white.luminance", "uniformity.", "colour.uniformity", NULL},
    .check = check,
    .declare = declare,
    .estimate_s = estimate_s,
    .run = run_luminance,
};

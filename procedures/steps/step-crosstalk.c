/* How far a black box changes a grey screen outside it. The worst spot counts. */
#include "light-check.h"
#include "number.h"
#include "step.h"

/* Of white. It stands in for a black that the meter could not read. */
#define DARK_SHARE 1e-4

static PcPicture
box_picture(const PcModel *model)
{
    const PcCrosstalk *layout = &model->crosstalk;
    const double px_per_mm_x = model->width_px / model->width_mm;
    const double px_per_mm_y = model->height_px / model->height_mm;
    const int x = (int)lround(layout->box_from.x_mm * px_per_mm_x);
    const int y = (int)lround(layout->box_from.y_mm * px_per_mm_y);

    return (PcPicture){
        .kind = PC_PICTURE_BOX,
        .background = PC_RGB_GREY(layout->grey),
        .foreground = PC_RGB_BLACK,
        .x = x,
        .y = y,
        .width = (int)lround(layout->box_to.x_mm * px_per_mm_x) - x,
        .height = (int)lround(layout->box_to.y_mm * px_per_mm_y) - y,
    };
}

/* Both pictures at one stand of the probe, so that its place drops out. */
static gboolean
read_pair(PcRun *run, PcSpot spot, double *plain_cd_m2, double *boxed_cd_m2, GError **error)
{
    const PcPicture box = box_picture(run->model);
    PcReading plain;
    PcReading boxed;

    if (!pc_probe_read(run, pc_picture_solid(box.background), spot, &plain, error) ||
        !pc_probe_read(run, box, spot, &boxed, error))
        return FALSE;
    *plain_cd_m2 = plain.luminance_cd_m2;
    *boxed_cd_m2 = boxed.luminance_cd_m2;
    if (pc_light_follows(
            fmax(run->optics.black.luminance_cd_m2, DARK_SHARE * run->optics.white.luminance_cd_m2),
            fmin(*plain_cd_m2, *boxed_cd_m2)) ||
        spot.count == 0)
        return TRUE;
    return pc_light_ask_operator(run, PC_COLOUR_WHITE, "a grey picture reads as dark as black", error);
}

/* A source that never drew the box would give no crosstalk at all, and pass any panel. */
static gboolean
check_box_shows(PcRun *run, GError **error)
{
    const PcCrosstalk *layout = &run->model->crosstalk;
    const PcSpot inside = {.point = {(layout->box_from.x_mm + layout->box_to.x_mm) / 2,
                                     (layout->box_from.y_mm + layout->box_to.y_mm) / 2}};
    double grey_cd_m2 = 0;
    double black_cd_m2 = 0;

    if (!read_pair(run, inside, &grey_cd_m2, &black_cd_m2, error))
        return FALSE;
    return pc_light_follows(black_cd_m2, grey_cd_m2) ||
           pc_light_ask_operator(run, PC_COLOUR_BLACK, "the black box on the grey picture is not dark",
                                 error);
}

static gboolean
run_crosstalk(PcRun *run, GError **error)
{
    const PcCrosstalk *layout = &run->model->crosstalk;
    double percents[PC_CROSSTALK_MAX_SPOTS] = {0};
    double worst_percent = 0;

    if (!pc_light_need_centre(run, error))
        return FALSE;
    for (guint i = 0; i < layout->n_spots; i++) {
        double plain_cd_m2 = 0;
        double boxed_cd_m2 = 0;

        if (!read_pair(run, (PcSpot){layout->spots[i], i + 1, layout->n_spots}, &plain_cd_m2, &boxed_cd_m2,
                       error))
            return FALSE;
        percents[i] = 100 * fabs(boxed_cd_m2 - plain_cd_m2) / plain_cd_m2;
        worst_percent = fmax(worst_percent, percents[i]);
    }
    if (!check_box_shows(run, error))
        return FALSE;
    for (guint i = 0; i < layout->n_spots; i++) {
        g_autofree char *id = g_strdup_printf("crosstalk.%u", i + 1);

        pc_run_measure_against(run, id, percents[i], "%", PC_LIMIT_NONE);
    }
    pc_run_measure(run, "crosstalk", worst_percent);
    return TRUE;
}

static gboolean
check(const PcJob *job, const PcBench *bench, GError **error)
{
    for (guint i = 0; i < job->model->crosstalk.n_spots; i++) {
        const double room_mm = pc_crosstalk_room_mm(job->model, i);

        if (bench->colorimeter->spot_mm > 2 * room_mm + 1e-6)
            return pc_fail(
                error, PC_ERROR_INVALID,
                "the probe's spot of %s mm meets the box or the edge at crosstalk spot %u of %s; use a "
                "narrower probe, or move the spot under [crosstalk] in the model file",
                pc_number_text(bench->colorimeter->spot_mm).text, i + 1, job->model->source.name);
    }
    return TRUE;
}

static double
estimate_s(const PcRun *run)
{
    const guint stands = run->model->crosstalk.n_spots + 1;

    return pc_probe_estimate_s(run, 2 * stands, stands);
}

const PcStep pc_step_crosstalk = {
    .id = "crosstalk",
    .roles = PC_ROLES_OPTICAL,
    .level = PC_LEVEL_LIT,
    .needs_warm_panel = TRUE,
    .judges = (const char *const[]){"crosstalk", NULL},
    .check = check,
    .estimate_s = estimate_s,
    .run = run_crosstalk,
};

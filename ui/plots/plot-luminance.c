/* The panel seen from the front: its numbered points, on a map of the luminance between them. */
#include "canvas.h"
#include "number.h"
#include "words.h"

#define MAP_COLUMNS 64
#define MAP_ROWS 36
/* The map's darkest shade is at most this much of its brightest, so that an even panel looks even. */
#define LEAST_SPREAD 0.6
#define MOST_FIGURES 3

typedef struct {
    const PcModel *model;
    const PcPointSet *set;
    double cd_m2[PC_MODEL_MAX_POINTS]; /* NAN until read */
    guint n_read;
    double dimmest_cd_m2;
    double brightest_cd_m2;
    gboolean blamed[PC_MODEL_MAX_POINTS];
} Survey;

static Survey
read_set(const PcPlotInput *input, const PcPointSet *set)
{
    Survey survey = {.model = input->model, .set = set, .dimmest_cd_m2 = NAN, .brightest_cd_m2 = NAN};

    for (guint i = 0; i < set->count; i++) {
        g_autofree char *id = g_strdup_printf("point.%u.%u.luminance", set->count, i + 1);
        const PcMeasurement *reading = pc_plot_measurement(input, id);

        survey.cd_m2[i] = reading != NULL ? reading->value : NAN;
        survey.n_read += reading != NULL;
        survey.dimmest_cd_m2 = fmin(survey.dimmest_cd_m2, survey.cd_m2[i]);
        survey.brightest_cd_m2 = fmax(survey.brightest_cd_m2, survey.cd_m2[i]);
    }
    return survey;
}

/* A run keeps the points of one set. Until it has any, the specification's largest is shown. */
static Survey
read_survey(const PcPlotInput *input)
{
    for (guint i = 0; i < input->model->point_sets->len; i++) {
        const Survey survey = read_set(input, g_ptr_array_index(input->model->point_sets, i));

        if (survey.n_read > 0)
            return survey;
    }
    return read_set(input, pc_model_largest_set(input->model));
}

static gboolean
has_data(const PcPlotInput *input)
{
    return input->model != NULL && read_survey(input).n_read > 0;
}

static const PcMeasurement *
uniformity_of(const PcPlotInput *input, const PcPointSet *set)
{
    g_autofree char *id = g_strdup_printf("uniformity.%u", set->count);

    return pc_plot_measurement(input, id);
}

static gboolean
set_holds(const PcPointSet *set, PcPoint point)
{
    for (guint i = 0; i < set->count; i++) {
        if (hypot(set->points[i].x_mm - point.x_mm, set->points[i].y_mm - point.y_mm) < 0.1)
            return TRUE;
    }
    return FALSE;
}

/* Of a set whose uniformity failed, marks the point that lies furthest from the set's mean: a dim corner, or
 * a hot spot. A formula that ignores the brightest point can only be failed by the dimmest. */
static void
blame_outlier(Survey *survey, const PcPointSet *set)
{
    const gboolean dim_only = survey->model->uniformity == PC_UNIFORMITY_MIN_OVER_MEAN;
    guint members[PC_MODEL_MAX_POINTS];
    guint count = 0;
    double sum_cd_m2 = 0;
    guint worst = 0;
    double furthest_cd_m2 = 0;

    for (guint i = 0; i < survey->set->count; i++) {
        if (!isnan(survey->cd_m2[i]) && set_holds(set, survey->set->points[i])) {
            members[count++] = i;
            sum_cd_m2 += survey->cd_m2[i];
        }
    }
    /* Some of its points were not kept, and the outlier may be among them. */
    if (count < set->count)
        return;
    for (guint i = 0; i < count; i++) {
        const double below_cd_m2 = sum_cd_m2 / count - survey->cd_m2[members[i]];
        const double away_cd_m2 = dim_only ? below_cd_m2 : fabs(below_cd_m2);

        if (away_cd_m2 > furthest_cd_m2) {
            furthest_cd_m2 = away_cd_m2;
            worst = members[i];
        }
    }
    if (furthest_cd_m2 > 0)
        survey->blamed[worst] = TRUE;
}

static double
darkest_shade_cd_m2(const Survey *survey)
{
    return fmin(survey->dimmest_cd_m2, LEAST_SPREAD * survey->brightest_cd_m2);
}

/* From 0 to 1, each lighter than the last, so that the map reads the same in grey. */
static PcInk
shade(double level)
{
    static const PcInk stops[] = {
        {0.07, 0.11, 0.27}, {0.20, 0.42, 0.62}, {0.56, 0.76, 0.83}, {0.98, 0.97, 0.90}};
    const int last = G_N_ELEMENTS(stops) - 1;
    const double place = fmin(fmax(level, 0), 1) * last;
    const int below = MIN((int)place, last - 1);
    const PcInk from = stops[below];
    const PcInk to = stops[below + 1];
    const double part = place - below;

    return (PcInk){from.red + part * (to.red - from.red), from.green + part * (to.green - from.green),
                   from.blue + part * (to.blue - from.blue), 1};
}

/* Weighted by inverse distance, which passes through each reading and never leaves their range. The map fades
 * where the nearest points are still unread. Returns a premultiplied pixel. */
static guint32
map_pixel(const Survey *survey, PcPoint at)
{
    const double darkest_cd_m2 = darkest_shade_cd_m2(survey);
    double sum_cd_m2 = 0;
    double read_weight = 0;
    double all_weight = 0;

    for (guint i = 0; i < survey->set->count; i++) {
        const double dx_mm = at.x_mm - survey->set->points[i].x_mm;
        const double dy_mm = at.y_mm - survey->set->points[i].y_mm;
        const double square_mm2 = dx_mm * dx_mm + dy_mm * dy_mm + 1e-6;
        const double weight = 1 / (square_mm2 * sqrt(square_mm2));

        all_weight += weight;
        if (!isnan(survey->cd_m2[i])) {
            read_weight += weight;
            sum_cd_m2 += weight * survey->cd_m2[i];
        }
    }
    const PcInk ink =
        shade((sum_cd_m2 / read_weight - darkest_cd_m2) / (survey->brightest_cd_m2 - darkest_cd_m2));
    const double alpha = 255 * read_weight / all_weight;

    return (guint32)lround(alpha) << 24 | (guint32)lround(alpha * ink.red) << 16 |
           (guint32)lround(alpha * ink.green) << 8 | (guint32)lround(alpha * ink.blue);
}

static void
draw_map(PcCanvas *canvas, PcBox area, const Survey *survey)
{
    cairo_t *cr = canvas->cr;
    cairo_surface_t *map = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, MAP_COLUMNS, MAP_ROWS);
    guint32 *pixels = (guint32 *)cairo_image_surface_get_data(map);
    const int stride = cairo_image_surface_get_stride(map) / (int)sizeof *pixels;

    for (int row = 0; row < MAP_ROWS; row++) {
        for (int column = 0; column < MAP_COLUMNS; column++) {
            const PcPoint at = {survey->model->width_mm * (column + 0.5) / MAP_COLUMNS,
                                survey->model->height_mm * (row + 0.5) / MAP_ROWS};

            pixels[row * stride + column] = map_pixel(survey, at);
        }
    }
    cairo_surface_mark_dirty(map);
    cairo_save(cr);
    cairo_translate(cr, area.x, area.y);
    cairo_scale(cr, area.width / MAP_COLUMNS, area.height / MAP_ROWS);
    cairo_set_source_surface(cr, map, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_PAD);
    cairo_rectangle(cr, 0, 0, MAP_COLUMNS, MAP_ROWS);
    cairo_fill(cr);
    cairo_restore(cr);
    cairo_surface_destroy(map);
}

/* The size, in em, at which the labels of the closest two points stay apart. */
static double
label_size(const PcCanvas *canvas, PcBox area, const Survey *survey)
{
    const PcPoint *points = survey->set->points;
    const double em_per_mm = area.width / survey->model->width_mm / canvas->em;
    double size = 1;

    for (guint i = 0; i < survey->set->count; i++) {
        for (guint j = 0; j < i; j++) {
            const double across = fabs(points[i].x_mm - points[j].x_mm) * em_per_mm / 4.6;
            const double down = fabs(points[i].y_mm - points[j].y_mm) * em_per_mm / 1.7;

            size = fmin(size, fmax(across, down));
        }
    }
    return fmax(size, 0.3);
}

/* A pill with the point's number and reading, moved in from an edge as far as it must be. */
static void
draw_point(PcCanvas *canvas, PcBox area, const Survey *survey, guint index, double size)
{
    const PcPalette *inks = canvas->inks;
    const double em = size * canvas->em;
    const double cd_m2 = survey->cd_m2[index];
    const gboolean blamed = survey->blamed[index];
    g_autofree char *number = g_strdup_printf("%u", index + 1);
    const PcNumberText value = isnan(cd_m2) ? (PcNumberText){""} : pc_number_fixed(cd_m2, cd_m2 < 10 ? 1 : 0);
    const PcTextStyle small = {.ink = inks->faint, .size = 0.8 * size};
    const PcTextStyle large = {.ink = blamed ? inks->fail : inks->text, .size = size, .bold = TRUE};
    const double number_width = pc_canvas_text_width(canvas, number, small) + (isnan(cd_m2) ? 0 : 0.3 * em);
    const double width =
        number_width + pc_canvas_text_width(canvas, value.text, large) + (blamed ? 2.3 : 1) * em;
    const double height = 1.5 * em;
    const double x = area.x + area.width * survey->set->points[index].x_mm / survey->model->width_mm;
    const double y = area.y + area.height * survey->set->points[index].y_mm / survey->model->height_mm;
    const double margin = 0.2 * em;
    const PcBox pill = {
        fmax(area.x + margin, fmin(x - width / 2, area.x + area.width - width - margin)),
        fmax(area.y + margin, fmin(y - height / 2, area.y + area.height - height - margin)),
        width,
        height,
    };
    const double middle = pill.y + height / 2;

    pc_canvas_add_box(canvas, pill, height / 2);
    pc_canvas_ink(canvas, pc_ink_faded(inks->paper, 0.92));
    cairo_fill_preserve(canvas->cr);
    pc_canvas_stroke(canvas, blamed ? inks->fail : pc_ink_faded(inks->faint, 0.5), blamed ? 2 : 1, FALSE);
    pc_canvas_text(canvas, pill.x + em / 2, middle, number, small);
    pc_canvas_text(canvas, pill.x + em / 2 + number_width, middle, value.text, large);
    if (blamed)
        pc_canvas_sign(canvas, pill.x + width - 1.05 * em, middle, em / 2, PC_OUTCOME_FAIL);
}

static void
draw_key(PcCanvas *canvas, PcBox row, const Survey *survey)
{
    const double y = row.y + row.height / 2;
    const double gap = 0.4 * canvas->em;
    g_autofree char *high = g_strconcat(pc_number_fixed(survey->brightest_cd_m2, 0).text, " cd/m²", NULL);
    PcTextStyle style = {.ink = canvas->inks->faint, .size = 0.85};

    pc_box_take_left(&row, gap + pc_canvas_text(canvas, row.x, y,
                                                pc_number_fixed(darkest_shade_cd_m2(survey), 0).text, style));
    style.align = 1;
    pc_box_take_right(&row, gap + pc_canvas_text(canvas, row.x + row.width, y, high, style));

    cairo_pattern_t *ramp = cairo_pattern_create_linear(row.x, 0, row.x + row.width, 0);

    for (int i = 0; i <= 3; i++) {
        const PcInk ink = shade(i / 3.0);

        cairo_pattern_add_color_stop_rgb(ramp, i / 3.0, ink.red, ink.green, ink.blue);
    }
    pc_canvas_add_box(canvas, (PcBox){row.x, y - gap / 2, row.width, gap}, gap / 2);
    cairo_set_source(canvas->cr, ramp);
    cairo_fill_preserve(canvas->cr);
    cairo_pattern_destroy(ramp);
    pc_canvas_stroke(canvas, canvas->inks->grid, 1, FALSE);
}

static gint
compare_weightiest_first(gconstpointer a, gconstpointer b)
{
    return (int)(*(const PcMeasurement *const *)b)->outcome -
           (int)(*(const PcMeasurement *const *)a)->outcome;
}

/* Returns (transfer container): the figures made from the points, failures first. */
static GPtrArray *
judge_points(const PcPlotInput *input, Survey *survey)
{
    GPtrArray *figures = g_ptr_array_new();
    const PcMeasurement *white = pc_plot_measurement(input, "white.luminance");

    if (white != NULL)
        g_ptr_array_add(figures, (gpointer)white);
    for (guint i = input->model->point_sets->len; i-- > 0;) {
        const PcPointSet *set = g_ptr_array_index(input->model->point_sets, i);
        const PcMeasurement *uniformity = uniformity_of(input, set);

        if (uniformity == NULL)
            continue;
        g_ptr_array_add(figures, (gpointer)uniformity);
        if (uniformity->outcome == PC_OUTCOME_FAIL)
            blame_outlier(survey, set);
    }
    g_ptr_array_sort(figures, compare_weightiest_first);
    return figures;
}

static void
draw(cairo_t *cr, double width, double height, const PcPlotInput *input)
{
    g_auto(PcCanvas) canvas = {0};

    pc_canvas_init(&canvas, cr, width, height, input);
    if (input->model == NULL) {
        pc_canvas_note(&canvas, canvas.box, _("The panel's points are not known"));
        return;
    }
    Survey survey = read_survey(input);
    g_autoptr(GPtrArray) figures = judge_points(input, &survey);
    const double row_height = pc_canvas_row_height(&canvas);
    /* The rows are kept free from the start, so that the panel stays in place while it is measured. */
    const guint n_rows = canvas.box.height < 22 * canvas.em ? MOST_FIGURES - 1 : MOST_FIGURES;
    PcBox room = canvas.box;
    PcBox footer = pc_box_take_bottom(&room, (n_rows + 1) * row_height);
    const PcBox area = pc_box_fit(room, input->model->width_mm / input->model->height_mm);
    const double size = label_size(&canvas, area, &survey);

    cairo_rectangle(cr, area.x, area.y, area.width, area.height);
    pc_canvas_fill(&canvas, canvas.inks->grid);
    if (survey.n_read > 0)
        draw_map(&canvas, area, &survey);
    pc_canvas_add_box(&canvas, area, canvas.line);
    pc_canvas_stroke(&canvas, canvas.inks->faint, 1.5, FALSE);
    for (guint i = 0; i < survey.set->count; i++)
        draw_point(&canvas, area, &survey, i, size);

    footer.y = area.y + area.height + 0.2 * canvas.em;
    if (survey.n_read > 0)
        draw_key(&canvas, (PcBox){area.x, footer.y, fmax(area.width, 10 * canvas.em), row_height}, &survey);
    pc_box_take_top(&footer, row_height);
    pc_box_take_left(&footer, fmax(0, fmin(area.x - footer.x, footer.width - 26 * canvas.em)));
    for (guint i = 0; i < MIN(figures->len, n_rows); i++)
        pc_canvas_figure(&canvas, pc_box_take_top(&footer, row_height), figures->pdata[i]);
}

const PcPlot pc_plot_luminance = {
    .id = "luminance",
    .title = N_("Luminance map"),
    .has_data = has_data,
    .draw = draw,
};

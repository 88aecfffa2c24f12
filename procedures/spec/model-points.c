/* Reads a model's [optics] and [points.N] groups. */
#include "model-private.h"

#include "number.h"

#include <string.h>

#define POINTS_PREFIX "points."
#define SAME_PLACE_MM 0.01

/* Millimetres from the near edge, negative millimetres from the far edge, or a percentage. */
static gboolean
parse_coordinate(const char *text, double extent_mm, double *mm)
{
    const gboolean is_share = g_str_has_suffix(text, "%");
    g_autofree char *number = g_strndup(text, strlen(text) - (is_share ? 1 : 0));
    double value = 0;

    if (!pc_number_parse_typed(number, &value))
        return FALSE;
    if (is_share)
        *mm = extent_mm * (value / 100);
    else
        *mm = value < 0 ? extent_mm + value : value;
    return TRUE;
}

void
pc_model_read_point(const PcModel *self, PcIni *ini, const char *group, const char *key, PcPoint *point)
{
    g_auto(GStrv) items = pc_ini_list(ini, group, key);

    if (!pc_ini_require(ini, group, key))
        return;
    if (g_strv_length(items) != 2 || !parse_coordinate(items[0], self->width_mm, &point->x_mm) ||
        !parse_coordinate(items[1], self->height_mm, &point->y_mm))
        pc_ini_refuse(ini, group, key, "cannot read point %s; write x; y in mm or %%, as in \"10; 50%%\"",
                      key);
    else if (point->x_mm <= 0 || point->x_mm >= self->width_mm || point->y_mm <= 0 ||
             point->y_mm >= self->height_mm)
        pc_ini_refuse(ini, group, key, "point %s is not inside the active area of %s by %s mm; move it", key,
                      pc_number_text(self->width_mm).text, pc_number_text(self->height_mm).text);
}

static void
read_point(const PcModel *self, PcIni *ini, const char *group, PcPointSet *set, guint index)
{
    g_autofree char *key = g_strdup_printf("%u", index + 1);
    PcPoint *point = &set->points[index];

    pc_model_read_point(self, ini, group, key, point);
    for (guint i = 0; i < index; i++) {
        if (hypot(point->x_mm - set->points[i].x_mm, point->y_mm - set->points[i].y_mm) < SAME_PLACE_MM)
            pc_ini_refuse(ini, group, key, "point %s is in the same place as point %u; move one", key, i + 1);
    }
}

static void
read_set(PcModel *self, PcIni *ini, const char *group)
{
    const guint count = pc_model_count_after(POINTS_PREFIX, group);

    if (count == 0) {
        if (g_ascii_strncasecmp(group, "point", strlen("point")) == 0)
            pc_ini_refuse(ini, group, NULL,
                          "this is no point set's name; write [points.N], with N from 1 to %d",
                          PC_MODEL_MAX_POINTS);
        return;
    }

    PcPointSet *set = g_new0(PcPointSet, 1);
    set->count = count;
    set->specified = pc_ini_boolean(ini, group, "specified", TRUE);
    set->points = g_new0(PcPoint, count);
    for (guint i = 0; i < count; i++)
        read_point(self, ini, group, set, i);
    g_ptr_array_add(self->point_sets, set);
}

static int
compare_sets(gconstpointer a, gconstpointer b)
{
    return (int)(*(PcPointSet *const *)a)->count - (int)(*(PcPointSet *const *)b)->count;
}

static void
read_luminance_method(PcModel *self, PcIni *ini)
{
    pc_ini_require(ini, "optics", "luminance");

    const char *method = pc_ini_text(ini, "optics", "luminance", "centre");
    if (g_ascii_strcasecmp(method, "centre") == 0 || g_ascii_strcasecmp(method, "center") == 0)
        return;
    self->luminance_set = pc_model_count_after(POINTS_PREFIX, method);

    const PcPointSet *set = pc_model_point_set(self, self->luminance_set);
    if (set == NULL || !set->specified)
        pc_ini_refuse(ini, "optics", "luminance",
                      "luminance names no specified point set; write centre, or points.N for the mean over "
                      "[points.N]");
}

void
pc_model_read_optics(PcModel *self, PcIni *ini)
{
    static const char *const formulas[] = {
        [PC_UNIFORMITY_MAX_OVER_MIN] = "max/min",
        [PC_UNIFORMITY_MIN_OVER_MAX] = "min/max",
        [PC_UNIFORMITY_MIN_OVER_MEAN] = "min/mean",
        NULL,
    };
    g_auto(GStrv) groups = pc_ini_groups(ini);

    for (guint i = 0; groups[i] != NULL; i++)
        read_set(self, ini, groups[i]);
    g_ptr_array_sort(self->point_sets, compare_sets);
    if (pc_model_largest_set(self) == NULL)
        pc_ini_refuse(ini, "optics", NULL, "the model has no specified point set; add a [points.N] group");

    pc_ini_require(ini, "optics", "warmup_s");
    self->warmup_s = pc_ini_number(ini, "optics", "warmup_s", 0, 0, 86400);
    self->rack_gap_s = pc_ini_number(ini, "optics", "rack_gap_s", 60, 0, 600);
    read_luminance_method(self, ini);
    pc_ini_require(ini, "optics", "uniformity");
    self->uniformity = (PcUniformity)pc_ini_choice(ini, "optics", "uniformity", 0, formulas);
}

#include "points.h"

#define SAME_PLACE_MM 0.01

gboolean
pc_points_coincide(PcPoint a, PcPoint b)
{
    return fabs(a.x_mm - b.x_mm) < SAME_PLACE_MM && fabs(a.y_mm - b.y_mm) < SAME_PLACE_MM;
}

int
pc_points_find(const PcPoints *self, PcPoint point)
{
    for (guint i = 0; i < self->points->len; i++) {
        if (pc_points_coincide(g_array_index(self->points, PcPoint, i), point))
            return (int)i;
    }
    return -1;
}

static void
add_set(PcPoints *self, const PcPointSet *set)
{
    for (guint i = 0; i < set->count; i++) {
        if (pc_points_find(self, set->points[i]) < 0)
            g_array_append_val(self->points, set->points[i]);
    }
    if (self->largest == NULL || set->count > self->largest->count)
        self->largest = set;
}

static gboolean
refuse_count(const PcModel *model, int count, GError **error)
{
    g_autoptr(GString) counts = g_string_new(NULL);

    for (guint i = 0; i < model->point_sets->len; i++) {
        const PcPointSet *set = g_ptr_array_index(model->point_sets, i);
        g_string_append_printf(counts, "%s%u", i > 0 ? ", " : "", set->count);
    }
    return pc_fail(error, PC_ERROR_INVALID,
                   "model %s has no set of %d points; give --points one of %s, or add the set to its file",
                   model->source.name, count, counts->str);
}

gboolean
pc_points_choose(PcPoints *self, const PcJob *job, GError **error)
{
    const PcModel *model = job->model;
    const int count = job->points > 0 ? (int)job->points : job->plan->points;

    *self = (PcPoints){.points = g_array_new(FALSE, FALSE, sizeof(PcPoint))};
    if (count > 0 && pc_model_point_set(model, (guint)count) == NULL)
        return refuse_count(model, count, error);

    for (guint i = 0; i < model->point_sets->len; i++) {
        const PcPointSet *set = g_ptr_array_index(model->point_sets, i);

        if ((int)set->count == count || set->count == model->luminance_set ||
            (count == PC_POINTS_SPECIFIED && set->specified) ||
            (count == PC_POINTS_SMALLEST && set == pc_model_smallest_set(model)))
            add_set(self, set);
    }
    return TRUE;
}

void
pc_points_clear(PcPoints *self)
{
    g_clear_pointer(&self->points, g_array_unref);
}

gboolean
pc_points_cover(const PcPoints *self, const PcPointSet *set)
{
    for (guint i = 0; i < set->count; i++) {
        if (pc_points_find(self, set->points[i]) < 0)
            return FALSE;
    }
    return TRUE;
}

gboolean
pc_points_are_complete(const PcPoints *self, const PcModel *model)
{
    for (guint i = 0; i < model->point_sets->len; i++) {
        const PcPointSet *set = g_ptr_array_index(model->point_sets, i);

        if (set->specified && !pc_points_cover(self, set))
            return FALSE;
    }
    return TRUE;
}

#include "model-private.h"

#include "quantity.h"

#include <string.h>

static void
point_set_free(gpointer data)
{
    PcPointSet *set = data;

    g_free(set->points);
    g_free(set);
}

static void
limit_free(gpointer data)
{
    PcModelLimit *limit = data;

    g_free(limit->id);
    g_free(limit->note);
    g_free(limit);
}

PcModel *
pc_model_new(void)
{
    PcModel *self = g_new0(PcModel, 1);

    self->inrush_rise_ms = PC_LIMIT_NONE;
    self->pwm_hz = PC_LIMIT_NONE;
    for (int i = 0; i < PC_N_GAPS; i++)
        self->gaps[i].max_ms = NAN;
    self->point_sets = g_ptr_array_new_with_free_func(point_set_free);
    self->edids = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    self->limits = g_ptr_array_new_with_free_func(limit_free);
    return self;
}

void
pc_model_free(PcModel *self)
{
    if (self == NULL)
        return;
    pc_source_clear(&self->source);
    g_free(self->path);
    g_free(self->maker);
    g_free(self->specification);
    g_clear_pointer(&self->serial.regex, g_regex_unref);
    g_free(self->serial.description);
    g_free(self->adapter);
    g_ptr_array_unref(self->point_sets);
    g_ptr_array_unref(self->edids);
    g_ptr_array_unref(self->limits);
    g_free(self);
}

guint
pc_model_count_after(const char *prefix, const char *name)
{
    const gsize length = strlen(prefix);
    guint64 count = 0;

    if (g_ascii_strncasecmp(name, prefix, length) != 0 || name[length] == '0' ||
        !g_ascii_string_to_unsigned(name + length, 10, 1, PC_MODEL_MAX_POINTS, &count, NULL))
        return 0;
    return (guint)count;
}

PcLimit
pc_model_limit(const PcModel *self, const char *id)
{
    for (guint i = 0; i < self->limits->len; i++) {
        const PcModelLimit *entry = self->limits->pdata[i];
        if (g_str_equal(entry->id, id))
            return entry->limit;
    }
    return PC_LIMIT_NONE;
}

const char *
pc_model_unit(const PcModel *self, const char *id)
{
    if (pc_model_count_after(PC_UNIFORMITY_PREFIX, id) > 0)
        return self->uniformity == PC_UNIFORMITY_MAX_OVER_MIN ? "" : "%";

    const PcQuantity *quantity = pc_quantity_find(id);
    return quantity != NULL ? quantity->unit : NULL;
}

const PcPointSet *
pc_model_point_set(const PcModel *self, guint count)
{
    for (guint i = 0; i < self->point_sets->len; i++) {
        const PcPointSet *set = self->point_sets->pdata[i];
        if (set->count == count)
            return set;
    }
    return NULL;
}

const PcPointSet *
pc_model_largest_set(const PcModel *self)
{
    for (guint i = self->point_sets->len; i > 0; i--) {
        const PcPointSet *set = self->point_sets->pdata[i - 1];
        if (set->specified)
            return set;
    }
    return NULL;
}

const PcPointSet *
pc_model_smallest_set(const PcModel *self)
{
    for (guint i = 0; i < self->point_sets->len; i++) {
        const PcPointSet *set = self->point_sets->pdata[i];
        if (set->specified)
            return set;
    }
    return NULL;
}

PcPoint
pc_model_centre(const PcModel *self)
{
    return (PcPoint){self->width_mm / 2, self->height_mm / 2};
}

double
pc_model_uniformity(const PcModel *self, const double *luminances, guint count)
{
    double least = INFINITY;
    double most = 0;
    double sum = 0;

    for (guint i = 0; i < count; i++) {
        least = fmin(least, luminances[i]);
        most = fmax(most, luminances[i]);
        sum += luminances[i];
    }
    /* fmin() and fmax() pass over a NAN, which would judge the panel on the other points alone. */
    if (count == 0 || !isfinite(sum))
        return NAN;
    if (self->uniformity == PC_UNIFORMITY_MAX_OVER_MIN)
        return least > 0 ? most / least : INFINITY;
    return 100 * least / (self->uniformity == PC_UNIFORMITY_MIN_OVER_MAX ? most : sum / count);
}

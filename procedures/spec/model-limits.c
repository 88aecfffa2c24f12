/* Reads a model's [limits] and [notes] groups. */
#include "model-private.h"

#include "bounds.h"
#include "name.h"
#include "quantity.h"

#define LARGEST_FIGURE 1e7

/* A limit written for another formula would pass every panel, or none. */
static void
check_uniformity(const PcModel *self, PcIni *ini, const char *id, PcLimit limit)
{
    const guint count = pc_model_count_after(PC_UNIFORMITY_PREFIX, id);
    const PcPointSet *set = pc_model_point_set(self, count);

    if (set == NULL)
        pc_ini_refuse(ini, "limits", id, "%s has no points; add a group [points.%u]", id, count);
    else if (!set->specified && pc_limit_judges(limit))
        pc_ini_refuse(ini, "limits", id, "%s would go unmeasured; remove specified=false from [points.%u]",
                      id, count);
    else if (self->uniformity == PC_UNIFORMITY_MAX_OVER_MIN) {
        if ((!isnan(limit.min) && isnan(limit.max)) || limit.max < 1 || limit.max > 10)
            pc_ini_refuse(ini, "limits", id,
                          "%s does not suit the formula max/min; write a max from 1 to 10, or change "
                          "uniformity in [optics]",
                          id);
    } else if ((!isnan(limit.max) && isnan(limit.min)) || limit.min < 10 || limit.min > 100)
        pc_ini_refuse(ini, "limits", id,
                      "%s does not suit a formula in %%; write a min from 10 to 100, or change uniformity in "
                      "[optics]",
                      id);
}

static void
refuse_unknown(const PcModel *self, PcIni *ini, const char *id)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_auto(GStrv) fixed = pc_quantity_ids();

    g_strv_builder_addv(builder, (const char **)fixed);
    for (guint i = 0; i < self->point_sets->len; i++) {
        const PcPointSet *set = self->point_sets->pdata[i];
        g_autofree char *uniformity = g_strdup_printf(PC_UNIFORMITY_PREFIX "%u", set->count);
        g_strv_builder_add(builder, uniformity);
    }

    g_auto(GStrv) known = g_strv_builder_end(builder);
    g_autofree char *fault = pc_name_describe_unknown("quantity", id, (const char *const *)known);
    pc_ini_refuse(ini, "limits", id, "%s", fault);
}

static void
read_limit(PcModel *self, PcIni *ini, const char *key)
{
    g_autofree char *id = g_ascii_strdown(key, -1);
    const char *unit = pc_model_unit(self, id);

    if (unit == NULL) {
        refuse_unknown(self, ini, id);
        return;
    }

    const PcQuantity *quantity = pc_quantity_find(id);
    const double most = quantity != NULL && quantity->most > 0 ? quantity->most : LARGEST_FIGURE;
    PcModelLimit *entry = g_new0(PcModelLimit, 1);

    pc_ini_require(ini, "limits", id);
    entry->unit = unit;
    entry->limit = pc_bounds_read(ini, "limits", id, 0, unit, most);
    entry->note = g_strdup(pc_ini_text(ini, "notes", id, NULL));
    if (quantity == NULL)
        check_uniformity(self, ini, id, entry->limit);
    entry->id = g_steal_pointer(&id);
    g_ptr_array_add(self->limits, entry);
}

static gboolean
judges_the_panel(const PcModel *self)
{
    for (guint i = 0; i < self->limits->len; i++) {
        const PcModelLimit *entry = self->limits->pdata[i];
        if (pc_limit_judges(entry->limit) && !pc_quantity_is_condition(entry->id))
            return TRUE;
    }
    return FALSE;
}

void
pc_model_read_limits(PcModel *self, PcIni *ini)
{
    g_auto(GStrv) keys = pc_ini_keys(ini, "limits");

    pc_ini_has_group(ini, "limits");
    for (guint i = 0; keys[i] != NULL; i++)
        read_limit(self, ini, keys[i]);
    if (!judges_the_panel(self))
        pc_ini_refuse(ini, "limits", NULL,
                      "the model has nothing to judge; add a min or a max under [limits], as in "
                      "white.luminance=min 200");
}

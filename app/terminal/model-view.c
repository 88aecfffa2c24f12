#include "model-view.h"

#include "grid.h"
#include "json-writer.h"
#include "number.h"

static const char *const link_names[] = {[PC_LINK_EDP] = "eDP", [PC_LINK_LVDS] = "LVDS"};
static const char *const uniformity_names[] = {
    [PC_UNIFORMITY_MAX_OVER_MIN] = "max/min",
    [PC_UNIFORMITY_MIN_OVER_MAX] = "min/max",
    [PC_UNIFORMITY_MIN_OVER_MEAN] = "min/mean",
};

static void
write_json_points(GString *json, const PcPointSet *set)
{
    pc_json_open(json, NULL, '{');
    pc_json_integer(json, "count", set->count);
    pc_json_boolean(json, "specified", set->specified);
    pc_json_open(json, "points_mm", '[');
    for (guint i = 0; i < set->count; i++) {
        pc_json_open(json, NULL, '[');
        pc_json_number(json, NULL, set->points[i].x_mm);
        pc_json_number(json, NULL, set->points[i].y_mm);
        pc_json_close(json, ']');
    }
    pc_json_close(json, ']');
    pc_json_close(json, '}');
}

static void
write_json_limit(GString *json, const PcModelLimit *limit)
{
    pc_json_open(json, NULL, '{');
    pc_json_text(json, "id", limit->id);
    pc_json_text(json, "unit", limit->unit);
    pc_json_number(json, "min", limit->limit.min);
    pc_json_number(json, "typ", limit->limit.typ);
    pc_json_number(json, "max", limit->limit.max);
    pc_json_text(json, "note", limit->note);
    pc_json_close(json, '}');
}

static void
write_json_visual(GString *json, const PcVisual *visual)
{
    pc_json_open(json, "visual", '{');
    pc_json_text(json, "source", visual->source);
    pc_json_text(json, "pixel_class", visual->pixel_class);
    pc_json_open(json, "criteria", '[');
    for (const PcVisualCriterion *item = visual->criteria; item < visual->criteria + PC_N_VISUALS; item++) {
        if (!pc_limit_judges(item->limit))
            continue;
        pc_json_open(json, NULL, '{');
        pc_json_text(json, "id", item->id);
        pc_json_text(json, "unit", item->unit);
        pc_json_number(json, "min", item->limit.min);
        pc_json_number(json, "max", item->limit.max);
        pc_json_boolean(json, "major", item->major);
        pc_json_close(json, '}');
    }
    pc_json_close(json, ']');
    pc_json_close(json, '}');
}

static void
print_json(const PcModel *model)
{
    g_autoptr(GString) json = g_string_new(NULL);

    pc_json_open(json, NULL, '{');
    pc_json_text(json, "model", model->source.name);
    pc_json_text(json, "maker", model->maker);
    pc_json_text(json, "specification", model->specification);
    pc_json_text(json, "path", model->path);
    pc_json_text(json, "sha256", model->source.sha256);
    pc_json_integer(json, "width_px", model->width_px);
    pc_json_integer(json, "height_px", model->height_px);
    pc_json_number(json, "width_mm", model->width_mm);
    pc_json_number(json, "height_mm", model->height_mm);
    pc_json_text(json, "link", link_names[model->link]);
    pc_json_text(json, "adapter", model->adapter);
    pc_json_number(json, "warmup_s", model->warmup_s);
    pc_json_text(json, "uniformity", uniformity_names[model->uniformity]);
    pc_json_text(json, "flicker_picture", pc_flicker_picture_names[model->flicker_picture]);
    pc_json_integer(json, "flicker_level", model->flicker_level);
    pc_json_integer(json, "approved_edids", model->edids->len);
    write_json_visual(json, &model->visual);
    pc_json_open(json, "point_sets", '[');
    for (guint i = 0; i < model->point_sets->len; i++)
        write_json_points(json, model->point_sets->pdata[i]);
    pc_json_close(json, ']');
    pc_json_open(json, "limits", '[');
    for (guint i = 0; i < model->limits->len; i++)
        write_json_limit(json, model->limits->pdata[i]);
    pc_json_close(json, ']');
    pc_json_close(json, '}');
    g_string_append_c(json, '\n');
    pc_print(json->str);
}

static void
add_point_counts(PcGrid *grid, const PcModel *model)
{
    g_autoptr(GString) counts = g_string_new(NULL);

    for (guint i = 0; i < model->point_sets->len; i++) {
        const PcPointSet *set = model->point_sets->pdata[i];

        if (set->specified)
            g_string_append_printf(counts, "%s%u", counts->len > 0 ? ", " : "", set->count);
    }
    pc_grid_add(grid, PC_STYLE_PLAIN, counts->str);
}

static const char *
origin(const char *path)
{
    return path != NULL ? path : "built in";
}

static void
write_models(GString *out, const GPtrArray *models)
{
    g_autoptr(PcGrid) grid = pc_grid_new("llllll");

    pc_grid_add_row(grid, PC_STYLE_FAINT,
                    (const char *[]){"Model", "Maker", "Pixels", "Link", "Points", "File"});
    for (guint i = 0; i < models->len; i++) {
        const PcModel *model = models->pdata[i];

        pc_grid_add(grid, PC_STYLE_STRONG, model->source.name);
        pc_grid_add(grid, PC_STYLE_PLAIN, model->maker);
        pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%dx%d", model->width_px, model->height_px);
        pc_grid_add(grid, PC_STYLE_PLAIN, link_names[model->link]);
        add_point_counts(grid, model);
        pc_grid_add(grid, PC_STYLE_PLAIN, origin(model->path));
    }
    pc_grid_write(grid, out);
}

static void
write_plans(GString *out, const GPtrArray *plans)
{
    g_autoptr(PcGrid) grid = pc_grid_new("lll");

    pc_grid_add_row(grid, PC_STYLE_FAINT, (const char *[]){"Plan", "File", "What it does"});
    for (guint i = 0; i < plans->len; i++) {
        const PcPlan *plan = plans->pdata[i];

        pc_grid_add(grid, PC_STYLE_STRONG, plan->source.name);
        pc_grid_add(grid, PC_STYLE_PLAIN, origin(plan->path));
        pc_grid_add(grid, PC_STYLE_PLAIN, plan->description);
    }
    pc_grid_write(grid, out);
}

void
pc_catalog_view_print(const PcCatalog *catalog, gboolean json)
{
    const GPtrArray *models = pc_catalog_models(catalog);
    g_autoptr(GString) out = g_string_new(NULL);

    if (json) {
        for (guint i = 0; i < models->len; i++)
            print_json(models->pdata[i]);
        return;
    }
    write_models(out, models);
    g_string_append_c(out, '\n');
    write_plans(out, pc_catalog_plans(catalog));
    pc_print(out->str);
}

static void
add_fact(PcGrid *grid, const char *title, const char *text)
{
    if (text == NULL)
        return;
    pc_grid_add(grid, PC_STYLE_FAINT, title);
    pc_grid_add(grid, PC_STYLE_PLAIN, text);
}

static void
write_facts(GString *out, const PcModel *model)
{
    g_autoptr(PcGrid) grid = pc_grid_new("ll");
    g_autofree char *warmup = pc_duration_text(model->warmup_s);
    g_autofree char *mean = g_strdup_printf("the mean of %u points", model->luminance_set);

    add_fact(grid, "Model", model->source.name);
    add_fact(grid, "Maker", model->maker);
    add_fact(grid, "Specification", model->specification);
    add_fact(grid, "File", origin(model->path));
    pc_grid_add(grid, PC_STYLE_FAINT, "Picture");
    pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%dx%d at %s Hz, %s x %s mm, normally %s", model->width_px,
                       model->height_px, pc_number_text(model->refresh_hz).text,
                       pc_number_text(model->width_mm).text, pc_number_text(model->height_mm).text,
                       model->normally_white ? "white" : "black");
    add_fact(grid, "Link", link_names[model->link]);
    add_fact(grid, "Adapter", model->adapter);
    add_fact(grid, "Serial", model->serial.description);
    add_fact(grid, "Warm-up", warmup);
    pc_grid_add(grid, PC_STYLE_FAINT, "Points");
    add_point_counts(grid, model);
    add_fact(grid, "White luminance", model->luminance_set > 0 ? mean : "the centre");
    add_fact(grid, "Uniformity", uniformity_names[model->uniformity]);
    pc_grid_add(grid, PC_STYLE_FAINT, "Flicker picture");
    pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%s, level %d", pc_flicker_picture_names[model->flicker_picture],
                       model->flicker_level);
    pc_grid_add(grid, PC_STYLE_FAINT, "Approved EDIDs");
    pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%u", model->edids->len);
    pc_grid_write(grid, out);
}

static void
add_bound(PcGrid *grid, double value)
{
    pc_grid_add(grid, PC_STYLE_PLAIN, isfinite(value) ? pc_number_text(value).text : NULL);
}

static void
write_limits(GString *out, const PcModel *model)
{
    g_autoptr(PcGrid) grid = pc_grid_new("lrrrll");

    pc_grid_add_row(grid, PC_STYLE_FAINT,
                    (const char *[]){"Measurement", "Min", "Typical", "Max", "Unit", "Note"});
    for (guint i = 0; i < model->limits->len; i++) {
        const PcModelLimit *limit = model->limits->pdata[i];

        pc_grid_add(grid, PC_STYLE_PLAIN, limit->id);
        add_bound(grid, limit->limit.min);
        add_bound(grid, limit->limit.typ);
        add_bound(grid, limit->limit.max);
        pc_grid_add(grid, PC_STYLE_PLAIN, limit->unit);
        pc_grid_add(grid, PC_STYLE_FAINT, limit->note);
    }
    g_string_append_c(out, '\n');
    pc_grid_write(grid, out);
}

static void
write_visual(GString *out, const PcVisual *visual)
{
    g_autoptr(PcGrid) grid = pc_grid_new("lrrll");

    pc_grid_add_row(grid, PC_STYLE_FAINT, (const char *[]){"Criterion", "Min", "Max", "Unit", "Class"});
    for (const PcVisualCriterion *item = visual->criteria; item < visual->criteria + PC_N_VISUALS; item++) {
        if (!pc_limit_judges(item->limit))
            continue;
        pc_grid_add(grid, PC_STYLE_PLAIN, item->id);
        add_bound(grid, item->limit.min);
        add_bound(grid, item->limit.max);
        pc_grid_add(grid, PC_STYLE_PLAIN, item->unit);
        pc_grid_add(grid, PC_STYLE_PLAIN, item->major ? "major" : "minor");
    }
    g_string_append(out, "\n  ");
    pc_append(out, PC_STYLE_FAINT, "Visual inspection: %s", visual->source);
    if (visual->pixel_class != NULL)
        pc_append(out, PC_STYLE_FAINT, "; ISO 9241-307 pixel class %s", visual->pixel_class);
    g_string_append_c(out, '\n');
    pc_grid_write(grid, out);
}

static void
write_point_set(GString *out, const PcPointSet *set)
{
    g_autoptr(PcGrid) grid = pc_grid_new("rrrrrrrrrrrr");

    for (guint i = 0; i < set->count; i++) {
        pc_grid_add_printf(grid, PC_STYLE_FAINT, "%u:", i + 1);
        pc_grid_add(grid, PC_STYLE_PLAIN, pc_number_fixed(set->points[i].x_mm, 1).text);
        pc_grid_add(grid, PC_STYLE_PLAIN, pc_number_fixed(set->points[i].y_mm, 1).text);
    }
    g_string_append(out, "\n  ");
    pc_append(out, PC_STYLE_FAINT, "%u points (x, y in mm from the top left)%s", set->count,
              set->specified ? "" : ", for information only");
    g_string_append_c(out, '\n');
    pc_grid_write(grid, out);
}

void
pc_model_view_print(const PcModel *model, gboolean json)
{
    g_autoptr(GString) out = g_string_new(NULL);

    if (json) {
        print_json(model);
        return;
    }
    write_facts(out, model);
    write_limits(out, model);
    write_visual(out, &model->visual);
    for (guint i = 0; i < model->point_sets->len; i++)
        write_point_set(out, model->point_sets->pdata[i]);
    pc_print(out->str);
}

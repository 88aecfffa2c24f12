/* Key files and typed entries. The input's first line says which kind the rest is. */
#include "bench.h"
#include "catalog.h"
#include "defect.h"
#include "figure.h"
#include "fuzz.h"
#include "sequencer.h"
#include "sim-bench.h"
#include "text-file.h"

#define WIDTH_MM 300
#define HEIGHT_MM 200

static void
check_points(const PcModel *model, const PcPointSet *set)
{
    g_assert_true(set->count > 0 && set->count <= PC_MODEL_MAX_POINTS);
    for (guint i = 0; i < set->count; i++) {
        g_assert_true(set->points[i].x_mm >= 0 && set->points[i].x_mm <= model->width_mm);
        g_assert_true(set->points[i].y_mm >= 0 && set->points[i].y_mm <= model->height_mm);
    }
}

static gboolean
read_model(PcIni *ini, GError **error)
{
    g_autoptr(PcModel) model = pc_model_read(ini, error);

    if (model == NULL)
        return FALSE;
    g_assert_true(model->width_px > 0 && model->height_px > 0 && model->refresh_hz > 0);
    g_assert_nonnull(pc_model_largest_set(model));
    for (guint i = 0; i < model->point_sets->len; i++)
        check_points(model, model->point_sets->pdata[i]);
    for (guint i = 0; i < model->limits->len; i++) {
        const PcLimit limit = ((const PcModelLimit *)model->limits->pdata[i])->limit;

        g_assert_false(limit.min > limit.max || isinf(limit.min) || isinf(limit.max));
    }
    for (guint i = 0; i < model->edids->len; i++)
        g_assert_null(pc_edid_describe_damage(model->edids->pdata[i]));
    for (PcGapId gap = 0; gap < PC_N_GAPS; gap++) {
        g_assert_false(model->gaps[gap].min_ms > model->gaps[gap].max_ms);
        fuzz_check_text(model->gaps[gap].rule);
    }
    return TRUE;
}

static gboolean
read_plan(PcIni *ini, GError **error)
{
    g_auto(GStrv) known = pc_sequencer_step_ids();
    g_autoptr(PcPlan) plan = pc_plan_read(ini, (const char *const *)known, error);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);

    if (plan == NULL)
        return FALSE;
    g_assert_cmpuint(plan->steps->len, >, 0);
    for (guint i = 0; i < plan->steps->len; i++) {
        const PcPlanStep *step = plan->steps->pdata[i];

        g_assert_true(g_strv_contains((const char *const *)known, step->id));
        g_assert_true(g_hash_table_add(seen, step->id));
    }
    return TRUE;
}

/* The instruments' groups. Nothing is connected, so no device that the input names is opened. */
static gboolean
read_station(PcIni *ini, GError **error)
{
    g_autoptr(PcClock) clock = pc_clock_new_virtual();
    PcHost host = {.clock = clock};
    g_autoptr(PcBench) bench = pc_bench_new(&host, ini);

    if (!pc_ini_finish(ini, error))
        return FALSE;
    for (PcRole role = 0; role < PC_N_ROLES; role++) {
        const PcInstrument *instrument = bench->instruments[role];

        g_assert_cmpint(instrument != NULL, ==, pc_ini_has_group(ini, pc_role_name(role)));
        if (instrument != NULL && instrument->driver->has_port)
            g_assert_null(pc_address_fault(instrument->port));
    }
    return TRUE;
}

static gboolean
read_file(const char *data, gsize size, gboolean (*read)(PcIni *ini, GError **error))
{
    g_auto(FuzzFile) file = fuzz_file(data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(PcIni) ini = pc_ini_load(file.path, NULL, &error);
    const gboolean accepted = ini != NULL && read(ini, &error);

    if (error != NULL)
        g_assert_nonnull(strstr(error->message, file.path));
    return fuzz_check_outcome(accepted, &error);
}

static gboolean
read_figure(const char *text, const char *unit)
{
    double value = NAN;
    const gboolean accepted = pc_figure_parse(text, unit, &value) == NULL;

    g_assert_true(accepted ? isfinite(value) && value >= 0 : isnan(value));
    return accepted;
}

/* Defects are stored as text, which must be read back. */
static gboolean
read_defects(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcSighting) seen = pc_sighting_parse(text, WIDTH_MM, HEIGHT_MM, &error);

    if (!fuzz_check_outcome(seen != NULL, &error) || seen == NULL)
        return FALSE;
    for (guint i = 0; i < seen->defects->len; i++) {
        const PcDefect *defect = &g_array_index(seen->defects, PcDefect, i);

        g_assert_true(defect->x_mm >= 0 && defect->x_mm <= WIDTH_MM);
        g_assert_true(defect->y_mm >= 0 && defect->y_mm <= HEIGHT_MM);
    }

    g_autofree char *written = pc_defects_to_text(seen->defects);
    g_autoptr(PcSighting) again = pc_sighting_parse(written, WIDTH_MM, HEIGHT_MM, NULL);
    g_autofree char *rewritten = again != NULL ? pc_defects_to_text(again->defects) : g_strdup("");
    g_assert_cmpstr(rewritten, ==, written);
    return TRUE;
}

static gboolean
run(const char *data, gsize size)
{
    if (fuzz_take_heading(&data, &size, "model"))
        return read_file(data, size, read_model);
    if (fuzz_take_heading(&data, &size, "plan"))
        return read_file(data, size, read_plan);
    if (fuzz_take_heading(&data, &size, "station"))
        return read_file(data, size, read_station);
    if (!fuzz_take_heading(&data, &size, "typed"))
        return FALSE;

    g_autofree char *text = g_strndup(data, size);
    return read_figure(text, "mm") || read_figure(text, "g") || read_defects(text);
}

static void
add_file(GPtrArray *seeds, const char *kind, const char *text)
{
    g_autofree char *seed = g_strconcat(kind, "\n", text, NULL);

    fuzz_add_text(seeds, seed);
}

static void
add_station(GPtrArray *seeds, const char *driver)
{
    g_autoptr(PcSimBench) sim = pc_sim_bench_new();

    g_assert_true(pc_sim_bench_choose(sim, driver, NULL));

    g_autofree char *text = pc_sim_bench_station_text(sim);
    add_file(seeds, "station", strstr(text, "[fixture]"));
}

static void
add_seeds(GPtrArray *seeds)
{
    static const char *const no_folders[] = {NULL};
    g_auto(GStrv) known = pc_sequencer_step_ids();
    g_autoptr(PcCatalog) catalog = pc_catalog_load(no_folders, (const char *const *)known, NULL, NULL);
    const GPtrArray *models = pc_catalog_models(catalog);
    const GPtrArray *plans = pc_catalog_plans(catalog);

    for (guint i = 0; i < models->len; i++)
        add_file(seeds, "model", ((const PcModel *)models->pdata[i])->source.text);
    for (guint i = 0; i < plans->len; i++)
        add_file(seeds, "plan", ((const PcPlan *)plans->pdata[i])->source.text);
    for (const PcDriver *const *driver = pc_supply_role.drivers; *driver != NULL; driver++)
        add_station(seeds, (*driver)->name);
    add_file(seeds, "typed", "１２.６ in");
    add_file(seeds, "typed", "0,27kg");
    add_file(seeds, "typed", "bright 10 20,5; scratch 1 2 0.1 8; dent 5 5 1; wrong; photo a;b.png");
}

const FuzzTarget fuzz_keys = {"keys", run, add_seeds};

/* Plans, and a site's folders. */
#include "spec-support.h"

static PcPlan *
parse_plan(const char *text, GError **error)
{
    g_autoptr(PcIni) ini = pc_ini_parse("plan.ini", text, error);

    return ini != NULL ? pc_plan_read(ini, pc_test_steps(), error) : NULL;
}

static const struct PlanFault {
    const char *name;
    const char *lines; /* the first is at fault */
    const char *words;
} plan_faults[] = {
    {"no-steps", "steps=", "empty"},
    {"nothing-to-judge", "steps=stray-light; warmup", "nothing to judge"},
    {"misspelt-step", "steps=edid; luminence", "did you mean luminance"},
    {"step-twice", "steps=edid; EDID", "twice"},
    {"misspelt-key", "warmpu=none\nsteps=edid", "did you mean warmup"},
    {"warmup", "warmup=half\nsteps=edid", "full, none"},
    {"points", "points=0\nsteps=edid", "smallest"},
    {"stop-not-planned", "stop_on_failure=power\nsteps=edid", "step of this plan"},
    {"newer-format", "format=2\nsteps=edid", "upgrade"},
};

static void
test_plan_fault(gconstpointer data)
{
    const struct PlanFault *row = data;
    g_autofree char *text = g_strconcat("[plan]\nname=mine\n", row->lines, NULL);
    g_autoptr(GError) error = NULL;

    g_assert_null(parse_plan(text, &error));
    pc_test_assert_refusal(error, "plan.ini", text, row->lines, row->words);
}

/* A step that stops the run is marked with "!". */
static void
assert_steps(const PcPlan *plan, const char *expected)
{
    g_autoptr(GString) found = g_string_new(NULL);

    for (guint i = 0; i < plan->steps->len; i++) {
        const PcPlanStep *step = plan->steps->pdata[i];
        g_string_append_printf(found, "%s%s%s", i > 0 ? " " : "", step->id, step->stop_on_failure ? "!" : "");
    }
    g_assert_cmpstr(found->str, ==, expected);
}

static void
test_plan_options(void)
{
    g_autoptr(PcPlan) some =
        parse_plan("[plan]\nname=a\nsteps=Edid;power;\nstop_on_failure=power\npoints=9", NULL);
    g_autoptr(PcPlan) all = parse_plan("[plan]\nname=a\nsteps=edid;power\nstop_on_failure=all", NULL);

    assert_steps(some, "edid power!");
    g_assert_cmpint(some->points, ==, 9);
    assert_steps(all, "edid! power!");
    g_assert_cmpint(all->points, ==, PC_POINTS_SPECIFIED);
    g_assert_cmpint(all->warmup, ==, PC_WARMUP_FULL);
}

static void
test_built_in_plans(void)
{
    g_autoptr(PcCatalog) catalog = pc_test_catalog();
    const PcPlan *standard = pc_catalog_plan(catalog, "standard", NULL);
    const PcPlan *quick = pc_catalog_plan(catalog, "QUICK", NULL);

    assert_steps(standard, "inrush edid stray-light power warmup contrast colour luminance");
    assert_steps(quick, "inrush edid stray-light power warmup contrast colour luminance");
    assert_steps(pc_catalog_plan(catalog, "basic", NULL), "stray-light warmup contrast colour luminance");
    g_assert_cmpint(standard->warmup, ==, PC_WARMUP_FULL);
    g_assert_cmpint(quick->warmup, ==, PC_WARMUP_NONE);
    g_assert_cmpint(quick->points, ==, PC_POINTS_SMALLEST);
}

static void
test_unknown_name(void)
{
    g_autoptr(PcCatalog) catalog = pc_test_catalog();
    g_autoptr(GError) near = NULL;
    g_autoptr(GError) far = NULL;

    g_assert_null(pc_catalog_model(catalog, "G156HAN01.O", &near));
    g_assert_error(near, PC_ERROR, PC_ERROR_INVALID);
    pc_assert_contains(near->message, "did you mean G156HAN01.0");
    g_assert_null(pc_catalog_plan(catalog, "everything-there-is", &far));
    pc_assert_contains(far->message, "quick, standard");
}

static void
put(const char *name, const char *text)
{
    g_free(pc_test_write(name, text, -1));
}

static PcCatalog *
load_site(GError **error)
{
    g_autofree char *user = pc_test_path("user");
    g_autofree char *system = pc_test_path("system");
    const char *const folders[] = {user, system, NULL};

    return pc_catalog_load(folders, pc_test_steps(), NULL, error);
}

static void
test_site_adds_and_overrides(void)
{
    g_autofree char *sixth = pc_test_sixth_model_text();
    g_autofree char *override = pc_test_edit(sixth, "EX070-1", "b140xtn02.4");
    g_autoptr(GError) error = NULL;

    put("system/models/sixth.INI", sixth);
    put("user/models/tight.ini.txt", override);
    put("user/models/tight.ini~", "a backup");
    put("user/models/._tight.ini", "litter");
    put("user/plans/q.ini", "[plan]\nname=quick\nsteps=edid\n");
    put("system/plans/q.ini", "[plan]\nname=quick\nsteps=power\n");

    g_autoptr(PcCatalog) catalog = load_site(&error);
    g_assert_no_error(error);
    g_assert_cmpuint(pc_catalog_models(catalog)->len, ==, 6);
    g_assert_true(pc_catalog_models(catalog)->pdata[4] == pc_test_model(catalog, "EX070-1"));
    pc_assert_contains(pc_test_model(catalog, "B140XTN02.4")->path, "tight.ini.txt");
    g_assert_null(pc_test_model(catalog, "B140XTN02.E")->path);

    const PcPlan *quick = pc_catalog_plan(catalog, "quick", NULL);
    assert_steps(quick, "edid");
    /* From sha256sum. */
    g_assert_cmpstr(quick->source.sha256, ==,
                    "e4aa5c8dae4fae1c9a2814e14edec456d10668aa145fdcf3f13bf6fffa358473");
}

static const struct SiteFault {
    const char *name;
    const char *file;
    const char *text;
    const char *words;
} site_faults[] = {
    {"twins", "user/plans/b.ini", "[plan]\nname=MINE\nsteps=edid", "a.ini has the same name"},
    {"overridden-fault", "system/plans/b.ini", "[plan]\nname=mine\nsteps=edit", "b.ini:3: "},
    {"empty-model", "system/models/b.ini", "", "b.ini:1: "},
    {"file-for-folder", "user/models", "", "readable folder"},
};

static void
test_site_fault(gconstpointer data)
{
    const struct SiteFault *row = data;
    g_autoptr(GError) error = NULL;

    put("user/plans/a.ini", "[plan]\nname=mine\nsteps=edid");
    put(row->file, row->text);
    g_assert_null(load_site(&error));
    g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
    pc_assert_contains(error->message, row->words);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(plan_faults); i++) {
        g_autofree char *path = g_strconcat("/plan/refuses/", plan_faults[i].name, NULL);
        g_test_add_data_func(path, &plan_faults[i], test_plan_fault);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(site_faults); i++) {
        g_autofree char *path = g_strconcat("/catalog/refuses/", site_faults[i].name, NULL);
        g_test_add_data_func(path, &site_faults[i], test_site_fault);
    }
    g_test_add_func("/plan/options", test_plan_options);
    g_test_add_func("/plan/built-in", test_built_in_plans);
    g_test_add_func("/catalog/unknown-name", test_unknown_name);
    g_test_add_func("/catalog/site-adds-and-overrides", test_site_adds_and_overrides);
    return g_test_run();
}

/* Inspection by eye: each criterion from both sides, what a person may answer, and what is kept. */
#include "export.h"
#include "record-json.h"
#include "rig.h"
#include "severity.h"

#include <unistd.h>

#define PNG "\x89PNG\r\n\x1a\nand so on"

typedef struct {
    PcOperator base;
    const char *const *answers; /* then "none" */
    GString *details;
} Person;

static void
person_show(PcOperator *base, const PcPrompt *prompt)
{
    Person *self = (Person *)base;

    if (prompt->kind == PC_PROMPT_LIST_DEFECTS)
        g_string_append_printf(self->details, "%s: %s|", prompt->subject, prompt->detail);
}

static PcAnswer
person_poll(PcOperator *base)
{
    return PC_ANSWER_YES;
}

static void
person_hide(PcOperator *base)
{
}

static char *
person_text(PcOperator *base)
{
    Person *self = (Person *)base;

    return g_strdup(*self->answers != NULL ? *self->answers++ : "none");
}

static PcPlan *
use_plan(Rig *rig, const char *steps)
{
    g_autofree char *text = g_strconcat("[plan]\nname=eye\nwarmup=none\nsteps=", steps, NULL);
    g_autoptr(PcIni) ini = pc_ini_parse("eye.ini", text, NULL);
    g_auto(GStrv) known = pc_sequencer_step_ids();
    PcPlan *plan = pc_plan_read(ini, (const char *const *)known, NULL);

    g_assert_nonnull(plan);
    rig->job.plan = plan;
    return plan;
}

static PcRecord *
inspect(const char *model, const char *steps, const char *panel)
{
    g_autoptr(Rig) rig = rig_new(model, NULL);
    g_autoptr(PcPlan) plan = use_plan(rig, steps);

    return rig_inspect(rig, panel);
}

static PcRecord *
inspect_with(const char *const *answers, GString *details)
{
    g_autoptr(Rig) rig = rig_new(rig_models[0], NULL);
    g_autoptr(PcPlan) plan = use_plan(rig, "visual");
    Person person = {{person_show, person_poll, person_hide, person_text}, answers, .details = details};
    PcOperator *simulated = rig->person;

    rig->person = &person.base;
    PcRecord *record = rig_inspect(rig, "");
    rig->person = simulated;
    return record;
}

static void
test_good_panels(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(rig_models); i++) {
        g_autoptr(PcRecord) record = inspect(rig_models[i], "stray-light; visual; warmup; contrast", "");

        assert_verdict(record, PC_OUTCOME_PASS);
        g_assert_cmpint(pc_record_severity(record), ==, PC_SEVERITY_NONE);
        g_assert_cmpstr(pc_record_fact(record, "visual_criteria"), ==, "editable defaults, not the maker's");
    }
}

static void
test_limits(void)
{
    static const struct {
        const char *id;
        const char *inside;
        const char *outside;
    } cases[] = {
        {"visual.bright", "bright 9 9; bright 50 9", "bright 9 9; bright 50 9; bright 90 9"},
        {"visual.dark", "dark-pair 9 9; dark 50 9", "dark-pair 9 9; dark 50 9; dark 90 9"},
        {"visual.dots", "bright-pair 9 9; dark-pair 50 9; dark 90 9", "bright-pixel 9 9; dark-pixel 50 9"},
        {"visual.bright_pairs", "bright-pair 9 9", "bright-pixel 9 9"},
        {"visual.dark_pairs", "dark-pair 9 9", "dark-pixel 9 9"},
        {"visual.spacing", "bright 10 10; dark 19 22", "bright 10 10; dark 19 21.9"},
        {"visual.lines", "none", "line 9 9"},
        {"visual.mura", "none", "mura 9 9"},
        {"visual.leaks", "none", "leak 0 9"},
        {"visual.scratches", "scratch 9 9 0.05 1; scratch 50 9 0.05 1; scratch 90 9 0.03 40",
         "scratch 9 9 0.05 1; scratch 50 9 0.05 1; scratch 90 9 0.031 1"},
        {"visual.scratch_width", "scratch 9 9 0.1 1", "scratch 9 9 0.101 1"},
        {"visual.scratch_length", "scratch 9 9 0.1 2", "scratch 9 9 0.1 2.01"},
        {"visual.dents", "dent 9 9 0.2; dent 50 9 0.2; dent 90 9 0.1",
         "dent 9 9 0.2; dent 50 9 0.2; dent 90 9 0.11"},
        {"visual.dent_size", "dent 9 9 0.2", "dent 9 9 0.201"},
    };
    g_autoptr(Rig) rig = rig_new(rig_models[0], NULL);
    g_autoptr(PcPlan) plan = use_plan(rig, "visual");

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *inside = g_strconcat("defects=", cases[i].inside, NULL);
        g_autofree char *outside = g_strconcat("defects=", cases[i].outside, NULL);
        g_autoptr(PcRecord) good = rig_inspect(rig, inside);
        g_autoptr(PcRecord) bad = rig_inspect(rig, outside);

        assert_verdict(good, PC_OUTCOME_PASS);
        assert_verdict(bad, PC_OUTCOME_FAIL);
        g_assert_cmpint(measured(bad, cases[i].id)->outcome, ==, PC_OUTCOME_FAIL);
        g_assert_cmpint(pc_record_severity(bad), ==,
                        g_str_equal(cases[i].id, "visual.lines") ? PC_SEVERITY_MAJOR : PC_SEVERITY_MINOR);
    }
}

static void
test_other_failure_is_major(void)
{
    g_autoptr(PcRecord) record =
        inspect(rig_models[0], "visual; stray-light; warmup; contrast", "defects=mura 9 9\ncontrast=200");

    g_assert_cmpfloat(measured(record, "visual.minor")->value, ==, 1);
    g_assert_cmpint(pc_record_severity(record), ==, PC_SEVERITY_MAJOR);
}

static gboolean
read_criteria(const char *text, double n_pixels, PcVisual *visual)
{
    g_autofree char *group = g_strconcat("[visual]\n", text, NULL);
    g_autoptr(PcIni) ini = pc_ini_parse("model.ini", group, NULL);

    pc_visual_read(visual, ini, n_pixels);
    return pc_ini_finish(ini, NULL);
}

static gboolean
meets(const PcVisual *visual, const char *defects)
{
    g_autoptr(PcSighting) sighting = pc_sighting_parse(defects, 300, 200, NULL);
    double figures[PC_N_VISUALS];

    pc_visual_count(visual, sighting->defects, figures);
    for (int i = 0; i < PC_N_VISUALS; i++) {
        if (pc_limit_judge(visual->criteria[i].limit, figures[i]) == PC_OUTCOME_FAIL)
            return FALSE;
    }
    return TRUE;
}

/* Class I allows, in a million pixels, one lit and one dark pixel, and 2 + 1, 1 + 3 or 0 + 5 sub-pixels. */
static void
test_pixel_class(void)
{
    PcVisual visual;

    g_assert_true(read_criteria("pixel_class=I", 1e6, &visual));
    g_assert_true(meets(&visual, "bright-pixel 1 1; dark-pixel 2 2; bright-pair 3 3; dark 4 4"));
    g_assert_true(meets(&visual, "bright 1 1; dark-pair 2 2; dark 3 3"));
    g_assert_false(meets(&visual, "bright 1 1; dark-pair 2 2; dark-pair 3 3"));
    g_assert_false(meets(&visual, "bright-pixel 1 1; bright-pixel 90 90"));
    g_assert_false(meets(&visual, "dark-pixel 1 1; dark-pixel 90 90"));
    g_assert_true(read_criteria("pixel_class=II", 1920 * 1080, &visual));
    g_assert_cmpfloat(visual.criteria[PC_VISUAL_BRIGHT_PIXELS].limit.max, ==, 4);
    g_assert_cmpfloat(visual.criteria[PC_VISUAL_SUBPIXELS].limit.max, ==, 20);
    g_assert_true(read_criteria("pixel_class=0\nmajor=subpixels", 1e6, &visual));
    g_assert_false(meets(&visual, "dark 1 1"));
    g_assert_true(visual.criteria[PC_VISUAL_SUBPIXELS].major && !visual.criteria[PC_VISUAL_LINES].major);
    g_assert_false(read_criteria("pixel_class=II\nbright=1", 1e6, &visual));
    g_assert_false(read_criteria("major=lnes", 1e6, &visual));
}

static void
test_counted_once(void)
{
    static const char *const answers[] = {"bright 10 10; line 50 5", "bright 12 11; dark 10 10; line 51 150",
                                          "bright 10 10; bright 11 10", "bright 10 13,1", NULL};
    g_autoptr(GString) details = g_string_new(NULL);
    g_autoptr(PcRecord) record = inspect_with(answers, details);
    g_autofree char *text = pc_defects_to_text(record->defects);

    g_assert_cmpstr(text, ==, "bright 10 10; line 50 5; dark 10 10; bright 11 10; bright 10 13.1");
    g_assert_cmpstr(g_array_index(record->defects, PcDefect, 2).picture, ==, "black");
}

static void
test_no_answer(void)
{
    static const char *const answers[] = {
        "",           "AY12Z3W4M567-Q8B9C0", ";",           "y", "none; dark 1 1", "dark 1", "dark 999 1",
        "dent 1 1 0", "dark nan 1",          "photo x.png", NULL};
    g_autoptr(GString) details = g_string_new(NULL);
    g_autoptr(PcRecord) typed = inspect_with(answers, details);
    g_autoptr(PcRecord) away = inspect(rig_models[0], "visual", "[bench]\nunattended=true");
    g_autoptr(PcRecord) stuck = inspect(rig_models[0], "visual", "[bench]\nvideo_stuck=true");
    g_autoptr(PcRecord) dead = inspect(rig_models[0], "visual", "luminance=0");

    assert_step(typed, "visual", PC_OUTCOME_ERROR, "no-operator");
    g_assert_null(strstr(details->str, "black: "));
    g_assert_nonnull(strstr(details->str, "is off the panel"));
    assert_verdict(away, PC_OUTCOME_ERROR);
    assert_step(away, "visual", PC_OUTCOME_ERROR, "no-operator");
    assert_verdict(stuck, PC_OUTCOME_ERROR);
    g_assert_cmpint(pc_record_severity(dead), ==, PC_SEVERITY_MAJOR);
}

static PcRecord *
through_store_and_export(const PcRecord *record, const char *folder)
{
    g_autofree char *path = g_build_filename(folder, "runs.db", NULL);
    g_autofree char *copy_path = g_build_filename(folder, "copy.db", NULL);
    g_autoptr(PcStore) store = pc_store_open(path, record->simulated, NULL);
    guint n_runs = 0;

    g_assert_true(pc_store_add(store, record, NULL));
    g_assert_true(pc_export(store, &(PcFilter){0}, "sqlite", copy_path, &n_runs, NULL));

    g_autoptr(PcStore) copy = pc_store_open_to_read(copy_path, NULL);
    g_autoptr(GPtrArray) found = pc_store_newest(copy, &(PcFilter){0}, PC_PARTS_ALL, 1, NULL);
    return pc_record_copy(found->pdata[0]);
}

static void
test_kept(void)
{
    g_autofree char *photo = pc_test_write("a; b.png", PNG, -1);
    g_autofree char *large = pc_test_write("large.png", PNG, -1);
    g_autofree char *other = pc_test_write("text.png", "not a picture", -1);
    g_autofree char *folder = g_path_get_dirname(photo);
    const char *const paths[] = {large, other, folder, photo};
    g_auto(GStrv) answers = g_new0(char *, G_N_ELEMENTS(paths) + 1);
    g_autoptr(GString) text = g_string_new(NULL);

    g_assert_no_errno(truncate(large, PC_PHOTO_MAX_BYTES + 1));
    for (gsize i = 0; i < G_N_ELEMENTS(paths); i++)
        answers[i] = g_strconcat("scratch 20 30 0.05 1.5; photo ", paths[i], NULL);

    g_autoptr(PcRecord) record = inspect_with((const char *const *)answers, text);
    g_autoptr(PcRecord) kept = through_store_and_export(record, folder);
    g_assert_cmpuint(kept->photos->len, ==, 1);

    GBytes *data = ((const PcPhoto *)kept->photos->pdata[0])->data;
    g_assert_cmpmem(g_bytes_get_data(data, NULL), (int)g_bytes_get_size(data), PNG, (int)strlen(PNG));
    pc_record_write_json(kept, g_string_truncate(text, 0));
    g_assert_nonnull(strstr(
        text->str, "\"defects\": [{\"kind\": \"scratch\", \"x_mm\": 20, \"y_mm\": 30, \"size_mm\": 0.05, "
                   "\"length_mm\": 1.5, \"picture\": \"white\"}], \"photos\": [{\"name\": \"a; b.png\""));
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/visual/good-panels", test_good_panels);
    g_test_add_func("/visual/limits", test_limits);
    g_test_add_func("/visual/other-failure-is-major", test_other_failure_is_major);
    g_test_add_func("/visual/pixel-class", test_pixel_class);
    g_test_add_func("/visual/counted-once", test_counted_once);
    g_test_add_func("/visual/no-answer", test_no_answer);
    g_test_add_func("/visual/kept", test_kept);
    return g_test_run();
}

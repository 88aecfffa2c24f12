/* The steps that need a person's hands: outline and viewing. */
#include "figure.h"
#include "rig.h"
#include "viewing.h"

#define MODEL "B140XTN02.4"
#define VIEWING "stray-light; warmup; viewing"

/* The simulated operator, with a script of slips. */
typedef struct {
    PcOperator base;
    PcOperator *simulated;
    const char *const *entries; /* typed in turn, until NULL; nullable */
    guint misread_tilt;         /* this tilt, counted from 1, is off by misread_deg */
    int misread_deg;
    gboolean never_tilts;
    guint tilts;
    GString *asked;
} Person;

static void
person_show(PcOperator *base, const PcPrompt *prompt)
{
    Person *self = (Person *)base;
    PcPrompt done = *prompt;

    if (prompt->kind == PC_PROMPT_ENTER_FIGURE && prompt->detail != NULL)
        g_string_append_printf(self->asked, "%s ", prompt->detail);
    if (prompt->kind == PC_PROMPT_SET_ANGLE) {
        const int slip_deg = ++self->tilts == self->misread_tilt ? self->misread_deg : 0;

        g_string_append_printf(self->asked, "%u ", prompt->number);
        done.number = self->never_tilts ? 0 : (guint)((int)prompt->number + slip_deg);
    }
    self->simulated->show(self->simulated, &done);
}

static PcAnswer
person_poll(PcOperator *base)
{
    PcOperator *simulated = ((Person *)base)->simulated;

    return simulated->poll(simulated);
}

static void
person_hide(PcOperator *base)
{
    PcOperator *simulated = ((Person *)base)->simulated;

    simulated->hide(simulated);
}

static char *
person_text(PcOperator *base)
{
    Person *self = (Person *)base;

    if (self->entries != NULL && *self->entries != NULL)
        return g_strdup(*self->entries++);
    return self->simulated->text(self->simulated);
}

static Rig *
rig_for(const char *model, const char *without, const char *steps)
{
    g_autofree char *plan = g_strdup_printf("[plan]\nformat=1\nname=own\nsteps=%s\n", steps);
    g_autofree char *path = pc_test_write("site/plans/own.ini", plan, -1);
    Rig *rig = rig_new(model, without);

    rig_use_plan(rig, "own");
    return rig;
}

/* @asked (nullable) is the reasons and the angles that @person must have been given. */
static PcRecord *
inspect(const char *steps, const char *panel, Person person, const char *asked)
{
    g_autoptr(Rig) rig = rig_for(MODEL, NULL, steps);
    g_autoptr(GString) log = g_string_new(NULL);

    person.base = (PcOperator){person_show, person_poll, person_hide, person_text};
    person.simulated = rig->person;
    person.asked = log;
    rig->person = &person.base;

    PcRecord *record = rig_inspect(rig, panel);
    rig->person = person.simulated;
    if (asked != NULL)
        g_assert_cmpstr(log->str, ==, asked);
    return record;
}

static void
test_typed_figures(void)
{
    static const struct {
        const char *text;
        const char *unit;
        double value;
        const char *fault;
    } rows[] = {
        {" 320.4 mm ", "mm", 320.4},
        {"32,04CM", "mm", 320.4},
        {"10 in", "mm", 254},
        {"３２０．４　ｍｍ", "mm", 320.4},
        {"320。4毫米", "mm", 320.4},
        {"0,270 kg", "g", 270},
        {"16 oz", "g", 453.59237},
        {"1,035 g", "g", 0, "ambiguous"},
        {"320.4", "mm", 0, "no-unit"},
        {"270 g", "mm", 0, "wrong-unit"},
        {"3 mm cm", "mm", 0, "wrong-unit"},
        {"3e2 mm", "mm", 0, "wrong-unit"},
        {"-3 mm", "mm", 0, "no-number"},
        {"3.2.1 mm", "mm", 0, "no-number"},
        {"", "g", 0, "no-number"},
        {"\xff", "g", 0, "no-number"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        double value = 0;

        g_assert_cmpstr(pc_figure_parse(rows[i].text, rows[i].unit, &value), ==, rows[i].fault);
        g_assert_cmpfloat_with_epsilon(value, rows[i].value, 1e-9);
    }
}

static void
test_good_panels(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(rig_models); i++) {
        g_autoptr(Rig) rig = rig_for(rig_models[i], i == 0 ? "stage" : NULL, "outline; " VIEWING);
        g_autoptr(PcRecord) record = rig_inspect(rig, NULL);
        const gboolean is_wide = measured(record, "viewing.up")->limit.min >= 80;

        assert_verdict(record, PC_OUTCOME_PASS);
        g_assert_cmpint(measured(record, "weight")->outcome, ==, PC_OUTCOME_PASS);
        g_assert_cmpint(pc_record_fact(record, "viewing.at_least") != NULL, ==, is_wide);
    }
}

static void
test_limits(void)
{
    static const struct {
        const char *id;
        const char *key;
        double inside;
        double outside;
    } rows[] = {
        {"size.length", "length", 319.9, 319.89},       {"size.length", "length", 320.9, 320.91},
        {"size.width", "width", 204.6, 204.59},         {"size.width", "width", 205.6, 205.61},
        {"size.thickness", "thickness", 3.2, 3.21},     {"weight", "weight", 285, 285.1},
        {"viewing.right", "viewing_right", 40.1, 39.9}, {"viewing.left", "viewing_left", 40.1, 39.9},
        {"viewing.up", "viewing_up", 10.1, 9.9},        {"viewing.down", "viewing_down", 30.1, 29.9},
    };

    for (gsize i = 0; i < 2 * G_N_ELEMENTS(rows); i++) {
        const gboolean is_inside = i % 2 == 0;
        const double truth = is_inside ? rows[i / 2].inside : rows[i / 2].outside;
        const char *id = rows[i / 2].id;
        g_autofree char *panel = g_strdup_printf("noise=0\n%s=%g\n", rows[i / 2].key, truth);
        g_autoptr(PcRecord) record =
            inspect(g_str_has_prefix(id, "viewing") ? VIEWING : "outline", panel, (Person){0}, NULL);

        assert_verdict(record, is_inside ? PC_OUTCOME_PASS : PC_OUTCOME_FAIL);
        g_assert_cmpfloat_with_epsilon(measured(record, id)->value, truth,
                                       g_str_has_prefix(id, "viewing") ? 0.2 : 1e-9);
    }
}

static void
test_slips(void)
{
    static const char *const entries[] = {
        "AY12Z3W4M567", "3204 mm",  "205.1 mm", "32,09 cm", /* length, on its limit */
        "250.1 mm",     "205.1 mm", "205.2 mm",             /* width */
        "3 mm",         "27 g",     "270",      NULL,
    };
    g_autoptr(PcRecord) record =
        inspect("outline", NULL, (Person){.entries = entries},
                "no-number implausible other-side outside differs implausible no-unit ");

    assert_verdict(record, PC_OUTCOME_PASS);
    g_assert_cmpfloat(measured(record, "size.length")->value, ==, 320.9);
    g_assert_cmpstr(pc_record_fact(record, "size.width.entries"), ==, "250.1; 205.1; 205.2");
}

/* One slip to the inside does not save a panel that is out. */
static void
test_slip_does_not_pass(void)
{
    static const char *const entries[] = {"321.4 mm", "320.4 mm", NULL};
    g_autoptr(PcRecord) record =
        inspect("outline", "length=321.4\n", (Person){.entries = entries}, "outside differs differs ");

    assert_verdict(record, PC_OUTCOME_FAIL);
}

static void
test_endless_nonsense(void)
{
    g_autoptr(PcRecord) record = inspect("outline", "weight=5\n", (Person){0}, NULL);

    assert_step(record, "outline", PC_OUTCOME_ERROR, "condition");
}

static void
test_nobody_there(void)
{
    g_autoptr(PcRecord) outline = inspect("outline", "[bench]\nunattended=true\n", (Person){0}, NULL);
    g_autoptr(PcRecord) viewing = inspect(VIEWING, "[bench]\nunattended=true\n", (Person){0}, NULL);

    assert_step(outline, "outline", PC_OUTCOME_ERROR, "no-operator");
    assert_step(viewing, "viewing", PC_OUTCOME_ERROR, "no-operator");
}

static void
test_angles_asked(void)
{
    g_autoptr(PcRecord) record = inspect(VIEWING, "noise=0\nviewing_left=24\nviewing_down=56\n", (Person){0},
                                         "40 50 40 30 20 30 10 20 30 40 50 60 0 ");

    g_assert_cmpfloat_with_epsilon(measured(record, "viewing.right")->value, 45, 0.5);
    g_assert_cmpfloat_with_epsilon(measured(record, "viewing.left")->value, 24, 0.5);
    g_assert_cmpfloat_with_epsilon(measured(record, "viewing.up")->value, 15, 0.5);
    g_assert_cmpfloat_with_epsilon(measured(record, "viewing.down")->value, 56, 0.5);
}

static void
test_careless_tilting(void)
{
    const Person people[] = {
        {.never_tilts = TRUE},
        {.misread_tilt = 1, .misread_deg = 10},
        {.misread_tilt = 9, .misread_deg = 30}, /* the return to the normal */
    };

    for (gsize i = 0; i < G_N_ELEMENTS(people); i++) {
        g_autoptr(PcRecord) record = inspect(VIEWING, "noise=0\n", people[i], i == 0 ? "40 0 " : NULL);

        assert_step(record, "viewing", PC_OUTCOME_ERROR, "condition");
        assert_verdict(record, PC_OUTCOME_ERROR);
    }
}

/* 10 is the geometric mean of 20 and 5, so the first crossing lies halfway between 10 and 20 degrees. */
static void
test_first_crossing(void)
{
    static const double by_ten_deg[] = {500, 20, 5, 8, 12, 15, 4};
    PcViewingSweep sweep;
    gboolean at_least = TRUE;
    int deg;

    pc_viewing_init(&sweep, by_ten_deg[0]);
    while ((deg = pc_viewing_next_deg(&sweep, 40, 60)) > 0)
        sweep.contrast[deg] = by_ten_deg[deg / 10];
    g_assert_cmpfloat_with_epsilon(pc_viewing_angle_deg(&sweep, &at_least), 15, 1e-9);
    g_assert_false(at_least);
}

static void
test_refusals(void)
{
    static const struct {
        gboolean non_contact;
        double max_tilt_deg;
        double spot_mm;
        const char *way_out;
    } rows[] = {
        {FALSE, 89, 10, "non_contact=true"},
        {TRUE, 0, 10, "tilting mount"},
        {TRUE, 84, 10, "larger max_tilt_deg"},
        {TRUE, 89, 18, "smaller spot_mm"},
    };
    g_autoptr(Rig) rig = rig_for("B140HAN01.2", NULL, VIEWING);

    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(GError) error = NULL;

        rig->bench->colorimeter->non_contact = rows[i].non_contact;
        rig->bench->colorimeter->max_tilt_deg = rows[i].max_tilt_deg;
        rig->bench->colorimeter->spot_mm = rows[i].spot_mm;
        g_assert_null(rig_try(rig, &error));
        pc_assert_contains(error->message, rows[i].way_out);
        g_assert_cmpstr(rig->log->str, ==, "");
    }
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/manual/typed-figures", test_typed_figures);
    g_test_add_func("/manual/good-panels", test_good_panels);
    g_test_add_func("/manual/limits", test_limits);
    g_test_add_func("/manual/nobody-there", test_nobody_there);
    g_test_add_func("/outline/slips", test_slips);
    g_test_add_func("/outline/slip-does-not-pass", test_slip_does_not_pass);
    g_test_add_func("/outline/endless-nonsense", test_endless_nonsense);
    g_test_add_func("/viewing/angles-asked", test_angles_asked);
    g_test_add_func("/viewing/careless-tilting", test_careless_tilting);
    g_test_add_func("/viewing/first-crossing", test_first_crossing);
    g_test_add_func("/viewing/refusals", test_refusals);
    return g_test_run();
}

/* Response time and flicker: on waveforms whose figures follow from a formula, then through the bench. */
#include "flicker.h"
#include "rig.h"
#include "transition.h"

#include <math.h>

#define INTERVAL_S 20e-6
#define COUNT 25000
#define CODE 0.006 /* of the swing, as on an 8-bit scope */
#define OFFSET 0.3

typedef enum {
    EXPONENTIAL,
    LOGISTIC,
    COSINE,
    N_SHAPES,
} Shape;

typedef struct {
    Shape shape;
    double time_s;
    gboolean falling;
    double ripple_hz;
    double depth; /* the ripple's peak over the mean */
    gboolean sawtooth;
    double noise;
} Light;

/* @x counts the time from 10 to 90 %, which for each shape is known in closed form. */
static double
share_at(Shape shape, double x)
{
    if (shape == EXPONENTIAL)
        return x > 0 ? 1 - exp(-x * log(9)) : 0;
    if (shape == LOGISTIC)
        return (1 + tanh(x * log(9))) / 2;
    return (1 - cos(fmin(fmax(x * 2 * asin(0.8), 0), G_PI))) / 2;
}

static float *
draw_light(const Light *light, guint32 seed)
{
    g_autoptr(GRand) dice = g_rand_new_with_seed(seed);
    const double phase = g_rand_double(dice);
    float *values = g_new0(float, COUNT);

    for (int i = 0; i < COUNT; i++) {
        const double share = share_at(light->shape, (i * INTERVAL_S - 0.245) / light->time_s);
        const double cycles = light->ripple_hz * i * INTERVAL_S + phase;
        const double ripple = light->sawtooth ? 2 * (cycles - floor(cycles)) - 1 : sin(2 * G_PI * cycles);
        const double cell = 0.002 + (light->falling ? 1 - share : share);
        const double noise = light->noise * sqrt(3) * g_rand_double_range(dice, -1, 1);

        values[i] = (float)(CODE * round((OFFSET + cell * (1 + light->depth * ripple) + noise) / CODE));
    }
    return values;
}

static PcTransitionResult
time_light(const Light *light, guint32 seed, double *time_s)
{
    g_autofree float *values = draw_light(light, seed);
    g_auto(PcTransition) edge = {0};
    const PcTransitionResult result =
        pc_transition_time(values, COUNT, INTERVAL_S, CODE, light->falling, &edge);

    *time_s = edge.at_90_percent_s - edge.at_10_percent_s;
    return result;
}

static void
test_waveforms(void)
{
    static const double ripples_hz[] = {60, 120, 200, 240, 1000, 4700, 19000};
    static const double depths[] = {0, 0.02, 0.1, 0.25, 0.4};
    const char *size = g_getenv("PANELCHECK_RESPONSE_WAVEFORMS");
    const guint32 count = size != NULL ? (guint32)g_ascii_strtoull(size, NULL, 10) : 35;
    double worst = 0;

    for (guint32 seed = 0; seed < count; seed++) {
        g_autoptr(GRand) dice = g_rand_new_with_seed(seed);
        Light light = {.shape = (Shape)(seed % N_SHAPES), .falling = seed % 2 != 0, .noise = 0.003};
        double time_s = 0;

        light.time_s = g_rand_double_range(dice, 0.002, 0.025);
        light.ripple_hz = ripples_hz[seed % 7] * g_rand_double_range(dice, 0.98, 1.02);
        light.depth = depths[seed % 5];
        light.sawtooth = seed % 11 == 3 && light.depth <= 0.1;
        g_assert_cmpint(time_light(&light, seed, &time_s), ==, PC_TRANSITION_TIMED);
        g_assert_cmpfloat_with_epsilon(time_s, light.time_s, 0.02 * light.time_s);
        worst = fmax(worst, fabs(time_s / light.time_s - 1));
    }
    g_test_message("worst error of %u: %.2f %%", count, 100 * worst);
}

static void
test_bad_waveforms(void)
{
    static const struct {
        Light light;
        PcTransitionResult result;
    } cases[] = {
        {{.time_s = 0.12, .noise = 0.003}, PC_TRANSITION_NO_PLATEAU},
        {{.time_s = 0.12, .falling = TRUE, .noise = 0.003}, PC_TRANSITION_NO_PLATEAU},
        {{.time_s = 0.008, .noise = 0.1}, PC_TRANSITION_WEAK},
        {{.time_s = 0.002, .noise = 0.02}, PC_TRANSITION_WEAK},
        {{.time_s = 0.008, .ripple_hz = 200, .depth = 0.95}, PC_TRANSITION_CHOPPED},
        {{.time_s = 0.0001}, PC_TRANSITION_ABRUPT},
    };
    double time_s = 0;

    for (guint32 i = 0; i < G_N_ELEMENTS(cases); i++)
        g_assert_cmpint(time_light(&cases[i].light, i, &time_s), ==, cases[i].result);
}

static PcFlicker
flicker_of(double frequency_hz, double peak, double other_hz, double other_peak)
{
    float values[2000];
    PcFlicker flicker = {0};

    for (gsize i = 0; i < G_N_ELEMENTS(values); i++) {
        const double turn = 2 * G_PI * (double)i / 2000;

        values[i] = (float)(OFFSET + 1 + peak * sin(turn * frequency_hz) + other_peak * sin(turn * other_hz));
    }
    g_assert_true(pc_flicker_measure(values, G_N_ELEMENTS(values), 0.0005, OFFSET, 1e-4, &flicker));
    g_assert_false(pc_flicker_measure(values, G_N_ELEMENTS(values), 0.0005, OFFSET, 0.1, &flicker));
    g_assert_false(pc_flicker_measure(values, 100, 0.0005, OFFSET, 1e-4, &flicker));
    return flicker;
}

/* A sine with a peak of 1 % is 2 % by contrast, and -43.0 dB before JEITA's weight. */
static void
test_flicker_values(void)
{
    static const double weights_db[][2] = {{10, 0}, {20, 0}, {30, -3}, {40, -6}, {50, -12}, {60, -40}};

    for (gsize i = 0; i < G_N_ELEMENTS(weights_db); i++) {
        const PcFlicker flicker = flicker_of(weights_db[i][0], 0.01, 240, 0.2);

        g_assert_cmpfloat_with_epsilon(flicker.contrast_percent, 2.0, 0.02);
        g_assert_cmpfloat_with_epsilon(flicker.jeita_db, -43.0 + weights_db[i][1], 0.05);
    }
    /* The weight chooses the component, not its height. */
    g_assert_cmpfloat_with_epsilon(flicker_of(30, 0.01, 60, 0.05).jeita_db, -46.0, 0.05);
    g_assert_cmpfloat_with_epsilon(pc_flicker_weight(35), (0.708 + 0.501) / 2, 1e-9);
    g_assert_cmpfloat(pc_flicker_weight(62.5), ==, 0);
    /* Steady light could hide one code, here 0.01 %. */
    g_assert_cmpfloat_with_epsilon(flicker_of(30, 0, 0, 0).contrast_percent, 0.01, 1e-4);
}

static PcPlan *
use_step(Rig *rig, const char *step)
{
    g_autofree char *text =
        g_strdup_printf("[plan]\nformat=1\nname=diode\nsteps=stray-light;warmup;%s\n", step);
    g_autoptr(PcIni) ini = pc_ini_parse("diode.ini", text, NULL);
    g_auto(GStrv) steps = pc_sequencer_step_ids();
    g_autoptr(GError) error = NULL;
    PcPlan *plan = pc_plan_read(ini, (const char *const *)steps, &error);

    g_assert_no_error(error);
    rig->job.plan = plan;
    return plan;
}

static void
assert_response(Rig *rig, double rise_ms, double fall_ms, const char *more, PcOutcome verdict)
{
    g_autofree char *text = g_strdup_printf("rise=%g\nfall=%g\n%s", rise_ms, fall_ms, more);
    g_autoptr(PcRecord) record = rig_inspect(rig, text);

    assert_verdict(record, verdict);
    g_assert_cmpfloat_with_epsilon(measured(record, "response.rise")->value, rise_ms, 0.02 * rise_ms);
    g_assert_cmpfloat_with_epsilon(measured(record, "response.fall")->value, fall_ms, 0.02 * fall_ms);
    g_assert_nonnull(pc_record_trace(record, "response.rise"));
    g_assert_nonnull(pc_record_trace(record, "response.fall.raw"));
}

/* The limit is 16 ms. */
static void
test_scope(gconstpointer driver)
{
    g_autoptr(Rig) rig = rig_new_with("B140XTN02.E", NULL, driver);
    g_autoptr(PcPlan) plan = use_step(rig, "response");

    assert_response(rig, 10, 5.85, "backlight_ripple=40\nbacklight_ripple_hz=200", PC_OUTCOME_PASS);
    assert_response(rig, 10, 6.15, "backlight_ripple=10\nbacklight_ripple_hz=120", PC_OUTCOME_FAIL);
    assert_response(rig, 6, 2,
                    "backlight_ripple=20\nbacklight_ripple_hz=9000\n[bench]\nphotodiode_offset=-0.4",
                    PC_OUTCOME_PASS);

    g_autoptr(PcPlan) other = use_step(rig, "response;flicker");
    g_autoptr(PcRecord) record = rig_inspect(rig, "flicker=2\n[bench]\nphotodiode_offset=0.2");
    assert_verdict(record, PC_OUTCOME_PASS);
    g_assert_cmpfloat_with_epsilon(measured(record, "flicker.contrast")->value, 2.0, 0.1);
    g_assert_cmpfloat_with_epsilon(measured(record, "flicker.jeita")->value, -46.0, 0.2);
    g_assert_false(pc_limit_judges(measured(record, "flicker.jeita")->limit));
}

static void
test_models(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(rig_models); i++) {
        g_autoptr(Rig) rig = rig_new(rig_models[i], NULL);
        g_autoptr(PcPlan) plan = use_step(rig, "response;flicker");
        g_autoptr(PcRecord) record = rig_inspect(rig, "");

        assert_verdict(record, PC_OUTCOME_PASS);
    }
}

static void
test_faults(void)
{
    static const char *const faults[][2] = {
        {"[bench]\nphotodiode_loss=100", "range"},
        {"[bench]\nphotodiode_rail=0.8", "range"},
        {"[bench]\nphotodiode_offset=20", "range"},
        {"backlight_ripple=190", "condition"},
        {"rise=0", "condition"},
    };
    g_autoptr(Rig) rig = rig_new("B140XTN02.E", NULL);
    g_autoptr(PcPlan) plan = use_step(rig, "response");
    g_autoptr(GError) error = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(PcRecord) record = rig_inspect(rig, faults[i][0]);

        assert_step(record, "response", PC_OUTCOME_ERROR, faults[i][1]);
        g_assert_null(pc_record_measurement(record, "response.total"));
    }
    /* Too slow for the first capture, but the panel's own fault. */
    assert_response(rig, 150, 120, "", PC_OUTCOME_FAIL);

    rig->bench->scope->channel[PC_SIGNAL_LIGHT] = 0;
    g_assert_null(rig_try(rig, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
    g_assert_nonnull(strstr(error->message, "light_channel"));
}

static PcModel *
model_with(const PcModel *model, const char *lines, GError **error)
{
    g_autoptr(GString) text = g_string_new(model->source.text);

    g_assert_cmpuint(g_string_replace(text, "\n[limits]\n", lines, 1), ==, 1);

    g_autoptr(PcIni) ini = pc_ini_parse("model.ini", text->str, NULL);
    return pc_model_read(ini, error);
}

static void
test_flicker_limits(void)
{
    g_autoptr(Rig) rig = rig_new("B140XTN02.E", NULL);
    g_autoptr(PcPlan) plan = use_step(rig, "flicker");
    g_autoptr(GError) error = NULL;
    g_autoptr(PcModel) model = model_with(rig->job.model,
                                          "\n[flicker]\npicture=dots\nlevel=186\n[limits]\nflicker.jeita=max "
                                          "-32 dB\nflicker.contrast=max 10 %\n",
                                          &error);

    g_assert_no_error(error);
    g_assert_null(model_with(rig->job.model, "\n[limits]\nflicker.jeita=max 32 dB\n", &error));
    g_assert_nonnull(strstr(error->message, "from -90 to 0"));
    rig->job.model = model;

    /* 10 % at 30 Hz is -32.0 dB. */
    g_autoptr(PcRecord) inside = rig_inspect(rig, "flicker=9.7");
    g_autoptr(PcRecord) outside = rig_inspect(rig, "flicker=10.3");
    assert_verdict(inside, PC_OUTCOME_PASS);
    g_assert_cmpint(measured(outside, "flicker.jeita")->outcome, ==, PC_OUTCOME_FAIL);
    g_assert_cmpint(measured(outside, "flicker.contrast")->outcome, ==, PC_OUTCOME_FAIL);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/photodiode/bad-waveforms", test_bad_waveforms);
    g_test_add_func("/photodiode/flicker-values", test_flicker_values);
    g_test_add_func("/photodiode/models", test_models);
    g_test_add_func("/photodiode/faults", test_faults);
    g_test_add_func("/photodiode/flicker-limits", test_flicker_limits);
    g_test_add_func("/photodiode/waveforms", test_waveforms);
    for (const PcDriver *const *driver = pc_scope_role.drivers; *driver != NULL; driver++) {
        g_autofree char *path = g_strconcat("/photodiode/scope/", (*driver)->name, NULL);

        g_test_add_data_func(path, (*driver)->name, test_scope);
    }
    return g_test_run();
}

/* Plan full as a whole, and its steps crosstalk and grey-scale. */
#include "rig.h"

static Rig *
full_rig(const char *model)
{
    Rig *rig = rig_new(model, NULL);

    rig_use_plan(rig, "full");
    return rig;
}

/* Another test holds the models' limits against the specifications' table. */
static void
test_every_limit(gconstpointer model)
{
    g_autoptr(Rig) rig = full_rig(model);
    g_autoptr(PcRecord) record = rig_inspect(rig, "");

    assert_verdict(record, PC_OUTCOME_PASS);
    for (guint i = 0; i < rig->job.model->limits->len; i++) {
        const PcModelLimit *limit = rig->job.model->limits->pdata[i];

        if (g_str_equal(limit->id, "condition.temperature") && rig->bench->climate == NULL)
            continue;
        g_assert_cmpint(measured(record, limit->id)->outcome, ==,
                        pc_limit_judges(limit->limit) ? PC_OUTCOME_PASS : PC_OUTCOME_INFO);
    }
}

static void
test_crosstalk_and_gamma(void)
{
    g_autoptr(Rig) rig = full_rig("B140XTN02.4");
    g_autoptr(PcRecord) inside = rig_inspect(rig, "noise=0\ncrosstalk=3.98\ngamma=2.6");
    g_autoptr(PcRecord) outside = rig_inspect(rig, "noise=0\ncrosstalk=4.02");

    assert_verdict(inside, PC_OUTCOME_PASS);
    g_assert_cmpfloat_with_epsilon(measured(inside, "crosstalk.4")->value, 3.98, 0.01);
    g_assert_cmpfloat_with_epsilon(measured(inside, "gamma")->value, 2.6, 0.02);
    g_assert_cmpint(measured(inside, "gamma")->outcome, ==, PC_OUTCOME_INFO);
    assert_verdict(outside, PC_OUTCOME_FAIL);
    assert_step(outside, "crosstalk", PC_OUTCOME_FAIL, NULL);
}

static void
freeze_video(Rig *rig, const PcEvent *event)
{
    if (event->kind == PC_EVENT_STEP_STARTED && g_str_equal(event->step->id, rig->data)) {
        PcSimPanel *panel = (PcSimPanel *)pc_sim_world_panel(rig->world);

        panel->faults.video_stuck = TRUE;
    }
}

/* A frozen picture has no crosstalk. */
static void
test_frozen_video(gconstpointer step)
{
    g_autoptr(Rig) rig = full_rig("B140XTN02.4");

    rig->on_event = freeze_video;
    rig->data = step;

    g_autoptr(PcRecord) record = rig_inspect(rig, "noise=0\ncrosstalk=3");
    assert_verdict(record, PC_OUTCOME_ERROR);
    assert_step(record, step, PC_OUTCOME_ERROR, "no-light");
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(rig_models); i++) {
        g_autofree char *path = g_strconcat("/full/every-limit/", rig_models[i], NULL);
        g_test_add_data_func(path, rig_models[i], test_every_limit);
    }
    g_test_add_func("/full/crosstalk-and-gamma", test_crosstalk_and_gamma);
    g_test_add_data_func("/full/frozen-video/crosstalk", "crosstalk", test_frozen_video);
    g_test_add_data_func("/full/frozen-video/grey-scale", "grey-scale", test_frozen_video);
    return g_test_run();
}

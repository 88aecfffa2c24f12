#include "rig.h"

static PcAnswer
ask_at(Rig *rig, const char *address, PcPrompt prompt)
{
    PcOperator *person = pc_sim_operator_new(rig->host, address);

    person->show(person, &prompt);
    const PcAnswer answer = person->poll(person);
    person->hide(person);
    pc_sim_operator_free(person);
    return answer;
}

static PcAnswer
ask(Rig *rig, PcPrompt prompt)
{
    return ask_at(rig, "sim://operator", prompt);
}

static void
test_questions(void)
{
    static const struct {
        PcSimFaults faults;
        double luminance_cd_m2;
        PcAnswer seated;
        PcAnswer wrong;
    } rows[] = {
        {{0}, 200, PC_ANSWER_YES, PC_ANSWER_NO},
        {{0}, 0, PC_ANSWER_YES, PC_ANSWER_YES},
        {{.cable_loose = TRUE}, 0, PC_ANSWER_NO, PC_ANSWER_NO},
        {{.probe_capped = TRUE}, 200, PC_ANSWER_YES, PC_ANSWER_NO},
        {{.video_stuck = TRUE}, 200, PC_ANSWER_YES, PC_ANSWER_NO},
        {{.unattended = TRUE}, 0, PC_ANSWER_NOBODY, PC_ANSWER_NOBODY},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        PcSimPanel panel = rig_panel();
        panel.faults = rows[i].faults;
        panel.luminance_cd_m2[1] = rows[i].luminance_cd_m2;
        g_auto(Rig) rig = rig_open(&panel);

        g_assert_cmpint(ask(&rig, (PcPrompt){PC_PROMPT_FIT_ADAPTER, "eDP 30"}), ==, PC_ANSWER_YES);
        rig_light_up(&rig, PC_RGB_WHITE);
        g_assert_cmpint(ask(&rig, (PcPrompt){PC_PROMPT_IS_CABLE_SEATED}), ==, rows[i].seated);
        g_assert_cmpint(ask(&rig, (PcPrompt){PC_PROMPT_IS_PICTURE_WRONG, "white"}), ==, rows[i].wrong);
    }
}

static void
test_adapter(void)
{
    static const struct {
        const char *name;
        guint violations;
    } rows[] = {{"eDP 30", 0}, {"LVDS 40", 1}, {"eDP 30\nload 0 0", 1}};
    const PcSimPanel panel = rig_panel();

    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_auto(Rig) rig = rig_open(&panel);

        g_assert_cmpint(ask(&rig, (PcPrompt){PC_PROMPT_FIT_ADAPTER, rows[i].name}), ==, PC_ANSWER_YES);
        pc_sim_world_set_line(rig.world, PC_LINE_VDD, TRUE);
        g_assert_cmpuint(pc_sim_world_violations(rig.world), ==, rows[i].violations);
    }
}

static void
test_without_fixture_or_stage(void)
{
    const PcPicture white = pc_picture_solid(PC_RGB_WHITE);
    const PcSimPanel panel = rig_panel();
    g_auto(Rig) rig = rig_open(&panel);

    pc_sim_world_set_line(rig.world, PC_LINE_LID_SHUT, FALSE);
    pc_sim_world_start_video(rig.world, 1500, 1000, &white);
    ask(&rig, (PcPrompt){PC_PROMPT_CLOSE_LID});
    ask(&rig, (PcPrompt){PC_PROMPT_BACKLIGHT_OFF});
    g_assert_cmpfloat(pc_sim_world_light(rig.world).Y, ==, 0);
    ask(&rig, (PcPrompt){PC_PROMPT_BACKLIGHT_ON});
    g_assert_cmpfloat_with_epsilon(pc_sim_world_light(rig.world).Y, 200, 1e-6);
    ask(&rig, (PcPrompt){.kind = PC_PROMPT_PLACE_PROBE, .x_mm = 250, .y_mm = 100});
    g_assert_cmpfloat_with_epsilon(pc_sim_world_light(rig.world).Y, 150, 1e-6);
    ask(&rig, (PcPrompt){PC_PROMPT_LOAD, "A1"});
    g_assert_false(pc_sim_world_is_powered(rig.world));
    g_assert_cmpuint(pc_sim_world_violations(rig.world), ==, 0);
}

static void
test_out_of_reach(void)
{
    const PcSimPanel panel = rig_panel();
    g_auto(Rig) rig = rig_open(&panel);

    g_assert_cmpint(ask_at(&rig, "sim://nowhere", (PcPrompt){PC_PROMPT_LOAD}), ==, PC_ANSWER_NOBODY);
    g_assert_cmpint(ask_at(&rig, "sim://gpio", (PcPrompt){PC_PROMPT_LOAD}), ==, PC_ANSWER_NOBODY);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/operator/questions", test_questions);
    g_test_add_func("/operator/adapter", test_adapter);
    g_test_add_func("/operator/without-fixture-or-stage", test_without_fixture_or_stage);
    g_test_add_func("/operator/out-of-reach", test_out_of_reach);
    return g_test_run();
}

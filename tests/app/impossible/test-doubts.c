/* What the station cannot sense, and what one attempt or run leaves for the next. */
#include "cli.h"
#include "rig.h"
#include "suites.h"

static Rig *
rig_for(const char *steps_and_keys)
{
    g_autofree char *plan = g_strdup_printf("[plan]\nname=own\nsteps=%s\n", steps_and_keys);
    g_autofree char *path = pc_test_write("site/plans/own.ini", plan, -1);
    Rig *rig = rig_new("B140XTN02.4", NULL);

    rig_use_plan(rig, "own");
    return rig;
}

static PcSimPanel *
panel_of(Rig *rig)
{
    return (PcSimPanel *)pc_sim_world_panel(rig->world);
}

static gboolean
starts_retry(const PcEvent *event)
{
    return event->kind == PC_EVENT_STEP_STARTED &&
           g_ptr_array_find_with_equal_func(event->record->deviations, "retry", g_str_equal, NULL);
}

/* An open wire leaves the input at its pull-up, which is how these panels behave. */
static void
test_backlight_wires(void)
{
    static const char *const panels[] = {"enable_leak=100", "dimming_floor=100"};
    g_autoptr(Rig) rig = rig_for("stray-light; backlight; power");

    for (gsize i = 0; i < G_N_ELEMENTS(panels); i++) {
        g_autofree char *alone = g_strconcat(panels[i], "\n[bench]\nunattended=true", NULL);
        g_autoptr(PcRecord) vouched = rig_inspect(rig, panels[i]);
        g_autoptr(PcRecord) unvouched = rig_inspect(rig, alone);

        assert_step(vouched, "backlight", PC_OUTCOME_FAIL, NULL);
        assert_step(vouched, "power", PC_OUTCOME_PASS, NULL);
        assert_step(unvouched, "backlight", PC_OUTCOME_ERROR, "condition");
        assert_verdict(unvouched, PC_OUTCOME_ERROR);
    }
}

static void
cap_in_retry(Rig *rig, const PcEvent *event)
{
    if (starts_retry(event))
        pc_sim_world_cap_probe(rig->world, TRUE);
}

static void
stop_in_retry(Rig *rig, const PcEvent *event)
{
    if (starts_retry(event))
        g_cancellable_cancel(rig->cancellable);
}

static void
test_failure_outlasts_its_retry(void)
{
    g_autoptr(Rig) rig =
        rig_for("stray-light; warmup; contrast; colour\nretries=2\nretry_on_failure=all\nretry_on_error=all");

    rig->on_event = cap_in_retry;
    g_autoptr(PcRecord) capped = rig_inspect(rig, "noise=0\ncontrast=100");
    assert_verdict(capped, PC_OUTCOME_FAIL);
    assert_step(capped, "contrast", PC_OUTCOME_FAIL, "no-light");
    assert_step(capped, "colour", PC_OUTCOME_NOT_RUN, NULL);
    g_assert_cmpfloat_with_epsilon(measured(capped, "contrast")->value, 100, 0.1);

    pc_sim_world_cap_probe(rig->world, FALSE);
    rig->on_event = stop_in_retry;
    g_autoptr(PcRecord) stopped = rig_inspect(rig, "noise=0\ncontrast=100");
    assert_verdict(stopped, PC_OUTCOME_FAIL);
}

static void
wipe_in_retry(Rig *rig, const PcEvent *event)
{
    if (starts_retry(event))
        panel_of(rig)->defects[0] = '\0';
}

static void
test_second_look(void)
{
    g_autoptr(Rig) rig = rig_for("visual\nretry_on_failure=visual");

    rig->on_event = wipe_in_retry;
    g_autoptr(PcRecord) wiped = rig_inspect(rig, "defects=line 10 20");
    assert_verdict(wiped, PC_OUTCOME_PASS);
    g_assert_cmpuint(wiped->defects->len, ==, 0);
    pc_assert_contains(pc_record_fact(wiped, "attempt.1.visual.defects"), "line 10 20");

    rig->on_event = stop_in_retry;
    g_autoptr(PcRecord) stopped = rig_inspect(rig, "defects=line 10 20");
    assert_verdict(stopped, PC_OUTCOME_FAIL);
    g_assert_cmpuint(stopped->defects->len, ==, 1);
}

static void
freeze_at_mid_grey(Rig *rig, const PcEvent *event)
{
    if (event->kind == PC_EVENT_MEASURED && g_str_has_prefix(event->measurement->id, "grey.") &&
        event->measurement->value > 50)
        panel_of(rig)->faults.video_stuck = TRUE;
}

static void
test_grey_scale_freezes(void)
{
    g_autoptr(Rig) rig = rig_for("stray-light; warmup; contrast; grey-scale");

    rig->on_event = freeze_at_mid_grey;
    g_autoptr(PcRecord) record = rig_inspect(rig, "");
    assert_step(record, "grey-scale", PC_OUTCOME_ERROR, "no-light");
}

static void
learn(Rig *rig, PcEnvelope *envelope)
{
    g_autoptr(GPtrArray) runs = g_ptr_array_new_with_free_func((GDestroyNotify)pc_record_free);

    rig_use_plan(rig, "basic");
    rig->job.warmup = PC_WARMUP_LEARN;
    g_autoptr(PcRecord) record = rig_inspect(rig, "noise=0\nwarmup_sag=4");
    for (int i = 0; i < PC_ENVELOPE_LEAST_PANELS; i++) {
        PcRecord *copy = pc_record_copy(record);

        copy->serial[0] = (char)('A' + i);
        g_ptr_array_add(runs, copy);
    }
    pc_envelope_learn(envelope, rig->job.model, runs);
    rig->job.envelope = envelope;
}

static PcRecord *
inspect_warm(Rig *rig, const char *panel)
{
    rig_load(rig, panel);
    if (rig->job.rack.racked)
        pc_sim_world_warm(rig->world, rig->job.rack.rack_s, rig->job.rack.gap_s);

    PcRecord *record = rig_try(rig, NULL);
    g_assert_cmpuint(pc_sim_world_violations(rig->world), ==, 0);
    g_assert_false(pc_sim_world_is_powered(rig->world));
    return record;
}

/* Plan full with a shortened warm-up, guard bands and retries, all at once. */
static void
test_everything(gconstpointer warmup)
{
    g_autoptr(Rig) rig = rig_for("edid");
    g_autofree char *text = g_strconcat(pc_catalog_plan(rig->catalog, "full", NULL)->source.text,
                                        "retry_on_error=all\nretry_on_failure=all\n", NULL);
    g_autoptr(PcIni) plan_file = pc_ini_parse("full.ini", text, NULL);
    g_auto(GStrv) steps = pc_sequencer_step_ids();
    g_autoptr(PcPlan) plan = pc_plan_read(plan_file, (const char *const *)steps, NULL);
    g_autoptr(PcIni) station =
        pc_ini_parse("station.ini", "[decision]\nrule=ilac-g8\nluminance_percent=2\n", NULL);
    g_autoptr(PcDecisionRule) rule = pc_decision_rule_new(station);
    PcEnvelope envelope;

    if (g_str_equal(warmup, "stable"))
        learn(rig, &envelope);
    else
        rig->job.rack = (PcRackStay){.racked = TRUE, .rack_s = 1900, .gap_s = 5};
    g_assert_true(pc_warmup_from_name(warmup, &rig->job.warmup, NULL));
    rig->job.plan = plan;
    rig->job.rule = rule;

    /* The minimum is 187 cd/m2, and the cold panel is 4 % brighter. */
    g_autoptr(PcRecord) dim = inspect_warm(rig, "noise=0\nwarmup_sag=4\nluminance=186.5");
    g_autoptr(PcRecord) near = inspect_warm(rig, "noise=0\nwarmup_sag=4\nluminance=188");
    assert_verdict(dim, PC_OUTCOME_FAIL);
    assert_verdict(near, PC_OUTCOME_PASS);
    g_assert_true(dim->marginal && near->marginal);
    g_assert_nonnull(pc_record_fact(dim, "warmup_doubt"));
}

#define MOUNT_RUN PC_CLI_RUN " --sim --warmup none --json --trace run.trace"

/* Each run is a program of its own. */
static void
test_mount_left_tilted(void)
{
    static const struct {
        const char *options;
        int code;
        gboolean asks;
        gboolean left_tilted;
    } runs[] = {
        {"--plan tilt --sim-panel away.ini", 3, TRUE, TRUE},
        {"--plan dark", 0, FALSE, TRUE},
        {"--plan flat --sim-panel away.ini", 3, TRUE, TRUE},
        {"--plan flat", 0, TRUE, FALSE},
        {"--plan flat", 0, FALSE, FALSE},
    };

    pc_cli_write("away.ini", "[panel]\n[bench]\nunattended=true\n");
    pc_cli_write("config/panelcheck/plans/tilt.ini",
                 "[plan]\nname=tilt\nsteps=stray-light; warmup; viewing\n");
    pc_cli_write("config/panelcheck/plans/dark.ini", "[plan]\nname=dark\nsteps=edid\n");
    pc_cli_write("config/panelcheck/plans/flat.ini",
                 "[plan]\nname=flat\nsteps=stray-light; warmup; contrast\n");
    for (gsize i = 0; i < G_N_ELEMENTS(runs); i++) {
        g_autofree char *arguments = g_strdup_printf(MOUNT_RUN "%zu %s", i, runs[i].options);
        g_autofree char *name = g_strdup_printf("run.trace%zu", i);
        g_autoptr(PcCli) cli = pc_cli_run(arguments, runs[i].code);
        g_autofree char *trace = pc_cli_read(name);

        g_assert_cmpint(strstr(trace, "set-angle") != NULL, ==, runs[i].asks);
        g_assert_cmpint(strstr(cli->out, "may be tilted") != NULL, ==, runs[i].left_tilted);
    }
    pc_cli_expect("replay run.trace3", 0);
}

void
add_doubt_tests(void)
{
    g_test_add_func("/doubts/backlight-wires", test_backlight_wires);
    g_test_add_func("/doubts/failure-outlasts-its-retry", test_failure_outlasts_its_retry);
    g_test_add_func("/doubts/second-look", test_second_look);
    g_test_add_func("/doubts/grey-scale-freezes", test_grey_scale_freezes);
    g_test_add_data_func("/doubts/everything/rack", "rack", test_everything);
    g_test_add_data_func("/doubts/everything/stable", "stable", test_everything);
    g_test_add_func("/doubts/mount-left-tilted", test_mount_left_tilted);
}

/* Zeroing and warnings, as whole inspections meet them. */
#include "rig.h"
#include "suites.h"

/* Notes what the simulated operator is asked about the cap, and may get it wrong. */
typedef struct {
    PcOperator base;
    PcOperator *person;
    Rig *rig;
    GString *asked;
    gboolean forgets_cap;
    gboolean declines_to_uncap;
    gboolean declining;
} Bench;

static void
show(PcOperator *base, const PcPrompt *prompt)
{
    Bench *self = (Bench *)base;
    const gboolean caps = prompt->kind == PC_PROMPT_CAP_PROBE;
    const gboolean uncaps = prompt->kind == PC_PROMPT_UNCAP_PROBE;

    if (caps || uncaps) {
        g_string_append_printf(self->asked, "%s ", pc_prompt_name(prompt->kind));
        g_assert_false(pc_sim_world_is_powered(self->rig->world));
        pc_sim_world_set_line(self->rig->world, PC_LINE_LID_SHUT, FALSE);
    }
    self->declining = uncaps && self->declines_to_uncap;
    if (!self->declining)
        self->person->show(self->person, prompt);
    if (caps && self->forgets_cap)
        pc_sim_world_cap_probe(self->rig->world, FALSE);
}

static PcAnswer
poll_answer(PcOperator *base)
{
    Bench *self = (Bench *)base;

    return self->declining ? PC_ANSWER_NO : self->person->poll(self->person);
}

static void
hide(PcOperator *base)
{
    Bench *self = (Bench *)base;

    self->person->hide(self->person);
}

static void
set_up(Bench *self, gconstpointer driver)
{
    self->base = (PcOperator){.show = show, .poll = poll_answer, .hide = hide};
    self->rig = rig_new_with("B140XTN02.E", NULL, driver);
    self->asked = g_string_new(NULL);
    self->person = self->rig->person;
    self->rig->person = &self->base;
    rig_use_plan(self->rig, "quick");
}

static void
tear_down(Bench *self, gconstpointer driver)
{
    self->rig->person = self->person;
    rig_free(self->rig);
    g_string_free(self->asked, TRUE);
}

static void
inspect(Bench *self, const char *panel, PcOutcome verdict, const char *asked)
{
    g_string_truncate(self->asked, 0);

    g_autoptr(PcRecord) record = rig_inspect(self->rig, panel);
    assert_verdict(record, verdict);
    g_assert_cmpstr(self->asked->str, ==, asked);
}

static void
wait_min(Bench *self, int minutes)
{
    g_assert_true(pc_clock_sleep_us(self->rig->bench->clock, PC_MS(60000.0 * minutes), NULL, NULL));
}

static void
test_once(Bench *self, gconstpointer driver)
{
    inspect(self, NULL, PC_OUTCOME_PASS, "cap-probe uncap-probe ");
    wait_min(self, 600);
    inspect(self, NULL, PC_OUTCOME_PASS, "");
}

static void
test_by_age(Bench *self, gconstpointer driver)
{
    inspect(self, NULL, PC_OUTCOME_PASS, "");
    self->rig->bench->colorimeter->zero_every_us = PC_MS(30 * 60000);
    inspect(self, NULL, PC_OUTCOME_PASS, "cap-probe uncap-probe ");
    wait_min(self, 25);
    inspect(self, NULL, PC_OUTCOME_PASS, "");
    wait_min(self, 5);
    inspect(self, NULL, PC_OUTCOME_PASS, "cap-probe uncap-probe ");
}

static void
test_own_shutter(Bench *self, gconstpointer driver)
{
    PcColorimeter *meter = self->rig->bench->colorimeter;

    meter->zero_every_us = PC_MS(30 * 60000);
    inspect(self, NULL, PC_OUTCOME_PASS, "");

    const gint64 first_us = meter->zeroed_us;
    inspect(self, NULL, PC_OUTCOME_PASS, "");
    g_assert_cmpint(meter->zeroed_us, ==, first_us);
    wait_min(self, 30);
    inspect(self, NULL, PC_OUTCOME_PASS, "");
    g_assert_cmpint(meter->zeroed_us, >, first_us);
}

static void
test_in_light(Bench *self, gconstpointer driver)
{
    self->rig->bench->colorimeter->zero_every_us = PC_MS(30 * 60000);
    self->forgets_cap = TRUE;
    inspect(self, "[bench]\nstray_light=3\n", PC_OUTCOME_ERROR, "cap-probe ");
    self->forgets_cap = FALSE;
    inspect(self, NULL, PC_OUTCOME_PASS, "cap-probe uncap-probe ");
}

static void
test_cap_left_on(Bench *self, gconstpointer driver)
{
    self->declines_to_uncap = TRUE;
    inspect(self, NULL, PC_OUTCOME_ABORTED, "cap-probe uncap-probe ");
    self->declines_to_uncap = FALSE;
    inspect(self, NULL, PC_OUTCOME_PASS, "uncap-probe ");
}

static void
test_unattended(Bench *self, gconstpointer driver)
{
    g_autoptr(PcRecord) record = rig_inspect(self->rig, "[bench]\nunattended=true\n");

    assert_step(record, "setup", PC_OUTCOME_ERROR, pc_error_name(PC_ERROR_NO_OPERATOR));
}

static void
test_warning_is_recorded(Bench *self, gconstpointer driver)
{
    PcInstrument *meter = &self->rig->bench->colorimeter->base;

    /* Somebody presses the meter's button for its aiming lights. */
    g_assert_true(pc_instrument_connect(meter, NULL, NULL));
    g_assert_true(pc_stream_write_line(meter->stream, "L1", "\r", NULL, NULL));
    wait_min(self, 1);

    g_autoptr(PcRecord) warned = rig_inspect(self->rig, NULL);
    g_autoptr(PcRecord) next = rig_inspect(self->rig, NULL);
    assert_verdict(warned, PC_OUTCOME_PASS);
    g_assert_cmpstr(pc_record_fact(warned, "colorimeter_warnings"), ==, "the aiming lights were on");
    g_assert_null(pc_record_fact(next, "colorimeter_warnings"));
}

void
pc_add_zero_tests(void)
{
    g_test_add("/zero/once", Bench, "ca310", set_up, test_once, tear_down);
    g_test_add("/zero/by-age", Bench, "k10", set_up, test_by_age, tear_down);
    g_test_add("/zero/own-shutter", Bench, "ca410", set_up, test_own_shutter, tear_down);
    g_test_add("/zero/in-light/k10", Bench, "k10", set_up, test_in_light, tear_down);
    g_test_add("/zero/in-light/ca310", Bench, "ca310", set_up, test_in_light, tear_down);
    g_test_add("/zero/cap-left-on", Bench, "ca310", set_up, test_cap_left_on, tear_down);
    g_test_add("/zero/unattended", Bench, "ca310", set_up, test_unattended, tear_down);
    g_test_add("/warnings/recorded", Bench, "k10", set_up, test_warning_is_recorded, tear_down);
}

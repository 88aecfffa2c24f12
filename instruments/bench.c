#include "bench.h"

static const PcRoleClass *const roles[PC_N_ROLES] = {
    [PC_ROLE_FIXTURE] = &pc_fixture_role,
    [PC_ROLE_SUPPLY] = &pc_supply_role,
    [PC_ROLE_SCOPE] = &pc_scope_role,
    [PC_ROLE_EDID] = &pc_edid_source_role,
    [PC_ROLE_PATTERN] = &pc_pattern_source_role,
    [PC_ROLE_COLORIMETER] = &pc_colorimeter_role,
    [PC_ROLE_STAGE] = &pc_stage_role,
    [PC_ROLE_CLIMATE] = &pc_climate_role,
};

const char *
pc_role_name(PcRole role)
{
    return roles[role]->name;
}

PcBench *
pc_bench_new(PcHost *host, PcIni *ini)
{
    PcBench *self = g_new0(PcBench, 1);

    self->host = host;
    self->clock = host->clock;
    for (int role = 0; role < PC_N_ROLES; role++) {
        if (pc_ini_has_group(ini, roles[role]->name))
            self->instruments[role] = pc_instrument_new(roles[role], host, ini);
    }
    self->fixture = (PcFixture *)self->instruments[PC_ROLE_FIXTURE];
    self->supply = (PcSupply *)self->instruments[PC_ROLE_SUPPLY];
    self->scope = (PcScope *)self->instruments[PC_ROLE_SCOPE];
    self->edid = (PcEdidSource *)self->instruments[PC_ROLE_EDID];
    self->pattern = (PcPatternSource *)self->instruments[PC_ROLE_PATTERN];
    self->colorimeter = (PcColorimeter *)self->instruments[PC_ROLE_COLORIMETER];
    self->stage = (PcStage *)self->instruments[PC_ROLE_STAGE];
    self->climate = (PcClimate *)self->instruments[PC_ROLE_CLIMATE];
    return self;
}

void
pc_bench_free(PcBench *self)
{
    if (self == NULL)
        return;
    for (int role = PC_N_ROLES - 1; role >= 0; role--)
        pc_instrument_free(self->instruments[role]);
    g_free(self->confirmed_adapter);
    g_free(self);
}

/* A button that is already down, held or stuck, answers nothing until it has been seen up. */
static gboolean
poll_button(PcBench *self, gboolean *seen_up, gboolean *pressed, GError **error)
{
    gboolean down = FALSE;

    if (!pc_fixture_get(self->fixture, PC_LINE_START, &down, error))
        return FALSE;
    *pressed = down && *seen_up;
    *seen_up |= !down;
    return TRUE;
}

/* The lid's own switch is the best answer to "shut the lid". */
static gboolean
poll_lid(PcBench *self, const PcPrompt *prompt, gboolean *shut, GError **error)
{
    return prompt->kind != PC_PROMPT_CLOSE_LID || self->fixture == NULL ||
           !pc_fixture_has(self->fixture, PC_LINE_LID_SHUT) ||
           pc_fixture_get(self->fixture, PC_LINE_LID_SHUT, shut, error);
}

static gboolean
await_answer(PcBench *self, PcOperator *person, const PcPrompt *prompt, PcAnswer *answer,
             GCancellable *cancellable, GError **error)
{
    const gboolean button_serves = pc_prompt_is_task(prompt->kind) && self->fixture != NULL &&
                                   pc_fixture_has(self->fixture, PC_LINE_START);
    gboolean seen_up = FALSE;

    do {
        gboolean pressed = FALSE;
        gboolean shut = FALSE;

        *answer = person != NULL ? person->poll(person) : PC_ANSWER_NOBODY;
        if (*answer == PC_ANSWER_YES || *answer == PC_ANSWER_NO)
            return TRUE;
        /* Only loading is waited for with nobody known to be there: the panel is unpowered then. */
        if (*answer == PC_ANSWER_NOBODY && !(button_serves && prompt->kind == PC_PROMPT_LOAD)) {
            g_autofree char *text = pc_prompt_describe(prompt);
            return pc_fail(error, PC_ERROR_NO_OPERATOR, "nobody is there to answer \"%s\"", text);
        }
        if (button_serves && !poll_button(self, &seen_up, &pressed, error))
            return FALSE;
        if (!poll_lid(self, prompt, &shut, error))
            return FALSE;
        if (pressed || shut) {
            *answer = PC_ANSWER_YES;
            return TRUE;
        }
    } while (pc_clock_idle(self->clock, cancellable, error));
    return FALSE;
}

static gboolean
ask(PcBench *self, PcOperator *person, const PcPrompt *prompt, gboolean *yes, char **text,
    GCancellable *cancellable, GError **error)
{
    PcAnswer answer = PC_ANSWER_NOBODY;

    if (!pc_check_cancelled(cancellable, error))
        return FALSE;
    if (person != NULL)
        person->show(person, prompt);
    const gboolean ok = await_answer(self, person, prompt, &answer, cancellable, error);
    if (ok && answer == PC_ANSWER_YES && text != NULL && person != NULL && person->text != NULL)
        *text = person->text(person);
    if (person != NULL)
        person->hide(person);

    if (ok && answer == PC_ANSWER_NO && !pc_prompt_is_question(prompt->kind))
        return pc_fail(error, PC_ERROR_CANCELLED, "stopped by the operator");
    if (ok && yes != NULL)
        *yes = answer == PC_ANSWER_YES;
    return ok;
}

gboolean
pc_bench_ask(PcBench *self, PcOperator *person, const PcPrompt *prompt, gboolean *yes,
             GCancellable *cancellable, GError **error)
{
    return ask(self, person, prompt, yes, NULL, cancellable, error);
}

char *
pc_bench_ask_text(PcBench *self, PcOperator *person, const PcPrompt *prompt, GCancellable *cancellable,
                  GError **error)
{
    char *text = NULL;

    if (ask(self, person, prompt, NULL, &text, cancellable, error) && text == NULL)
        pc_fail(error, PC_ERROR_NO_OPERATOR, "nobody is there to type an answer");
    return text;
}

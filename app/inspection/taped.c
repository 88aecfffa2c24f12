#include "taped.h"

#include "number.h"
#include "racking.h"
#include "survey.h"
#include "taped-calibration.h"

typedef struct {
    PcOperator base;
    PcTape *tape;
    PcOperator *person; /* nullable */
} TapedOperator;

static void
operator_show(PcOperator *base, const PcPrompt *prompt)
{
    const TapedOperator *self = (TapedOperator *)base;
    GError *none = NULL;

    if (pc_tape_ask(self->tape, "operator show %s%s%s", pc_prompt_name(prompt->kind),
                    prompt->subject != NULL ? " " : "", prompt->subject != NULL ? prompt->subject : "") &&
        self->person != NULL)
        self->person->show(self->person, prompt);
    pc_tape_answer(self->tape, TRUE, NULL, &none, NULL);
}

static PcAnswer
operator_poll(PcOperator *base)
{
    static const char *const words[] = {[PC_ANSWER_PENDING] = "pending",
                                        [PC_ANSWER_YES] = "yes",
                                        [PC_ANSWER_NO] = "no",
                                        [PC_ANSWER_NOBODY] = "nobody",
                                        NULL};
    const TapedOperator *self = (TapedOperator *)base;
    GError *none = NULL;
    int answer = PC_ANSWER_NOBODY;

    if (pc_tape_ask(self->tape, "operator answer") && self->person != NULL)
        answer = (int)self->person->poll(self->person);
    pc_tape_answer_word(self->tape, TRUE, words, &answer, &none, NULL);
    return (PcAnswer)answer;
}

static void
operator_hide(PcOperator *base)
{
    const TapedOperator *self = (TapedOperator *)base;

    if (self->person != NULL)
        self->person->hide(self->person);
}

static char *
operator_text(PcOperator *base)
{
    const TapedOperator *self = (TapedOperator *)base;
    const gboolean live = pc_tape_ask(self->tape, "operator text");
    g_autofree char *text =
        live && self->person != NULL && self->person->text != NULL ? self->person->text(self->person) : NULL;
    g_autoptr(GError) fault = NULL;

    if (live && text == NULL)
        pc_fail(&fault, PC_ERROR_NO_OPERATOR, "no text");
    return pc_tape_answer_text(self->tape, text, &fault, NULL);
}

static TapedOperator
taped_operator(PcTape *tape, PcOperator *person)
{
    return (TapedOperator){{operator_show, operator_poll, operator_hide, operator_text}, tape, person};
}

static void
put_job(PcTape *tape, const PcJob *job)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *started = g_date_time_format_iso8601(now);
    g_autofree char *envelope = job->envelope != NULL ? pc_envelope_to_text(job->envelope) : NULL;

    pc_tape_put(tape, "model", job->model->source.text);
    pc_tape_put(tape, "plan", job->plan->source.text);
    pc_tape_put(tape, "started", started);
    pc_tape_put(tape, "serial", job->label->serial);
    pc_tape_put(tape, "scan", job->label->raw);
    pc_tape_put(tape, "hw", job->label->hw);
    pc_tape_put(tape, "fw", job->label->fw);
    pc_tape_put(tape, "date_code", job->label->date_code);
    pc_tape_put(tape, "station_name", job->station);
    pc_tape_put(tape, "lot", job->lot);
    pc_tape_put(tape, "operator", job->operator_name);
    pc_tape_put(tape, "retest_reason", job->retest_reason);
    pc_tape_put(tape, "points", job->points > 0 ? pc_number_text(job->points).text : NULL);
    pc_tape_put(tape, "warmup", pc_warmup_name(job->warmup));
    pc_racking_put(tape, job->rack);
    pc_tape_put(tape, "mount", job->mount_tilted ? "tilted" : NULL);
    pc_tape_put(tape, "envelope", envelope);
    pc_taped_calibration_put(tape, job);
}

/* Not the messages, whose wording may change while the run stays the same. */
static void
check_record(PcTape *tape, const PcRecord *record)
{
    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *found = record->measurements->pdata[i];

        pc_tape_check(tape, "value %s %s %s", found->id, pc_outcome_name(found->outcome),
                      found->text != NULL ? found->text : pc_number_text(found->value).text);
    }
    for (guint i = 0; i < record->steps->len; i++) {
        const PcStepResult *step = record->steps->pdata[i];

        pc_tape_check(tape, "step %s %s%s%s", step->id, pc_outcome_name(step->outcome),
                      step->cause != NULL ? " " : "", step->cause != NULL ? step->cause : "");
    }
    pc_tape_check(tape, "verdict %s", pc_outcome_name(record->verdict));
}

PcRecord *
pc_taped_run(const PcJob *job, PcBench *bench, const PcFrontEnd *front_end, GCancellable *cancellable,
             GError **error)
{
    PcTape *tape = bench->host->tape;
    TapedOperator person = taped_operator(tape, front_end->person);
    const PcFrontEnd taped = {&person.base, front_end->on_event, front_end->data};

    if (tape == NULL)
        return pc_sequencer_run(job, bench, front_end, cancellable, error);
    put_job(tape, job);

    PcRecord *record = pc_sequencer_run(job, bench, &taped, pc_tape_begin(tape, "run", cancellable), error);

    if (record != NULL)
        check_record(tape, record);
    else
        pc_tape_check(tape, "refused");
    pc_tape_end(tape);
    return record;
}

void
pc_taped_show_verdict(PcBench *bench, PcOutcome verdict)
{
    pc_tape_begin(bench->host->tape, "lamps", NULL);
    pc_sequencer_show_verdict(bench, verdict);
    pc_tape_end(bench->host->tape);
}

gboolean
pc_taped_make_safe(PcBench *bench, GError **error)
{
    pc_tape_begin(bench->host->tape, "make-safe", NULL);

    const gboolean ok = pc_sequencer_make_safe(bench, error);

    pc_tape_end(bench->host->tape);
    return ok;
}

GPtrArray *
pc_taped_survey(PcBench *bench, GCancellable *cancellable)
{
    GPtrArray *states = pc_survey_bench(bench, pc_tape_begin(bench->host->tape, "survey", cancellable));

    pc_tape_end(bench->host->tape);
    return states;
}

gboolean
pc_taped_load(PcBench *bench, PcOperator *person, const char *serial, GCancellable *cancellable,
              GError **error)
{
    PcTape *tape = bench->host->tape;
    const PcPrompt prompt = {.kind = PC_PROMPT_LOAD, .subject = serial};
    TapedOperator taped = taped_operator(tape, person);

    pc_tape_put(tape, "serial", serial);

    const gboolean ok =
        pc_bench_ask(bench, &taped.base, &prompt, NULL, pc_tape_begin(tape, "load", cancellable), error);

    pc_tape_end(tape);
    return ok;
}

void
pc_taped_put_catalog(PcBench *bench, const PcCatalog *catalog)
{
    const GPtrArray *models = pc_catalog_models(catalog);

    for (guint i = 0; i < models->len; i++) {
        const PcModel *model = models->pdata[i];

        if (model->path != NULL)
            pc_tape_put(bench->host->tape, "site_model", model->source.text);
    }
}

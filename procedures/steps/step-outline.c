/* Size and weight, which the operator measures and types. A slip of the finger must neither fail a panel nor
 * pass one. */
#include "figure.h"
#include "number.h"
#include "step.h"
#include "watch.h"

#define MOST_ENTRIES 10
/* No panel is half or twice what its drawing says, and a slipped point or unit always is. */
#define SENSE_FACTOR 2
#define ENTRY_S 15
/* As the record rounds, so that 32.09 cm is on a limit of 320.9 mm. */
#define JUDGED_DIGITS 6

typedef struct {
    const char *id;
    double repeatability; /* how far two honest readings may differ, in the id's unit */
    const char *mistaken_for;
} Figure;

static const Figure figures[] = {
    {"size.length", 0.3, "size.width"},
    {"size.width", 0.3, "size.length"},
    {"size.thickness", 0.1},
    {"weight", 3},
};

static double
nominal_of(const PcRun *run, const Figure *figure)
{
    return pc_limit_nominal(pc_model_limit(run->model, figure->id));
}

static PcOutcome
judge(const PcRun *run, const char *id, double value)
{
    return pc_limit_judge(pc_model_limit(run->model, id), value);
}

/* Returns why @text is nonsense, or NULL. */
static const char *
read_figure(const PcRun *run, const Figure *figure, const char *text, double *value)
{
    const char *fault = pc_figure_parse(text, pc_model_unit(run->model, figure->id), value);
    const double nominal = nominal_of(run, figure);

    if (fault != NULL)
        return fault;
    *value = pc_number_round(*value, JUDGED_DIGITS);
    if (*value < nominal / SENSE_FACTOR || *value > nominal * SENSE_FACTOR)
        return "implausible";
    if (figure->mistaken_for != NULL && judge(run, figure->id, *value) == PC_OUTCOME_FAIL &&
        judge(run, figure->mistaken_for, *value) == PC_OUTCOME_PASS)
        return "other-side";
    return NULL;
}

static gboolean
agree(const PcRun *run, const Figure *figure, double a, double b)
{
    return pc_number_round(fabs(a - b), JUDGED_DIGITS) <= figure->repeatability &&
           judge(run, figure->id, a) == judge(run, figure->id, b);
}

/* The record shows every figure that made sense, where there was more than one. */
static void
note_entry(PcRun *run, const Figure *figure, GString *entries, double value)
{
    g_autofree char *key = g_strconcat(figure->id, ".entries", NULL);
    const gboolean is_first = entries->len == 0;

    g_string_append_printf(entries, "%s%s", is_first ? "" : "; ", pc_number_text(value).text);
    if (!is_first)
        pc_record_set_fact(run->record, key, entries->str);
}

/* A first figure inside the limits counts. After one outside them, two in a row must agree. */
static gboolean
take_figure(PcRun *run, const Figure *figure, GError **error)
{
    PcPrompt prompt = {.kind = PC_PROMPT_ENTER_FIGURE, .subject = figure->id};
    g_autoptr(GString) entries = g_string_new(NULL);
    double last = NAN;

    for (int i = 0; i < MOST_ENTRIES; i++) {
        g_autofree char *text = pc_run_ask_text(run, &prompt, error);
        double value = NAN;

        if (text == NULL)
            return FALSE;
        prompt.detail = read_figure(run, figure, text, &value);
        if (prompt.detail != NULL)
            continue;
        note_entry(run, figure, entries, value);
        if (isnan(last) ? judge(run, figure->id, value) != PC_OUTCOME_FAIL
                        : agree(run, figure, last, value)) {
            pc_run_measure(run, figure->id, value);
            return TRUE;
        }
        prompt.detail = isnan(last) ? "outside" : "differs";
        last = value;
    }
    return pc_fail(
        error, PC_ERROR_CONDITION,
        "%d entries gave no figure for %s that can be trusted; check the gauge, and that the panel "
        "is a %s",
        MOST_ENTRIES, figure->id, run->model->source.name);
}

static gboolean
run_outline(PcRun *run, GError **error)
{
    const PcPrompt put_back = {.kind = PC_PROMPT_PUT_BACK, .subject = run->record->serial};
    gboolean handled = FALSE;

    for (gsize i = 0; i < G_N_ELEMENTS(figures); i++) {
        if (isnan(nominal_of(run, &figures[i])))
            continue;
        handled = TRUE;
        run->watch.lid_may_open = TRUE;
        if (!take_figure(run, &figures[i], error))
            return FALSE;
    }
    return !handled || (pc_watch_ask_lid_open(run, &put_back, NULL, error) && pc_watch_shut_lid(run, error));
}

static double
estimate_s(const PcRun *run)
{
    return (G_N_ELEMENTS(figures) + 1.0) * ENTRY_S;
}

const PcStep pc_step_outline = {
    .id = "outline",
    .level = PC_LEVEL_OFF,
    .darkens = TRUE,
    .judges = (const char *const[]){"size.", "weight", NULL},
    .estimate_s = estimate_s,
    .run = run_outline,
};

#include "lot-plan.h"

#include "console.h"
#include "json-writer.h"
#include "lot-open.h"
#include "number.h"
#include "sampling.h"

const PcOption pc_lot_plan_options[] = {
    {"aql", "A", "To plan: the AQL in %, from 0.010 to 10"},
    {NULL},
};

typedef struct {
    PcSampling sampling;
    guint lot_size;
    double aql_percent;
} Question;

static gboolean
read_question(const PcArgs *args, Question *question, GError **error)
{
    const char *size = pc_args_require(args, "size", "give the number of panels in the lot", error);
    const char *aql =
        size != NULL ? pc_args_require(args, "aql", "give it in per cent, such as 0.65", error) : NULL;
    const char *level = pc_args_value(args, "level");
    const char *scheme = pc_args_value(args, "scheme");
    const char *inspection = pc_args_value(args, "inspection");
    PcSampling *sampling = &question->sampling;

    return aql != NULL && pc_lot_read_size(size, &question->lot_size, error) &&
           pc_aql_parse(aql, &question->aql_percent, error) &&
           (level == NULL || pc_sampling_level_parse(level, &sampling->level, error)) &&
           (scheme == NULL || pc_scheme_parse(scheme, &sampling->scheme, error)) &&
           (inspection == NULL || pc_stringency_parse(inspection, &sampling->stringency, error));
}

static void
write_json(const Question *question, const PcSamplePlan *plan, GString *json)
{
    const char letter[] = {plan->code_letter, '\0'};

    pc_json_open(json, NULL, '{');
    pc_json_integer(json, "format", 1);
    pc_json_integer(json, "size", question->lot_size);
    pc_json_number(json, "aql", question->aql_percent);
    pc_json_text(json, "scheme", pc_scheme_name(question->sampling.scheme));
    pc_json_text(json, "level", pc_sampling_level_name(question->sampling.level));
    pc_json_text(json, "inspection", pc_stringency_name(question->sampling.stringency));
    pc_json_text(json, "code_letter", letter);
    pc_json_integer(json, "sample_size", plan->sample_size);
    pc_json_integer(json, "ac", plan->ac);
    pc_json_integer(json, "re", plan->re);
    pc_json_close(json, '}');
    g_string_append_c(json, '\n');
}

static void
write_basis(const PcSampling *sampling, char code_letter, GString *out)
{
    if (sampling->scheme == PC_SCHEME_EVERY_PANEL) {
        g_string_append(out, "Plan     100 % inspection\n");
        return;
    }
    g_string_append_printf(
        out, "Plan     %sMIL-STD-105E, level %s, %s inspection, code letter %c\n",
        sampling->scheme == PC_SCHEME_ZERO_ACCEPTANCE ? "zero acceptance on the sample of " : "",
        pc_sampling_level_name(sampling->level), pc_stringency_name(sampling->stringency), code_letter);
}

static void
write_text(const Question *question, const PcSamplePlan *plan, GString *out)
{
    g_string_append_printf(out, "Lot      %u %s, AQL %s %%\n", question->lot_size,
                           question->lot_size == 1 ? "panel" : "panels",
                           pc_number_text(question->aql_percent).text);
    write_basis(&question->sampling, plan->code_letter, out);
    g_string_append_printf(out, "Inspect  %u, %s\n", plan->sample_size,
                           plan->sample_size == question->lot_size ? "the whole lot" : "drawn at random");
    if (plan->ac == 0)
        g_string_append(out, "Accept   with none defective\n");
    else
        g_string_append_printf(out, "Accept   with %u or fewer defective\n", plan->ac);
    g_string_append_printf(out, "Reject   with %u or more\n", plan->re);
    if (plan->re > plan->ac + 1)
        g_string_append(
            out, "A count between the two accepts the lot, and returns the next to normal inspection.\n");
}

gboolean
pc_lot_plan_print(const PcArgs *args, GError **error)
{
    Question question = {.sampling.level = PC_SAMPLING_II};
    PcSamplePlan plan;

    if (!read_question(args, &question, error) ||
        !pc_sample_plan(question.sampling, question.lot_size, question.aql_percent, &plan, error))
        return FALSE;

    g_autoptr(GString) out = g_string_new(NULL);
    if (pc_args_has(args, "json"))
        write_json(&question, &plan, out);
    else
        write_text(&question, &plan, out);
    pc_print(out->str);
    return TRUE;
}

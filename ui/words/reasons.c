#include "reference.h"
#include "words-private.h"

static char *
number_reason(const PcMeasurement *measurement)
{
    const PcLimit limit = measurement->limit;

    if (pc_limit_judge(limit, measurement->value) != PC_OUTCOME_FAIL) {
        g_autofree char *name = pc_words_quantity(measurement->id);
        return g_strdup_printf(_("%s has no valid reading"), name);
    }

    const gboolean below = measurement->value < limit.min;
    g_autofree char *complaint = pc_words_complaint(measurement->id, below);
    g_autofree char *value = pc_words_value(measurement);
    g_autofree char *bound = pc_words_bound(below ? limit.min : limit.max);

    if (below)
        /* Translators: "Too dim: 171 cd/m², needs at least 187". */
        return g_strdup_printf(_("%s: %s, needs at least %s"), complaint, value, bound);
    /* Translators: "Logic current too high: 280 mA, may be at most 250". */
    return g_strdup_printf(_("%s: %s, may be at most %s"), complaint, value, bound);
}

static char *
text_reason(const PcMeasurement *measurement)
{
    const char *id = measurement->id;
    const char *found = pc_words_finding(measurement->text);
    const char *expected = measurement->expected != NULL ? pc_words_finding(measurement->expected) : "?";

    if (g_str_equal(id, "picture"))
        /* Translators: a colour. */
        return g_strdup_printf(_("Wrong picture: the panel does not show %s"), expected);
    if (g_str_equal(id, "edid.checksum"))
        return g_strdup(g_str_equal(measurement->text, "no answer")
                            ? _("The panel gives no EDID, though its cable is seated")
                            : _("The panel's EDID is damaged"));
    if (g_str_equal(id, "edid.content"))
        return g_strdup(_("The panel's EDID differs from the approved one"));

    g_autofree char *name = pc_words_quantity(id);
    if (g_str_has_prefix(id, "corners."))
        /* Translators: "Operation at low VDD, low VLED: no answer". */
        return g_strdup_printf(_("%s: %s"), name, found);
    if (g_str_has_prefix(id, "edid."))
        /* Translators: "Not this model: EDID maker is LGD, should be AUO". */
        return g_strdup_printf(_("Not this model: %s is %s, should be %s"), name, found, expected);
    return g_strdup_printf(_("%s is %s, should be %s"), name, found, expected);
}

static void
add_reason(GPtrArray *reasons, char *reason)
{
    if (g_ptr_array_find_with_equal_func(reasons, reason, g_str_equal, NULL))
        g_free(reason);
    else
        g_ptr_array_add(reasons, reason);
}

static void
add_measurements(GPtrArray *reasons, const PcRecord *record, PcOutcome outcome)
{
    gboolean edid_told = FALSE;

    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *measurement = record->measurements->pdata[i];
        const gboolean is_edid = g_str_has_prefix(measurement->id, "edid.");

        /* The EDID's later checks fail as a consequence of the first that does. */
        if (measurement->outcome != outcome || (is_edid && edid_told))
            continue;
        edid_told |= is_edid;
        add_reason(reasons,
                   measurement->text != NULL ? text_reason(measurement) : number_reason(measurement));
    }
}

/* Whether one of @step's values says, better than its cause can, what went wrong. */
static gboolean
is_explained(const PcRecord *record, const PcStepResult *step)
{
    PcError code = PC_ERROR_CONDITION;

    if (step->cause != NULL && !pc_error_from_name(step->cause, &code))
        return FALSE;
    if (code != PC_ERROR_CONDITION && code != PC_ERROR_BAD_PANEL)
        return FALSE;
    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *measurement = record->measurements->pdata[i];

        if (g_strcmp0(measurement->step, step->id) == 0 && measurement->outcome > PC_OUTCOME_PASS)
            return TRUE;
    }
    return FALSE;
}

static char *
step_reason(const PcStepResult *step)
{
    if (step->cause != NULL)
        return pc_words_fault(step->cause, step->instrument);
    return g_strdup_printf(_("The step “%s” did not finish"), pc_words_step(step->id));
}

static void
add_steps(GPtrArray *reasons, const PcRecord *record, PcOutcome outcome)
{
    for (guint i = 0; i < record->steps->len; i++) {
        const PcStepResult *step = record->steps->pdata[i];

        if (step->outcome == outcome && !is_explained(record, step))
            add_reason(reasons, step_reason(step));
    }
}

/* A live connector matters more than any verdict. */
static void
add_danger(GPtrArray *reasons, const PcRecord *record)
{
    for (guint i = 0; i < record->steps->len; i++) {
        const PcStepResult *step = record->steps->pdata[i];

        if (g_strcmp0(step->cause, pc_error_name(PC_ERROR_STILL_POWERED)) == 0)
            add_reason(reasons, step_reason(step));
    }
}

GStrv
pc_words_reasons(const PcRecord *record)
{
    GPtrArray *reasons = g_ptr_array_new();

    if (record->verdict != PC_OUTCOME_PASS) {
        add_danger(reasons, record);
        if (pc_reference_check_failed(record))
            add_reason(reasons, pc_words_fault(pc_error_name(PC_ERROR_CHECK_FAILED), NULL));
        for (PcOutcome outcome = PC_OUTCOME_FAIL; outcome > PC_OUTCOME_PASS; outcome--) {
            add_measurements(reasons, record, outcome);
            add_steps(reasons, record, outcome);
        }
        if (reasons->len == 0)
            add_reason(reasons, g_strdup(_("The test did not reach a verdict")));
    }
    g_ptr_array_add(reasons, NULL);
    return (GStrv)g_ptr_array_free(reasons, FALSE);
}

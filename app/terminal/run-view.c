#include "run-view.h"

#include "decision-rule.h"
#include "grid.h"
#include "number.h"
#include "record-json.h"
#include "reference.h"

#include <string.h>

#define POINT_PREFIX "point."
#define POINT_SUFFIX ".luminance"

PcStyle
pc_outcome_style(PcOutcome outcome)
{
    switch (outcome) {
    case PC_OUTCOME_PASS:
        return PC_STYLE_GOOD;
    case PC_OUTCOME_FAIL:
        return PC_STYLE_BAD;
    case PC_OUTCOME_ERROR:
    case PC_OUTCOME_ABORTED:
        return PC_STYLE_CAUTION;
    default:
        return PC_STYLE_FAINT;
    }
}

static gboolean
went_wrong(PcOutcome outcome)
{
    return outcome > PC_OUTCOME_PASS;
}

/* Four digits, or as many more as it takes for the value shown to lie on the same side of its limit. */
static char *
value_text(const PcMeasurement *m)
{
    int digits = 4;

    if (m->text != NULL || !isfinite(m->value))
        return g_strdup(m->text != NULL ? m->text : "-");
    while (digits < 10 &&
           pc_limit_judge(m->limit, pc_number_round(m->value, digits)) != pc_limit_judge(m->limit, m->value))
        digits++;
    return g_strdup(pc_number_text(pc_number_round(m->value, digits)).text);
}

static char *
bounds_text(PcLimit limit)
{
    if (isfinite(limit.min) && isfinite(limit.max))
        return g_strdup_printf("%s to %s", pc_number_text(limit.min).text, pc_number_text(limit.max).text);
    if (isfinite(limit.min))
        return g_strdup_printf("at least %s", pc_number_text(limit.min).text);
    return isfinite(limit.max) ? g_strdup_printf("at most %s", pc_number_text(limit.max).text) : NULL;
}

/* Returns (transfer full): NULL without a guard band. */
static char *
band_text(const PcMeasurement *m)
{
    if (m->guard_band <= 0)
        return NULL;
    return g_strdup_printf("%sguard band %s", pc_measurement_is_marginal(m) ? "marginal: " : "",
                           pc_number_text(pc_number_round(m->guard_band, 3)).text);
}

static char *
limit_text(const PcMeasurement *m)
{
    if (m->text != NULL)
        return g_strdup(m->outcome != PC_OUTCOME_PASS ? m->expected : NULL);
    return bounds_text(m->limit);
}

static gboolean
is_plain_point(const PcMeasurement *m)
{
    return m->outcome == PC_OUTCOME_INFO && g_str_has_prefix(m->id, POINT_PREFIX);
}

static void
add_measurements(PcGrid *grid, const PcRecord *record, PcOutcome outcome)
{
    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *m = record->measurements->pdata[i];
        const PcStyle style = went_wrong(outcome) ? pc_outcome_style(outcome) : PC_STYLE_PLAIN;
        g_autofree char *value = NULL;
        g_autofree char *limit = NULL;
        g_autofree char *band = band_text(m);

        if (m->outcome != outcome || is_plain_point(m) || pc_attempt_split(m->id, NULL) != NULL)
            continue;
        value = value_text(m);
        limit = limit_text(m);
        pc_grid_add(grid, pc_outcome_style(outcome), pc_outcome_name(outcome));
        pc_grid_add(grid, style, m->id);
        pc_grid_add(grid, style, value);
        pc_grid_add(grid, PC_STYLE_PLAIN, m->unit);
        pc_grid_add(grid, PC_STYLE_PLAIN, limit);
        pc_grid_add(grid, pc_measurement_is_marginal(m) ? PC_STYLE_CAUTION : PC_STYLE_FAINT, band);
    }
}

static void
write_measurements(GString *out, const PcRecord *record)
{
    static const PcOutcome order[] = {PC_OUTCOME_FAIL, PC_OUTCOME_ERROR, PC_OUTCOME_PASS, PC_OUTCOME_INFO};
    g_autoptr(PcGrid) grid = pc_grid_new("llrlll");

    if (record->measurements->len == 0)
        return;
    pc_grid_add_row(grid, PC_STYLE_FAINT, (const char *[]){"", "Measurement", "Value", "Unit", "Limit", ""});
    for (gsize i = 0; i < G_N_ELEMENTS(order); i++)
        add_measurements(grid, record, order[i]);
    g_string_append_c(out, '\n');
    pc_grid_write(grid, out);
}

static void
write_attempts(GString *out, const PcRecord *record)
{
    g_autoptr(PcGrid) grid = pc_grid_new("llrll");
    guint count = 0;

    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *m = record->measurements->pdata[i];
        guint attempt = 0;
        const char *id = pc_attempt_split(m->id, &attempt);

        if (id == NULL || g_str_has_prefix(id, POINT_PREFIX) ||
            g_str_has_prefix(id, PC_ATTEMPT_OUTCOME_PREFIX))
            continue;

        g_autofree char *value = value_text(m);
        g_autofree char *limit = limit_text(m);
        const gboolean broke = pc_limit_judge(m->limit, m->value) == PC_OUTCOME_FAIL;
        pc_grid_add_printf(grid, PC_STYLE_FAINT, "attempt %u", attempt);
        pc_grid_add(grid, PC_STYLE_PLAIN, id);
        pc_grid_add(grid, broke ? PC_STYLE_BAD : PC_STYLE_PLAIN, value);
        pc_grid_add(grid, PC_STYLE_PLAIN, m->unit);
        pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%s%s", limit != NULL ? limit : "", broke ? ": broken" : "");
        count++;
    }
    if (count == 0)
        return;
    g_string_append(out, "\n  ");
    pc_append(out, PC_STYLE_FAINT, "Earlier attempts, which do not count");
    g_string_append_c(out, '\n');
    pc_grid_write(grid, out);
}

static void
write_retries(GString *out, const PcRecord *record)
{
    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *m = record->measurements->pdata[i];
        guint attempt = 0;
        const char *id = pc_attempt_split(m->id, &attempt);

        if (id == NULL || m->text == NULL || !g_str_has_prefix(id, PC_ATTEMPT_OUTCOME_PREFIX))
            continue;

        g_autofree char *key = g_strdup_printf(PC_ATTEMPT_PREFIX "%u.%s", attempt, m->step);
        const char *message = pc_record_fact(record, key);
        g_string_append(out, "  ");
        pc_append(out, PC_STYLE_CAUTION, "%s was repeated:", m->step);
        pc_append(out, PC_STYLE_PLAIN, " attempt %u ended in %s%s%s", attempt, m->text,
                  message != NULL ? ": " : "", message != NULL ? message : "");
        g_string_append_c(out, '\n');
    }
}

static PcNumberText
coordinate_text(const PcRecord *record, const char *point, const char *axis)
{
    g_autofree char *id = g_strconcat(point, ".", axis, NULL);
    const PcMeasurement *m = pc_record_measurement(record, id);

    return m != NULL && isfinite(m->value) ? pc_number_fixed(m->value, 4) : (PcNumberText){"-"};
}

/* The n of "point.<set>.<n>.luminance"; 0 for any other measurement. */
static guint64
point_number(const PcMeasurement *m)
{
    const char *after_set = is_plain_point(m) ? strchr(m->id + strlen(POINT_PREFIX), '.') : NULL;

    return after_set != NULL && g_str_has_suffix(m->id, POINT_SUFFIX)
               ? g_ascii_strtoull(after_set + 1, NULL, 10)
               : 0;
}

static int
compare_points(gconstpointer a, gconstpointer b)
{
    const guint64 first = point_number(*(const PcMeasurement *const *)a);
    const guint64 second = point_number(*(const PcMeasurement *const *)b);

    return (first > second) - (first < second);
}

static void
write_points(GString *out, const PcRecord *record)
{
    g_autoptr(PcGrid) grid = pc_grid_new("rrlrrlrrl");
    g_autoptr(GPtrArray) points = g_ptr_array_new();

    for (guint i = 0; i < record->measurements->len; i++)
        if (point_number(record->measurements->pdata[i]) > 0)
            g_ptr_array_add(points, record->measurements->pdata[i]);
    if (points->len == 0)
        return;
    /* The record has them in the order of the probe's route. */
    g_ptr_array_sort(points, compare_points);
    for (guint i = 0; i < points->len; i++) {
        const PcMeasurement *m = points->pdata[i];
        g_autofree char *point = g_strndup(m->id, strlen(m->id) - strlen(POINT_SUFFIX));

        pc_grid_add_printf(grid, PC_STYLE_FAINT, "%" G_GUINT64_FORMAT ":", point_number(m));
        pc_grid_add(grid, PC_STYLE_PLAIN, pc_number_fixed(m->value, 1).text);
        pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%s %s", coordinate_text(record, point, "x").text,
                           coordinate_text(record, point, "y").text);
    }
    g_string_append(out, "\n  ");
    pc_append(out, PC_STYLE_FAINT, "Points (cd/m2, x, y)");
    g_string_append_c(out, '\n');
    pc_grid_write(grid, out);
}

static void
write_heading(GString *out, const PcRecord *record)
{
    g_autoptr(GDateTime) started = g_date_time_new_from_unix_local(record->started_ms / 1000);
    g_autofree char *when = started != NULL ? g_date_time_format(started, "%F %T %Z") : g_strdup("-");
    g_autofree char *duration = pc_duration_text(record->duration_s);
    const char *const facts[][2] = {
        {"Panel", record->serial},
        {"Model", record->model.name},
        {"Plan", record->plan.name},
        {"Lot", record->lot},
        {"Operator", record->operator_name},
        {"Station", record->station},
        {"Correction", pc_record_fact(record, PC_FACT_CORRECTION)},
        {"Rule", pc_record_fact(record, PC_FACT_DECISION_RULE)},
        {"Started", when},
        {"Took", duration},
        {"Run", record->id},
    };
    g_autoptr(PcGrid) grid = pc_grid_new("llll");

    for (gsize i = 0; i < G_N_ELEMENTS(facts); i++) {
        if (facts[i][1] == NULL)
            continue;
        pc_grid_add(grid, PC_STYLE_FAINT, facts[i][0]);
        pc_grid_add(grid, i == 0 ? PC_STYLE_STRONG : PC_STYLE_PLAIN, facts[i][1]);
    }
    pc_grid_write(grid, out);
}

/* Returns how many lines it wrote. */
static guint
write_step_messages(GString *out, const PcRecord *record, gboolean wrong)
{
    guint count = 0;

    for (guint i = 0; i < record->steps->len; i++) {
        const PcStepResult *step = record->steps->pdata[i];

        if (step->message == NULL || went_wrong(step->outcome) != wrong)
            continue;
        g_string_append(out, "  ");
        pc_append(out, wrong ? pc_outcome_style(step->outcome) : PC_STYLE_FAINT, "%s:", step->id);
        pc_append(out, PC_STYLE_PLAIN, " %s", step->message);
        g_string_append_c(out, '\n');
        count++;
    }
    return count;
}

static guint
write_skipped_steps(GString *out, const PcRecord *record)
{
    guint count = 0;

    for (guint i = 0; i < record->steps->len; i++) {
        const PcStepResult *step = record->steps->pdata[i];

        if (step->outcome == PC_OUTCOME_NOT_RUN)
            pc_append(out, PC_STYLE_PLAIN, "%s%s", count++ == 0 ? "  Not run: " : ", ", step->id);
    }
    if (count > 0)
        g_string_append_c(out, '\n');
    return count;
}

static void
write_failures(GString *out, const PcRecord *record)
{
    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *m = record->measurements->pdata[i];
        g_autofree char *value = value_text(m);
        g_autofree char *limit = limit_text(m);
        g_autofree char *band = pc_measurement_is_marginal(m) ? band_text(m) : NULL;

        if (m->outcome != PC_OUTCOME_FAIL && (band == NULL || record->verdict != PC_OUTCOME_PASS))
            continue;
        g_string_append(out, "  ");
        pc_append(out, m->outcome == PC_OUTCOME_FAIL ? PC_STYLE_BAD : PC_STYLE_CAUTION, "%s", m->id);
        pc_append(out, PC_STYLE_PLAIN, " is %s%s%s", value, *m->unit != '\0' ? " " : "", m->unit);
        if (limit != NULL)
            pc_append(out, PC_STYLE_PLAIN, "; must be %s", limit);
        if (band != NULL)
            pc_append(out, PC_STYLE_CAUTION, " (%s)", band);
        g_string_append_c(out, '\n');
    }
}

static void
write_verdict(GString *out, const PcRecord *record)
{
    g_autofree char *word = g_ascii_strup(pc_outcome_name(record->verdict), -1);

    pc_append(out, pc_outcome_style(record->verdict), "%s", word);
    if (record->marginal)
        pc_append(out, PC_STYLE_CAUTION, " (marginal)");
    pc_append(out, PC_STYLE_PLAIN, "  %s  %s", record->serial, record->model.name);
    if (record->purpose != PC_PURPOSE_PRODUCTION)
        pc_append(out, PC_STYLE_STRONG, "  reference %s", pc_purpose_name(record->purpose));
    if (record->simulated)
        pc_append(out, PC_STYLE_CAUTION, "  SIMULATED");
    for (guint i = 0; i < record->deviations->len; i++)
        pc_append(out, PC_STYLE_CAUTION, "%s%s", i == 0 ? "  deviations: " : ", ",
                  (const char *)record->deviations->pdata[i]);
    g_string_append_c(out, '\n');
    if (pc_reference_check_failed(record))
        g_string_append(out, "  The station failed its check. This is no verdict on the panel.\n");
    else if (record->verdict == PC_OUTCOME_ERROR)
        g_string_append(
            out,
            "  The station could not finish the test. This is no verdict on the panel: test it again.\n");
    else if (record->verdict == PC_OUTCOME_ABORTED)
        g_string_append(out, "  The test was stopped. This is no verdict on the panel: test it again.\n");
    write_failures(out, record);
    write_step_messages(out, record, TRUE);
    write_retries(out, record);
}

static void
write_details(GString *out, const PcRecord *record)
{
    guint notes;

    write_heading(out, record);
    write_measurements(out, record);
    write_points(out, record);
    write_attempts(out, record);
    if (pc_record_fact(record, PC_FACT_UNGUARDED) != NULL) {
        g_string_append(out, "\n  ");
        pc_append(out, PC_STYLE_FAINT, "No uncertainty given, so no guard band: %s",
                  pc_record_fact(record, PC_FACT_UNGUARDED));
        g_string_append_c(out, '\n');
    }
    g_string_append_c(out, '\n');
    notes = write_step_messages(out, record, FALSE);
    notes += write_skipped_steps(out, record);
    if (notes > 0)
        g_string_append_c(out, '\n');
}

void
pc_run_view_print(const PcRecord *record, PcView view)
{
    g_autoptr(GString) out = g_string_new(NULL);

    if (view == PC_VIEW_JSON) {
        pc_record_write_json(record, out);
        g_string_append_c(out, '\n');
    } else {
        if (view == PC_VIEW_FULL)
            write_details(out, record);
        write_verdict(out, record);
    }
    pc_print(out->str);
}

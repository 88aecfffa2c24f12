#include "comparison.h"

#include "correction.h"
#include "dates.h"
#include "json-writer.h"
#include "number.h"

#define COMPARISON_FORMAT 1
#define CHANGE_DIGITS 6
#define MOST_BYTES_SHOWN 8
#define HASH_CHARS 12
/* The specifications' own tolerance on the room. */
#define SAME_ROOM_C 2.0

static void
add_change(PcComparison *self, const PcMeasurement *before, const PcMeasurement *after)
{
    const PcMeasurement *either = after != NULL ? after : before;
    PcChange change = {either->id, either->unit, before, after, NAN, NAN};

    if (pc_attempt_split(either->id, NULL) != NULL)
        return;
    if (before != NULL && after != NULL) {
        const double by = after->value - before->value;

        change.outcome_changed = before->outcome != after->outcome;
        change.text_changed = g_strcmp0(before->text, after->text) != 0;
        /* A model's formula, and with it a unit, may have been edited between the runs. */
        if (isfinite(by) && g_str_equal(before->unit, after->unit)) {
            change.change = pc_number_round(by, CHANGE_DIGITS);
            if (before->value != 0)
                change.change_percent = pc_number_round(100 * by / fabs(before->value), CHANGE_DIGITS);
        }
    }
    g_array_append_val(self->changes, change);
}

static int
rank_of(const PcChange *change)
{
    return change->outcome_changed || change->text_changed ? 0 : 1;
}

static int
compare_ranks(gconstpointer a, gconstpointer b)
{
    return rank_of(a) - rank_of(b);
}

static void
find_changes(PcComparison *self)
{
    for (guint i = 0; i < self->before->measurements->len; i++) {
        const PcMeasurement *before = self->before->measurements->pdata[i];

        add_change(self, before, pc_record_measurement(self->after, before->id));
    }
    for (guint i = 0; i < self->after->measurements->len; i++) {
        const PcMeasurement *after = self->after->measurements->pdata[i];

        if (pc_record_measurement(self->before, after->id) == NULL)
            add_change(self, NULL, after);
    }
    g_array_sort(self->changes, compare_ranks);
}

static void
clear_difference(gpointer data)
{
    PcDifference *difference = data;

    g_free(difference->what);
    g_free(difference->before);
    g_free(difference->after);
}

static void
note(PcComparison *self, const char *what, const char *before, const char *after)
{
    if (g_strcmp0(before, after) == 0)
        return;

    const PcDifference difference = {g_strdup(what), g_strdup(before), g_strdup(after)};
    g_array_append_val(self->differences, difference);
}

static void
note_source(PcComparison *self, const char *what, const char *file, const PcSource *before,
            const PcSource *after)
{
    g_autofree char *first = g_strndup(before->sha256, HASH_CHARS);
    g_autofree char *second = g_strndup(after->sha256, HASH_CHARS);

    if (g_strcmp0(before->name, after->name) != 0)
        note(self, what, before->name, after->name);
    else
        note(self, file, first, second);
}

static char *
deviations_of(const PcRecord *record)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < record->deviations->len; i++)
        g_string_append_printf(text, "%s%s", i > 0 ? ", " : "", (const char *)record->deviations->pdata[i]);
    return g_string_free(text, text->len == 0);
}

static void
note_instruments(PcComparison *self)
{
    for (guint i = 0; i < self->before->instruments->len; i++) {
        const PcInstrumentUse *before = self->before->instruments->pdata[i];

        for (guint k = 0; k < self->after->instruments->len; k++) {
            const PcInstrumentUse *after = self->after->instruments->pdata[k];

            if (g_str_equal(before->role, after->role))
                note(self, before->role, before->identity, after->identity);
        }
    }
}

static void
note_room(PcComparison *self)
{
    const PcMeasurement *before = pc_record_measurement(self->before, "condition.temperature");
    const PcMeasurement *after = pc_record_measurement(self->after, "condition.temperature");

    if (before != NULL && after != NULL && fabs(after->value - before->value) > SAME_ROOM_C)
        note(self, before->id, pc_number_text(before->value).text, pc_number_text(after->value).text);
}

static void
find_differences(PcComparison *self)
{
    const PcRecord *before = self->before;
    const PcRecord *after = self->after;
    g_autofree char *first = deviations_of(before);
    g_autofree char *second = deviations_of(after);
    g_autofree char *first_matrix = g_strndup(pc_record_fact(before, PC_FACT_CORRECTION_HASH), HASH_CHARS);
    g_autofree char *second_matrix = g_strndup(pc_record_fact(after, PC_FACT_CORRECTION_HASH), HASH_CHARS);

    note_source(self, "model", "model-file", &before->model, &after->model);
    note_source(self, "plan", "plan-file", &before->plan, &after->plan);
    note(self, "station", before->station, after->station);
    note(self, "deviations", first, second);
    note(self, "correction", first_matrix, second_matrix);
    note_instruments(self);
    note_room(self);
}

static GArray *
find_byte_changes(GBytes *before, GBytes *after)
{
    GArray *changes = g_array_new(FALSE, FALSE, sizeof(PcByteChange));
    gsize first_size = 0;
    gsize second_size = 0;
    const guint8 *first = g_bytes_get_data(before, &first_size);
    const guint8 *second = g_bytes_get_data(after, &second_size);

    for (guint i = 0; i < MAX(first_size, second_size); i++) {
        const PcByteChange change = {i, i < first_size ? first[i] : -1, i < second_size ? second[i] : -1};

        if (change.before != change.after)
            g_array_append_val(changes, change);
    }
    return changes;
}

PcComparison *
pc_comparison_new(const PcRecord *before, const PcRecord *after)
{
    PcComparison *self = g_new0(PcComparison, 1);

    self->before = before;
    self->after = after;
    self->changes = g_array_new(FALSE, FALSE, sizeof(PcChange));
    self->differences = g_array_new(FALSE, FALSE, sizeof(PcDifference));
    g_array_set_clear_func(self->differences, clear_difference);
    find_changes(self);
    find_differences(self);
    if (before->edid != NULL && after->edid != NULL)
        self->edid = find_byte_changes(before->edid, after->edid);
    return self;
}

void
pc_comparison_free(PcComparison *self)
{
    g_array_unref(self->changes);
    g_array_unref(self->differences);
    g_clear_pointer(&self->edid, g_array_unref);
    g_free(self);
}

static void
append_byte(GString *text, const char *lead, int byte)
{
    if (byte < 0)
        g_string_append_printf(text, "%s--", lead);
    else
        g_string_append_printf(text, "%s%02X", lead, (guint)byte);
}

char *
pc_comparison_edid_text(const PcComparison *self)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < MIN(self->edid->len, MOST_BYTES_SHOWN); i++) {
        const PcByteChange *change = &g_array_index(self->edid, PcByteChange, i);

        g_string_append_printf(text, "%s0x%02X", i > 0 ? ", " : "", change->offset);
        append_byte(text, ": ", change->before);
        append_byte(text, " → ", change->after);
    }
    if (self->edid->len > MOST_BYTES_SHOWN)
        g_string_append(text, ", …");
    return g_string_free(text, FALSE);
}

char *
pc_change_text(double change)
{
    if (isnan(change))
        return g_strdup("");

    /* Fixed decimals keep a small change of x or y out of exponent form. */
    const double decimals = change != 0 ? 2 - floor(log10(fabs(change))) : 0;
    return g_strconcat(change > 0 ? "+" : "", pc_number_fixed(change, (guint)CLAMP(decimals, 0, 6)).text,
                       NULL);
}

static void
write_run(GString *json, const char *key, const PcRecord *record)
{
    pc_json_open(json, key, '{');
    pc_json_text(json, "id", record->id);
    pc_json_text(json, "started", pc_timestamp_text(record->started_ms).text);
    pc_json_text(json, "verdict", pc_outcome_name(record->verdict));
    pc_json_boolean(json, "marginal", record->marginal);
    pc_json_boolean(json, "simulated", record->simulated);
    pc_json_close(json, '}');
}

static void
write_value(GString *json, const char *key, const char *outcome_key, const PcMeasurement *measurement)
{
    if (measurement != NULL && measurement->text == NULL)
        pc_json_number(json, key, measurement->value);
    else
        pc_json_text(json, key, measurement != NULL ? measurement->text : NULL);
    pc_json_text(json, outcome_key, measurement != NULL ? pc_outcome_name(measurement->outcome) : NULL);
}

static void
write_changes(GString *json, const GArray *changes)
{
    pc_json_open(json, "measurements", '[');
    for (guint i = 0; i < changes->len; i++) {
        const PcChange *change = &g_array_index(changes, PcChange, i);

        pc_json_open(json, NULL, '{');
        pc_json_text(json, "id", change->id);
        pc_json_text(json, "unit", change->unit);
        write_value(json, "before", "outcome_before", change->before);
        write_value(json, "after", "outcome_after", change->after);
        pc_json_number(json, "change", change->change);
        pc_json_number(json, "change_percent", change->change_percent);
        pc_json_close(json, '}');
    }
    pc_json_close(json, ']');
}

static void
write_differences(GString *json, const GArray *differences)
{
    pc_json_open(json, "differing_conditions", '[');
    for (guint i = 0; i < differences->len; i++) {
        const PcDifference *difference = &g_array_index(differences, PcDifference, i);

        pc_json_open(json, NULL, '{');
        pc_json_text(json, "id", difference->what);
        pc_json_text(json, "before", difference->before);
        pc_json_text(json, "after", difference->after);
        pc_json_close(json, '}');
    }
    pc_json_close(json, ']');
}

static void
write_edid(GString *json, const GArray *changes)
{
    pc_json_open(json, "edid_changes", '[');
    for (guint i = 0; i < changes->len; i++) {
        const PcByteChange *change = &g_array_index(changes, PcByteChange, i);

        pc_json_open(json, NULL, '{');
        pc_json_integer(json, "offset", change->offset);
        pc_json_number(json, "before", change->before >= 0 ? (double)change->before : NAN);
        pc_json_number(json, "after", change->after >= 0 ? (double)change->after : NAN);
        pc_json_close(json, '}');
    }
    pc_json_close(json, ']');
}

void
pc_comparison_write_json(const PcComparison *self, GString *json)
{
    pc_json_open(json, NULL, '{');
    pc_json_integer(json, "format", COMPARISON_FORMAT);
    pc_json_text(json, "serial", self->after->serial);
    write_run(json, "before", self->before);
    write_run(json, "after", self->after);
    write_differences(json, self->differences);
    if (self->edid != NULL)
        write_edid(json, self->edid);
    else
        pc_json_text(json, "edid_changes", NULL);
    write_changes(json, self->changes);
    pc_json_close(json, '}');
}

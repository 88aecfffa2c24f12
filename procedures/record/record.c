#include "record.h"

#include <string.h>

const char *
pc_purpose_name(PcPurpose purpose)
{
    static const char *const names[PC_N_PURPOSES] = {"production", "enrolment", "check", "retirement"};

    return names[purpose];
}

void
pc_source_set(PcSource *self, const char *name, const char *sha256, const char *text)
{
    const PcSource fresh = {g_strdup(name), g_strdup(sha256), text != NULL ? g_ref_string_new(text) : NULL};

    pc_source_clear(self);
    *self = fresh;
}

void
pc_source_copy(PcSource *self, const PcSource *from)
{
    pc_source_set(self, from->name, from->sha256, NULL);
    self->text = from->text != NULL ? g_ref_string_acquire(from->text) : NULL;
}

void
pc_source_clear(PcSource *self)
{
    g_clear_pointer(&self->name, g_free);
    g_clear_pointer(&self->sha256, g_free);
    g_clear_pointer(&self->text, g_ref_string_release);
}

static void
step_free(gpointer data)
{
    PcStepResult *step = data;

    g_free(step->id);
    g_free(step->message);
    g_free(step->cause);
    g_free(step->instrument);
    g_free(step);
}

static void
measurement_free(gpointer data)
{
    PcMeasurement *measurement = data;

    g_free(measurement->id);
    g_free(measurement->step);
    g_free(measurement->text);
    g_free(measurement->expected);
    g_free(measurement->unit);
    g_free(measurement);
}

static void
instrument_free(gpointer data)
{
    PcInstrumentUse *use = data;

    g_free(use->role);
    g_free(use->driver);
    g_free(use->identity);
    g_free(use->calibration_due);
    g_free(use);
}

static void
trace_free(gpointer data)
{
    PcTrace *trace = data;

    g_free(trace->id);
    g_free(trace->unit);
    g_array_unref(trace->values);
    g_free(trace);
}

static void
fact_free(gpointer data)
{
    PcFact *fact = data;

    g_free(fact->key);
    g_free(fact->value);
    g_free(fact);
}

PcRecord *
pc_record_new(void)
{
    PcRecord *self = g_new0(PcRecord, 1);

    self->verdict = PC_OUTCOME_ERROR;
    self->deviations = g_ptr_array_new_with_free_func(g_free);
    self->steps = g_ptr_array_new_with_free_func(step_free);
    self->measurements = g_ptr_array_new_with_free_func(measurement_free);
    self->instruments = g_ptr_array_new_with_free_func(instrument_free);
    self->traces = g_ptr_array_new_with_free_func(trace_free);
    self->facts = g_ptr_array_new_with_free_func(fact_free);
    self->defects = pc_defects_new();
    self->photos = pc_photos_new();
    return self;
}

static const gsize text_offsets[] = {
    offsetof(PcRecord, id),       offsetof(PcRecord, serial),        offsetof(PcRecord, hw),
    offsetof(PcRecord, fw),       offsetof(PcRecord, date_code),     offsetof(PcRecord, specification),
    offsetof(PcRecord, lot),      offsetof(PcRecord, operator_name), offsetof(PcRecord, station),
    offsetof(PcRecord, software),
};

void
pc_record_free(PcRecord *self)
{
    if (self == NULL)
        return;
    for (gsize i = 0; i < G_N_ELEMENTS(text_offsets); i++)
        g_free(G_STRUCT_MEMBER(char *, self, text_offsets[i]));
    pc_source_clear(&self->model);
    pc_source_clear(&self->plan);
    g_ptr_array_unref(self->deviations);
    g_ptr_array_unref(self->steps);
    g_ptr_array_unref(self->measurements);
    g_ptr_array_unref(self->instruments);
    g_ptr_array_unref(self->traces);
    g_ptr_array_unref(self->facts);
    g_array_unref(self->defects);
    g_ptr_array_unref(self->photos);
    g_clear_pointer(&self->edid, g_bytes_unref);
    g_free(self);
}

static void
copy_step(gpointer item, gpointer record)
{
    const PcStepResult *from = item;
    PcStepResult *step = pc_record_add_step(record, from->id);

    step->outcome = from->outcome;
    step->message = g_strdup(from->message);
    step->cause = g_strdup(from->cause);
    step->instrument = g_strdup(from->instrument);
    step->duration_s = from->duration_s;
}

static void
copy_measurement(gpointer item, gpointer record)
{
    const PcMeasurement *from = item;
    PcMeasurement *measurement = pc_record_add_measurement(record, from->id, from->step, from->unit);

    measurement->value = from->value;
    measurement->text = g_strdup(from->text);
    measurement->expected = g_strdup(from->expected);
    measurement->limit = from->limit;
    measurement->guard_band = from->guard_band;
    measurement->outcome = from->outcome;
}

static void
copy_trace(gpointer item, gpointer record)
{
    const PcTrace *from = item;
    PcTrace *trace = pc_record_add_trace(record, from->id, from->unit);

    trace->start_ms = from->start_ms;
    trace->interval_ms = from->interval_ms;
    g_array_append_vals(trace->values, from->values->data, from->values->len);
}

PcRecord *
pc_record_copy(const PcRecord *self)
{
    PcRecord *copy = pc_record_new();

    for (gsize i = 0; i < G_N_ELEMENTS(text_offsets); i++)
        G_STRUCT_MEMBER(char *, copy, text_offsets[i]) =
            g_strdup(G_STRUCT_MEMBER(char *, self, text_offsets[i]));
    pc_source_copy(&copy->model, &self->model);
    pc_source_copy(&copy->plan, &self->plan);
    copy->purpose = self->purpose;
    copy->simulated = self->simulated;
    copy->started_ms = self->started_ms;
    copy->duration_s = self->duration_s;
    copy->verdict = self->verdict;
    copy->marginal = self->marginal;
    copy->edid = self->edid != NULL ? g_bytes_ref(self->edid) : NULL;
    g_ptr_array_foreach(self->steps, copy_step, copy);
    g_ptr_array_foreach(self->measurements, copy_measurement, copy);
    g_ptr_array_foreach(self->traces, copy_trace, copy);
    g_array_append_vals(copy->defects, self->defects->data, self->defects->len);
    for (guint i = 0; i < self->photos->len; i++) {
        const PcPhoto *photo = g_ptr_array_index(self->photos, i);
        pc_photos_add(copy->photos, photo->name, photo->picture, photo->data);
    }
    for (guint i = 0; i < self->deviations->len; i++)
        pc_record_add_deviation(copy, g_ptr_array_index(self->deviations, i));
    for (guint i = 0; i < self->instruments->len; i++) {
        const PcInstrumentUse *use = g_ptr_array_index(self->instruments, i);
        pc_record_add_instrument(copy, use->role, use->driver, use->identity)->calibration_due =
            g_strdup(use->calibration_due);
    }
    for (guint i = 0; i < self->facts->len; i++) {
        const PcFact *fact = g_ptr_array_index(self->facts, i);
        pc_record_set_fact(copy, fact->key, fact->value);
    }
    return copy;
}

/* Every kind of item begins with the string that names it. */
static gpointer
find_item(const GPtrArray *items, const char *name)
{
    for (guint i = 0; i < items->len; i++) {
        if (strcmp(*(char **)g_ptr_array_index(items, i), name) == 0)
            return g_ptr_array_index(items, i);
    }
    return NULL;
}

static gpointer
add_item(GPtrArray *items, gsize size, const char *name)
{
    char **item = g_malloc0(size);

    *item = g_strdup(name);
    g_ptr_array_add(items, item);
    return item;
}

PcStepResult *
pc_record_add_step(PcRecord *self, const char *id)
{
    return add_item(self->steps, sizeof(PcStepResult), id);
}

PcMeasurement *
pc_record_add_measurement(PcRecord *self, const char *id, const char *step, const char *unit)
{
    PcMeasurement *measurement = add_item(self->measurements, sizeof *measurement, id);

    measurement->step = g_strdup(step);
    measurement->unit = g_strdup(unit != NULL ? unit : "");
    measurement->value = NAN;
    measurement->limit = PC_LIMIT_NONE;
    measurement->outcome = PC_OUTCOME_ERROR;
    return measurement;
}

PcTrace *
pc_record_add_trace(PcRecord *self, const char *id, const char *unit)
{
    PcTrace *trace = add_item(self->traces, sizeof *trace, id);

    trace->unit = g_strdup(unit);
    trace->values = g_array_new(FALSE, FALSE, sizeof(float));
    return trace;
}

PcInstrumentUse *
pc_record_add_instrument(PcRecord *self, const char *role, const char *driver, const char *identity)
{
    PcInstrumentUse *use = add_item(self->instruments, sizeof *use, role);

    use->driver = g_strdup(driver);
    use->identity = g_strdup(identity);
    return use;
}

void
pc_record_add_deviation(PcRecord *self, const char *name)
{
    if (!g_ptr_array_find_with_equal_func(self->deviations, name, g_str_equal, NULL))
        g_ptr_array_add(self->deviations, g_strdup(name));
}

void
pc_record_set_fact(PcRecord *self, const char *key, const char *value)
{
    PcFact *fact = find_item(self->facts, key);

    if (value == NULL) {
        g_ptr_array_remove(self->facts, fact);
        return;
    }
    if (fact == NULL)
        fact = add_item(self->facts, sizeof *fact, key);

    g_autofree char *old = fact->value;
    fact->value = g_strdup(value);
}

const PcMeasurement *
pc_record_measurement(const PcRecord *self, const char *id)
{
    return find_item(self->measurements, id);
}

const PcStepResult *
pc_record_step(const PcRecord *self, const char *id)
{
    return find_item(self->steps, id);
}

const PcTrace *
pc_record_trace(const PcRecord *self, const char *id)
{
    return find_item(self->traces, id);
}

const char *
pc_record_fact(const PcRecord *self, const char *key)
{
    const PcFact *fact = find_item(self->facts, key);

    return fact != NULL ? fact->value : NULL;
}

PcOutcome
pc_record_judge(const PcRecord *self)
{
    PcOutcome verdict = PC_OUTCOME_NOT_RUN;

    for (guint i = 0; i < self->measurements->len; i++)
        verdict = MAX(verdict, ((const PcMeasurement *)g_ptr_array_index(self->measurements, i))->outcome);
    verdict = verdict < PC_OUTCOME_PASS ? PC_OUTCOME_ERROR : verdict;
    for (guint i = 0; i < self->steps->len; i++) {
        const PcOutcome outcome = ((const PcStepResult *)g_ptr_array_index(self->steps, i))->outcome;
        verdict = MAX(verdict, outcome < PC_OUTCOME_PASS ? PC_OUTCOME_ERROR : outcome);
    }
    return verdict;
}

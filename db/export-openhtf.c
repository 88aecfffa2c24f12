/* OpenHTF's JSON test record: a file a run, and a phase for each attempt at a step. */
#include "export-format.h"
#include "json-writer.h"
#include "number.h"

#include <errno.h>

#define NAME_PART_BYTES 64

typedef struct {
    const PcRecord *record;
    const PcStepResult *step;
    guint number;  /* of the step */
    guint attempt; /* from 1 for one that was retried; 0 for the one that counts */
    gint64 start_ms;
    gint64 end_ms;
} Phase;

static gint64
to_ms(double duration_s)
{
    return isfinite(duration_s) ? llround(duration_s * 1000) : 0;
}

static void
write_empty(GString *json, const char *key, const char *brackets)
{
    pc_json_open(json, key, brackets[0]);
    pc_json_close(json, brackets[1]);
}

static void
write_marginal(GString *json, gboolean passed, gboolean marginal)
{
    if (passed)
        pc_json_boolean(json, "marginal", marginal);
    else
        pc_json_text(json, "marginal", NULL);
}

static void
write_code_info(GString *json, const char *key)
{
    pc_json_open(json, key, '{');
    pc_json_text(json, "name", "");
    pc_json_text(json, "docstring", NULL);
    pc_json_text(json, "sourcecode", "");
    pc_json_close(json, '}');
}

/* The codes are those of UNECE Recommendation 20. Any other unit goes by its symbol alone. */
static void
write_units(GString *json, const char *unit)
{
    static const struct {
        const char *ours, *name, *code, *suffix;
    } known[] = {
        {"cd/m2", "candela per square metre", "A24", "cd/m²"},
        {"V", "volt", "VLT", "V"},
        {"A", "ampere", "AMP", "A"},
        {"mA", "milliampere", "4K", "mA"},
        {"W", "watt", "WTT", "W"},
        {"K", "kelvin", "KEL", "K"},
        {"%", "percent", "P1", "%"},
        {"ms", "millisecond", "C26", "ms"},
        {"Hz", "hertz", "HTZ", "Hz"},
        {"degC", "degree Celsius", "CEL", "°C"},
    };
    gsize i = 0;

    while (i < G_N_ELEMENTS(known) && !g_str_equal(unit, known[i].ours))
        i++;
    pc_json_open(json, "units", '{');
    pc_json_text(json, "name", i < G_N_ELEMENTS(known) ? known[i].name : unit);
    pc_json_text(json, "code", i < G_N_ELEMENTS(known) ? known[i].code : NULL);
    pc_json_text(json, "suffix", i < G_N_ELEMENTS(known) ? known[i].suffix : unit);
    pc_json_close(json, '}');
}

/* Returns (transfer full); NULL without a limit. */
static char *
validator_of(const PcMeasurement *item)
{
    const PcLimit limit = item->limit;

    if (item->text != NULL)
        return item->expected != NULL ? g_strdup_printf("'x' is equal to '%s'", item->expected) : NULL;
    if (!pc_limit_judges(limit))
        return NULL;
    if (limit.min == limit.max)
        return g_strdup_printf("x == %s", pc_number_text(limit.min).text);

    GString *text = g_string_new(NULL);
    if (!isnan(limit.min))
        g_string_append_printf(text, "%s <= ", pc_number_text(limit.min).text);
    if (!isnan(limit.min) && item->guard_band > 0)
        g_string_append_printf(text, "Marginal:%s <= ", pc_number_text(limit.min + item->guard_band).text);
    g_string_append_c(text, 'x');
    if (!isnan(limit.max) && item->guard_band > 0)
        g_string_append_printf(text, " <= Marginal:%s", pc_number_text(limit.max - item->guard_band).text);
    if (!isnan(limit.max))
        g_string_append_printf(text, " <= %s", pc_number_text(limit.max).text);
    return g_string_free(text, FALSE);
}

/* OpenHTF passes a value that has no limit. One whose limit did not count must not look as if it met it. */
static const char *
measurement_outcome(const PcMeasurement *item, gboolean has_limit)
{
    if (item->text == NULL && !isfinite(item->value))
        return item->outcome == PC_OUTCOME_FAIL ? "FAIL" : "UNSET";
    if (item->outcome > PC_OUTCOME_PASS)
        return "FAIL";
    return item->outcome == PC_OUTCOME_PASS || !has_limit ? "PASS" : "SKIPPED";
}

static void
write_measurement(GString *json, const char *name, const PcMeasurement *item)
{
    g_autofree char *validator = validator_of(item);

    pc_json_open(json, name, '{');
    pc_json_text(json, "name", name);
    pc_json_text(json, "outcome", measurement_outcome(item, validator != NULL));
    if (item->text != NULL)
        pc_json_text(json, "measured_value", item->text);
    else if (isfinite(item->value))
        pc_json_number(json, "measured_value", item->value);
    if (item->unit != NULL && *item->unit != '\0')
        write_units(json, item->unit);
    if (validator != NULL) {
        pc_json_open(json, "validators", '[');
        pc_json_text(json, NULL, validator);
        pc_json_close(json, ']');
    }
    pc_json_close(json, '}');
}

/* Returns whether any is marginal. */
static gboolean
write_measurements(GString *json, const Phase *phase)
{
    gboolean marginal = FALSE;

    pc_json_open(json, "measurements", '{');
    for (guint i = 0; i < phase->record->measurements->len; i++) {
        const PcMeasurement *item = phase->record->measurements->pdata[i];
        guint attempt;
        const char *name = pc_attempt_split(item->id, &attempt);

        if (!g_str_equal(item->step, phase->step->id) || (name != NULL ? attempt : 0) != phase->attempt)
            continue;
        write_measurement(json, name != NULL ? name : item->id, item);
        marginal |= pc_measurement_is_marginal(item);
    }
    pc_json_close(json, '}');
    return marginal;
}

static void
write_attachment(GString *json, const char *name, const char *type, GBytes *bytes)
{
    g_autofree char *sha1 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA1, bytes);
    g_autofree char *data = g_base64_encode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));

    pc_json_open(json, name, '{');
    pc_json_text(json, "mimetype", type);
    pc_json_text(json, "sha1", sha1);
    pc_json_text(json, "data", data);
    pc_json_close(json, '}');
}

static void
write_attachments(GString *json, const Phase *phase)
{
    const PcRecord *record = phase->record;
    const char *step = phase->attempt == 0 ? phase->step->id : "";

    pc_json_open(json, "attachments", '{');
    if (g_str_equal(step, "edid") && record->edid != NULL)
        write_attachment(json, "edid.bin", "application/octet-stream", record->edid);
    for (guint i = 0; g_str_equal(step, "visual") && i < record->photos->len; i++) {
        const PcPhoto *photo = record->photos->pdata[i];
        g_autofree char *name = g_strdup_printf("%u-%s", i + 1, photo->name);

        write_attachment(json, name, pc_photo_media_type(photo->data), photo->data);
    }
    pc_json_close(json, '}');
}

static void
write_options(GString *json)
{
    static const char *const unset[] = {"name", "timeout_s", "run_if", "repeat_limit"};
    static const char *const off[] = {"requires_state",    "force_repeat",  "repeat_on_measurement_fail",
                                      "repeat_on_timeout", "run_under_pdb", "stop_on_measurement_fail"};

    pc_json_open(json, "options", '{');
    for (gsize i = 0; i < G_N_ELEMENTS(unset); i++)
        pc_json_text(json, unset[i], NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(off); i++)
        pc_json_boolean(json, off[i], FALSE);
    pc_json_text(json, "phase_name_case", "KEEP");
    pc_json_close(json, '}');
}

static void
write_phase(GString *json, const Phase *phase)
{
    static const char *const outcomes[][2] = {
        [PC_OUTCOME_NOT_RUN] = {"SKIP", "SKIP"},  [PC_OUTCOME_INFO] = {"PASS", "CONTINUE"},
        [PC_OUTCOME_PASS] = {"PASS", "CONTINUE"}, [PC_OUTCOME_ERROR] = {"ERROR", "STOP"},
        [PC_OUTCOME_ABORTED] = {"ERROR", "STOP"}, [PC_OUTCOME_FAIL] = {"FAIL", "CONTINUE"},
    };
    const char *outcome = phase->attempt > 0 ? "SKIP" : outcomes[phase->step->outcome][0];

    pc_json_open(json, NULL, '{');
    pc_json_text(json, "name", phase->step->id);
    pc_json_integer(json, "descriptor_id", phase->number);
    write_code_info(json, "codeinfo");
    pc_json_integer(json, "start_time_millis", phase->start_ms);
    pc_json_integer(json, "end_time_millis", phase->end_ms);
    pc_json_text(json, "outcome", outcome);
    pc_json_open(json, "result", '{');
    pc_json_text(json, "phase_result", phase->attempt > 0 ? "REPEAT" : outcomes[phase->step->outcome][1]);
    pc_json_close(json, '}');
    write_marginal(json, g_str_equal(outcome, "PASS"), write_measurements(json, phase));
    pc_json_text(json, "subtest_name", NULL);
    write_attachments(json, phase);
    write_options(json);
    write_empty(json, "diagnosers", "[]");
    write_empty(json, "diagnosis_results", "[]");
    write_empty(json, "failure_diagnosis_results", "[]");
    pc_json_close(json, '}');
}

/* A record has each step's duration but not its start, so the phases are laid end to end. */
static void
write_step(GString *json, Phase *phase, const PcStepResult *step)
{
    gboolean measured = FALSE;
    guint retries = 0;

    for (guint i = 0; i < phase->record->measurements->len; i++) {
        const PcMeasurement *item = phase->record->measurements->pdata[i];
        guint attempt;

        if (!g_str_equal(item->step, step->id))
            continue;
        measured = TRUE;
        if (pc_attempt_split(item->id, &attempt) != NULL)
            retries = MAX(retries, MIN(attempt, phase->record->measurements->len));
    }
    if (step->outcome == PC_OUTCOME_NOT_RUN && !measured)
        return;
    phase->step = step;
    phase->number++;
    phase->start_ms = phase->end_ms;
    for (phase->attempt = 1; phase->attempt <= retries; phase->attempt++)
        write_phase(json, phase);
    phase->attempt = 0;
    phase->end_ms = MIN(phase->start_ms + to_ms(step->duration_s),
                        phase->record->started_ms + to_ms(phase->record->duration_s));
    write_phase(json, phase);
}

static void
write_phases(GString *json, const PcRecord *record)
{
    g_autoptr(GHashTable) unlisted = g_hash_table_new(g_str_hash, g_str_equal);
    Phase phase = {.record = record, .end_ms = record->started_ms};

    pc_json_open(json, "phases", '[');
    for (guint i = 0; i < record->steps->len; i++)
        write_step(json, &phase, record->steps->pdata[i]);
    /* No measurement is left out for want of its step. */
    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *item = record->measurements->pdata[i];

        if (pc_record_step(record, item->step) == NULL && g_hash_table_add(unlisted, item->step))
            write_step(json, &phase, &(PcStepResult){.id = item->step, .outcome = PC_OUTCOME_NOT_RUN});
    }
    pc_json_close(json, ']');
}

static void
write_details(GString *json, const PcRecord *record)
{
    pc_json_open(json, "outcome_details", '[');
    for (guint i = 0; i < record->steps->len; i++) {
        const PcStepResult *step = record->steps->pdata[i];

        if (step->outcome <= PC_OUTCOME_PASS || step->message == NULL)
            continue;
        pc_json_open(json, NULL, '{');
        pc_json_text(json, "code", step->cause != NULL ? step->cause : step->id);
        pc_json_text(json, "description", step->message);
        pc_json_close(json, '}');
    }
    pc_json_close(json, ']');
}

/* TofuPilot's importer needs procedure_id and part_number. */
static void
write_metadata(GString *json, const PcRecord *record)
{
    pc_json_open(json, "metadata", '{');
    pc_json_text(json, "test_name", record->plan.name);
    write_empty(json, "config", "{}");
    pc_json_text(json, "procedure_id", record->plan.name);
    pc_json_text(json, "part_number", record->model.name);
    pc_json_text(json, "run_id", record->id);
    pc_json_text(json, "lot", record->lot);
    pc_json_text(json, "operator", record->operator_name);
    pc_json_boolean(json, "simulated", record->simulated);
    pc_json_open(json, "deviations", '[');
    for (guint i = 0; i < record->deviations->len; i++)
        pc_json_text(json, NULL, record->deviations->pdata[i]);
    pc_json_close(json, ']');
    pc_json_text(json, "specification", record->specification);
    pc_json_text(json, "software", record->software);
    pc_json_close(json, '}');
}

static void
write_record(GString *json, const PcRecord *record)
{
    static const char *const unused[] = {"subtests", "branches", "diagnosers", "diagnoses", "log_records"};
    g_autofree char *outcome = g_ascii_strup(pc_outcome_name(record->verdict), -1);

    pc_json_open(json, NULL, '{');
    pc_json_text(json, "dut_id", record->serial);
    pc_json_text(json, "station_id", record->station != NULL ? record->station : "");
    pc_json_integer(json, "start_time_millis", record->started_ms);
    pc_json_integer(json, "end_time_millis", record->started_ms + to_ms(record->duration_s));
    pc_json_text(json, "outcome", outcome);
    write_details(json, record);
    write_marginal(json, record->verdict == PC_OUTCOME_PASS, record->marginal);
    write_code_info(json, "code_info");
    write_metadata(json, record);
    write_phases(json, record);
    for (gsize i = 0; i < G_N_ELEMENTS(unused); i++)
        write_empty(json, unused[i], "[]");
    pc_json_close(json, '}');
    g_string_append_c(json, '\n');
}

/* Good on any file system, and never a path, a hidden file or an option. */
static char *
name_part(const char *text)
{
    char *part =
        g_strcanon(g_strndup(text, NAME_PART_BYTES), G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "-", '_');

    if (*part == '-')
        *part = '_';
    return part;
}

static gboolean
write_file(const PcRecord *record, gpointer data, GError **error)
{
    PcExport *self = data;
    g_autofree char *serial = name_part(record->serial);
    g_autofree char *id = name_part(record->id);
    g_autofree char *name = g_strdup_printf("%s_%s.json", serial, id);
    g_autofree char *path = g_build_filename(self->folder, name, NULL);
    g_autoptr(PcOutput) output = pc_output_open(path, pc_store_file(self->store), error);

    if (output == NULL)
        return FALSE;
    write_record(pc_output_buffer(output), record);
    self->n_runs++;
    return pc_output_commit(output, error);
}

gboolean
pc_export_openhtf(PcExport *self, GError **error)
{
    if (self->folder == NULL || *self->folder == '\0' || g_str_equal(self->folder, "-"))
        return pc_fail(error, PC_ERROR_INVALID, "openhtf writes a file for each run; add --output FOLDER");
    if (g_mkdir_with_parents(self->folder, 0777) != 0)
        return pc_fail(error, PC_ERROR_INVALID, "cannot make the folder %s: %s; give another to --output",
                       self->folder, g_strerror(errno));
    return pc_store_foreach(self->store, self->filter, write_file, self, error);
}

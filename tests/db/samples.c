#include "samples.h"

#include <sqlite3.h>

static PcMeasurement *
add_number(PcRecord *record, const char *id, const char *unit, double value, PcLimit limit)
{
    PcMeasurement *item = pc_record_add_measurement(record, id, "power", unit);

    item->value = value;
    item->limit = limit;
    item->outcome = pc_limit_judge(limit, value);
    return item;
}

static void
add_trace(PcRecord *record, const char *id)
{
    PcTrace *trace = pc_record_add_trace(record, id, "mA");

    trace->start_ms = -0.5;
    trace->interval_ms = 0.01;
    for (int i = 0; i < PC_TRACE_MAX_POINTS; i++) {
        const float value = i == 7 ? NAN : (float)(900 * sin(i / 50.0) * exp(-i / 200.0));

        g_array_append_val(trace->values, value);
    }
}

static void
add_findings(PcRecord *record)
{
    PcStepResult *step = pc_record_add_step(record, "power");

    step->outcome = PC_OUTCOME_FAIL;
    step->duration_s = 1.25;
    step = pc_record_add_step(record, "colour");
    step->outcome = PC_OUTCOME_ERROR;
    step->message = g_strdup("no reply in 2000 ms");
    step->cause = g_strdup("timeout");
    step->instrument = g_strdup("colorimeter");
    pc_record_add_step(record, "contrast")->outcome = PC_OUTCOME_NOT_RUN;

    add_number(record, "power.idd", "mA", 263.5, (PcLimit){NAN, 200, 250});
    PcMeasurement *vendor = pc_record_add_measurement(record, "edid.vendor", "edid", "");

    vendor->text = g_strdup("AUO");
    vendor->expected = g_strdup("AUO");
    vendor->outcome = PC_OUTCOME_PASS;
    add_number(record, "offset", "V", -0.125, PC_LIMIT_NONE);
    add_trace(record, "inrush.current");
}

PcRecord *
pc_sample_record(const char *serial)
{
    static const guint8 edid[256] = {0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00, [255] = 0x5a};
    PcRecord *record = pc_record_new();

    record->id = g_uuid_string_random();
    record->serial = g_strdup(serial);
    record->hw = g_strdup("0A");
    record->fw = g_strdup("1");
    record->date_code = g_strdup("0926");
    pc_source_set(&record->model, "M1", "model-hash", "[model]\nname=M1\n");
    pc_source_set(&record->plan, "standard", "plan-hash", "[plan]\n");
    record->specification = g_strdup("rev 1.0");
    record->lot = g_strdup("L1");
    record->operator_name = g_strdup("夜班");
    record->station = g_strdup("IQC-1");
    record->software = g_strdup("9.8.7");
    record->simulated = TRUE;
    record->started_ms = PC_SAMPLE_START_MS;
    record->duration_s = 1843.2;
    record->verdict = PC_OUTCOME_FAIL;
    record->edid = g_bytes_new_static(edid, sizeof edid);
    pc_record_add_deviation(record, "warmup");
    pc_record_add_deviation(record, "points");
    pc_record_add_instrument(record, "colorimeter", "ca410", "CA-410,00840,CA-VP427,Ver.1.10.0000,80000000");
    pc_record_set_fact(record, "scan", serial);
    add_findings(record);
    return record;
}

PcRecord *
pc_sample_standard_record(const char *serial)
{
    PcRecord *record = pc_sample_record(serial);
    g_autofree char *model_text = g_strnfill(6000, '#');

    pc_source_set(&record->model, "B140XTN02.4", "model-hash", model_text);
    /* Three values at each of 13 points, and 40 for power, EDID, colour and conditions. */
    for (int i = 0; i < 3 * 13 + 40; i++) {
        g_autofree char *id = g_strdup_printf("point.13.%d.luminance", i);

        add_number(record, id, "cd/m2", g_test_rand_double_range(200, 240), (PcLimit){187, 220, NAN});
    }
    for (int i = 0; i < 9; i++) {
        g_autofree char *id = g_strdup_printf("step-number-%d", i);

        pc_record_add_step(record, id)->duration_s = 1.1;
        pc_record_add_instrument(record, id, "rigol-dp800",
                                 "RIGOL TECHNOLOGIES,DP832,DP8C000000000,00.01.16");
    }
    add_trace(record, "inrush.vdd");
    return record;
}

PcStore *
pc_sample_store(const char *name)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = pc_test_path(name);
    PcStore *store = pc_store_open(path, TRUE, &error);

    g_assert_no_error(error);
    return store;
}

void
pc_sample_add(PcStore *store, const PcRecord *record)
{
    g_autoptr(GError) error = NULL;
    const gboolean added = pc_store_add(store, record, &error);

    g_assert_no_error(error);
    g_assert_true(added);
}

void
pc_sample_add_four(PcStore *store)
{
    static const struct {
        const char *id, *serial, *model, *lot;
        PcOutcome verdict;
        int second;
    } runs[] = {
        {"id-3", "A", "M1", "L2", PC_OUTCOME_PASS, 3},
        {"id-0", "A", "M1", "L1", PC_OUTCOME_FAIL, 0},
        {"id-2", "C", "M2", "L1", PC_OUTCOME_ERROR, 2},
        {"id-1", "B", "M1", "L2", PC_OUTCOME_PASS, 1},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(runs); i++) {
        g_autoptr(PcRecord) record = pc_sample_record(runs[i].serial);

        g_free(record->id);
        g_free(record->lot);
        record->id = g_strdup(runs[i].id);
        record->lot = g_strdup(runs[i].lot);
        pc_source_set(&record->model, runs[i].model, runs[i].model, runs[i].model);
        record->verdict = runs[i].verdict;
        record->started_ms += 1000 * runs[i].second;
        if (record->verdict != PC_OUTCOME_FAIL)
            g_ptr_array_set_size(record->measurements, 0);
        if (record->verdict == PC_OUTCOME_PASS) {
            add_number(record, "contrast", "", 450, (PcLimit){400, NAN, NAN});
            add_number(record, "power.idd", "mA", 180, (PcLimit){NAN, 200, 240});
        }
        pc_sample_add(store, record);
    }
}

static gboolean
keep_copy(const PcRecord *record, gpointer records, GError **error)
{
    g_ptr_array_add(records, pc_record_copy(record));
    return TRUE;
}

GPtrArray *
pc_sample_read(PcStore *store, const PcFilter *filter)
{
    g_autoptr(GError) error = NULL;
    GPtrArray *records = g_ptr_array_new_with_free_func((GDestroyNotify)pc_record_free);

    pc_store_foreach(store, filter, keep_copy, records, &error);
    g_assert_no_error(error);
    return records;
}

void
pc_assert_serials(PcStore *store, const PcFilter *filter, const char *expected)
{
    g_autoptr(GPtrArray) records = pc_sample_read(store, filter);
    g_autoptr(GString) serials = g_string_new(NULL);

    for (guint i = 0; i < records->len; i++)
        g_string_append_printf(serials, "%s%s", i > 0 ? " " : "", ((PcRecord *)records->pdata[i])->serial);
    g_assert_cmpstr(serials->str, ==, expected);
}

#define SAME_TEXT(field) g_assert_cmpstr(found->field, ==, expected->field)
#define SAME_INTEGER(field) g_assert_cmpint(found->field, ==, expected->field)
#define SAME_REAL(field)                                                                                     \
    g_assert_true(found->field == expected->field || (isnan(found->field) && isnan(expected->field)))
#define SAME_ITEMS(field, assert_same)                                                                       \
    SAME_INTEGER(field->len);                                                                                \
    for (guint i = 0; i < expected->field->len; i++)                                                         \
    assert_same(found->field->pdata[i], expected->field->pdata[i])

static void
assert_same_name(const char *found, const char *expected)
{
    g_assert_cmpstr(found, ==, expected);
}

static void
assert_same_source(const PcSource *found, const PcSource *expected)
{
    SAME_TEXT(name);
    SAME_TEXT(sha256);
    SAME_TEXT(text);
}

static void
assert_same_step(const PcStepResult *found, const PcStepResult *expected)
{
    SAME_TEXT(id);
    SAME_INTEGER(outcome);
    SAME_TEXT(message);
    SAME_TEXT(cause);
    SAME_TEXT(instrument);
    SAME_REAL(duration_s);
}

static void
assert_same_measurement(const PcMeasurement *found, const PcMeasurement *expected)
{
    SAME_TEXT(id);
    SAME_TEXT(step);
    SAME_REAL(value);
    SAME_TEXT(text);
    SAME_TEXT(expected);
    SAME_TEXT(unit);
    SAME_REAL(limit.min);
    SAME_REAL(limit.typ);
    SAME_REAL(limit.max);
    SAME_INTEGER(outcome);
}

static void
assert_same_instrument(const PcInstrumentUse *found, const PcInstrumentUse *expected)
{
    SAME_TEXT(role);
    SAME_TEXT(driver);
    SAME_TEXT(identity);
}

static void
assert_same_fact(const PcFact *found, const PcFact *expected)
{
    SAME_TEXT(key);
    SAME_TEXT(value);
}

/* To one part in 65534 of the range, and exactly at both peaks. */
static void
assert_same_trace(const PcTrace *found, const PcTrace *expected)
{
    float low = INFINITY;
    float high = -INFINITY;

    SAME_TEXT(id);
    SAME_TEXT(unit);
    SAME_REAL(start_ms);
    SAME_REAL(interval_ms);
    SAME_INTEGER(values->len);
    for (guint i = 0; i < expected->values->len; i++) {
        low = fminf(low, g_array_index(expected->values, float, i));
        high = fmaxf(high, g_array_index(expected->values, float, i));
    }
    for (guint i = 0; i < expected->values->len; i++) {
        const float stored = g_array_index(found->values, float, i);
        const float value = g_array_index(expected->values, float, i);

        if (isnan(value))
            g_assert_true(isnan(stored));
        else if (value == low || value == high)
            g_assert_cmpfloat(stored, ==, value);
        else
            g_assert_cmpfloat_with_epsilon(stored, value, (high - low) / 65534);
    }
}

void
pc_assert_same_record(const PcRecord *found, const PcRecord *expected)
{
    SAME_TEXT(id);
    SAME_TEXT(serial);
    SAME_TEXT(hw);
    SAME_TEXT(fw);
    SAME_TEXT(date_code);
    SAME_TEXT(specification);
    SAME_TEXT(lot);
    SAME_TEXT(operator_name);
    SAME_TEXT(station);
    SAME_TEXT(software);
    SAME_INTEGER(simulated);
    SAME_INTEGER(started_ms);
    SAME_REAL(duration_s);
    SAME_INTEGER(verdict);
    assert_same_source(&found->model, &expected->model);
    assert_same_source(&found->plan, &expected->plan);
    SAME_ITEMS(deviations, assert_same_name);
    SAME_ITEMS(steps, assert_same_step);
    SAME_ITEMS(measurements, assert_same_measurement);
    SAME_ITEMS(instruments, assert_same_instrument);
    SAME_ITEMS(facts, assert_same_fact);
    SAME_ITEMS(traces, assert_same_trace);
    g_assert_true(found->edid == NULL || expected->edid == NULL ? found->edid == expected->edid
                                                                : g_bytes_equal(found->edid, expected->edid));
}

static int
append_row(void *rows, int n_columns, char **values, char **names)
{
    for (int i = 0; i < n_columns; i++)
        g_string_append_printf(rows, "%s%c", values[i] != NULL ? values[i] : "",
                               i + 1 < n_columns ? '|' : '\n');
    return 0;
}

void
pc_assert_sql(const char *path, const char *script, const char *expected)
{
    g_autoptr(GString) rows = g_string_new(NULL);
    sqlite3 *handle = NULL;

    if (sqlite3_open(path, &handle) != SQLITE_OK ||
        sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL) != SQLITE_OK ||
        sqlite3_exec(handle, script, append_row, rows, NULL) != SQLITE_OK)
        g_error("%s: %s", script, sqlite3_errmsg(handle));
    sqlite3_close(handle);
    g_assert_cmpstr(rows->str, ==, expected);
}

GBytes *
pc_sample_bytes(const char *path)
{
    char *data = NULL;
    gsize length = 0;

    g_assert_true(g_file_get_contents(path, &data, &length, NULL));
    return g_bytes_new_take(data, length);
}

void
pc_assert_unchanged(const char *path, GBytes *before)
{
    g_autoptr(GBytes) after = pc_sample_bytes(path);

    g_assert_true(g_bytes_equal(before, after));
}

void
pc_assert_folder(const char *path, const char *expected)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    g_autoptr(GString) joined = g_string_new(NULL);
    GList *names = NULL;
    const char *name;

    while ((name = g_dir_read_name(entries)) != NULL)
        names = g_list_insert_sorted(names, g_strdup(name), (GCompareFunc)g_strcmp0);
    for (const GList *link = names; link != NULL; link = link->next)
        g_string_append_printf(joined, "%s%s", link != names ? " " : "", (const char *)link->data);
    g_list_free_full(names, g_free);
    g_assert_cmpstr(joined->str, ==, expected);
}

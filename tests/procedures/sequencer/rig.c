#include "rig.h"

#include "record-json.h"

const char *const rig_models[5] = {"B140XTN02.E", "B140XTN02.4", "B140HAN01.2", "B140RTN03.2", "G156HAN01.0"};

static const PcLabel label = {.serial = (char *)"AY12Z3W4M567-Q8B9C0", .raw = (char *)"AY12Z3W4M567-Q8B9C0"};

static void
on_log(gpointer data, double t_ms, const char *event, gboolean on, const char *rule)
{
    if (rule != NULL)
        g_string_append_printf(data, "!%s ", rule);
    else
        g_string_append_printf(data, "%s%c ", event, on ? '+' : '-');
}

static PcIni *
station_without(PcSimBench *sim, const char *without)
{
    g_autofree char *text = pc_sim_bench_station_text(sim);
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_auto(GStrv) groups = g_strsplit(without != NULL ? without : "", " ", -1);

    g_assert_true(g_key_file_load_from_data(file, text, (gsize)-1, G_KEY_FILE_NONE, NULL));
    for (gsize i = 0; groups[i] != NULL; i++)
        g_assert_true(g_key_file_remove_group(file, groups[i], NULL));

    g_autofree char *rest = g_key_file_to_data(file, NULL, NULL);
    return pc_ini_parse("station.ini", rest, NULL);
}

Rig *
rig_new(const char *model, const char *without)
{
    return rig_new_with(model, without, NULL);
}

Rig *
rig_new_with(const char *model, const char *without, const char *driver)
{
    Rig *self = g_new0(Rig, 1);
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) steps = pc_sequencer_step_ids();
    g_autofree char *site = pc_test_path("site");

    self->catalog = pc_catalog_load((const char *[]){site, NULL}, (const char *const *)steps, NULL, &error);
    g_assert_no_error(error);
    self->sim = pc_sim_bench_new();
    g_assert_true(driver == NULL || pc_sim_bench_choose(self->sim, driver, NULL));
    self->world = pc_sim_bench_world(self->sim);
    self->log = g_string_new(NULL);
    pc_sim_world_set_log(self->world, on_log, self->log);

    g_autoptr(PcIni) ini = station_without(self->sim, without);
    PcHost *host = pc_sim_bench_host(self->sim);
    self->bench = pc_bench_new(host, ini);
    self->person = pc_sim_operator_new(host, pc_ini_text(ini, "station", "simulated_operator", NULL));
    self->cancellable = g_cancellable_new();
    self->job = (PcJob){
        .catalog = self->catalog,
        .model = pc_catalog_model(self->catalog, model, &error),
        .label = &label,
        .station = "test",
        .simulated = TRUE,
        .warmup = PC_WARMUP_NONE,
    };
    g_assert_no_error(error);
    rig_use_plan(self, "standard");
    return self;
}

void
rig_free(Rig *self)
{
    pc_bench_free(self->bench);
    pc_sim_operator_free(self->person);
    pc_sim_bench_free(self->sim);
    pc_catalog_free(self->catalog);
    g_object_unref(self->cancellable);
    g_string_free(self->log, TRUE);
    g_free(self);
}

void
rig_use_plan(Rig *self, const char *name)
{
    self->job.plan = pc_catalog_plan(self->catalog, name, NULL);
    g_assert_nonnull(self->job.plan);
}

void
rig_load(Rig *self, const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *content = g_strconcat("[panel]\n", text, NULL);
    g_autofree char *path = pc_test_write("panel.ini", content, -1);
    g_autoptr(PcVirtualPanel) file = pc_virtual_panel_load(path, NULL, &error);
    PcSimPanel panel;

    g_assert_no_error(error);
    pc_virtual_panel_fill(file, self->job.model, self->job.label->serial, &panel, &error);
    g_assert_no_error(error);
    pc_sim_world_load(self->world, &panel);
    g_string_truncate(self->log, 0);
}

static void
on_event(const PcEvent *event, gpointer data)
{
    Rig *self = data;

    self->power = event->power;
    if (self->on_event != NULL)
        self->on_event(self, event);
}

PcRecord *
rig_try(Rig *self, GError **error)
{
    const PcFrontEnd front_end = {self->person, on_event, self};

    return pc_sequencer_run(&self->job, self->bench, &front_end, self->cancellable, error);
}

PcRecord *
rig_inspect(Rig *self, const char *text)
{
    g_autoptr(GError) error = NULL;

    rig_load(self, text);

    PcRecord *record = rig_try(self, &error);
    g_assert_no_error(error);
    if (strchr(self->log->str, '!') != NULL)
        g_error("the panel was ill-treated: %s", self->log->str);
    if (self->bench->fixture != NULL) {
        g_assert_false(pc_sim_world_is_powered(self->world));
        g_assert_cmpint(self->power, ==, PC_POWER_OFF);
    }
    g_assert_cmpuint(record->steps->len, ==, self->job.plan->steps->len + 2);
    return record;
}

static void
fail_with_record(const PcRecord *record, const char *what, const char *expected)
{
    g_autoptr(GString) json = g_string_new(NULL);

    pc_record_write_json(record, json);
    g_error("%s is not %s in %s", what, expected, json->str);
}

void
assert_verdict(const PcRecord *record, PcOutcome verdict)
{
    if (record->verdict != verdict)
        fail_with_record(record, "the verdict", pc_outcome_name(verdict));
}

void
assert_step(const PcRecord *record, const char *id, PcOutcome outcome, const char *cause)
{
    const PcStepResult *step = pc_record_step(record, id);

    if (step == NULL || step->outcome != outcome)
        fail_with_record(record, id, pc_outcome_name(outcome));
    else
        g_assert_cmpstr(step->cause, ==, cause);
}

const PcMeasurement *
measured(const PcRecord *record, const char *id)
{
    const PcMeasurement *measurement = pc_record_measurement(record, id);

    if (measurement == NULL)
        fail_with_record(record, id, "measured");
    return measurement;
}

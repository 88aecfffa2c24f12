#include "replay.h"

#include "racking.h"
#include "taped-calibration.h"
#include "taped.h"

/* What may stand before a piece of work, as taped.c puts it. */
static const char *const keys[] = {
    "model", "plan",     "started",       "serial", "scan",   "hw",   "fw",    "date_code", "station_name",
    "lot",   "operator", "retest_reason", "points", "warmup", "rack", "mount", "envelope"};

struct PcReplay {
    PcStation *station;
    PcBench *bench;
    PcTape *tape;
    PcCatalog *catalog;
    GHashTable *settings; /* of the work at hand */
    PcTapedCalibration calibration;
    PcEnvelope envelope;
    PcOutcome verdict; /* of the last run */
    char *step;        /* that was under way when the tape stopped */
};

static const PcModel *
shelve_model(PcReplay *self, const char *text, GError **error)
{
    g_autoptr(PcIni) ini = pc_ini_parse("the trace's model", text, error);
    PcModel *model = ini != NULL ? pc_model_read(ini, error) : NULL;

    if (model != NULL)
        pc_catalog_put_model(self->catalog, model);
    return model;
}

PcReplay *
pc_replay_open(const char *path, GError **error)
{
    g_autoptr(PcReplay) self = g_new0(PcReplay, 1);

    self->settings = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    self->station = pc_station_open_trace(path, error);
    self->catalog = self->station != NULL ? pc_builtin_catalog_load(error) : NULL;
    if (self->catalog == NULL)
        return NULL;
    self->bench = pc_station_bench(self->station);
    self->tape = self->bench->host->tape;
    for (;;) {
        g_autofree char *text = pc_tape_take(self->tape, "site_model");

        if (text == NULL || pc_tape_fault(self->tape) != NULL)
            return g_steal_pointer(&self);
        if (shelve_model(self, text, error) == NULL)
            return NULL;
    }
}

void
pc_replay_free(PcReplay *self)
{
    pc_station_free(self->station);
    pc_catalog_free(self->catalog);
    g_hash_table_unref(self->settings);
    pc_taped_calibration_clear(&self->calibration);
    g_free(self->step);
    g_free(self);
}

static void
take_settings(PcReplay *self)
{
    g_hash_table_remove_all(self->settings);
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        g_hash_table_insert(self->settings, (gpointer)keys[i], pc_tape_take(self->tape, keys[i]));
    pc_taped_calibration_take(&self->calibration, self->tape);
}

static char *
setting(const PcReplay *self, const char *key)
{
    return g_hash_table_lookup(self->settings, key);
}

static PcPlan *
read_plan(const char *text, GError **error)
{
    g_auto(GStrv) steps = pc_sequencer_step_ids();
    g_autoptr(PcIni) ini = pc_ini_parse("the trace's plan", text, error);

    return ini != NULL ? pc_plan_read(ini, (const char *const *)steps, error) : NULL;
}

/* Returns (transfer full) the plan, which @job borrows. */
static PcPlan *
read_job(PcReplay *self, PcJob *job, GError **error)
{
    static const char *const needed[] = {"model", "plan", "started", "serial", "scan", "station_name"};
    const char *warmup = setting(self, "warmup");
    guint64 points = 0;

    for (gsize i = 0; i < G_N_ELEMENTS(needed); i++) {
        if (setting(self, needed[i]) == NULL) {
            pc_fail(error, PC_ERROR_INVALID, "the run has no %s", needed[i]);
            return NULL;
        }
    }
    if ((warmup != NULL && !pc_warmup_from_name(warmup, &job->warmup, error)) ||
        (setting(self, "points") != NULL &&
         !g_ascii_string_to_unsigned(setting(self, "points"), 10, 1, PC_MODEL_MAX_POINTS, &points, error)))
        return NULL;
    if (!pc_racking_parse(setting(self, "rack"), &job->rack, error))
        return NULL;
    if (setting(self, "envelope") != NULL) {
        if (!pc_envelope_from_text(&self->envelope, setting(self, "envelope"), error))
            return NULL;
        job->envelope = &self->envelope;
    }
    job->points = (guint)points;
    job->catalog = self->catalog;
    job->station = setting(self, "station_name");
    job->simulated = pc_station_is_simulated(self->station);
    job->rule = job->baseline == NULL ? pc_station_calibration(self->station)->rule : NULL;
    job->mount_tilted = setting(self, "mount") != NULL;
    job->lot = setting(self, "lot");
    job->operator_name = setting(self, "operator");
    job->retest_reason = setting(self, "retest_reason");
    job->model = shelve_model(self, setting(self, "model"), error);

    if (job->model == NULL)
        return NULL;

    PcPlan *plan = job->baseline != NULL ? pc_reference_plan_new() : read_plan(setting(self, "plan"), error);

    job->plan = plan;
    return plan;
}

static void
follow_step(const PcEvent *event, gpointer data)
{
    PcReplay *self = data;

    if (event->kind == PC_EVENT_STEP_STARTED && pc_tape_fault(self->tape) == NULL) {
        g_free(self->step);
        self->step = g_strdup(event->step->id);
    }
}

static PcRecord *
run(PcReplay *self, GError **error)
{
    const PcLabel label = {.serial = setting(self, "serial"),
                           .raw = setting(self, "scan"),
                           .hw = setting(self, "hw"),
                           .fw = setting(self, "fw"),
                           .date_code = setting(self, "date_code")};
    const PcFrontEnd front_end = {.on_event = follow_step, .data = self};
    const PcTapedCalibration *calibration = &self->calibration;
    const PcBaseline baseline = {calibration->tolerances, calibration->enrolment};
    PcJob job = {.label = &label,
                 .correction = calibration->correction,
                 .purpose = calibration->purpose,
                 .baseline = calibration->purpose != PC_PURPOSE_PRODUCTION ? &baseline : NULL};
    g_autoptr(GError) fault = NULL;
    g_autoptr(PcPlan) plan = read_job(self, &job, &fault);

    if (plan == NULL) {
        pc_tape_refuse(self->tape, fault->message);
        return NULL;
    }

    PcRecord *record = pc_taped_run(&job, self->bench, &front_end, NULL, error);

    if (record == NULL)
        return NULL;
    if (job.baseline != NULL)
        pc_reference_blame_station(record);
    self->verdict = record->verdict;
    record->simulated = TRUE;
    pc_record_set_fact(record, "replay_of", setting(self, "started"));
    return record;
}

static PcRecord *
do_work(PcReplay *self, const char *work, GError **error)
{
    if (g_str_equal(work, "run"))
        return run(self, error);
    if (g_str_equal(work, "load"))
        pc_taped_load(self->bench, NULL, setting(self, "serial"), NULL, error);
    else if (g_str_equal(work, "lamps"))
        pc_taped_show_verdict(self->bench, self->verdict);
    else if (g_str_equal(work, "make-safe"))
        pc_taped_make_safe(self->bench, error);
    else if (g_str_equal(work, "survey"))
        g_ptr_array_unref(pc_taped_survey(self->bench, NULL));
    else
        pc_tape_refuse(self->tape, "the next line begins work that this program cannot replay");
    return NULL;
}

static PcReplayStatus
tell_fault(const PcReplay *self, GError **error)
{
    const GError *fault = pc_tape_fault(self->tape);

    if (self->step != NULL)
        pc_fail(error, fault->code, "%s\n  the run of %s had reached step %s", fault->message,
                setting(self, "serial"), self->step);
    else
        g_propagate_error(error, g_error_copy(fault));
    return pc_error_is(fault, PC_ERROR_CONDITION) ? PC_REPLAY_DIVERGED : PC_REPLAY_BROKEN;
}

PcReplayStatus
pc_replay_next(PcReplay *self, PcRecord **record, GError **error)
{
    for (;;) {
        g_autoptr(GError) refusal = NULL;

        g_clear_pointer(&self->step, g_free);
        take_settings(self);

        const char *work = pc_tape_next_work(self->tape);
        g_autoptr(PcRecord) finished = work != NULL ? do_work(self, work, &refusal) : NULL;

        if (pc_tape_fault(self->tape) != NULL)
            return tell_fault(self, error);
        if (work == NULL)
            return PC_REPLAY_END;
        if (finished != NULL) {
            *record = g_steal_pointer(&finished);
            return PC_REPLAY_RUN;
        }
        if (refusal != NULL) {
            g_propagate_error(error, g_steal_pointer(&refusal));
            return PC_REPLAY_REFUSED;
        }
    }
}

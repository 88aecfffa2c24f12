#include "inspection.h"

#include "clearance.h"
#include "guard.h"
#include "racking.h"
#include "recovery.h"
#include "results.h"
#include "resume.h"
#include "store-access.h"
#include "taped.h"
#include "text-file.h"

#include <string.h>

#define JOURNAL_INTERVAL_US G_USEC_PER_SEC

struct PcInspection {
    PcCatalog *catalog;
    PcPlan *reference_plan;
    PcStation *station;
    PcVirtualPanel *virtual_panel;
    PcAfterVerdict *after_verdict; /* nullable */
    char *db_path;
    char *encoding;
    PcStore *store;
    gboolean recovery_due;
    gboolean runs_waiting;
    GPtrArray *notes;   /* of recoveries */
    PcJournal *journal; /* during a run */
    gint64 journalled_us;
    char *batch;
    char *operator_name;
    char *engineer;              /* who has allowed skipping the warm-up */
    PcJob job;                   /* all but the panel */
    GHashTable *suitable_models; /* those that have passed check_model() */
    const PcFrontEnd *front_end; /* during a run */
    gboolean guarded;
    PcGuard *guard; /* from the first run on */
    PcPowerState reported_power;
    PcPowerState power; /* as the last run left it; one that was refused switched nothing */
};

void
pc_specimen_free(PcSpecimen *self)
{
    pc_label_free(self->label);
    g_free(self->lot);
    g_free(self->retest_reason);
    g_free(self);
}

gboolean
pc_name_check(const char *what, const char *text, GError **error)
{
    if (text == NULL)
        return TRUE;
    if (!g_utf8_validate(text, -1, NULL))
        return pc_fail(error, PC_ERROR_INVALID, "the %s is not UTF-8 text; set the terminal to UTF-8", what);
    return g_utf8_strlen(text, -1) <= PC_NAME_MAX_CHARS ||
           pc_fail(error, PC_ERROR_INVALID, "the %s is too long; shorten it to %d characters", what,
                   PC_NAME_MAX_CHARS);
}

char *
pc_name_trim(const char *text)
{
    g_autofree char *trimmed = text != NULL ? g_strstrip(g_strdup(text)) : NULL;

    return trimmed != NULL && *trimmed != '\0' ? g_steal_pointer(&trimmed) : NULL;
}

static gboolean
replace_name(char **slot, const char *what, const char *text, GError **error)
{
    if (!pc_name_check(what, text, error))
        return FALSE;
    g_free(*slot);
    *slot = pc_name_trim(text);
    return TRUE;
}

gboolean
pc_specimen_set_retest_reason(PcSpecimen *self, const char *reason, GError **error)
{
    return replace_name(&self->retest_reason, "reason for the retest", reason, error);
}

gboolean
pc_inspection_set_operator(PcInspection *self, const char *name, GError **error)
{
    if (!replace_name(&self->operator_name, "operator's name", name, error))
        return FALSE;
    self->job.operator_name = self->operator_name;
    return TRUE;
}

static gboolean
read_points(const char *text, guint *points, GError **error)
{
    g_autofree char *quoted = pc_text_excerpt(text, strlen(text));
    guint64 count = 0;

    if (!g_ascii_string_to_unsigned(text, 10, 1, PC_MODEL_MAX_POINTS, &count, NULL))
        return pc_fail(error, PC_ERROR_INVALID, "\"%s\" is not a count of points; use 5, 9 or 13", quoted);
    *points = (guint)count;
    return TRUE;
}

static gboolean
read_job(PcInspection *self, const PcInspectionOptions *options, GError **error)
{
    PcJob *job = &self->job;

    self->catalog = options->builtin_only ? pc_builtin_catalog_load(error)
                                          : pc_site_catalog_load(options->encoding, error);
    if (self->catalog == NULL || !pc_inspection_set_operator(self, options->operator_name, error))
        return FALSE;
    job->catalog = self->catalog;
    job->plan = pc_catalog_plan(self->catalog, options->plan != NULL ? options->plan : "standard", error);
    return job->plan != NULL &&
           (options->points == NULL || read_points(options->points, &job->points, error)) &&
           (options->warmup == NULL || pc_warmup_from_name(options->warmup, &job->warmup, error));
}

static gboolean
read_station(PcInspection *self, const PcInspectionOptions *options, GError **error)
{
    if (options->simulated && options->station_path != NULL)
        return pc_fail(error, PC_ERROR_INVALID, "--sim and --station name two benches; keep one");
    if (options->sim_panel_path != NULL && !options->simulated)
        return pc_fail(error, PC_ERROR_INVALID,
                       "--sim-panel needs --sim; for a served bench, give it to `panelcheck sim serve`");
    if (options->sim_panel_path != NULL) {
        self->virtual_panel = pc_virtual_panel_load(options->sim_panel_path, options->encoding, error);
        if (self->virtual_panel == NULL)
            return FALSE;
    }
    self->station = options->simulated ? pc_station_open_simulated(error)
                                       : pc_station_open(options->station_path, options->encoding, error);
    if (self->station == NULL || !pc_station_check_models(self->station, self->catalog, error))
        return FALSE;
    self->after_verdict = pc_after_verdict_new(self->station);
    self->job.station = pc_station_name(self->station);
    self->job.simulated = pc_station_is_simulated(self->station);
    return TRUE;
}

static gboolean
start_trace(PcInspection *self, const char *path, GError **error)
{
    if (!pc_station_record_trace(self->station, path, error))
        return FALSE;
    pc_taped_put_catalog(pc_station_bench(self->station), self->catalog);
    return TRUE;
}

PcInspection *
pc_inspection_new(const PcInspectionOptions *options, GError **error)
{
    g_autoptr(PcInspection) self = g_new0(PcInspection, 1);

    self->guarded = options->guarded;
    self->encoding = g_strdup(options->encoding);
    self->reference_plan = pc_reference_plan_new();
    self->recovery_due = TRUE;
    self->notes = g_ptr_array_new_with_free_func(g_free);
    self->suitable_models = g_hash_table_new(NULL, NULL);
    if (!read_job(self, options, error) || !read_station(self, options, error))
        return NULL;
    self->db_path = pc_results_path(options->db_path, self->job.simulated, error);
    return self->db_path != NULL && start_trace(self, options->trace_path, error) ? g_steal_pointer(&self)
                                                                                  : NULL;
}

/* The guard stays armed for as long as the power is in doubt. */
static void
relieve_guard(PcInspection *self)
{
    if (self->guard != NULL && !pc_inspection_may_be_powered(self))
        pc_guard_arm(self->guard, FALSE);
}

void
pc_inspection_free(PcInspection *self)
{
    relieve_guard(self);
    g_clear_pointer(&self->station, pc_station_free);
    g_clear_pointer(&self->guard, pc_guard_free);
    g_clear_pointer(&self->store, pc_store_free);
    /* This may wait, so the bench is given up first. */
    g_clear_pointer(&self->after_verdict, pc_after_verdict_free);
    g_clear_pointer(&self->virtual_panel, pc_virtual_panel_free);
    g_clear_pointer(&self->catalog, pc_catalog_free);
    pc_plan_free(self->reference_plan);
    g_hash_table_unref(self->suitable_models);
    g_free(self->operator_name);
    g_free(self->db_path);
    g_free(self->encoding);
    g_free(self->batch);
    g_free(self->engineer);
    g_ptr_array_unref(self->notes);
    g_free(self);
}

const PcCatalog *
pc_inspection_catalog(const PcInspection *self)
{
    return self->catalog;
}

PcStation *
pc_inspection_station(PcInspection *self)
{
    return self->station;
}

const PcPlan *
pc_inspection_plan(const PcInspection *self)
{
    return self->job.plan;
}

const PcPlan *
pc_inspection_reference_plan(const PcInspection *self)
{
    return self->reference_plan;
}

PcAfterVerdict *
pc_inspection_after_verdict(const PcInspection *self)
{
    return self->after_verdict;
}

const char *
pc_inspection_db_path(const PcInspection *self)
{
    return self->db_path;
}

const char *
pc_inspection_encoding(const PcInspection *self)
{
    return self->encoding;
}

void
pc_inspection_set_plan(PcInspection *self, const PcPlan *plan)
{
    if (plan != self->job.plan) {
        g_hash_table_remove_all(self->suitable_models);
        g_clear_pointer(&self->engineer, g_free);
    }
    self->job.plan = plan;
}

static gboolean
check_model(PcInspection *self, const PcModel *model, GError **error)
{
    PcJob job = self->job;
    PcSimPanel trial;

    job.model = model;
    return pc_job_check(&job, pc_station_bench(self->station), error) &&
           (self->virtual_panel == NULL ||
            pc_virtual_panel_fill(self->virtual_panel, model, "", &trial, error));
}

const PcModel *
pc_inspection_model(PcInspection *self, const char *name, GError **error)
{
    const PcModel *model = pc_catalog_model(self->catalog, name, error);

    if (model == NULL || g_hash_table_contains(self->suitable_models, model))
        return model;
    if (!check_model(self, model, error))
        return NULL;
    g_hash_table_add(self->suitable_models, (gpointer)model);
    return model;
}

PcSpecimen *
pc_inspection_admit(const PcModel *model, const char *scan, gsize length, const char *lot, GError **error)
{
    PcLabel *label =
        pc_name_check("lot", lot, error) ? pc_scan_parse(scan, length, &model->serial, error) : NULL;
    const PcSpecimen specimen = {
        .model = model, .label = label, .lot = label != NULL ? pc_name_trim(lot) : NULL};

    return label != NULL ? g_memdup2(&specimen, sizeof specimen) : NULL;
}

/* One run that must go on waiting does not stop the station. */
static void
recover(PcInspection *self)
{
    g_autoptr(GError) fault = NULL;

    g_ptr_array_set_size(self->notes, 0);
    self->recovery_due = FALSE;
    self->runs_waiting = !pc_recover_runs(self->store, self->notes, &fault);
    if (fault != NULL)
        g_ptr_array_add(self->notes, g_strconcat("warning: ", fault->message, NULL));
}

char *
pc_inspection_take_note(PcInspection *self)
{
    return self->notes->len > 0 ? g_ptr_array_steal_index(self->notes, 0) : NULL;
}

gboolean
pc_inspection_check_recovered(const PcInspection *self, GError **error)
{
    return !self->runs_waiting ||
           pc_fail(error, PC_ERROR_STORE, "an earlier run is not stored yet; see to that first");
}

void
pc_inspection_set_batch(PcInspection *self, const char *name)
{
    g_free(self->batch);
    self->batch = g_strdup(name);
}

PcStore *
pc_inspection_store(PcInspection *self, GError **error)
{
    if (self->store == NULL)
        self->store = pc_store_open(self->db_path, self->job.simulated, error);
    if (self->store != NULL && self->recovery_due)
        recover(self);
    return self->store;
}

gboolean
pc_inspection_skips_warmup(const PcInspection *self, const PcModel *model)
{
    return pc_clearance_skips_warmup(&self->job, model, self->station);
}

gboolean
pc_inspection_allow_skip(PcInspection *self, const char *engineer, GError **error)
{
    if (g_strcmp0(engineer, self->engineer) == 0)
        return TRUE;
    g_clear_pointer(&self->engineer, g_free);
    if (engineer != NULL && (pc_inspection_store(self, error) == NULL ||
                             !pc_store_audit(self->store, engineer, "skip-warmup",
                                             self->job.plan->source.name, self->job.station, error)))
        return FALSE;
    self->engineer = g_strdup(engineer);
    return TRUE;
}

static gboolean
obtain_clearance(PcInspection *self, const PcSpecimen *specimen, PcClearance *clearance, GError **error)
{
    PcJob *job = &clearance->job;

    *job = self->job;
    clearance->engineer = self->engineer;
    job->model = specimen->model;
    job->label = specimen->label;
    job->lot = specimen->lot;
    job->retest_reason = specimen->retest_reason;
    job->purpose = specimen->enrol ? PC_PURPOSE_ENROLMENT : PC_PURPOSE_PRODUCTION;
    return pc_inspection_store(self, error) != NULL &&
           pc_clearance_obtain(clearance, self->station, self->store, self->reference_plan, error);
}

gboolean
pc_inspection_clear(PcInspection *self, const PcSpecimen *specimen, gboolean *is_check, GError **error)
{
    g_auto(PcClearance) clearance = {0};
    const gboolean cleared = obtain_clearance(self, specimen, &clearance, error);

    if (is_check != NULL)
        *is_check = clearance.job.purpose == PC_PURPOSE_CHECK;
    return cleared;
}

static PcOperator *
person_at_bench(PcInspection *self, PcOperator *person)
{
    PcOperator *simulated = pc_station_simulated_operator(self->station);

    return simulated != NULL ? simulated : person;
}

/* Whether this program switches a panel that would outlast it. */
static gboolean
switches_power(PcInspection *self)
{
    return pc_station_sim_bench(self->station) == NULL && pc_station_bench(self->station)->fixture != NULL;
}

gboolean
pc_inspection_take_bench(PcInspection *self, GError **error)
{
    PcBench *bench = pc_station_bench(self->station);

    return pc_station_claim(self->station, error) &&
           (!switches_power(self) || bench->known_off || pc_taped_make_safe(bench, error));
}

/* A guard that has been killed is replaced. */
static gboolean
arm_guard(PcInspection *self, GError **error)
{
    if (!self->guarded || !switches_power(self) || (self->guard != NULL && pc_guard_arm(self->guard, TRUE)))
        return TRUE;
    if (self->guard != NULL)
        pc_guard_arm(self->guard, FALSE);
    g_clear_pointer(&self->guard, pc_guard_free);
    self->guard = pc_guard_new(self->station, error);
    return self->guard != NULL &&
           (pc_guard_arm(self->guard, TRUE) ||
            pc_fail(error, PC_ERROR_CONDITION, "the guard process has ended; test the panel again"));
}

static gboolean
ask_to_load(PcInspection *self, const PcSpecimen *specimen, PcOperator *person, GCancellable *cancellable,
            GError **error)
{
    if (!pc_inspection_check_off(self, error) || !pc_inspection_take_bench(self, error) ||
        !pc_inspection_clear(self, specimen, NULL, error) ||
        !pc_racking_leave(self->store, specimen->label->serial, error))
        return FALSE;
    /* The embedded bench is given each panel by pc_inspection_run(). */
    if (pc_station_sim_bench(self->station) != NULL)
        return pc_check_cancelled(cancellable, error);
    return pc_taped_load(pc_station_bench(self->station), person, specimen->label->serial, cancellable,
                         error);
}

gboolean
pc_inspection_await_load(PcInspection *self, const PcSpecimen *specimen, PcOperator *person,
                         GCancellable *cancellable, GError **error)
{
    return ask_to_load(self, specimen, person_at_bench(self, person), cancellable, error);
}

gboolean
pc_inspection_await_button(PcInspection *self, const PcSpecimen *specimen, GCancellable *cancellable,
                           GError **error)
{
    return ask_to_load(self, specimen, NULL, cancellable, error);
}

static gboolean
insert_virtual_panel(PcInspection *self, const PcSpecimen *specimen, const PcModel *model, GError **error)
{
    PcSimBench *embedded = pc_station_sim_bench(self->station);

    if (embedded == NULL || specimen->sim_panel == NULL)
        return pc_station_insert_panel(self->station, model, specimen->label->serial, self->virtual_panel,
                                       error);
    pc_sim_world_load(pc_sim_bench_world(embedded), specimen->sim_panel);
    return TRUE;
}

static void
warm_virtual_panel(PcInspection *self, PcRackStay stay)
{
    PcSimBench *embedded = pc_station_sim_bench(self->station);

    if (embedded != NULL && stay.racked)
        pc_sim_world_warm(pc_sim_bench_world(embedded), stay.rack_s, stay.gap_s);
}

/* A broken limit is noted at once, since it decides the verdict of a run that is cut off. */
static void
journal_event(PcInspection *self, const PcEvent *event)
{
    const gint64 now_us = g_get_monotonic_time();

    if (event->kind == PC_EVENT_STARTED || event->kind == PC_EVENT_STEP_ENDED ||
        (event->kind == PC_EVENT_MEASURED && event->measurement->outcome == PC_OUTCOME_FAIL) ||
        ((event->kind == PC_EVENT_MEASURED || event->kind == PC_EVENT_PROGRESS) &&
         now_us - self->journalled_us >= JOURNAL_INTERVAL_US)) {
        pc_journal_note(self->journal, event->record, event->elapsed_s);
        self->journalled_us = now_us;
    }
}

static void
endorse(const PcInspection *self, const PcClearance *clearance, PcRecord *record)
{
    pc_clearance_endorse(clearance, record);
    if (self->batch != NULL)
        pc_record_set_fact(record, PC_FACT_BATCH, self->batch);
}

static PcJournal *
new_journal(const PcInspection *self, const PcClearance *clearance)
{
    g_autoptr(PcRecord) endorsement = pc_record_new();

    endorse(self, clearance, endorsement);
    return pc_journal_new(self->db_path, endorsement);
}

static void
relay_event(const PcEvent *event, gpointer data)
{
    PcInspection *self = data;

    self->reported_power = event->power;
    journal_event(self, event);
    if (self->front_end->on_event != NULL)
        self->front_end->on_event(event, self->front_end->data);
}

PcRunStatus
pc_inspection_run(PcInspection *self, const PcSpecimen *specimen, const PcFrontEnd *front_end,
                  GCancellable *cancellable, PcRecord **record, GError **error)
{
    const PcFrontEnd relay = {person_at_bench(self, front_end->person), relay_event, self};
    PcBench *bench = pc_station_bench(self->station);
    g_autoptr(PcRecord) finished = NULL;
    g_autoptr(PcJournal) journal = NULL;
    g_auto(PcClearance) clearance = {0};

    if (!pc_station_claim(self->station, error) || !obtain_clearance(self, specimen, &clearance, error) ||
        !insert_virtual_panel(self, specimen, clearance.job.model, error) || !arm_guard(self, error) ||
        !pc_racking_claim(self->store, &clearance.job, error))
        return PC_RUN_REFUSED;
    warm_virtual_panel(self, clearance.job.rack);
    journal = new_journal(self, &clearance);
    self->journal = journal;
    self->front_end = front_end;
    finished = pc_taped_run(&clearance.job, bench, &relay, cancellable, error);
    self->front_end = NULL;
    self->journal = NULL;
    if (finished != NULL)
        self->power = self->reported_power;
    relieve_guard(self);
    if (finished == NULL) {
        pc_journal_discard(journal);
        return PC_RUN_REFUSED;
    }
    endorse(self, &clearance, finished);

    const gboolean stored = pc_results_keep(self->store, journal, finished, error);
    self->recovery_due = !stored || self->runs_waiting;
    if (!stored)
        return PC_RUN_NOT_STORED;
    if (self->after_verdict != NULL)
        pc_after_verdict_hand_over(self->after_verdict, finished);
    pc_taped_show_verdict(bench, finished->verdict);
    *record = g_steal_pointer(&finished);
    return PC_RUN_STORED;
}

gboolean
pc_inspection_may_be_powered(const PcInspection *self)
{
    return self->power == PC_POWER_ON || self->power == PC_POWER_UNKNOWN;
}

gboolean
pc_inspection_check_off(const PcInspection *self, GError **error)
{
    return !pc_inspection_may_be_powered(self) ||
           pc_fail(error, PC_ERROR_STILL_POWERED,
                   "the last panel may still be powered; switch the supply off");
}

gboolean
pc_inspection_make_safe(PcInspection *self, GError **error)
{
    PcBench *bench = pc_station_bench(self->station);

    if (bench->fixture == NULL)
        self->power = PC_POWER_EXTERNAL;
    else
        self->power = pc_station_claim(self->station, error) && pc_taped_make_safe(bench, error)
                          ? PC_POWER_OFF
                          : PC_POWER_UNKNOWN;
    relieve_guard(self);
    return !pc_inspection_may_be_powered(self);
}

PcPowerState
pc_inspection_power(const PcInspection *self)
{
    return self->power;
}

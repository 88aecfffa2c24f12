#include "clearance.h"

#include "curves.h"
#include "mount.h"
#include "references.h"
#include "store-access.h"
#include "store-lots.h"

static gboolean
check_certificates(const PcJob *job, const PcBench *bench, GError **error)
{
    const guint roles = pc_job_roles(job, bench);

    for (int role = 0; role < PC_N_ROLES; role++) {
        const PcInstrument *instrument = bench->instruments[role];

        if ((roles & PC_ROLE_BIT(role)) == 0 ||
            pc_certificate_state(&instrument->certificate, NULL) != PC_CERTIFICATE_EXPIRED)
            continue;

        g_autofree char *text = pc_certificate_describe(&instrument->certificate, instrument->role->name);
        return pc_fail(error, PC_ERROR_CALIBRATION, "%s (%s): %s", instrument->role->name,
                       instrument->driver->name, text);
    }
    return TRUE;
}

static gboolean
require_check(const PcClearance *self, PcStore *store, GError **error)
{
    if (self->check != NULL)
        return self->check->verdict == PC_OUTCOME_PASS ||
               pc_fail(error, PC_ERROR_CHECK_FAILED,
                       "station %s failed today's check; mend it, then check reference panel %s again",
                       self->job.station, self->check->serial);

    g_autofree char *serials = pc_references_serials(store, error);
    if (serials == NULL)
        return FALSE;
    if (*serials == '\0')
        return pc_fail(error, PC_ERROR_INVALID,
                       "station %s requires a daily check, but has no reference panel; enrol one with "
                       "`panelcheck reference enrol`",
                       self->job.station);
    return pc_fail(error, PC_ERROR_CHECK_DUE,
                   "station %s has not passed today's check; scan a reference panel (%s), or use "
                   "`panelcheck reference check`",
                   self->job.station, serials);
}

/* The panel is powered as the model that it was enrolled as, whichever is chosen, and is warmed as it was
 * then: luminance falls by some percent while a backlight warms. */
static gboolean
make_check(PcClearance *self, GError **error)
{
    const gboolean was_cold =
        g_ptr_array_find_with_equal_func(self->enrolment->deviations, "warmup", g_str_equal, NULL);

    self->job.purpose = PC_PURPOSE_CHECK;
    self->job.warmup = was_cold ? PC_WARMUP_NONE : PC_WARMUP_FULL;
    self->job.model = pc_catalog_model(self->job.catalog, self->enrolment->model.name, error);
    self->baseline.enrolment = self->enrolment;
    return self->job.model != NULL;
}

static gboolean
find_envelope(PcClearance *self, PcStore *store, GError **error)
{
    PcJob *job = &self->job;
    const PcWarmup warmup = job->warmup != PC_WARMUP_OF_PLAN ? job->warmup : job->plan->warmup;

    if (warmup != PC_WARMUP_STABLE || job->purpose != PC_PURPOSE_PRODUCTION || job->model->warmup_s <= 0)
        return TRUE;
    job->envelope = &self->envelope;
    return pc_curves_learn(store, job->model, &self->envelope, error) &&
           pc_envelope_check(job->envelope, job->model, error);
}

/* Each run hands the doubt on until somebody has levelled the mount, so the station's last one tells. */
static gboolean
recall_mount(PcJob *job, const PcBench *bench, PcStore *store, GError **error)
{
    static const PcPurpose purposes[] = {PC_PURPOSE_PRODUCTION, PC_PURPOSE_ENROLMENT, PC_PURPOSE_CHECK};
    g_autoptr(PcRecord) last = NULL;

    if (bench->colorimeter == NULL || bench->colorimeter->max_tilt_deg <= 0)
        return TRUE;
    for (gsize i = 0; i < G_N_ELEMENTS(purposes); i++) {
        const PcFilter filter = {
            .station = job->station, .purpose = purposes[i], .since_ms = last != NULL ? last->started_ms : 0};
        g_autoptr(GPtrArray) runs = pc_store_newest(store, &filter, PC_PARTS_NONE, 1, error);

        if (runs == NULL)
            return FALSE;
        if (runs->len > 0) {
            pc_record_free(last);
            last = g_ptr_array_steal_index(runs, 0);
        }
    }
    if (last == NULL)
        return TRUE;

    const PcFilter filter = {.run_id = last->id, .fact = PC_FACT_MOUNT};
    g_autoptr(GPtrArray) tilted = pc_store_newest(store, &filter, PC_PARTS_NONE, 1, error);
    job->mount_tilted = tilted != NULL && tilted->len > 0;
    return tilted != NULL;
}

/* The embedded bench is for trying things out, and tests no panel. */
gboolean
pc_clearance_skips_warmup(const PcJob *job, const PcModel *model, PcStation *station)
{
    const PcWarmup warmup = job->warmup != PC_WARMUP_OF_PLAN ? job->warmup : job->plan->warmup;

    if (warmup != PC_WARMUP_NONE || (model != NULL && model->warmup_s <= 0) ||
        pc_station_sim_bench(station) != NULL)
        return FALSE;
    for (guint i = 0; i < job->plan->steps->len; i++) {
        if (g_str_equal(((const PcPlanStep *)job->plan->steps->pdata[i])->id, "warmup"))
            return TRUE;
    }
    return FALSE;
}

static gboolean
check_skip(PcClearance *self, PcStation *station, PcStore *store, GError **error)
{
    gboolean needed = FALSE;

    if (self->job.purpose != PC_PURPOSE_PRODUCTION ||
        !pc_clearance_skips_warmup(&self->job, self->job.model, station)) {
        self->engineer = NULL;
        return TRUE;
    }
    return self->engineer != NULL ||
           (pc_store_has_engineers(store, &needed, error) &&
            (!needed ||
             pc_fail(error, PC_ERROR_PERMISSION,
                     "skipping the warm-up needs an engineer; start again, and have one give a PIN")));
}

gboolean
pc_clearance_obtain(PcClearance *self, PcStation *station, PcStore *store, const PcPlan *reference_plan,
                    GError **error)
{
    const PcCalibration *calibration = pc_station_calibration(station);
    PcJob *job = &self->job;

    if (job->purpose == PC_PURPOSE_PRODUCTION &&
        !pc_references_find(store, job->label->serial, job->station, &self->enrolment, error))
        return FALSE;
    if (self->enrolment != NULL && !make_check(self, error))
        return FALSE;
    job->correction = pc_calibration_correction(calibration, job->model);
    job->rule = job->purpose == PC_PURPOSE_PRODUCTION ? calibration->rule : NULL;
    if (job->purpose != PC_PURPOSE_PRODUCTION) {
        self->baseline.tolerances = calibration->tolerances;
        job->baseline = &self->baseline;
        job->plan = reference_plan;
        job->points = 0;
        job->lot = NULL;
    }
    if (!pc_store_check_lot_model(store, job->lot, job->model->source.name, error))
        return FALSE;
    if (!check_skip(self, station, store, error))
        return FALSE;
    if (!find_envelope(self, store, error) || !recall_mount(job, pc_station_bench(station), store, error))
        return FALSE;
    /* A check vouches for no panel, and may help to find out how far an overdue meter has drifted. */
    if (job->purpose != PC_PURPOSE_CHECK && !check_certificates(job, pc_station_bench(station), error))
        return FALSE;
    return job->purpose != PC_PURPOSE_PRODUCTION ||
           (pc_references_todays_check(store, job->station, &self->check, error) &&
            (!calibration->check_required || require_check(self, store, error)));
}

void
pc_clearance_clear(PcClearance *self)
{
    g_clear_pointer(&self->enrolment, pc_record_free);
    g_clear_pointer(&self->check, pc_record_free);
}

void
pc_clearance_endorse(const PcClearance *self, PcRecord *record)
{
    if (record->purpose != PC_PURPOSE_PRODUCTION)
        pc_reference_blame_station(record);
    if (self->enrolment != NULL)
        pc_record_set_fact(record, "enrolment", self->enrolment->id);
    if (self->engineer != NULL)
        pc_record_set_fact(record, "skip_allowed_by", self->engineer);
    if (self->check != NULL)
        pc_record_set_fact(record, "daily_check", self->check->id);
    if (self->check != NULL && self->check->verdict != PC_OUTCOME_PASS)
        pc_record_add_deviation(record, "check-failed");
}

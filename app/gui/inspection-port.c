#include "inspection-port.h"

#include "approval.h"
#include "faulty-panel.h"
#include "pace.h"
#include "racking.h"
#include "survey.h"
#include "taped.h"

/* The program that shows the `window` driver's patterns inherits it. */
#define OPERATOR_MONITOR "PANELCHECK_OPERATOR_MONITOR"

typedef struct {
    PcPort port;
    PcInspection *inspection;
    PcSimPanel sample; /* of the last specimen */
} InspectionPort;

static PcInspection *
inspection_of(PcPort *port)
{
    return ((InspectionPort *)port)->inspection;
}

static gboolean
make_sample(InspectionPort *self, PcSpecimen *specimen, const char *fault, GError **error)
{
    specimen->sim_panel = &self->sample;
    return pc_virtual_panel_fill(NULL, specimen->model, specimen->label->serial, &self->sample, error) &&
           pc_panel_spoil(&self->sample, fault, specimen->model, self->port.catalog, error);
}

static PcSpecimen *
admit(PcPort *port, const PcOrder *order, GError **error)
{
    PcInspection *inspection = inspection_of(port);

    pc_inspection_set_plan(inspection, order->plan);
    if (!pc_inspection_set_operator(inspection, order->operator_name, error) ||
        !pc_inspection_allow_skip(inspection, order->engineer, error) ||
        pc_inspection_model(inspection, order->model->source.name, error) == NULL)
        return NULL;

    g_autoptr(PcSpecimen) specimen = pc_inspection_admit(order->model, g_bytes_get_data(order->scan, NULL),
                                                         g_bytes_get_size(order->scan), order->lot, error);
    if (specimen == NULL || !pc_specimen_set_retest_reason(specimen, order->retest_reason, error))
        return NULL;
    if (order->sample_fault != NULL &&
        !make_sample((InspectionPort *)port, specimen, order->sample_fault, error))
        return NULL;
    return g_steal_pointer(&specimen);
}

static PcStore *
port_store(PcPort *port, GError **error)
{
    return pc_inspection_store(inspection_of(port), error);
}

static void
port_set_operator_monitor(PcPort *port, const char *name)
{
    if (name != NULL && g_strcmp0(name, g_getenv(OPERATOR_MONITOR)) != 0)
        g_setenv(OPERATOR_MONITOR, name, TRUE);
}

static gboolean
port_check(PcPort *port, const PcOrder *order, gboolean *is_daily_check, GError **error)
{
    g_autoptr(PcSpecimen) specimen = admit(port, order, error);

    return specimen != NULL && pc_inspection_clear(inspection_of(port), specimen, is_daily_check, error) &&
           pc_racking_leave(port_store(port, NULL), specimen->label->serial, error);
}

static gboolean
port_await_start(PcPort *port, const PcOrder *order, GCancellable *cancellable, GError **error)
{
    g_autoptr(PcSpecimen) specimen = admit(port, order, error);

    return specimen != NULL && pc_inspection_await_button(inspection_of(port), specimen, cancellable, error);
}

/* A served bench's simulated operator loads the panel when asked to; a person has done so before Start. */
static gboolean
load(PcInspection *inspection, const PcSpecimen *specimen, GError **error)
{
    if (pc_station_simulated_operator(pc_inspection_station(inspection)) != NULL)
        return pc_inspection_await_load(inspection, specimen, NULL, NULL, error);
    return pc_inspection_check_off(inspection, error);
}

static PcRecord *
port_run(PcPort *port, const PcOrder *order, const PcFrontEnd *front_end, GCancellable *cancellable,
         gboolean *tested, GError **error)
{
    PcInspection *inspection = inspection_of(port);
    PcStation *station = pc_inspection_station(inspection);
    const gboolean embedded = pc_station_sim_bench(station) != NULL;
    g_autoptr(PcSpecimen) specimen = admit(port, order, error);
    PcPace pace = {front_end, pc_station_bench(station)->clock, cancellable, order->model->warmup_s};
    const PcFrontEnd paced = pc_pace_front_end(&pace);
    PcRecord *record = NULL;

    if (specimen == NULL || !load(inspection, specimen, error))
        return NULL;
    *tested = pc_inspection_run(inspection, specimen, embedded ? &paced : front_end, cancellable, &record,
                                error) != PC_RUN_REFUSED;
    return record;
}

static gboolean
port_approve_edid(PcPort *port, const PcRecord *record, const char *engineer, GError **error)
{
    g_autofree char *origin = g_strconcat("run ", record->id, NULL);
    const PcApproval approval = {record->model.name, record->edid, origin,
                                 pc_inspection_encoding(inspection_of(port))};
    PcStore *store = port_store(port, error);
    g_autofree char *path = store != NULL ? pc_approval_make(&approval, store, engineer, error) : NULL;

    return path != NULL;
}

static gboolean
port_make_safe(PcPort *port, GError **error)
{
    return pc_inspection_make_safe(inspection_of(port), error);
}

static PcPowerState
port_power(PcPort *port)
{
    return pc_inspection_power(inspection_of(port));
}

/* Greeting an instrument would disturb the other program's run. */
static GPtrArray *
survey_from_afar(const PcBench *bench, const GError *rival)
{
    GPtrArray *states = pc_survey_recall(bench);

    for (guint i = 0; i < states->len; i++) {
        PcInstrumentState *state = states->pdata[i];

        if (state->health == PC_INSTRUMENT_ABSENT)
            continue;
        state->health = PC_INSTRUMENT_FAULTY;
        g_clear_error(&state->fault);
        state->fault = g_error_copy(rival);
    }
    return states;
}

static GPtrArray *
port_survey(PcPort *port, gboolean afresh, GCancellable *cancellable)
{
    PcStation *station = pc_inspection_station(inspection_of(port));
    PcBench *bench = pc_station_bench(station);
    g_autoptr(GError) rival = NULL;

    if (afresh && !pc_station_claim(station, &rival))
        return survey_from_afar(bench, rival);
    return afresh ? pc_taped_survey(bench, cancellable) : pc_survey_recall(bench);
}

PcPort *
pc_inspection_port_new(PcInspection *inspection)
{
    InspectionPort *self = g_new0(InspectionPort, 1);
    PcStation *station = pc_inspection_station(inspection);
    const PcFixture *fixture = pc_station_bench(station)->fixture;
    const gboolean embedded = pc_station_sim_bench(station) != NULL;

    /* Adding a variable moves the environment under other threads' feet. Changing one only swaps a pointer,
     * and glibc keeps the old value. */
    g_setenv(OPERATOR_MONITOR, "", FALSE);
    self->inspection = inspection;
    self->port = (PcPort){
        .catalog = pc_inspection_catalog(inspection),
        .station_name = pc_station_name(station),
        .db_path = pc_inspection_db_path(inspection),
        .central = pc_station_central(station),
        .name_max_chars = PC_NAME_MAX_CHARS,
        .simulated = pc_station_is_simulated(station),
        .has_start_button = !embedded && fixture != NULL && pc_fixture_has(fixture, PC_LINE_START),
        .sample_faults = embedded ? pc_panel_faults : NULL,
        .scanner = pc_station_scanner(station),
        .store = port_store,
        .set_operator_monitor = port_set_operator_monitor,
        .check = port_check,
        .await_start = port_await_start,
        .run = port_run,
        .approve_edid = embedded ? NULL : port_approve_edid,
        .make_safe = port_make_safe,
        .power = port_power,
        .survey = port_survey,
    };
    for (int role = 0; role < PC_N_ROLES; role++) {
        const PcInstrument *instrument = pc_station_bench(station)->instruments[role];

        self->port.certificates[role] = instrument != NULL ? &instrument->certificate : NULL;
    }
    return &self->port;
}

#include "survey.h"

#include "job.h"

static void
state_free(PcInstrumentState *self)
{
    g_free(self->role);
    g_free(self->driver);
    g_free(self->address);
    g_free(self->identity);
    g_clear_error(&self->fault);
    g_free(self);
}

static PcInstrumentHealth
health_of(const PcInstrument *instrument)
{
    if (instrument->failed)
        return PC_INSTRUMENT_FAULTY;
    return instrument->connected ? PC_INSTRUMENT_READY : PC_INSTRUMENT_UNCHECKED;
}

static PcInstrumentState *
recall(const PcBench *bench, PcRole role)
{
    const PcInstrument *instrument = bench->instruments[role];
    PcInstrumentState *state = g_new0(PcInstrumentState, 1);

    state->role = g_strdup(pc_role_name(role));
    if (instrument == NULL)
        return state;
    state->driver = g_strdup(instrument->driver->name);
    state->address = g_strdup(instrument->port);
    state->identity = g_strdup(instrument->identity);
    state->health = health_of(instrument);
    if (instrument->fault != NULL)
        state->fault = g_error_copy(instrument->fault);
    return state;
}

GPtrArray *
pc_survey_recall(const PcBench *bench)
{
    GPtrArray *states = g_ptr_array_new_with_free_func((GDestroyNotify)state_free);

    for (int role = 0; role < PC_N_ROLES; role++)
        g_ptr_array_add(states, recall(bench, (PcRole)role));
    return states;
}

/* Closing the fixture or the video would cut a panel's power out of order. */
static gboolean
must_stay_open(const PcBench *bench, PcRole role)
{
    const gboolean has_switched = bench->vdd_off_us != 0;

    return (role == PC_ROLE_FIXTURE || role == PC_ROLE_PATTERN) && has_switched && !bench->known_off;
}

GPtrArray *
pc_survey_bench(PcBench *bench, GCancellable *cancellable)
{
    for (int role = 0; role < PC_N_ROLES && !g_cancellable_is_cancelled(cancellable); role++) {
        PcInstrument *instrument = bench->instruments[role];

        if (instrument == NULL || (instrument->connected && must_stay_open(bench, (PcRole)role)))
            continue;
        pc_instrument_disconnect(instrument);
        pc_instrument_connect(instrument, cancellable, NULL);
    }
    return pc_survey_recall(bench);
}

guint
pc_survey_roles(const PcJob *job, const PcBench *bench)
{
    return pc_job_roles(job, bench);
}

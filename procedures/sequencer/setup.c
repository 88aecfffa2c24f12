#include "setup.h"

#include "mount.h"
#include "probe.h"
#include "rails.h"
#include "watch.h"

static gboolean
cannot_be_opened(const GError *fault)
{
    return pc_error_is(fault, PC_ERROR_NOT_FOUND) || pc_error_is(fault, PC_ERROR_PERMISSION) ||
           pc_error_is(fault, PC_ERROR_BUSY) || pc_error_is(fault, PC_ERROR_INVALID);
}

static gboolean
note_instrument(PcRun *run, const PcInstrument *instrument, GError **error)
{
    const char *role = instrument->role->name;
    PcInstrumentUse *use =
        pc_record_add_instrument(run->record, role, instrument->driver->name, instrument->identity);

    use->calibration_due = g_strdup(instrument->certificate.due);
    if (instrument->role == &pc_colorimeter_role && run->job->correction != NULL)
        pc_correction_note(run->job->correction, run->record);
    if (pc_certificate_check_identity(&instrument->certificate, role, instrument->identity, error))
        return TRUE;
    g_prefix_error(error, "%s (%s): ", role, instrument->driver->name);
    return FALSE;
}

/* A device that was never there is a faulty setting. One that has gone away is an event on the record. */
static gboolean
connect_instruments(PcRun *run, gboolean *refused, GError **error)
{
    for (int role = 0; role < PC_N_ROLES; role++) {
        PcInstrument *instrument = run->bench->instruments[role];
        GError *fault = NULL;

        if (!pc_run_uses(run, (PcRole)role))
            continue;
        if (!pc_instrument_connect(instrument, run->stop, &fault)) {
            *refused = instrument->identity == NULL && cannot_be_opened(fault);
            g_propagate_error(error, fault);
            return FALSE;
        }
        *refused = !note_instrument(run, instrument, error);
        if (*refused)
            return FALSE;
    }
    return TRUE;
}

static gboolean
make_safe(PcRun *run, GError **error)
{
    PcBench *bench = run->bench;

    if (!bench->known_off && !pc_sequencer_make_safe(bench, error))
        return FALSE;
    pc_run_set_power_state(run, PC_POWER_OFF);
    return pc_fixture_set(bench->fixture, PC_LINE_LAMP_PASS, FALSE, error) &&
           pc_fixture_set(bench->fixture, PC_LINE_LAMP_FAIL, FALSE, error) &&
           pc_fixture_set(bench->fixture, PC_LINE_LAMP_BUSY, TRUE, error);
}

static gboolean
read_adapter(PcRun *run, const char **fitted, GError **error)
{
    if (!pc_fixture_read_adapter(run->bench->fixture, fitted, error))
        return FALSE;
    if (*fitted == NULL)
        *fitted = run->bench->confirmed_adapter;
    return TRUE;
}

static gboolean
is_wanted(const PcRun *run, const char *adapter)
{
    return adapter != NULL && g_ascii_strcasecmp(adapter, run->model->adapter) == 0;
}

/* Two models share a connector and not its pin-out, so the wrong adapter puts 12 V where it does harm. */
static gboolean
check_adapter(PcRun *run, gboolean *refused, GError **error)
{
    const char *wanted = run->model->adapter;
    const PcPrompt prompt = {.kind = PC_PROMPT_FIT_ADAPTER, .subject = wanted};
    const char *fitted = NULL;
    g_autoptr(GError) fault = NULL;

    if (!read_adapter(run, &fitted, error))
        return FALSE;
    if (!is_wanted(run, fitted)) {
        g_clear_pointer(&run->bench->confirmed_adapter, g_free);
        if (pc_run_ask(run, &prompt, NULL, &fault)) {
            run->bench->confirmed_adapter = g_strdup(wanted);
        } else if (!pc_error_is(fault, PC_ERROR_NO_OPERATOR)) {
            g_propagate_error(error, g_steal_pointer(&fault));
            return FALSE;
        }
        if (!read_adapter(run, &fitted, error))
            return FALSE;
    }
    if (is_wanted(run, fitted)) {
        pc_record_set_fact(run->record, "adapter", wanted);
        return TRUE;
    }
    *refused = TRUE;
    return pc_fail(
        error, PC_ERROR_WRONG_ADAPTER,
        "model %s needs adapter %s, and the fitted one is %s; fit it, and name it under [fixture] in "
        "the station file",
        run->model->source.name, wanted, fitted != NULL && *fitted != '\0' ? fitted : "unknown");
}

static gboolean
ask_for_cap(PcRun *run, PcPromptKind kind, GError **error)
{
    const PcPrompt prompt = {.kind = kind};

    return pc_watch_ask_lid_open(run, &prompt, NULL, error) && pc_watch_shut_lid(run, error);
}

/* The lid is shut for the zero too, in case the cap leaks. A cap that an earlier run left on comes off. */
static gboolean
prepare_meter(PcRun *run, GError **error)
{
    PcColorimeter *meter = run->bench->colorimeter;

    if (!pc_colorimeter_prepare(meter, run->model->refresh_hz, run->stop, error))
        return FALSE;
    if (pc_colorimeter_zero_needs_cap(meter) && pc_colorimeter_zero_is_due(meter)) {
        meter->capped = TRUE;
        if (!ask_for_cap(run, PC_PROMPT_CAP_PROBE, error) || !pc_colorimeter_zero(meter, run->stop, error))
            return FALSE;
    }
    if (meter->capped && !ask_for_cap(run, PC_PROMPT_UNCAP_PROBE, error))
        return FALSE;
    meter->capped = FALSE;
    return TRUE;
}

/* The supply settles and the stage travels while the meter zeroes, unless that takes a hand at the probe. */
static gboolean
prepare_instruments(PcRun *run, GError **error)
{
    PcBench *bench = run->bench;
    const gboolean uses_meter = pc_run_uses(run, PC_ROLE_COLORIMETER);
    const gboolean meter_first = uses_meter && pc_colorimeter_zero_needs_cap(bench->colorimeter);

    if ((meter_first && !prepare_meter(run, error)) || !pc_rail_start(run, PC_RAIL_VDD, error))
        return FALSE;
    if (pc_run_uses(run, PC_ROLE_STAGE) &&
        !(pc_stage_prepare(bench->stage, run->model->source.name, run->stop, error) &&
          pc_probe_send_ahead(run, pc_model_centre(run->model), error)))
        return FALSE;
    return !uses_meter || meter_first || prepare_meter(run, error);
}

static gboolean
check_air(PcRun *run, GError **error)
{
    const char *cure = "wait until the room is right";
    PcAir air;

    if (!pc_run_uses(run, PC_ROLE_CLIMATE))
        return TRUE;
    if (!pc_climate_read(run->bench->climate, &air, run->stop, error) ||
        !pc_run_measure_condition(run, "condition.temperature", air.temperature_c, cure, error))
        return FALSE;
    return isnan(air.humidity_percent) ||
           pc_run_measure_condition(run, "condition.humidity", air.humidity_percent, cure, error);
}

gboolean
pc_setup(PcRun *run, gboolean *refused, GError **error)
{
    const gboolean has_fixture = run->bench->fixture != NULL;

    if (!connect_instruments(run, refused, error) || (has_fixture && !make_safe(run, error)))
        return FALSE;
    pc_watch_start(run);
    return (!has_fixture || check_adapter(run, refused, error)) && check_air(run, error) &&
           pc_mount_level(run, error) && pc_watch_shut_lid(run, error) && prepare_instruments(run, error);
}

/* The record names each instrument once, so another one must not take its place. */
static gboolean
reconnect(PcRun *run, PcInstrument *instrument, GError **error)
{
    if (!pc_instrument_connect(instrument, run->stop, error))
        return FALSE;
    for (guint i = 0; i < run->record->instruments->len; i++) {
        const PcInstrumentUse *use = run->record->instruments->pdata[i];

        if (g_str_equal(use->role, instrument->role->name) &&
            g_strcmp0(use->identity, instrument->identity) != 0)
            return pc_fail(
                error, PC_ERROR_WRONG_INSTRUMENT,
                "%s (%s): another instrument answers than the run began with; test the panel again",
                use->role, use->driver);
    }
    return TRUE;
}

gboolean
pc_setup_again(PcRun *run, GError **error)
{
    for (int role = 0; role < PC_N_ROLES; role++) {
        if (pc_run_uses(run, (PcRole)role) && !reconnect(run, run->bench->instruments[role], error))
            return FALSE;
    }
    run->optics.aimed = FALSE;
    return prepare_instruments(run, error);
}

void
pc_setup_note_warnings(PcRun *run)
{
    if (!pc_run_uses(run, PC_ROLE_COLORIMETER))
        return;

    g_autofree char *warnings = pc_colorimeter_take_warnings(run->bench->colorimeter);
    pc_record_set_fact(run->record, "colorimeter_warnings", warnings);
}

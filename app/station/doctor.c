#include "doctor.h"

#include "cures.h"
#include "number.h"
#include "survey.h"

#include <string.h>

/* Above what an output that is off reads back. */
#define LIVE_RAIL_V 0.5
/* Longer than a press. */
#define STUCK_BUTTON_MS 1000
#define POLARITY_CURE "check the wiring, and the leading ! of %s under [fixture]"

/* One check of one instrument. */
typedef struct {
    PcDoctor *doctor;
    const char *role;
    guint role_bit;
    const char *name;
} Check;

static Check
check_of(PcDoctor *self, PcRole role, const char *name)
{
    return (Check){self, pc_role_name(role), PC_ROLE_BIT(role), name};
}

static void
report(const Check *check, PcFindingLevel level, const char *cause, const char *message, const char *cure)
{
    PcDoctor *self = check->doctor;
    const PcFinding finding = {check->role, check->name, level, message, cause, cure};

    if (g_cancellable_is_cancelled(self->cancellable))
        return;
    if (level == PC_FINDING_FAULT) {
        self->n_faults++;
        self->faulty_roles |= check->role_bit;
    }
    self->on_finding(&finding, self->data);
}

static void
report_ok(const Check *check, const char *message)
{
    report(check, PC_FINDING_OK, NULL, message, NULL);
}

static void
report_fault(const Check *check, PcError cause, const char *message, const char *cure)
{
    report(check, PC_FINDING_FAULT, pc_error_name(cause), message, cure);
}

/* The device that was refused is not always the one named: a connector's folder leads to an I2C node. */
static char *
cure_permission(const char *message)
{
    const char *start = strchr(message, '/');
    g_autofree char *path = start != NULL ? g_strndup(start, strcspn(start, ";")) : NULL;

    return path != NULL ? pc_cure_permission(path) : NULL;
}

static void
report_error(const Check *check, const GError *error, const char *cure)
{
    /* The finding names the role already. */
    const char *after_role =
        g_str_has_prefix(error->message, check->role) ? strstr(error->message, "): ") : NULL;
    const char *message = after_role != NULL ? after_role + strlen("): ") : error->message;
    g_autofree char *permission = pc_error_is(error, PC_ERROR_PERMISSION) ? cure_permission(message) : NULL;

    report_fault(check, error->domain == PC_ERROR ? (PcError)error->code : PC_ERROR_CONDITION, message,
                 cure != NULL ? cure : permission);
}

static char *
cure_link(PcDoctor *self, PcInstrument *instrument, const GError *fault)
{
    const gboolean is_stranger = pc_error_is(fault, PC_ERROR_WRONG_INSTRUMENT);
    char *cure = NULL;

    if (instrument->port == NULL)
        return NULL;

    const gboolean is_serial = !pc_address_is_remote(instrument->port);
    if (is_serial && pc_error_is(fault, PC_ERROR_BUSY))
        return g_strdup_printf("`sudo fuser -v %s` names the program; ModemManager is a usual one",
                               instrument->port);
    if (!is_stranger && !pc_error_is(fault, PC_ERROR_TIMEOUT) && !pc_error_is(fault, PC_ERROR_GARBLED) &&
        !pc_error_is(fault, PC_ERROR_REFUSED))
        return NULL;
    if (self->on_search != NULL)
        self->on_search(instrument, self->data);
    if (!is_stranger)
        cure = pc_cure_line_settings(instrument, self->cancellable);
    if (cure == NULL)
        cure = pc_cure_driver(instrument, self->cancellable);
    if (cure != NULL)
        return cure;
    if (is_stranger)
        return g_strdup("no driver fits what answers there; check the port");
    return g_strdup_printf("no driver gets an answer; see that it is on and set to remote control, and %s",
                           is_serial ? "whether it needs a crossed cable"
                                     : "that no other computer holds it");
}

static gboolean
check_link(PcDoctor *self, PcRole role)
{
    const Check check = check_of(self, role, "link");
    PcInstrument *instrument = self->bench->instruments[role];
    g_autoptr(GError) fault = NULL;

    if (pc_instrument_connect(instrument, self->cancellable, &fault)) {
        report_ok(&check, instrument->identity);
        return TRUE;
    }

    g_autofree char *cure = cure_link(self, instrument, fault);
    report_error(&check, fault, cure);
    return FALSE;
}

/* Outputs are never read: letting go of one afterwards can change its level. */
static void
check_inputs(PcDoctor *self)
{
    static const struct {
        PcLine line;
        const char *name;
        const char *key;
        gboolean at_rest;
        guint patience_ms;
        PcError cause;
        const char *good;
        const char *bad;
        const char *first_cure;
    } inputs[] = {
        {PC_LINE_LID_SHUT, "lid", "lid_shut", TRUE, 0, PC_ERROR_LID_OPEN, "the lid is shut",
         "the lid is open", "shut it"},
        {PC_LINE_START, "start", "start", FALSE, STUCK_BUTTON_MS, PC_ERROR_CONDITION,
         "the start button is up", "the start button stays down", "free it"},
        {PC_LINE_HPD, "hpd", "hpd", FALSE, 0, PC_ERROR_STILL_POWERED, "HPD is low",
         "HPD is high, so the panel may be powered", "switch the supply off"},
    };
    PcFixture *fixture = self->bench->fixture;

    for (gsize i = 0; i < G_N_ELEMENTS(inputs); i++) {
        const Check check = check_of(self, PC_ROLE_FIXTURE, inputs[i].name);
        g_autoptr(GError) fault = NULL;
        g_autofree char *cure =
            g_strdup_printf("%s; failing that, " POLARITY_CURE, inputs[i].first_cure, inputs[i].key);
        gboolean active = FALSE;

        if (!pc_fixture_has(fixture, inputs[i].line))
            continue;
        if (pc_fixture_get(fixture, inputs[i].line, &active, &fault) && active != inputs[i].at_rest &&
            pc_clock_sleep_us(self->bench->clock, PC_MS(inputs[i].patience_ms), self->cancellable, &fault))
            pc_fixture_get(fixture, inputs[i].line, &active, &fault);
        if (fault != NULL)
            report_error(&check, fault, NULL);
        else if (active == inputs[i].at_rest)
            report_ok(&check, inputs[i].good);
        else
            report_fault(&check, inputs[i].cause, inputs[i].bad, cure);
    }
}

/* Returns (transfer full): the models that take @adapter, with commas. */
static char *
models_of_adapter(const PcCatalog *catalog, const char *adapter)
{
    const GPtrArray *models = pc_catalog_models(catalog);
    GString *names = g_string_new(NULL);

    for (guint i = 0; i < models->len; i++) {
        const PcModel *model = models->pdata[i];

        if (model->adapter != NULL && g_ascii_strcasecmp(model->adapter, adapter) == 0)
            g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", model->source.name);
    }
    return g_string_free(names, FALSE);
}

static void
check_adapter(PcDoctor *self)
{
    const Check check = check_of(self, PC_ROLE_FIXTURE, "adapter");
    g_autoptr(GError) fault = NULL;
    const char *adapter = NULL;

    if (!pc_fixture_read_adapter(self->bench->fixture, &adapter, &fault)) {
        report_error(&check, fault, NULL);
    } else if (adapter == NULL) {
        report_ok(&check, "the adapter is not sensed; the operator is asked");
    } else if (*adapter == '\0') {
        report_fault(&check, PC_ERROR_WRONG_ADAPTER, "no adapter is fitted, or one with an unknown code",
                     "fit one, or add its code to adapter_codes under [fixture]");
    } else {
        g_autofree char *models = models_of_adapter(self->catalog, adapter);
        g_autofree char *message =
            g_strdup_printf("adapter %s suits %s", adapter, *models != '\0' ? models : "no model");

        if (*models != '\0')
            report_ok(&check, message);
        else
            report_fault(&check, PC_ERROR_WRONG_ADAPTER, message,
                         "under [fixture], spell it as `panelcheck models show MODEL` does");
    }
}

static void
check_rail(PcDoctor *self, PcRail rail, const char *name, const char *title)
{
    const Check check = check_of(self, PC_ROLE_SUPPLY, name);
    PcSupply *supply = self->bench->supply;
    g_autoptr(GError) fault = NULL;
    PcRailReading reading;

    if (!pc_supply_read(supply, rail, &reading, self->cancellable, &fault)) {
        report_error(&check, fault, NULL);
        return;
    }

    const gboolean is_on = reading.regulating || reading.voltage_v > LIVE_RAIL_V;
    g_autofree char *message =
        is_on ? g_strdup_printf("%s (channel %d) is on, at %s V and %s A", title, supply->channel[rail],
                                pc_number_fixed(reading.voltage_v, 2).text,
                                pc_number_fixed(reading.current_a, 3).text)
              : g_strdup_printf("%s (channel %d) is off", title, supply->channel[rail]);

    if (is_on)
        report_fault(
            &check, PC_ERROR_STILL_POWERED, message,
            "do not touch the panel's cable; unless another computer is testing, switch VLED and then "
            "VDD off at the supply");
    else
        report_ok(&check, message);
}

static void
check_calibration(PcDoctor *self, PcRole role, gboolean answers)
{
    const Check check = check_of(self, role, "calibration");
    const PcInstrument *instrument = self->bench->instruments[role];
    const PcCertificate *certificate = &instrument->certificate;
    const PcCertificateState state = pc_certificate_state(certificate, NULL);
    g_autofree char *trouble = pc_certificate_describe(certificate, check.role);
    g_autoptr(GError) fault = NULL;

    if (answers && !pc_certificate_check_identity(certificate, check.role, instrument->identity, &fault)) {
        report_error(&check, fault, NULL);
    } else if (trouble != NULL) {
        report(&check, state == PC_CERTIFICATE_EXPIRED ? PC_FINDING_FAULT : PC_FINDING_WARNING,
               pc_error_name(PC_ERROR_CALIBRATION), trouble, NULL);
    } else if (state == PC_CERTIFICATE_VALID) {
        g_autofree char *message = g_strdup_printf("calibrated until %s", certificate->due);
        report_ok(&check, message);
    }
}

static void
check_scanner(PcDoctor *self)
{
    const Check check = {self, "scanner", 0, "link"};
    g_autoptr(GError) fault = NULL;
    g_autoptr(GBytes) heard = pc_scanner_read(self->scanner, 0, self->cancellable, &fault);

    if (heard != NULL)
        report_ok(&check, "its port opens; only a scan shows its line settings");
    else
        report_error(&check, fault, NULL);
}

void
pc_doctor_examine(PcDoctor *self)
{
    for (PcRole role = 0; role < PC_N_ROLES && !g_cancellable_is_cancelled(self->cancellable); role++) {
        if (self->bench->instruments[role] == NULL)
            continue;

        const gboolean answers = check_link(self, role);
        if (answers && role == PC_ROLE_FIXTURE) {
            check_inputs(self);
            check_adapter(self);
        } else if (answers && role == PC_ROLE_SUPPLY) {
            check_rail(self, PC_RAIL_VDD, "vdd", "VDD");
            check_rail(self, PC_RAIL_VLED, "vled", "VLED");
        }
        check_calibration(self, role, answers);
        /* Another group may name the same port by mistake, and should learn who is there. */
        pc_instrument_disconnect(self->bench->instruments[role]);
    }
    if (self->scanner != NULL)
        check_scanner(self);
}

PcPlanFit
pc_doctor_fit_plan(const PcDoctor *self, const PcPlan *plan)
{
    const GPtrArray *models = pc_catalog_models(self->catalog);
    PcPlanFit fit = {.models = g_ptr_array_new_null_terminated(1, NULL, TRUE)};

    for (guint i = 0; i < models->len; i++) {
        const PcJob job = {.catalog = self->catalog, .model = models->pdata[i], .plan = plan};
        g_autoptr(GError) fault = NULL;

        if (pc_job_check(&job, self->bench, &fault)) {
            g_ptr_array_add(fit.models, job.model->source.name);
            fit.faulty_roles |= pc_survey_roles(&job, self->bench) & self->faulty_roles;
        } else if (fit.obstacle == NULL) {
            fit.obstacle = g_strdup(fault->message);
        }
    }
    return fit;
}

void
pc_plan_fit_clear(PcPlanFit *self)
{
    g_ptr_array_unref(self->models);
    g_free(self->obstacle);
}

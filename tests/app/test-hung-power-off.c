/* One instrument stops listening as the power-down begins. On the embedded bench, time-outs take no time. */
#include "hung-power-off.h"

#include "rig.h"

#include <string.h>

typedef struct {
    const char *path;
    PcRole role;
    const char *requests; /* those that begin so are lost */
    PcPowerState power;
    int limit_ms; /* of bench time, until both rails are off */
} Hang;

typedef struct {
    const Hang *hang;
    Rig *rig;
    PcHost host; /* as it was */
    gint64 since_us;
    gint64 off_us;
    guint lost;
    gboolean vdd_switch_opened;
} Trial;

typedef struct {
    PcStream base;
    PcStream *inner;
    Trial *trial;
    gboolean is_victim;
} Link;

static gboolean
rails_are_off(const char *log)
{
    return strstr(g_strrstr(log, "vdd+"), "vdd-") != NULL && strstr(g_strrstr(log, "vled+"), "vled-") != NULL;
}

static gboolean
link_write(PcStream *stream, const guint8 *data, gsize length, gint64 deadline_us, GCancellable *cancellable,
           GError **error)
{
    Link *self = (Link *)stream;
    Trial *trial = self->trial;
    g_autofree char *request = g_strndup((const char *)data, length);

    if (trial->since_us != 0 && self->is_victim && g_str_has_prefix(request, trial->hang->requests)) {
        trial->lost++;
        return TRUE;
    }

    const gboolean ok = self->inner->kind->write(self->inner, data, length, deadline_us, cancellable, error);
    trial->vdd_switch_opened |= trial->since_us != 0 && g_str_has_prefix(request, "gpio set VDD 0");
    if (trial->since_us != 0 && trial->off_us == 0 && rails_are_off(trial->rig->log->str))
        trial->off_us = pc_clock_now_us(stream->clock);
    return ok;
}

static gssize
link_read(PcStream *stream, guint8 *data, gsize capacity, gint64 deadline_us, GCancellable *cancellable,
          GError **error)
{
    PcStream *inner = ((Link *)stream)->inner;

    return inner->kind->read(inner, data, capacity, deadline_us, cancellable, error);
}

static void
link_close(PcStream *stream)
{
    pc_stream_free(((Link *)stream)->inner);
}

static PcStream *
open_link(gpointer data, const char *name, GError **error)
{
    static const PcStreamKind kind = {.write = link_write, .read = link_read, .close = link_close};
    Trial *trial = data;
    PcStream *inner = trial->host.open_simulated(trial->host.simulated_data, name, error);
    Link *self = pc_stream_alloc(&kind, sizeof(Link), trial->host.clock);

    g_assert_nonnull(inner);
    self->inner = inner;
    self->trial = trial;
    self->is_victim = g_str_equal(name, trial->rig->bench->instruments[trial->hang->role]->driver->name);
    return &self->base;
}

static void
hang_at_power_off(Rig *rig, const PcEvent *event)
{
    Trial *trial = (Trial *)rig->data;

    if (event->kind == PC_EVENT_STEP_STARTED && g_str_equal(event->step->id, "power-off"))
        trial->since_us = pc_clock_now_us(rig->bench->clock);
}

static void
test_hang(gconstpointer data)
{
    const Hang *hang = data;
    Trial trial = {.hang = hang};
    g_autoptr(Rig) rig = rig_new("B140XTN02.4", NULL);
    PcHost *host = rig->bench->host;

    trial.rig = rig;
    trial.host = *host;
    host->open_simulated = open_link;
    host->simulated_data = &trial;
    rig->on_event = hang_at_power_off;
    rig->data = &trial;
    rig_use_plan(rig, "quick");
    rig_load(rig, "");

    g_autoptr(PcRecord) record = rig_try(rig, NULL);
    g_assert_nonnull(record);
    g_assert_cmpuint(trial.lost, >, 0);
    g_assert_cmpint(trial.off_us, >=, trial.since_us);
    g_test_message("off after %d ms", (int)((trial.off_us - trial.since_us) / 1000));
    g_assert_cmpint(trial.off_us - trial.since_us, <, PC_MS(hang->limit_ms));
    /* Only a fixture that hears nothing leaves it to the supply. */
    g_assert_true(trial.vdd_switch_opened || (hang->role == PC_ROLE_FIXTURE && *hang->requests == '\0'));
    g_assert_cmpint(rig->power, ==, hang->power);
    assert_verdict(record, hang->power == PC_POWER_OFF ? PC_OUTCOME_PASS : PC_OUTCOME_ERROR);
}

void
add_hung_power_off_tests(void)
{
    static const Hang hangs[] = {
        {"/hung/supply", PC_ROLE_SUPPLY, "", PC_POWER_UNKNOWN, 1000},
        {"/hung/pattern", PC_ROLE_PATTERN, "", PC_POWER_OFF, 3000},
        {"/hung/fixture", PC_ROLE_FIXTURE, "", PC_POWER_UNKNOWN, 3000},
        {"/hung/pwm", PC_ROLE_FIXTURE, "pwm", PC_POWER_UNKNOWN, 3000},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(hangs); i++)
        g_test_add_data_func(hangs[i].path, &hangs[i], test_hang);
}

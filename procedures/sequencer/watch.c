#include "watch.h"

#include "rails.h"

/* Often enough to end an over-current within a second. */
#define RAILS_PERIOD_US PC_MS(500)
#define PROGRESS_PERIOD_US PC_MS(1000)
/* After this many words that the lid is shut, its switch is what is wrong. */
#define LID_TRIES 3

static gboolean
is_idle(const PcRun *run, PcRole role)
{
    return pc_run_uses(run, role) && !run->bench->instruments[role]->busy;
}

static gboolean
read_lid(PcRun *run, gboolean *shut, GError **error)
{
    PcFixture *fixture = run->bench->fixture;

    *shut = TRUE;
    return fixture == NULL || !pc_fixture_has(fixture, PC_LINE_LID_SHUT) ||
           pc_fixture_get(fixture, PC_LINE_LID_SHUT, shut, error);
}

gboolean
pc_watch_check_lid(PcRun *run, GError **error)
{
    gboolean shut = FALSE;

    return read_lid(run, &shut, error) && (shut || pc_fail(error, PC_ERROR_LID_OPEN, "the lid was opened"));
}

gboolean
pc_watch_shut_lid(PcRun *run, GError **error)
{
    const PcPrompt prompt = {.kind = PC_PROMPT_CLOSE_LID};
    gboolean shut = FALSE;

    for (int asked = 0; read_lid(run, &shut, error); asked++) {
        if (shut) {
            run->watch.lid_may_open = FALSE;
            return TRUE;
        }
        if (asked == LID_TRIES)
            return pc_fail(error, PC_ERROR_CONDITION, "the lid still reads open; check its switch");
        if (!pc_run_ask(run, &prompt, NULL, error))
            return FALSE;
    }
    return FALSE;
}

gboolean
pc_watch_ask_lid_open(PcRun *run, const PcPrompt *prompt, gboolean *yes, GError **error)
{
    run->watch.lid_may_open = TRUE;
    return pc_run_ask(run, prompt, yes, error);
}

static gboolean
watch_fixture(PcRun *run, GError **error)
{
    if (!is_idle(run, PC_ROLE_FIXTURE))
        return TRUE;
    run->watch.beat = !run->watch.beat;
    return pc_fixture_set(run->bench->fixture, PC_LINE_HEARTBEAT, run->watch.beat, error) &&
           (run->watch.lid_may_open || pc_watch_check_lid(run, error));
}

static gboolean
watch_rail(PcRun *run, PcRail rail, PcLevel from_level, GError **error)
{
    PcRailReading reading;

    return run->power.level < from_level || pc_run_now_us(run) < run->rails[rail].settled_us ||
           pc_rail_read(run, rail, &reading, error);
}

/* A reading takes long enough to stretch a timed gap, so none is taken while switching. */
static gboolean
watch_rails(PcRun *run, GError **error)
{
    if (!is_idle(run, PC_ROLE_SUPPLY) || run->power.switching || pc_run_now_us(run) < run->watch.rails_due_us)
        return TRUE;
    run->watch.rails_due_us = pc_run_now_us(run) + RAILS_PERIOD_US;
    return watch_rail(run, PC_RAIL_VDD, PC_LEVEL_LOGIC, error) &&
           watch_rail(run, PC_RAIL_VLED, PC_LEVEL_LIT, error);
}

static void
on_tick(gpointer data)
{
    PcRun *run = data;
    GError *fault = NULL;

    if (g_cancellable_is_cancelled(run->stop))
        return;
    if (!watch_fixture(run, &fault) || !watch_rails(run, &fault)) {
        pc_run_interrupt(run, fault);
        return;
    }
    if (pc_run_now_us(run) >= run->watch.progress_due_us) {
        run->watch.progress_due_us = pc_run_now_us(run) + PROGRESS_PERIOD_US;
        pc_run_emit(run, PC_EVENT_PROGRESS, NULL);
    }
}

void
pc_watch_start(PcRun *run)
{
    run->watch.lid_may_open = TRUE;
    pc_clock_set_watch(run->bench->clock, on_tick, run);
}

void
pc_watch_stop(PcRun *run)
{
    pc_clock_set_watch(run->bench->clock, NULL, NULL);
}

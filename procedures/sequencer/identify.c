#include "identify.h"

#include "edid-check.h"
#include "power.h"
#include "rails.h"
#include "watch.h"

/* A panel that is late is for the link step to fail; here it gets this much longer than it should need. */
#define PATIENCE_US PC_MS(1000)
#define RETRY_US PC_MS(50)

void
pc_identify_forget_ahead(PcRun *run)
{
    g_clear_pointer(&run->early_edid.bytes, g_bytes_unref);
    g_clear_error(&run->early_edid.fault);
}

/* Silence is not kept: the panel gets its full patience later. */
void
pc_identify_read_ahead(PcRun *run)
{
    const gint64 ready_us = run->power.logic_since_us + PC_MS(run->model->ready_ms);
    PcEarlyEdid *early = &run->early_edid;

    if (!pc_run_uses(run, PC_ROLE_EDID) || run->record->edid != NULL || early->bytes != NULL ||
        early->fault != NULL || MAX(ready_us, pc_run_now_us(run)) >= run->rails[PC_RAIL_VDD].settled_us)
        return;
    if (pc_run_wait_until(run, ready_us, &early->fault))
        early->bytes = pc_edid_source_read(run->bench->edid, run->stop, &early->fault);
    if (pc_error_is(early->fault, PC_ERROR_NO_ANSWER))
        g_clear_error(&early->fault);
}

static gboolean
wake_logic(PcRun *run, GError **error)
{
    return pc_power_raise(run, PC_LEVEL_LOGIC, error) && pc_rail_read_logic(run, NULL, error);
}

static GBytes *
read_patiently(PcRun *run, GError **error)
{
    const gint64 ready_us = run->bench->fixture != NULL
                                ? run->power.logic_since_us + PC_MS(run->model->ready_ms)
                                : pc_run_now_us(run);

    if (run->early_edid.fault != NULL) {
        g_propagate_error(error, g_steal_pointer(&run->early_edid.fault));
        return NULL;
    }
    if (run->early_edid.bytes != NULL)
        return g_steal_pointer(&run->early_edid.bytes);
    for (gint64 next_us = ready_us; pc_run_wait_until(run, next_us, error);) {
        g_autoptr(GError) fault = NULL;
        GBytes *edid = pc_edid_source_read(run->bench->edid, run->stop, &fault);

        if (edid != NULL)
            return edid;
        if (!pc_error_is(fault, PC_ERROR_NO_ANSWER) || pc_run_now_us(run) > ready_us + PATIENCE_US) {
            g_propagate_error(error, g_steal_pointer(&fault));
            break;
        }
        next_us = pc_run_now_us(run) + RETRY_US;
    }
    return NULL;
}

/* Silence is as likely the cable as the panel, so only the operator's word fails it. They will touch the
 * connector, so the power goes off first. Always FALSE. */
static gboolean
explain_silence(PcRun *run, GError **error)
{
    gboolean seated = FALSE;

    if (!pc_identify_ask_seated(run, PC_PROMPT_IS_CABLE_SEATED, &seated, error))
        return FALSE;
    if (!seated)
        return pc_fail(error, PC_ERROR_NO_EDID, "the panel gives no EDID; seat its cable and test it again");
    pc_run_measure_text(run, "edid.checksum", "no answer", "valid", FALSE);
    return pc_fail(error, PC_ERROR_BAD_PANEL,
                   "the panel gives no EDID, and the operator found its cable seated");
}

static gboolean
fetch_edid(PcRun *run, GError **error)
{
    g_autoptr(GError) fault = NULL;

    if (run->record->edid != NULL)
        return TRUE;
    if (!wake_logic(run, error))
        return FALSE;
    run->record->edid = read_patiently(run, &fault);
    if (pc_error_is(fault, PC_ERROR_NO_ANSWER))
        return explain_silence(run, error);
    if (fault != NULL)
        g_propagate_error(error, g_steal_pointer(&fault));
    return run->record->edid != NULL;
}

gboolean
pc_identify_by_edid(PcRun *run, gboolean on_record, GError **error)
{
    g_auto(PcEdidCheck) check = {0};

    if (!fetch_edid(run, error))
        return FALSE;
    pc_edid_check(&check, run->record->edid, run->model, run->job->catalog);
    run->power.identified = check.identified;
    if (check.identified && !on_record)
        return TRUE;

    for (int i = 0; i < PC_N_EDID_CHECKS; i++) {
        const PcEdidFinding *finding = &check.findings[i];
        pc_run_measure_text(run, finding->id, finding->found, finding->expected, finding->passed);
    }
    if (!check.identified)
        return pc_fail(error, PC_ERROR_BAD_PANEL, "%s", check.message);
    run->step->message = g_strdup(check.message);
    return TRUE;
}

gboolean
pc_identify(PcRun *run, GError **error)
{
    if (run->power.identified)
        return TRUE;
    if (pc_run_uses(run, PC_ROLE_EDID) && run->bench->fixture != NULL)
        return pc_identify_by_edid(run, FALSE, error);
    run->power.identified = wake_logic(run, error);
    return run->power.identified;
}

gboolean
pc_identify_ask_seated(PcRun *run, PcPromptKind question, gboolean *seated, GError **error)
{
    const PcPrompt prompt = {.kind = question};
    g_autoptr(GError) fault = NULL;

    *seated = FALSE;
    if (!pc_power_go(run, PC_LEVEL_OFF, error))
        return FALSE;
    if (pc_watch_ask_lid_open(run, &prompt, seated, &fault) || pc_error_is(fault, PC_ERROR_NO_OPERATOR))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&fault));
    return FALSE;
}

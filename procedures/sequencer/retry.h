/* Further attempts at a step, where the plan allows them and the panel is safe. */
#pragma once

#include "run.h"

/* Whether the step that has just ended, after @retries earlier retries, gets another attempt. */
gboolean pc_retry_is_due(const PcRun *run, const PcPlanStep *planned, guint retries);

/* Keeps that attempt in the record, and leaves the step as not run. The limits that it broke go into
 * @broken, a scratch record, and those that it met leave it. */
void pc_retry_keep_attempt(PcRun *run, PcRecord *broken);
/* After the last attempt: a limit in @broken fails the step, unless that attempt has judged it afresh. */
void pc_retry_uphold(PcRun *run, const PcRecord *broken);

/* How long pc_retry_prepare() will wait for the plan's step @index. */
double pc_retry_estimate_s(const PcRun *run, guint index);
/* Brings bench and panel back to what that step expects. @after_error: the last attempt ended in one. */
gboolean pc_retry_prepare(PcRun *run, guint index, gboolean after_error, GError **error);

/* What both reports say of a run. */
#pragma once

#include "sheet-table.h"

/* Returns (transfer full): local time with its offset, since the reader may be far away. */
char *pc_report_time(gint64 time_ms);
/* Returns (transfer full): the deviations in words; "" if there are none. */
char *pc_run_deviations(const PcRecord *record);
const char *pc_run_decision_rule(const PcRecord *record);

/* Why it did not pass, a sentence a line. */
void pc_run_draw_reasons(PcSheet *sheet, const PcRecord *record);
/* Values against their limits, then the limits' notes. @input's model is nullable. */
void pc_run_draw_values(PcSheet *sheet, const PcPlotInput *input, gboolean only_faults);
/* With the day on which each one's calibration is due. */
void pc_run_draw_instruments(PcSheet *sheet, const PcRecord *record);
void pc_run_draw_defects(PcSheet *sheet, const PcRecord *record);

/* Returns (transfer full): the runs of @serial, newest first, without their parts. */
GPtrArray *pc_run_history(PcStore *store, const char *serial, GError **error);
/* The runs of @history before and after @record. */
void pc_run_draw_history(PcSheet *sheet, const PcRecord *record, const GPtrArray *history);

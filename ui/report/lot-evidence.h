/* What a lot's report says panel by panel. */
#pragma once

#include "lot-survey.h"
#include "sheet.h"

/* A row for each panel. */
void pc_lot_draw_panels(PcSheet *sheet, const PcLotSurvey *survey);
/* The evidence against each panel that failed, read from @store one run at a time. */
gboolean pc_lot_draw_rejects(PcSheet *sheet, const PcLotSurvey *survey, PcStore *store, GError **error);

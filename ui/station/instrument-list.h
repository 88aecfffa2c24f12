/* What the Station page says of a survey. @states holds PcInstrumentState. */
#pragma once

#include <adwaita.h>

/* @list comes from pc_text_list_new(). Faulty instruments come first, and absent ones last. */
void pc_instrument_list_fill(GtkWidget *list, const GPtrArray *states);
/* Returns (transfer full): the survey in one sentence. */
char *pc_instrument_list_summary(const GPtrArray *states);

/* The instruments' state and the chosen model's limits. It touches no instrument: its button emits the signal
 * "check-requested", and the window runs pc_survey_bench() in its worker. */
#pragma once

#include "model.h"
#include "survey.h"

#include <adwaita.h>

#define PC_TYPE_STATION_PAGE (pc_station_page_get_type())
G_DECLARE_FINAL_TYPE(PcStationPage, pc_station_page, PC, STATION_PAGE, AdwBin)

GtkWidget *pc_station_page_new(const char *station_name, const char *db_path);

/* @states holds PcInstrumentState, and is not kept. */
void pc_station_page_set_instruments(PcStationPage *self, const GPtrArray *states);
/* @model is nullable, and is not kept. */
void pc_station_page_set_model(PcStationPage *self, const PcModel *model);
/* While a run or a check has the bench, no check can be asked for. */
void pc_station_page_set_busy(PcStationPage *self, gboolean busy);

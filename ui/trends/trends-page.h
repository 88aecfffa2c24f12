/* What many panels say together: yield, failures, capability and drift. Every query runs off the main thread.
 */
#pragma once

#include "plant.h"

#include <adwaita.h>

#define PC_TYPE_TRENDS_PAGE (pc_trends_page_get_type())
G_DECLARE_FINAL_TYPE(PcTrendsPage, pc_trends_page, PC, TRENDS_PAGE, AdwBin)

/* Reads each time that it is shown. The database need not exist yet. */
GtkWidget *pc_trends_page_new(const char *db_path);
/* The database has gained a run. */
void pc_trends_page_refresh(PcTrendsPage *self);
/* Offers the runs of other stations. Call it before the page is shown. */
void pc_trends_page_set_plant(PcTrendsPage *self, PcPlant *plant);

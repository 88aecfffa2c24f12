/* Finds stored runs, shows one, and exports a selection. Every query runs off the main thread. */
#pragma once

#include "catalog.h"
#include "plant.h"

#include <adwaita.h>

#define PC_TYPE_LOOKUP_PAGE (pc_lookup_page_get_type())
G_DECLARE_FINAL_TYPE(PcLookupPage, pc_lookup_page, PC, LOOKUP_PAGE, AdwBin)

/* Reads nothing until it is first shown. The database need not exist yet. @catalog must outlive the page. */
GtkWidget *pc_lookup_page_new(const char *db_path, const PcCatalog *catalog);

/* Adds the runs of other stations. Call it before the page is shown. */
void pc_lookup_page_set_plant(PcLookupPage *self, PcPlant *plant);

/* The database has gained a run. */
void pc_lookup_page_refresh(PcLookupPage *self);
/* Clears the filters and lists the runs of a scanned @serial; opens the run @run_id (nullable) among them. */
void pc_lookup_page_show_panel(PcLookupPage *self, const char *serial, const char *run_id);

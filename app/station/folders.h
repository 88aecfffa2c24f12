/* Where a station keeps its files, and the catalog that they make. */
#pragma once

#include "catalog.h"

/* Returns (transfer full): $XDG_CONFIG_HOME/panelcheck, then /etc/panelcheck. */
GStrv pc_config_folders(void);

/* Returns (transfer full): the first station.ini that exists in those folders; NULL if none does. */
char *pc_default_station_path(void);

/* Returns (transfer full): results.db or simulated.db in $XDG_DATA_HOME/panelcheck. Creates nothing. */
char *pc_default_db_path(gboolean simulated);

/* The built-in models and plans with the site's on top, each plan checked by the sequencer. @encoding is
 * nullable. */
PcCatalog *pc_site_catalog_load(const char *encoding, GError **error);
/* Without the site's files, so that the demo is the same everywhere. */
PcCatalog *pc_builtin_catalog_load(GError **error);

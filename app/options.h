/* The options that several commands share. */
#pragma once

#include "args.h"
#include "inspection.h"
#include "store-central.h"

/* The bench, the plan and the database of a command that tests panels. */
extern const PcOption pc_options_inspection[];
/* The database of a command that reads runs. */
extern const PcOption pc_options_results[];
/* The same, where that may be the central server. */
extern const PcOption pc_options_any_results[];
extern const PcOption pc_options_json[];
extern const PcOption pc_options_encoding[];

/* Refuses an unknown --encoding, even if no file should turn out to need it. */
gboolean pc_options_check_encoding(const PcArgs *args, GError **error);

/* Its strings are @args'. */
PcInspectionOptions pc_options_read_inspection(const PcArgs *args);

/* Each opens what its group names. */
PcInspection *pc_options_open_inspection(const PcArgs *args, GError **error);
/* @query is what to fetch if --db names the central server; NULL refuses that. If the server is away, it says
 * so and opens this station's own file, and the program is to exit with PC_EXIT_ERROR. */
PcStore *pc_options_open_results(const PcArgs *args, const PcCentralQuery *query, GError **error);

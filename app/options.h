/* The options that several commands share. */
#pragma once

#include "args.h"
#include "inspection.h"

/* The bench, the plan and the database of a command that tests panels. */
extern const PcOption pc_options_inspection[];
/* The database of a command that reads runs. */
extern const PcOption pc_options_results[];
extern const PcOption pc_options_json[];
extern const PcOption pc_options_encoding[];

/* Refuses an unknown --encoding, even if no file should turn out to need it. */
gboolean pc_options_check_encoding(const PcArgs *args, GError **error);

/* Its strings are @args'. */
PcInspectionOptions pc_options_read_inspection(const PcArgs *args);

/* Each opens what its group names. */
PcInspection *pc_options_open_inspection(const PcArgs *args, GError **error);
PcStore *pc_options_open_results(const PcArgs *args, GError **error);

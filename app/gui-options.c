#include "gui-options.h"

#include "options.h"

const PcOption pc_options_gui[] = {
    {"auto-start", NULL, "A good scan starts the run"},
    {"central", "URI", "The central server, in place of the station file's"},
    {NULL},
};

PcInspection *
pc_gui_open_inspection(const PcArgs *args, GError **error)
{
    g_autofree char *default_station = pc_default_station_path();
    const char *model = pc_args_value(args, "model");
    const char *central = pc_args_value(args, "central");
    PcInspectionOptions options = pc_options_read_inspection(args);

    options.simulated |= options.station_path == NULL && default_station == NULL;
    if (central != NULL && pc_central_address_fault(central) != NULL) {
        pc_fail(error, PC_ERROR_INVALID, "--central %s", pc_central_address_fault(central));
        return NULL;
    }
    if (!pc_name_check("lot", pc_args_value(args, "lot"), error))
        return NULL;

    g_autoptr(PcInspection) inspection = pc_inspection_new(&options, error);
    if (inspection == NULL || model == NULL)
        return g_steal_pointer(&inspection);

    /* Without --plan the plan is the window's to choose, and it checks the two together at each scan. */
    const PcModel *known = options.plan != NULL
                               ? pc_inspection_model(inspection, model, error)
                               : pc_catalog_model(pc_inspection_catalog(inspection), model, error);
    return known != NULL ? g_steal_pointer(&inspection) : NULL;
}

void
pc_gui_exec(const char *program, const PcArgs *args, const char *const *omitted, GError **error)
{
    const PcSyntax syntax = PC_GUI_SYNTAX;

    pc_args_exec(program, &syntax, args, omitted, error);
}

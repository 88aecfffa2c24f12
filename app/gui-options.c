#include "gui-options.h"

#include "options.h"

#include <errno.h>
#include <unistd.h>

const PcOption pc_options_gui[] = {
    {"auto-start", NULL, "A good scan starts the run"},
    {NULL},
};

PcInspection *
pc_gui_open_inspection(const PcArgs *args, GError **error)
{
    g_autofree char *default_station = pc_default_station_path();
    const char *model = pc_args_value(args, "model");
    PcInspectionOptions options = pc_options_read_inspection(args);

    options.simulated |= options.station_path == NULL && default_station == NULL;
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
    g_autoptr(GPtrArray) argv = g_ptr_array_new_null_terminated(0, g_free, TRUE);

    g_ptr_array_add(argv, g_strdup(program));
    for (const PcOption *const *group = syntax.groups; *group != NULL; group++) {
        for (const PcOption *option = *group; option->name != NULL; option++) {
            const char *value = pc_args_value(args, option->name);

            if (value != NULL && (omitted == NULL || !g_strv_contains(omitted, option->name)))
                g_ptr_array_add(argv,
                                g_strconcat("--", option->name, *value != '\0' ? "=" : "", value, NULL));
        }
    }
    execv(program, (char **)argv->pdata);
    pc_fail_errno(error, errno, "cannot start %s", program);
}

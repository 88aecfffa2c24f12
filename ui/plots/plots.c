#include "plots.h"

const PcPlot *const *
pc_plots(void)
{
    /* clang-format off */
    static const PcPlot *const plots[] = {
        &pc_plot_luminance,
        &pc_plot_chromaticity,
        &pc_plot_inrush,
        &pc_plot_link, &pc_plot_edid,
        &pc_plot_defects,
        &pc_plot_grey_scale,
        &pc_plot_response,
        &pc_plot_viewing,
        &pc_plot_dimming,
        &pc_plot_warmup,
        NULL,
    };
    /* clang-format on */

    return plots;
}

PcModel *
pc_plot_model_of(const PcRecord *record)
{
    if (record == NULL || record->model.text == NULL)
        return NULL;
    const char *name = record->model.name != NULL ? record->model.name : "model";
    g_autoptr(PcIni) ini = pc_ini_parse(name, record->model.text, NULL);

    return ini != NULL ? pc_model_read(ini, NULL) : NULL;
}

#include "faulty-panel.h"

#include <string.h>

const char *const pc_panel_faults[] = {"dim-corner", "high-inrush", "wrong-edid", "off-white", NULL};

/* That of the catalog's next model that has one. */
static gboolean
take_other_edid(PcSimPanel *panel, const PcModel *model, const PcCatalog *catalog)
{
    const GPtrArray *models = pc_catalog_models(catalog);
    guint index = 0;

    g_ptr_array_find((GPtrArray *)models, model, &index);
    for (guint i = 1; i < models->len && model->edids->len > 0; i++) {
        const PcModel *other = models->pdata[(index + i) % models->len];

        if (other->edids->len > 0) {
            GBytes *edid = other->edids->pdata[0];

            panel->edid_length = MIN(g_bytes_get_size(edid), sizeof panel->edid);
            memcpy(panel->edid, g_bytes_get_data(edid, NULL), panel->edid_length);
            return TRUE;
        }
    }
    return FALSE;
}

gboolean
pc_panel_spoil(PcSimPanel *panel, const char *fault, const PcModel *model, const PcCatalog *catalog,
               GError **error)
{
    const double most_inrush_ma = pc_model_limit(model, "power.inrush").max;
    const double most_white_x = pc_model_limit(model, "white.x").max;

    if (g_str_equal(fault, "dim-corner"))
        panel->luminance_cd_m2[0] *= 0.55;
    else if (g_str_equal(fault, "high-inrush") && !isnan(most_inrush_ma))
        panel->inrush_ma = most_inrush_ma * 1.15;
    else if (g_str_equal(fault, "off-white") && !isnan(most_white_x))
        panel->white.x = most_white_x + 0.012;
    else if (!g_str_equal(fault, "wrong-edid") || !take_other_edid(panel, model, catalog))
        return pc_fail(error, PC_ERROR_INVALID, "%s has no limit that the fault %s would break; try another",
                       model->source.name, fault);
    return TRUE;
}

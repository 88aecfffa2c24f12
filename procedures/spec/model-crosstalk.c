/* Reads a model's [crosstalk] group. The defaults are the pattern of AUO's B116XW03 V0. */
#include "model-private.h"

#define GROUP "crosstalk"
#define DEFAULT_GREY 130 /* level 32 of 63 */

static PcPoint
at_shares(const PcModel *self, double x, double y)
{
    return (PcPoint){x * self->width_mm, y * self->height_mm};
}

double
pc_crosstalk_room_mm(const PcModel *model, guint index)
{
    const PcCrosstalk *layout = &model->crosstalk;
    const PcPoint spot = layout->spots[index];
    const double beside_mm = fmax(layout->box_from.x_mm - spot.x_mm, spot.x_mm - layout->box_to.x_mm);
    const double above_mm = fmax(layout->box_from.y_mm - spot.y_mm, spot.y_mm - layout->box_to.y_mm);
    const double to_edge_mm =
        fmin(fmin(spot.x_mm, model->width_mm - spot.x_mm), fmin(spot.y_mm, model->height_mm - spot.y_mm));

    return fmin(to_edge_mm, hypot(fmax(beside_mm, 0), fmax(above_mm, 0)));
}

static void
read_box(PcModel *self, PcIni *ini)
{
    PcCrosstalk *layout = &self->crosstalk;

    pc_model_read_point(self, ini, GROUP, "box_from", &layout->box_from);
    pc_model_read_point(self, ini, GROUP, "box_to", &layout->box_to);
    if (layout->box_to.x_mm <= layout->box_from.x_mm || layout->box_to.y_mm <= layout->box_from.y_mm)
        pc_ini_refuse(ini, GROUP, "box_to", "the box is empty; put box_to right of and below box_from");
}

static void
read_spots(PcModel *self, PcIni *ini)
{
    PcCrosstalk *layout = &self->crosstalk;

    for (layout->n_spots = 0; layout->n_spots < PC_CROSSTALK_MAX_SPOTS; layout->n_spots++) {
        const guint index = layout->n_spots;
        g_autofree char *key = g_strdup_printf("%u", index + 1);

        if (index > 0 && !pc_ini_has(ini, GROUP, key))
            return;
        pc_model_read_point(self, ini, GROUP, key, &layout->spots[index]);
        if (pc_crosstalk_room_mm(self, index) <= 0)
            pc_ini_refuse(ini, GROUP, key, "spot %s is inside the box; move it", key);
    }
}

void
pc_model_read_crosstalk(PcModel *self, PcIni *ini)
{
    self->crosstalk = (PcCrosstalk){
        .grey = DEFAULT_GREY,
        .box_from = at_shares(self, 0.25, 0.25),
        .box_to = at_shares(self, 0.75, 0.75),
        .n_spots = 4,
        .spots = {at_shares(self, 0.5, 0.125), at_shares(self, 0.875, 0.5), at_shares(self, 0.5, 0.875),
                  at_shares(self, 0.125, 0.5)},
    };
    if (!pc_ini_has_group(ini, GROUP))
        return;
    self->crosstalk.grey = (guint)pc_ini_integer(ini, GROUP, "grey", DEFAULT_GREY, 96, 255);
    read_box(self, ini);
    read_spots(self, ini);
}

#include "quantity.h"

static const PcQuantity quantities[] = {
    {"power.inrush", "mA"},
    {"power.idd", "mA"},
    {"power.pdd", "W"},
    {"power.pled", "W"},
    {"power.total", "W"},
    {"corners.luminance", "%"},
    {"backlight.off", "%"},
    {"backlight.least", "%"},
    {"backlight.slope", "%"},
    {"white.luminance", "cd/m2"},
    {"black.luminance", "cd/m2"},
    {"white.x", "", 1},
    {"white.y", "", 1},
    {"red.x", "", 1},
    {"red.y", "", 1},
    {"green.x", "", 1},
    {"green.y", "", 1},
    {"blue.x", "", 1},
    {"blue.y", "", 1},
    {"white.cct", "K"},
    {"colour.uniformity", "", 1},
    {"contrast", ""},
    {"gamut.ntsc", "%", 250},
    {"gamut.srgb", "%", 100},
    {"gamma", "", 10},
    {"gamma.residual", "%"},
    {"crosstalk", "%", 100},
    {"response.rise", "ms"},
    {"response.fall", "ms"},
    {"response.total", "ms"},
    {"flicker.contrast", "%", 200},
    {"flicker.jeita", "dB", 90},
    {"viewing.right", "deg", 90},
    {"viewing.left", "deg", 90},
    {"viewing.up", "deg", 90},
    {"viewing.down", "deg", 90},
    {"link.hpd_delay", "ms"},
    {"link.hpd_voltage", "V"},
    {"link.lanes", ""},
    {"link.rate", "Gbit/s", 20},
    {"timing.pixel_clock", "MHz", 655.35},
    {"timing.v_total", ""},
    {"timing.h_total", ""},
    {"size.length", "mm"},
    {"size.width", "mm"},
    {"size.thickness", "mm"},
    {"weight", "g"},
    {"condition.vdd", "V", 24},
    {"condition.vled", "V", 60},
    {"condition.vdd_rise", "ms"},
    {"condition.ripple", "mVpp"},
    {"condition.temperature", "degC", 125},
    {"condition.humidity", "%", 100},
};

const PcQuantity *
pc_quantity_find(const char *id)
{
    for (gsize i = 0; i < G_N_ELEMENTS(quantities); i++) {
        if (g_str_equal(id, quantities[i].id))
            return &quantities[i];
    }
    return NULL;
}

GStrv
pc_quantity_ids(void)
{
    GStrv ids = g_new0(char *, G_N_ELEMENTS(quantities) + 1);

    for (gsize i = 0; i < G_N_ELEMENTS(quantities); i++)
        ids[i] = g_strdup(quantities[i].id);
    return ids;
}

gboolean
pc_quantity_is_condition(const char *id)
{
    return g_str_has_prefix(id, "condition.");
}

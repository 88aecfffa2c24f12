#include "dimming.h"
#include "number.h"
#include "words-private.h"

#include <string.h>

typedef struct {
    const char *id;
    const char *name;
    const char *below; /* the complaint; NULL where the name with "too low" says it best */
    const char *above;
} Quantity;

#define BOTH(complaint) complaint, complaint

static const Quantity quantities[] = {
    {"power.inrush", N_("Inrush current")},
    {"power.idd", N_("Logic current")},
    {"corners.low_low", N_("Operation at low VDD, low VLED")},
    {"corners.low_high", N_("Operation at low VDD, high VLED")},
    {"corners.high_low", N_("Operation at high VDD, low VLED")},
    {"corners.high_high", N_("Operation at high VDD, high VLED")},
    {"corners.luminance", N_("Light at the worst supply corner")},
    {"backlight.off", N_("Light when disabled"), NULL, N_("The backlight does not switch off")},
    {"backlight.least", N_("Light at least duty, of proportional"), N_("Too dark at least duty")},
    {"backlight.slope", N_("Least slope of dimming"), N_("The backlight does not follow the duty")},
    {"power.idd.later", N_("Logic current, later in the run"), NULL, N_("Logic current rose dangerously")},
    {"power.pdd", N_("Logic power")},
    {"power.pled", N_("Backlight power")},
    {"power.pled.later", N_("Backlight power, later in the run"), NULL,
     N_("Backlight power rose dangerously")},
    {"power.total", N_("Total power")},
    {"white.luminance", N_("White luminance"), N_("Too dim"), N_("Too bright")},
    {"black.luminance", N_("Black luminance"), NULL, N_("Black is too bright")},
    {"white.x", N_("White x"), BOTH(N_("White is off colour in x"))},
    {"white.y", N_("White y"), BOTH(N_("White is off colour in y"))},
    {"red.x", N_("Red x"), BOTH(N_("Red is off colour in x"))},
    {"red.y", N_("Red y"), BOTH(N_("Red is off colour in y"))},
    {"green.x", N_("Green x"), BOTH(N_("Green is off colour in x"))},
    {"green.y", N_("Green y"), BOTH(N_("Green is off colour in y"))},
    {"blue.x", N_("Blue x"), BOTH(N_("Blue is off colour in x"))},
    {"blue.y", N_("Blue y"), BOTH(N_("Blue is off colour in y"))},
    {"white.cct", N_("Colour temperature"), N_("White is too yellow"), N_("White is too blue")},
    {"colour.uniformity", N_("Colour uniformity"), NULL, N_("Uneven colour")},
    {"contrast", N_("Contrast")},
    {"gamut.ntsc", N_("Gamut (NTSC)"), N_("Colours are too pale")},
    {"gamut.srgb", N_("Coverage of sRGB"), N_("Colours are too pale")},
    {"gamma", N_("Gamma")},
    {"gamma.residual", N_("Error of the gamma fit"), NULL, N_("Uneven grey scale")},
    {"crosstalk", N_("Crosstalk")},
    {"response.rise", N_("Rise time"), NULL, N_("Rises too slowly")},
    {"response.fall", N_("Fall time"), NULL, N_("Falls too slowly")},
    {"response.total", N_("Response time"), NULL, N_("Responds too slowly")},
    {"flicker.contrast", N_("Flicker (contrast method)"), NULL, N_("Flickers too much")},
    {"flicker.jeita", N_("Flicker (JEITA)"), NULL, N_("Flickers too much")},
    {"viewing.right", N_("Viewing angle, right"), N_("Viewing angle too narrow on the right")},
    {"viewing.left", N_("Viewing angle, left"), N_("Viewing angle too narrow on the left")},
    {"viewing.up", N_("Viewing angle, up"), N_("Viewing angle too narrow from above")},
    {"viewing.down", N_("Viewing angle, down"), N_("Viewing angle too narrow from below")},
    {"link.hpd_delay", N_("Hot-plug delay"), N_("Hot-plug signal too early"), N_("Hot-plug signal too late")},
    {"link.hpd_voltage", N_("Hot-plug voltage")},
    {"link.lanes", N_("Link lanes"), BOTH(N_("Wrong number of lanes"))},
    {"link.hpd", N_("Hot-plug signal")},
    {"link.rate", N_("Highest link rate")},
    {"link.lanes_used", N_("Lanes in use")},
    {"link.rate_used", N_("Link rate in use")},
    {"link.status", N_("Lane status")},
    {"timing.pixel_clock", N_("Pixel clock")},
    {"timing.v_total", N_("Lines in a frame")},
    {"timing.h_total", N_("Clocks in a line")},
    {"size.length", N_("Length"), N_("Too short"), N_("Too long")},
    {"size.width", N_("Width"), N_("Too narrow"), N_("Too wide")},
    {"size.thickness", N_("Thickness"), N_("Too thin"), N_("Too thick")},
    {"weight", N_("Weight"), N_("Too light"), N_("Too heavy")},
    {"condition.vdd", N_("Logic supply voltage")},
    {"condition.vled", N_("Backlight supply voltage")},
    {"condition.vdd_rise", N_("Supply rise time"), N_("The supply rose too fast"),
     N_("The supply rose too slowly")},
    {"condition.vdd_low", N_("Logic supply, low corner")},
    {"condition.vdd_high", N_("Logic supply, high corner")},
    {"condition.vled_low", N_("Backlight supply, low corner")},
    {"condition.vled_high", N_("Backlight supply, high corner")},
    {"condition.ripple", N_("Supply ripple")},
    {"condition.temperature", N_("Room temperature")},
    {"condition.humidity", N_("Room humidity")},
    {"condition.stray_light", N_("Stray light")},
    {"visual.bright", N_("Bright dots"), NULL, N_("Too many bright dots")},
    {"visual.dark", N_("Dark dots"), NULL, N_("Too many dark dots")},
    {"visual.dots", N_("All dots"), NULL, N_("Too many dots")},
    {"visual.bright_pairs", N_("Bright pairs"), NULL, N_("Too many bright pairs")},
    {"visual.dark_pairs", N_("Dark pairs"), NULL, N_("Too many dark pairs")},
    {"visual.bright_pixels", N_("Bright pixels"), NULL, N_("Too many bright pixels")},
    {"visual.dark_pixels", N_("Dark pixels"), NULL, N_("Too many dark pixels")},
    {"visual.subpixels", N_("Sub-pixel faults, weighted"), NULL, N_("Too many sub-pixel faults")},
    {"visual.lines", N_("Lines"), NULL, N_("Line defect")},
    {"visual.mura", N_("Mura"), NULL, N_("Mura (uneven patch)")},
    {"visual.leaks", N_("Light leaks"), NULL, N_("Light leak")},
    {"visual.scratches", N_("Scratches"), NULL, N_("Too many scratches")},
    {"visual.scratch_width", N_("Scratch width"), NULL, N_("Scratch too wide")},
    {"visual.scratch_length", N_("Scratch length"), NULL, N_("Scratch too long")},
    {"visual.dents", N_("Dents"), NULL, N_("Too many dents")},
    {"visual.dent_size", N_("Dent diameter"), NULL, N_("Dent too large")},
    {"visual.major", N_("Major criteria broken")},
    {"visual.minor", N_("Minor criteria broken")},
    {"visual.spacing", N_("Distance between dots"), N_("Dots too close together")},
    {"rack.time", N_("Time on the rack")},
    {"rack.gap", N_("Gap after the rack")},
    {"edid.checksum", N_("EDID checksum")},
    {"edid.vendor", N_("EDID maker")},
    {"edid.product", N_("EDID product code")},
    {"edid.resolution", N_("EDID resolution")},
    {"edid.content", N_("EDID content")},
    /* Translators: what the panel shows. */
    {"picture", N_("Picture")},
};

static const Quantity *
find(const char *id)
{
    for (gsize i = 0; i < G_N_ELEMENTS(quantities); i++) {
        if (g_str_equal(id, quantities[i].id))
            return &quantities[i];
    }
    return NULL;
}

static gboolean
is_count(const char *text)
{
    return g_ascii_string_to_unsigned(text, 10, 1, G_MAXUINT, NULL, NULL);
}

static gboolean
is_uniformity(GStrv parts)
{
    return g_strv_length(parts) == 2 && g_str_equal(parts[0], "uniformity") && is_count(parts[1]);
}

/* Returns (transfer full): the name of point.SET.N.WHAT; NULL for any other id. */
static char *
point_name(GStrv parts)
{
    if (g_strv_length(parts) != 4 || !g_str_equal(parts[0], "point") || !is_count(parts[1]) ||
        !is_count(parts[2]))
        return NULL;
    if (g_str_equal(parts[3], "luminance"))
        return g_strdup_printf(_("Luminance at point %s of %s"), parts[2], parts[1]);
    if (g_str_equal(parts[3], "x") || g_str_equal(parts[3], "y"))
        /* Translators: the first is "x" or "y". */
        return g_strdup_printf(_("White %s at point %s of %s"), parts[3], parts[2], parts[1]);
    return NULL;
}

char *
pc_words_attempt(const char *name, guint attempt)
{
    return g_strdup_printf(_("%s (attempt %u)"), name, attempt);
}

static char *
name_of(const char *id)
{
    const Quantity *quantity = find(id);

    if (quantity != NULL)
        return g_strdup(_(quantity->name));

    g_auto(GStrv) parts = g_strsplit(id, ".", 0);
    if (is_uniformity(parts))
        return g_strdup_printf(_("Uniformity, %s points"), parts[1]);
    if (g_strv_length(parts) == 2 && g_str_equal(parts[0], "crosstalk") && is_count(parts[1]))
        return g_strdup_printf(_("Crosstalk at spot %s"), parts[1]);
    if (g_strv_length(parts) == 3 && g_str_equal(parts[0], "grey") && g_str_equal(parts[2], "luminance"))
        return g_strdup_printf(_("Luminance at grey level %s"), parts[1]);

    PcDimmingPoint dimming;
    if (pc_dimming_parse_id(id, &dimming))
        return g_strdup_printf(_("Light at %s %% duty, %s Hz"), pc_number_text(dimming.duty_percent).text,
                               pc_number_text(dimming.frequency_hz).text);

    char *point = point_name(parts);
    return point != NULL ? point : g_strdup(id);
}

char *
pc_words_quantity(const char *id)
{
    guint attempt = 0;
    const char *earlier = pc_attempt_split(id, &attempt);

    if (earlier == NULL)
        return name_of(id);
    if (g_str_has_prefix(earlier, PC_ATTEMPT_OUTCOME_PREFIX))
        return pc_words_attempt(pc_words_step(earlier + strlen(PC_ATTEMPT_OUTCOME_PREFIX)), attempt);

    g_autofree char *name = name_of(earlier);
    return pc_words_attempt(name, attempt);
}

char *
pc_words_complaint(const char *id, gboolean below)
{
    const Quantity *quantity = find(id);
    g_auto(GStrv) parts = g_strsplit(id, ".", 0);

    if (quantity != NULL && (below ? quantity->below : quantity->above) != NULL)
        return g_strdup(_(below ? quantity->below : quantity->above));
    /* Which way is worse depends on the model's formula. */
    if (is_uniformity(parts))
        return g_strdup_printf(_("Uneven brightness over %s points"), parts[1]);

    g_autofree char *name = pc_words_quantity(id);
    /* Translators: the name of a measurement, such as "Logic current". */
    return below ? g_strdup_printf(_("%s too low"), name) : g_strdup_printf(_("%s too high"), name);
}

/* Reads a model file: its identity, serial shape, display and EDIDs here, the rest in its sibling files. */
#include "model-private.h"

#include "edid-file.h"
#include "name.h"

#define MODEL_FORMAT 1
#define MAX_PIXELS 16384

static void
read_serial(PcModel *self, PcIni *ini)
{
    const char *pattern = "[A-Z0-9][A-Z0-9-]{5,39}";
    const char *description = "6 to 40 capitals, digits and hyphens";
    g_autoptr(GError) error = NULL;

    if (pc_ini_has_group(ini, "serial") && pc_ini_require(ini, "serial", "pattern"))
        description = pattern = pc_ini_text(ini, "serial", "pattern", pattern);
    self->serial.description = g_strdup(pc_ini_text(ini, "serial", "description", description));

    /* Alone first: an unbalanced "a)|(b" would compile once wrapped, and slip out of the anchors. */
    g_autoptr(GRegex) alone = g_regex_new(pattern, G_REGEX_DEFAULT, G_REGEX_MATCH_DEFAULT, &error);
    g_autofree char *whole = g_strdup_printf("\\A(?:%s)\\z", pattern);
    if (alone != NULL)
        self->serial.regex = g_regex_new(whole, G_REGEX_DEFAULT, G_REGEX_MATCH_DEFAULT, &error);
    if (self->serial.regex == NULL)
        pc_ini_refuse(ini, "serial", "pattern", "%s; write a Perl-style regular expression", error->message);
}

static void
read_display(PcModel *self, PcIni *ini)
{
    static const char *const cells[] = {"black", "white", NULL};
    static const char *const links[] = {[PC_LINK_EDP] = "edp", [PC_LINK_LVDS] = "lvds", NULL};
    double pixels[2] = {0};
    double size_mm[2] = {0};

    pc_ini_require(ini, "display", "pixels");
    pc_ini_numbers(ini, "display", "pixels", pixels, 2, 16, MAX_PIXELS);
    if (pixels[0] != floor(pixels[0]) || pixels[1] != floor(pixels[1]))
        pc_ini_refuse(ini, "display", "pixels", "pixels has a fraction; write two whole numbers");
    self->width_px = (int)pixels[0];
    self->height_px = (int)pixels[1];

    pc_ini_require(ini, "display", "active_area_mm");
    pc_ini_numbers(ini, "display", "active_area_mm", size_mm, 2, 5, 5000);
    self->width_mm = size_mm[0];
    self->height_mm = size_mm[1];

    self->refresh_hz = pc_ini_number(ini, "display", "refresh_hz", 60, 1, 1000);
    self->colour_bits = pc_ini_integer(ini, "display", "colour_bits", 8, 1, 16);
    self->normally_white = pc_ini_choice(ini, "display", "unpowered", 0, cells) == 1;
    if (pc_ini_has_group(ini, "power"))
        pc_ini_require(ini, "display", "link");
    self->link = (PcLink)pc_ini_choice(ini, "display", "link", PC_LINK_EDP, links);
    self->lvds_channels = pc_ini_integer(ini, "display", "lvds_channels", 2, 1, 4);
}

const char *const pc_flicker_picture_names[] = {"grey", "rows", "columns", "dots", NULL};

static void
read_flicker(PcModel *self, PcIni *ini)
{
    self->flicker_picture =
        (PcFlickerPicture)pc_ini_choice(ini, "flicker", "picture", 0, pc_flicker_picture_names);
    self->flicker_level = pc_ini_integer(ini, "flicker", "level", 128, 32, 255);
}

static void
read_edid(PcModel *self, PcIni *ini, const char *key)
{
    g_autoptr(GBytes) bytes = pc_edid_from_hex(pc_ini_text(ini, "edid", key, ""));
    g_autofree char *damage =
        bytes != NULL ? pc_edid_describe_damage(bytes) : g_strdup("it is not hex pairs");
    PcEdid edid;

    if (damage != NULL || !pc_edid_decode(bytes, &edid, NULL))
        pc_ini_refuse(ini, "edid", key,
                      "this EDID is unusable: %s; paste the hex that `panelcheck edid FILE --json` prints",
                      damage != NULL ? damage : "it is cut off");
    else if (edid.timing.width_px != self->width_px || edid.timing.height_px != self->height_px)
        pc_ini_refuse(ini, "edid", key, "this EDID is for %dx%d pixels, and the model has %dx%d; correct one",
                      edid.timing.width_px, edid.timing.height_px, self->width_px, self->height_px);
    else
        g_ptr_array_add(self->edids, g_steal_pointer(&bytes));
}

static void
read_edids(PcModel *self, PcIni *ini)
{
    g_auto(GStrv) keys = pc_ini_keys(ini, "edid");

    if (!pc_ini_has_group(ini, "edid"))
        return;
    for (guint i = 0; keys[i] != NULL; i++)
        read_edid(self, ini, keys[i]);
}

PcModel *
pc_model_read(PcIni *ini, GError **error)
{
    g_autoptr(PcModel) self = pc_model_new();

    pc_ini_check_format(ini, "model", MODEL_FORMAT);
    pc_name_read_source(ini, "model", &self->source);
    self->maker = g_strdup(pc_ini_text(ini, "model", "maker", ""));
    self->specification = g_strdup(pc_ini_text(ini, "model", "specification", ""));
    read_serial(self, ini);
    read_display(self, ini);
    read_flicker(self, ini);
    read_edids(self, ini);
    pc_visual_read(&self->visual, ini, (double)self->width_px * self->height_px);
    pc_model_read_optics(self, ini);
    pc_model_read_crosstalk(self, ini);
    pc_model_read_limits(self, ini);
    pc_model_read_power(self, ini);
    return pc_ini_finish(ini, error) ? g_steal_pointer(&self) : NULL;
}

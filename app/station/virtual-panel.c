#include "virtual-panel.h"

#include "edid-file.h"
#include "good-panel.h"

#include <stddef.h>
#include <string.h>

#define VIRTUAL_PANEL_FORMAT 1
#define BRIGHTEST_CD_M2 100000

static const struct {
    const char *group;
    const char *key;
    size_t offset; /* of a double */
    double min;
    double max;
} numbers[] = {
    {"panel", "idd", offsetof(PcSimPanel, idd_ma), 0, 100000},
    {"panel", "inrush", offsetof(PcSimPanel, inrush_ma), 0, 100000},
    {"panel", "pled", offsetof(PcSimPanel, pled_w), 0, 1000},
    {"panel", "vdd_dropout", offsetof(PcSimPanel, weak.vdd_dropout_v), 0, 24},
    {"panel", "vled_dropout", offsetof(PcSimPanel, weak.vled_dropout_v), 0, 60},
    {"panel", "vled_cutout", offsetof(PcSimPanel, weak.vled_cutout_v), 0, 60},
    {"panel", "enable_leak", offsetof(PcSimPanel, weak.enable_leak_percent), 0, 100},
    {"panel", "dimming_floor", offsetof(PcSimPanel, weak.dimming_floor_percent), 0, 100},
    {"panel", "dead_duty", offsetof(PcSimPanel, weak.dead_duty_percent), 0, 100},
    {"panel", "least_pulse", offsetof(PcSimPanel, weak.least_pulse_us), 0, 1e6},
    {"panel", "contrast", offsetof(PcSimPanel, contrast), 1, 1e7},
    {"panel", "warmup_sag", offsetof(PcSimPanel, drift.sag_percent), -50, 100},
    {"panel", "warmup_time_constant", offsetof(PcSimPanel, drift.time_constant_s), 1, 36000},
    {"panel", "warmup_x", offsetof(PcSimPanel, drift.x), -0.05, 0.05},
    {"panel", "warmup_y", offsetof(PcSimPanel, drift.y), -0.05, 0.05},
    {"panel", "gamma", offsetof(PcSimPanel, gamma), 0.5, 5},
    {"panel", "viewing_right", offsetof(PcSimPanel, viewing_deg[PC_SIM_RIGHT]), 1, 180},
    {"panel", "viewing_left", offsetof(PcSimPanel, viewing_deg[PC_SIM_LEFT]), 1, 180},
    {"panel", "viewing_up", offsetof(PcSimPanel, viewing_deg[PC_SIM_UP]), 1, 180},
    {"panel", "viewing_down", offsetof(PcSimPanel, viewing_deg[PC_SIM_DOWN]), 1, 180},
    {"panel", "length", offsetof(PcSimPanel, outline.length_mm), 0, 100000},
    {"panel", "width", offsetof(PcSimPanel, outline.width_mm), 0, 100000},
    {"panel", "thickness", offsetof(PcSimPanel, outline.thickness_mm), 0, 100000},
    {"panel", "weight", offsetof(PcSimPanel, outline.weight_g), 0, 100000},
    {"panel", "crosstalk", offsetof(PcSimPanel, crosstalk_percent), 0, 100},
    {"panel", "rise", offsetof(PcSimPanel, rise_ms), 0, 10000},
    {"panel", "fall", offsetof(PcSimPanel, fall_ms), 0, 10000},
    {"panel", "backlight_ripple", offsetof(PcSimPanel, backlight_ripple_percent), 0, 200},
    {"panel", "backlight_ripple_hz", offsetof(PcSimPanel, backlight_ripple_hz), 1, 1e6},
    {"panel", "flicker", offsetof(PcSimPanel, flicker_percent), 0, 200},
    {"panel", "flicker_hz", offsetof(PcSimPanel, flicker_hz), 1, 1000},
    {"bench", "photodiode_loss", offsetof(PcSimPanel, faults.photodiode_loss_percent), 0, 100},
    {"bench", "photodiode_offset", offsetof(PcSimPanel, faults.photodiode_offset_v), -24, 24},
    {"bench", "photodiode_rail", offsetof(PcSimPanel, faults.photodiode_rail_v), 0, 24},
    {"panel", "hpd_delay", offsetof(PcSimPanel, hpd_delay_ms), 0, 1e6},
    {"panel", "hpd_voltage", offsetof(PcSimPanel, hpd_voltage_v), 0, 24},
    {"panel", "lanes", offsetof(PcSimPanel, lanes), 1, 4},
    {"panel", "link_rate", offsetof(PcSimPanel, link_rate_gbit_s), 1.62, 8.1},
    {"panel", "dead_lanes", offsetof(PcSimPanel, dead_lanes), 0, 4},
    {"bench", "stray_light", offsetof(PcSimPanel, faults.stray_light_cd_m2), 0, BRIGHTEST_CD_M2},
    {"bench", "vdd_rise", offsetof(PcSimPanel, faults.vdd_rise_ms), 0.001, 1000},
    {"bench", "ripple", offsetof(PcSimPanel, faults.ripple_mvpp), 0, 2000},
    {"bench", "vdd_lead", offsetof(PcSimPanel, faults.vdd_lead_ohm), 0, 2},
    {"bench", "temperature", offsetof(PcSimPanel, faults.temperature_c), -40, 125},
    {"bench", "humidity", offsetof(PcSimPanel, faults.humidity_percent), 0, 100},
};

static const struct {
    const char *key;
    size_t offset; /* of a PcSimPair */
} colours[] = {
    {"white", offsetof(PcSimPanel, white)},
    {"red", offsetof(PcSimPanel, red)},
    {"green", offsetof(PcSimPanel, green)},
    {"blue", offsetof(PcSimPanel, blue)},
};

static const struct {
    const char *key;
    size_t offset; /* of a gboolean */
} mishaps[] = {
    {"probe_capped", offsetof(PcSimPanel, faults.probe_capped)},
    {"cable_loose", offsetof(PcSimPanel, faults.cable_loose)},
    {"video_stuck", offsetof(PcSimPanel, faults.video_stuck)},
    {"hpd_probe_off", offsetof(PcSimPanel, faults.hpd_probe_off)},
    {"aux_elsewhere", offsetof(PcSimPanel, faults.aux_elsewhere)},
    {"unattended", offsetof(PcSimPanel, faults.unattended)},
};

/* NAN, or NULL, where the file is silent. */
struct PcVirtualPanel {
    char *path;
    char defects[G_SIZEOF_MEMBER(PcSimPanel, defects)];
    double noise;
    double numbers[G_N_ELEMENTS(numbers)];
    PcSimPair colours[G_N_ELEMENTS(colours)];
    gboolean mishaps[G_N_ELEMENTS(mishaps)];
    double luminance_cd_m2[PC_SIM_MAX_POINTS];
    guint n_luminances;
    GBytes *edid;
};

void
pc_virtual_panel_free(PcVirtualPanel *self)
{
    if (self == NULL)
        return;
    g_free(self->path);
    g_clear_pointer(&self->edid, g_bytes_unref);
    g_free(self);
}

static PcSimPair
read_colour(PcIni *ini, const char *key)
{
    double xy[2] = {NAN, NAN};

    if (pc_ini_numbers(ini, "panel", key, xy, 2, 0.001, 1) && xy[0] + xy[1] > 1 + 1e-9)
        pc_ini_refuse(ini, "panel", key, "%s is no colour; write an x and a y that add up to 1 at most", key);
    return (PcSimPair){xy[0], xy[1]};
}

static void
read_luminances(PcVirtualPanel *self, PcIni *ini)
{
    if (!pc_ini_has(ini, "panel", "luminance") || !pc_ini_require(ini, "panel", "luminance"))
        return;

    g_auto(GStrv) items = pc_ini_list(ini, "panel", "luminance");
    const guint count = g_strv_length(items);
    if (count > PC_SIM_MAX_POINTS)
        pc_ini_refuse(ini, "panel", "luminance", "luminance has %u values; write %d at most", count,
                      PC_SIM_MAX_POINTS);
    else if (pc_ini_numbers(ini, "panel", "luminance", self->luminance_cd_m2, count, 0, BRIGHTEST_CD_M2))
        self->n_luminances = count;
}

static void
read_defects(PcVirtualPanel *self, PcIni *ini)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcSighting) sighting =
        pc_sighting_parse(pc_ini_text(ini, "panel", "defects", "none"), INFINITY, INFINITY, &error);

    if (sighting == NULL) {
        pc_ini_refuse(ini, "panel", "defects", "%s", error->message);
        return;
    }

    g_autofree char *text = pc_defects_to_text(sighting->defects);
    if (sighting->wrong || sighting->photo_path != NULL)
        pc_ini_refuse(ini, "panel", "defects", "wrong and photo are a person's words; list only defects");
    else if (g_strlcpy(self->defects, text, sizeof self->defects) >= sizeof self->defects)
        pc_ini_refuse(ini, "panel", "defects", "defects is too long; write %zu bytes at most",
                      sizeof self->defects - 1);
}

static void
read_edid(PcVirtualPanel *self, PcIni *ini, const char *encoding)
{
    if (!pc_ini_has(ini, "panel", "edid") || !pc_ini_require(ini, "panel", "edid"))
        return;

    const char *name = pc_ini_text(ini, "panel", "edid", "none");
    if (g_ascii_strcasecmp(name, "none") == 0) {
        self->edid = g_bytes_new(NULL, 0);
        return;
    }

    g_autofree char *folder = g_path_get_dirname(self->path);
    g_autofree char *path = g_path_is_absolute(name) ? g_strdup(name) : g_build_filename(folder, name, NULL);
    g_autoptr(GError) error = NULL;
    const gsize most = G_SIZEOF_MEMBER(PcSimPanel, edid);

    self->edid = pc_edid_file_load(path, encoding, &error);
    if (self->edid == NULL)
        pc_ini_refuse(ini, "panel", "edid", "%s", error->message);
    else if (g_bytes_get_size(self->edid) > most)
        pc_ini_refuse(ini, "panel", "edid", "%s is too long; a virtual panel holds %zu bytes of EDID", path,
                      most);
}

PcVirtualPanel *
pc_virtual_panel_load(const char *path, const char *encoding, GError **error)
{
    g_autoptr(PcIni) ini = pc_ini_load(path, encoding, error);

    if (ini == NULL)
        return NULL;

    g_autoptr(PcVirtualPanel) self = g_new0(PcVirtualPanel, 1);
    self->path = g_strdup(path);
    pc_ini_check_format(ini, "panel", VIRTUAL_PANEL_FORMAT);
    self->noise = pc_ini_number(ini, "panel", "noise", 1, 0, 10);
    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++)
        self->numbers[i] =
            pc_ini_number(ini, numbers[i].group, numbers[i].key, NAN, numbers[i].min, numbers[i].max);
    for (gsize i = 0; i < G_N_ELEMENTS(colours); i++)
        self->colours[i] = read_colour(ini, colours[i].key);
    for (gsize i = 0; i < G_N_ELEMENTS(mishaps); i++)
        self->mishaps[i] = pc_ini_boolean(ini, "bench", mishaps[i].key, FALSE);
    read_luminances(self, ini);
    read_defects(self, ini);
    read_edid(self, ini, encoding);
    return pc_ini_finish(ini, error) ? g_steal_pointer(&self) : NULL;
}

static gboolean
apply_luminances(const PcVirtualPanel *file, const PcModel *model, PcSimPanel *panel, GError **error)
{
    const guint given = file->n_luminances;
    const guint wanted = pc_model_largest_set(model)->count;
    double sum = 0;

    if (given == 0)
        return TRUE;
    if (given != 1 && given != wanted)
        return pc_fail(error, PC_ERROR_INVALID,
                       "%s: luminance has %u values, and %s has %u points; write 1 or %u", file->path, given,
                       model->source.name, wanted, wanted);
    for (guint i = 0; i < given; i++)
        sum += file->luminance_cd_m2[i];
    /* The mean serves a flat field, and a centre that the set lacks. */
    for (guint i = 0; i < panel->design.n_points; i++)
        panel->luminance_cd_m2[i] = i < given ? file->luminance_cd_m2[i] : sum / given;
    return TRUE;
}

gboolean
pc_virtual_panel_fill(const PcVirtualPanel *file, const PcModel *model, const char *serial, PcSimPanel *panel,
                      GError **error)
{
    pc_good_panel_fill(panel, model, serial, file != NULL ? file->noise : 1);
    if (file == NULL)
        return TRUE;

    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++) {
        if (!isnan(file->numbers[i]))
            G_STRUCT_MEMBER(double, panel, numbers[i].offset) = file->numbers[i];
    }
    for (gsize i = 0; i < G_N_ELEMENTS(colours); i++) {
        if (!isnan(file->colours[i].x))
            G_STRUCT_MEMBER(PcSimPair, panel, colours[i].offset) = file->colours[i];
    }
    for (gsize i = 0; i < G_N_ELEMENTS(mishaps); i++)
        G_STRUCT_MEMBER(gboolean, panel, mishaps[i].offset) = file->mishaps[i];
    g_strlcpy(panel->defects, file->defects, sizeof panel->defects);
    if (file->edid != NULL) {
        const void *data = g_bytes_get_data(file->edid, &panel->edid_length);
        if (panel->edid_length > 0)
            memcpy(panel->edid, data, panel->edid_length);
    }
    return apply_luminances(file, model, panel, error);
}

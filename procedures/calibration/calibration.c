#include "calibration.h"

#include "ccmx.h"

#include <string.h>

#define GROUP "colorimeter"
#define PREFIX "correction."

static void
read_correction(PcCalibration *self, PcIni *ini, const char *key)
{
    const char *name = pc_ini_text(ini, GROUP, key, "");
    g_autofree char *folder = g_path_get_dirname(pc_ini_name(ini));
    g_autofree char *path = g_path_is_absolute(name) ? g_strdup(name) : g_build_filename(folder, name, NULL);
    g_autoptr(GError) fault = NULL;
    PcCorrection *correction = pc_ccmx_load(path, name, &fault);

    if (correction != NULL)
        g_hash_table_insert(self->files, g_strdup(key), correction);
    else
        pc_ini_refuse(ini, GROUP, key, "%s: %s", key, fault->message);
}

PcCalibration *
pc_calibration_new(PcIni *ini, gboolean read_files)
{
    static const char *const duties[] = {"optional", "required", NULL};
    PcCalibration *self = g_new0(PcCalibration, 1);
    g_auto(GStrv) keys = pc_ini_keys(ini, GROUP);

    self->check_required = pc_ini_choice(ini, "station", "daily_check", 0, duties) == 1;
    self->tolerances.luminance_percent = pc_ini_number(ini, "station", "check_luminance_percent", 3, 0.1, 20);
    self->tolerances.white_xy = pc_ini_number(ini, "station", "check_white_xy", 0.003, 0.0001, 0.05);
    self->tolerances.primary_xy = pc_ini_number(ini, "station", "check_primary_xy", 0.005, 0.0001, 0.05);
    if (self->check_required && !(pc_ini_has_group(ini, GROUP) && pc_ini_has_group(ini, "pattern")))
        pc_ini_refuse(ini, "station", "daily_check",
                      "the daily check needs [colorimeter] and [pattern]; add them, or remove this line");
    self->files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)pc_correction_free);
    self->models = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (char **key = keys; *key != NULL; key++) {
        if (g_ascii_strncasecmp(*key, PREFIX, strlen(PREFIX)) == 0 && pc_ini_require(ini, GROUP, *key) &&
            read_files)
            read_correction(self, ini, *key);
    }
    self->rule = pc_decision_rule_new(ini);
    return self;
}

void
pc_calibration_free(PcCalibration *self)
{
    g_hash_table_unref(self->models);
    g_hash_table_unref(self->files);
    pc_decision_rule_free(self->rule);
    g_free(self);
}

void
pc_calibration_find_models(PcCalibration *self, PcIni *ini, const PcCatalog *catalog)
{
    g_auto(GStrv) keys = pc_ini_keys(ini, GROUP);

    g_hash_table_remove_all(self->models);
    for (char **key = keys; *key != NULL; key++) {
        PcCorrection *correction = g_hash_table_lookup(self->files, *key);
        g_autoptr(GError) fault = NULL;

        if (correction == NULL)
            continue;

        const PcModel *model = pc_catalog_model(catalog, *key + strlen(PREFIX), &fault);
        if (model == NULL)
            pc_ini_refuse(ini, GROUP, *key, "%s: %s", *key, fault->message);
        else if (!g_hash_table_insert(self->models, g_strdup(model->source.name), correction))
            pc_ini_refuse(ini, GROUP, *key, "model %s has two corrections; keep one", model->source.name);
    }
}

const PcCorrection *
pc_calibration_correction(const PcCalibration *self, const PcModel *model)
{
    return g_hash_table_lookup(self->models, model->source.name);
}

#include "approval.h"

#include "edid-check.h"
#include "folders.h"
#include "station-file.h"
#include "store-access.h"
#include "text-file.h"

#include <string.h>

static gboolean
approves(const PcModel *model, GBytes *edid)
{
    g_auto(PcEdidCheck) check = {0};

    if (model->edids->len > 0)
        pc_edid_check(&check, edid, model, NULL);
    return check.passed;
}

static gboolean
check_image(GBytes *bytes, const PcModel *model, const PcCatalog *catalog, GError **error)
{
    g_autofree char *damage = pc_edid_describe_damage(bytes);
    const GPtrArray *models = pc_catalog_models(catalog);
    PcEdid edid;

    if (damage != NULL)
        return pc_fail(error, PC_ERROR_INVALID, "a damaged EDID cannot be approved: %s", damage);
    if (!pc_edid_decode(bytes, &edid, error))
        return FALSE;
    if (approves(model, bytes))
        return pc_fail(error, PC_ERROR_INVALID, "%s approves this EDID already", model->source.name);
    if (edid.timing.width_px != model->width_px || edid.timing.height_px != model->height_px)
        return pc_fail(error, PC_ERROR_INVALID,
                       "this EDID is for %dx%d pixels, and %s has %dx%d; check the model",
                       edid.timing.width_px, edid.timing.height_px, model->source.name, model->width_px,
                       model->height_px);
    for (guint i = 0; i < models->len; i++) {
        const PcModel *other = models->pdata[i];

        if (approves(other, bytes))
            return pc_fail(error, PC_ERROR_INVALID,
                           "this is the EDID of %s, which would then pass as %s; check the model",
                           other->source.name, model->source.name);
    }
    return TRUE;
}

/* Model files serve every database, so one without engineers, such as the simulated one, is no way round. */
static gboolean
check_authority(PcStore *store, GError **error)
{
    g_autofree char *path = pc_default_db_path(FALSE);
    g_autoptr(PcStore) usual = NULL;
    gboolean has = FALSE;

    if (!pc_store_has_engineers(store, &has, error))
        return FALSE;
    if (has || !g_file_test(path, G_FILE_TEST_EXISTS))
        return TRUE;
    usual = pc_store_open_to_read(path, error);
    return usual != NULL && pc_store_has_engineers(usual, &has, error) &&
           (!has ||
            pc_fail(error, PC_ERROR_INVALID,
                    "this station's engineers are enrolled in %s; approve the EDID with that database",
                    path));
}

/* The files are read afresh, so that an earlier approval by this program is not written over. */
static const PcModel *
find_model(const PcApproval *self, PcStore *store, PcCatalog **catalog, GError **error)
{
    *catalog = pc_site_catalog_load(self->encoding, error);
    const PcModel *model = *catalog != NULL ? pc_catalog_model(*catalog, self->model, error) : NULL;

    return model != NULL && check_image(self->edid, model, *catalog, error) && check_authority(store, error)
               ? model
               : NULL;
}

gboolean
pc_approval_check(const PcApproval *self, PcStore *store, GError **error)
{
    g_autoptr(PcCatalog) catalog = NULL;

    return find_model(self, store, &catalog, error) != NULL;
}

static char *
copy_builtin(const PcModel *model, GError **error)
{
    g_auto(GStrv) folders = pc_config_folders();
    g_autofree char *name = g_strdelimit(g_strconcat(model->source.name, ".ini", NULL), "/", '_');
    g_autofree char *path = g_build_filename(folders[0], "models", name, NULL);
    g_autoptr(GBytes) text = g_bytes_new(model->source.text, strlen(model->source.text));

    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return pc_station_file_create(path, text, error) ? g_steal_pointer(&path) : NULL;
    pc_fail(error, PC_ERROR_INVALID, "%s holds another model than %s; rename that file", path,
            model->source.name);
    return NULL;
}

static char *
hex_of(GBytes *bytes)
{
    gsize length = 0;
    const guint8 *data = g_bytes_get_data(bytes, &length);
    GString *hex = g_string_new(NULL);

    for (gsize i = 0; i < length; i++)
        g_string_append_printf(hex, "%02x", data[i]);
    return g_string_free(hex, FALSE);
}

static gboolean
add_image(const PcApproval *self, const char *path, PcStore *store, const char *engineer, const char *model,
          GError **error)
{
    g_autofree char *hash = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, self->edid);
    g_autofree char *key = g_strdup_printf("approved_%.12s", hash);
    g_autofree char *hex = hex_of(self->edid);
    g_autofree char *origin = g_utf8_make_valid(self->origin, -1);
    g_autofree char *detail = g_strdup_printf("from %s, as %s: %s", origin, key, hex);

    return pc_station_file_set(path, self->encoding, "edid", key, hex, error) &&
           pc_store_audit(store, engineer, "edid-approved", model, detail, error);
}

static void
restore(const char *path, GBytes *content)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);

    if (content == NULL)
        g_file_delete(file, NULL, NULL);
    else
        g_file_replace_contents(file, g_bytes_get_data(content, NULL), g_bytes_get_size(content), NULL, FALSE,
                                G_FILE_CREATE_NONE, NULL, NULL, NULL);
}

char *
pc_approval_make(const PcApproval *self, PcStore *store, const char *engineer, GError **error)
{
    g_autoptr(PcCatalog) catalog = NULL;
    const PcModel *model = find_model(self, store, &catalog, error);
    g_autoptr(GBytes) before = NULL;
    g_autofree char *path = NULL;

    if (model == NULL)
        return NULL;
    if (model->path == NULL)
        path = copy_builtin(model, error);
    else if ((before = pc_file_read(model->path, PC_INI_MAX_BYTES, error)) != NULL)
        path = g_strdup(model->path);
    if (path == NULL || add_image(self, path, store, engineer, model->source.name, error))
        return g_steal_pointer(&path);
    /* No approval without its entry in the trail. */
    restore(path, before);
    return NULL;
}

#include "catalog.h"

#include "name.h"
#include "spec-resources.h"

#include <stddef.h>
#include <string.h>

#define RESOURCE_ROOT "/panelcheck/spec"

/* Models and plans are shelved alike: each is found by the PcSource that it starts with. */
G_STATIC_ASSERT(offsetof(PcModel, source) == 0 && offsetof(PcPlan, source) == 0);

typedef struct {
    const char *noun; /* also the name of the file's main group */
    const char *folder;
    gpointer (*read)(PcIni *ini, const char *path, const char *const *known_steps, GError **error);
    GDestroyNotify free;
} Kind;

struct PcCatalog {
    GPtrArray *models;
    GPtrArray *plans;
};

typedef struct {
    const Kind *kind;
    const char *const *known_steps;
    const char *encoding;
    GPtrArray *shelf;
} Loader;

static gpointer
read_model(PcIni *ini, const char *path, const char *const *known_steps, GError **error)
{
    PcModel *model = pc_model_read(ini, error);

    if (model != NULL)
        model->path = g_strdup(path);
    return model;
}

static gpointer
read_plan(PcIni *ini, const char *path, const char *const *known_steps, GError **error)
{
    PcPlan *plan = pc_plan_read(ini, known_steps, error);

    if (plan != NULL)
        plan->path = g_strdup(path);
    return plan;
}

static const Kind model_kind = {"model", "models", read_model, (GDestroyNotify)pc_model_free};
static const Kind plan_kind = {"plan", "plans", read_plan, (GDestroyNotify)pc_plan_free};

static const char *
name_of(gconstpointer item)
{
    return ((const PcSource *)item)->name;
}

static gconstpointer
find(const GPtrArray *shelf, const char *name)
{
    for (guint i = 0; i < shelf->len; i++) {
        if (g_ascii_strcasecmp(name_of(shelf->pdata[i]), name) == 0)
            return shelf->pdata[i];
    }
    return NULL;
}

/* An item whose name is taken is still read, so that its faults come to light. */
static gboolean
shelve(const Loader *loader, PcIni *ini, const char *path, GError **error)
{
    gpointer item = loader->kind->read(ini, path, loader->known_steps, error);

    if (item == NULL)
        return FALSE;
    if (find(loader->shelf, name_of(item)) == NULL)
        g_ptr_array_add(loader->shelf, item);
    else
        loader->kind->free(item);
    return TRUE;
}

/* Notepad adds ".txt" unasked. Hidden files are editors' locks and file managers' litter. */
static gboolean
is_site_file(const char *name)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);

    return *name != '.' && (g_str_has_suffix(lower, ".ini") || g_str_has_suffix(lower, ".ini.txt"));
}

static int
compare_paths(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* A folder that is absent is empty. One that cannot be read may hold an override, and is refused. */
static GPtrArray *
list_site_files(const char *folder, GError **error)
{
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) cause = NULL;
    g_autoptr(GDir) dir = g_dir_open(folder, 0, &cause);

    if (dir == NULL) {
        const gboolean absent = cause->code == G_FILE_ERROR_NOENT || cause->code == G_FILE_ERROR_NOTDIR;
        if (absent && !g_file_test(folder, G_FILE_TEST_EXISTS | G_FILE_TEST_IS_SYMLINK))
            return g_steal_pointer(&paths);
        pc_fail(error, PC_ERROR_INVALID, "%s; make it a readable folder, or remove it", cause->message);
        return NULL;
    }
    for (const char *name = g_dir_read_name(dir); name != NULL; name = g_dir_read_name(dir)) {
        if (is_site_file(name))
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    }
    g_ptr_array_sort(paths, compare_paths);
    return g_steal_pointer(&paths);
}

static gboolean
load_folder(const Loader *loader, const char *site_folder, GError **error)
{
    g_autofree char *folder = g_build_filename(site_folder, loader->kind->folder, NULL);
    g_autoptr(GPtrArray) paths = list_site_files(folder, error);
    g_autoptr(GHashTable) path_of_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    if (paths == NULL)
        return FALSE;
    for (guint i = 0; i < paths->len; i++) {
        char *path = paths->pdata[i];
        g_autoptr(PcIni) ini = pc_ini_load(path, loader->encoding, error);
        if (ini == NULL)
            return FALSE;

        char *name = g_ascii_strdown(pc_ini_text(ini, loader->kind->noun, "name", ""), -1);
        const char *twin = g_hash_table_lookup(path_of_name, name);
        if (twin != NULL)
            pc_ini_refuse(ini, loader->kind->noun, "name", "%s has the same name; rename or remove one",
                          twin);
        g_hash_table_insert(path_of_name, name, path);
        if (!shelve(loader, ini, path, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean
load_built_in(const Loader *loader, GError **error)
{
    GResource *resource = pc_spec_get_resource();
    g_autofree char *folder = g_build_path("/", RESOURCE_ROOT, loader->kind->folder, NULL);
    g_auto(GStrv) names =
        g_resource_enumerate_children(resource, folder, G_RESOURCE_LOOKUP_FLAGS_NONE, error);

    if (names == NULL)
        return FALSE;
    for (guint i = 0; names[i] != NULL; i++) {
        g_autofree char *path = g_build_path("/", folder, names[i], NULL);
        g_autoptr(GBytes) text = g_resource_lookup_data(resource, path, G_RESOURCE_LOOKUP_FLAGS_NONE, error);
        if (text == NULL)
            return FALSE;

        /* A resource's data is followed by a NUL. */
        g_autoptr(PcIni) ini = pc_ini_parse(names[i], g_bytes_get_data(text, NULL), error);
        if (ini == NULL || !shelve(loader, ini, NULL, error))
            return FALSE;
    }
    return TRUE;
}

static int
compare_items(gconstpointer a, gconstpointer b)
{
    return g_ascii_strcasecmp(name_of(*(const gconstpointer *)a), name_of(*(const gconstpointer *)b));
}

static gboolean
load_shelf(const Loader *loader, const char *const *folders, GError **error)
{
    for (guint i = 0; folders[i] != NULL; i++) {
        if (!load_folder(loader, folders[i], error))
            return FALSE;
    }
    if (!load_built_in(loader, error))
        return FALSE;
    g_ptr_array_sort(loader->shelf, compare_items);
    return TRUE;
}

PcCatalog *
pc_catalog_load(const char *const *folders, const char *const *known_steps, const char *encoding,
                GError **error)
{
    g_autoptr(PcCatalog) self = g_new0(PcCatalog, 1);

    self->models = g_ptr_array_new_with_free_func(model_kind.free);
    self->plans = g_ptr_array_new_with_free_func(plan_kind.free);

    const Loader models = {&model_kind, known_steps, encoding, self->models};
    const Loader plans = {&plan_kind, known_steps, encoding, self->plans};
    if (!load_shelf(&models, folders, error) || !load_shelf(&plans, folders, error))
        return NULL;
    return g_steal_pointer(&self);
}

void
pc_catalog_put_model(PcCatalog *self, PcModel *model)
{
    g_ptr_array_remove(self->models, (gpointer)find(self->models, name_of(model)));
    g_ptr_array_add(self->models, model);
    g_ptr_array_sort(self->models, compare_items);
}

void
pc_catalog_free(PcCatalog *self)
{
    if (self == NULL)
        return;
    g_ptr_array_unref(self->models);
    g_ptr_array_unref(self->plans);
    g_free(self);
}

const GPtrArray *
pc_catalog_models(const PcCatalog *self)
{
    return self->models;
}

const GPtrArray *
pc_catalog_plans(const PcCatalog *self)
{
    return self->plans;
}

static gconstpointer
look_up(const GPtrArray *shelf, const Kind *kind, const char *name, GError **error)
{
    gconstpointer item = find(shelf, name);

    if (item != NULL)
        return item;

    g_autofree const char **known = g_new0(const char *, shelf->len + 1);
    for (guint i = 0; i < shelf->len; i++)
        known[i] = name_of(shelf->pdata[i]);

    g_autofree char *fault = pc_name_describe_unknown(kind->noun, name, known);
    pc_fail(error, PC_ERROR_INVALID, "%s%s A new %s's file goes in %s/panelcheck/%ss/", fault,
            g_str_has_suffix(fault, "?") ? "" : ".", kind->noun, g_get_user_config_dir(), kind->noun);
    return NULL;
}

const PcModel *
pc_catalog_model(const PcCatalog *self, const char *name, GError **error)
{
    return look_up(self->models, &model_kind, name, error);
}

const PcPlan *
pc_catalog_plan(const PcCatalog *self, const char *name, GError **error)
{
    return look_up(self->plans, &plan_kind, name, error);
}

#include "preferences.h"

#include "ini.h"
#include "text-file.h"

#define LOOK "look"
#define SAVE_DELAY_MS 500

struct PcPreferences {
    char *path;
    GKeyFile *file;
    guint save_source;
};

PcPreferences *
pc_preferences_load(const char *path)
{
    PcPreferences *self = g_new0(PcPreferences, 1);
    g_autofree char *text = pc_text_read(path, PC_INI_MAX_BYTES, NULL, NULL);

    self->path = g_strdup(path);
    self->file = g_key_file_new();
    if (text != NULL)
        g_key_file_load_from_data(self->file, text, (gsize)-1, G_KEY_FILE_NONE, NULL);
    return self;
}

static void
save(gpointer data)
{
    PcPreferences *self = data;
    g_autofree char *folder = g_path_get_dirname(self->path);
    g_autoptr(GError) error = NULL;

    self->save_source = 0;
    g_mkdir_with_parents(folder, 0777);
    if (!g_key_file_save_to_file(self->file, self->path, &error))
        g_printerr("panelcheck: the window's choices will not be remembered: %s\n", error->message);
}

void
pc_preferences_free(PcPreferences *self)
{
    if (self->save_source != 0) {
        g_source_remove(self->save_source);
        save(self);
    }
    g_key_file_unref(self->file);
    g_free(self->path);
    g_free(self);
}

static char *
get(const PcPreferences *self, const char *group, const char *key)
{
    g_autofree char *value = g_key_file_get_string(self->file, group, key, NULL);

    return value != NULL && *value != '\0' ? g_steal_pointer(&value) : NULL;
}

static void
set(PcPreferences *self, const char *group, const char *key, const char *value)
{
    g_autofree char *old = get(self, group, key);

    if (g_strcmp0(old, value != NULL && *value != '\0' ? value : NULL) == 0)
        return;
    g_key_file_set_string(self->file, group, key, value != NULL ? value : "");
    if (self->save_source == 0)
        self->save_source = g_timeout_add_once(SAVE_DELAY_MS, save, self);
}

char *
pc_preferences_look(const PcPreferences *self, const char *key)
{
    return get(self, LOOK, key);
}

void
pc_preferences_set_look(PcPreferences *self, const char *key, const char *value)
{
    set(self, LOOK, key, value);
}

static const char *
group_of(const PcPort *port)
{
    return port->simulated ? "simulated" : "station";
}

void
pc_preferences_recall(const PcPreferences *self, const PcPort *port, PcChoices *choices)
{
    const char *group = group_of(port);
    g_autofree char *model = get(self, group, "model");
    g_autofree char *plan = get(self, group, "plan");

    if (choices->model == NULL && model != NULL)
        choices->model = pc_catalog_model(port->catalog, model, NULL);
    if (choices->plan == NULL && plan != NULL)
        choices->plan = pc_catalog_plan(port->catalog, plan, NULL);
    if (choices->operator_name == NULL)
        choices->operator_name = get(self, group, "operator");
    if (choices->lot == NULL)
        choices->lot = get(self, group, "lot");
    choices->shift_begun_ms = g_key_file_get_int64(self->file, group, "shift_begun_ms", NULL);
}

void
pc_preferences_remember(PcPreferences *self, const PcPort *port, const PcChoices *choices)
{
    const char *group = group_of(port);
    g_autofree char *begun = g_strdup_printf("%" G_GINT64_FORMAT, choices->shift_begun_ms);

    set(self, group, "model", choices->model != NULL ? choices->model->source.name : NULL);
    set(self, group, "plan", choices->plan->source.name);
    set(self, group, "operator", choices->operator_name);
    set(self, group, "lot", choices->lot);
    set(self, group, "shift_begun_ms", begun);
}

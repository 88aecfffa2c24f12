#include "export.h"

#include "export-format.h"
#include "store-private.h"

typedef struct {
    const char *name;
    gboolean (*write)(PcExport *self, GError **error);
} Format;

static const Format formats[] = {
    {"csv", pc_export_csv},
    {"wide-csv", pc_export_wide_csv},
    {"json", pc_export_json},
    {"sqlite", pc_export_sqlite},
};

static const Format *
find_format(const char *name, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        if (g_ascii_strcasecmp(name, formats[i].name) == 0)
            return &formats[i];
        g_string_append_printf(known, "%s%s", i > 0 ? ", " : "", formats[i].name);
    }
    pc_fail(error, PC_ERROR_INVALID, "there is no export format \"%s\"; use one of %s", name, known->str);
    return NULL;
}

gboolean
pc_export_check_format(const char *format, GError **error)
{
    return find_format(format, error) != NULL;
}

typedef struct {
    PcExport *export;
    PcExportRunFunc func;
    gpointer data;
} TextWalk;

static gboolean
write_run(const PcRecord *record, gpointer data, GError **error)
{
    const TextWalk *walk = data;

    walk->func(record, pc_output_buffer(walk->export->output), walk->data);
    walk->export->n_runs++;
    return pc_output_drain(walk->export->output, error);
}

gboolean
pc_export_each_run(PcExport *self, PcParts parts, PcExportRunFunc func, gpointer data, GError **error)
{
    return pc_store_foreach_parts(self->store, self->filter, parts, write_run, &(TextWalk){self, func, data},
                                  error);
}

gboolean
pc_export(PcStore *store, const PcFilter *filter, const char *format, const char *path, guint *n_runs,
          GError **error)
{
    const Format *chosen = find_format(format, error);
    g_autoptr(PcOutput) output = chosen != NULL ? pc_output_open(path, pc_store_path(store), error) : NULL;
    PcExport export = {.store = store, .filter = filter, .output = output};

    if (output == NULL)
        return FALSE;
    pc_store_begin_snapshot(store);
    const gboolean written = chosen->write(&export, error);

    if (!pc_store_end_snapshot(store, written ? error : NULL) || !written || !pc_output_commit(output, error))
        return FALSE;
    if (n_runs != NULL)
        *n_runs = export.n_runs;
    return TRUE;
}

#include "export.h"

#include "export-format.h"
#include "store-private.h"

#include <errno.h>
#include <unistd.h>

typedef struct {
    const char *name;
    gboolean (*write)(PcExport *self, GError **error);
    gboolean to_folder;
} Format;

static const Format formats[] = {
    {"csv", pc_export_csv},     {"wide-csv", pc_export_wide_csv},
    {"json", pc_export_json},   {"sqlite", pc_export_sqlite},
    {"xlsx", pc_export_xlsx},   {"openhtf", pc_export_openhtf, .to_folder = TRUE},
    {"junit", pc_export_junit},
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

static gboolean
pour(int fd, PcOutput *output, GError **error)
{
    char block[16384];
    gssize length;

    while ((length = read(fd, block, sizeof block)) > 0) {
        g_string_append_len(pc_output_buffer(output), block, length);
        if (!pc_output_drain(output, error))
            return FALSE;
    }
    return length == 0 ||
           pc_fail(error, PC_ERROR_STORE, "cannot read a temporary file: %s", g_strerror(errno));
}

static gboolean
build_and_pour(PcExport *self, PcExportBuildFunc build, GError **error)
{
    g_autofree char *path = g_build_filename(g_get_tmp_dir(), "panelcheck-XXXXXX", NULL);
    const int fd = g_mkstemp(path);

    if (fd < 0)
        return pc_fail(error, PC_ERROR_STORE, "cannot make a temporary file in %s: %s; set TMPDIR",
                       g_get_tmp_dir(), g_strerror(errno));
    gboolean done = build(self, path, error);

    unlink(path);
    done = done && pour(fd, self->output, error);
    close(fd);
    return done;
}

gboolean
pc_export_by_path(PcExport *self, const char *what, PcExportBuildFunc build, GError **error)
{
    const char *draft = pc_output_draft(self->output);

    if (pc_output_is_terminal(self->output))
        return pc_fail(error, PC_ERROR_INVALID, "%s cannot be shown on a terminal; add --output FILE", what);
    return draft != NULL ? build(self, draft, error) : build_and_pour(self, build, error);
}

gboolean
pc_export(PcStore *store, const PcFilter *filter, const char *format, const char *path, guint *n_runs,
          GError **error)
{
    const Format *chosen = find_format(format, error);
    g_autoptr(PcOutput) output =
        chosen != NULL && !chosen->to_folder ? pc_output_open(path, pc_store_file(store), error) : NULL;
    PcExport export = {.store = store, .filter = filter, .output = output, .folder = path};

    if (chosen == NULL || (output == NULL && !chosen->to_folder))
        return FALSE;
    pc_store_begin_snapshot(store);
    const gboolean written = chosen->write(&export, error);

    if (!pc_store_end_snapshot(store, written ? error : NULL) || !written ||
        (output != NULL && !pc_output_commit(output, error)))
        return FALSE;
    if (n_runs != NULL)
        *n_runs = export.n_runs;
    return TRUE;
}

#include "edid-approve.h"

#include "approval.h"
#include "console.h"
#include "edid-file.h"
#include "engineer-input.h"
#include "json-writer.h"
#include "options.h"

static void
report(const PcArgs *args, const char *model, const char *path, const char *engineer)
{
    g_autoptr(GString) out = g_string_new(NULL);

    if (pc_args_has(args, "json")) {
        pc_json_open(out, NULL, '{');
        pc_json_text(out, "model", model);
        pc_json_text(out, "file", path);
        pc_json_text(out, "engineer", engineer);
        pc_json_close(out, '}');
    } else {
        pc_append(out, PC_STYLE_PLAIN, "The EDID is approved for %s, in %s", model, path);
    }
    g_string_append_c(out, '\n');
    pc_print(out->str);
}

static gboolean
approve(const PcArgs *args, const char *model, GBytes *edid, const char *origin, GError **error)
{
    const PcApproval approval = {model, edid, origin, pc_args_value(args, "encoding")};
    g_autoptr(PcStore) store = pc_engineer_open_store(args, error);
    g_autofree char *engineer = NULL;
    g_autofree char *path = NULL;

    if (store == NULL || !pc_approval_check(&approval, store, error) ||
        !pc_engineer_ask(args, store, "approving an EDID", &engineer, error))
        return FALSE;
    path = pc_approval_make(&approval, store, engineer, error);
    if (path != NULL)
        report(args, model, path, engineer);
    return path != NULL;
}

static gboolean
approve_file(const PcArgs *args, const char *path, GError **error)
{
    const char *model = pc_args_require(args, "model", "name the model that is to approve the EDID", error);
    g_autoptr(GBytes) edid =
        model != NULL ? pc_edid_file_load(path, pc_args_value(args, "encoding"), error) : NULL;

    return edid != NULL && approve(args, model, edid, path, error);
}

static gboolean
approve_run(const PcArgs *args, const char *id, GError **error)
{
    g_autoptr(PcStore) store = pc_options_open_results(args, NULL, error);
    g_autoptr(GPtrArray) runs =
        store != NULL ? pc_store_newest(store, &(PcFilter){.run_id = id}, PC_PARTS_ALL, 1, error) : NULL;
    g_autofree char *origin = g_strconcat("run ", id, NULL);

    if (runs == NULL)
        return FALSE;
    if (runs->len == 0)
        return pc_fail(error, PC_ERROR_INVALID,
                       "there is no run %s; `panelcheck lookup SERIAL --json` gives the ids", id);
    const PcRecord *record = runs->pdata[0];

    if (record->edid == NULL)
        return pc_fail(error, PC_ERROR_INVALID, "run %s read no EDID; choose another", id);
    return approve(args, pc_args_has(args, "model") ? pc_args_value(args, "model") : record->model.name,
                   record->edid, origin, error);
}

PcExit
pc_edid_approve(const PcArgs *args, GError **error)
{
    const char *path = pc_args_operand(args, 1);
    const char *id = pc_args_value(args, "run");

    if ((path == NULL) == (id == NULL)) {
        pc_fail(error, PC_ERROR_INVALID,
                "name one EDID: panelcheck edid approve FILE --model MODEL, or --run ID");
        return PC_EXIT_REFUSED;
    }
    return (id != NULL ? approve_run(args, id, error) : approve_file(args, path, error)) ? PC_EXIT_OK
                                                                                         : PC_EXIT_REFUSED;
}

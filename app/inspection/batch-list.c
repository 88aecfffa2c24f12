#include "batch-list.h"

#include "panel-list.h"

#include <string.h>

#define MAX_FAULTS 10

typedef struct {
    PcInspection *inspection;
    const PcTable *table;
    const char *model;
    const char *lot;
    GHashTable *lines; /* by serial: where it first stood */
} List;

static const char *
cell_or(const List *list, guint row, PcListColumn column, const char *fallback)
{
    const char *cell = pc_table_cell(list->table, row, column);

    return cell != NULL ? cell : fallback;
}

/* A repeat is a slip that would leave some other panel of the delivery untested. */
static gboolean
note_serial(List *list, guint row, char *serial, GError **error)
{
    gpointer earlier = NULL;

    if (g_hash_table_lookup_extended(list->lines, serial, NULL, &earlier))
        return pc_fail(error, PC_ERROR_INVALID, "%s is on line %u too; list each panel once", serial,
                       GPOINTER_TO_UINT(earlier));
    g_hash_table_insert(list->lines, serial, GUINT_TO_POINTER(pc_table_line(list->table, row)));
    return TRUE;
}

static PcSpecimen *
read_row(List *list, guint row, GError **error)
{
    const char *scan = cell_or(list, row, PC_LIST_SERIAL, "");
    const char *name = cell_or(list, row, PC_LIST_MODEL, list->model);
    const PcModel *model = name != NULL ? pc_inspection_model(list->inspection, name, error) : NULL;
    g_autoptr(PcSpecimen) specimen = NULL;

    if (name == NULL)
        pc_fail(error, PC_ERROR_INVALID, "the panel has no model; fill in a model column, or give --model");
    if (model == NULL)
        return NULL;
    specimen =
        pc_inspection_admit(model, scan, strlen(scan), cell_or(list, row, PC_LIST_LOT, list->lot), error);
    if (specimen == NULL || !note_serial(list, row, specimen->label->serial, error))
        return NULL;
    return g_steal_pointer(&specimen);
}

GPtrArray *
pc_batch_list_load(PcInspection *inspection, const char *path, const char *encoding, const char *model,
                   const char *lot, GError **error)
{
    g_autoptr(PcTable) table = pc_panel_list_load(path, encoding, error);
    g_autoptr(GPtrArray) specimens = g_ptr_array_new_with_free_func((GDestroyNotify)pc_specimen_free);
    g_autoptr(GHashTable) lines = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GString) faults = g_string_new(NULL);
    List list = {inspection, table, model, lot, lines};
    guint n_faults = 0;
    guint row = 0;

    if (table == NULL)
        return NULL;
    for (; row < pc_table_rows(table) && n_faults < MAX_FAULTS; row++) {
        g_autoptr(GError) fault = NULL;
        PcSpecimen *specimen = read_row(&list, row, &fault);

        if (specimen != NULL) {
            g_ptr_array_add(specimens, specimen);
            continue;
        }
        g_string_append_printf(faults, "%s:%u: %s\n", path, pc_table_line(table, row), fault->message);
        n_faults++;
    }
    if (n_faults == 0)
        return g_steal_pointer(&specimens);
    pc_fail(error, PC_ERROR_INVALID, "%s%sNo panel was tested.", faults->str,
            row < pc_table_rows(table) ? "Later lines were not checked. " : "");
    return NULL;
}

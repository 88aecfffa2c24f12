#include "readings.h"

#include "number-column.h"

#include <math.h>

typedef struct {
    const char *label;
    guint line;
    gboolean in_baseline;
    GArray *values;
} Subgroup;

typedef struct {
    const PcReadingsFile *file;
    PcTable *table;
    GArray *numbers;
    guint subgroup_column;
    guint phase_column;
} Sheet;

void
pc_readings_free(PcReadings *self)
{
    if (self == NULL)
        return;
    g_array_unref(self->values);
    g_ptr_array_unref(self->labels);
    g_free(self);
}

static void
free_subgroup(gpointer subgroup)
{
    g_array_unref(((Subgroup *)subgroup)->values);
    g_free(subgroup);
}

/* A label that is written once holds for the rows below it, as merged cells are saved. */
static const char *
carry_down(const PcTable *table, guint row, guint column, const char *above)
{
    const char *cell = pc_table_cell(table, row, column);

    return cell != NULL ? cell : above;
}

static Subgroup *
add_subgroup(GPtrArray *subgroups, const char *label, guint line, gboolean in_baseline)
{
    Subgroup *subgroup = g_new(Subgroup, 1);

    *subgroup = (Subgroup){label, line, in_baseline, g_array_new(FALSE, FALSE, sizeof(double))};
    g_ptr_array_add(subgroups, subgroup);
    return subgroup;
}

/* With @gather, rows of one label and phase belong together wherever they stand; else only neighbours do. */
static GPtrArray *
split(const Sheet *sheet, gboolean gather)
{
    GPtrArray *subgroups = g_ptr_array_new_with_free_func(free_subgroup);
    g_autoptr(GHashTable) index = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const char *label = "";
    const char *phase = "";
    const char *first_phase = NULL;

    for (guint row = 0; row < sheet->numbers->len; row++) {
        if (sheet->file->subgroup != NULL)
            label = carry_down(sheet->table, row, sheet->subgroup_column, label);
        if (sheet->file->phase != NULL)
            phase = carry_down(sheet->table, row, sheet->phase_column, phase);
        if (first_phase == NULL)
            first_phase = phase;
        if (isnan(g_array_index(sheet->numbers, double, row)))
            continue;

        g_autofree char *key = g_strconcat(label, "\n", phase, NULL);
        Subgroup *subgroup = g_hash_table_lookup(index, key);

        if (subgroup == NULL || sheet->file->subgroup == NULL ||
            (!gather && subgroup != subgroups->pdata[subgroups->len - 1])) {
            subgroup = add_subgroup(subgroups, label, pc_table_line(sheet->table, row),
                                    g_str_equal(phase, first_phase));
            g_hash_table_insert(index, g_steal_pointer(&key), subgroup);
        }
        g_array_append_val(subgroup->values, g_array_index(sheet->numbers, double, row));
    }
    return subgroups;
}

static gboolean
has_repeats(const GPtrArray *subgroups)
{
    for (guint i = 0; i < subgroups->len; i++)
        if (((const Subgroup *)subgroups->pdata[i])->values->len > 1)
            return TRUE;
    return FALSE;
}

static gboolean
take_subgroups(PcReadings *self, const PcReadingsFile *file, const GPtrArray *subgroups, GError **error)
{
    for (guint i = 0; i < subgroups->len; i++) {
        const Subgroup *subgroup = subgroups->pdata[i];

        if (i == 0)
            self->subgroup_size = subgroup->values->len;
        if (subgroup->values->len != self->subgroup_size)
            return pc_fail(
                error, PC_ERROR_INVALID,
                "%s:%u: subgroup %s has %u values, but the first has %u; complete it, or remove it",
                file->path, subgroup->line, subgroup->label, subgroup->values->len, self->subgroup_size);
        if (file->phase != NULL && subgroup->in_baseline) {
            if (self->baseline != self->values->len)
                return pc_fail(error, PC_ERROR_INVALID,
                               "%s:%u: the first %s comes again after another; sort the rows by it",
                               file->path, subgroup->line, file->phase);
            self->baseline += self->subgroup_size;
        }
        g_array_append_vals(self->values, subgroup->values->data, subgroup->values->len);
        g_ptr_array_add(self->labels, file->subgroup != NULL ? g_strdup(subgroup->label)
                                                             : g_strdup_printf("line %u", subgroup->line));
    }
    return TRUE;
}

static PcReadings *
read_sheet(const Sheet *sheet, GError **error)
{
    g_autoptr(PcReadings) self = g_new(PcReadings, 1);
    g_autoptr(GPtrArray) neighbours = split(sheet, FALSE);
    /* A sheet that lists each subgroup's first value, then each one's second, has no such neighbours. */
    g_autoptr(GPtrArray) gathered =
        sheet->file->subgroup != NULL && !has_repeats(neighbours) ? split(sheet, TRUE) : NULL;

    *self = (PcReadings){
        .values = g_array_new(FALSE, FALSE, sizeof(double)),
        .labels = g_ptr_array_new_with_free_func(g_free),
        .subgroup_size = 1,
    };
    if (!take_subgroups(self, sheet->file, gathered != NULL ? gathered : neighbours, error))
        return NULL;
    self->blanks = sheet->numbers->len - self->values->len;
    return g_steal_pointer(&self);
}

PcReadings *
pc_readings_load(const PcReadingsFile *file, GError **error)
{
    PcColumn columns[3] = {{file->value, NULL, TRUE}};
    guint n_columns = 1;
    Sheet sheet = {.file = file};

    if (file->subgroup != NULL) {
        sheet.subgroup_column = n_columns;
        columns[n_columns++] = (PcColumn){file->subgroup, NULL, TRUE};
    }
    if (file->phase != NULL) {
        sheet.phase_column = n_columns;
        columns[n_columns++] = (PcColumn){file->phase, NULL, TRUE};
    }

    g_autoptr(PcTable) table = pc_table_load(file->path, file->encoding, columns, n_columns, error);
    g_autoptr(GArray) numbers =
        table != NULL ? pc_number_column_read(table, 0, file->path, file->decimal_mark, error) : NULL;

    if (numbers != NULL && numbers->len > 0) {
        for (guint column = 1; column < n_columns; column++) {
            if (pc_table_cell(table, 0, column) == NULL) {
                pc_fail(error, PC_ERROR_INVALID, "%s:%u: the %s is empty; fill it in", file->path,
                        pc_table_line(table, 0), columns[column].name);
                return NULL;
            }
        }
    }
    sheet.table = table;
    sheet.numbers = numbers;
    return numbers != NULL ? read_sheet(&sheet, error) : NULL;
}

enum {
    STUDY_PART,
    STUDY_OPERATOR,
    STUDY_TRIAL,
    STUDY_VALUE
};

static PcStudy *
read_study(const PcTable *table, const GArray *numbers, const char *path, GError **error)
{
    g_autoptr(PcStudy) study = pc_study_new();
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const char *part = NULL;
    const char *person = NULL;

    for (guint row = 0; row < numbers->len; row++) {
        const char *trial = pc_table_cell(table, row, STUDY_TRIAL);
        const guint line = pc_table_line(table, row);
        const double value = g_array_index(numbers, double, row);

        part = carry_down(table, row, STUDY_PART, part);
        person = carry_down(table, row, STUDY_OPERATOR, person);
        if (part == NULL || person == NULL || isnan(value)) {
            pc_fail(error, PC_ERROR_INVALID, "%s:%u: the %s is empty; fill it in", path, line,
                    isnan(value) ? "value" : "part or operator");
            return NULL;
        }
        if (trial != NULL && !g_hash_table_add(seen, g_strjoin("\n", part, person, trial, NULL))) {
            pc_fail(error, PC_ERROR_INVALID,
                    "%s:%u: trial %s of part %s by operator %s is there twice; remove or renumber one", path,
                    line, trial, part, person);
            return NULL;
        }
        pc_study_add(study, part, person, value);
    }
    return g_steal_pointer(&study);
}

PcStudy *
pc_study_load(const PcReadingsFile *file, GError **error)
{
    static const char *const parts[] = {"serial", "sample", "part number", "零件", NULL};
    static const char *const operators[] = {"appraiser", "inspector", "操作员", "操作員", NULL};
    static const char *const trials[] = {"replicate", "repeat", NULL};
    static const char *const values[] = {"measurement", "reading", "测量值", "量測值", NULL};
    const PcColumn columns[] = {
        [STUDY_PART] = {"part", parts, TRUE},
        [STUDY_OPERATOR] = {"operator", operators, TRUE},
        [STUDY_TRIAL] = {"trial", trials, FALSE},
        [STUDY_VALUE] = {file->value != NULL ? file->value : "value", file->value != NULL ? NULL : values,
                         TRUE},
    };
    g_autoptr(PcTable) table =
        pc_table_load(file->path, file->encoding, columns, G_N_ELEMENTS(columns), error);
    g_autoptr(GArray) numbers =
        table != NULL ? pc_number_column_read(table, STUDY_VALUE, file->path, file->decimal_mark, error)
                      : NULL;

    return numbers != NULL ? read_study(table, numbers, file->path, error) : NULL;
}

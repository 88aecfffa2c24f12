/* A workbook with a sheet of runs and a sheet of measurements. Rows wait in temporary files, not in memory.
 */
#include "export-format.h"
#include "xml-text.h"

#include <locale.h>
#include <sys/statvfs.h>
#include <xlsxwriter.h>

/* Excel's limits. */
#define SHEET_ROWS 1048576
#define CELL_CHARS 32767

#define MS_PER_DAY 86400000.0
#define EXCEL_DAY_OF_1970 25569
#define SPARE_BYTES (1 << 20)

typedef struct {
    const char *title;
    double width;
} Column;

static const Column run_columns[] = {
    {"serial", 26}, {"verdict", 11},     {"started", 20},       {"model", 16},
    {"lot", 14},    {"operator", 14},    {"station", 14},       {"simulated", 13},
    {"plan", 11},   {"deviations", 18},  {"failed", 36},        {"marginal", 12},
    {"hw", 7},      {"fw", 7},           {"date_code", 13},     {"duration_s", 14},
    {"run_id", 38}, {"started_utc", 20}, {"specification", 28}, {NULL},
};

static const Column measurement_columns[] = {
    {"serial", 26},   {"measurement", 30}, {"outcome", 12},    {"value", 14},    {"unit", 8},
    {"min", 10},      {"typ", 10},         {"max", 10},        {"expected", 16}, {"guard_band", 14},
    {"marginal", 12}, {"step", 14},        {"verdict", 11},    {"started", 20},  {"model", 16},
    {"lot", 14},      {"simulated", 13},   {"deviations", 18}, {"run_id", 38},   {NULL},
};

typedef struct {
    lxw_format *text;
    lxw_format *number;
    lxw_format *date;
} Look;

/* It goes on in a further sheet when one is full. */
typedef struct {
    const char *name;
    const Column *columns;
    lxw_col_t n_columns;
    guint n_sheets;
    lxw_worksheet *sheet;
    lxw_row_t row;
} Table;

typedef struct {
    PcExport *export;
    guint sheet_rows;
    lxw_workbook *workbook;
    lxw_format *header;
    Look plain;
    Look failed;
    Table runs;
    Table measurements;
    /* The next cell. */
    Table *table;
    const Look *look;
    lxw_col_t column;
    lxw_error fault; /* the first */
} Book;

static void
note(Book *self, lxw_error fault)
{
    if (self->fault == LXW_NO_ERROR)
        self->fault = fault;
}

static lxw_format *
add_format(lxw_workbook *workbook, const char *number_format, gboolean failed)
{
    lxw_format *format = workbook_add_format(workbook);

    format_set_num_format(format, number_format);
    if (failed) {
        format_set_bold(format);
        format_set_font_color(format, 0x9C0006);
        format_set_bg_color(format, 0xFFC7CE);
    }
    return format;
}

static Look
add_look(lxw_workbook *workbook, gboolean failed)
{
    Look look;

    /* "@" keeps a serial as text even when somebody edits its cell. */
    look.text = add_format(workbook, "@", failed);
    look.number = add_format(workbook, "General", failed);
    look.date = add_format(workbook, "yyyy\\-mm\\-dd\\ hh:mm:ss", failed);
    return look;
}

static void
add_filter(Book *self, const Table *table)
{
    if (table->sheet != NULL)
        note(self, worksheet_autofilter(table->sheet, 0, 0, table->row, table->n_columns - 1));
}

static void
add_sheet(Book *self, Table *table)
{
    g_autofree char *name = ++table->n_sheets > 1 ? g_strdup_printf("%s %u", table->name, table->n_sheets)
                                                  : g_strdup(table->name);
    lxw_worksheet *sheet = workbook_add_worksheet(self->workbook, name);
    lxw_col_t i = 0;

    if (sheet == NULL) {
        note(self, LXW_ERROR_CREATING_TMPFILE);
        return;
    }
    add_filter(self, table);
    for (; table->columns[i].title != NULL; i++) {
        note(self, worksheet_set_column(sheet, i, i, table->columns[i].width, NULL));
        note(self, worksheet_write_string(sheet, 0, i, table->columns[i].title, self->header));
    }
    worksheet_freeze_panes(sheet, 1, 1);
    table->sheet = sheet;
    table->n_columns = i;
    table->row = 0;
}

static void
begin_row(Book *self, Table *table, PcOutcome outcome)
{
    if (table->row + 1 >= self->sheet_rows)
        add_sheet(self, table);
    table->row++;
    self->table = table;
    self->column = 0;
    self->look = outcome == PC_OUTCOME_FAIL ? &self->failed : &self->plain;
}

static gboolean
is_escape(const char *p)
{
    return p[0] == '_' && p[1] == 'x' && strspn(p + 2, "0123456789abcdefABCDEF") == 4 && p[6] == '_';
}

/* Excel reads "_x0041_" as "A", unless its first underscore is itself written that way. */
static char *
cell_text(const char *text)
{
    g_autofree char *legal = pc_xml_legal(text);
    GString *cell = g_string_new(NULL);

    for (const char *p = legal; *p != '\0'; p = g_utf8_next_char(p)) {
        if (cell->len + strlen("_x005F_…") > CELL_CHARS) {
            g_string_append(cell, "…");
            break;
        }
        if (is_escape(p))
            g_string_append(cell, "_x005F");
        g_string_append_len(cell, p, g_utf8_next_char(p) - p);
    }
    return g_string_free(cell, FALSE);
}

/* A string cell is never evaluated, whatever it begins with. */
static void
put_text(Book *self, const char *text)
{
    g_autofree char *cell = text != NULL && *text != '\0' ? cell_text(text) : NULL;

    note(self, worksheet_write_string(self->table->sheet, self->table->row, self->column++, cell,
                                      self->look == &self->plain && cell == NULL ? NULL : self->look->text));
}

static void
put_formatted(Book *self, double value, lxw_format *format)
{
    if (isfinite(value))
        note(self,
             worksheet_write_number(self->table->sheet, self->table->row, self->column++, value, format));
    else
        put_text(self, NULL);
}

static void
put_number(Book *self, double value)
{
    put_formatted(self, value, self->look->number);
}

static void
put_date(Book *self, gint64 time_ms)
{
    put_formatted(self, (double)time_ms / MS_PER_DAY + EXCEL_DAY_OF_1970, self->look->date);
}

static void
put_boolean(Book *self, gboolean value)
{
    note(self, worksheet_write_boolean(self->table->sheet, self->table->row, self->column++, value,
                                       self->look->number));
}

/* What needs attention is in capitals, which survive a black and white print. */
static void
put_outcome(Book *self, PcOutcome outcome)
{
    g_autofree char *capitals = g_ascii_strup(pc_outcome_name(outcome), -1);

    put_text(self, outcome > PC_OUTCOME_PASS ? capitals : pc_outcome_name(outcome));
}

/* A date cell has no time zone. */
static gint64
local_ms(gint64 utc_ms)
{
    g_autoptr(GDateTime) local = g_date_time_new_from_unix_local(utc_ms / 1000);

    return local != NULL ? utc_ms + g_date_time_get_utc_offset(local) / 1000 : utc_ms;
}

static void
join(GString *list, const char *item)
{
    g_string_append_printf(list, "%s%s", list->len > 0 ? "; " : "", item);
}

static void
put_run(Book *self, const PcRecord *record, gint64 started_ms, const char *deviations)
{
    g_autoptr(GString) failed = g_string_new(NULL);

    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *item = record->measurements->pdata[i];

        if (item->outcome == PC_OUTCOME_FAIL)
            join(failed, item->id);
    }
    begin_row(self, &self->runs, record->verdict);
    put_text(self, record->serial);
    put_outcome(self, record->verdict);
    put_date(self, started_ms);
    put_text(self, record->model.name);
    put_text(self, record->lot);
    put_text(self, record->operator_name);
    put_text(self, record->station);
    put_boolean(self, record->simulated);
    put_text(self, record->plan.name);
    put_text(self, deviations);
    put_text(self, failed->str);
    put_boolean(self, record->marginal);
    put_text(self, record->hw);
    put_text(self, record->fw);
    put_text(self, record->date_code);
    put_number(self, record->duration_s);
    put_text(self, record->id);
    put_date(self, record->started_ms);
    put_text(self, record->specification);
}

static void
put_measurement(Book *self, const PcRecord *record, const PcMeasurement *item, gint64 started_ms,
                const char *deviations)
{
    begin_row(self, &self->measurements, item->outcome);
    put_text(self, record->serial);
    put_text(self, item->id);
    put_outcome(self, item->outcome);
    if (item->text != NULL)
        put_text(self, item->text);
    else
        put_number(self, item->value);
    put_text(self, item->unit);
    put_number(self, item->limit.min);
    put_number(self, item->limit.typ);
    put_number(self, item->limit.max);
    put_text(self, item->expected);
    put_number(self, item->guard_band > 0 ? item->guard_band : NAN);
    put_boolean(self, pc_measurement_is_marginal(item));
    put_text(self, item->step);
    put_outcome(self, record->verdict);
    put_date(self, started_ms);
    put_text(self, record->model.name);
    put_text(self, record->lot);
    put_boolean(self, record->simulated);
    put_text(self, deviations);
    put_text(self, record->id);
}

static gboolean
check(const Book *self, GError **error)
{
    return self->fault == LXW_NO_ERROR ||
           pc_fail(error, PC_ERROR_STORE, "cannot write %s; see that its folder and %s have room: %s",
                   pc_output_name(self->export->output), P_tmpdir, lxw_strerror(self->fault));
}

static gboolean
put_record(const PcRecord *record, gpointer data, GError **error)
{
    Book *self = data;
    const gint64 started_ms = local_ms(record->started_ms);
    g_autoptr(GString) deviations = g_string_new(NULL);

    for (guint i = 0; i < record->deviations->len; i++)
        join(deviations, record->deviations->pdata[i]);
    put_run(self, record, started_ms, deviations->str);
    for (guint i = 0; i < record->measurements->len && self->fault == LXW_NO_ERROR; i++)
        put_measurement(self, record, record->measurements->pdata[i], started_ms, deviations->str);
    self->export->n_runs++;
    return check(self, error);
}

/* The library does not check what it writes to its temporary files, and would pack a sheet that is cut short.
 * On closing, it makes one more copy of each. */
static gboolean
rows_are_safe(const lxw_worksheet *sheet)
{
    FILE *rows = sheet->optimize_tmpfile;
    struct statvfs disk;

    if (fflush(rows) != 0 || ferror(rows))
        return FALSE;
    return fstatvfs(fileno(rows), &disk) != 0 || disk.f_blocks == 0 ||
           (double)disk.f_bavail * (double)disk.f_frsize > (double)ftello(rows) + SPARE_BYTES;
}

static gboolean
fill(Book *self, GError **error)
{
    lxw_worksheet *sheet;

    self->header = workbook_add_format(self->workbook);
    format_set_bold(self->header);
    format_set_bottom(self->header, LXW_BORDER_THIN);
    self->plain = add_look(self->workbook, FALSE);
    self->failed = add_look(self->workbook, TRUE);
    add_sheet(self, &self->runs);
    add_sheet(self, &self->measurements);
    if (!check(self, error) || !pc_store_foreach_parts(self->export->store, self->export->filter,
                                                       PC_PARTS_MEASUREMENTS, put_record, self, error))
        return FALSE;
    add_filter(self, &self->runs);
    add_filter(self, &self->measurements);
    LXW_FOREACH_WORKSHEET(sheet, self->workbook)
    {
        if (!rows_are_safe(sheet))
            note(self, LXW_ERROR_CREATING_TMPFILE);
    }
    return check(self, error);
}

/* Only workbook_close() would close the temporary files. */
static void
abandon(lxw_workbook *workbook)
{
    lxw_worksheet *sheet;

    LXW_FOREACH_WORKSHEET(sheet, workbook)
    {
        g_clear_pointer(&sheet->optimize_tmpfile, fclose);
    }
    lxw_workbook_free(workbook);
}

static gboolean
build(PcExport *export, const char *path, GError **error)
{
    Book self = {
        .export = export,
        .sheet_rows = export->sheet_rows > 0 ? export->sheet_rows : SHEET_ROWS,
        .workbook = workbook_new_opt(path, &(lxw_workbook_options){.constant_memory = 1}),
        .runs = {"Runs", run_columns},
        .measurements = {"Measurements", measurement_columns},
    };

    if (self.workbook == NULL) {
        note(&self, LXW_ERROR_MEMORY_MALLOC_FAILED);
    } else if (fill(&self, error)) {
        note(&self, workbook_close(self.workbook));
    } else {
        abandon(self.workbook);
        return FALSE;
    }
    return check(&self, error);
}

gboolean
pc_export_xlsx(PcExport *self, GError **error)
{
    /* The library prints numbers with printf(), and a decimal comma would spoil the file. */
    locale_t plain = newlocale(LC_ALL_MASK, "C", NULL);
    locale_t before = uselocale(plain);
    const gboolean written = pc_export_by_path(self, "a workbook", build, error);

    uselocale(before);
    if (plain != NULL)
        freelocale(plain);
    return written;
}

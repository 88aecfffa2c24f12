#include "command.h"
#include "comparison.h"
#include "grid.h"
#include "number.h"
#include "options.h"
#include "run-view.h"

#include <string.h>

static const PcOption options[] = {
    {"before", "ID", "The earlier run: its id, or how that begins"},
    {"after", "ID", "The later run"},
    {NULL},
};

static void
add_run(PcGrid *grid, const char *title, const PcRecord *record)
{
    g_autoptr(GDateTime) started = g_date_time_new_from_unix_local(record->started_ms / 1000);
    g_autofree char *when = started != NULL ? g_date_time_format(started, "%F %T %Z") : NULL;

    pc_grid_add(grid, PC_STYLE_FAINT, title);
    pc_grid_add(grid, PC_STYLE_PLAIN, when);
    pc_grid_add_printf(grid, pc_outcome_style(record->verdict), "%s%s", pc_outcome_name(record->verdict),
                       record->marginal ? " (marginal)" : "");
    pc_grid_add(grid, PC_STYLE_PLAIN, record->id);
}

static void
add_value(PcGrid *grid, const PcMeasurement *m)
{
    if (m == NULL || (m->text == NULL && !isfinite(m->value)))
        pc_grid_add(grid, PC_STYLE_FAINT, "-");
    else
        pc_grid_add(grid, m->outcome == PC_OUTCOME_FAIL ? PC_STYLE_BAD : PC_STYLE_PLAIN,
                    m->text != NULL ? m->text : pc_number_text(m->value).text);
}

static void
add_change(PcGrid *grid, const PcChange *change)
{
    g_autofree char *by = pc_change_text(change->change);
    g_autofree char *percent = pc_change_text(change->change_percent);

    pc_grid_add(grid, PC_STYLE_PLAIN, change->id);
    add_value(grid, change->before);
    add_value(grid, change->after);
    pc_grid_add(grid, PC_STYLE_PLAIN, by);
    pc_grid_add(grid, PC_STYLE_PLAIN, change->unit);
    pc_grid_add(grid, PC_STYLE_PLAIN, percent);
    if (change->outcome_changed)
        pc_grid_add_printf(grid, pc_outcome_style(change->after->outcome), "%s → %s",
                           pc_outcome_name(change->before->outcome), pc_outcome_name(change->after->outcome));
    else
        pc_grid_add(grid, PC_STYLE_CAUTION, change->text_changed ? "changed" : NULL);
}

static void
write_notices(GString *out, const PcComparison *comparison)
{
    if (comparison->edid == NULL) {
        pc_append(out, PC_STYLE_PLAIN, "EDID: not read in both runs");
    } else if (comparison->edid->len == 0) {
        pc_append(out, PC_STYLE_PLAIN, "EDID: unchanged");
    } else {
        g_autofree char *bytes = pc_comparison_edid_text(comparison);

        pc_append(out, PC_STYLE_BAD, "EDID: changed in %u of its bytes: %s", comparison->edid->len, bytes);
    }
    g_string_append_c(out, '\n');
    if (comparison->differences->len > 0)
        g_string_append(out, "The conditions differ, so a change may not be the panel's:\n");
    for (guint i = 0; i < comparison->differences->len; i++) {
        const PcDifference *difference = &g_array_index(comparison->differences, PcDifference, i);

        pc_append(out, PC_STYLE_CAUTION, "  %s: %s → %s", difference->what,
                  difference->before != NULL ? difference->before : "none",
                  difference->after != NULL ? difference->after : "none");
        g_string_append_c(out, '\n');
    }
}

static void
write_table(GString *out, const PcComparison *comparison)
{
    g_autoptr(PcGrid) runs = pc_grid_new("llll");
    g_autoptr(PcGrid) grid = pc_grid_new("lrrrlrl");

    pc_append(out, PC_STYLE_STRONG, "%s  %s", comparison->after->serial, comparison->after->model.name);
    if (comparison->after->simulated)
        pc_append(out, PC_STYLE_CAUTION, "  SIMULATED");
    g_string_append_c(out, '\n');
    add_run(runs, "Before", comparison->before);
    add_run(runs, "After", comparison->after);
    pc_grid_write(runs, out);
    g_string_append_c(out, '\n');
    pc_grid_add_row(grid, PC_STYLE_FAINT,
                    (const char *[]){"Measurement", "Before", "After", "Change", "Unit", "%", "Outcome"});
    for (guint i = 0; i < comparison->changes->len; i++)
        add_change(grid, &g_array_index(comparison->changes, PcChange, i));
    pc_grid_write(grid, out);
    g_string_append_c(out, '\n');
    write_notices(out, comparison);
}

/* Leaves @place as it is if @option is not given. */
static gboolean
find_named(const PcArgs *args, const char *option, const GPtrArray *runs, int *place, GError **error)
{
    const char *id = pc_args_value(args, option);
    guint count = 0;

    for (guint i = 0; id != NULL && i < runs->len; i++) {
        if (g_ascii_strncasecmp(((const PcRecord *)runs->pdata[i])->id, id, strlen(id)) == 0) {
            *place = (int)i;
            count++;
        }
    }
    return id == NULL || count == 1 ||
           pc_fail(error, PC_ERROR_INVALID,
                   "--%s names %s run of this panel; `panelcheck lookup` lists their ids", option,
                   count == 0 ? "no" : "more than one");
}

static gboolean
is_judged(const PcRecord *record)
{
    return record->verdict == PC_OUTCOME_PASS || record->verdict == PC_OUTCOME_FAIL;
}

/* @runs has the newest first. Whichever place is -1 gets the furthest run that gave a verdict on the panel.
 */
static void
choose_defaults(const GPtrArray *runs, int *before, int *after)
{
    for (int i = (int)runs->len - 1; *before < 0 && i > *after; i--)
        *before = is_judged(runs->pdata[i]) ? i : -1;
    for (int i = 0; *after < 0 && i < *before; i++)
        *after = is_judged(runs->pdata[i]) ? i : -1;
}

static PcExit
compare(const PcArgs *args, const GPtrArray *runs, const char *serial, GError **error)
{
    int before = -1;
    int after = -1;

    if (!find_named(args, "before", runs, &before, error) || !find_named(args, "after", runs, &after, error))
        return PC_EXIT_REFUSED;
    choose_defaults(runs, &before, &after);
    if (before < 0 || after < 0) {
        pc_say("%s has no two runs to compare that passed or failed; name others with --before and --after",
               serial);
        return PC_EXIT_FAILED;
    }
    if (before == after) {
        pc_fail(error, PC_ERROR_INVALID, "--before and --after name the same run; name two");
        return PC_EXIT_REFUSED;
    }
    if (before < after)
        pc_say("the run named by --before started after the other");

    g_autoptr(PcComparison) comparison = pc_comparison_new(runs->pdata[before], runs->pdata[after]);
    g_autoptr(GString) out = g_string_new(NULL);
    if (pc_args_has(args, "json")) {
        pc_comparison_write_json(comparison, out);
        g_string_append_c(out, '\n');
    } else {
        write_table(out, comparison);
    }
    pc_print(out->str);
    return PC_EXIT_OK;
}

static PcExit
run(const PcArgs *args, GError **error)
{
    const char *scan = pc_args_operand(args, 0);
    g_autoptr(PcLabel) label = scan != NULL ? pc_scan_parse(scan, strlen(scan), NULL, error) : NULL;

    if (scan == NULL)
        pc_fail(error, PC_ERROR_INVALID, "give the panel's serial: panelcheck compare SCAN");
    if (label == NULL)
        return PC_EXIT_REFUSED;

    g_autoptr(PcStore) store =
        pc_options_open_results(args, &(PcCentralQuery){.runs = {.serial = label->serial}}, error);
    if (store == NULL)
        return pc_error_is(*error, PC_ERROR_NOT_FOUND) && !pc_args_has(args, "db") ? PC_EXIT_FAILED
                                                                                   : PC_EXIT_REFUSED;

    g_autoptr(GPtrArray) runs =
        pc_store_newest(store, &(PcFilter){.serial = label->serial}, PC_PARTS_ALL, G_MAXUINT, error);
    return runs != NULL ? compare(args, runs, label->serial, error) : PC_EXIT_ERROR;
}

const PcCommand pc_command_compare = {
    .name = "compare",
    .summary = "Show what changed between two runs of one panel",
    .syntax = {.operands = "SCAN",
               .max_operands = 1,
               .details = "By default, the first and the last run that passed or failed. Exits with 0 "
                          "whatever changed, and with 1 if there are no two runs.",
               .groups = {options, pc_options_any_results, pc_options_json}},
    .run = run,
};

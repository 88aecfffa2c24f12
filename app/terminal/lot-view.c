#include "lot-view.h"

#include "dates.h"
#include "grid.h"
#include "json-writer.h"
#include "number.h"
#include "run-view.h"

char *
pc_lot_progress_text(const PcLotStatus *status)
{
    return g_strdup_printf("%u of %u inspected; %u major (reject at %u), %u minor (reject at %u)",
                           status->inspected, status->sample_size, status->major_defectives, status->major.re,
                           status->minor_defectives, status->minor.re);
}

const char *
pc_lot_left_out_text(const char *left_out)
{
    static const char *const texts[][2] = {
        {"error", "its run ended in error; test it again"},
        {"aborted", "its run was aborted; test it again"},
        {"model", "it was tested as another model"},
        {"deviation", "its run has a deviation that the lot does not allow; test it again without"},
        {"cut-short", "its run ended early, so only its minor defect counts; test it again"},
        {"not-drawn", "it is not in the drawn sample"},
        {"not-listed", "it is not on the packing list"},
        {"beyond-sample", "the sample was full"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        if (g_str_equal(left_out, texts[i][0]))
            return texts[i][1];
    }
    return left_out;
}

/* Returns (transfer container): the drawn serials that do not count yet, in the order of drawing. */
static GPtrArray *
still_to_test(const PcLotStatus *status)
{
    g_autoptr(GHashTable) done = g_hash_table_new(g_str_hash, g_str_equal);
    GPtrArray *serials = g_ptr_array_new_null_terminated(1, NULL, TRUE);

    for (guint i = 0; i < status->panels->len; i++) {
        const PcLotPanel *panel = status->panels->pdata[i];

        if (panel->left_out == NULL)
            g_hash_table_add(done, panel->serial);
    }
    for (char **serial = status->lot->sample; serial != NULL && *serial != NULL; serial++) {
        if (!g_hash_table_contains(done, *serial))
            g_ptr_array_add(serials, *serial);
    }
    return serials;
}

static void
write_texts(GString *json, const char *key, char *const *texts)
{
    pc_json_open(json, key, '[');
    for (; texts != NULL && *texts != NULL; texts++)
        pc_json_text(json, NULL, *texts);
    pc_json_close(json, ']');
}

static void
write_time(GString *json, const char *key, gint64 time_ms)
{
    pc_json_text(json, key, time_ms != 0 ? pc_timestamp_text(time_ms).text : NULL);
}

static void
write_plan(GString *json, const char *key, const PcSamplePlan *plan, double aql_percent, guint defectives)
{
    pc_json_open(json, key, '{');
    pc_json_number(json, "aql", aql_percent);
    pc_json_text(json, "code_letter", (const char[]){plan->code_letter, '\0'});
    pc_json_integer(json, "sample_size", plan->sample_size);
    pc_json_integer(json, "ac", plan->ac);
    pc_json_integer(json, "re", plan->re);
    pc_json_integer(json, "defectives", defectives);
    pc_json_close(json, '}');
}

static void
write_summary(GString *json, const PcLotStatus *status)
{
    const PcLot *lot = status->lot;

    pc_json_integer(json, "format", 1);
    pc_json_text(json, "id", lot->id);
    pc_json_text(json, "state", pc_lot_state_name(status->state));
    pc_json_integer(json, "sample_size", status->sample_size);
    pc_json_integer(json, "inspected", status->inspected);
    pc_json_text(json, "model", lot->model);
    pc_json_text(json, "supplier", lot->supplier);
    pc_json_text(json, "order", lot->order);
    pc_json_integer(json, "size", lot->size);
    pc_json_text(json, "scheme", pc_scheme_name(lot->sampling.scheme));
    pc_json_text(json, "level", pc_sampling_level_name(lot->sampling.level));
    pc_json_text(json, "inspection", pc_stringency_name(lot->sampling.stringency));
    write_plan(json, "major", &status->major, lot->aql_major_percent, status->major_defectives);
    write_plan(json, "minor", &status->minor, lot->aql_minor_percent, status->minor_defectives);
    write_texts(json, "allowed_deviations", lot->allowed_deviations);
    write_time(json, "opened", lot->opened_ms);
    pc_json_text(json, "opened_by", lot->opened_by);
    write_time(json, "decided", status->decided_ms);
    pc_json_boolean(json, "revised", status->revised);
    pc_json_boolean(json, "in_gap", status->in_gap);
    pc_json_text(json, "disposition",
                 status->disposition != PC_DISPOSITION_NONE ? pc_disposition_name(status->disposition)
                                                            : NULL);
    pc_json_text(json, "disposition_reason", status->disposition_reason);
    pc_json_text(json, "disposition_by", status->disposition_by);
    write_time(json, "disposed", status->disposition_ms);
}

static void
write_panel(GString *json, const PcLotPanel *panel)
{
    pc_json_open(json, NULL, '{');
    pc_json_text(json, "serial", panel->serial);
    pc_json_text(json, "run_id", panel->run_id);
    pc_json_text(json, "verdict", pc_outcome_name(panel->verdict));
    pc_json_text(json, "severity", pc_severity_name(panel->severity));
    pc_json_text(json, "left_out", panel->left_out);
    pc_json_text(json, "retest_reason", panel->retest_reason);
    pc_json_boolean(json, "failed_later", panel->failed_later);
    pc_json_close(json, '}');
}

void
pc_lot_view_print_json(const PcLotStatus *status, const GArray *repeats)
{
    g_autoptr(GString) json = g_string_new(NULL);
    g_autoptr(GPtrArray) waiting = still_to_test(status);

    pc_json_open(json, NULL, '{');
    write_summary(json, status);
    write_texts(json, "sample", status->lot->sample);
    write_texts(json, "to_test", (char **)waiting->pdata);
    pc_json_open(json, "panels", '[');
    for (guint i = 0; i < status->panels->len; i++)
        write_panel(json, status->panels->pdata[i]);
    pc_json_close(json, ']');
    pc_json_open(json, "repeats", '[');
    for (guint i = 0; i < repeats->len; i++) {
        pc_json_open(json, NULL, '{');
        pc_json_text(json, "serial", g_array_index(repeats, PcLotRepeat, i).serial);
        pc_json_text(json, "other_lot", g_array_index(repeats, PcLotRepeat, i).other_lot);
        pc_json_close(json, '}');
    }
    pc_json_close(json, ']');
    pc_json_close(json, '}');
    g_string_append_c(json, '\n');
    pc_print(json->str);
}

static PcStyle
state_style(PcLotState state)
{
    return state == PC_LOT_OPEN ? PC_STYLE_STRONG : state == PC_LOT_ACCEPTED ? PC_STYLE_GOOD : PC_STYLE_BAD;
}

/* Returns (transfer full): NULL for 0. */
static char *
local_time(gint64 time_ms)
{
    g_autoptr(GDateTime) time = time_ms != 0 ? g_date_time_new_from_unix_local(time_ms / 1000) : NULL;

    return time != NULL ? g_date_time_format(time, "%F %R") : NULL;
}

static void
append_facts(GString *out, const PcLotStatus *status)
{
    const PcLot *lot = status->lot;
    g_autoptr(PcGrid) grid = pc_grid_new("ll");
    g_autofree char *size = g_strdup_printf("%u", lot->size);
    g_autofree char *plan =
        lot->sampling.scheme == PC_SCHEME_EVERY_PANEL
            ? g_strdup("every panel")
            : g_strdup_printf("%s, level %s, %s inspection", pc_scheme_name(lot->sampling.scheme),
                              pc_sampling_level_name(lot->sampling.level),
                              pc_stringency_name(lot->sampling.stringency));
    g_autofree char *allowed =
        lot->allowed_deviations != NULL ? g_strjoinv(", ", lot->allowed_deviations) : NULL;
    g_autofree char *opened = local_time(lot->opened_ms);
    g_autofree char *decided = local_time(status->decided_ms);
    const char *const facts[][2] = {
        {"Model", lot->model}, {"Supplier", lot->supplier},
        {"Order", lot->order}, {"Size", size},
        {"Sampling", plan},    {"Allowed", allowed},
        {"Opened", opened},    {"Opened by", lot->opened_by},
        {"Decided", decided},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(facts); i++) {
        if (facts[i][1] == NULL)
            continue;
        pc_grid_add(grid, PC_STYLE_FAINT, facts[i][0]);
        pc_grid_add(grid, PC_STYLE_PLAIN, facts[i][1]);
    }
    pc_grid_write(grid, out);
}

static void
add_plan_row(PcGrid *grid, const char *name, const PcSamplePlan *plan, double aql_percent, guint defectives)
{
    pc_grid_add(grid, PC_STYLE_PLAIN, name);
    pc_grid_add(grid, PC_STYLE_PLAIN, pc_number_text(aql_percent).text);
    pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%c", plan->code_letter);
    pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%u", plan->sample_size);
    pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%u", plan->ac);
    pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%u", plan->re);
    pc_grid_add_printf(grid, defectives >= plan->re ? PC_STYLE_BAD : PC_STYLE_STRONG, "%u", defectives);
}

static void
append_plans(GString *out, const PcLotStatus *status)
{
    g_autoptr(PcGrid) grid = pc_grid_new("lrlrrrr");

    pc_grid_add_row(grid, PC_STYLE_FAINT,
                    (const char *[]){"Class", "AQL", "Letter", "Sample", "Ac", "Re", "Defectives"});
    add_plan_row(grid, "major", &status->major, status->lot->aql_major_percent, status->major_defectives);
    add_plan_row(grid, "minor", &status->minor, status->lot->aql_minor_percent, status->minor_defectives);
    g_string_append_c(out, '\n');
    pc_grid_write(grid, out);
}

static char *
panel_note(const PcLotPanel *panel)
{
    GString *note = g_string_new(NULL);

    if (panel->left_out != NULL)
        g_string_append_printf(note, "not counted: %s", pc_lot_left_out_text(panel->left_out));
    if (panel->retest_reason != NULL)
        g_string_append_printf(note, "%sretested: %s", note->len > 0 ? "; " : "", panel->retest_reason);
    if (panel->failed_later)
        g_string_append_printf(note, "%sFAILED a later retest", note->len > 0 ? "; " : "");
    return g_string_free(note, FALSE);
}

static void
append_panels(GString *out, const PcLotStatus *status, gboolean every_panel)
{
    g_autoptr(PcGrid) grid = pc_grid_new("llll");
    guint shown = 0;

    pc_grid_add_row(grid, PC_STYLE_FAINT, (const char *[]){"Panel", "Verdict", "Class", "Note"});
    for (guint i = 0; i < status->panels->len; i++) {
        const PcLotPanel *panel = status->panels->pdata[i];
        g_autofree char *note = panel_note(panel);

        if (!every_panel && panel->verdict == PC_OUTCOME_PASS && *note == '\0')
            continue;
        pc_grid_add(grid, PC_STYLE_PLAIN, panel->serial);
        pc_grid_add(grid, pc_outcome_style(panel->verdict), pc_outcome_name(panel->verdict));
        pc_grid_add(grid, PC_STYLE_PLAIN,
                    panel->severity != PC_SEVERITY_NONE ? pc_severity_name(panel->severity) : NULL);
        pc_grid_add(grid, PC_STYLE_CAUTION, note);
        shown++;
    }
    if (shown > 0) {
        g_string_append_c(out, '\n');
        pc_grid_write(grid, out);
    }
}

static void
append_line(GString *out, PcStyle style, const char *text)
{
    pc_append(out, style, "%s", text);
    g_string_append_c(out, '\n');
}

static void
append_serials(GString *out, const PcLotStatus *status, const GArray *repeats)
{
    g_autoptr(GPtrArray) waiting = still_to_test(status);

    if (waiting->len > 0 && (status->state == PC_LOT_OPEN || status->in_gap ||
                             status->lot->sampling.scheme == PC_SCHEME_EVERY_PANEL)) {
        g_string_append(out, "\nDrawn, and still to test:\n");
        for (guint i = 0; i < waiting->len; i++) {
            g_string_append(out, "  ");
            append_line(out, PC_STYLE_PLAIN, waiting->pdata[i]);
        }
    }
    if (repeats->len > 0)
        g_string_append(out, "\nSeen in another lot:\n");
    for (guint i = 0; i < repeats->len; i++) {
        pc_append(out, PC_STYLE_CAUTION, "  %s  ", g_array_index(repeats, PcLotRepeat, i).serial);
        append_line(out, PC_STYLE_CAUTION, g_array_index(repeats, PcLotRepeat, i).other_lot);
    }
}

static void
append_decision(GString *out, const PcLotStatus *status)
{
    g_autofree char *state = g_ascii_strup(pc_lot_state_name(status->state), -1);
    g_autofree char *progress = pc_lot_progress_text(status);
    g_autofree char *when = local_time(status->disposition_ms);

    g_string_append_c(out, '\n');
    pc_append(out, state_style(status->state), "%s", state);
    pc_append(out, PC_STYLE_PLAIN, "  %s  ", status->lot->id);
    append_line(out, PC_STYLE_PLAIN, progress);
    if (status->revised)
        append_line(out, PC_STYLE_CAUTION, "A retest with a reason overturned an earlier decision.");
    if (status->in_gap)
        append_line(out, PC_STYLE_CAUTION,
                    "The count is, or could yet be, above Ac: as it stands, the next lot returns to normal "
                    "inspection.");
    if (status->disposition == PC_DISPOSITION_NONE)
        return;
    pc_append(out, PC_STYLE_STRONG, "Disposition: %s", pc_disposition_name(status->disposition));
    pc_append(out, PC_STYLE_PLAIN,
              " (%s%s%s): ", status->disposition_by != NULL ? status->disposition_by : "",
              status->disposition_by != NULL ? ", " : "", when != NULL ? when : "-");
    append_line(out, PC_STYLE_PLAIN, status->disposition_reason);
}

void
pc_lot_view_print(const PcLotStatus *status, const GArray *repeats, gboolean every_panel)
{
    g_autoptr(GString) out = g_string_new(NULL);

    append_facts(out, status);
    append_plans(out, status);
    append_panels(out, status, every_panel);
    append_serials(out, status, repeats);
    append_decision(out, status);
    pc_print(out->str);
}

static void
add_lot_row(PcGrid *grid, const PcLotStatus *status)
{
    g_autofree char *opened = local_time(status->lot->opened_ms);

    pc_grid_add(grid, PC_STYLE_STRONG, status->lot->id);
    pc_grid_add(grid, PC_STYLE_PLAIN, opened);
    pc_grid_add(grid, PC_STYLE_PLAIN, status->lot->supplier);
    pc_grid_add(grid, PC_STYLE_PLAIN, status->lot->model);
    pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%u", status->lot->size);
    pc_grid_add_printf(grid, PC_STYLE_PLAIN, "%u/%u", status->inspected, status->sample_size);
    pc_grid_add(grid, state_style(status->state), pc_lot_state_name(status->state));
    pc_grid_add(grid, PC_STYLE_PLAIN,
                status->disposition != PC_DISPOSITION_NONE ? pc_disposition_name(status->disposition) : NULL);
}

void
pc_lot_view_print_list(const GPtrArray *lots, gboolean json)
{
    g_autoptr(PcGrid) grid = pc_grid_new("llllrrll");
    g_autoptr(GString) out = g_string_new(NULL);

    pc_grid_add_row(
        grid, PC_STYLE_FAINT,
        (const char *[]){"Lot", "Opened", "Supplier", "Model", "Size", "Inspected", "State", "Disposition"});
    for (guint i = 0; i < lots->len; i++) {
        if (!json) {
            add_lot_row(grid, lots->pdata[i]);
            continue;
        }
        g_autoptr(GString) line = g_string_new(NULL);

        pc_json_open(line, NULL, '{');
        write_summary(line, lots->pdata[i]);
        pc_json_close(line, '}');
        g_string_append_printf(out, "%s\n", line->str);
    }
    if (!json && lots->len > 0)
        pc_grid_write(grid, out);
    pc_print(out->str);
}

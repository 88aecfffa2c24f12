#include "lot-count.h"

#define NO_PLACE G_MAXUINT

typedef struct {
    PcLotPanel shown;
    gboolean has_result;
    guint place; /* in the sample, from 0; a plan takes the places below its sample size */
    gboolean major;
    gboolean minor;
    gboolean major_unknown; /* its run was cut short after a minor failure */
} Panel;

struct PcLotCount {
    PcLotStatus *status;
    GHashTable *panels; /* by serial */
    GHashTable *places; /* by listed serial; NULL without a drawn sample */
    guint next_place;
    guint major_known; /* panels that each plan has its answer for */
    guint minor_known;
};

static void
panel_free(gpointer data)
{
    PcLotPanel *panel = data;

    g_free(panel->serial);
    g_free(panel->run_id);
    g_free(panel->retest_reason);
    g_free(panel->other_lot);
    g_free(panel);
}

static GHashTable *
index_places(const PcLot *lot)
{
    GHashTable *places = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; lot->serials != NULL && lot->serials[i] != NULL; i++)
        g_hash_table_insert(places, lot->serials[i], GUINT_TO_POINTER(NO_PLACE));
    for (guint i = 0; lot->sample[i] != NULL; i++)
        g_hash_table_insert(places, lot->sample[i], GUINT_TO_POINTER(i));
    return places;
}

PcLotCount *
pc_lot_count_new(PcLot *lot, GError **error)
{
    g_autoptr(PcLotStatus) status = g_new0(PcLotStatus, 1);

    status->lot = lot;
    if (!pc_sample_plan(lot->sampling, lot->size, lot->aql_major_percent, &status->major, error) ||
        !pc_sample_plan(lot->sampling, lot->size, lot->aql_minor_percent, &status->minor, error))
        return NULL;
    status->sample_size = MAX(status->major.sample_size, status->minor.sample_size);
    status->panels = g_ptr_array_new_with_free_func(panel_free);

    PcLotCount *self = g_new0(PcLotCount, 1);
    self->status = g_steal_pointer(&status);
    self->panels = g_hash_table_new(g_str_hash, g_str_equal);
    self->places = lot->sample != NULL ? index_places(lot) : NULL;
    return self;
}

void
pc_lot_count_free(PcLotCount *self)
{
    if (self == NULL)
        return;
    g_hash_table_unref(self->panels);
    g_clear_pointer(&self->places, g_hash_table_unref);
    pc_lot_status_free(self->status);
    g_free(self);
}

PcLotStatus *
pc_lot_count_status(const PcLotCount *self)
{
    return self->status;
}

const PcLotPanel *
pc_lot_count_panel(const PcLotCount *self, const char *serial)
{
    return g_hash_table_lookup(self->panels, serial);
}

PcLotStatus *
pc_lot_count_finish(PcLotCount *self)
{
    PcLotStatus *status = g_steal_pointer(&self->status);

    pc_lot_count_free(self);
    return status;
}

gboolean
pc_record_was_cut_short(const PcRecord *record)
{
    for (guint i = 0; i < record->steps->len; i++) {
        const PcStepResult *step = record->steps->pdata[i];

        /* A failed step with a cause was itself stopped or broke down. */
        if (step->outcome != PC_OUTCOME_PASS && (step->outcome != PC_OUTCOME_FAIL || step->cause != NULL))
            return TRUE;
    }
    return FALSE;
}

/* NULL for a valid result. */
static const char *
why_invalid(const PcLot *lot, const PcLotRun *run)
{
    if (run->model == NULL || g_ascii_strcasecmp(run->model, lot->model) != 0)
        return "model";
    if (run->verdict != PC_OUTCOME_PASS && run->verdict != PC_OUTCOME_FAIL)
        return run->verdict == PC_OUTCOME_ABORTED ? "aborted" : "error";
    for (guint i = 0; run->deviations != NULL && run->deviations[i] != NULL; i++) {
        if (lot->allowed_deviations == NULL ||
            !g_strv_contains((const char *const *)lot->allowed_deviations, run->deviations[i]))
            return "deviation";
    }
    return NULL;
}

static Panel *
find_panel(PcLotCount *self, const char *serial)
{
    Panel *panel = g_hash_table_lookup(self->panels, serial);

    if (panel == NULL) {
        panel = g_new0(Panel, 1);
        panel->shown.serial = g_strdup(serial);
        panel->place = NO_PLACE;
        g_ptr_array_add(self->status->panels, panel);
        g_hash_table_insert(self->panels, panel->shown.serial, panel);
    }
    return panel;
}

static void
show_run(Panel *panel, const PcLotRun *run)
{
    g_free(panel->shown.run_id);
    panel->shown.run_id = g_strdup(run->id);
    panel->shown.verdict = run->verdict;
    panel->shown.severity = run->severity;
}

static guint
take_place(PcLotCount *self, const char *serial)
{
    gpointer place = NULL;

    if (self->places == NULL)
        return self->next_place++;
    return g_hash_table_lookup_extended(self->places, serial, NULL, &place) ? GPOINTER_TO_UINT(place)
                                                                            : NO_PLACE;
}

/* For a panel with a result. */
static const char *
why_left_out(const PcLotCount *self, const Panel *panel)
{
    if (panel->place < self->status->sample_size)
        return panel->major_unknown && panel->place < self->status->major.sample_size ? "cut-short" : NULL;
    if (self->places == NULL)
        return "beyond-sample";
    return g_hash_table_contains(self->places, panel->shown.serial) ? "not-drawn" : "not-listed";
}

static void
step_count(guint *count, gboolean applies, gboolean up)
{
    if (applies)
        *count = up ? *count + 1 : *count - 1;
}

/* Puts @panel into the counts, or takes it out. */
static void
weigh(PcLotCount *self, const Panel *panel, gboolean up)
{
    PcLotStatus *status = self->status;
    const gboolean for_major = panel->place < status->major.sample_size;
    const gboolean for_minor = panel->place < status->minor.sample_size;

    step_count(&status->inspected, panel->shown.left_out == NULL, up);
    step_count(&self->major_known, for_major && !panel->major_unknown, up);
    step_count(&self->minor_known, for_minor, up);
    step_count(&status->major_defectives, for_major && panel->major, up);
    step_count(&status->minor_defectives, for_minor && panel->minor, up);
}

static void
take_result(Panel *panel, const PcLotRun *run)
{
    show_run(panel, run);
    panel->major = run->severity == PC_SEVERITY_MAJOR;
    panel->minor = run->severity == PC_SEVERITY_MINOR;
    panel->major_unknown = panel->minor && run->cut_short;
    panel->shown.failed_later = FALSE;
}

/* The run that makes up for one that was cut short needs no reason, so it cannot erase the minor defect. */
static void
complete_result(Panel *panel, const PcLotRun *run)
{
    if (run->verdict == PC_OUTCOME_FAIL)
        show_run(panel, run);
    panel->major = run->severity == PC_SEVERITY_MAJOR;
    panel->major_unknown = run->severity == PC_SEVERITY_MINOR && run->cut_short;
}

static void
take_retest(const PcLotCount *self, Panel *panel, const PcLotRun *run)
{
    const gboolean is_sorting = run->after_disposition && self->status->state != PC_LOT_OPEN;

    if (run->retest_reason != NULL && !is_sorting) {
        take_result(panel, run);
        g_free(panel->shown.retest_reason);
        panel->shown.retest_reason = g_strdup(run->retest_reason);
    } else if (panel->major_unknown) {
        complete_result(panel, run);
    } else if (panel->shown.verdict == PC_OUTCOME_PASS && run->verdict == PC_OUTCOME_FAIL) {
        panel->shown.failed_later = TRUE;
    }
}

/* Acceptance is certain once a plan's missing panels could all be defective without reaching re. Counts
 * within the sample only grow, so nothing but a retest with a reason can take a decision back. */
static void
decide(PcLotCount *self, gint64 now_ms)
{
    PcLotStatus *status = self->status;
    const guint worst_major = status->major_defectives + status->major.sample_size - self->major_known;
    const guint worst_minor = status->minor_defectives + status->minor.sample_size - self->minor_known;
    PcLotState state = PC_LOT_OPEN;

    if (status->major_defectives >= status->major.re || status->minor_defectives >= status->minor.re)
        state = PC_LOT_REJECTED;
    else if (worst_major < status->major.re && worst_minor < status->minor.re)
        state = PC_LOT_ACCEPTED;
    status->in_gap =
        state == PC_LOT_ACCEPTED && (worst_major > status->major.ac || worst_minor > status->minor.ac);
    if (state == status->state)
        return;
    status->revised = status->revised || status->state != PC_LOT_OPEN;
    status->state = state;
    status->decided_ms = state != PC_LOT_OPEN ? now_ms : 0;
}

void
pc_lot_count_add(PcLotCount *self, const PcLotRun *run)
{
    const char *invalid = why_invalid(self->status->lot, run);
    Panel *panel = find_panel(self, run->serial);

    if (invalid != NULL) {
        if (!panel->has_result) {
            show_run(panel, run);
            panel->shown.left_out = invalid;
        }
        return;
    }
    if (panel->has_result) {
        weigh(self, panel, FALSE);
        take_retest(self, panel, run);
    } else {
        panel->has_result = TRUE;
        panel->place = take_place(self, run->serial);
        take_result(panel, run);
    }
    panel->shown.left_out = why_left_out(self, panel);
    weigh(self, panel, TRUE);
    decide(self, run->started_ms);
}

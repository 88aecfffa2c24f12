#include "lot-survey.h"

#include "run-parts.h"

typedef struct {
    PcLotSurvey *survey;
    GHashTable *states;  /* PcLotPanel by serial */
    GHashTable *panels;  /* PcSurveyedPanel by serial */
    GHashTable *spreads; /* PcSpread by model, id and limit */
} Walk;

static void
free_panel(gpointer data)
{
    PcSurveyedPanel *self = data;

    g_clear_pointer(&self->run, pc_record_free);
    g_clear_pointer(&self->history, g_ptr_array_unref);
    g_free(self);
}

static void
free_spread(gpointer data)
{
    PcSpread *self = data;

    g_free(self->model);
    g_free(self->id);
    g_free(self->unit);
    g_array_unref(self->values);
    g_free(self);
}

void
pc_lot_survey_free(PcLotSurvey *self)
{
    g_clear_pointer(&self->status, pc_lot_status_free);
    g_ptr_array_unref(self->panels);
    g_ptr_array_unref(self->spreads);
    g_free(self);
}

static gboolean
panel_counts(const PcSurveyedPanel *self)
{
    if (self->state != NULL)
        return self->state->left_out == NULL;
    return self->run->verdict == PC_OUTCOME_PASS || self->run->verdict == PC_OUTCOME_FAIL;
}

static void
add_value(Walk *walk, const char *model, const PcMeasurement *measurement)
{
    const PcLimit limit = measurement->limit;
    g_autofree char *key = g_strdup_printf("%s\n%s\n%a %a", model, measurement->id, limit.min, limit.max);
    PcSpread *spread = g_hash_table_lookup(walk->spreads, key);

    if (spread == NULL) {
        spread = g_new(PcSpread, 1);
        *spread = (PcSpread){g_strdup(model), g_strdup(measurement->id), g_strdup(measurement->unit), limit,
                             g_array_new(FALSE, FALSE, sizeof(double))};
        g_ptr_array_add(walk->survey->spreads, spread);
        g_hash_table_insert(walk->spreads, g_steal_pointer(&key), spread);
    }
    g_array_append_vals(spread->values, &measurement->value, 1);
    spread->telling |= measurement->outcome == PC_OUTCOME_FAIL ||
                       measurement->value != g_array_index(spread->values, double, 0);
}

static void
add_values(Walk *walk, const PcRecord *record)
{
    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *measurement = record->measurements->pdata[i];
        const gboolean judged =
            measurement->outcome == PC_OUTCOME_PASS || measurement->outcome == PC_OUTCOME_FAIL;

        if (judged && isfinite(measurement->value) && !g_str_has_prefix(measurement->id, "condition."))
            add_value(walk, record->model.name, measurement);
    }
}

static gboolean
take_run(const PcRecord *record, gpointer data, GError **error)
{
    Walk *walk = data;
    const PcLotPanel *state = g_hash_table_lookup(walk->states, record->serial);
    PcSurveyedPanel *panel = g_hash_table_lookup(walk->panels, record->serial);

    /* Stored since the status was read. */
    if (state == NULL && walk->survey->status != NULL)
        return TRUE;
    if (panel == NULL) {
        panel = g_new0(PcSurveyedPanel, 1);
        panel->state = state;
        g_ptr_array_add(walk->survey->panels, panel);
        g_hash_table_insert(walk->panels, g_strdup(record->serial), panel);
    }
    panel->n_runs++;
    if (state != NULL ? !g_str_equal(state->run_id, record->id) : panel->run != NULL && panel_counts(panel))
        return TRUE;
    g_clear_pointer(&panel->run, pc_record_free);
    panel->run = pc_record_copy(record);
    g_ptr_array_set_size(panel->run->measurements, 0);
    if (panel_counts(panel))
        add_values(walk, record);
    return TRUE;
}

static gboolean
read_runs(PcLotSurvey *self, PcStore *store, const char *id, GError **error)
{
    g_autoptr(GHashTable) states = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) panels = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) spreads = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Walk walk = {self, states, panels, spreads};

    for (guint i = 0; self->status != NULL && i < self->status->panels->len; i++) {
        PcLotPanel *state = self->status->panels->pdata[i];

        g_hash_table_insert(states, state->serial, state);
    }
    return pc_store_foreach_parts(store, &(PcFilter){.lot = id}, PC_PARTS_MEASUREMENTS, take_run, &walk,
                                  error);
}

static gboolean
read_histories(PcLotSurvey *self, PcStore *store, GError **error)
{
    for (guint i = 0; i < self->panels->len; i++) {
        PcSurveyedPanel *panel = self->panels->pdata[i];

        if (panel->run == NULL)
            return pc_fail(error, PC_ERROR_STORE, "the run of %s is missing; try `panelcheck db check`",
                           panel->state->serial);
        if (panel->run->verdict != PC_OUTCOME_FAIL)
            continue;
        panel->history = pc_run_history(store, panel->run->serial, error);
        if (panel->history == NULL)
            return FALSE;
    }
    return TRUE;
}

PcLotSurvey *
pc_lot_survey_read(PcStore *store, const char *id, GError **error)
{
    g_autoptr(PcLotSurvey) self = g_new0(PcLotSurvey, 1);
    g_autoptr(GError) unread = NULL;

    self->panels = g_ptr_array_new_with_free_func(free_panel);
    self->spreads = g_ptr_array_new_with_free_func(free_spread);
    self->status = pc_store_lot_status(store, id, &unread);
    if (self->status == NULL && !pc_error_is(unread, PC_ERROR_NOT_FOUND)) {
        g_propagate_error(error, g_steal_pointer(&unread));
        return NULL;
    }
    if (!read_runs(self, store, id, error) || !read_histories(self, store, error))
        return NULL;
    if (self->status == NULL && self->panels->len == 0) {
        pc_fail(error, PC_ERROR_NOT_FOUND, "there is no lot %s in %s", id, pc_store_path(store));
        return NULL;
    }
    return g_steal_pointer(&self);
}

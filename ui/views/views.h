/* The widgets that show one run, live or from the database. Each `set` copies what it needs, takes NULL for
 * "nothing", and is cheap enough to call for every event of a run. */
#pragma once

#include "model.h"
#include "record.h"

#include <adwaita.h>

/* Loads the widgets' style, once a display is open. */
void pc_views_init(void);

/* Each value against its limits, failures first; points are left to the luminance map. It scrolls. */
#define PC_TYPE_VALUE_TABLE (pc_value_table_get_type())
G_DECLARE_FINAL_TYPE(PcValueTable, pc_value_table, PC, VALUE_TABLE, AdwBin)
GtkWidget *pc_value_table_new(void);
void pc_value_table_set(PcValueTable *self, const PcRecord *record);

/* The steps and their state. @current is the id of the step under way, or NULL. */
#define PC_TYPE_STEP_LIST (pc_step_list_get_type())
G_DECLARE_FINAL_TYPE(PcStepList, pc_step_list, PC, STEP_LIST, AdwBin)
GtkWidget *pc_step_list_new(void);
void pc_step_list_set(PcStepList *self, const PcRecord *record, const char *current);

/* The pictures, as many as fit; a tap enlarges one. */
#define PC_TYPE_PLOT_GRID (pc_plot_grid_get_type())
G_DECLARE_FINAL_TYPE(PcPlotGrid, pc_plot_grid, PC, PLOT_GRID, AdwBin)
GtkWidget *pc_plot_grid_new(void);
/* The model is the record's own. */
void pc_plot_grid_set(PcPlotGrid *self, const PcRecord *record);

/* A stored run's verdict, with its serial, reasons, deviations and the mark of a simulated run. It is told
 * by word and shape as well as colour, and a station's error looks nothing like a failed panel. */
#define PC_TYPE_VERDICT_VIEW (pc_verdict_view_get_type())
G_DECLARE_FINAL_TYPE(PcVerdictView, pc_verdict_view, PC, VERDICT_VIEW, AdwBin)
/* @large: to be read from three metres. */
GtkWidget *pc_verdict_view_new(gboolean large);
void pc_verdict_view_set(PcVerdictView *self, const PcRecord *record);
/* A station's fault that left no record, in the look of an error: a refusal, or a run that was not stored. */
void pc_verdict_view_set_fault(PcVerdictView *self, const char *title, const GError *error);

/* An outcome's small sign and word, for lists. */
#define PC_TYPE_OUTCOME_BADGE (pc_outcome_badge_get_type())
G_DECLARE_FINAL_TYPE(PcOutcomeBadge, pc_outcome_badge, PC, OUTCOME_BADGE, AdwBin)
GtkWidget *pc_outcome_badge_new(gboolean with_word);
void pc_outcome_badge_set(PcOutcomeBadge *self, PcOutcome outcome);

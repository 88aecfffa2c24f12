/* What a lot's report is drawn from. */
#pragma once

#include "store-lots.h"

typedef struct {
    PcRecord *run;           /* the one that stands for the panel, without its parts */
    const PcLotPanel *state; /* NULL in a lot that nobody opened */
    guint n_runs;            /* in this lot */
    GPtrArray *history;      /* of a reject: see pc_run_history() */
} PcSurveyedPanel;

/* One judged number, of the panels that count and share a model and a limit. */
typedef struct {
    char *model;
    char *id;
    char *unit;
    PcLimit limit;
    GArray *values;   /* double */
    gboolean telling; /* the values differ, or one failed */
} PcSpread;

typedef struct {
    PcLotStatus *status; /* NULL if nobody opened the lot */
    GPtrArray *panels;   /* PcSurveyedPanel, in the order of their first runs */
    GPtrArray *spreads;  /* PcSpread */
} PcLotSurvey;

/* Where nobody opened the lot, a panel's first pass or fail stands for it, else its latest run. */
PcLotSurvey *pc_lot_survey_read(PcStore *store, const char *id, GError **error);
void pc_lot_survey_free(PcLotSurvey *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcLotSurvey, pc_lot_survey_free)

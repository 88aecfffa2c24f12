/* Gauge R&R of a crossed study, as in AIAG's Measurement Systems Analysis. */
#pragma once

#include "errors.h"

#define PC_GAUGE_MIN_PARTS 3
#define PC_GAUGE_MIN_READINGS 10
#define PC_GAUGE_USUAL_PARTS 10
#define PC_GAUGE_POOL_ABOVE 0.05

/* Readings as they come, by part and operator. */
typedef struct PcStudy PcStudy;

PcStudy *pc_study_new(void);
void pc_study_free(PcStudy *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcStudy, pc_study_free)

void pc_study_add(PcStudy *self, const char *part, const char *operator_name, double value);
/* Picks a balanced study out of everyday runs: the operators who repeated a part, the parts that all of them
 * repeated, and as many first trials as each has. Gives the number of readings that it left out. */
guint pc_study_trim(PcStudy *self);

typedef enum {
    PC_GAUGE_ANOVA,
    PC_GAUGE_AVERAGE_RANGE,
} PcGaugeMethod;

typedef enum {
    PC_ANOVA_PART,
    PC_ANOVA_OPERATOR,
    PC_ANOVA_INTERACTION,
    PC_ANOVA_ERROR,
    PC_ANOVA_TOTAL,
    PC_N_ANOVA_ROWS,
} PcAnovaSource;

typedef struct {
    guint df;
    double ss;
    double ms;
    double f;
    double p;
} PcAnovaRow;

/* A figure that the study cannot give is NAN. */
typedef struct {
    PcGaugeMethod method;
    guint parts;
    guint operators;
    guint trials;
    /* Single standard deviations. */
    double ev;
    double av; /* with the interaction */
    double grr;
    double pv;
    double tv;
    double ndc;
    /* By ANOVA only. */
    PcAnovaRow anova[PC_N_ANOVA_ROWS]; /* before pooling */
    gboolean pooled;
    double operator_variance;
    double interaction_variance;
} PcGauge;

/* The interaction joins the error if its p is over @pool_above. Too little data is PC_ERROR_NOT_FOUND, and a
 * study that is not balanced PC_ERROR_INVALID. */
gboolean pc_study_analyse(const PcStudy *self, PcGaugeMethod method, double pool_above, PcGauge *gauge,
                          GError **error);

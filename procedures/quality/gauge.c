#include "gauge.h"

#include "statistics.h"

#include <math.h>

struct PcStudy {
    GPtrArray *parts;     /* char, as they first came */
    GPtrArray *operators; /* the same */
    GHashTable *seen_parts;
    GHashTable *seen_operators;
    GHashTable *cells; /* cell_key() to a GArray of double */
    guint readings;
};

static void
free_cell(gpointer cell)
{
    g_array_unref(cell);
}

PcStudy *
pc_study_new(void)
{
    PcStudy *self = g_new(PcStudy, 1);

    *self = (PcStudy){
        .parts = g_ptr_array_new(),
        .operators = g_ptr_array_new(),
        .seen_parts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .seen_operators = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .cells = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_cell),
    };
    return self;
}

void
pc_study_free(PcStudy *self)
{
    if (self == NULL)
        return;
    g_ptr_array_unref(self->parts);
    g_ptr_array_unref(self->operators);
    g_hash_table_unref(self->seen_parts);
    g_hash_table_unref(self->seen_operators);
    g_hash_table_unref(self->cells);
    g_free(self);
}

static char *
cell_key(const char *part, const char *operator_name)
{
    return g_strconcat(part, "\n", operator_name, NULL);
}

static void
note_name(GPtrArray *names, GHashTable *seen, const char *name)
{
    if (g_hash_table_contains(seen, name))
        return;
    g_ptr_array_add(names, g_strdup(name));
    g_hash_table_add(seen, names->pdata[names->len - 1]);
}

void
pc_study_add(PcStudy *self, const char *part, const char *operator_name, double value)
{
    g_autofree char *key = cell_key(part, operator_name);
    GArray *cell = g_hash_table_lookup(self->cells, key);

    if (cell == NULL) {
        cell = g_array_new(FALSE, FALSE, sizeof(double));
        g_hash_table_insert(self->cells, g_steal_pointer(&key), cell);
    }
    g_array_append_val(cell, value);
    note_name(self->parts, self->seen_parts, part);
    note_name(self->operators, self->seen_operators, operator_name);
    self->readings++;
}

static GArray *
find_cell(const PcStudy *self, guint part, guint person)
{
    g_autofree char *key = cell_key(self->parts->pdata[part], self->operators->pdata[person]);

    return g_hash_table_lookup(self->cells, key);
}

static guint
count_trials(const PcStudy *self, guint part, guint person)
{
    const GArray *cell = find_cell(self, part, person);

    return cell != NULL ? cell->len : 0;
}

static gboolean
repeated_any(const PcStudy *self, guint person)
{
    for (guint part = 0; part < self->parts->len; part++)
        if (count_trials(self, part, person) > 1)
            return TRUE;
    return FALSE;
}

static guint
fewest_trials(const PcStudy *self, guint part)
{
    guint fewest = self->operators->len > 0 ? G_MAXUINT : 0;

    for (guint person = 0; person < self->operators->len; person++)
        fewest = MIN(fewest, count_trials(self, part, person));
    return fewest;
}

guint
pc_study_trim(PcStudy *self)
{
    const guint before = self->readings;
    guint trials = G_MAXUINT;
    guint kept = 0;

    for (guint person = self->operators->len; person-- > 0;)
        if (!repeated_any(self, person))
            g_ptr_array_remove_index(self->operators, person);
    for (guint part = 0; part < self->parts->len; part++) {
        const guint fewest = fewest_trials(self, part);

        if (fewest > 1) {
            trials = MIN(trials, fewest);
            self->parts->pdata[kept++] = self->parts->pdata[part];
        }
    }
    g_ptr_array_set_size(self->parts, (int)kept);
    for (guint part = 0; part < kept; part++)
        for (guint person = 0; person < self->operators->len; person++)
            g_array_set_size(find_cell(self, part, person), trials);
    self->readings = kept * self->operators->len * trials;
    return before - self->readings;
}

static gboolean
check_balance(const PcStudy *self, guint trials, GError **error)
{
    for (guint part = 0; part < self->parts->len; part++)
        for (guint person = 0; person < self->operators->len; person++)
            if (count_trials(self, part, person) != trials)
                return pc_fail(error, PC_ERROR_INVALID,
                               "part %s has %u readings by operator %s, but part %s has %u by operator %s; "
                               "every operator must measure every part equally often",
                               (char *)self->parts->pdata[part], count_trials(self, part, person),
                               (char *)self->operators->pdata[person], (char *)self->parts->pdata[0], trials,
                               (char *)self->operators->pdata[0]);
    return TRUE;
}

typedef struct {
    double grand;
    double *of_part;
    double *of_operator;
    double *of_cell; /* part after part */
    double mean_range;
    double error_squares;
} Means;

static Means
take_means(const PcStudy *self, const PcGauge *gauge)
{
    const guint cells = gauge->parts * gauge->operators;
    g_autofree double *column = g_new0(double, gauge->parts);
    Means means = {.of_part = g_new0(double, gauge->parts),
                   .of_operator = g_new0(double, gauge->operators),
                   .of_cell = g_new0(double, cells)};

    for (guint i = 0; i < cells; i++) {
        const double *values =
            &g_array_index(find_cell(self, i / gauge->operators, i % gauge->operators), double, 0);

        means.of_cell[i] = pc_sample_mean(values, gauge->trials);
        means.mean_range += pc_sample_range(values, gauge->trials) / cells;
        means.error_squares += (gauge->trials - 1) * pow(pc_sample_deviation(values, gauge->trials), 2);
    }
    for (gsize part = 0; part < gauge->parts; part++)
        means.of_part[part] = pc_sample_mean(means.of_cell + part * gauge->operators, gauge->operators);
    for (guint person = 0; person < gauge->operators; person++) {
        for (guint part = 0; part < gauge->parts; part++)
            column[part] = means.of_cell[part * gauge->operators + person];
        means.of_operator[person] = pc_sample_mean(column, gauge->parts);
    }
    means.grand = pc_sample_mean(means.of_part, gauge->parts);
    return means;
}

/* The manual's K1, K2 and K3, to its four decimals: K1 is for the mean of many ranges, the others for one. */
static double
k_factor(guint size, gboolean one_range)
{
    return round(1e4 / hypot(pc_constant_d2(size), one_range ? pc_constant_d3(size) : 0)) / 1e4;
}

static void
by_average_and_range(const Means *means, PcGauge *gauge)
{
    gauge->ev = means->mean_range * k_factor(gauge->trials, FALSE);
    gauge->pv = pc_sample_range(means->of_part, gauge->parts) * k_factor(gauge->parts, TRUE);
    if (gauge->operators > 1) {
        const double spread =
            pc_sample_range(means->of_operator, gauge->operators) * k_factor(gauge->operators, TRUE);

        gauge->av = sqrt(fmax(0, spread * spread - gauge->ev * gauge->ev / (gauge->parts * gauge->trials)));
    }
}

static void
test_against(PcAnovaRow *row, const PcAnovaRow *below)
{
    row->f = row->ms / below->ms;
    row->p = pc_f_tail(row->f, row->df, below->df);
}

static void
fill_table(const Means *means, PcGauge *gauge)
{
    PcAnovaRow *rows = gauge->anova;

    for (guint part = 0; part < gauge->parts; part++) {
        for (guint person = 0; person < gauge->operators; person++) {
            const double of_part = means->of_part[part] - means->grand;
            const double of_operator = means->of_operator[person] - means->grand;
            const double of_cell = means->of_cell[part * gauge->operators + person] - means->grand;

            rows[PC_ANOVA_PART].ss += gauge->trials * of_part * of_part;
            rows[PC_ANOVA_OPERATOR].ss += gauge->trials * of_operator * of_operator;
            rows[PC_ANOVA_INTERACTION].ss += gauge->trials * pow(of_cell - of_part - of_operator, 2);
        }
    }
    rows[PC_ANOVA_ERROR].ss = means->error_squares;
    rows[PC_ANOVA_PART].df = gauge->parts - 1;
    rows[PC_ANOVA_OPERATOR].df = gauge->operators - 1;
    rows[PC_ANOVA_INTERACTION].df = (gauge->parts - 1) * (gauge->operators - 1);
    rows[PC_ANOVA_ERROR].df = gauge->parts * gauge->operators * (gauge->trials - 1);
    for (int i = 0; i < PC_N_ANOVA_ROWS; i++) {
        rows[i].ms = i != PC_ANOVA_TOTAL && rows[i].df > 0 ? rows[i].ss / rows[i].df : NAN;
        rows[i].f = rows[i].p = NAN;
        if (i != PC_ANOVA_TOTAL) {
            rows[PC_ANOVA_TOTAL].ss += rows[i].ss;
            rows[PC_ANOVA_TOTAL].df += rows[i].df;
        }
    }
    test_against(&rows[PC_ANOVA_PART], &rows[gauge->operators > 1 ? PC_ANOVA_INTERACTION : PC_ANOVA_ERROR]);
    test_against(&rows[PC_ANOVA_OPERATOR], &rows[PC_ANOVA_INTERACTION]);
    test_against(&rows[PC_ANOVA_INTERACTION], &rows[PC_ANOVA_ERROR]);
}

/* Parts and operators are random effects. A component that comes out negative is 0. */
static void
by_anova(const Means *means, double pool_above, PcGauge *gauge)
{
    const PcAnovaRow *interaction = &gauge->anova[PC_ANOVA_INTERACTION];
    const PcAnovaRow *residual = &gauge->anova[PC_ANOVA_ERROR];

    fill_table(means, gauge);
    gauge->pooled = isnan(interaction->p) || interaction->p > pool_above;

    const double error_ms =
        gauge->pooled ? (interaction->ss + residual->ss) / (interaction->df + residual->df) : residual->ms;
    const double below_ms = gauge->pooled ? error_ms : interaction->ms;

    gauge->ev = sqrt(error_ms);
    gauge->pv = sqrt(fmax(0, gauge->anova[PC_ANOVA_PART].ms - below_ms) / (gauge->operators * gauge->trials));
    if (gauge->operators > 1) {
        gauge->interaction_variance = fmax(0, below_ms - error_ms) / gauge->trials;
        gauge->operator_variance =
            fmax(0, gauge->anova[PC_ANOVA_OPERATOR].ms - below_ms) / (gauge->parts * gauge->trials);
        gauge->av = sqrt(gauge->operator_variance + gauge->interaction_variance);
    }
}

static gboolean
check_size(const PcGauge *gauge, GError **error)
{
    const guint readings = gauge->parts * gauge->operators * gauge->trials;

    if (gauge->parts < PC_GAUGE_MIN_PARTS || gauge->trials < 2 || readings < PC_GAUGE_MIN_READINGS)
        return pc_fail(
            error, PC_ERROR_NOT_FOUND,
            "too little data: a study needs %d parts, each measured twice by every operator, and %d "
            "readings; it has %u parts, %u trials and %u readings",
            PC_GAUGE_MIN_PARTS, PC_GAUGE_MIN_READINGS, gauge->parts, gauge->trials, readings);
    return gauge->method == PC_GAUGE_ANOVA ||
           MAX(gauge->parts, MAX(gauge->operators, gauge->trials)) <= PC_RANGE_MAX_SIZE ||
           pc_fail(error, PC_ERROR_INVALID,
                   "average and range takes up to %d parts, operators and trials; use ANOVA",
                   PC_RANGE_MAX_SIZE);
}

gboolean
pc_study_analyse(const PcStudy *self, PcGaugeMethod method, double pool_above, PcGauge *gauge, GError **error)
{
    *gauge = (PcGauge){
        .method = method,
        .parts = self->parts->len,
        .operators = self->operators->len,
        .trials = self->parts->len > 0 ? count_trials(self, 0, 0) : 0,
        .av = NAN,
        .operator_variance = NAN,
        .interaction_variance = NAN,
    };
    if (!check_balance(self, gauge->trials, error) || !check_size(gauge, error))
        return FALSE;

    const Means means = take_means(self, gauge);

    if (method == PC_GAUGE_ANOVA)
        by_anova(&means, pool_above, gauge);
    else
        by_average_and_range(&means, gauge);
    g_free(means.of_part);
    g_free(means.of_operator);
    g_free(means.of_cell);
    gauge->grr = gauge->operators > 1 ? hypot(gauge->ev, gauge->av) : gauge->ev;
    gauge->tv = hypot(gauge->grr, gauge->pv);
    gauge->ndc = gauge->grr > 0 ? fmax(1, floor(1.41 * gauge->pv / gauge->grr)) : NAN;
    return TRUE;
}

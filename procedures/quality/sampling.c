#include "sampling.h"

#include "number.h"
#include "text-file.h"

#include <math.h>
#include <string.h>

#define LETTERS "ABCDEFGHJKLMNPQRS"
#define LETTER_R 15
#define LETTER_S 16
#define SMALLEST_LOT 2
#define MAX_DIAGONALS 8
/* Two diagonals of arrows lie between the plan with Ac 0 and the next. */
#define ARROWS 2

static const char *const level_names[] = {"S-1", "S-2", "S-3", "S-4", "I", "II", "III", NULL};
static const char *const stringency_names[] = {"normal", "tightened", "reduced", NULL};
static const char *const scheme_names[] = {"standard", "zero-acceptance", "every-panel", NULL};

static const double aqls_percent[] = {0.010, 0.015, 0.025, 0.040, 0.065, 0.10, 0.15, 0.25,
                                      0.40,  0.65,  1.0,   1.5,   2.5,   4.0,  6.5,  10};

/* Table I: the largest lot of each range but the last, and each level's letter for each range. */
static const guint largest_lots[] = {8,   15,   25,   50,    90,    150,    280,
                                     500, 1200, 3200, 10000, 35000, 150000, 500000};
static const char *const level_letters[] = {
    [PC_SAMPLING_S1] = "AAAABBBBCCCCDDD",  [PC_SAMPLING_S2] = "AAABBBCCCDDDEEE",
    [PC_SAMPLING_S3] = "AABBCCDDEEFFGGH",  [PC_SAMPLING_S4] = "AABCCDEEFGGHJJK",
    [PC_SAMPLING_I] = "AABCCDEFGHJKLMN",   [PC_SAMPLING_II] = "ABCDEFGHJKLMNPQ",
    [PC_SAMPLING_III] = "BCDEFGHJKLMNPQR",
};

static const guint full_sizes[] = {2, 3, 5, 8, 13, 20, 32, 50, 80, 125, 200, 315, 500, 800, 1250, 2000, 3150};
static const guint reduced_sizes[] = {2, 2, 2, 3, 5, 8, 13, 20, 32, 50, 80, 125, 200, 315, 500, 800};

/* Tables II-A to II-C. Sample sizes and AQLs both grow by the fifth root of ten, so Ac and Re are constant
 * along each diagonal, where the letter's index plus the AQL's index is constant. */
typedef struct {
    const guint *sizes;
    int last_letter;
    int zero_diagonal; /* that of Ac 0, Re 1 */
    int arrows_up;     /* how many of the arrows below it point back to it */
    int n_diagonals;   /* below the arrows */
    guint8 ac[MAX_DIAGONALS];
    guint8 re[MAX_DIAGONALS];
} Table;

static const Table tables[] = {
    [PC_STRINGENCY_NORMAL] =
        {full_sizes, LETTER_R, 14, 1, 8, {1, 2, 3, 5, 7, 10, 14, 21}, {2, 3, 4, 6, 8, 11, 15, 22}},
    [PC_STRINGENCY_TIGHTENED] =
        {full_sizes, LETTER_S, 15, 0, 7, {1, 2, 3, 5, 8, 12, 18}, {2, 3, 4, 6, 9, 13, 19}},
    [PC_STRINGENCY_REDUCED] =
        {reduced_sizes, LETTER_R, 14, 1, 8, {0, 1, 1, 2, 3, 5, 7, 10}, {2, 3, 4, 5, 6, 8, 10, 13}},
};

const char *
pc_sampling_level_name(PcSamplingLevel level)
{
    return level_names[level];
}

const char *
pc_stringency_name(PcStringency stringency)
{
    return stringency_names[stringency];
}

const char *
pc_scheme_name(PcScheme scheme)
{
    return scheme_names[scheme];
}

/* "S-1", "s1" and "S 1" are one word. */
static char *
key_of(const char *word)
{
    GString *key = g_string_new(NULL);
    for (const char *at = word; *at != '\0'; at++) {
        if (strchr("-_ ", *at) == NULL)
            g_string_append_c(key, g_ascii_tolower(*at));
    }
    return g_string_free(key, FALSE);
}

/* Returns the index of @text among @names, or -1. */
static int
choose(const char *text, const char *what, const char *const *names, GError **error)
{
    g_autofree char *key = key_of(text);
    for (int i = 0; names[i] != NULL; i++) {
        g_autofree char *name = key_of(names[i]);
        if (g_str_equal(key, name))
            return i;
    }
    g_autofree char *excerpt = pc_text_excerpt(text, strlen(text));
    g_autofree char *choices = g_strjoinv(", ", (char **)names);
    pc_fail(error, PC_ERROR_INVALID, "\"%s\" is not %s; use one of %s", excerpt, what, choices);
    return -1;
}

gboolean
pc_sampling_level_parse(const char *text, PcSamplingLevel *level, GError **error)
{
    int index = choose(text, "an inspection level", level_names, error);
    if (index >= 0)
        *level = (PcSamplingLevel)index;
    return index >= 0;
}

gboolean
pc_stringency_parse(const char *text, PcStringency *stringency, GError **error)
{
    int index = choose(text, "a kind of inspection", stringency_names, error);
    if (index >= 0)
        *stringency = (PcStringency)index;
    return index >= 0;
}

gboolean
pc_scheme_parse(const char *text, PcScheme *scheme, GError **error)
{
    int index = choose(text, "a sampling scheme", scheme_names, error);
    if (index >= 0)
        *scheme = (PcScheme)index;
    return index >= 0;
}

const double *
pc_aql_values(gsize *count)
{
    *count = G_N_ELEMENTS(aqls_percent);
    return aqls_percent;
}

static int
column_of(double aql_percent)
{
    for (int i = 0; i < (int)G_N_ELEMENTS(aqls_percent); i++) {
        if (fabs(aql_percent - aqls_percent[i]) < 1e-9)
            return i;
    }
    return -1;
}

static gboolean
refuse_aql(const char *text, GError **error)
{
    g_autofree char *excerpt = pc_text_excerpt(text, strlen(text));
    g_autoptr(GString) choices = g_string_new(NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(aqls_percent); i++)
        g_string_append_printf(choices, "%s%s", i > 0 ? ", " : "", pc_number_text(aqls_percent[i]).text);
    return pc_fail(error, PC_ERROR_INVALID, "\"%s\" is not an AQL of the tables; use one of %s (per cent)",
                   excerpt, choices->str);
}

gboolean
pc_aql_parse(const char *text, double *aql_percent, GError **error)
{
    /* No AQL reaches a thousand, so a comma is a decimal one even in 0,065. */
    g_autofree char *number = g_strdelimit(g_strstrip(g_strdup(text)), ",", '.');
    if (g_str_has_suffix(number, "%"))
        number[strlen(number) - 1] = '\0';

    double value = 0;
    int column = pc_number_parse(number, &value) ? column_of(value) : -1;
    if (column < 0)
        return refuse_aql(text, error);
    *aql_percent = aqls_percent[column];
    return TRUE;
}

static char
code_letter(PcSamplingLevel level, guint lot_size)
{
    gsize range = 0;
    while (range < G_N_ELEMENTS(largest_lots) && lot_size > largest_lots[range])
        range++;
    return level_letters[level][range];
}

static PcSamplePlan
look_up(const Table *table, char code, int column)
{
    int letter = (int)(strchr(LETTERS, code) - LETTERS);
    int zero = table->zero_diagonal - column;
    int first = zero + ARROWS + 1;
    /* The column of AQL 10 has no plan with Re 1, and those of 0.010 and 0.015 have no other. */
    gboolean has_zero = column + 1 < (int)G_N_ELEMENTS(aqls_percent);

    if (has_zero && (letter <= zero + table->arrows_up || first > table->last_letter))
        return (PcSamplePlan){code, table->sizes[zero], 0, 1};

    int diagonal = CLAMP(letter - first, 0, table->n_diagonals - 1);
    return (PcSamplePlan){code, table->sizes[first + diagonal], table->ac[diagonal], table->re[diagonal]};
}

/* With every panel inspected, the share of defectives is known, and is held to the AQL itself. */
static PcSamplePlan
every_panel(char code, guint lot_size, double aql_percent)
{
    guint64 aql_per_100000 = (guint64)lround(aql_percent * 1000);
    guint ac = (guint)(lot_size * aql_per_100000 / 100000);
    return (PcSamplePlan){code, lot_size, ac, ac + 1};
}

gboolean
pc_sample_plan(PcSampling sampling, guint lot_size, double aql_percent, PcSamplePlan *plan, GError **error)
{
    int column = column_of(aql_percent);
    if (column < 0)
        return refuse_aql(pc_number_text(aql_percent).text, error);
    if (lot_size == 0)
        return pc_fail(error, PC_ERROR_INVALID, "the lot has no panel; give its size");

    char code = code_letter(sampling.level, lot_size);
    if (sampling.scheme == PC_SCHEME_EVERY_PANEL) {
        *plan = every_panel(code, lot_size, aql_percent);
        return TRUE;
    }
    if (lot_size < SMALLEST_LOT)
        return pc_fail(error, PC_ERROR_INVALID,
                       "the tables begin at a lot of %d panels; for one panel, use the scheme every-panel",
                       SMALLEST_LOT);

    *plan = look_up(&tables[sampling.stringency], code, column);
    plan->sample_size = MIN(plan->sample_size, lot_size);
    if (sampling.scheme == PC_SCHEME_ZERO_ACCEPTANCE) {
        plan->ac = 0;
        plan->re = 1;
    }
    return TRUE;
}

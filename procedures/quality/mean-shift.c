#include "mean-shift.h"

#include "statistics.h"

#include <math.h>

/* For each figure and each look. */
#define FALSE_NOTICE_CHANCE 5e-5
/* So that a stray panel or two, or a coarse last digit, make no drift. */
#define MIN_ON_ONE_SIDE 8

static guint
count_on_side(const double *recent, const PcMeanShift *shift)
{
    guint count = 0;

    for (guint i = 0; i < PC_MEAN_SHIFT_RECENT; i++)
        count += (recent[i] - shift->before) * (shift->recent - shift->before) > 0;
    return count;
}

/* Student's test for two samples. */
gboolean
pc_mean_shift_find(const double *values, gsize count, PcMeanShift *shift)
{
    if (count < PC_MEAN_SHIFT_MIN_VALUES)
        return FALSE;

    const guint n = (guint)MIN(count, PC_MEAN_SHIFT_MAX_VALUES) - PC_MEAN_SHIFT_RECENT;
    const double *recent = values + count - PC_MEAN_SHIFT_RECENT;
    const double *before = recent - n;
    const double df = n + PC_MEAN_SHIFT_RECENT - 2;
    const double squares =
        (n - 1) * pow(pc_sample_deviation(before, n), 2) +
        (PC_MEAN_SHIFT_RECENT - 1) * pow(pc_sample_deviation(recent, PC_MEAN_SHIFT_RECENT), 2);

    *shift = (PcMeanShift){
        .before = pc_sample_mean(before, n),
        .recent = pc_sample_mean(recent, PC_MEAN_SHIFT_RECENT),
        .sigma = sqrt(squares / df),
        .before_count = n,
    };
    if (count_on_side(recent, shift) < MIN_ON_ONE_SIDE)
        return FALSE;
    if (shift->sigma == 0)
        return TRUE;

    const double t =
        (shift->recent - shift->before) / (shift->sigma * sqrt(1.0 / n + 1.0 / PC_MEAN_SHIFT_RECENT));
    return pc_f_tail(t * t, 1, df) < FALSE_NOTICE_CHANCE;
}

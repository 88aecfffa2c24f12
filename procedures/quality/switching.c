/* MIL-STD-105E 4.7 and 4.8. Each rule looks at one spell: the latest lots that share a stringency. */
#include "sampling.h"

#include <math.h>

#define TIGHTEN_WITHIN_LOTS 5
#define RELAX_AFTER_LOTS 5
#define STOP_AFTER_REJECTED 5
#define REDUCE_AFTER_LOTS 10
/* Ours, in place of Table VIII: how often a supplier who is just at the AQL may show so few defectives. */
#define REDUCE_RISK 0.10

static gsize
accepted_in_a_row(const PcPastLot *spell, gsize count)
{
    gsize run = 0;
    while (run < count && spell[count - 1 - run].accepted)
        run++;
    return run;
}

/* Anywhere in the spell: lots that went on under normal inspection do not cancel a switch that was due. */
static gboolean
has_two_of_five(const PcPastLot *spell, gsize count)
{
    for (gsize i = 0; i < count; i++) {
        if (!spell[i].accepted && accepted_in_a_row(spell, i) < MIN(i, TIGHTEN_WITHIN_LOTS - 1))
            return TRUE;
    }
    return FALSE;
}

static double
poisson_at_most(guint64 count, double mean)
{
    double log_term = -mean;
    double sum = exp(log_term);
    for (guint64 k = 1; k <= count; k++) {
        log_term += log(mean / (double)k);
        sum += exp(log_term);
    }
    return sum;
}

/* Takes the last ten lots, and earlier ones while even no defective at all would prove too little. */
static const char *
why_not_reduce(const PcPastLot *spell, gsize count, double aql_percent)
{
    gsize run = accepted_in_a_row(spell, count);
    double expected = 0;
    guint64 defectives = 0;

    for (gsize taken = 1; taken <= run; taken++) {
        expected += spell[count - taken].inspected * aql_percent / 100;
        defectives += spell[count - taken].defectives;
        if (taken >= REDUCE_AFTER_LOTS && poisson_at_most(0, expected) <= REDUCE_RISK)
            return poisson_at_most(defectives, expected) <= REDUCE_RISK ? NULL : "too-many-defectives";
    }
    return run < REDUCE_AFTER_LOTS ? "stays-normal" : "too-few-inspected";
}

static PcSwitch
after_normal(const PcPastLot *spell, gsize count, double aql_percent)
{
    if (has_two_of_five(spell, count))
        return (PcSwitch){.stringency = PC_STRINGENCY_TIGHTENED, .reason = "two-of-five-rejected"};

    const char *obstacle = why_not_reduce(spell, count, aql_percent);
    return (PcSwitch){.stringency = PC_STRINGENCY_NORMAL,
                      .may_reduce = obstacle == NULL,
                      .reason = obstacle != NULL ? obstacle : "ten-accepted"};
}

static PcSwitch
after_tightened(const PcPastLot *spell, gsize count)
{
    if (accepted_in_a_row(spell, count) >= RELAX_AFTER_LOTS)
        return (PcSwitch){.stringency = PC_STRINGENCY_NORMAL, .reason = "five-accepted"};

    gsize rejected = 0;
    for (gsize i = 0; i < count; i++)
        rejected += !spell[i].accepted;
    /* A lot after a stop means that inspection was resumed, and the count starts again. */
    gboolean stop = !spell[count - 1].accepted && rejected % STOP_AFTER_REJECTED == 0;
    return (PcSwitch){.stringency = PC_STRINGENCY_TIGHTENED,
                      .discontinue = stop,
                      .reason = stop ? "five-rejected" : "stays-tightened"};
}

static PcSwitch
after_reduced(const PcPastLot *spell, gsize count)
{
    for (gsize i = count; i-- > 0;) {
        if (!spell[i].accepted || spell[i].in_gap)
            return (PcSwitch){.stringency = PC_STRINGENCY_NORMAL,
                              .reason = spell[i].accepted ? "accepted-in-gap" : "rejected-on-reduced"};
    }
    return (PcSwitch){.stringency = PC_STRINGENCY_REDUCED, .may_reduce = TRUE, .reason = "stays-reduced"};
}

PcSwitch
pc_sampling_switch(const PcPastLot *history, gsize count, double aql_percent)
{
    if (count == 0)
        return (PcSwitch){.stringency = PC_STRINGENCY_NORMAL, .reason = "first-lot"};

    PcStringency latest = history[count - 1].stringency;
    gsize start = count - 1;
    while (start > 0 && history[start - 1].stringency == latest)
        start--;

    if (latest == PC_STRINGENCY_TIGHTENED)
        return after_tightened(history + start, count - start);
    if (latest == PC_STRINGENCY_REDUCED)
        return after_reduced(history + start, count - start);
    return after_normal(history + start, count - start, aql_percent);
}

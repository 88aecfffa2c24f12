#include "warmup-rack.h"

#include "drift.h"
#include "probe.h"

/* Assumed, since no maker publishes its backlight's drift: the most that a panel changes from cold to warm,
 * and the slowest that it does so. */
#define MOST_SAG_SHARE 0.10
#define MOST_SHIFT_XY 0.01
#define LONGEST_TIME_CONSTANT_S 600.0

#define SETTLED_SHARE_PER_S (0.006 / 60)
#define SETTLED_XY_PER_S (0.001 / 60)
#define SHORTEST_WATCH_S 15.0
#define LEAST_READINGS 6
#define READING_INTERVAL_S 1.0
#define STANDARD_ERRORS 2

/* A least-squares line, by Welford's running sums. */
typedef struct {
    guint count;
    double mean_s;
    double mean;
    double time_squares;
    double products;
    double squares;
} Trend;

typedef struct {
    Trend luminance;
    Trend x;
    Trend y;
} Watch;

static void
trend_add(Trend *self, double time_s, double value)
{
    const double from_mean_s = time_s - self->mean_s;
    const double from_mean = value - self->mean;

    self->count++;
    self->mean_s += from_mean_s / self->count;
    self->mean += from_mean / self->count;
    self->time_squares += from_mean_s * (time_s - self->mean_s);
    self->products += from_mean_s * (value - self->mean);
    self->squares += from_mean * (value - self->mean);
}

/* The steepest slope that the readings allow, so that noise cannot hide a drift. */
static double
steepest_per_s(const Trend *self)
{
    const double slope = self->products / self->time_squares;
    const double variance = fmax(self->squares - slope * self->products, 0) / (self->count - 2);

    return fabs(slope) + STANDARD_ERRORS * sqrt(variance / self->time_squares);
}

static gboolean
has_settled(const Watch *watch)
{
    return watch->luminance.count >= LEAST_READINGS && watch->luminance.mean > 0 &&
           steepest_per_s(&watch->luminance) <= SETTLED_SHARE_PER_S * watch->luminance.mean &&
           steepest_per_s(&watch->x) <= SETTLED_XY_PER_S && steepest_per_s(&watch->y) <= SETTLED_XY_PER_S;
}

static double
lit_s(const PcRun *run)
{
    return (double)(pc_run_now_us(run) - run->power.lit_since_us) / G_USEC_PER_SEC;
}

static gint64
when_lit_for_us(const PcRun *run, double duration_s)
{
    return run->power.lit_since_us + PC_MS(duration_s * 1000);
}

/* The gap runs until the backlight last went to full duty, so it holds every dark or dimmed spell. */
static PcRackStay
stay_of(const PcRun *run)
{
    PcRackStay stay = run->job->rack;

    stay.gap_s += fmax((double)(run->power.lit_since_us - run->started_us) / G_USEC_PER_SEC, 0);
    return stay;
}

/* Of a panel's whole drift, the share that a gap leaves after @back_s of light: (1 - e^(-gap/T)) e^(-back/T),
 * at the time constant T for which that is greatest. */
static double
share_left(double gap_s, double back_s)
{
    return gap_s > 0 ? gap_s / (gap_s + back_s) * pow(back_s / (gap_s + back_s), back_s / gap_s) : 0;
}

/* The gap bounds the drift of a panel that the rack did warm, and the slope that of one that it did not. */
static PcDrift
bound_drift(const PcRun *run, const Watch *watch)
{
    const double left = share_left(stay_of(run).gap_s, lit_s(run));

    return (PcDrift){
        .luminance_share =
            fmax(MOST_SAG_SHARE * left,
                 LONGEST_TIME_CONSTANT_S * steepest_per_s(&watch->luminance) / watch->luminance.mean),
        .x = fmax(MOST_SHIFT_XY * left, LONGEST_TIME_CONSTANT_S * steepest_per_s(&watch->x)),
        .y = fmax(MOST_SHIFT_XY * left, LONGEST_TIME_CONSTANT_S * steepest_per_s(&watch->y)),
        .full_us = when_lit_for_us(run, run->model->warmup_s),
    };
}

static gboolean
read_white(PcRun *run, Watch *watch, GError **error)
{
    PcReading white;

    if (!pc_probe_read(run, pc_colour_picture(PC_COLOUR_WHITE), pc_probe_centre(run), &white, error))
        return FALSE;

    const double at_s = lit_s(run);
    trend_add(&watch->luminance, at_s, white.luminance_cd_m2);
    trend_add(&watch->x, at_s, white.x);
    trend_add(&watch->y, at_s, white.y);
    return TRUE;
}

static gboolean
give_full_time(PcRun *run, const char *why, GError **error)
{
    pc_record_set_fact(run->record, "rack", why);
    return pc_run_wait_until(run, when_lit_for_us(run, run->model->warmup_s), error);
}

/* The readings begin so that they end with the @missing_s, and thin out as they go on. */
static gboolean
await_settling(PcRun *run, double missing_s, GError **error)
{
    const double first_s = fmax(lit_s(run), missing_s - SHORTEST_WATCH_S);
    Watch watch = {0};
    double next_s = first_s;

    while (next_s < run->model->warmup_s) {
        if (!pc_run_wait_until(run, when_lit_for_us(run, next_s), error) || !read_white(run, &watch, error))
            return FALSE;

        const double watched_s = lit_s(run) - first_s;
        if (watched_s >= SHORTEST_WATCH_S && has_settled(&watch)) {
            pc_record_set_fact(run->record, "rack", "credited");
            pc_drift_expect(run, bound_drift(run, &watch));
            return TRUE;
        }
        next_s = fmax(next_s + fmax(READING_INTERVAL_S, watched_s / 30), lit_s(run));
    }
    return give_full_time(run, "not-settled", error);
}

double
pc_warmup_rack_estimate_s(const PcRun *run)
{
    return fmax(run->model->warmup_s - pc_rack_credit_s(stay_of(run), run->model), SHORTEST_WATCH_S);
}

gboolean
pc_warmup_rack(PcRun *run, GError **error)
{
    const PcRackStay stay = stay_of(run);
    const double credit_s = pc_rack_credit_s(stay, run->model);

    if (!stay.racked)
        return give_full_time(run, "not-on-rack", error);
    pc_run_measure_against(run, "rack.time", stay.rack_s, "s", PC_LIMIT_NONE);
    pc_run_measure_against(run, "rack.gap", stay.gap_s, "s", PC_LIMIT_NONE);
    if (stay.gap_s > run->model->rack_gap_s)
        return give_full_time(run, isinf(stay.gap_s) ? "gap-unknown" : "gap-too-long", error);
    if (pc_record_measurement(run->record, "condition.stray_light") == NULL)
        return give_full_time(run, "not-measured", error);
    return await_settling(run, run->model->warmup_s - credit_s, error);
}
